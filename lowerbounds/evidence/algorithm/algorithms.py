"""From what a user names to a mixture of algorithms."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from lowerbounds.answers.question import Given
from lowerbounds.files.user_code import is_reference, load_object
from lowerbounds.instances.instance import CUSTOM, Instance
from lowerbounds.instances.values import Formulas
from lowerbounds.interfaces.algorithm import Algorithm, Mixture
from lowerbounds.problems.catalogue import ALGORITHMS, built_in, listing_of
from solvers.model.errors import InputError
from solvers.model.fields import located, plain, signature, unknown
from solvers.model.player import Invariant, Player
from solvers.model.problem import Problem

AlgorithmSource = str | Mixture | Callable[..., Algorithm | Player | Mixture]
InvariantSource = str | type[Invariant]


def _find(algorithm: AlgorithmSource) -> Mixture | Callable[..., Any]:
    if not isinstance(algorithm, str):
        found: Any = algorithm
    elif is_reference(algorithm):
        found = load_object(algorithm)
    elif algorithm in ALGORITHMS:
        return ALGORITHMS[algorithm]
    else:
        raise unknown("algorithm", algorithm, ALGORITHMS)
    if isinstance(found, Mixture) or (
        callable(found) and not getattr(found, "__abstractmethods__", ())
    ):
        return found  # type: ignore[no-any-return]
    if isinstance(found, Algorithm | Player):
        raise InputError(f"give the class {type(found).__name__} itself, and not an object of it")
    raise InputError(
        f"{algorithm} must be a Mixture, a Player with choose(), or an Algorithm with step()"
    )


def parameters_of(algorithm: AlgorithmSource) -> list[str]:
    """The names of the parameters that an algorithm takes."""
    found = _find(algorithm)
    return [] if isinstance(found, Mixture) else list(signature(found))


def build(algorithm: AlgorithmSource, values: Mapping[str, Any], problem: Problem) -> Mixture:
    """An algorithm with its parameters set, as a mixture."""
    found = _find(algorithm)
    if isinstance(algorithm, str) and algorithm in ALGORITHMS:
        found = built_in(algorithm, problem)
    if isinstance(found, Mixture):
        return found
    with located("the algorithm's parameters"):
        make = partial(found, **Formulas().arguments(found, values))
        made = make()
    return made if isinstance(made, Mixture) else Mixture([(1, make)])


def given(algorithm: AlgorithmSource, values: Mapping[str, Any], instance: Instance) -> Given:
    """An algorithm as a question holds it. On ranges the checker runs it, with its parameters."""
    record = record_of(algorithm, values)
    record |= {"parameters": plain(Formulas().convert(values, dict))} if instance.ranges else {}
    return Given(build(algorithm, values, instance.problem), record)


def find_invariant(source: InvariantSource, problem: Problem) -> tuple[str, Invariant]:
    """The name and the object of a built-in invariant, a class, or ``FILE.py:Name``."""
    if isinstance(source, str) and not is_reference(source):
        known = listing.invariants if (listing := listing_of(problem)) else {}
        if source not in known:
            raise unknown("invariant", source, known)
        return source, known[source]()
    found = load_object(source) if isinstance(source, str) else source
    if not (isinstance(found, type) and issubclass(found, Invariant)):
        raise InputError(f"{source} must be a subclass of lowerbounds.Invariant")
    return CUSTOM + found.__name__, found()


def picks_moves(mixture: Mixture) -> bool:
    """Whether a mixture is of players."""
    return isinstance(mixture.parts[0][1](), Player)


def name_of(maker: Any) -> str:
    """What to call a deterministic algorithm in a table."""
    while isinstance(maker, partial) and not hasattr(maker, "__name__"):
        maker = maker.func
    return str(getattr(maker, "__name__", type(maker).__name__))


def record_of(algorithm: AlgorithmSource, values: Mapping[str, Any]) -> dict[str, Any]:
    """An algorithm's name and parameters, as JSON data. Only a built-in one has its bare name."""
    name = algorithm.rpartition(":")[2] if isinstance(algorithm, str) else name_of(algorithm)
    built_in = isinstance(algorithm, str) and algorithm in ALGORITHMS
    exact = {key: value for key, value in values.items() if built_in}
    written = plain(Formulas().convert(exact, dict))
    return {"name": name if built_in else CUSTOM + name, "parameters": written}
