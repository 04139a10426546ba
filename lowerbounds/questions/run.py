"""``run``: one algorithm on one instance, in exact arithmetic."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, overload

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.question import Settings
from lowerbounds.evidence.algorithm.algorithms import AlgorithmSource, InvariantSource
from lowerbounds.evidence.algorithm.listed import RunResult
from lowerbounds.evidence.algorithm.worst_case import WorstCase
from lowerbounds.questions.asking import ask, pose
from lowerbounds.questions.keywords import rules_first
from lowerbounds.reading.parameters import Parameters
from lowerbounds.reading.sources import ProblemSource, Source, loader
from solvers.game.control import Progress
from solvers.game.watch import heeds_seconds
from solvers.model.exact import Rational


@overload
def run(
    source: Source,
    algorithm: AlgorithmSource,
    parameters: Parameters | None = None,
    *,
    asymptotic: Literal[True],
    **more: Any,
) -> WorstCase: ...
@overload
def run(
    source: Source, algorithm: AlgorithmSource, parameters: Parameters | None = None, **more: Any
) -> RunResult | Any: ...
@rules_first("ratio invariant seconds progress")
@heeds_seconds
def run(
    source: Source,
    algorithm: AlgorithmSource,
    parameters: Parameters | None = None,
    *,
    problem: ProblemSource = None,
    asymptotic: bool = False,
    ratio: str | Rational | None = None,
    invariant: InvariantSource | None = None,
    seconds: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Answer:
    """Play an algorithm on every input of an instance, or find its ``asymptotic`` ratio.

    ``algorithm`` is a built-in name, a subclass of ``Player`` or ``Algorithm``, a ``Mixture``, a
    function from parameters to any of those, or ``FILE.py:Name``. A parameter goes to the source
    and to the algorithm, whichever take it. The rest is as for ``load``. Listed sequences give a
    ``RunResult``, an alphabet a ``WorstCase``, and ranges a ``RangesResult``. With ``ratio``, the
    answer says whether that ``holds``. On ranges, an ``invariant`` shows it for every length.

    >>> run({"sequences": [[{"share": "3/4", "reward": 1}]]}, "alg-omac").worst_ratio
    Interval(1/2, 1/2)
    >>> run("paging", "lru", {"k": 3}, asymptotic=True).worst_ratio
    Interval(3, 3)
    """
    options |= options.pop("_own", {})
    load = loader(source, problem, options)
    question = pose(
        load,
        parameters,
        asymptotic=asymptotic,
        algorithm=algorithm,
        ratio=ratio,
        invariant=invariant,
    )
    return ask(question, Settings(max_states=max_states, seconds=seconds, progress=progress))
