"""Families of inputs: what the adversary may choose from."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from solvers.model.errors import InputError, LimitError
from solvers.model.exact import Rational, quotient, short_text
from solvers.model.problem import Problem, optima_of

MAX_LENGTH = 50_000
"""Arrivals in one sequence of a game."""
MAX_ARRIVALS = 1_000_000
"""Arrivals over all paths of a game, once orders and draws are written out."""


def check_distribution(probabilities: Sequence[Rational]) -> None:
    """Refuse numbers that are no probability distribution."""
    if any(not isinstance(p, int | Fraction) or p < 0 for p in probabilities):
        raise InputError("probabilities must be exact numbers, and not negative")
    if sum(probabilities) != 1:
        raise InputError(f"probabilities add up to {short_text(sum(probabilities))}, not to 1")


@dataclass(frozen=True)
class Draw:
    """An arrival drawn independently from a known distribution of (item, probability)."""

    options: tuple[tuple[Any, Rational], ...]

    def __post_init__(self) -> None:
        check_distribution([probability for _, probability in self.options])


class Outcome(NamedTuple):
    """One way an input turns out: the first ``length`` arrivals of a path."""

    path: int
    length: int
    probability: Rational


@dataclass(frozen=True)
class Input:
    """One choice of the adversary: the first ``length`` arrivals of a listed sequence.

    ``sequence`` counts from 0, and is None where chance picks the sequence.
    """

    sequence: int | None
    length: int
    outcomes: tuple[Outcome, ...]

    @property
    def label(self) -> str:
        """The input in words."""
        whose = "a random sequence" if self.sequence is None else f"sequence {self.sequence + 1}"
        return f"first {self.length} of {whose}"


class Requirement(NamedTuple):
    """A ratio that the algorithm must reach on one input, named as an ``Input`` is."""

    sequence: int | None
    length: int
    ratio: Fraction

    @property
    def label(self) -> str:
        """The input in words."""
        return Input(self.sequence, self.length, ()).label


@dataclass(frozen=True)
class Expansion:
    """A family written out: every order of items that can arrive (a path), and every input."""

    paths: tuple[tuple[Any, ...], ...]
    inputs: tuple[Input, ...]
    required: tuple[tuple[int, Fraction], ...] = ()
    """The number of each input that carries a requirement, and its ratio."""

    def optima(self, problem: Problem) -> list[Fraction]:
        """The expected offline optimum of each input."""
        lengths: list[set[int]] = [set() for _ in self.paths]
        for choice in self.inputs:
            for outcome in choice.outcomes:
                lengths[outcome.path].add(outcome.length)
        known = []
        for path, wanted in zip(self.paths, map(sorted, lengths), strict=True):
            known.append(dict(zip(wanted, optima_of(problem, path, wanted), strict=True)))
        return [
            quotient(sum(o.probability * known[o.path][o.length] for o in choice.outcomes))
            for choice in self.inputs
        ]


@dataclass(frozen=True)
class Family:
    """Sequences of items, any of which may be a ``Draw``.

    With ``prefixes``, every prefix of a sequence is an input; without, only whole sequences are.
    With ``arrival="random"``, the items of the chosen input arrive in uniformly random order.
    With ``probabilities``, chance picks the sequence and the adversary only the length.
    With ``consistency``, only algorithms that meet those requirements compete.

    >>> [choice.label for choice in Family(["ab"]).expand().inputs]
    ['first 1 of sequence 1', 'first 2 of sequence 1']
    """

    sequences: Sequence[Sequence[Any]]
    prefixes: bool = True
    arrival: Literal["given", "random"] = "given"
    probabilities: Sequence[Rational] | None = None
    consistency: Sequence[Requirement] = ()
    irrational: bool = field(default=False, kw_only=True)
    """Whether the items or the rules' options are, so that no array of integers can hold them."""

    def __post_init__(self) -> None:
        if not self.sequences or not all(self.sequences):
            raise InputError("a family needs at least one sequence, and no empty one")
        if self.arrival not in ("given", "random"):
            raise InputError(f"arrival is {self.arrival!r}; use 'given' or 'random'")
        if self.probabilities is not None:
            if len(self.probabilities) != len(self.sequences):
                raise InputError("give one probability for each sequence")
            check_distribution(self.probabilities)
        if len({requirement[:2] for requirement in self.consistency}) < len(self.consistency):
            raise InputError("an input has two requirements; keep the stricter one")
        if any(not isinstance(p.ratio, int | Fraction) or p.ratio < 0 for p in self.consistency):
            raise InputError("a required ratio must be exact, and not negative")

    def expand(self) -> Expansion:
        """Write out all paths and inputs. Certificates rely on this order: never change it."""
        longest = max(map(len, self.sequences))
        if longest > MAX_LENGTH:
            raise LimitError(
                f"a sequence has {longest:,} arrivals, and a game takes at most {MAX_LENGTH:,}; "
                "use smaller counts or a larger eps"
            )
        paths = _Paths()
        inputs = [
            Input(index, length, outcomes)
            for index, sequence in enumerate(self.sequences)
            if self.probabilities is None or self.probabilities[index]
            for length, outcomes in self._prefixes(tuple(sequence), paths)
        ]
        if self.probabilities is not None:
            inputs = self._mixed(inputs, self.probabilities, paths)
        return Expansion(tuple(paths.listed), tuple(inputs), self._required(inputs))

    def _required(self, inputs: list[Input]) -> tuple[tuple[int, Fraction], ...]:
        numbers = {(i.sequence, i.length): n for n, i in enumerate(inputs) if self.consistency}
        for requirement in self.consistency:
            if requirement[:2] not in numbers:
                raise InputError(f"consistency: the family has no input {requirement.label!r}")
        return tuple(
            (numbers[requirement[:2]], requirement.ratio) for requirement in self.consistency
        )

    def _prefixes(
        self, sequence: tuple[Any, ...], paths: _Paths
    ) -> Iterator[tuple[int, tuple[Outcome, ...]]]:
        lengths = range(1 if self.prefixes else len(sequence), len(sequence) + 1)
        if self.arrival == "given":
            whole = paths.add(sequence, 1)
            for length in lengths:
                paths.reserve(0 if len(whole) == 1 else len(whole) // 2)
                yield length, tuple(Outcome(path, length, chance) for path, chance in whole)
            return
        paths.require(_count_orders(sequence) * len(sequence))
        for length in lengths:
            chance = Fraction(1, _count_orders(sequence[:length]))
            found = [
                pair for order in _orders(sequence[:length]) for pair in paths.add(order, chance)
            ]
            yield length, tuple(Outcome(path, length, chance) for path, chance in found)

    def _mixed(
        self, inputs: list[Input], probabilities: Sequence[Rational], paths: _Paths
    ) -> list[Input]:
        """One input for each length. A sequence that is shorter arrives whole."""
        known = {(choice.sequence, choice.length): choice.outcomes for choice in inputs}
        longest = max(choice.length for choice in inputs)
        mixed = []
        for length in range(1 if self.prefixes else longest, longest + 1):
            outcomes = tuple(
                outcome._replace(probability=outcome.probability * chance)
                for index, chance in enumerate(probabilities)
                if chance
                for outcome in known[index, min(length, len(self.sequences[index]))]
            )
            paths.reserve(len(outcomes) // 2)
            mixed.append(Input(None, length, outcomes))
        return mixed


class _Paths:
    """The paths so far, within the limit on their size."""

    def __init__(self) -> None:
        self.listed: list[tuple[Any, ...]] = []
        self._size = 0

    def require(self, arrivals: int) -> None:
        if self._size + arrivals > MAX_ARRIVALS:
            raise LimitError(
                f"with every order and draw written out, the family has over {MAX_ARRIVALS:,} "
                "arrivals; use fewer or shorter sequences, or more identical items"
            )

    def reserve(self, arrivals: int) -> None:
        self.require(arrivals)
        self._size += arrivals

    def add(self, steps: Sequence[Any], chance: Rational) -> list[tuple[int, Rational]]:
        """Add a path for each way the draws can fall; return each one's number and probability."""
        options = [
            [option for option in step.options if option[1]]
            if isinstance(step, Draw)
            else [(step, 1)]
            for step in steps
        ]
        self.reserve(math.prod(map(len, options)) * len(steps))
        added = []
        for picks in itertools.product(*options):
            added.append((len(self.listed), chance * math.prod(p for _, p in picks)))
            self.listed.append(tuple(item for item, _ in picks))
        return added


def _count_orders(items: Sequence[Hashable]) -> int:
    orders, placed = 1, 0
    for count in Counter(items).values():
        placed += count
        orders *= math.comb(placed, count)
    return orders


def _orders(items: Sequence[Hashable]) -> Iterator[tuple[Hashable, ...]]:
    """The distinct orders of the items, lexicographically by each item's first position."""
    kinds = list(dict.fromkeys(items))
    rank = {item: index for index, item in enumerate(kinds)}
    order = sorted(rank[item] for item in items)
    while True:
        yield tuple(kinds[index] for index in order)
        rise = next((i for i in reversed(range(len(order) - 1)) if order[i] < order[i + 1]), None)
        if rise is None:
            return
        swap = next(i for i in reversed(range(len(order))) if order[i] > order[rise])
        order[rise], order[swap] = order[swap], order[rise]
        order[rise + 1 :] = reversed(order[rise + 1 :])
