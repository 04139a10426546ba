"""Writing out the algorithm that the compiled search has found."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from solvers.alphabet import kernel as k
from solvers.alphabet.memory import Memory
from solvers.alphabet.places import Place
from solvers.alphabet.plain import TooLargeError, no_ratio
from solvers.alphabet.policy import PolicyNode, Reply, Transition
from solvers.alphabet.strategy import UnconfirmedError
from solvers.game.control import Control
from solvers.model.guards import Window
from solvers.model.work import Step

WORK_PER_TRANSITION = 10
_BATCH = 2_000
"""The transitions that one call of the kernel works out."""


class Writer:
    """An algorithm's answers to all items, from every position that it reaches."""

    def __init__(self, memory: Memory, most: int, control: Control) -> None:
        self._memory, self._most, self._control = memory, most, control
        self._items = int(memory.registers[k.ITEMS])
        self._most_places = most // (1 if memory.registers[k.PROMISE] else self._items)

    def _answers(self, places: Sequence[tuple[int, ...]]) -> Iterator[tuple[Any, ...]]:
        """In batches, for each place and item that keep the promise: the place's number, the place,
        the item, its row, and the move. The places may grow meanwhile."""
        memory, done = self._memory, 0
        while done < len(places):
            batch = np.array(places[done : done + 1 + _BATCH // self._items], np.int64)
            out, memory.registers[k.NEXT] = np.empty((len(batch), self._items), np.int64), 0
            self._control.tick(f"writing the algorithm, {len(places):,} nodes so far")
            if memory.call(self._control, k.answers, batch, out) != k.DONE:
                raise UnconfirmedError
            own, items = np.nonzero(out >= 0)
            rows = memory.tables.rows[batch[own, 0], items].astype(np.int64)
            yield done + own, batch[own].T, items, rows.T, out[own, items]
            done += len(batch)

    def size_up(self, start: Place) -> int:
        """Give up before any search if OPT alone is too much. Returns the checker's work."""
        memory, work, layer = self._memory, 0, {(start.situation, start.offset)}
        seen = set(layer)
        for left in range(start.left, 0, -1):
            spans = memory.tables.situations[[w for w, _ in layer]]
            work += self._items * int((spans[:, k.END] - spans[:, k.START]).sum())
            if work > WORK_PER_TRANSITION * self._most:
                raise TooLargeError
            earlier, layer = [(*own, -1, 0, left) for own in layer if left > 1], set()
            for _, (_, offset, *_), _, (_, after, rise), _ in self._answers(earlier):
                layer.update(zip(after.tolist(), (offset + rise).tolist(), strict=True))
                if len(seen) + len(layer) > self._most_places:
                    raise TooLargeError
            layer -= set() if memory.registers[k.COUNTED] else seen
            seen |= layer
            if not layer:
                break
        return work

    def write(self, start: Place) -> tuple[Fraction, list[int], Any]:
        """Its γ, the nodes' states, and the transitions as ``Automaton`` takes them."""
        memory, r = self._memory, self._memory.registers
        width = 5 if r[k.COUNTED] else 4
        places: list[tuple[int, ...]] = [start]
        numbers, count, transitions, ends = {start[:width]: 0}, 0, [], []
        for nodes, at, items, (optimum, after, rise), chosen in self._answers(places):
            (_, offset, _, paid, left), moves = at, memory.tables.moves
            end = paid + moves[chosen + 2], memory.sign * (offset + optimum - k.BIAS)
            ends.append(np.array(end)[:, (left == 1) | bool(r[k.PREFIXES])])
            reached = after, offset + rise, moves[chosen], paid + moves[chosen + 1], left - 1
            onward, found = np.full(len(items), -1), []
            for place in zip(*np.array(reached)[:, left > 1].tolist(), strict=True):
                found.append(numbers.setdefault(place[:width], len(places)))
                if found[-1] == len(places):
                    places.append(place)
            onward[left > 1] = found
            transitions.append(np.array([nodes, items, moves[chosen], onward]))
            if (count := count + len(items)) > self._most or len(places) > self._most_places:
                raise TooLargeError
        score, measure = np.hstack(ends)
        measure = np.full_like(measure, r[k.PROMISE]) if r[k.AGAINST] else measure
        score, measure = score[measure > 0], measure[measure > 0]
        if not len(score):
            raise no_ratio()
        distinct, groups = np.unique(measure, return_inverse=True)
        np.minimum.at(least := np.full_like(distinct, score.max()), groups, score)
        gamma = min(map(Fraction, least.tolist(), distinct.tolist()))
        return gamma, [place[2] for place in places], np.hstack(transitions)


class Automaton(Sequence[PolicyNode]):
    """An automaton whose moves get their names only when it is read.

    A column of ``transitions`` has a node, an item, the move's target, and the next node or −1.
    """

    def __init__(
        self, memory: Memory, items: Sequence[Any], sources: list[int], transitions: Any
    ) -> None:
        self._problem, self._items = memory.problem, items
        self._sources, self._transitions = sources, transitions
        self._states = {n: memory.states[n] for n in {*sources, *transitions[2].tolist()}}
        self._steps: dict[int, Step] = {}

    def __len__(self) -> int:
        return len(self._sources)

    def __getitem__(self, number: Any) -> Any:
        state, number = self._states[self._sources[number]], number % len(self)
        first, end = self._transitions[0].searchsorted([number, number + 1])
        transitions = {}
        for _, item, target, onward in self._transitions[:, first:end].T.tolist():
            if item not in self._steps:
                self._steps[item] = Step(self._problem, Window((self._items[item],)))
            moves = self._steps[item].replies(state)
            name = next(move.name for move in moves if move.state == self._states[target])
            reply = Reply(0, name, 0, Fraction(1))
            transitions[item] = Transition(None if onward < 0 else onward, (reply,))
        return PolicyNode(transitions)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_steps": {}}
