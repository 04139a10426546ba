"""Instances: a problem's rules and a family of inputs, read from plain data."""

from __future__ import annotations

import inspect
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from solvers.model.alphabet import NEXT_ITEMS, Alphabet, NextItems, Unlisted
from solvers.model.consistency import placed, read_consistency, requirement_data
from solvers.model.errors import InputError, LimitError
from solvers.model.family import Draw, Family
from solvers.model.fields import (
    Converter,
    check_complete,
    check_keys,
    located,
    plain,
    signature,
    unknown,
)
from solvers.model.problem import Problem
from solvers.model.ranges import Ranges, read_ranges

FORMAT = 1
MAX_ITEMS = 2_000_000
"""Items in one instance, with counts multiplied out."""

_FAMILY_KEYS = {
    "title": str,
    "arrival": Literal["given", "random"],
    "prefixes": bool,
    "probabilities": tuple[Fraction, ...],
}
INSTANCE_KEYS = ("format", "problem", "parameters", "sequences", *_FAMILY_KEYS)
_ALPHABET_KEYS = {
    "title": str,
    "length": int,
    "promise": Fraction,
    "against": Literal["opt", "promise"],
    "prefixes": bool,
}
_RANGES_KEYS = {
    "title": str,
    "length": int,
    "prefixes": bool,
    "order": Mapping[str, Literal["falling", "rising"]],
}


def instance_keys(data: Mapping[str, Any]) -> tuple[str, ...]:
    """The keys that are no options of the problem. Beside sequences, "length" may be one."""
    if "alphabet" in data and "sequences" not in data:
        return "format", "problem", "parameters", "alphabet", *_ALPHABET_KEYS
    if "ranges" in data and "sequences" not in data:
        return "format", "problem", "parameters", "ranges", *_RANGES_KEYS
    return INSTANCE_KEYS


Rules = type[Problem] | Problem
"""A problem as its class, whose options the data then sets, or as an object."""
_LIST = list, tuple


@dataclass(frozen=True, repr=False)
class Instance:
    """A problem and a family of inputs.

    ``data`` says the same as JSON data, with every formula evaluated: it is what a certificate
    stores. ``names`` holds each item's name, or "", for each sequence. An instance with an
    ``alphabet`` lists no sequences, and ``names`` has one entry, for the alphabet. One with
    ``ranges`` has neither.
    """

    problem: Problem
    family: Family
    data: Mapping[str, Any]
    names: tuple[tuple[str, ...], ...]
    alphabet: Alphabet | None = None
    ranges: Ranges | None = None

    @property
    def irrational(self) -> bool:
        """Whether one of its numbers is."""
        return (self.alphabet or self.ranges or self.family).irrational

    def __repr__(self) -> str:
        if self.ranges:
            return f"<Instance of {self.data['problem']}, with ranges>"
        if self.alphabet:
            return f"<Instance of {self.data['problem']}, alphabet of {len(self.alphabet.items)}>"
        return f"<Instance of {self.data['problem']}, {len(self.names)} sequence(s)>"


def class_of(rules: Rules) -> type[Problem]:
    """The class of rules that may be given as an object."""
    return type(rules) if isinstance(rules, Problem) else rules


def options_of(problem: Problem, converter: Converter) -> dict[str, Any]:
    """The options from which an object's class makes it again, or none if that cannot be told."""
    rules, missing = type(problem), object()
    defaults = {name: p.default for name, p in inspect.signature(rules).parameters.items()}
    found = {name: getattr(problem, name, missing) for name in signature(rules)}
    try:
        stated = {name: value for name, value in found.items() if value != defaults[name]}
        options = converter.arguments(rules, plain(stated))
        again = rules(**options)
    except (TypeError, ValueError):
        return {}
    same = again == problem or getattr(again, "__dict__", 0) == getattr(problem, "__dict__", 1)
    return options if same else {}


class _Entry(NamedTuple):
    """An item or a draw as it is listed. Without a draw, its one option has no probability."""

    place: str
    name: str
    repeats: int
    options: list[tuple[Any, Fraction | None]]


class Draft:
    """Instance data with every value converted, before any rule has run.

    The key "consistency" changes what a ratio means, so only a reader that heeds it
    takes it.
    """

    def __init__(
        self,
        data: Mapping[str, Any],
        name: str,
        rules: Rules,
        converter: Converter,
        consistency: bool = False,
    ) -> None:
        with located("format"):
            if converter.whole(data.get("format", FORMAT)) != FORMAT:
                raise InputError(
                    f"this release reads instances of format {FORMAT}; upgrade lowerbounds"
                )
        self._given = rules if isinstance(rules, Problem) else None
        self.name, self.rules = name, class_of(rules)
        self._make, self._converter, self._total = getattr(self.rules, "item", None), converter, 0
        if hasattr(self.rules, NEXT_ITEMS) and not data.keys() & {"sequences", "alphabet"}:
            data = {**data, "alphabet": NEXT_ITEMS}
        self._named = data.get("alphabet") == NEXT_ITEMS and hasattr(self.rules, NEXT_ITEMS)
        data = {**data, "alphabet": []} if self._named else data
        keys, wanted = instance_keys(data), signature(self.rules)
        self._listed = "sequences" in keys
        self._consistency = None
        if "consistency" not in wanted:  # Rules may have an option of that name.
            keys, self._consistency = (*keys, "consistency"), data.get("consistency")
        if self._consistency is not None:
            if not (consistency and self._listed):
                raise InputError(
                    '"consistency" goes with listed sequences and robustness only, and not with an '
                    "alphabet or one algorithm; list the sequences for solve, or leave that key out"
                )
            with located("consistency"):
                self._consistency = read_consistency(self._consistency, converter)
        self.options = converter.known_arguments(self.rules, data, keys)
        self._check_kind(keys)
        check_keys(self.options, wanted, keys if "sequences" in data else (*keys, "alphabet"))
        self._shape = {}
        kinds: Mapping[str, Any] = _FAMILY_KEYS if self._listed else _ALPHABET_KEYS
        for key, kind in (_RANGES_KEYS if "ranges" in keys else kinds).items():
            if key in data:
                with located(key):
                    self._shape[key] = converter.convert(data[key], kind)
        self._ranges, self._sequences = None, list[list[_Entry]]()
        if "ranges" in keys:
            with located("ranges"):
                self._ranges = read_ranges(data["ranges"], self.rules, converter)
            return
        listed = data.get("sequences") if self._listed else [data["alphabet"]]
        if not self._listed and not isinstance(data["alphabet"], _LIST):
            raise InputError('"alphabet" must be a list of items')
        if not isinstance(listed, _LIST) or not all(isinstance(s, _LIST) for s in listed):
            raise InputError('"sequences" must be a list of sequences, each a list of items')
        where = "sequence {}" if self._listed else "alphabet"
        self._sequences = [
            [
                self._entry(entry, getattr(entry, "place", "") or f"{where.format(s)}, item {i}")
                for i, entry in enumerate(entries, 1)
            ]
            for s, entries in enumerate(listed, 1)
        ]

    def _check_kind(self, keys: tuple[str, ...]) -> None:
        """Refuse keys of the other kind of instance, and options that this kind's keys hide."""
        wanted = signature(self.rules)
        for key in (key for key in self.options if key not in wanted):
            if self._listed and key == "alphabet":
                raise InputError('give either "sequences" or an "alphabet"')
            if key == "ranges":
                raise InputError('"ranges" stand in place of "sequences" or an "alphabet"')
            if key in (_ALPHABET_KEYS if self._listed else _FAMILY_KEYS):
                kind = 'an "alphabet"' if self._listed else 'listed "sequences"'
                raise InputError(f'"{key}" goes with {kind} only')
        if not self._listed and (both := [key for key in keys if key in wanted]):
            raise InputError(f"an alphabet has a key {both[0]!r}; rename that option of the rules")

    def _entry(self, entry: Any, place: str) -> _Entry:
        keys = entry if isinstance(entry, Mapping) else {}
        with located(place):
            name = self._converter.convert(keys.get("name", ""), str)
            with located("count"):
                if (count := self._converter.whole(keys.get("count", 1))) < 0:
                    raise InputError("cannot be negative")
                self._total += count
                if self._total > MAX_ITEMS:
                    raise LimitError(f"over {MAX_ITEMS:,} items in all; use smaller counts")
            if "draw" not in keys:
                return _Entry(place, name, count, [(self._fields(entry, "name", "count"), None)])
            check_keys(keys, ("draw", "name", "count"))
            if not isinstance(keys["draw"], _LIST) or not keys["draw"]:
                raise InputError('"draw" must be a list of items, each with a "probability"')
            options: list[tuple[Any, Fraction | None]] = []
            for index, option in enumerate(keys["draw"], 1):
                with located(f"option {index}"):
                    if not isinstance(option, Mapping) or "probability" not in option:
                        raise InputError("'probability' is missing")
                    probability = self._converter.number(option["probability"])
                    options.append((self._fields(option, "probability"), probability))
            return _Entry(place, name, count, options)

    def _fields(self, entry: Any, *handled: str) -> Any:
        if self._make is None:
            if isinstance(entry, Mapping):
                entry = {key: entry[key] for key in entry if key not in handled}
            return self._converter.convert(entry, Any)
        if not isinstance(entry, Mapping):
            wanted = list(signature(self._make))
            if len(wanted) != 1:
                raise InputError(f"expected an object with keys among {', '.join(wanted)}")
            entry = {wanted[0]: entry}
        return self._converter.known_arguments(self._make, entry, handled)

    def build(self) -> Instance:
        """Make the problem, and then the items through its ``item`` method, if it has one."""
        if (problem := self._given) is None:
            check_complete(self.rules, options := self.options)
            problem = self.rules(**options)
        else:
            options = options_of(problem, self._converter)
            for key, value in self.options.items():
                if value != options.get(key, getattr(problem, key, None)):
                    raise InputError(f"{key} is {plain(value)}, unlike in the rules given")
        sequences, names, written = [], [], list[Any]()
        for entries in self._sequences:
            built = [self._item(problem, entry) for entry in entries]
            pairs = list(zip(built, entries, strict=True))
            sequences.append(tuple(item for (item, _), e in pairs for _ in range(e.repeats)))
            names.append(tuple(entry.name for entry in entries for _ in range(entry.repeats)))
            written.append([data for _, data in built])
        shape = {key: value for key, value in self._shape.items() if key != "title"}
        data = {"problem": self.name, **plain(self._shape), **plain(options)}
        if self._ranges:
            ranges = Ranges(*self._ranges, **shape, irrational=self._converter.irrational)
            return Instance(problem, Unlisted(), data | {"ranges": ranges.data()}, (), None, ranges)
        if self._listed:
            family = Family(tuple(sequences), **shape, irrational=self._converter.irrational)
            if self._consistency:
                with located("consistency"):
                    family = replace(family, consistency=placed(self._consistency, family))
                data["consistency"] = list(map(requirement_data, family.consistency))
            return Instance(problem, family, data | {"sequences": written}, tuple(names))
        if any(entry.repeats != 1 for entry in self._sequences[0]):
            raise InputError(
                'an item of an alphabet has no "count": it may come any number of times'
            )
        if self._named:
            named = NextItems(problem)
            sequences, shape, written = [named.at(())[1]], shape | {NEXT_ITEMS: named}, [NEXT_ITEMS]
        alphabet = Alphabet(sequences[0], **shape, irrational=self._converter.irrational)
        alphabet.check_rules(problem)
        return Instance(
            problem, Unlisted(), data | {"alphabet": written[0]}, tuple(names), alphabet
        )

    def _item(self, problem: Problem, entry: _Entry) -> tuple[Hashable, Any]:
        """An item or a draw, and the same as plain data."""
        with located(entry.place):
            if entry.options[0][1] is None:
                fields = entry.options[0][0]
                item, data = self._made(problem, fields, "name", "count"), plain(fields)
            else:
                options, data = [], {"draw": []}
                for index, (fields, probability) in enumerate(entry.options, 1):
                    with located(f"option {index}"):
                        options.append((self._made(problem, fields), probability or 0))
                    data["draw"].append(plain(fields | {"probability": probability}))
                item = Draw(tuple(options))
        if isinstance(data, dict):
            data |= {"name": entry.name} if entry.name else {}
            data |= {"count": entry.repeats} if entry.repeats != 1 else {}
        return item, data

    def _made(self, problem: Any, fields: Any, *also: str) -> Any:
        if self._make is None:
            return _Record(tuple(sorted(fields.items()))) if isinstance(fields, dict) else fields
        if not fields.keys() <= (wanted := signature(self._make)).keys():
            # Which keys an item takes may depend on the problem's options.
            accepted = getattr(problem, "accepted_keys", wanted)
            key = next(key for key in fields if key not in wanted)
            raise unknown("key", key, [k for k in (*accepted, *also) if k not in fields])
        check_complete(self._make, fields)
        return self._make(problem, **fields)


@dataclass(frozen=True)
class _Record:
    """An item of a problem that has no ``item`` method. Its keys are its attributes."""

    _fields: tuple[tuple[str, Any], ...]

    def __getattr__(self, key: str) -> Any:
        if key != "_fields":  # Unpickling asks for attributes before there are any.
            for name, value in self._fields:
                if name == key:
                    return value
        raise AttributeError(f"the item has no key {key!r}")
