"""A strategy for bin stretching or makespan, as the nodes that ``machines_checker.v`` reads."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from proofs_check.coq.source import Source, Theorem, defined, listed
from solvers.model.bounds import Bound
from solvers.model.exact import common_denominator, exact_text
from solvers.model.instance import Instance
from solvers.model.limits import report

Loads = tuple[int, ...]
"""Descending, in a unit that makes every size whole."""
_TEXT, _TEXTS = 320, 100  # Characters in a text and texts in a definition, as Coq reads fastest.


class _Position(NamedTuple):
    """``capacity`` is 0 where no reply is caught. The jobs so far have each of the ``packings``."""

    key: Any
    loads: Loads
    job: int
    capacity: int
    packings: Collection[Loads]
    later: list[Any]


def source(instance: Instance, bound: Bound, evidence: Mapping[str, Any]) -> Source:
    """The hard side of deterministic play, from a strategy that the checker has accepted."""
    game = _Game(instance, bound.value, evidence)
    if game.stretched:
        top = math.ceil(bound.value * game.promise)
        kind, numbers = "stretched", f"{game.machines} {top} {game.promise}"
    else:
        kind, numbers = "forced", "{} {} {}".format(game.machines, *bound.value.as_integer_ratio())
    texts = list(_texts(_nodes(list(game.positions()), game.machines)))
    parts = {f"part{n // _TEXTS}": texts[n : n + _TEXTS] for n in range(0, len(texts), _TEXTS)}
    data = [defined(name, "text", own) for name, own in parts.items()]
    data.append(f"Definition nodes := nodes_in {game.machines} {listed(parts)}.")
    theorem = Theorem(bound, f"{kind} {numbers}", f"{kind}_sound {numbers} nodes", "\n".join(data))
    about = (
        f"bin stretching itself, on any whole jobs that fit the capacity {game.promise}"
        if game.stretched
        else "makespan itself, on any whole jobs, with no promise and no limit on their number"
    )
    return Source(["machines_spec"], "", ["machines_checker"], [theorem], about)


def _added(loads: Loads, load: int, job: int) -> Loads:
    place = loads.index(load)
    return tuple(sorted((*loads[:place], load + job, *loads[place + 1 :]), reverse=True))


class _Game:
    def __init__(self, instance: Any, ratio: Fraction, evidence: Mapping[str, Any]) -> None:
        alphabet, self.machines = instance.alphabet, instance.problem.machines
        sizes = *alphabet.items, alphabet.promise or 0
        (*self._jobs, self.promise), self._unit = common_denominator(sizes)
        self.stretched = alphabet.against == "promise"
        self._ratio, self._evidence, self._counted = ratio, evidence, alphabet.length is not None
        self._plays = {1: (0,) * self.machines}
        self._defined: dict[int, list[tuple[int, int, str]]] = defaultdict(list)
        for name, (earlier, node, move) in enumerate(evidence.get("plays", ()), 2):
            self._defined[node].append((name, earlier, move))
        self._ways: Callable[[Loads, int], list[Loads]] = cache(self._ways_of)
        self._known: dict[Loads, Loads] = {}

    def _ways_of(self, loads: Loads, job: int) -> list[Loads]:
        fitting = (load for load in set(loads) if not 0 < self.promise < load + job)
        return [self._known.setdefault(own := _added(loads, load, job), own) for load in fitting]

    def _listed(self, node: int, job: int) -> list[Loads]:
        """The offline plays that the certificate lists at a node."""
        for name, earlier, move in self._defined.pop(node, ()):
            load = int(Fraction(move.removeprefix("on ")) * self._unit)
            self._plays[name] = _added(self._plays[earlier], load, job)
        return [self._plays[name] for name in accumulate(self._evidence["needs"][node - 1])]

    def positions(self) -> Iterator[_Position]:
        """Each before those that it leads to. Lines merge where they do in the checker."""
        strategy, empty = self._evidence["strategy"], (0,) * self.machines
        has_plays, shared = "plays" in self._evidence, self._evidence.get("shared")
        waiting: dict[int, dict[Any, frozenset[Loads]]] = defaultdict(dict)
        waiting[1][1, empty, 0, None] = frozenset([empty])
        name_of = cache(lambda load: f"on {exact_text(Fraction(load, self._unit))}")
        top, bottom = self._ratio.as_integer_ratio()
        for node, (letter, answers) in enumerate(strategy, 1):
            if not node % 1024:
                report(f"translating node {node:,} of the strategy's {len(strategy):,}")
            for key, held in waiting.pop(node, {}).items():
                (_, loads, depth, _), job, later = key, self._jobs[letter - 1], []
                packings = self._listed(node, job) if has_plays else tuple(held)
                after = frozenset(way for own in packings for way in self._ways(own, job))
                capacity = self.promise if self.stretched else min(after, default=(0,))[0]
                for load in set(loads):
                    reached = _added(loads, load, job)
                    if not 0 < top * capacity <= bottom * reached[0]:
                        apart = None if has_plays or shared else after
                        following = answers[name_of(load)], reached, depth + self._counted, apart
                        lines = waiting[following[0]]
                        own = frozenset() if has_plays else after & lines.get(following, after)
                        lines[following] = own
                        later.append(following)
                catches = len(later) < len(set(loads))
                yield _Position(key, loads, job, capacity * catches, packings, later)


def _nodes(positions: list[_Position], machines: int) -> Iterator[list[int]]:
    """The numbers of each node, the last position first."""
    needs = _Needs(machines, max(sum(own.loads) + own.job + own.capacity for own in positions))
    done: dict[Any, tuple[int, list[Loads]]] = {}
    while positions:
        key, loads, job, capacity, packings, later = positions.pop()
        if not len(positions) % 1024:
            report(f"choosing the capacities, with {len(positions):,} positions to go")
        wanted = {need for own in later for need in done[own][1]}
        own = needs.before(
            wanted | ({(capacity,) * machines} if capacity else set()), job, packings
        )
        steps = [len(done) - done[own][0] for own in later]
        done[key] = len(done), own
        yield [job, capacity, len(steps), len(own), *steps, *loads, *(n for c in own for n in c)]


class _Needs:
    """Few lists of capacities, each with a packing below it, stand for many packings.

    To compare two lists in one subtraction, each is an integer with a spare bit for each machine.
    """

    def __init__(self, machines: int, largest: int) -> None:
        width = largest.bit_length() + 1
        self._spare = sum(1 << width * (n + 1) - 1 for n in range(machines))
        self._code = cache(lambda loads: sum(n << width * k for k, n in enumerate(loads)))
        self._less = cache(
            lambda need, job: [_added(need, load, -job) for load in set(need) if load >= job]
        )

    def before(self, wanted: set[Loads], job: int, packings: Collection[Loads]) -> list[Loads]:
        """Capacities from which a job leads within each of those wanted."""
        spare, codes = self._spare, list(map(self._code, packings))

        @cache
        def fitting(need: Loads) -> int:
            code = self._code(need) | spare
            return sum(1 << n for n, own in enumerate(codes) if code - own & spare == spare)

        chosen: list[tuple[Loads, int]] = []
        for need in sorted(wanted, key=lambda need: (sum(need), need)):
            options = [(own, mask) for own in self._less(need, job) if (mask := fitting(own))]
            meets = [
                ((mask & kept).bit_count(), place, own)
                for own, mask in options
                for place, (_, kept) in enumerate(chosen)
                if mask & kept
            ]
            if meets:
                _, place, own = max(meets)
                earlier, kept = chosen[place]
                chosen[place] = tuple(map(min, earlier, own)), kept & fitting(own)
            else:
                chosen.append(max(options, key=lambda option: option[1].bit_count()))
        return [need for need, _ in chosen]


@cache
def _digits(whole: int) -> str:
    high, text = whole // 64, chr(35 + whole % 64)
    while high:
        high, text = high // 28, chr(99 + high % 28) + text
    return text


def _texts(nodes: Iterator[list[int]]) -> Iterator[str]:
    def closed(parts: list[str]) -> str:
        text = _digits(len(parts)) + "".join(parts)
        return f'"{text}{"#" * (-len(text) % 8)}"%text'

    parts, size = [], 0
    for node in nodes:
        parts.append("".join(map(_digits, node)))
        if (size := size + len(parts[-1])) >= _TEXT:
            yield closed(parts)
            parts, size = [], 0
    if parts:
        yield closed(parts)
