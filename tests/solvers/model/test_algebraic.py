"""Algebraic numbers, against SymPy's."""

import math
import operator
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import assume, given, settings, strategies as st

from lowerbounds import InputError, LimitError, sqrt
from lowerbounds.instances.formula import evaluate
from solvers.model.exact import decimal_text, exact_text
from solvers.model.fields import Converter
from solvers.model.symbolic import Variable

ROOTS = "sqrt(2)", "sqrt(3)", "sqrt(8)", "sqrt(1 + sqrt(2))", "CRootOf(x^3 - 3*x + 1, 1)", "1"
small = st.integers(-3, 3)
texts = st.builds("({} + {}*{})/{}".format, small, small, st.sampled_from(ROOTS), st.integers(1, 3))


def near(text):
    return sympy.N(sympy.sympify(text), 40)


@settings(max_examples=60)
@given(texts, texts, st.sampled_from("+-*/"))
def test_arithmetic_order_and_text(first, second, sign):
    a, b = evaluate(first, {}), evaluate(second, {})
    assume(b != 0)
    found, expected = evaluate(f"({first}){sign}({second})", {}), near(f"({first}){sign}({second})")
    assert abs(near(str(found)) - expected) < 1e-30 > abs(near(exact_text(found)) - expected)
    assert float(found) == pytest.approx(float(expected), abs=1e-12)
    gap = near(first) - near(second)
    assert (a < b, a == b) == (gap < -1e-30, abs(gap) < 1e-30)
    again = Converter(100).number(exact_text(found))
    assert (again, hash(again), str(again)) == (found, hash(found), str(found))
    assert pickle.loads(pickle.dumps(found)) == found


def test_equal_numbers_of_different_fields_are_one():
    mixed = (sqrt(2) + sqrt(3)) - sqrt(3)
    assert len({mixed, sqrt(2), sqrt(8) / 2, -sqrt(2)}) == 2 and str(mixed) == "sqrt(2)"
    assert sqrt(3 + 2 * sqrt(2)) == 1 + sqrt(2) and type(sqrt(2) * sqrt(2)) is Fraction
    assert sqrt(Fraction(9, 4)) == Fraction(3, 2) and sqrt(0) == 0 and evaluate("√5^2", {}) == 5


def test_close_numbers_are_told_apart():
    below = Fraction(math.isqrt(2 * 10**400), 10**200)
    assert below < sqrt(2) < below + Fraction(1, 10**200)
    assert math.floor(sqrt(2) * 10**200) == below * 10**200
    assert decimal_text(sqrt(2) - below, 3, "ROUND_CEILING") > decimal_text(
        sqrt(2) - below, 3, "ROUND_FLOOR"
    )
    assert (round(sqrt(2), 2), sqrt(50) // 2, 3 % sqrt(2)) == (Fraction("1.41"), 3, 3 - sqrt(8))


@pytest.mark.parametrize("sign", [operator.add, operator.mul, operator.truediv])
def test_a_small_parameter_on_top(sign):
    eps = Variable("eps").polynomial([0, 1])
    function = sign(sqrt(2) + eps, 1 - sqrt(3) * eps)
    assert function.at(Fraction(1, 7)) == sign(sqrt(2) + Fraction(1, 7), 1 - sqrt(3) / 7)
    assert function.limit() == sign(sqrt(2), 1) and sqrt(2) < sqrt(2) + eps < Fraction(1415, 1000)
    assert Converter(99, eps.variable.values).number(exact_text(function)) == function


@pytest.mark.parametrize(
    "text, error, said",
    [
        ("sqrt(-1)", InputError, "negative"),
        ("sqrt(1 - sqrt(2))", InputError, "negative"),
        ("CRootOf(x^2 + 1, 0)", InputError, "no real root"),
        ("CRootOf(x^3 - 2, -1)", InputError, "no real root"),
        ("CRootOf(x^2 - 2*x + 1, 0)", InputError, "repeated"),
        ("CRootOf(1/x, 0)", InputError, "expected a root"),
        ("CRootOf(x^65 - 2, 0)", LimitError, "64"),
        ("sqrt(" * 7 + "2" + ")" * 7, LimitError, "64"),
        ("CRootOf(x^9 - 2, 0) + CRootOf(x^9 - 3, 0)", LimitError, "64"),
        ("2^sqrt(2)", InputError, "irrational"),
        ("√" * 200 + "1", LimitError, "nested"),
    ],
)
def test_bad_roots(text, error, said):
    with pytest.raises(error, match=said):
        evaluate(text, {})
