"""A question as a value: what the adversary may play, the numbers, and who plays."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from lowerbounds.files.atomic import PathLike
from lowerbounds.instances.instance import Instance
from lowerbounds.interfaces.algorithm import Mixture
from lowerbounds.reading.sources import ProblemSource
from solvers.game.control import Control, Progress
from solvers.model.bounds import Whose
from solvers.model.player import Invariant
from solvers.model.signs import Signs
from solvers.model.terms import Span

Adversary = Literal["sequences", "alphabet", "asymptotic", "ranges"]
Numbers = Literal["fractions", "algebraic", "symbolic", "interval"]
Player = Literal["randomized", "deterministic", "target", "algorithm"]


class Choices(NamedTuple):
    """What decides the engine. A "target" is asked of deterministic play."""

    adversary: Adversary
    numbers: Numbers
    player: Player
    consistency: bool


class Symbolic(NamedTuple):
    """A parameter as a function, what was compared while loading, and the instance at a value."""

    small: Any
    signs: Signs
    plain: Callable[[Fraction], Instance]


class Over(NamedTuple):
    """An interval, and the instance at any values of its parameters."""

    span: Span
    load: Callable[[dict[str, Any]], Instance]


class Given(NamedTuple):
    """An algorithm, and its name and parameters as JSON data."""

    mixture: Mixture
    record: Mapping[str, Any]
    ratio: Any = None
    """The ratio that it is asked to have."""
    invariant: tuple[str, Invariant] | None = None
    """A name, and what is to show that ratio for every length."""


@dataclass(frozen=True)
class Question:
    """An instance, the choices, and the values that some choices need."""

    instance: Instance
    choices: Choices
    target: Fraction | None = None
    symbolic: Symbolic | None = None
    algorithm: Given | None = None
    interval: Over | None = None

    @property
    def asked(self) -> tuple[Whose, ...]:
        """Whose ratios are wanted."""
        if self.choices.player == "randomized":
            return "randomized", "deterministic"
        return ("algorithm",) if self.choices.player == "algorithm" else ("deterministic",)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to work. None of it changes what an answer means. ``problem`` is for the workers."""

    method: str = "auto"
    solver: str | None = None
    exact: bool = False
    seconds: float | None = None
    max_states: int | None = None
    max_memory: float | None = None
    workers: int | None = None
    scheduler: str | None = None
    checkpoint: PathLike | None = None
    resume: bool = False
    progress: Callable[[Progress], None] | None = None
    problem: ProblemSource = None

    def control(self) -> Control:
        """Start the clock."""
        return Control(self.seconds, self.progress)
