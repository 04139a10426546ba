"""The compiled search, seen from Python: it runs in short bursts, and forgets when it is full."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from solvers.alphabet import loop
from solvers.alphabet.board import grow, new_board, new_stack, new_store
from solvers.alphabet.jit import typed
from solvers.alphabet.strategy import Bar, Hints, Search, Strategy, Turn, UnconfirmedError
from solvers.alphabet.table import StateTable
from solvers.game.control import Control
from solvers.model.errors import RulesError
from solvers.model.situations import Label, Situations

_BURST = 500
_LEAST_LEMMAS = 32


class Position(NamedTuple):
    """The number of the algorithm's state, and OPT's states as the bits of an integer."""

    state: int
    held: int


class CompiledSearch(Search):
    """For a cost that is measured against a promise, on the algorithm's table and OPT's."""

    shared = True

    def __init__(
        self,
        situations: Situations,
        bar: Bar,
        tables: list[StateTable],
        memory: int,
        control: Control,
    ) -> None:
        own, offline = tables
        self._situations, self._play = situations, offline.state
        self._board = board = new_board(own, offline, control)
        self._stack = new_stack(board, memory // 100)
        spare = memory - sum(array.nbytes for array in (*board, *self._stack, offline.moves))
        self._store = new_store(
            board, max(spare * 3 // 4, _LEAST_LEMMAS * self._stack.lemma.nbytes)
        )
        self.root = Position(0, 1)
        self.states, self.forgotten = len(own.grades), 0
        self._paused: Position | None = None
        self._chosen: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._into, self._state = np.zeros_like(self._stack.held[0]), cache(own.state)
        self._advance = typed(loop.advance, board, 0, 0, self._into, self._into)
        self._recall = typed(loop.recall, self._store, 0, 0, self._into, 0)
        self._grade, self._after = board.grade.item, board.after.tolist()
        self._widths: list[int] = board.words.tolist()
        promise = situations.alphabet.promise or 1
        self._caught = cache(lambda s: Fraction(s) / promise if bar.catches(s, [promise]) else None)
        """The γ of a score that the bar catches."""

    def decide(self, position: Position, control: Control) -> bool:
        board, store, stack = self._board, self._store, self._stack
        if position != self._paused:
            store.counters[loop.DEPTH], stack.state[0] = 0, position.state
            stack.held[0] = _words(position.held, len(self._into))
        while True:
            self._paused = None
            if store.counters[loop.TOP] == len(store.arena):
                self._forget()
            grow(store)
            verdict = loop.search(board, store, stack, _BURST)
            self.visits = int(store.counters[loop.VISITS])
            if verdict != loop.OPEN:
                return verdict == loop.WON
            self._paused = position
            control.tick(f"searching, {self.visits:,} positions so far")

    def _forget(self) -> None:
        """Pack the store. If that frees too little, drop the lemmas that were of least use."""
        store = self._store
        blocks = store.blocks.reshape(-1, 3)
        used = np.flatnonzero(blocks[:, 2])
        order = used[np.argsort(blocks[used, 0])]
        loop.pack(self._board, store, order, 1.0)
        grow(store)
        while store.counters[loop.TOP] > len(store.arena) * 2 // 3:
            loop.pack(self._board, store, order, 0.6)
            self.forgotten += 1

    def labels(self, position: Position) -> list[Label]:
        board, held = self._board, _words(position.held, len(self._into))
        grade = self._grade(position.state)
        playable: list[Any] = np.flatnonzero((board.fits[grade] & held).any(axis=1)).tolist()
        return playable if loop.opening(board, position.state) else playable[::-1]

    def turn(self, position: Position, label: Any) -> Turn:
        grade, into = self._grade(position.state), self._into
        listed = [n for n in self._board.own[position.state, label].tolist() if n >= 0]
        numbers = {self._state(number)[0]: number for number in listed}
        (state, paid), step = self._state(position.state), self._situations.step((label,))
        names, caught = {}, []
        for name, after, payoff in step.replies(state):
            if (number := numbers.get(after)) is None:
                caught.append(payoff - paid + step.value(after))
            else:
                names[number] = name
        best = self._caught(max(caught)) if caught else None
        if len(names) < len(numbers) or (caught and best is None):
            raise RulesError(f"state_table() and moves() differ in the state {state!r:.60}")
        if not listed:
            return Turn({}, best)
        self._advance(self._board, grade, label, _words(position.held, self._widths[grade]), into)
        bits = _bits(into[: self._widths[self._after[grade][label]]])
        return Turn({names[number]: Position(number, bits) for number in listed}, best)

    def winning(self, position: Position, control: Control) -> tuple[Position, Label]:
        (state, held), chosen = position, self._chosen[position.state]
        # Reusing a node that the strategy already has keeps the certificate small.
        for used, item in chosen:
            if used & held == used:
                return Position(state, used), item
        words = self._widths[self._grade(state)]
        at = self._recall(self._store, state, loop.WON, _words(held, words), words)
        lemma = self._store.arena[max(at, 0) :]
        if at < 0:
            won, lemma = self.decide(position, control), self._stack.lemma
            assert won
        chosen.append((_bits(lemma[:words]), lemma.item(words)))
        return Position(state, chosen[-1][0]), chosen[-1][1]

    def hinted(self, strategy: Strategy, control: Control) -> tuple[Strategy, Hints]:
        """The few states of OPT that each node needs, of those that all its lines can have."""
        board, widths, into = self._board, self._widths, self._into
        nodes: Any = strategy.nodes
        held, grades = {0: _words(1, len(into))}, {0: 0}
        for number, (item, replies) in enumerate(nodes):
            if not number % 256:
                control.tick("confirming the strategy, with OPT's states")
            if number not in held or (after := self._after[grades[number]][item]) < 0:
                raise UnconfirmedError
            if replies:
                reached = np.empty(widths[after], np.uint64)
                self._advance(board, grades[number], item, held[number], reached)
                for later in replies.values():
                    if grades.setdefault(later, after) != after:
                        raise UnconfirmedError
                    held[later] = held[later] & reached if later in held else reached
        needed: list[list[Any]] = [[]] * len(nodes)
        plays = cache(lambda number: ((own := self._play(number))[0], -own[1]))
        places = np.zeros(64 * len(into), np.int64)
        sources = typed(loop.sources, board, 0, 0, into, into, into)
        members = typed(loop.members, board, 0, into, places)
        for number, (item, replies) in reversed(list(enumerate(nodes))):
            if not number % 256:
                control.tick("confirming the strategy, with OPT's states")
            used = np.zeros(widths[self._after[grade := grades[number]][item]], np.uint64)
            for later in replies.values():
                used |= held[later]
            sources(board, grade, item, held[number], used, into)
            held[number] = into[: widths[grade]].copy()
            needed[number] = list(
                map(plays, places[: members(board, grade, into, places)].tolist())
            )
        return strategy, needed


def _words(bits: int, count: int) -> Any:
    return np.frombuffer(bits.to_bytes(8 * count, "little"), "<u8")


def _bits(words: Any) -> int:
    return int.from_bytes(words.astype("<u8", copy=False).tobytes(), "little")
