"""Alphabets: the adversary may play any sequence of some items, within a length or a promise."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from solvers.model.errors import InputError, LimitError, RulesError
from solvers.model.exact import Rational
from solvers.model.family import Draw, Family
from solvers.model.problem import Problem, optima_of

MAX_DEPTH = 400
"""Arrivals in one sequence that is played under the plain rules."""

Letters = tuple[int, ...]
"""A sequence, as places from 0 among the items that may come at each point."""
NEXT_ITEMS = "next_items"
"""What stands for the alphabet in an instance's data, where the rules name the items."""
_REMEMBERED = 200_000


class NextItems:
    """The answers of a problem's ``next_items``."""

    def __init__(self, problem: Any) -> None:
        self._problem, self._known = problem, dict[Letters, tuple[tuple[Any, ...], ...]]()

    def at(self, letters: Letters) -> tuple[tuple[Any, ...], ...]:
        """The items of a sequence, and those that may follow. A bad place is an ``IndexError``."""
        if (found := self._known.get(letters)) is None:
            items: tuple[Any, ...] = ()
            if letters:
                before, offered = self.at(letters[:-1])
                items = (*before, offered[letters[-1]])
            following = self._problem.next_items(items)
            if isinstance(following, Set | Mapping) or not isinstance(following, Iterable):
                raise RulesError("next_items() must give a list, as certificates rely on its order")
            found = items, tuple(following)
            if any(isinstance(i, float | Draw) or not isinstance(i, Hashable) for i in found[1]):
                raise RulesError("next_items() must give exact, hashable items, as item() does")
            if len(self._known) > _REMEMBERED:
                self._known.clear()
            self._known[letters] = found
        return found


@dataclass(frozen=True)
class Alphabet:
    """The inputs are the sequences of up to ``length`` items whose prefixes have OPT ≤ ``promise``.

    Without ``prefixes``, only those of the full length are. A ratio is taken ``against`` OPT or,
    as in bin stretching, against the promise. With ``next_items``, the items depend on the past,
    ``items`` are the first ones, and a sequence that nothing may follow has the full length.
    """

    items: Sequence[Hashable]
    length: int | None = None
    promise: Fraction | None = None
    against: Literal["opt", "promise"] = "opt"
    prefixes: bool = True
    irrational: bool = field(default=False, kw_only=True)
    next_items: NextItems | None = None

    def __post_init__(self) -> None:
        if not self.items:
            raise InputError("an alphabet needs at least one item")
        if any(isinstance(item, Draw) for item in self.items):
            raise InputError("an alphabet holds items, and no draws")
        if self.length is not None and self.length < 1:
            raise InputError("length must be at least 1")
        if self.length is not None and self.length > MAX_DEPTH:
            raise LimitError(f"the length over an alphabet is at most {MAX_DEPTH}")
        if self.promise is None and self.against == "promise":
            raise InputError('"against": "promise" needs a "promise"')
        if self.promise is not None and not (self.promise > 0 and self.prefixes):
            raise InputError('a promise must be positive, and cannot go with "prefixes": false')

    def check_finite(self) -> None:
        """Refuse inputs with no end, which are the asymptotic question."""
        if self.length is None and self.promise is None:
            raise InputError(
                'an alphabet needs a "length", or a "promise" that ends the game'
                + ("" if self.next_items else ", or --asymptotic")
            )

    def check_rules(self, problem: Problem) -> None:
        """Refuse rules that this game has no meaning for."""
        if self.against == "promise" and problem.objective != "cost":
            raise InputError("only a cost can be measured against the promise; for gains use OPT")
        if hasattr(problem, NEXT_ITEMS) and not self.next_items:
            raise InputError(
                'these rules name the items with next_items(); give a "length" and no "alphabet", '
                "and do not ask for --asymptotic"
            )
        if getattr(problem, "lookahead", False):
            raise InputError("rules with lookahead need listed sequences, not an alphabet")

    def measure(self, problem: Problem, letters: Letters) -> Rational | None:
        """What an input is measured against, or None if the sequence is no input."""
        if not 1 <= len(letters) <= (self.length or len(letters)) or not self.spells(letters):
            return None
        if not self.ends(len(letters), letters):
            return None
        lengths = range(1 if self.promise else len(letters), len(letters) + 1)
        optima = optima_of(problem, self.spelt(letters), lengths)
        if self.promise is not None and max(optima) > self.promise:
            return None
        return self.promise if self.against == "promise" else optima[-1]

    def following(self, letters: Letters) -> Sequence[Hashable]:
        """The items that may come next. Only ``next_items`` looks at the sequence."""
        return self.next_items.at(letters)[1] if self.next_items else self.items

    def spells(self, letters: Letters) -> bool:
        """Whether each place stands for an item."""
        return all(0 <= x < len(self.following(letters[:k])) for k, x in enumerate(letters))

    def ends(self, length: int, letters: Letters) -> bool:
        """Whether an input ends with a sequence of this length."""
        return self.prefixes or length == self.length or not self.following(letters)

    def spelt(self, letters: Letters) -> tuple[Any, ...]:
        """The items of a sequence."""
        if self.next_items:
            return self.next_items.at(letters)[0]
        return tuple(self.items[letter] for letter in letters)


class Unlisted(Family):
    """The family of an instance with an alphabet. Whatever asks for its sequences is refused."""

    def __init__(self) -> None:
        pass

    def __repr__(self) -> str:
        return "Unlisted()"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unlisted)

    def __getattr__(self, name: str) -> Any:
        if name == "sequences":
            raise InputError(
                'this needs listed "sequences", and the instance has an alphabet or ranges'
            )
        raise AttributeError(name)


def too_long() -> LimitError:
    """The error for a promise that lets sequences go on."""
    return LimitError(
        f'the promise allows sequences of over {MAX_DEPTH} arrivals; give a "length" as well'
    )
