"""Replaying a strategy with an unknown for each number, which gives linear constraints on them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from solvers.game.control import Control
from solvers.model.errors import LimitError
from solvers.model.linear import Form, Frozen, Judge, Linear, form_of, frozen, plus, value_of
from solvers.model.problem import History, Problem, moves_of, sign_of
from solvers.refine.shape import Listed, Shape

MAX_NODES = 5_000
Maker = Callable[[int, int, Callable[[Any], Any]], tuple[Any, Any]]
"""For a sequence and a position: its data and its item, with a function applied to each number."""


class Trace(Judge):
    """Comparisons come out as at the ``start``, and each becomes one of the ``rows``.

    With ``shared``, nodes that play the same place of the sequences share their unknowns.
    """

    spells = True

    def __init__(
        self, problem: Problem, listed: Listed, make: Maker, shared: bool, control: Control
    ) -> None:
        super().__init__()
        self._problem, self._listed, self._make, self._control = problem, listed, make, control
        self.start: list[Any] = [1]
        self.rows: dict[Frozen, None] = {}
        """Forms that must stay at least 0."""
        self.goals: dict[tuple[Frozen, Frozen], None] = {}
        """For each end: two forms, whose quotient is the badness there."""
        self.lines: list[list[Any]] = []
        """The data of each sequence that is played to its end, with the unknowns in it."""
        self._shared, self._nodes = shared, 0
        self._made: dict[int, tuple[Any, Any]] = {}
        assert listed.shape
        with self.refusals:
            self._walk(listed.shape, [], [], problem.start(), 0)

    def holds(self, form: Form, strict: bool) -> bool:
        value = value_of(form, self.start)
        holds = bool(value > 0 if strict else value >= 0)
        self.rows[frozen(form if holds else plus({}, form, -1))] = None
        return holds

    def is_zero(self, form: Form) -> bool:
        """Numbers that differ may meet. That only merges some of the algorithm's replies."""
        return value_of(form, self.start) == 0 and super().is_zero(form)

    def stand_in(self, number: Linear, use: str) -> Any:
        return value_of(number.form, self.start)

    def _unknown(self, value: Any) -> Any:
        self.start.append(value)
        return self.number({len(self.start) - 1: 1})

    def _walk(self, shape: Shape, data: list[Any], items: list[Any], state: Any, paid: Any) -> None:
        self._control.tick("replaying the strategy with unknown numbers")
        self._nodes += 1
        if self._nodes > MAX_NODES:
            raise LimitError(f"the strategy has over {MAX_NODES:,} nodes as a tree")
        if not (self._shared and shape.place in self._made):
            self._made[shape.place] = self._make(*self._listed.where[shape.place], self._unknown)
        entry, item = self._made[shape.place]
        data, items, problem = [*data, entry], [*items, item], self._problem
        history, optimum = tuple(problem.observe(items)), None
        self._keep_forbidden(history, state)
        for names, onward in shape.replies.items():
            reached, payoff = self._played(history, state, names)
            if onward:
                self._walk(onward, data, items, reached, paid + payoff)
                continue
            optimum = self._optimum(shape.place, items) if optimum is None else optimum
            score = paid + payoff + problem.value(history, reached)
            top, bottom = (optimum, score)[:: sign_of(problem)]
            self.goals[frozen(form_of(top)), frozen(form_of(bottom))] = None
        if not any(shape.replies.values()):
            self.lines.append(data)

    def _keep_forbidden(self, history: History, state: Any) -> None:
        """A reply that is forbidden must stay so. One that is allowed need not."""
        reached = [move.state for move in moves_of(self._problem, history, state)]
        seen = set()
        for own in reached:  # The list grows while it is read.
            if own not in seen:
                seen.add(own)
                reached += [after for _, after in self._problem.adjustments(history, own) or ()]
                rows, self.rows = self.rows, {}
                rows.update({} if self._problem.allows(history, own) else self.rows)
                self.rows = rows

    def _optimum(self, place: int, items: Sequence[Any]) -> Any:
        problem = self._problem
        if (play := self._listed.plays[place]) is None:
            return problem.optimum(items)
        state, total, seen = problem.start(), 0, tuple(problem.observe(items))
        for length, names in enumerate(play, 1):
            state, payoff = self._played(seen[:length], state, names)
            total += payoff
            problem.allows(seen[:length], state)
        return total + problem.value(seen, state)

    def _played(self, history: History, state: Any, names: tuple[str, ...]) -> tuple[Any, Any]:
        """The state and the payoff after a move and its adjustments."""
        moves = {move.name: move for move in moves_of(self._problem, history, state)}
        if (move := moves.get(names[0])) is None:
            self.refuse(f"the move {names[0]!r:.40} is missing when the numbers are unknown")
        state = move.state
        for name in names[1:]:
            state = dict(self._problem.adjustments(history, state))[name]
        return state, move.payoff
