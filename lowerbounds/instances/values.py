"""Values as users give them: numbers of any library, and formulas in parameters."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from lowerbounds.instances.formula import MAX_DIGITS, evaluate
from solvers.model.errors import InputError, LimitError
from solvers.model.exact import bit_lengths, is_symbolic
from solvers.model.fields import LISTS, UNIONS, Converter, expect, parts_of

MAX_TOTAL_DIGITS = 5_000_000
"""Digits in all the numbers of one instance, not counting the first 60 of each."""


def is_listed(kind: Any) -> bool:
    """Whether an annotation asks for a list, perhaps an optional one."""
    origin, parts = parts_of(kind)
    return any(map(is_listed, parts)) if origin in UNIONS else origin in LISTS


def is_numeric(kind: Any) -> bool:
    """Whether an annotation asks for a number, perhaps an optional one."""
    origin, parts = parts_of(kind)
    return any(map(is_numeric, parts)) if origin in UNIONS else kind in (Fraction, int, float)


class Formulas(Converter):
    """Converts data in which a number may be a formula in the parameters."""

    def __init__(self, parameters: Mapping[str, Fraction] | None = None, small: Any = None) -> None:
        """``small`` is a symbolic parameter, which need not be among the others."""
        super().__init__(MAX_DIGITS, parameters)
        self._lifting = small
        self._known: dict[str, Fraction] = {}
        self._bits = 0

    def number(self, value: Any) -> Fraction:
        """An exact number. A float counts as the decimal that it prints as."""
        return self._placed(value if is_symbolic(value) else self._evaluated(value))

    def _evaluated(self, value: Any) -> Fraction:
        # A Fraction keeps the NumPy integers that it was made of, and those overflow.
        if isinstance(value, Fraction) and type(value.numerator) is type(value.denominator) is int:
            return value
        if isinstance(value, numbers.Rational) and not isinstance(value, bool):
            return Fraction(int(value.numerator), int(value.denominator))
        if value is None:
            raise InputError("expected a number, and found a missing value")
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            value = str(value)
        text = str(expect(value, (str, Decimal), "a number"))
        if text not in self._known:
            self._known[text] = evaluate(text, self.parameters)
        number = self._known[text]
        self._bits += max(0, sum(bit_lengths(number)) - 200)
        if self._bits > MAX_TOTAL_DIGITS * 10 // 3:
            raise LimitError(f"the numbers have over {MAX_TOTAL_DIGITS:,} digits in all")
        return number
