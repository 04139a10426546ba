"""The compiled search for any rules that read only the newest item."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from solvers.alphabet import kernel as k
from solvers.alphabet.memory import Memory, RestartError
from solvers.alphabet.places import Place, is_won, keeping
from solvers.alphabet.plain import Position, TooLargeError
from solvers.alphabet.policy import PolicyNode
from solvers.alphabet.strategy import (
    Bar,
    Hints,
    Strategy,
    TooLongError,
    UnconfirmedError,
)
from solvers.alphabet.walk import Walk
from solvers.alphabet.writer import WORK_PER_TRANSITION, Automaton, Writer
from solvers.game.control import Control
from solvers.model.alphabet import MAX_DEPTH
from solvers.model.exact import is_symbolic
from solvers.model.situations import Situations

_Result = TypeVar("_Result")
_CAP_GROWTH = Fraction(5, 4)


class GeneralSearch:
    """One game's tables, which serve every bar. A call may raise ``TooLongError``.

    A win needs only some good offline play, so it may come from a search in which OPT is capped.
    A loss comes from one without a cap, or from one that ``costs_only_rise`` shows to be as good.
    """

    def __init__(self, situations: Situations, room: int) -> None:
        self._situations, self._alphabet, self._room = situations, situations.alphabet, room
        problem, promise = situations.problem, situations.alphabet.promise
        self._costs = problem.objective == "cost"
        self._rising = self._costs and problem.costs_only_rise
        self._unit = promise.denominator if promise else 1
        self._shifting = not (promise or self._rising)
        self._memory: Memory | None = None
        self._bar = Bar(None)
        self._cap = 1
        self._won: tuple[Position, Bar, int] | None = None
        """The latest win, and the items that it took."""
        self.work = 0
        """The entries of all work functions that the latest algorithm's check works out."""

    def decide(self, position: Position, bar: Bar, control: Control) -> bool:
        """Whether the adversary reaches the bar."""
        return self._trying(bar, lambda memory: self._decide(memory, position, bar, control))

    def strategy(self, position: Position, bar: Bar, control: Control) -> tuple[Strategy, Hints]:
        """The strategy from a won position, and the offline plays that it needs."""

        def walk(memory: Memory) -> tuple[Strategy, Hints]:
            if not (self._won and self._won[:2] == (position, bar)):
                assert self._decide(memory, position, bar, control) and self._won
            start = self._place(memory, position)._replace(left=self._won[2])
            return Walk(self._situations, memory, control).strategy(start, None)

        return self._trying(bar, walk)

    def follow(
        self, strategy: Strategy, root: Position, bar: Bar, control: Control
    ) -> tuple[Strategy, Hints]:
        """The same for a strategy that was found elsewhere."""

        def walk(memory: Memory) -> tuple[Strategy, Hints]:
            for cap in self._caps(memory):
                self._set(memory, cap, k.WITHIN if cap < k.BIAS else k.EXACT)
                try:
                    walker = Walk(self._situations, memory, control)
                    return walker.strategy(self._place(memory, root), strategy.nodes)
                except UnconfirmedError:
                    if not memory.registers[k.CUT]:
                        break
            raise UnconfirmedError

        return self._trying(bar, walk)

    def policy(
        self, root: Position, bar: Bar, most: int, control: Control
    ) -> tuple[Fraction, Sequence[PolicyNode]]:
        """An algorithm that the bar never catches, in at most so many transitions, and its γ."""

        def write(memory: Memory) -> tuple[Fraction, Sequence[PolicyNode]]:
            r = memory.registers  # An algorithm meets every situation that the search has met.
            if r[k.TOP] * r[k.ITEMS] > WORK_PER_TRANSITION * most:
                raise TooLargeError
            self._set(memory, k.BIAS, k.EXACT)
            start, writer = self._place(memory, root), Writer(memory, most, control)
            with keeping(memory):
                self.work = writer.size_up(start)
                gamma, *written = writer.write(start)
            return gamma, Automaton(memory, self._alphabet.items, *written)

        return self._trying(bar, write)

    def _trying(self, bar: Bar, work: Callable[[Memory], _Result]) -> _Result:
        assert bar.gamma is not None
        if is_symbolic(bar.gamma) or max(abs(bar.gamma.numerator), bar.gamma.denominator) >= k.BIAS:
            raise TooLongError
        while True:
            try:
                if (memory := self._memory) is None:
                    memory = Memory(self._situations, self._room, self._unit, self._shifting)
                    self._memory, self._bar, self._won = memory, Bar(None), None
                if bar != self._bar:
                    memory.clear(situations=False)
                    r, self._bar = memory.registers, bar
                    r[k.P], r[k.Q] = memory.sign * bar.gamma.numerator, bar.gamma.denominator
                    r[k.TIE] = not bar.strict
                return work(memory)
            except RestartError as restart:
                self._cap *= restart.unit // self._unit
                self._unit, self._shifting, self._memory = restart.unit, restart.shifting, None

    def _caps(self, memory: Memory) -> Iterator[int]:
        """The caps on OPT to try, in turn. ``BIAS`` is none."""
        r = memory.registers
        if self._costs and r[k.PROMISE]:
            yield int(r[k.PROMISE])
            if self._rising:
                return
        elif self._rising and r[k.P] > 0:
            while self._cap < k.BIAS // 2:
                yield self._cap
                self._cap = max(self._cap + 1, int(self._cap * _CAP_GROWTH))
        yield k.BIAS

    def _set(self, memory: Memory, cap: int, mode: int) -> None:
        if (r := memory.registers)[k.CAP] != cap:
            memory.clear(situations=True)
        r[k.CAP], r[k.MODE], r[k.DEPTH] = cap, mode, 0

    def _place(self, memory: Memory, position: Position) -> Place:
        situation, sign = position.situation, memory.sign
        work = [
            (memory.number(state), memory.whole(sign * total, k.BIAS // 2))
            for state, total in (situation.work or {}).items()
        ]
        offset = max(total for _, total in work) if memory.shifting else 0
        number = memory.situation(((s, total - offset) for s, total in work), int(offset != 0))
        left = (self._alphabet.length or MAX_DEPTH) - situation.depth
        paid = memory.whole(sign * position.paid, k.BIAS // 2)
        return Place(number, offset, memory.number(position.state), paid, left)

    def _decide(self, memory: Memory, position: Position, bar: Bar, control: Control) -> bool:
        r, alphabet = memory.registers, self._alphabet

        def wins(cap: int, mode: int, left: int = 0) -> bool:
            self._set(memory, cap, mode)
            at = self._place(memory, position)
            return is_won(memory, at._replace(left=left or at.left), control)

        if not (left := self._place(memory, position).left):
            return False
        # Short strategies are cheaper to find and to check, and an easier bar took none shorter.
        before = self._won[2] if self._won and self._won[0] == position else 1
        lengths = range(
            min(before, left) if alphabet.prefixes and alphabet.length else left, left + 1
        )
        for cap in self._caps(memory):
            if cap < k.BIAS and not r[k.PROMISE]:
                self._set(memory, cap, k.BEYOND)
                frozen = self._place(memory, position)._replace(situation=0, offset=-cap - 1)
                frozen_wins = is_won(memory, frozen, control, int(r[k.TIE]))
                if not frozen_wins and not wins(cap, k.BEYOND):
                    return False
            for length in lengths:
                if wins(cap, k.WITHIN if cap < k.BIAS else k.EXACT, length):
                    self._won = position, bar, length
                    return True
            if not r[k.CUT]:
                break
        return False
