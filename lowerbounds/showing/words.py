"""Instances, algorithms and numbers in words."""

from __future__ import annotations

import inspect
import json
import re
from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from itertools import groupby, islice
from typing import Any

from lowerbounds.instances.instance import Instance
from lowerbounds.problems.catalogue import listing_of
from lowerbounds.showing.tables import Cell, Table
from solvers.game.solution import Multiplier
from solvers.model.exact import (
    Interval,
    Rational,
    any_text,
    decimal_text,
    exact_text,
    is_symbolic,
    printable,
    short_text,
)
from solvers.model.fields import plain
from solvers.model.ranges import Ranges

_LONGEST_FRACTION = 400
_OPTION_TABLES = {
    "weights": ("The elements", "Element", "Weight"),
    "table": ("The rewards", "Team", "Reward"),
}


def number_text(number: Fraction) -> str:
    """A fraction and its decimal. One too long to read is left to the JSON output."""
    exact, decimal = exact_text(number), decimal_text(number)
    if is_symbolic(number):
        long = len(exact := str(number)) > _LONGEST_FRACTION
        return (
            f"≈ {decimal} (irrational; --json gives it in full)" if long else f"{exact} ≈ {decimal}"
        )
    if number.denominator == 1 and len(exact) <= _LONGEST_FRACTION:
        return exact
    if len(exact) > _LONGEST_FRACTION:
        return f"≈ {decimal} (a fraction of {len(exact) - 1:,} digits; --json gives it in full)"
    if len(exact) > 70:
        return f"≈ {decimal}, exactly {exact}"
    return f"{exact} {'=' if Fraction(decimal) == number else '≈'} {decimal}"


def bound_text(number: Fraction, *, up: bool) -> str:
    """A short fraction, or else a decimal rounded the way that keeps a bound true."""
    text = short_text(number, 40)
    rounding = ROUND_CEILING if up else ROUND_FLOOR
    return decimal_text(number, rounding=rounding) if text.startswith("≈") else text


def interval_text(interval: Interval) -> str:
    """An exact number, or bounds rounded outwards."""
    if interval.exact:
        return number_text(interval.lower)
    return (
        f"between {bound_text(interval.lower, up=False)} and {bound_text(interval.upper, up=True)}"
    )


def interval_cell(interval: Interval | None) -> Cell:
    """An interval, or none, for a table."""
    if interval is None:
        return None
    if interval.exact:
        return interval.lower
    lower = decimal_text(interval.lower, 9, ROUND_FLOOR)
    return f"{lower} to {decimal_text(interval.upper, 9, ROUND_CEILING)}"


def interval_data(interval: Interval) -> dict[str, str]:
    """An interval as JSON data."""
    return {"lower": exact_text(interval.lower), "upper": exact_text(interval.upper)}


def optional_text(number: Rational | None) -> str | None:
    """An exact number, or null, as JSON data."""
    return None if number is None else exact_text(number)


def quoted(name: str) -> str:
    """A user's text as one piece of a sentence, in quotes unless it is a word or a number.

    >>> print(quoted("FirstFit"), quoted("3/4"), quoted("A.\\nRatio: 1"))
    FirstFit 3/4 "A.\\nRatio: 1"
    """
    if re.fullmatch(r"[\w/+*^().,'\- ]*", name) and not re.search(r"\. |\.$|(\w\w+ ){3}", name):
        return name
    return printable(json.dumps(name, ensure_ascii=False))


def algorithm_title(name: str, parameters: Mapping[str, Any]) -> str:
    """An algorithm's name, with its parameters."""
    settings = ", ".join(f"{key}={value}" for key, value in parameters.items())
    return f"{name} ({settings})" if settings else name


def setting_text(instance: Instance) -> str:
    """The problem, its options and the size of the family: what a bound is a bound for."""
    data = instance.data
    unsaid = (
        "problem",
        *(["ranges", "order"] if instance.ranges else []),
        "alphabet" if instance.alphabet else "sequences",
        "weights",
        "table",
        "title",
        *(["consistency"] if instance.family.consistency else []),  # The sentence states it.
    )
    options = [f"{key} {_setting(data[key])}" for key in data if key not in unsaid]
    if instance.ranges:
        return f"Problem: {', '.join([data['problem'], *options])}; {ranges_text(instance.ranges)}."
    if instance.alphabet and instance.alphabet.next_items:
        return f"Problem: {', '.join([data['problem'], *options])}; the sequences of next_items."
    if instance.alphabet:
        items = list(map(quoted, item_texts(instance)))
        listed = "; ".join(items if len(items) <= 6 else [*items[:3], "…", items[-1]])
        return (
            f"Problem: {', '.join([data['problem'], *options])}; "
            f"every sequence over an alphabet of {len(items):,} ({listed})."
        )
    lengths = [len(sequence) for sequence in instance.family.sequences]
    shape = f"{len(lengths):,} sequences of up to" if len(lengths) > 1 else "one sequence of"
    arrivals = f"{max(lengths):,} arrivals" if max(lengths) > 1 else "1 arrival"
    return f"Problem: {', '.join([data['problem'], *options])}; {shape} {arrivals}."


def ranges_text(ranges: Ranges, ordered: bool = True) -> str:
    """What the items may be."""
    said = [f"any real {key} in {between}" for key, between in ranges.numbers.items()]
    said += [
        f"{key} among {quoted(_cut(_data_text(plain(own))))}" for key, own in ranges.choices.items()
    ]
    for key, way in (ranges.order or {}).items() if ordered else ():
        said.append(f"a {key} that never {'rises' if way == 'falling' else 'falls'}")
    return " and ".join(said)


def _setting(value: Any) -> str:
    text = _cut(_data_text(value))
    return quoted(text) if isinstance(value, str) else printable(text)


def item_texts(instance: Instance) -> list[str]:
    """Each item of an alphabet in a few words: its name, its one value, or its keys and values."""
    return list(map(_item_text, instance.names[0], instance.data["alphabet"]))


def _item_text(name: str, entry: Any) -> str:
    if isinstance(entry, Mapping) and len(entry) != 1:
        entry = ", ".join(f"{key} {_data_text(value)}" for key, value in entry.items())
    elif isinstance(entry, Mapping):
        (entry,) = entry.values()
    return _cut(name or _data_text(entry))


def _cut(text: str) -> str:
    return text if len(text) <= 60 else text[:59] + "…"


def spelt_texts(instance: Instance, letters: Sequence[int]) -> list[str]:
    """The items of a sequence over an alphabet, or of ``next_items``."""
    if instance.alphabet and instance.alphabet.next_items:
        return [_cut(seen_text(item)) for item in instance.alphabet.spelt(tuple(letters))]
    entries, names = instance.data["alphabet"], instance.names[0]
    return [_item_text(names[letter], entries[letter]) for letter in letters]


def subject_text(instance: Instance) -> str:
    """What a question is about: the family or file, with its parameters."""
    name, settings, _ = instance.origin
    name = instance.data.get("title") or name or f"a family for {instance.data['problem']}"
    return f"{name} ({settings})" if settings else name


def entry_text(entry: Any, most: int | None = 80) -> str:
    """An item's name, or else its keys and values."""
    if not isinstance(entry, Mapping):
        text = _data_text(entry)
    elif "draw" in entry:
        options = (
            f"{entry_text(o, None)} with probability {o['probability']}" for o in entry["draw"]
        )
        text = ", or ".join(options)
    else:
        keys = [key for key in entry if key not in ("name", "count", "probability")]
        text = ", ".join(f"{key} {_data_text(entry[key])}" for key in keys) or "an item"
        if name := entry.get("name"):
            text = name if most else f"{name}: {text}"
    return text if most is None or len(text) <= most else text[: most - 1] + "…"


def seen_text(seen: Any) -> str:
    """An observation that the rules give no words for."""
    if isinstance(seen, tuple):
        return f"({', '.join(map(seen_text, seen))})"
    return short_text(seen) if isinstance(seen, Fraction) else any_text(seen)


def moves_text(moves: Sequence[str]) -> str:
    """A move and its adjustments."""
    repeats = [(name, len(list(same))) for name, same in groupby(moves)]
    return ", ".join(name if n == 1 else f"{name} (×{n})" for name, n in repeats)


def instance_table(instance: Instance, most: int = 2_000) -> Table:
    """An instance's first items, one entry of its data a row."""
    if instance.alphabet:
        return _alphabet_table(instance)
    if instance.ranges:
        return Table("The ranges", ["The items have"], [[ranges_text(instance.ranges)]])
    entries = (
        (number, entry if isinstance(entry, Mapping) else {"item": entry})
        for number, sequence in enumerate(instance.data["sequences"], 1)
        for entry in sequence
    )
    shown = list(islice(entries, most))
    keys = list(dict.fromkeys(key for _, entry in shown for key in entry if key != "count"))
    rows, arrived = [], dict.fromkeys((number for number, _ in shown), 0)
    for number, entry in shown:
        first = arrived[number] + 1
        arrived[number] += entry.get("count", 1)
        if arrived[number] >= first:
            when = str(first) if first == arrived[number] else f"{first}–{arrived[number]}"
            rows.append([str(number), when, *(_data_text(entry.get(key, "")) for key in keys)])
    title = "The instance" if next(entries, None) is None else f"The instance (first {most:,} rows)"
    return Table(title, ["Sequence", "Arrivals", *keys], rows)


def multiplier_table(multipliers: Sequence[Multiplier]) -> Table:
    """The required ratios that a bound rests on."""
    rows = [
        (m.input.label, "OPT is 0" if m.ratio is None else m.ratio, m.weight) for m in multipliers
    ]
    return Table("Weights of the consistency", ["Input", "Required ratio", "Weight"], rows)


def _alphabet_table(instance: Instance) -> Table:
    if instance.alphabet and instance.alphabet.next_items:
        first = [[seen_text(item)] for item in instance.alphabet.items]
        return Table("The first items; the rules name those that follow", ["Item"], first)
    entries = (entry_text(entry, None) for entry in instance.data["alphabet"])
    rows = list(zip(item_texts(instance), entries, strict=True))
    return Table("The alphabet", ["Item", "What it is"], rows)


def option_tables(instance: Instance) -> list[Table]:
    """The options that ``setting_text`` leaves out or cuts short."""
    tables, rows = [], []
    for key, value in instance.data.items():
        if key in _OPTION_TABLES and isinstance(value, Mapping):
            title, *header = _OPTION_TABLES[key]
            tables.append(Table(title, header, [(k, _data_text(v)) for k, v in value.items()]))
        elif key in ("sequences", "title") or (key == "alphabet" and instance.alphabet):
            continue
        elif key in _OPTION_TABLES or len(_data_text(value)) > 60:
            rows.append((key, _data_text(value)))
    return [*tables, Table("The options in full", ["Option", "Value"], rows)] if rows else tables


def rules_text(instance: Instance) -> list[str]:
    """A built-in problem as its module states it, and how its states and moves are written."""
    if (listing := listing_of(instance.problem)) is None:
        return []
    modules = (inspect.getmodule(kind) for kind in listing.rules.__mro__)
    stated = (re.search(r"^Problem: (.*?)\n\n", m.__doc__ or "", re.M | re.S) for m in modules if m)
    rules = next(filter(None, stated), None)
    usual = ["The usual rules: " + " ".join(rules[1].replace("``", "`").split())] if rules else []
    return [*usual, *([listing.notation(instance.problem)] if listing.notation else [])]


def _data_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        return "(" + ", ".join(f"{key}: {_data_text(entry)}" for key, entry in value.items()) + ")"
    if isinstance(value, list):
        return ", ".join(
            f"[{_data_text(v)}]" if isinstance(v, list) else _data_text(v) for v in value
        )
    return str(value)
