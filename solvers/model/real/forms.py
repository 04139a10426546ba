"""States that hold unknown numbers: as keys, and with other numbers in their place."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from typing import Any

from solvers.model.errors import RulesError
from solvers.model.linear import Linear, frozen


def parts_in(thing: Any) -> list[Any] | None:
    """The members of a tuple or a dataclass."""
    if isinstance(thing, tuple):
        return list(thing)
    if is_dataclass(thing) and not isinstance(thing, type):
        return [getattr(thing, field.name) for field in fields(thing)]
    return None


def key_of(thing: Any) -> Hashable:
    """Equal only for things that are written alike. It compares no unknown numbers."""
    if type(thing) is Linear:
        return Linear, frozen(thing.form)
    if (parts := parts_in(thing)) is not None:
        return type(thing), *map(key_of, parts)
    if isinstance(thing, frozenset):
        return frozenset(map(key_of, thing))
    if not isinstance(thing, int | Fraction | str | bytes | Enum | None):  # It might hide unknowns.
        kind = type(thing).__name__
        raise RulesError(f"a state or a memory holds a {kind}; use a tuple or a frozen dataclass")
    return type(thing) is bool, thing


def mapped(thing: Any, change: Callable[[Any], Any]) -> Any:
    """The same tuples and dataclasses, with a function applied to all else."""
    if (parts := parts_in(thing)) is None:
        return change(thing)
    parts = [mapped(part, change) for part in parts]
    if isinstance(thing, tuple):
        return tuple.__new__(type(thing), parts)
    made = copy.copy(thing)
    for field, part in zip(fields(thing), parts, strict=True):
        object.__setattr__(made, field.name, part)
    return made
