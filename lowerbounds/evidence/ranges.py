"""One player on all real inputs: its worst input, and the lemmas that show that none is worse."""

from __future__ import annotations

import warnings
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.limits import with_limit
from lowerbounds.answers.question import Given, Question, Settings
from lowerbounds.evidence.algorithm.listed import played
from lowerbounds.instances.instance import Instance
from lowerbounds.reading.alphabet import with_items
from lowerbounds.showing import blocks
from lowerbounds.showing.curves import end_text
from lowerbounds.showing.page import Section
from lowerbounds.showing.tables import Table
from lowerbounds.showing.words import algorithm_title, entry_text, seen_text
from solvers.game.control import STOPPED, Control, TimeLimitError
from solvers.game.watch import finishing
from solvers.model.bounds import Bound, is_finite
from solvers.model.errors import CheckError, InputError, InputWarning, LimitError, SolverError
from solvers.model.exact import exact_text, varies
from solvers.model.fields import plain
from solvers.model.limits import RAISE, CheckLimits
from solvers.model.ranges import Fields
from solvers.model.real.branches import OpenError
from solvers.model.real.induction import Induction
from solvers.model.real.play import second_opinion
from solvers.model.real.proof import Demand
from solvers.model.real.witness import ratio_on
from solvers.model.terms import Terms
from solvers.ranges.oracle import Seeking
from solvers.ranges.worst import Finished, Search, at_point, point_of


def answer(question: Question, settings: Settings) -> Answer:
    """Find the worst ratio up to the length, or take the one asked for; then prove it."""
    instance, given, ranges = question.instance, question.algorithm, question.instance.ranges
    assert given and ranges
    if ranges.length is None and (given.invariant is None or given.ratio is None):
        raise InputError('ranges need a "length", or else --ratio and --invariant')
    problem, makers = instance.problem, given.mixture.parts
    clock = _Clock(settings.control(), settings.max_states or CheckLimits().states)
    branches = clock.branches = Seeking(clock.tick)
    second_opinion(problem, makers, ranges)
    search, shown, why = Search(branches, problem, ranges, makers, True), None, ""
    search.easing, constant = given.ratio is None, None
    try:
        with suppress(Finished):
            demand = Demand(Fraction(2) ** search.sign if search.easing else given.ratio)
            if search.easing or not given.invariant:
                search.prove(demand)
                if search.easing and not search.found:  # No input has a positive OPT.
                    search.prove(Demand(Fraction(1)))
                demand = search.demand
            if given.invariant:
                demand, clock.calls = Demand(demand.ratio), 0
                constant = _induce(branches, instance, given, demand.ratio)
            shown = demand
    except (LimitError, KeyboardInterrupt) as error:
        if not search.found:
            raise
        why = STOPPED if isinstance(error, TimeLimitError | KeyboardInterrupt) else str(error)
    if search.unproved:
        said = f"a bound of optimum_bounds() fails on {min(search.unproved)} items, and is not used"
        warnings.warn(said, InputWarning, 2)
    with finishing():
        found = [] if constant else search.found or []  # An input shows a strict ratio only.
        bounds = [Bound("algorithm", "hard", _confirmed(instance, given, found))] if found else []
        evidence: dict[str, Any] = {}
        if shown:
            bounds.append(Bound("algorithm", "achieved", shown.ratio, constant=constant or None))
            evidence = {"strict": shown.strict, "studied": search.studied, **_lemma_data(branches)}
        limit = any(varies(number) for fields in found for number in fields.values())
        attained = True if found and not limit else False if shown and shown.strict else None
        name = algorithm_title(given.record["name"], given.record["parameters"])
        every = given.invariant[0] if given.invariant and shown else ""
        terms = Terms(algorithm=name, asymptotic=bool(constant), invariant=every, attained=attained)
        return RangesResult(
            instance,
            terms,
            tuple(bounds),
            question.asked,
            tuple(found),
            given.record,
            evidence,
            unfinished=why,
        )


class _Clock:
    """Counts the calls of the rules and the player, as the checker does."""

    branches: Seeking

    def __init__(self, control: Control, most: int) -> None:
        self._control, self._most, self.calls = control, most, 0

    def tick(self) -> None:
        self.calls += 1
        if self.calls > self._most:
            raise LimitError(f"the proof has over {self._most:,} branches; {RAISE}")
        if not self.calls % 64:
            lemmas = len(self.branches.needed)
            self._control.tick(f"following the branches: {self.calls:,}, with {lemmas:,} lemmas")


def _induce(branches: Seeking, instance: Instance, given: Given, ratio: Any) -> Any:
    assert instance.ranges and given.invariant
    parts = instance.problem, instance.ranges, given.mixture.parts, given.invariant[1]
    induction = Induction(branches, *parts)
    try:
        return induction.run(ratio)
    except OpenError:
        (failure, now, item), point = induction.doing, point_of(branches)
    assert now
    state, memory, paid, offline, offline_paid = map(
        seen_text, at_point((now.state, now.memory, now.paid, now.offline, now.offline_paid), point)
    )
    on = f", and the item is {entry_text(plain(at_point(item, point)), None)}" if item else ""
    kept = f" with the memory {memory}" * (now.memory is not None)
    raise CheckError(
        f"{failure}, at the ratio {exact_text(ratio)}: the player is in the state {state}{kept} "
        f"and has paid {paid}, the offline play is in {offline} and has paid {offline_paid}{on}. "
        "If no input leads there, say why in holds()"
    )


def _confirmed(instance: Instance, given: Given, sequence: list[Fields]) -> Any:
    """The ratio on an input. The plain ``run`` must agree."""
    assert instance.ranges
    ratio = ratio_on(instance.problem, instance.ranges, given.mixture.parts, sequence)
    if not any(varies(number) for fields in sequence for number in fields.values()):
        plain_ratio = played(with_items(instance, plain(sequence)), given).bound
        if plain_ratio != (ratio if is_finite(ratio) else None):
            raise SolverError("the plain run gives another ratio on the input that was found")
    return ratio


def _lemma_data(branches: Seeking) -> dict[str, Any]:
    @cache
    def number(own: Any) -> Any:
        return own if type(own) is int and abs(own) < 10**15 else exact_text(own)

    places: dict[int, int] = {}
    lemmas = [
        [
            n
            for row, weight in zip(*lemma, strict=True)
            for n in (places.setdefault(row, len(places) + 1), number(weight))
        ]
        for lemma in branches.needed
    ]
    rows = [
        [">" if strict else ">=", *(n for k, c in sorted(form.items()) for n in (k, number(c)))]
        for form, strict in map(branches.rows.__getitem__, places)
    ]
    return {"rows": rows, "lemmas": lemmas}


@dataclass(frozen=True, repr=False)
class RangesResult(Answer):
    """A player's ratio on all real inputs.

    ``sequence`` has the keys and numbers of each item of an input with the hard side. Where that is
    only approached, they are functions of a small eps.
    """

    sequence: tuple[Fields, ...]
    _record: Any
    _evidence: dict[str, Any]

    def _remarks(self) -> list[str]:
        if not self.sequence:
            return []
        items = " | ".join(entry_text(entry, None) for entry in plain(self.sequence))
        if not self.attained:
            return [f"Approached, as eps tends to 0, on {items}"]
        return [f"{'Attained' if self.terms.ratio is None else 'It fails'} on {items}"]

    def _data(self) -> dict[str, Any]:
        return {"sequence": plain(self.sequence), "lemmas": len(self._evidence.get("lemmas", ()))}

    def _tables(self) -> list[Table]:
        keys = list(self.sequence[0]) if self.sequence else []
        rows = [[n, *map(_cell, own.values())] for n, own in enumerate(self.sequence, 1)]
        if not rows:
            return [Table("The answer", ["Result"], [[self.summary().split("\n")[0]]])]
        return [Table("The input", ["Arrival", *keys], rows)]

    def _certificate(self) -> dict[str, Any]:
        claim: dict[str, str] = {bound.side: end_text(bound.value) for bound in self._bounds}
        claim |= {"constant": exact_text(self.constant)} if self.constant else {}
        head = self._head("ranges", claim) | {"algorithm": dict(self._record)}
        head |= {"invariant": self.terms.invariant or None, "input": plain(self.sequence)}
        return with_limit(head | self._evidence, 0)

    def _sections(self) -> list[Section]:
        count = len(self._evidence.get("lemmas", ()))
        closed = (
            f"Its code is run along every branch, and {count:,} lemmas close those that would fail."
        )
        return [
            Section(
                blocks.ADVERSARY,
                [*self._remarks(), *self._tables()] if self.sequence else ["No input is shown."],
            ),
            Section(blocks.ALGORITHM, [closed if self._evidence else "No ratio of it is shown."]),
        ]


def _cell(value: Any) -> Any:
    return value if isinstance(value, Fraction) else seen_text(value)
