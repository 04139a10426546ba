"""A player's ratio on every input in some ranges, up to a length."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, product
from typing import Any, NamedTuple

from solvers.model.errors import InputError, RulesError
from solvers.model.guards import is_built_in
from solvers.model.problem import History, Problem, exact_number, sign_of
from solvers.model.ranges import Fields, Ranges
from solvers.model.real.branches import Branches
from solvers.model.real.offline import TARGET, Offline
from solvers.model.real.play import Held, Makers, Play, items_of, observed, unmerged


class Demand(NamedTuple):
    """The ratio to show. With ``strict``, the player must beat it wherever OPT is positive."""

    ratio: Any
    strict: bool = False


def unknown_inputs(
    branches: Branches, ranges: Ranges, length: int, numbers: Iterator[int]
) -> Iterator[list[Fields]]:
    """Sequences of unknown numbers within the ranges, for each way to make the listed choices."""
    keys = ranges.numbers
    unknown = [{key: branches.number({next(numbers): 1}) for key in keys} for _ in range(length)]
    each = [
        dict(zip(ranges.choices, own, strict=True)) for own in product(*ranges.choices.values())
    ]
    for _ in branches.assuming(ranges.margins(unknown)):
        for chosen in product(each, repeat=length):
            yield [fields | own for fields, own in zip(unknown, chosen, strict=True)]


def taken(rules: Problem, sequence: Sequence[Fields]) -> list[Any] | None:
    """The items, or None if the rules say that one is none."""
    try:
        return items_of(rules, sequence)
    except InputError as error:
        if isinstance(error, RulesError):
            raise
        return None


class Proof:
    """``run`` raises ``OpenError`` unless the lemmas show the demand.

    With ``studied``, the shapes of OPT's states are studied first.
    """

    def __init__(
        self, branches: Branches, problem: Problem, ranges: Ranges, makers: Makers, studied: bool
    ) -> None:
        self.branches, self.studied, self.sign = branches, studied, sign_of(problem)
        self._problem, self.ranges, self._play = problem, ranges, Play(problem, makers, True)
        self._rules: Any = unmerged(problem, True)
        self.target = branches.number({TARGET: 1})
        self.unproved: set[int] = set()
        """The lengths at which one of a user's bounds on OPT does not hold."""

    def run(self, demand: Demand) -> None:
        """Follow the player along every branch."""
        assert self.ranges.length
        self.demand, branches, some = demand, self.branches, False
        branches.start_over()
        numbers = count(TARGET + 1)
        for sequence in unknown_inputs(branches, self.ranges, self.ranges.length, numbers):
            self.sequence = sequence
            free = TARGET + 1 + len(self.sequence) * len(self.ranges.numbers)
            for found in branches.each(self._inputs):
                if found:
                    (items, offline, history), some = found, True
                    self._offline = Offline(branches, self._rules, items, offline, free)
                    self.study(self._offline)
                    self._bounds = [self._proved(items[:n]) for n in range(len(items) + 1)]
                    self._follow(self._play.start, history, 1)
        self._play.check_unswayed()
        if not some:
            raise InputError("item() refuses all that the ranges hold")

    def study(self, offline: Offline) -> None:
        """The solver may give that up."""
        if self.studied:
            offline.study(patient=True)

    def _inputs(self) -> tuple[Sequence[Any], History, History] | None:
        if (items := taken(self._problem, self.sequence)) is None:
            return None
        return items, observed(self._rules, items), observed(self._play.rules, items)

    def _is_end(self, length: int) -> bool:
        return length == self.ranges.length or bool(length and self.ranges.prefixes)

    def _proved(self, items: Sequence[Any]) -> list[tuple[Any, bool]]:
        """What the rules' bounds on OPT say of T, for those bounds that no play beats."""
        if not (hasattr(self._rules, "optimum_bounds") and self._is_end(len(items))):
            return []
        branches, compared = self.branches, self.branches.comparisons
        bounds, *others = branches.each(lambda: list(self._rules.optimum_bounds(items)))
        if others or branches.comparisons != compared:
            raise RulesError("optimum_bounds() must compare nothing; give each case as a bound")

        def show(margin: Any) -> None:
            for _ in branches.assuming([(-margin, True)]):
                self._offline.rule_out(len(items))

        margins = [self.sign * (exact_number(b, "optimum_bounds()") - self.target) for b in bounds]
        proved = [(margin, False) for margin in margins if branches.can(partial(show, margin))]
        if len(proved) < len(margins) and not is_built_in(type(self._rules)):
            self.unproved.add(len(items))
        return proved

    def _follow(self, outcomes: list[Held], whole: History, length: int) -> None:
        branches, history = self.branches, whole[:length]
        for after in branches.each(partial(self._play.step, outcomes, history)):
            if self._is_end(length):
                for score in branches.each(partial(self._play.score, after, history)):
                    self.at_end(length, score)
            if length < len(whole):
                self._follow(after, whole, length + 1)

    def shortfall(self, score: Any) -> Any:
        """By how much a score is worse than the demanded ratio times T."""
        return self.sign * (self.demand.ratio * self.target - score)

    def at_end(self, length: int, score: Any) -> None:
        """No offline play may reach a T against which the score fails the demand."""
        short, cases = self.shortfall(score), list[list[tuple[Any, bool]]]()
        if self.demand.strict:
            cases = [[(self.target, True), (short, False)], [(-self.target, False), (short, True)]]
        for case in cases or [[(short, True)]]:
            for _ in self.branches.assuming([*self._bounds[length], *case]):
                self._offline.rule_out(length)
