"""From a source and some choices to a question, and from there to its answer."""

from __future__ import annotations

import warnings
from dataclasses import replace
from fractions import Fraction
from functools import partial
from importlib import import_module
from typing import Any

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.question import (
    Adversary,
    Choices,
    Numbers,
    Over,
    Player,
    Question,
    Settings,
    Symbolic,
)
from lowerbounds.evidence.algorithm.algorithms import (
    AlgorithmSource,
    InvariantSource,
    find_invariant,
    given,
    parameters_of,
)
from lowerbounds.instances.formula import spelling
from lowerbounds.instances.instance import Instance
from lowerbounds.instances.values import Formulas
from lowerbounds.questions.engines import Engine, check_settings, engines_for
from lowerbounds.reading.alphabet import as_asymptotic
from lowerbounds.reading.parameters import Parameters, parameter_dict
from lowerbounds.reading.sources import Loader
from lowerbounds.reading.symbols import Symbols, read_symbols
from solvers.game.watch import TimeLimitError
from solvers.model.errors import InputError, InputWarning, LimitError
from solvers.model.exact import Rational, short_text
from solvers.model.fields import located
from solvers.model.problem import sign_of
from solvers.model.signs import Signs
from solvers.model.terms import Span


def pose(
    load: Loader,
    parameters: Parameters | None = None,
    *,
    symbolic: Symbols = None,
    asymptotic: bool = False,
    deterministic: bool = False,
    target: str | Rational | None = None,
    algorithm: AlgorithmSource | None = None,
    ratio: str | Rational | None = None,
    invariant: InvariantSource | None = None,
) -> Question:
    """Load the instance, and refuse choices that no engine takes."""
    player: Player = "deterministic" if deterministic else "randomized"
    player, shared = "target" if target is not None else player, list[str]()
    if algorithm is not None:
        if player != "randomized":
            raise InputError("one algorithm is neither --deterministic nor asked for a --target")
        player, shared = "algorithm", parameters_of(algorithm)
    (names, span), functions, over = read_symbols(symbolic), None, None
    if taken := [n for n in names if spelling(n) in map(spelling, parameter_dict(parameters))]:
        raise InputError(f"{taken[0]} is symbolic, so it takes no value")
    numbers: Numbers
    values: dict[str, Any]
    if span:
        (instance, over), values, numbers = _on_interval(load, parameters, span), {}, "interval"
    elif names:
        (instance, functions), values = _with_function(load, parameters, names[0]), {}
        numbers = "symbolic"
    else:
        instance, values = load(parameters, shared)
        numbers = "algebraic" if instance.irrational else "fractions"
    adversary: Adversary = "alphabet" if instance.alphabet else "sequences"
    if instance.ranges:
        adversary = "ranges"
        if asymptotic and invariant is None:
            raise InputError("on ranges, every length is asked with run --invariant")
        asymptotic = False
    elif invariant is not None:
        raise InputError('an invariant goes with an instance that has "ranges"')
    choices = Choices(
        "asymptotic" if asymptotic else adversary,
        numbers,
        player,
        bool(instance.family.consistency),
    )
    engines_for(choices)
    instance = as_asymptotic(instance) if asymptotic else instance
    if played := None if algorithm is None else given(algorithm, values, instance):
        own = None if invariant is None else find_invariant(invariant, instance.problem)
        played = played._replace(ratio=_target(ratio, instance, "ratio"), invariant=own)
    return Question(instance, choices, _target(target, instance), functions, played, over)


def ask(question: Question, settings: Settings) -> Answer:
    """The answer of the first engine within whose limits the question lies."""
    first, *others = engines_for(question.choices)
    check_settings(first, settings)
    try:
        return _answer(first, question, settings)
    except LimitError as error:
        if isinstance(error, TimeLimitError) or settings.method != "auto" or settings.solver:
            raise
        limit = error.with_traceback(None)  # The frames hold the game that grew too large.
    for engine in others:
        if found := _answer(engine, question, settings):
            return found
    raise limit


def _answer(engine: Engine, question: Question, settings: Settings) -> Answer:
    """Only an engine that is not the first for its question may decline, with None."""
    module = import_module(f"lowerbounds.evidence.{engine.module}")
    answer: Answer = module.answer(question, settings)
    if question.algorithm and question.algorithm.ratio is not None:
        return replace(answer, terms=replace(answer.terms, ratio=question.algorithm.ratio))
    return answer


def _with_function(
    load: Loader, parameters: Parameters | None, name: str
) -> tuple[Instance, Symbolic]:
    from solvers.model.symbolic import Variable

    variable, values = Variable(name), parameter_dict(parameters)

    def plain(point: Fraction) -> Instance:
        return _quietly(load, values, {name: point})

    with (signs := Signs(variable)).noting():
        small = variable.values[name]
        return load(values | {name: small}, ())[0], Symbolic(small, signs, plain)


def _on_interval(load: Loader, parameters: Parameters | None, span: Span) -> tuple[Instance, Over]:
    from solvers.model.curves import inside
    from solvers.model.symbolic import Variable

    variable = Variable(span.small, span.parameter, inside(span.low, span.high))
    values = parameter_dict(parameters)
    with (
        located(f"for {span.parameter} near {short_text(variable.point)}"),
        Signs(variable).noting(),
    ):
        return load(values | variable.values, ())[0], Over(span, partial(_quietly, load, values))


def _quietly(load: Loader, parameters: dict[str, Any], more: dict[str, Any]) -> Instance:
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return load(parameters | more, ())[0]


def _target(
    written: str | Rational | None, instance: Instance, what: str = "target"
) -> Fraction | None:
    if written is None:
        return None
    with located(what):
        if isinstance(written, float):
            raise InputError('must be exact, such as "19/14" or a Fraction, and not a float')
        if (target := Formulas().number(written)) < 0:
            raise InputError(
                f"a ratio to {'force' if what == 'target' else 'show'} cannot be negative"
            )
    if sign_of(instance.problem) * (target - 1) > 0:
        side = "at most" if target > 1 else "at least"
        hint = f"did you mean {short_text(1 / target)}?" if target else "is it upside down?"
        warnings.warn(
            f"the ratio of a {instance.problem.objective} is ALG/OPT, which is {side} 1, "
            f"and the {what} is {short_text(target)}; {hint}",
            InputWarning,
            4,
        )
    return target
