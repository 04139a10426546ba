"""Rational functions as an ordered field, against plain numbers and against SymPy."""

import math
import operator
from fractions import Fraction
from functools import cache

import pytest
import sympy
from flint import fmpq_poly
from hypothesis import assume, given, settings, strategies as st

from lowerbounds import InputError
from lowerbounds.instances.formula import evaluate
from solvers.model.exact import NeedsPlainError
from solvers.model.fields import Converter
from solvers.model.signs import Signs, has_root
from solvers.model.symbolic import Variable

VARIABLE = Variable("eps")
EPS = VARIABLE.polynomial([0, 1])
coefficients = st.lists(st.integers(-9, 9), min_size=1, max_size=4)
functions = st.builds(
    lambda top, bottom: VARIABLE.polynomial(top) / VARIABLE.polynomial(bottom),
    coefficients,
    coefficients.filter(any),
)
SIGNS = "add sub mul truediv lt le gt ge eq ne"


@settings(max_examples=300)
@given(functions, functions, st.sampled_from(SIGNS.split()), st.integers(1, 50), st.booleans())
def test_a_computation_takes_the_same_course_within_its_range(a, b, name, part, constant):
    b, operation = Fraction(part, 7) if constant else b, getattr(operator, name)
    with (signs := Signs()).noting():
        assume(bool(a) & bool(b))
        found = operation(b, a)
    point = signs.widest() / part
    expected = operation(b if constant else b.at(point), a.at(point))
    assert (found if isinstance(found, bool) else found.at(point)) == expected


@settings(max_examples=300)
@given(
    coefficients.filter(any),
    coefficients.filter(any),
    st.fractions(Fraction(1, 9), 3, max_denominator=9),
)
def test_roots(first, second, bound):
    polynomial = fmpq_poly(first) * fmpq_poly(second) ** 2
    roots = sympy.Poly([int(c.p) for c in polynomial.coeffs()][::-1], sympy.Dummy()).real_roots()
    assert has_root(polynomial, bound) == any(0 < root <= bound for root in roots)


@given(functions)
def test_text_is_read_back_by_the_checker_and_as_a_formula(function):
    assert Converter(9, VARIABLE.values).number(str(function)) == function
    assert evaluate(str(function), {"eps": Fraction(1, 101)}) == function.at(Fraction(1, 101))


@pytest.mark.parametrize(
    "text, value", [("1 - eps/2", 1 - EPS / 2), ("1/2*eps", EPS / 2), ("1/eps + 1", 1 / EPS + 1)]
)
def test_other_text_is_read_as_people_do(text, value):
    assert Converter(9, VARIABLE.values).number(text) == value


@pytest.mark.parametrize("text", ["eps/0", "eps^", "(eps", "eps eps", "reps"])
def test_other_text_is_not_misread(text):
    with pytest.raises(InputError):
        Converter(9, VARIABLE.values).number(text)


def test_numbers_in_a_set_stay_apart():
    with (signs := Signs()).noting():
        assert len({EPS, EPS.lift(Fraction(1, 7)), 2 * EPS - EPS}) == 2
    assert signs.widest() == Fraction(1, 8)


def test_a_cache_hides_no_comparison_from_a_later_check():
    small = cache(lambda number: number < Fraction(1, 9))
    assert small(EPS)
    with (signs := Signs()).noting():
        assert small(Variable("eps").polynomial([0, 1]))
    assert signs.widest() == Fraction(1, 10)


@pytest.mark.parametrize(
    "use",
    [int, float, round, range, Fraction, math.floor, math.sqrt, lambda x: 2**x, lambda x: x // 1],
)
def test_only_constants_are_plain_numbers(use):
    with pytest.raises(NeedsPlainError, match="sweep"):
        use(EPS)
    assert use is range or use(EPS.lift(4)) == use(Fraction(4))


def test_limits_and_leading_terms():
    assert (((1 + EPS) / (2 - EPS)).limit(), (EPS**2).limit(), (1 / EPS).limit()) == (0.5, 0, None)
    assert (3 * EPS**2 / (EPS**5 - 2 * EPS**3)).leading() == (Fraction(-3, 2), -1)
    assert -math.inf < -1 / EPS < 0 < EPS**9 < EPS < Fraction(1, 10**99) < 1 / EPS < math.inf
