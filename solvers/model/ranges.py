"""Inputs whose items may have any real numbers in some ranges."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from solvers.model.alphabet import MAX_DEPTH
from solvers.model.errors import InputError, LimitError
from solvers.model.exact import exact_text
from solvers.model.fields import (
    Converter,
    check_complete,
    check_keys,
    expect,
    located,
    plain,
    signature,
)

Fields = Mapping[str, Any]
"""The arguments of the rules' ``item``."""
_SHAPE = 'a range such as [0, 1], [0, null] or "(0, 1]", or {"one_of": [...]}'
_INFINITE = "", "inf", "-inf", "oo", "-oo"


class Between(NamedTuple):
    """The numbers between two ends. None is no end, and an open end does not belong to them."""

    low: Any
    high: Any
    low_open: bool = False
    high_open: bool = False

    def data(self) -> Any:
        """As an instance writes it."""
        return str(self) if self.low_open or self.high_open else plain(self[:2])

    def __str__(self) -> str:
        left = "(-inf" if self.low is None else "[("[self.low_open] + exact_text(self.low)
        right = "inf)" if self.high is None else exact_text(self.high) + "])"[self.high_open]
        return f"{left}, {right}"


@dataclass(frozen=True)
class Ranges:
    """Each key has a range of ``numbers``, or a list of ``choices``. Some may keep an ``order``."""

    numbers: Mapping[str, Between]
    choices: Mapping[str, tuple[Any, ...]]
    length: int | None = None
    prefixes: bool = True
    order: Mapping[str, Literal["falling", "rising"]] | None = None
    irrational: bool = False

    def __post_init__(self) -> None:
        if self.length is not None and self.length < 1:
            raise InputError("length must be at least 1")
        if self.length is not None and self.length > MAX_DEPTH:
            raise LimitError(f"the length is at most {MAX_DEPTH}")
        with located("order"):
            if listed := self.choices.keys() & (self.order or {}).keys():
                raise InputError(
                    f"{min(listed)!r} has listed values, and only a range has an order"
                )
            check_keys(self.order or (), self.numbers)

    def data(self) -> dict[str, Any]:
        """The value of the key "ranges"."""
        listed = {key: {"one_of": plain(values)} for key, values in self.choices.items()}
        return {key: between.data() for key, between in self.numbers.items()} | listed

    def margins(self, sequence: Sequence[Fields]) -> Iterator[tuple[Any, bool]]:
        """Numbers that are at least 0 for an input, each with whether it must be above that."""
        for fields in sequence:
            for key, (low, high, low_open, high_open) in self.numbers.items():
                yield from [] if low is None else [(fields[key] - low, low_open)]
                yield from [] if high is None else [(high - fields[key], high_open)]
        for key, way in (self.order or {}).items():
            for before, after in pairwise(fields[key] for fields in sequence):
                yield before - after if way == "falling" else after - before, False

    def has(self, sequence: Sequence[Fields]) -> bool:
        """Whether a sequence of plain numbers is an input, if the rules take its items."""
        longest = self.length or len(sequence)
        return (
            (1 if self.prefixes else longest) <= len(sequence) <= longest
            and all(fields.keys() == {*self.numbers, *self.choices} for fields in sequence)
            and all(own[key] in listed for own in sequence for key, listed in self.choices.items())
            and all(n > 0 if strict else n >= 0 for n, strict in self.margins(sequence))
        )


def read_ranges(written: Any, rules: Any, converter: Converter) -> tuple[Any, Any]:
    """The ``numbers`` and the ``choices``."""
    numbers, choices = {}, {}
    if (
        not hasattr(rules, "item")
        or hasattr(rules, "next_items")
        or getattr(rules, "lookahead", False)
    ):
        raise InputError("these need rules with item(), and with no next_items() or lookahead")
    wanted = signature(rules.item)
    check_keys(expect(written, Mapping, "an object with a range for each key of an item"), wanted)
    check_complete(rules.item, written)
    for key, own in written.items():
        with located(key):
            if isinstance(own, Mapping):
                listed = expect(own.get("one_of") or None, (list, tuple), _SHAPE)
                choices[key] = tuple(converter.convert(value, wanted[key][0]) for value in listed)
            elif wanted[key][0] in (int, str, bool):
                raise InputError('is no Fraction in item(); list its values, as {"one_of": [...]}')
            else:
                numbers[key] = _between(own, converter)
    return numbers, choices


def _between(written: Any, converter: Converter) -> Between:
    ends, opened = written, (False, False)
    if isinstance(written, str) and (match := re.fullmatch(r"([\[(])(.*)([\])])", written.strip())):
        texts = re.split(r",(?![^()]*\))", match[2])  # CRootOf has a comma of its own.
        ends = [None if text.strip() in _INFINITE else text.strip() for text in texts]
        opened = match[1] == "(", match[3] == ")"
    if not (isinstance(ends, list | tuple) and len(ends) == 2):
        raise InputError(f"expected {_SHAPE}, and found {written!r:.60}")
    low, high = (converter.convert(end, Fraction | None) for end in ends)
    if low is not None and high is not None and (low >= high if any(opened) else low > high):
        raise InputError("the range is empty")
    return Between(low, high, opened[0] and low is not None, opened[1] and high is not None)
