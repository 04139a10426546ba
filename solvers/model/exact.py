"""Exact numbers as text, at any length, and text that is safe to print.

``str`` and ``int`` refuse more than 4,300 digits, and exact answers get longer than that.
``Decimal`` converts integers without that limit and without rounding.
"""

import math
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from typing import Any, cast

from solvers.model.errors import InputError, LimitError
from solvers.model.limits import RAISE

Rational = Fraction | int
_LONGEST = 200_000
_PLAIN = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?)(?:/(0*[1-9][0-9]*))?")


class NeedsPlainError(InputError):
    """A function of a symbolic parameter is used as only a plain number can be."""


class NotRealError(NeedsPlainError):
    """A root that is asked for is no algebraic number."""


def is_symbolic(number: object) -> bool:
    """Whether a number is a ``Function``: irrational, or of a symbolic parameter."""
    return hasattr(number, "symbolic")


def varies(number: Any) -> bool:
    """Whether it belongs to a symbolic parameter, even as a constant."""
    return is_symbolic(number) and number.variable is not None


def whole_if_possible(number: Rational) -> Rational:
    """The same number, as an ``int`` where it is one. Those are far quicker."""
    top, bottom = parts(number)
    return top if bottom == 1 else number


def quotient(top: Rational, bottom: Rational = 1) -> Fraction:
    """``Fraction(top, bottom)``, for functions of a symbolic parameter too."""
    if type(top) is int is type(bottom):
        return Fraction(top, bottom)
    return (Fraction(top) if isinstance(top, int) else top) / bottom


def parts(number: Rational) -> tuple[Rational, int]:
    """A number's numerator and denominator, or a function of a symbolic parameter and 1."""
    return (number, 1) if is_symbolic(number) else (number.numerator, number.denominator)


def bit_lengths(number: Any) -> tuple[int, int]:
    """The sizes of a number's ``parts``."""
    top: Any
    top, bottom = parts(number)
    return top.bit_length(), bottom.bit_length()


def unbounded(number: Rational) -> Rational:
    """The same number in Python's integers. A Fraction keeps NumPy's, and those overflow."""
    if is_symbolic(number) or type(number.numerator) is type(number.denominator) is int:
        return number
    return Fraction(int(number.numerator), int(number.denominator))


class NotPlainError(InputError):
    """A value is no plain number, though it may be a formula."""


def plain_number(value: object, digits: int) -> Fraction:
    """Read an integer, or text that holds an integer, a decimal or a fraction.

    >>> plain_number("-0.5/3", 9)
    Fraction(-1, 6)
    """
    if type(value) is int:
        return Fraction(value)
    if not isinstance(value, str) or not (match := _PLAIN.fullmatch(value)):
        raise NotPlainError(f'expected a number such as "75/86", and found {value!r:.40}')
    if max(len(match[1]), len(match[2] or "")) > digits:
        raise LimitError(f"a number has over {digits:,} digits; {RAISE}")
    return Fraction(Decimal(match[1])) / Fraction(Decimal(match[2] or 1))


def exact_text(number: Rational) -> str:
    """Write a number in full.

    >>> exact_text(Fraction(150, 172)), len(exact_text(10**5000))
    ('75/86', 5001)
    """
    if type(number) is int and number.bit_length() < 64:
        return str(number)
    if is_symbolic(number):
        return str(cast(Any, number).as_data())
    top = f"{Decimal(number.numerator):f}"
    return top if number.denominator == 1 else f"{top}/{Decimal(number.denominator):f}"


@contextmanager
def long_integers() -> Iterator[None]:
    """Let ``str`` write the longest numbers that a certificate may hold."""
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(before and max(before, _LONGEST))
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)


def any_text(value: object) -> str:
    """``str`` of anything that may hold long numbers.

    >>> len(any_text((Fraction(1, 10**5000),)))
    5017
    """
    with long_integers():
        return str(value)


def limit_text(function: Any) -> str:
    """The limit at 0 of a function of a symbolic parameter."""
    if (limit := function.limit()) is not None:
        return exact_text(limit)
    return "infinity" if function.leading()[0] > 0 else "-infinity"


def decimal_text(number: Rational, digits: int = 12, rounding: str = ROUND_HALF_EVEN) -> str:
    """Write a number to so many significant digits, with one of ``decimal``'s roundings.

    >>> decimal_text(Fraction(2, 3), 4), decimal_text(Fraction(2, 3), 4, "ROUND_FLOOR")
    ('0.6667', '0.6666')
    """
    if is_symbolic(number):
        return str(cast(Any, number).settled(lambda near: decimal_text(near, digits, rounding)))
    context = Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return f"{context.divide(Decimal(number.numerator), Decimal(number.denominator)):g}"


def short_text(number: Rational, width: int = 24) -> str:
    """Write a number in full if that fits the width, and otherwise as a marked approximation.

    >>> short_text(Fraction(1, 3)), short_text(Fraction(1, 3**60))
    ('1/3', '≈2.35898e-29')
    """
    if is_symbolic(number):
        whole = varies(number) or len(str(number)) <= width
        return str(number) if whole else "≈" + decimal_text(number, 6)
    if number.numerator.bit_length() + number.denominator.bit_length() <= 4 * width:
        text = exact_text(number)
        if len(text) <= width:
            return text
    return "≈" + decimal_text(number, 6)


@dataclass(frozen=True, repr=False)
class Interval:
    """Exact bounds on a number."""

    lower: Fraction
    upper: Fraction

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    def __repr__(self) -> str:
        return f"Interval({short_text(self.lower, 80)}, {short_text(self.upper, 80)})"


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot steer a terminal or break XML."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def common_denominator(
    numbers: Iterable[Rational], most_bits: int = 2**33
) -> tuple[list[int], int]:
    """Return integers and one denominator that together give the numbers.

    Functions of a symbolic parameter stay functions, over 1.

    >>> common_denominator([Fraction(1, 2), Fraction(2, 3), 1])
    ([3, 4, 6], 6)
    """
    listed = list(numbers)
    if any(map(is_symbolic, set(map(type, listed)))):
        zero: Any = 0 * next(filter(is_symbolic, listed))
        return [zero + number for number in listed], 1
    denominator, distinct = 1, {number.denominator for number in listed}
    for part in distinct:
        denominator = math.lcm(denominator, part)
        if denominator.bit_length() * len(listed) > most_bits:
            raise LimitError("the numbers' common denominator is too long; use simpler fractions")
    return [n.numerator * (denominator // n.denominator) for n in listed], denominator
