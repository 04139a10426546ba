"""``solve``: from a source to certified ratios."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, overload

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.question import Settings
from lowerbounds.files.atomic import PathLike
from lowerbounds.questions.asking import ask, pose
from lowerbounds.questions.keywords import rules_first
from lowerbounds.reading.parameters import Parameters
from lowerbounds.reading.sources import ProblemSource, Source, loader
from lowerbounds.reading.symbols import Symbols
from solvers.game.control import Progress
from solvers.game.watch import heeds_seconds
from solvers.model.exact import Rational

if TYPE_CHECKING:  # A plain solve takes under a second, so it loads no other engine's code.
    from lowerbounds.evidence.asymptotic.best import AsymptoticResult
    from lowerbounds.evidence.listed.deterministic import SidesResult


@overload
def solve(
    source: Source, parameters: Parameters | None = None, *, asymptotic: Literal[True], **more: Any
) -> AsymptoticResult: ...
@overload
def solve(
    source: Source, parameters: Parameters | None = None, *, target: str | Rational, **more: Any
) -> SidesResult: ...
@overload
def solve(
    source: Source,
    parameters: Parameters | None = None,
    *,
    deterministic: Literal[True],
    **more: Any,
) -> SidesResult: ...
@overload
def solve(source: Source, parameters: Parameters | None = None, **more: Any) -> Any: ...
@rules_first(
    "symbolic asymptotic target deterministic max_memory workers scheduler checkpoint resume"
)
@heeds_seconds
def solve(
    source: Source,
    parameters: Parameters | None = None,
    *,
    problem: ProblemSource = None,
    symbolic: Symbols = None,
    asymptotic: bool = False,
    target: str | Rational | None = None,
    deterministic: bool = False,
    method: str = "auto",
    solver: str | None = None,
    exact: bool = False,
    seconds: float | None = None,
    max_states: int | None = None,
    max_memory: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    resume: bool = False,
    progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Answer:
    """Find the best randomized and deterministic competitive ratios on a family of inputs.

    ``source``, ``parameters``, ``problem`` and ``options`` are as for ``load``. With ``symbolic``,
    the answer is for all small values of a parameter ("eps"), for an open interval ("s=1:3"), or
    for a list of one of each. With ``asymptotic``, it is for all
    sequences of the source's items, up to an additive constant. ``deterministic`` skips the
    randomized ratio, and ``target`` only asks whether the adversary can force that ratio on
    deterministic play. On an instance with "consistency", only the algorithms that meet it count.
    ``docs/questions.md`` has the choices that combine.

    A search over an alphabet keeps its tables and cache within ``max_memory`` gigabytes, and takes
    ``workers``, ``scheduler``, ``checkpoint`` and ``resume`` as ``search`` does. The rest is as for
    ``solvers.solve_game``.

    >>> result = solve("large-agent", {"eps": "1/4"})
    >>> result.randomized, result.deterministic
    (Interval(748/793, 748/793), Fraction(15, 16))
    >>> solve("prophet", symbolic="eps").randomized
    1/(2 - eps)
    >>> solve("makespan", target="3/2").forced
    True
    """
    options |= options.pop("_own", {})
    question = pose(
        loader(source, problem, options),
        parameters,
        symbolic=symbolic,
        asymptotic=asymptotic,
        deterministic=deterministic,
        target=target,
    )
    settings = Settings(
        method=method,
        solver=solver,
        exact=exact,
        seconds=seconds,
        max_states=max_states,
        max_memory=max_memory,
        workers=workers,
        scheduler=scheduler,
        checkpoint=checkpoint,
        resume=resume,
        progress=progress,
        problem=problem,
    )
    return ask(question, settings)
