"""How a built-in problem presents itself to the rest of the package."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from lowerbounds.interfaces.arena import Arena
from lowerbounds.interfaces.published import Published
from solvers.model.errors import InputError, LimitError
from solvers.model.family import MAX_ARRIVALS
from solvers.model.player import Invariant, Player
from solvers.model.problem import History, Problem

if TYPE_CHECKING:
    from lowerbounds.interfaces.coordinates import Coordinates

Data = dict[str, Any]


class Listed(NamedTuple):
    """A function from parameters to an instance's data, and what ``sweep`` varies by default."""

    function: Callable[..., Data]
    swept: str
    values: str


class TableForm(NamedTuple):
    """The item keys by which a table shows its problem, and the options that some imply."""

    columns: Collection[str]
    implied: Mapping[str, Data] = {}


class TextForm(NamedTuple):
    """A file format of the problem's own: a reader that gives None for other text, and a hint."""

    read: Callable[[str], Data | None]
    name: str
    layout: str


class Restrictions(NamedTuple):
    """What a search asks of its items."""

    largest: Fraction
    one_quality: bool
    blocks: bool


@dataclass(frozen=True)
class Listing:
    """A problem's name and rules, and whatever else it has."""

    name: str
    rules: type[Problem]
    families: Mapping[str, Listed] = field(default_factory=dict)
    arena: type[Arena] | None = None
    coordinates: Callable[[Any, Restrictions], Coordinates] | None = None
    table: TableForm | None = None
    text: TextForm | None = None
    players: Mapping[str, type[Player]] = field(default_factory=dict)
    invariants: Mapping[str, type[Invariant]] = field(default_factory=dict)
    published: Mapping[str, Sequence[Published]] = field(default_factory=dict)
    """Results from the literature, by subject."""
    notation: Callable[[Any], str] | None = None
    """From the rules to a few sentences on how their states and moves are written."""
    seen: Callable[[Any, History], str | None] | None = None
    """From the rules and a history to its newest arrival in words, where the item is hidden."""

    @property
    def algorithms(self) -> dict[str, Callable[..., Any]]:
        """The makers of the built-in algorithms, by name."""
        return {**(self.arena.algorithms if self.arena else {}), **self.players}


def require(holds: bool, condition: str) -> None:
    """Refuse parameters that break a condition."""
    if not holds:
        raise InputError(f"this family needs {condition}")


def require_size(length: int, base: int = 1, exponent: int = 0) -> None:
    """Refuse base^exponent sequences of a length, before any is written, if they are too many."""
    if length * base ** min(exponent, 64) > MAX_ARRIVALS:
        raise LimitError(f"the family has over {MAX_ARRIVALS:,} arrivals; use smaller parameters")
