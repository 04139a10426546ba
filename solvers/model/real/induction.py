"""A player's ratio for every length, from an invariant that each step keeps."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import count, product
from typing import Any

from solvers.model.errors import CheckError, InputError, RulesError
from solvers.model.guards import Window
from solvers.model.linear import Linear, form_of
from solvers.model.player import Invariant, Now
from solvers.model.problem import Problem, exact_number, sign_of
from solvers.model.ranges import Ranges
from solvers.model.real.branches import Branches
from solvers.model.real.forms import is_number, key_of, mapped, parts_in
from solvers.model.real.play import Makers, Play, every_way, notes_of
from solvers.model.real.proof import taken, unknown_inputs


class _Paying(Exception):
    """A move has a payoff, so what has been paid is not always 0."""


class Induction:
    """``run`` raises ``OpenError`` unless the lemmas show the ratio. ``doing`` then says where."""

    def __init__(
        self, branches: Branches, problem: Problem, ranges: Ranges, makers: Makers, own: Invariant
    ) -> None:
        self._branches, self._ranges, self._invariant = branches, replace(ranges, order=None), own
        self._play, self._sign = Play(problem, makers, True), sign_of(problem)
        self._rules = rules = self._play.rules
        kind = type(rules)
        if (kind.observe, kind.optimum, kind.optima) != (
            Problem.observe,
            Problem.optimum,
            Problem.optima,
        ):
            raise InputError("an invariant needs rules that define neither observe() nor optimum()")
        if len(self._play.start) > 1:
            raise InputError("an invariant is for one deterministic player, and not for a mixture")
        self._states = list(own.states(rules) or [mapped(rules.start(), _any_number)])
        self._memories = list(own.memories(rules))
        self._notes = notes_of(own)
        self.doing: tuple[str, Now | None, Any] = "", None, None
        """What is being shown, from where, and on which item."""

    def run(self, ratio: Any) -> Any:
        """The additive constant with which the ratio holds."""
        if not ratio > 0:
            raise InputError("an invariant needs a positive ratio")
        self._ratio = ratio
        self._constant: Any = None
        self._branches.start_over()
        with suppress(_Paying):
            return self._run(paying=False)
        self._branches.back_to(0)
        return self._run(paying=True)

    def _run(self, paying: bool) -> Any:
        branches, rules, self._paying, some = self._branches, self._rules, paying, False
        # The first item stands for the one before the step, which the value of a state may read.
        for sequence in unknown_inputs(branches, self._ranges, 2, count(1)):
            for items in filter(None, branches.each(partial(taken, rules, sequence))):
                before, history = (Window((item,)) for item in items)
                before.refusals = history.refusals = branches.refusals
                start = Now(rules, self._ratio, rules.start(), None, 0, rules.start(), 0, before)
                self._at_start(start)
                for now in self._anywhere(start):
                    self._show(
                        "the invariant does not give the ratio",
                        now,
                        None,
                        partial(self._is_within, now),
                    )
                    self._step(now, history, sequence[1])
                    self._check_unswayed()
                some = True
        if not some:
            raise InputError("item() refuses all that the ranges hold")
        constant = max(self._constant or 0, 0)
        return constant * self._ratio if self._sign > 0 else constant

    def _check_unswayed(self) -> None:
        self._play.check_unswayed()
        if notes_of(self._invariant) != self._notes:
            raise RulesError("the invariant must depend on its argument alone, and keep no notes")

    def _at_start(self, start: Now) -> None:
        for potential in self._branches.each(partial(self._invariant.potential, start)):
            if type(potential) is Linear or self._constant not in (None, potential):
                raise InputError("the potential of the start must be one plain number")
            self._constant = None if potential is None else exact_number(potential, "potential()")
        if cast := self._cast(start):
            self._show("the invariant fails at the start", start, None, partial(self._holds, cast))

    def _anywhere(self, start: Now) -> Iterator[Now]:
        """Every pair of states of the given forms, on each branch where the invariant holds."""
        for forms in product(self._states, self._memories, self._states):
            numbers = count(1 + 2 * len(self._ranges.numbers))

            def unknown(part: Any, numbers: Iterator[int] = numbers) -> Any:
                return self._branches.number({next(numbers): 1}) if part is Fraction else part

            paid = Fraction if self._paying else 0
            state, memory, offline, *both = mapped((*forms, paid, paid), unknown)
            now = Now(
                self._rules, self._ratio, state, memory, both[0], offline, both[1], start._history
            )
            for holds in self._branches.each(partial(self._holds, now)):
                yield from [now] * holds

    def _step(self, now: Now, history: Window, item: Any) -> None:
        branches, rules = self._branches, self._rules
        held = self._play.start[0]._replace(state=now.state, memory=now.memory, paid=now.paid)
        for outcomes in branches.each(partial(self._play.step, [held], history)):
            if len(outcomes) > 1:
                raise InputError("an invariant is for a deterministic player, which has no coins")
            _, _, state, memory, paid = outcomes[0]
            for ways in branches.each(partial(every_way, rules, history, now.offline)):
                for _, offline, payoff in ways:
                    after = Now(
                        rules,
                        now.ratio,
                        state,
                        memory,
                        paid,
                        offline,
                        now.offline_paid + payoff,
                        history,
                    )
                    if not self._paying and (form_of(paid) or form_of(payoff)):
                        raise _Paying
                    for allowed in branches.each(partial(self._allows, history, offline)):
                        if allowed and (cast := self._cast(after)):
                            self._show(
                                "a step breaks the invariant",
                                now,
                                item,
                                partial(self._holds, cast),
                            )

    def _allows(self, history: Window, state: Any) -> bool:
        return bool(self._rules.allows(history, state))

    def _show(self, failure: str, now: Now, item: Any, holds: Callable[[], bool]) -> None:
        self.doing = failure, now, item
        self._branches.show(holds)

    def _excess(self, own: Any, offline: Any) -> Any:
        """By how much a player's amount is worse than the ratio allows, less the constant."""
        excess = offline - own / self._ratio if self._sign > 0 else own - self._ratio * offline
        return excess - (self._constant or 0)

    def _holds(self, now: Now) -> bool:
        if not self._invariant.holds(now):
            return False
        if self._constant is None:
            return True
        potential = exact_number(self._invariant.potential(now), "potential()")
        return bool(self._excess(now.paid, now.offline_paid) + potential <= 0)

    def _is_within(self, now: Now) -> bool:
        return bool(self._excess(now.score, now.offline_score) <= 0)

    def _cast(self, now: Now) -> Now | None:
        """The same with a new ``Linear`` for each number of the forms, as in ``_anywhere``.

        So ``holds`` cannot tell by a type or an identity whether it is assumed or is to be shown.
        """

        def cast(form: Any, thing: Any) -> Any:
            parts = iter(_leaves(thing))
            return mapped(form, lambda own: number(own, next(parts)))

        def number(own: Any, part: Any) -> Any:
            return self._branches.linear(form_of(part)) if own is Fraction else own

        changes, amounts = {}, [Fraction if self._paying else 0]
        for name, method, forms in (
            ("state", "states", self._states),
            ("offline", "states", self._states),
            ("memory", "memories", self._memories),
            ("paid", "", amounts),
            ("offline_paid", "", amounts),
        ):
            thing = getattr(now, name)
            if not (fitting := [form for form in forms if _has(form, thing)]):
                if self._branches.is_impossible():
                    return None
                shown = mapped(thing, lambda part: Fraction if type(part) is Linear else part)
                raise CheckError(f"the invariant's {method}() has no form for {shown!r:.200}")
            changes[name] = cast(fitting[0], thing)
        return replace(now, **changes)


def _leaves(thing: Any) -> list[Any]:
    leaves: list[Any] = []
    mapped(thing, leaves.append)
    return leaves


def _any_number(part: Any) -> Any:
    return Fraction if is_number(part) else part


def _has(form: Any, thing: Any) -> bool:
    if form is Fraction:
        return _any_number(thing) is Fraction
    if (wanted := parts_in(form)) is None or (parts := parts_in(thing)) is None:
        return key_of(form) == key_of(thing)
    same = type(form) is type(thing) and len(wanted) == len(parts)
    return same and all(map(_has, wanted, parts))
