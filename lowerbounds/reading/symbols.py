"""The parameters that ``symbolic`` names: a small one, and one with an interval."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from lowerbounds.instances.formula import spelling
from lowerbounds.instances.values import Formulas
from solvers.model.errors import InputError
from solvers.model.fields import located
from solvers.model.terms import Span

Symbols = str | Sequence[str] | None
_INFINITE = "inf", "infinity", "oo", "∞"


def read_symbols(symbolic: Symbols) -> tuple[list[str], Span | None]:
    """All the names, and the interval if there is one.

    >>> read_symbols(["s=1:oo", "ε"])[1][:4]
    ('s', Fraction(1, 1), inf, 'eps')
    """
    listed = [symbolic] if isinstance(symbolic, str) else [] if symbolic is None else symbolic
    if not (isinstance(listed, list | tuple) and all(isinstance(text, str) for text in listed)):
        raise InputError(f'symbolic is text such as "eps" or "s=1:3", not {symbolic!r:.40}')
    small = [_name(text) for text in listed if "=" not in text]
    wide = [text for text in listed if "=" in text]
    if len(small) > 1 or len(wide) > 1:
        raise InputError("one parameter may be small, and one may have an interval; sweep the rest")
    if not wide:
        return small, None
    name, _, ends = wide[0].partition("=")
    with located(f"symbolic {wide[0]:.60}"):
        if ends.count(":") != 1:
            raise InputError("write an interval as NAME=LOW:HIGH, such as s=1:3 or s=1:inf")
        low, high = map(_end, ends.split(":"), (-1, 1))
        if not low < high:
            raise InputError("the interval is empty: its ends do not belong to it")
    return [_name(name), *small], Span(_name(name), low, high, "".join(small))


def _name(text: str) -> str:
    return text.strip() if text.isascii() else spelling(text)


def _end(text: str, side: int) -> Any:
    if (bare := text.strip().lstrip("+-−").lower()) in _INFINITE:
        return -math.inf if text.strip()[0] in "-−" else math.inf
    return Formulas().number(text) if bare or text.strip() else side * math.inf
