"""``search``: find hard inputs that nobody wrote down."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.question import Settings
from lowerbounds.evidence.algorithm.algorithms import AlgorithmSource
from lowerbounds.files.atomic import PathLike
from lowerbounds.files.user_code import is_reference
from lowerbounds.instances.values import Formulas
from lowerbounds.questions.asking import ask
from lowerbounds.questions.keywords import rules_first
from lowerbounds.questions.refine.refine import refined
from lowerbounds.questions.refine.result import RefinedResult
from lowerbounds.questions.refine.seeds import check_refinable
from lowerbounds.questions.search.checkpoint import Checkpoint
from lowerbounds.questions.search.hunt import Hunt
from lowerbounds.questions.search.objective import INVALID
from lowerbounds.questions.search.plan import Planner
from lowerbounds.questions.search.polish import Polished, polish
from lowerbounds.questions.search.restate import MAX_STATES, restated
from lowerbounds.questions.search.result import SearchResult
from lowerbounds.questions.search.space import Point, Space
from lowerbounds.questions.search.workers import Workers, run_tasks
from lowerbounds.reading.parameters import Parameters, parameter_dict
from lowerbounds.reading.sources import ProblemSource, Source, load, read_once
from solvers.game.control import Control, Progress
from solvers.game.watch import TimeLimitError, finishing, stoppable
from solvers.model.errors import InputError, InputWarning, LimitError
from solvers.model.fields import located

DEFAULT_SECONDS = 30.0
_PROBES = 50
_CANDIDATES = 5
_Result = TypeVar("_Result")
_AFTERWARDS = 0.2
_START = 3.0
"""Seconds that workers get to start, however short the search."""


@rules_first("asymptotic")
@stoppable()
def search(
    agents: int | None = None,
    *,
    against: AlgorithmSource | None = None,
    deterministic: bool = False,
    asymptotic: bool = False,
    problem: ProblemSource = None,
    blocks: int | None = None,
    branches: int = 1,
    max_share: Any = None,
    one_quality: bool = False,
    template: Source | None = None,
    ranges: Mapping[str, Any] | None = None,
    parameters: Parameters | None = None,
    start: Source | None = None,
    seed: int = 0,
    seconds: float | None = None,
    evaluations: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    width: int = 8,
    checkpoint: PathLike | None = None,
    resume: bool = False,
    progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> SearchResult:
    """Look for the instance that is hardest for all algorithms, or for the one it is ``against``.

    Each argument is the flag of that name in ``docs/search.md``. A range is a pair of numbers, a
    ``range`` of whole numbers, or text such as ``"1/10:2"`` or ``"1..9"``. ``options`` are keys of
    the instance, such as ``preemption=False`` or ``rewards="coverage"``.

    >>> search(1, against="bp", evaluations=50, workers=1).ratio
    Fraction(0, 1)
    """
    if evaluations is not None and evaluations < 1:
        raise InputError("evaluations must be at least 1")
    options |= options.pop("_own", {})
    spans = {name: _span(name, given) for name, given in (ranges or {}).items()}
    with located("max-share"):
        cap = None if max_share is None else Formulas().number(max_share)
    hunt = Hunt(
        agents=agents,
        blocks=blocks,
        branches=branches,
        problem=_anywhere(problem),
        options=options,
        parameters=parameter_dict(parameters),
        template=None if template is None else _anywhere(read_once(template, problem)),
        ranges={name: span[:2] for name, span in spans.items()},
        whole=tuple(name for name, span in spans.items() if span[2]),
        max_share=cap,
        one_quality=one_quality,
        against=_anywhere(against),
        deterministic=deterministic,
        start=None if start is None else load(start, problem=problem).data,
        seed=seed,
        width=width,
        asymptotic=asymptotic,
    )
    seconds = DEFAULT_SECONDS if seconds is None and not evaluations else seconds
    control = Control(seconds, progress)
    with stoppable(None if seconds is None else max(seconds, _START)) as watch:
        space = Space(hunt)
        _probe(space)
        if hunt.start is not None:
            space.locate(hunt.start)
        pool, interrupted = Workers(workers, scheduler, width), False
        try:
            stored = Checkpoint(space, checkpoint, resume)
            planner = Planner(space, stored.findings, evaluations)
            try:
                run_tasks(hunt, planner, stored, pool, control)
            except KeyboardInterrupt:
                interrupted = not watch.stopping
        finally:
            with finishing():
                pool.close()
    control.report("simplifying and certifying the best instance")
    with finishing(_AFTERWARDS):
        found = _certified(space, stored, seconds is not None)
    return replace(found, interrupted=interrupted or watch.signalled)


def _if_time(timed: bool, work: Callable[[], _Result], what: str) -> _Result | None:
    """Work that a result can do without. After a time limit, it has the grace period."""
    try:
        with stoppable(0 if timed else None):
            return work()
    except (TimeLimitError, KeyboardInterrupt):
        warnings.warn(f"there was no time left to {what}", InputWarning, 2)
        return None


def _span(name: str, given: Any) -> tuple[Fraction, Fraction, bool]:
    """A range's ends, and whether it takes whole numbers only."""
    whole = isinstance(given, range) or (isinstance(given, str) and ".." in given)
    if isinstance(given, str):
        given = given.split(".." if whole else ":")
    ends = (given.start, given.stop - 1) if isinstance(given, range) else given
    with located(f"the range of {name}"):
        if not isinstance(ends, list | tuple) or len(ends) != 2:
            raise InputError("write LOW:HIGH, or LOW..HIGH for whole numbers")
        low, high = (Fraction(Formulas().convert(end, int if whole else Fraction)) for end in ends)
        if not -(10**100) < low < high < 10**100 or 0 < low < Fraction(1, 10**100):
            raise InputError("its low end must be below its high end, and both within 1e±100")
    return low, high, whole


def _anywhere(reference: Any) -> Any:
    """A reference to a user's file that also works from a worker's folder."""
    if isinstance(reference, str) and is_reference(reference):
        file, _, name = reference.rpartition(":")
        return f"{Path(file).resolve()}:{name}"
    return reference


def _probe(space: Space) -> None:
    """Report at once, and not after the whole search, if the problem refuses most of the space."""
    rng, errors = np.random.default_rng(0), []
    for _ in range(_PROBES):
        point = Point((-1,), space.random_rows(rng, 1))
        try:
            instance = space.instance(point)
        except (InputError, LimitError) as error:
            errors.append(error)
    if len(errors) == _PROBES:
        raise errors[0]
    if 2 * len(errors) > _PROBES:
        refused = f"{len(errors)} of {_PROBES} sample points are refused, and the search skips such"
        warnings.warn(f"{refused}: {errors[0]}", InputWarning, 3)
    space.question(instance)


def _simplified(space: Space, stored: Checkpoint) -> list[Polished]:
    """The hardest finding, and the next ones if floats misjudged it."""
    polished: list[Polished] = []
    for finding in stored.ranked[:_CANDIDATES]:
        if finding.point is not None and all(p.value > finding.value + 1e-4 for p in polished):
            polished.append(polish(space, finding.point))
    return polished


def _certified(space: Space, stored: Checkpoint, timed: bool) -> SearchResult:
    """Simplify the hardest finding, and solve it exactly."""
    polished = _if_time(timed, lambda: _simplified(space, stored), "simplify the instance")
    if polished is None and (best := stored.ranked[0]).point is not None:
        unrounded: list[Any] = [[Fraction] * space.columns for _ in best.point.parents]
        polished = [Polished(best.value, best.point, unrounded)]
    if not polished or min(p.value for p in polished) == INVALID:
        raise LimitError(
            "the search ended before any task found a valid instance; it needs workers and time"
        )
    _, point, rounders = min(polished, key=lambda entry: entry.value)
    hunt, question = space.hunt, space.question(space.instance(point, rounders))
    answer, limiting = ask(question, Settings()), None
    if not any(bound.of == hunt.whose for bound in answer.bounds):
        raise LimitError(f"the {hunt.whose} ratio of the instance found could not be certified")
    if question.choices == ("sequences", "fractions", "randomized", False) and not hunt.template:
        limiting = _if_time(
            timed, partial(restated, answer, hunt.deterministic), "restate it in eps"
        )
    moved = None
    if hunt.whose == "deterministic" and not hunt.parametric:
        moved = _if_time(timed, partial(_refined, answer), "refine it")
    found = space.parameters(point, rounders) if hunt.parametric else {}
    return SearchResult(hunt.whose, found, stored.evaluations, False, answer, limiting, moved)


def _refined(answer: Answer) -> RefinedResult | None:
    """Harder numbers for a small instance, where ``refine`` takes it and finds some."""
    if answer.instance.alphabet or answer.terms.asymptotic:
        return None
    try:
        check_refinable(answer.instance)
        found = refined(
            answer.instance, settings := Settings(max_states=MAX_STATES), settings.control()
        )
    except (InputError, LimitError):
        return None
    return found if found.moved else None
