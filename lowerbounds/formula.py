"""Exact numbers and formulas from text. Nothing here runs a user's text as code."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from solvers.errors import InputError, LimitError

MAX_DIGITS = 20_000
MAX_DEPTH = 100

_TOKEN = re.compile(r"\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|([^\W\d]\w*)|(\*\*|\S))", re.U)


def evaluate(text: str, parameters: Mapping[str, Fraction]) -> Fraction:
    """Evaluate numbers, parameters, ``+ - * / ^`` and brackets.

    >>> evaluate("1/(2*eps^2)", {"eps": Fraction(1, 4)}), evaluate("0.1", {})
    (Fraction(8, 1), Fraction(1, 10))
    """
    parser = _Parser(text, parameters)
    number = parser.sum(0)
    if parser.tokens:
        raise InputError(f"unexpected {''.join(parser.tokens[-1])!r} in {text[:60]!r}")
    return number


class _Parser:
    def __init__(self, text: str, parameters: Mapping[str, Fraction]) -> None:
        self.tokens: list[tuple[str, str, str]] = _TOKEN.findall(text)[::-1]
        self.parameters = parameters

    def take(self, *signs: str) -> str:
        return self.tokens.pop()[2] if self.tokens and self.tokens[-1][2] in signs else ""

    def sum(self, depth: int) -> Fraction:
        total = self.product(depth)
        while sign := self.take("+", "-"):
            total += self.product(depth) * (1 if sign == "+" else -1)
        return total

    def product(self, depth: int) -> Fraction:
        total = self.power(depth)
        while sign := self.take("*", "/"):
            factor = self.power(depth)
            if sign == "/" and not factor:
                raise InputError("division by zero")
            total = total * factor if sign == "*" else total / factor
        return total

    def power(self, depth: int) -> Fraction:
        if depth > MAX_DEPTH:
            raise LimitError(f"a formula is nested over {MAX_DEPTH} deep")
        if sign := self.take("+", "-"):
            return self.power(depth + 1) * (1 if sign == "+" else -1)
        base = self.atom(depth)
        if not self.take("^", "**"):
            return base
        exponent = self.power(depth + 1)
        if exponent.denominator != 1 or (not base and exponent < 0):
            raise InputError("a power needs a whole exponent, and 0 has no negative power")
        if abs(exponent) * (max(abs(base.numerator), base.denominator).bit_length() - 1) > (
            MAX_DIGITS * 10 // 3
        ):
            raise LimitError(f"a number has over {MAX_DIGITS:,} digits")
        return base**exponent.numerator

    def atom(self, depth: int) -> Fraction:
        if self.take("("):
            inner = self.sum(depth + 1)
            if not self.take(")"):
                raise InputError("a bracket is not closed")
            return inner
        number, name, sign = self.tokens.pop() if self.tokens else ("", "", "the end")
        if number:
            return Fraction(Decimal(number))
        if name in self.parameters:
            return self.parameters[name]
        if name:
            raise InputError(f"unknown parameter {name!r}; give it with -p {name}=VALUE")
        raise InputError(f"expected a number, and found {sign!r}")
