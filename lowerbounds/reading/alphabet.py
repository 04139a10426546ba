"""An instance with its items as an alphabet, or with one sequence of its alphabet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from lowerbounds.instances.instance import Instance, Origin
from lowerbounds.reading.binding import read_instance
from solvers.model.errors import InputError
from solvers.model.exact import any_text
from solvers.model.family import Draw, Family
from solvers.model.instance import instance_keys


def as_asymptotic(instance: Instance) -> Instance:
    """The same rules, over the alphabet of the instance's items, with no bound on the length."""
    data = instance.data
    for key in "promise", "probabilities", "arrival":
        if key in instance_keys(data) and data.get(key, "given") != "given":
            raise InputError(f'--asymptotic asks about all sequences of the items; remove "{key}"')
    if instance.alphabet:
        return _with(instance, alphabet=data["alphabet"])
    letters: dict[Any, Any] = {}
    for items, entries in zip(instance.family.sequences, data["sequences"], strict=True):
        for item, entry in zip(items, single_entries(entries), strict=True):
            if isinstance(item, Draw):
                raise InputError("--asymptotic asks about sequences of items, and not of draws")
            letters.setdefault(item, entry)
    return _with(instance, alphabet=list(letters.values()))


def with_sequences(
    instance: Instance, sequences: Iterable[Sequence[int]], prefixes: bool
) -> Instance:
    """The same rules, on these sequences of places in the instance's alphabet."""
    if (alphabet := instance.alphabet) and alphabet.next_items:  # Its items have no data.
        items = [alphabet.spelt(tuple(letters)) for letters in sequences]
        texts = [[any_text(item) for item in sequence] for sequence in items]
        data = {"problem": instance.data["problem"], "sequences": texts}
        names = tuple(("",) * len(sequence) for sequence in items)
        return replace(
            instance,
            family=Family(items, prefixes, irrational=instance.irrational),
            data=data,
            names=names,
            alphabet=None,
        )
    entries = instance.data["alphabet"]
    listed = [[entries[letter] for letter in letters] for letters in sequences]
    return _with(instance, prefixes=prefixes, sequences=listed)


def with_items(instance: Instance, entries: Sequence[Any]) -> Instance:
    """The same rules, on one whole sequence."""
    return _with(instance, prefixes=False, sequences=[entries])


def _with(instance: Instance, **inputs: Any) -> Instance:
    own = set(instance_keys(instance.data)) - {"problem", "title"}
    rules = {key: value for key, value in instance.data.items() if key not in own}
    # The family's description and its length are of its own inputs, and these are others.
    name, settings, _ = instance.origin
    if "alphabet" in inputs:
        settings = ", ".join(s for s in settings.split(", ") if not s.startswith("length="))
    origin = Origin(name, settings)
    return replace(read_instance(rules | inputs, instance.problem), origin=origin)


def single_entries(entries: Iterable[Any]) -> Iterator[Any]:
    """A sequence's data, with its counts written out."""
    for entry in entries:
        if isinstance(entry, Mapping):
            yield from [{k: v for k, v in entry.items() if k != "count"}] * entry.get("count", 1)
        else:
            yield entry
