"""Players' turns, on unknown numbers as on plain ones."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from solvers.model.errors import InputError, LimitError, RulesError
from solvers.model.exact import Rational
from solvers.model.guards import is_built_in
from solvers.model.linear import Form, Judge, Linear, Unreadable, form_of, value_of
from solvers.model.player import Choice, Player, Turn
from solvers.model.problem import History, Move, Problem, exact_number, sign_of
from solvers.model.ranges import Fields, Ranges
from solvers.model.real.forms import key_of

_MAX_WAYS, _SAMPLES = 100_000, 24
Makers = Sequence[tuple[Rational, Callable[[], Any]]]


class Held(NamedTuple):
    """One outcome of the coins so far."""

    chance: Rational
    player: Player
    state: Any
    memory: Any
    paid: Any


def unmerged(problem: Any, offline: bool) -> Any:
    """Rules with the same scores that neither sort nor merge, if a built-in problem has some."""
    has = is_built_in(type(problem)) and hasattr(problem, "unmerged")
    return problem.unmerged(offline) if has else problem


def _moves(problem: Problem, history: History, state: Any) -> list[Move]:
    moves = list(problem.moves(history, state) or ())
    if not all(isinstance(m, Move) and type(m.name) in (str, Unreadable) for m in moves):
        raise RulesError("moves() must give Move(name, state, payoff), with text for a name")
    return [Move(name, after, exact_number(payoff, "moves()")) for name, after, payoff in moves]


def every_way(problem: Problem, history: History, state: Any) -> list[Move]:
    """All that a move and its adjustments reach, whether it is allowed or not."""
    ways, seen, found = _moves(problem, history, state), set(), []
    for way in ways:  # The list grows while it is read.
        if (key := key_of(way[1:])) not in seen:
            seen.add(key)
            found.append(way)
            for name, after in problem.adjustments(history, way.state) or ():
                ways.append(Move(f"{way.name}, {name}", after, way.payoff))
        _check_count(ways)
    return found


def _offered(problem: Problem, history: History, state: Any) -> list[Move]:
    """The replies of ``Step``, where states are compared and never hashed."""
    sign, ways = sign_of(problem), [(1, move) for move in _moves(problem, history, state)]
    best: list[tuple[Any, Move]] = []
    for count, way in ways:  # The list grows while it is read.
        rank = -sign * way.payoff, count, way.name if type(way.name) is str else ""
        place = next((n for n, (_, own) in enumerate(best) if own.state == way.state), len(best))
        if place == len(best) or rank < best[place][0]:
            best[place : place + 1] = [(rank, way)]
            for name, after in problem.adjustments(history, way.state) or ():
                ways.append((count + 1, Move(f"{way.name}, {name}", after, way.payoff)))
        _check_count(ways)
    if not (allowed := [way for _, way in best if problem.allows(history, way.state)]):
        raise RulesError("there is no legal move; moves() must always offer one")
    return allowed


def _check_count(ways: list[Any]) -> None:
    if len(ways) > _MAX_WAYS:
        raise LimitError(f"one arrival has over {_MAX_WAYS:,} answers")


def notes_of(thing: Any) -> list[tuple[str, Any]]:
    """What an object and its classes hold now, to compare with later."""
    return [
        (name, value.getstate() if isinstance(value, random.Random) else repr(value))
        for owner in (thing, *type(thing).__mro__)
        for name, value in vars(owner).items()
        if not name.endswith("__")
    ]


class Play:
    """A mixture of players. Where that is ``quick``, built-in ones play on the unmerged rules."""

    def __init__(self, problem: Problem, makers: Makers, quick: bool) -> None:
        players = [(chance, make()) for chance, make in makers]
        if not all(isinstance(player, Player) for _, player in players):
            raise InputError("on ranges an algorithm must be a Player, or a Mixture of those")
        own = all(is_built_in(type(p)) and getattr(p, "unmerged", False) for _, p in players)
        self._quick = quick and own and is_built_in(type(problem))
        self.rules: Problem = unmerged(problem, False) if self._quick else problem
        self.start = [Held(p, player, self.rules.start(), None, 0) for p, player in players]
        self._notes = self._noted()

    def _noted(self) -> Any:
        return random.getstate(), [notes_of(held.player) for held in self.start]

    def check_unswayed(self) -> None:
        """Refuse a player that has tossed coins, or kept notes, outside its turns."""
        if self._noted() != self._notes:
            raise RulesError(
                "the player does not depend on its turn alone; return its coins as several "
                "Choices, and keep its notes in their memory"
            )

    def step(self, outcomes: Iterable[Held], history: History) -> list[Held]:
        """The outcomes after the newest item."""
        after = []
        for chance, player, state, memory, paid in outcomes:
            moves = tuple((every_way if self._quick else _offered)(self.rules, history, state))
            for move, kept, share in _choices(
                player, Turn(self.rules, history[-1], state, moves, memory)
            ):
                if self._quick and not self.rules.allows(history, move.state):
                    raise RulesError(f"{type(player).__name__} picks a state that is forbidden")
                after.append(Held(chance * share, player, move.state, kept, paid + move.payoff))
        return after

    def score(self, outcomes: Iterable[Held], history: History) -> Any:
        """The expected score, if the input ends here."""
        return sum(
            held.chance
            * (held.paid + exact_number(self.rules.value(history, held.state), "value()"))
            for held in outcomes
        )

    def score_on(self, sequence: Sequence[Fields]) -> Any:
        """The expected score on one input."""
        outcomes, history = self.start, observed(self.rules, items_of(self.rules, sequence))
        for length in range(1, len(history) + 1):
            outcomes = self.step(outcomes, history[:length])
        return self.score(outcomes, history)


def _choices(player: Player, turn: Turn) -> list[Choice]:
    answer: Any = player.choose(turn)
    answer = Choice(answer, turn.memory) if isinstance(answer, Move) else answer
    choices = (
        list(answer) if isinstance(answer, Iterable) and type(answer) is not Choice else [answer]
    )
    name = type(player).__name__
    for choice in choices:
        if not (isinstance(choice, Choice) and isinstance(choice.move, Move)):
            raise RulesError(f"{name} must return a move, Choice(move, memory), or Choices")
        if not (any(choice.move is move for move in turn.moves) or choice.move in turn.moves):
            raise RulesError(f"{name} must pick among turn.moves")
        if type(choice.probability) not in (int, Fraction) or choice.probability < 0:
            raise RulesError(f"{name}'s probabilities must be plain fractions, from 0 to 1")
        key_of(choice.memory)
    if sum(choice.probability for choice in choices) != 1:
        raise RulesError(f"{name} gave probabilities that do not add up to 1")
    return [choice for choice in choices if choice.probability]


def items_of(rules: Any, sequence: Sequence[Fields]) -> list[Any]:
    """The items, as the rules build them."""
    return [rules.item(**fields) for fields in sequence]


def observed(rules: Problem, items: Sequence[Any]) -> tuple[Any, ...]:
    """What is seen of some items, which must not depend on later ones."""
    history = tuple(rules.observe(items))
    for length in range(1, len(items)) if type(rules).observe is not Problem.observe else ():
        if key_of(tuple(rules.observe(items[:length]))) != key_of(history[:length]):
            raise RulesError("observe() shows later arrivals, and ranges take no lookahead")
    return history


class _At(Judge):
    """Unknowns that compare as some values do."""

    def __init__(self) -> None:
        super().__init__()
        self.values: list[Any] = [1]

    def unknown(self, value: Any) -> Linear:
        self.values.append(value)
        return self.number({len(self.values) - 1: 1})  # type: ignore[no-any-return]

    def holds(self, form: Form, strict: bool) -> bool:
        return bool((value := value_of(form, self.values)) > 0 or not (strict or value))


def second_opinion(problem: Problem, makers: Makers, ranges: Ranges) -> None:
    """On seeded inputs, plain numbers must give the score that unknown ones do."""
    seeded, length = random.Random(0), ranges.length or 6
    plain, quick = Play(problem, makers, False), Play(problem, makers, True)
    for grid in range(1, _SAMPLES + 1):
        columns = {key: seeded.choices(listed, k=length) for key, listed in ranges.choices.items()}
        for key, (low, high, *opened) in ranges.numbers.items():
            low = (-3 if high is None else high - 3) if low is None else low
            step = ((low + 3 if high is None else high) - low) / Fraction(grid + 1)
            columns[key] = [
                low + step * seeded.randint(opened[0], grid + 1 - opened[1]) for _ in range(length)
            ]
            if way := (ranges.order or {}).get(key):
                columns[key].sort(reverse=way == "falling")
        sequence, at = [{key: own[n] for key, own in columns.items()} for n in range(length)], _At()
        try:
            items_of(problem, sequence)
        except InputError:
            continue
        unknown = [
            fields | {key: at.unknown(fields[key]) for key in ranges.numbers} for fields in sequence
        ]
        with at.refusals:
            score = value_of(form_of(quick.score_on(unknown)), at.values)
        if score != plain.score_on(sequence):
            raise RulesError(
                "on plain numbers the code takes another course than on unknown ones: it may read "
                "a number's type or identity, or keep notes"
            )
