"""Formulas: numbers, names, ``+ - * / ^``, brackets and roots. Nothing here runs text as code."""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from solvers.model.errors import InputError, LimitError
from solvers.model.exact import NotRealError, bit_lengths

MAX_DEPTH = 100
_TOKEN = re.compile(
    r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(CRootOf\([^()]*\)|[^\W\d]\w*)|(\*\*|\S)"
)


class Parser:
    """Recursive descent, with the tokens reversed so that the next one is last.

    ``named`` gives a name's value, or None. No step may have more than so many ``digits``.
    """

    def __init__(self, text: str, named: Callable[[str], Any], digits: int) -> None:
        self.tokens: list[tuple[str, str, str]] = _TOKEN.findall(text)[::-1]
        self._text, self._named, self._digits = text, named, digits

    def number(self) -> Fraction:
        """The value of the whole text."""
        number = self._sum(0)
        if self.tokens:
            found = "".join(self.tokens[-1])
            hint = "write decimals with a point" if found == "," else "write a product with *"
            raise InputError(f"unexpected {found!r:.20} in {self._text!r:.60}; {hint}")
        return number

    def _bounded(self, number: Fraction, exponent: int = 1) -> Fraction:
        """Raise to a power, unless the result would be too long."""
        if (max(bit_lengths(number)) - 1) * abs(exponent) > self._digits * 10 // 3:
            raise LimitError(f"a number has over {self._digits:,} digits")
        return number if exponent == 1 else self._bounded(number**exponent)

    def _take(self, *signs: str) -> str:
        return self.tokens.pop()[2] if self.tokens and self.tokens[-1][2] in signs else ""

    def _sum(self, depth: int) -> Fraction:
        total = self._product(depth)
        while sign := self._take("+", "-"):
            total = self._bounded(total + self._product(depth) * (1 if sign == "+" else -1))
        return total

    def _product(self, depth: int) -> Fraction:
        total = self._power(depth)
        while sign := self._take("*", "/"):
            factor = self._power(depth)
            if sign == "/" and not factor:
                raise InputError(f"division by zero in {self._text!r:.60}")
            total = self._bounded(total * factor if sign == "*" else total / factor)
        return total

    def _power(self, depth: int) -> Fraction:
        if depth > MAX_DEPTH:
            raise LimitError(f"a formula is nested over {MAX_DEPTH} deep")
        if sign := self._take("+", "-"):
            return self._power(depth + 1) * (1 if sign == "+" else -1)
        base: Fraction = self._atom(depth)
        if self._take("%"):
            base /= 100
        if not self._take("^", "**"):
            return base
        exponent = self._power(depth + 1)
        if exponent.denominator != 1:
            raise InputError(
                f"exact powers need whole exponents, unlike {self._text!r:.60}; a root is sqrt(2)"
            )
        if exponent < 0 and not base:
            raise InputError(f"division by zero in {self._text!r:.60}")
        return self._bounded(base, exponent.numerator)

    def _atom(self, depth: int) -> Any:
        if depth > MAX_DEPTH:
            raise LimitError(f"a formula is nested over {MAX_DEPTH} deep")
        if self._take("("):
            inner = self._sum(depth + 1)
            if not self._take(")"):
                raise InputError(f"a bracket is not closed in {self._text!r:.60}")
            return inner
        number, name, sign = self.tokens.pop() if self.tokens else ("", "", "")
        if number:
            digits, _, exponent = number.lower().partition("e")
            if len(exponent.lstrip("+-0")) > 6 or len(digits) > self._digits + 1:
                raise LimitError(f"a number has over {self._digits:,} digits")
            scale = self._bounded(Fraction(10), int(Decimal(exponent or 0)))
            return self._bounded(Fraction(Decimal(digits)) * scale)
        called = bool(self.tokens) and self.tokens[-1][2] == "("
        if sign == "√" or (name == "sqrt" and called):
            from solvers.model.symbolic import sqrt

            return sqrt(self._atom(depth + 1))
        if name.startswith("CRootOf("):
            return _root(name, self._digits)
        if not name:
            raise InputError(f"expected a number, and found {self._text!r:.60}")
        if called:
            raise InputError(
                f"formulas have no functions but sqrt and CRootOf, unlike {name!r:.40}"
            )
        if (value := self._named(name)) is None:
            raise InputError(f"{name!r:.40} is not a number or a known parameter")
        return value


@lru_cache(256)
def _root(text: str, digits: int) -> Any:
    """``CRootOf(x^3 - 2, 0)``: the real roots count from the least, and from 0, as in SymPy."""
    from solvers.model.roots import MAX_ROOT_DEGREE, SMALL, real_roots, univariate
    from solvers.model.symbolic import Variable, as_number

    written, _, index = text[len("CRootOf(") : -1].rpartition(",")
    variable = Variable("x")
    function = variable.adopted(Parser(written or "0", variable.values.get, digits).number())
    if function.is_constant or not function.bottom.is_one() or function.root:
        raise NotRealError(f"expected a root such as CRootOf(x^3 - 2, 0), and found {text!r:.60}")
    if (polynomial := univariate(function.top, SMALL)).degree() > MAX_ROOT_DEGREE:
        raise LimitError(f"a root's polynomial has a degree over {MAX_ROOT_DEGREE}")
    if polynomial.gcd(polynomial.derivative()).degree() > 0:
        raise NotRealError(f"the polynomial of {text!r:.60} has a repeated root")
    roots = real_roots(polynomial)
    if index.strip() not in map(str, range(len(roots))):
        raise NotRealError(f"{text!r:.60} is no real root: those are {len(roots)}, counted from 0")
    return as_number(roots[int(index)])
