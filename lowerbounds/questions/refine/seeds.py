"""The listed sequences that a refinement starts from, and the same with other numbers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from typing import Any

from lowerbounds.instances.instance import Instance
from lowerbounds.instances.values import Formulas
from lowerbounds.reading.alphabet import single_entries, with_sequences
from solvers.model.errors import InputError, LimitError
from solvers.model.family import Draw
from solvers.model.fields import signature
from solvers.model.instance import Draft, instance_keys
from solvers.refine.trace import MAX_NODES

Lines = Sequence[Sequence[Any]]
"""Sequences of items as data, with exact numbers in place of their text."""


def check_refinable(instance: Instance) -> None:
    """Refuse an instance whose other numbers would not be one of the same problem."""
    keys, family = set(instance_keys(instance.data)), instance.family
    found = {
        "next_items": hasattr(instance.problem, "next_items"),
        'a "promise"': "promise" in keys and "promise" in instance.data,
        '"consistency"': family.consistency,
        "chance in the inputs": not instance.alphabet
        and (
            family.probabilities
            or family.arrival == "random"
            or any(isinstance(item, Draw) for items in family.sequences for item in items)
        ),
    }
    if what := next((what for what, there in found.items() if there), ""):
        raise InputError(f"refine does not take {what}; it moves the numbers of plain sequences")


def played_by(instance: Instance, nodes: Any) -> Instance:
    """The sequences of a strategy over an alphabet, as a certificate writes it."""
    assert instance.alphabet
    lines: dict[tuple[int, ...], None] = {}
    pending: list[tuple[int, tuple[int, ...]]] = [(1, ())]
    try:
        for number, before in pending:  # The list grows while it is read.
            item, replies = nodes[number - 1]
            letters = (*before, item - 1) if isinstance(item, int) else tuple(n - 1 for n in item)
            if not all(n in range(len(instance.alphabet.items)) for n in letters):
                raise ValueError
            lines |= {} if replies else {letters: None}
            pending += [(later, letters) for later in sorted(set(replies.values()))]
            if len(pending) > MAX_NODES:
                raise LimitError(f"the strategy has over {MAX_NODES:,} nodes as a tree")
    except (TypeError, ValueError, LookupError, AttributeError):
        raise InputError("the certificate's strategy is damaged; proofs-check says how") from None
    return with_sequences(instance, lines, instance.alphabet.prefixes)


class Seeds:
    """An instance's options, to which any sequences can be added."""

    def __init__(self, instance: Instance) -> None:
        self._instance, make = instance, getattr(type(instance.problem), "item", None)

        def converted(entry: Any) -> Any:
            if not isinstance(entry, Mapping):
                wanted = [*signature(make)] if make else []
                return converted({wanted[0]: entry}) if wanted else Formulas().convert(entry, Any)
            fields = {key: value for key, value in entry.items() if key != "name"}
            return (
                Formulas().known_arguments(make, fields, ())
                if make
                else Formulas().convert(fields, Any)
            )

        listed = instance.data["sequences"]
        self.lines: Lines = [list(map(converted, single_entries(entries))) for entries in listed]

    def data(self, lines: Lines) -> dict[str, Any]:
        """The instance's data, with other sequences."""
        return {**self._instance.data, "sequences": lines}

    def items(self, lines: Lines) -> Sequence[Sequence[Any]]:
        """The same sequences, as the rules take them."""
        own = self._instance
        draft = Draft(self.data(lines), own.data["problem"], own.problem, Formulas())
        return draft.build().family.sequences

    def keys(self) -> list[str]:
        """The items' keys that hold fractions. "" stands for an item that has no keys."""
        found: dict[str, None] = {}
        for entry in (entry for line in self.lines for entry in line):
            for key in entry if isinstance(entry, Mapping) else [""]:
                changed(entry, [key], lambda _, key=key: found.setdefault(key))  # type: ignore[misc]
        return list(found)


def changed(entry: Any, keys: Collection[str], change: Callable[[Any], Any]) -> Any:
    """An item's data, with a function applied to each fraction under some keys."""

    def within(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: within(own) for key, own in value.items()}
        if isinstance(value, tuple):
            return tuple(map(within, value))
        return change(value) if isinstance(value, Fraction) else value

    if isinstance(entry, Mapping):
        return {key: within(value) if key in keys else value for key, value in entry.items()}
    return within(entry) if "" in keys else entry
