"""The worst input: wherever the demand fails, it is eased to that branch's own worst ratio."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from solvers.game.control import TimeLimitError
from solvers.model.exact import quotient
from solvers.model.linear import Form, Linear, form_of, plus, value_of
from solvers.model.ranges import Fields
from solvers.model.real.branches import Branches, OpenError, Row
from solvers.model.real.forms import mapped
from solvers.model.real.offline import Offline
from solvers.model.real.proof import Demand, Proof
from solvers.model.symbolic import Variable
from solvers.ranges.exact import maximum, solution


class Finished(Exception):
    """The input that is found settles the question."""


class _Unstudied(Exception):
    """The study of shapes is given up, so the run must begin again."""


class Search(Proof):
    """``found`` is the worst input so far. Without ``easing``, the first failure ends the run."""

    found: list[Fields] | None = None
    easing = True

    def prove(self, demand: Demand) -> None:
        """Run until a whole pass has one demand, so that its lemmas are a certificate.

        A demand that is too hard is slow to work with, so the shorter inputs are tried first.
        """
        ranges = self.ranges
        for length in range(1, ranges.length or 1) if ranges.prefixes else ():
            self.ranges = replace(ranges, length=length, prefixes=False)
            demand = self._pass(demand)
        self.ranges = ranges
        while (eased := self._pass(demand)) != demand:
            demand = eased

    def _pass(self, demand: Demand) -> Demand:
        try:
            self.run(demand)
        except _Unstudied:
            self.studied = False
            self.run(self.demand)
        return self.demand

    def study(self, offline: Offline) -> None:
        try:
            if self.studied:
                offline.study(patient=False)
        except Exception as error:  # A shape may be one that the rules never reach.
            if self.branches.refusals or isinstance(error, TimeLimitError):
                raise
            raise _Unstudied from None

    def at_end(self, length: int, score: Any) -> None:
        branches, height = self.branches, len(self.branches.stack)
        while True:
            try:
                return super().at_end(length, score)
            except OpenError:
                self._ease(self.sequence[:length], score)
                branches.back_to(height)

    def _ease(self, sequence: Sequence[Fields], score: Any) -> None:
        rows = [self.branches.rows[row] for row in self.branches.stack]
        inside = solution(rows).point
        self.found = at_point(sequence, inside)
        if not self.easing:
            raise Finished
        failing = form_of(self.shortfall(score))
        rows = [row for row in rows if row.form != failing]
        top, bottom = map(form_of, (self.target, score)[:: self.sign])
        badness, far, _ = maximum(top, [{0: 1}, *(row.form for row in rows)], bottom)
        reaching = plus({}, bottom, -1) if badness is None else plus(top, bottom, -badness)
        if (reached := solution([*rows, Row(top, True), Row(reaching, False)])).value:
            self.found = at_point(sequence, reached.point)
        elif badness is None or badness > 0:
            finite = all(
                value_of(form, defaultdict(int, far)) >= 0
                for form in (reaching, *(r.form for r in rows))
            )
            far = (
                far | {0: Fraction(1)}
                if finite and badness and value_of(bottom, defaultdict(int, far)) > 0
                else far
            )
            small = Variable("eps").polynomial([0, 1])
            self.found = at_point(sequence, _towards(far, inside, small))
        if not badness:
            raise Finished
        self.demand = Demand(1 / badness if self.sign > 0 else badness, not reached.value)


def _towards(far: Form, inside: Form, small: Any) -> Form:
    """Points of a branch that tend to one of its closure, or go to infinity along it."""
    far = {k: x / far[0] for k, x in far.items()} if far[0] else far
    return {k: far.get(k, 0) + small * (x / inside[0] - far.get(k, 0)) for k, x in inside.items()}


def at_point(thing: Any, point: Form) -> Any:
    """Fields, a state or a sequence of those, with the numbers of a point of the cone."""
    if isinstance(thing, list):
        return [at_point(own, point) for own in thing]
    if isinstance(thing, dict):
        return {key: at_point(own, point) for key, own in thing.items()}

    def number(part: Any) -> Any:
        if type(part) is not Linear:
            return part
        return quotient(sum(c * point.get(k, 0) for k, c in part.form.items()), point[0])

    return mapped(thing, number)


def point_of(branches: Branches) -> Form:
    """A point of the present branch, which is known to have one."""
    return solution([branches.rows[row] for row in branches.stack]).point
