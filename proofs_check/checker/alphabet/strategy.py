"""The hard side over an alphabet: the adversary's strategy, replayed against every move."""

from __future__ import annotations

from collections.abc import Collection, Hashable
from fractions import Fraction
from itertools import chain, filterfalse
from typing import Any, NamedTuple

from proofs_check.checker.alphabet.witnesses import Witnesses
from solvers.model.alphabet import Letters
from solvers.model.errors import CheckError, LimitError
from solvers.model.exact import Rational, parts, whole_if_possible
from solvers.model.limits import RAISE, WITNESSES_PER_STEP, CheckLimits, report
from solvers.model.situations import Label, Situations
from solvers.model.work import Step

Line = tuple[Any, Any, Rational]
"""What the adversary has played, the algorithm's state, and the sum of its payoffs."""
Played = tuple[Step, Any, Collection[Rational]]
"""The rules at an arrival, what has been played after it, and the optima of inputs that end."""


class Strategy(NamedTuple):
    """Each node is what to show, and the later node that answers each reply."""

    nodes: list[tuple[Label, dict[str, int]]]
    shared: bool
    witnesses: Witnesses | None = None


def check_strategy(
    situations: Situations, strategy: Strategy, gamma: Fraction, limits: CheckLimits
) -> None:
    """Reject it unless each deterministic algorithm meets an input on which it has at most γ.

    That is an input with a score of at most γ·OPT where OPT > 0, or below 0 where OPT = 0.
    """
    shared, witnesses = Shared(situations) if strategy.shared else None, strategy.witnesses
    waiting: list[dict[Line, None]] = [{} for _ in strategy.nodes]
    waiting[0][(witnesses or shared or situations).root, situations.start, 0] = None
    lines, (top, bottom) = 0, parts(gamma)
    for number, (label, answers) in enumerate(strategy.nodes):
        arrived, waiting[number] = list(waiting[number]), {}
        where = f"node {number + 1} of the strategy"
        if not number % 256:
            report(f"checking node {number + 1:,} of the strategy's {len(waiting):,}")
        for past, state, paid in shared.join(arrived) if shared else arrived:
            played: Played | None
            if witnesses:
                played = witnesses.play(number, past, label)
            else:
                played = (
                    shared.play(past, label) if shared else situations.arrivals(past).get(label)
                )
            if played is None:
                raise CheckError(f"{where} plays an item that breaks the promise or the length")
            step, after, ends = played
            bars = [top * whole_if_possible(o) for o in ends if o]
            for name, reached, payoff in step.replies(state):
                score = paid + payoff + (step.value(reached) if ends else 0)
                if (bars and bottom * score <= max(bars)) or (score < 0 and 0 in ends):
                    continue
                if name not in answers:
                    raise CheckError(f"{where} has no answer to the reply {name!r:.60}")
                if not number < answers[name] < len(waiting):
                    raise CheckError(f"{where} leads to no later node")
                if witnesses:
                    witnesses.check_edge(answers[name])
                waiting[answers[name]][after, reached, paid + payoff] = None
            kept = len(witnesses.plays if witnesses else shared.witnesses if shared else ())
            if max(lines := lines + 1, kept) > limits.states or situations.size > limits.steps:
                raise LimitError(f"replaying the strategy passes the limit on its size; {RAISE}")


class Shared:
    """All offline plays that keep the promise, for a strategy that lists none.

    A witness is a state and a sum of payoffs that some offline play of the items has, within the
    promise. What has been played is (arrivals, newest items, numbers of some witnesses). Those
    numbers take most of the memory, so they wait at nodes as tuples, not as sets.
    """

    def __init__(self, situations: Situations) -> None:
        alphabet = situations.alphabet
        if alphabet.next_items or not (
            situations.merged and alphabet.promise and alphabet.against == "promise"
        ):
            raise CheckError('"shared" needs a work function, and costs measured against a promise')
        self.situations, self.promise, self.length = situations, alphabet.promise, alphabet.length
        self.witnesses: list[tuple[Any, Rational]] = [(situations.start, 0)]
        self.numbers = {self.witnesses[0]: 0}
        self.next: dict[Letters, dict[int, tuple[int, ...]]] = {}
        self.root = 0, (), (0,)

    def join(self, lines: list[Line]) -> list[Line]:
        """Lines that differ only in their witnesses go on as one, with those that all have."""
        joined: dict[Hashable, Line] = {}
        for (depth, newest, witnesses), state, paid in lines:
            if (key := (depth, newest, state, paid)) in joined:
                witnesses = tuple(set(witnesses).intersection(joined[key][0][2]))
            joined[key] = (depth, newest, witnesses), state, paid
        return list(joined.values())

    def play(self, past: Any, label: Label) -> Played | None:
        """One more item, or None if it leaves no witness or is beyond the length."""
        depth, newest, witnesses = past
        if not isinstance(label, int) or depth == self.length:
            return None
        step = self.situations.step(newest := (*newest, label))
        known = self.next.setdefault(newest, {})
        for number in filterfalse(known.__contains__, witnesses):
            known[number] = self._successors(step, number)
        if not (after := tuple(set(chain.from_iterable(map(known.__getitem__, witnesses))))):
            return None
        self.situations.size += len(after) // WITNESSES_PER_STEP
        depth += self.length is not None
        return step, (depth, self.situations.kept(newest), after), [self.promise]

    def _successors(self, step: Step, number: int) -> tuple[int, ...]:
        (state, total), found = self.witnesses[number], []
        step = Step(step.problem, step.history)  # The shared one would keep every answer.
        for _, reached, payoff in step.replies(state):
            if -(total + payoff + step.value(reached)) <= self.promise:
                witness = reached, total + payoff
                found.append(self.numbers.setdefault(witness, len(self.witnesses)))
                if found[-1] == len(self.witnesses):
                    self.witnesses.append(witness)
        self.situations.size += 1 + len(found)
        return tuple(found)
