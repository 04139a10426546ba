"""``sweep``: the best ratio for each value of some parameters."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import Any

from lowerbounds.answers.question import Settings
from lowerbounds.evidence.algorithm.algorithms import AlgorithmSource
from lowerbounds.instances.formula import spelling
from lowerbounds.instances.values import Formulas
from lowerbounds.problems.catalogue import FAMILIES
from lowerbounds.questions.asking import ask, pose
from lowerbounds.questions.keywords import rules_first
from lowerbounds.questions.sweep.result import SweepResult, SweepRow, setting_of
from lowerbounds.reading.parameters import Parameters, parameter_dict
from lowerbounds.reading.sources import ProblemSource, Source, loader
from lowerbounds.reading.symbols import Symbols, read_symbols
from solvers.game.control import Control, Progress
from solvers.game.watch import heeds_seconds
from solvers.model.errors import InputError, LimitError
from solvers.model.exact import Rational
from solvers.model.fields import located

MAX_ROWS = 1_000


@rules_first("symbolic asymptotic deterministic target algorithm")
@heeds_seconds
def sweep(
    source: Source,
    parameters: Parameters | None = None,
    *,
    problem: ProblemSource = None,
    symbolic: Symbols = None,
    asymptotic: bool = False,
    deterministic: bool = False,
    target: str | Rational | None = None,
    algorithm: AlgorithmSource | None = None,
    seconds: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> SweepResult:
    """Solve for every combination of values. Each parameter has a list of them, or just one.

    A built-in family with no list is swept over a default one. At a limit or an interrupt, the rows
    so far are returned. The other arguments are as for ``solve``, or for ``run``.

    >>> sweep("prophet", {"eps": ["1/2", "1/3", "1/4", "1/5", "1/6"]}).closed_form.formula
    '-1/(eps - 2)'
    """
    lists = {name: _values(name, given) for name, given in parameter_dict(parameters).items()}
    if isinstance(source, str) and source in FAMILIES and all(len(v) == 1 for v in lists.values()):
        _, name, values = FAMILIES[source]
        if name not in map(spelling, [*lists, *read_symbols(symbolic)[0]]):
            lists[name] = _values(name, values)
    if not lists:
        raise InputError("a sweep needs values of a parameter, as in -p eps=1/4,1/10,1/20")
    if math.prod(map(len, lists.values())) > MAX_ROWS:
        raise LimitError(f"a sweep has at most {MAX_ROWS:,} rows")
    settings = [
        dict(zip(lists, values, strict=True)) for values in itertools.product(*lists.values())
    ]
    options |= options.pop("_own", {})
    load, control, rows = loader(source, problem, options), Control(seconds, progress), []
    try:
        for setting in settings:
            with located(at := setting_of(setting)):
                question = pose(
                    load,
                    setting,
                    symbolic=symbolic,
                    asymptotic=asymptotic,
                    deterministic=deterministic,
                    target=target,
                    algorithm=algorithm,
                )
                left, report = (
                    None if seconds is None else control.remaining,
                    partial(_report, control, at),
                )
                result = ask(
                    question, Settings(seconds=left, max_states=max_states, progress=report)
                )
            if not any(bound.of == question.asked[0] for bound in result.bounds):
                raise LimitError(f"at {at}, {result.unfinished}")
            rows.append(SweepRow(setting, result))
            if not result.finished:
                return SweepResult(tuple(rows), f"stopped early at {at}")
    except (LimitError, KeyboardInterrupt) as error:
        if not rows:
            raise
        return SweepResult(tuple(rows), str(error) or "interrupted")
    return SweepResult(tuple(rows))


def _report(control: Control, setting: str, progress: Progress) -> None:
    control.report(f"{setting}: {progress.activity}", progress.gap)


def _values(name: str, given: Any) -> list[Fraction]:
    if isinstance(given, str):
        given = given.split(",")
    with located(f"parameter {name}"):
        several = given if isinstance(given, Iterable) else [given]
        listed = list(itertools.islice(several, MAX_ROWS + 1))
        if not listed:
            raise InputError("has no values")
        return list(dict.fromkeys(map(Formulas().number, listed)))
