"""An instance, with what users do to one."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from lowerbounds.files.atomic import PathLike, write_text
from lowerbounds.files.json_text import json_text
from solvers.model import instance as model

if TYPE_CHECKING:
    from solvers.game.game import Game

CUSTOM = "custom:"
"""What stands before the name of a problem or an algorithm that is not built in."""


class Row(dict[str, Any]):
    """An item's keys, with its place in a file for error messages."""

    place = ""


class Origin(NamedTuple):
    """The family or file that an instance came from, its parameters, and what it is, in words."""

    name: str = ""
    settings: str = ""
    about: str = ""


@dataclass(frozen=True, repr=False)
class Instance(model.Instance):
    """A ``problem``, a ``family`` of inputs, the items' ``names``, and all as JSON ``data``."""

    origin: Origin = field(default=Origin(), compare=False, kw_only=True)

    @classmethod
    def of(cls, plain: model.Instance) -> Instance:
        """The same instance, with the methods below."""
        return cls(
            plain.problem, plain.family, plain.data, plain.names, plain.alphabet, plain.ranges
        )

    def game(self, *, max_states: int | None = None) -> Game:
        """Build the game, for instance to call its ``to_networkx()``."""
        from solvers.game.game import Game

        return Game(self.problem, self.family, max_states=max_states)

    def save(self, path: PathLike) -> None:
        """Write the instance as a JSON file that ``load`` reads."""
        write_text(path, json_text({"format": model.FORMAT, **self.data}))
