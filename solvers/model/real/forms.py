"""States that hold unknown numbers: as keys, and with other numbers in their place."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from typing import Any

from solvers.model.errors import RulesError
from solvers.model.linear import Linear, frozen


def parts_in(thing: Any) -> list[Any] | None:
    """The members of a tuple or a dataclass."""
    if type(thing) is tuple:
        return list(thing)
    if isinstance(thing, tuple):
        _refuse_attributes(thing)
        return list(thing)
    if is_dataclass(thing) and not isinstance(thing, type):
        _refuse_attributes(thing, names := [field.name for field in fields(thing)])
        return [getattr(thing, name) for name in names]
    return None


def _refuse_attributes(thing: Any, known: Sequence[str] = ()) -> None:
    """What is no member would keep its old value when the members get other numbers."""
    state: Any = object.__getstate__(thing)
    for own in state if type(state) is tuple else [state]:
        for name in own or ():
            if name not in known:
                raise RulesError(
                    f"a {type(thing).__name__} keeps {name!r} outside its fields; make that a "
                    "field, or a property that is not cached"
                )


def key_of(thing: Any) -> Hashable:
    """Equal only for things that are written alike. It compares no unknown numbers."""
    if type(thing) is Linear:
        return Linear, frozen(thing.form)
    if (parts := parts_in(thing)) is not None:
        return type(thing), *map(key_of, parts)
    if isinstance(thing, frozenset):
        _refuse_attributes(thing)
        return frozenset(map(key_of, thing))
    if not isinstance(thing, int | Fraction | str | bytes | Enum | None):  # It might hide unknowns.
        kind = type(thing).__name__
        raise RulesError(f"a state or a memory holds a {kind}; use a tuple or a frozen dataclass")
    if is_number(thing):
        return Fraction, thing
    if not isinstance(thing, Enum):
        _refuse_attributes(thing)
    return id(type(thing)), thing


def is_number(thing: Any) -> bool:
    """Whether an unknown can stand for it, as it cannot for a truth value or an ``IntEnum``."""
    return type(thing) is int or (isinstance(thing, Fraction) and not isinstance(thing, Enum))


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
