"""The kernel's tables: filled from the plain rules, grown as needed, and emptied when full."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from operator import itemgetter
from typing import Any

import numpy as np

from solvers.alphabet import kernel as k
from solvers.alphabet.jit import typed
from solvers.alphabet.strategy import TooLongError
from solvers.game.control import Control
from solvers.model.alphabet import MAX_DEPTH, too_long
from solvers.model.errors import LimitError, RulesError
from solvers.model.exact import Rational, is_symbolic
from solvers.model.guards import Window
from solvers.model.problem import Move, Problem, exact_number, sign_of
from solvers.model.situations import Situations
from solvers.model.work import Step

_STATE_BYTES = 300
"""What Python keeps of a state."""
_BY_STATE = ("cells", "marks", "listed")
_MOST = 2**26 - 1
"""States, and situations, that a key of the memo has room for."""
_Move = tuple[int, int, int]
"""As ``Tables.moves`` has it."""
_MERIT = itemgetter(2, 0)


class RestartError(Exception):
    """The rules gave a number that needs other tables: a finer ``unit``, or no offsets."""

    def __init__(self, unit: int, shifting: bool) -> None:
        self.unit, self.shifting = unit, shifting


class Memory:
    """Amounts are whole multiples of 1/``unit``. With ``shifting``, work functions lose an offset.

    That merges more of them, but needs amounts that are never negative: only then does an offset
    other than 0 show that OPT is not 0.
    """

    def __init__(self, situations: Situations, room: int, unit: int, shifting: bool) -> None:
        self.problem, alphabet, self._room = situations.problem, situations.alphabet, room
        self.sign, self.unit, self.shifting = sign_of(self.problem), unit, shifting
        self._largest = k.BIAS // 2 // (2 + (alphabet.length or MAX_DEPTH))
        self._windows = [Window((item,)) for item in alphabet.items]
        self.states: list[Any] = []
        self._numbers: dict[Any, int] = {}
        self._settled: dict[Any, tuple[_Move, ...]] = {}
        self._blind: Window | None = Window(())
        own = type(self.problem)
        self._plain = own.adjustments is Problem.adjustments and own.allows is Problem.allows
        count, self._moves_top, self.keeping = len(alphabet.items), 1, False
        self.tables = k.Tables(
            registers=np.zeros(k.REGISTERS, np.int64),
            cells=np.zeros((16, count, 2), np.int32),
            moves=np.zeros(1024, np.int32),
            situations=np.zeros((16, 5), np.int32),
            heads=np.zeros(16, np.int32),
            rows=np.zeros((16, count, 3), np.int32),
            works=np.zeros((1024, 2), np.int32),
            marks=np.zeros((16, 2), np.int64),
            listed=np.zeros(16, np.int64),
            memo=np.zeros((1024, 4), np.int64),
            stack=np.zeros((MAX_DEPTH + 2, k.FRAME), np.int64),
            killers=np.zeros((MAX_DEPTH + 2, 2), np.int64),
        )
        self.registers = r = self.tables.registers
        r[k.ITEMS], r[k.SIGN], r[k.SHIFTING] = count, self.sign, shifting
        r[k.PREFIXES], r[k.COUNTED] = alphabet.prefixes, alphabet.length is not None
        r[k.PROMISE] = self.sign * self.whole(alphabet.promise or 0, k.BIAS // 2)
        r[k.AGAINST], r[k.CAP], r[k.SITUATIONS] = alphabet.against == "promise", k.BIAS, 1

    def whole(self, amount: Any, largest: int = 0) -> int:
        """One of the rules' amounts in units, with the sign under which more is better."""
        if type(amount) is int:
            scaled = amount * self.unit
        else:
            amount = exact_number(amount, "moves() or value()")
            if is_symbolic(amount):
                raise TooLongError
            if self.unit % amount.denominator:
                raise RestartError(math.lcm(self.unit, amount.denominator), self.shifting)
            scaled = amount.numerator * (self.unit // amount.denominator)
        if scaled < 0 and self.shifting:
            raise RestartError(self.unit, False)
        if abs(scaled) > (largest or self._largest):
            raise TooLongError
        return int(self.sign * scaled)

    def number(self, state: Any) -> int:
        """A state's number."""
        if (number := self._numbers.setdefault(state, len(self.states))) == len(self.states):
            self.states.append(state)
            full = number == len(self.tables.listed)
            if number >= _MOST or (full and not self._grow(_BY_STATE, number + 1)):
                raise self._full()
        return number

    def situation(self, work: Iterable[tuple[int, int]], positive: int = 0) -> int:
        """The number of a work function, given by numbers of states."""
        entries, r = list(work), self.registers
        while True:
            r[k.STAMP] += 1
            for place, (state, total) in enumerate(entries):
                self.tables.listed[place], self.tables.marks[state] = state, (r[k.STAMP], total)
            if found := k.intern(self.tables, len(entries), 0, positive):
                return int(found)
            if not self._make_room():
                raise self._full()

    def clear(self, situations: bool) -> None:
        """Forget the verdicts, and perhaps the situations too."""
        t, r = self.tables, self.registers
        self.tables = t._replace(memo=np.zeros((1024, 4), np.int64))
        r[k.USED] = r[k.DEPTH] = 0
        if situations:
            t.rows[: r[k.SITUATIONS]] = t.heads[:] = 0
            r[k.SITUATIONS], r[k.TOP], r[k.CUT] = 1, 0, 0

    def call(self, control: Control, function: Callable[..., int], *arguments: Any) -> int:
        """Call the kernel until it has an answer, and supply what it lacks."""
        r, calls, function = self.registers, 0, typed(function, self.tables, *arguments)
        while (status := function(self.tables, *arguments)) > k.LOST:
            if status == k.RULES:
                self._fill(self.tables.listed[: r.item(k.WANTED)].tolist(), r.item(k.ITEM))
            elif status == k.ROOM and not self._make_room():
                arguments = (self._forget(), *arguments[1:])
            elif status == k.DEEP:
                raise too_long()
            elif status == k.NEGATIVE:
                raise RulesError("an optimum is negative; a ratio needs OPT ≥ 0")
            if status != k.RULES or not (calls := calls + 1) % 256:
                self._grow_memo()
                control.tick(f"searching, {r[k.VISITS]:,} positions so far")
        self._grow_memo()
        return status

    def _fill(self, sources: list[int], item: int) -> None:
        history, moves, settled = self._windows[item], self.problem.moves, self._settled
        flat: list[int] = []
        starts, top = [], self._moves_top
        with history.refusals:
            for source in sources:
                found: list[_Move] = []
                for move in moves(history, self.states[source]) or ():
                    if type(move) is not Move:
                        Step(self.problem, history).replies(self.states[source])  # It says why not.
                    try:
                        ends = settled.get(move.state)
                    except TypeError:
                        Step(self.problem, history).replies(self.states[source])
                        raise
                    if not (payoff := move.payoff) and type(payoff) is not float:
                        found += ends or self._settle(move.state, history)
                        continue
                    payoff = self.whole(payoff)
                    for target, _, value in ends or self._settle(move.state, history):
                        found.append((target, payoff, payoff + value))
                if not found:
                    Step(self.problem, history).replies(self.states[source])
                found.sort(key=_MERIT, reverse=True)
                starts.append((source, top + len(flat), found[0][2]))
                flat.append(len(found))
                for entry in found:
                    flat += entry
        end = top + len(flat)
        if end > len(self.tables.moves) and not self._grow(("moves",), end):
            raise self._full()
        self.tables.moves[top:end], self._moves_top = flat, end
        cells = self.tables.cells
        for source, start, best in starts:
            cells[source, item, 1] = best
            cells[source, item, 0] = start

    def _settle(self, state: Any, history: Window) -> tuple[_Move, ...]:
        """The moves, without a payoff, to the allowed states that one can be adjusted to.

        They are kept for every item, as long as those rules are seen to read no item at all.
        """
        if (blind := self._blind) is not None:
            try:
                with blind.refusals:
                    found = self._adjusted(state, blind)
                self._settled[state] = found
                return found
            except RulesError:
                self._blind = None
        return self._adjusted(state, history)

    def _adjusted(self, state: Any, history: Window) -> tuple[_Move, ...]:
        problem = self.problem
        if self._plain:
            return ((self.number(state), 0, self.whole(problem.value(history, state))),)
        found: set[_Move] = set()
        reached, seen = [state], {state}
        for own in reached:  # The list grows while it is read.
            if known := self._settled.get(own):
                found.update(known)
                continue
            if problem.allows(history, own):
                found.add((self.number(own), 0, self.whole(problem.value(history, own))))
            for _, after in problem.adjustments(history, own) or ():
                if after not in seen:
                    seen.add(after)
                    reached.append(after)
        return tuple(found)

    @property
    def _spare(self) -> float:
        taken = sum(array.nbytes for array in self.tables) + _STATE_BYTES * len(self.states)
        return math.inf if self.keeping else self._room - taken

    def _grow(self, names: tuple[str, ...], least: int) -> bool:
        """Lengthen arrays by a half, or as far as there is room. The memo gives way to them."""
        arrays = [getattr(self.tables, name) for name in names]
        length, each = len(arrays[0]), sum(array[:1].nbytes for array in arrays)
        needed = max(least, length + length // 16) - length
        while self._spare < each * needed and len(memo := self.tables.memo) > 1024:
            self.tables = self.tables._replace(memo=np.zeros((len(memo) // 2, 4), np.int64))
            k.carry_over(memo, self.tables.memo)
        more = int(min(max(needed, length // 2), self._spare / each, 2**31 - 1 - length))
        if more < needed:
            return False
        for array in arrays:  # In place, as a copy would need the memory twice.
            array.resize((length + more, *array.shape[1:]), refcheck=False)
        return True

    def _make_room(self) -> bool:
        t, r = self.tables, self.registers
        if (count := int(r[k.SITUATIONS])) == len(t.situations):
            if count >= _MOST or not self._grow(("rows", "situations"), count + 1):
                return False
            if len(t.heads) < count:
                self.tables = self.tables._replace(heads=np.zeros(4 * len(t.heads), np.int32))
                k.rechain(self.tables)
        needed = int(r[k.TOP] + r[k.WANTED])
        return needed <= len(t.works) or self._grow(("works",), needed)

    def _grow_memo(self) -> None:
        memo = self.tables.memo
        if 2 * self.registers[k.USED] > len(memo):
            length = 1 << int(3 * self.registers[k.USED]).bit_length()
            while length > len(memo) and 32 * length > self._spare:
                length //= 2
            if length > len(memo):
                self.tables = self.tables._replace(memo=np.zeros((length, 4), np.int64))
                k.carry_over(memo, self.tables.memo)

    def _forget(self) -> int:
        """Keep only the situations on the stack. Returns the new number of the first."""
        if self.keeping:
            raise self._full()
        t, r = self.tables, self.registers
        frames, cut = t.stack[: r[k.DEPTH]], r[k.CUT]
        spans = [t.situations[w].tolist() for w in frames[:, 0]]
        works = [t.works[span[k.START] : span[k.END]].tolist() for span in spans]
        if 2 * len(frames) >= r[k.SITUATIONS] or 2 * sum(map(len, works)) >= len(t.works):
            raise self._full()
        self.clear(situations=True)
        for frame, span, work in zip(frames, spans, works, strict=True):
            frame[0] = frame[0] and self.situation(work, span[k.POSITIVE])
        r[k.DEPTH], r[k.CUT] = len(frames), cut
        return int(frames[0, 0])

    def _full(self) -> LimitError:
        return LimitError(
            f"the search's {len(self.states):,} states do not fit in {self._room // 10**6:,} MB; "
            "raise the limit with --max-memory, or max_memory= in Python, or use a smaller game"
        )

    def moves(self, state: int, item: int) -> list[list[int]]:
        """Each move's target, payoff, and payoff plus value, the best first."""
        if not self.tables.cells[state, item, 0]:
            self._fill([state], item)
        first, moves = self.tables.cells[state, item, 0], self.tables.moves
        listed: list[list[int]] = (
            moves[first + 1 : first + 1 + 3 * moves[first]].reshape(-1, 3).tolist()
        )
        return listed

    def amount(self, units: int) -> Rational:
        """A signed number of units as the rules count it."""
        return units if self.unit == 1 else Fraction(units, self.unit)
