"""Where an algorithm does worst, among all inputs over an alphabet."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from lowerbounds.evidence.algorithm.beliefs import Belief, Play
from solvers.model.alphabet import MAX_DEPTH, Alphabet, Letters, too_long
from solvers.model.asymptotic import MAX_POSITIONS
from solvers.model.errors import InputError, LimitError
from solvers.model.exact import Rational, quotient
from solvers.model.limits import RAISE
from solvers.model.problem import Problem, sign_of
from solvers.model.situations import Situation, Situations

_NO_INPUT = "no item keeps the promise, so there is no input"


def badness(sign: int, score: Rational, measure: Rational) -> tuple[int, Rational]:
    """Less is worse, for a score under which more is better. A loss against 0 is the worst."""
    if measure:
        return 1, quotient(score, measure)
    return (0, 0) if score < 0 else (2, sign)


def worst_input(problem: Problem, alphabet: Alphabet, play: Play, limit: int | None) -> Letters:
    """A player's worst input. Of sequences with the same future, the worst so far is kept."""
    situations, sign, limit = (
        Situations(problem, alphabet),
        sign_of(problem),
        limit or MAX_POSITIONS,
    )
    layer: dict[tuple[Situation, Belief], tuple[Rational, Letters]]
    layer, worst = {(situations.root, play.start): (0, ())}, None
    least: dict[Hashable, Rational] = {}
    for _ in range(MAX_DEPTH + 1):
        earlier, layer = layer, {}
        for (situation, belief), (before, letters) in earlier.items():
            for label, (step, after, ends) in situations.arrivals(situation).items():
                flows, then = play.step(belief, step.history[-1], step.replies)
                paid = before + sum(p * move.payoff for (_, move), p in flows.items())
                value = sum(p * step.value(move.state) for (_, move), p in flows.items())
                longer = (*letters, label) if isinstance(label, int) else label
                for measure, own in ends.items():
                    found = badness(sign, paid + value, measure), own or longer
                    worst = found if worst is None or found[0] < worst[0] else worst
                if paid < least.get((after, then), paid + 1):
                    least[after, then], layer[after, then] = paid, (paid, longer)
            if len(least) > limit or situations.size > 30 * limit:
                raise LimitError(f"the inputs lead to too many positions; use fewer, or {RAISE}")
    if layer:
        raise too_long()
    if worst is None:
        raise InputError(_NO_INPUT)
    play.check_repeatable()
    return worst[1]


def all_inputs(problem: Problem, alphabet: Alphabet, limit: int | None) -> Iterator[Letters]:
    """The inputs that no other continues."""
    pending, room = list[Letters]([()]), limit or MAX_POSITIONS // 5
    while pending:
        letters = pending.pop()
        onward = [(*letters, letter) for letter in range(len(alphabet.following(letters)))]
        if len(letters) == alphabet.length:
            onward = []
        elif alphabet.promise is not None:
            onward = [longer for longer in onward if alphabet.measure(problem, longer) is not None]
        if len(letters) > MAX_DEPTH:
            raise too_long()
        if not letters and not onward:
            raise InputError(_NO_INPUT)
        if not onward:
            if (room := room - len(letters)) < 0:
                raise LimitError(f"the inputs are too many to write out; use fewer, or {RAISE}")
            yield letters
        pending += reversed(onward)
