"""Which specification takes a certificate, and the file that comes of it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any

from lowerbounds.problems.makespan.rules import Scheduling
from proofs_check.checker.alphabet.check import Sides
from proofs_check.checker.certificate import Certificate
from proofs_check.checker.listed.game import Game
from proofs_check.checker.mixtures import Algorithm, read_algorithms, read_moves
from proofs_check.coq import machines, omac
from proofs_check.coq.evidence import chances_of
from proofs_check.coq.source import Source, Theorem
from proofs_check.coq.table import MAX_SIZE, Table, TooLargeError
from solvers.model.bounds import Bound, is_finite
from solvers.model.errors import InputError
from solvers.model.exact import is_symbolic, plain_number
from solvers.model.guards import is_built_in
from solvers.model.instance import Instance


def _not_covered(what: str) -> InputError:
    return InputError(
        f"--coq does not cover {what}. It covers rational ratios from solve: strategies for bin "
        "stretching and makespan; both sides of additive OMAC on listed sequences; and any rules "
        "as a finite table, with both sides on listed sequences and hard sides over an alphabet"
    )


def source_of(certificate: Certificate, instance: Instance, bounds: Sequence[Bound]) -> Source:
    """The file for a certificate that the checker has accepted. It may leave some bounds out."""
    if certificate.question not in (None, "target", "ratios"):
        raise _not_covered(f"the question {certificate.question!r}")
    if not instance.alphabet and instance.family.consistency:
        raise _not_covered("consistency")
    if instance.irrational or any(is_symbolic(bound.value) for bound in bounds):
        raise _not_covered("irrational numbers")
    bounds = [bound for bound in bounds if is_finite(bound.value)]
    source = (_over_an_alphabet if instance.alphabet else _listed)(certificate, instance, bounds)
    if not (source and source.theorems):
        raise _not_covered("any bound of this certificate")
    return source


def _listed(certificate: Certificate, instance: Instance, bounds: list[Bound]) -> Source:
    if not any((game := Game(instance, certificate.limits)).optima):
        raise _not_covered("inputs that all have OPT = 0, whose ratio is 1 by convention only")
    if certificate.question is None and omac.covers(game):
        return omac.source(game, certificate, bounds)
    table, theorems = Table(game), list[Theorem]()
    for bound in bounds:
        if bound.side == "hard" and bound.of == "randomized":
            theorems.append(table.yao(bound, chances_of(game, certificate)))
        elif bound.side == "hard":
            theorems += table.strategy(bound)
        elif bound.of == "randomized":
            theorems += table.achieved(bound, read_algorithms(certificate))
        else:
            own = Algorithm(read_moves(certificate.data["deterministic"]))
            theorems += table.achieved(bound, [own])
    return table.source(theorems)


def _over_an_alphabet(
    certificate: Certificate, instance: Instance, bounds: list[Bound]
) -> Source | None:
    hard, rules = {bound.of: bound for bound in bounds if bound.side == "hard"}, instance.problem
    if "deterministic" in hard and isinstance(rules, Scheduling) and is_built_in(type(rules)):
        with suppress(TooLargeError):
            if "randomized" in hard:
                return _hard_sides(certificate, instance, hard)
        return machines.source(instance, hard["deterministic"], certificate.data["deterministic"])
    return _hard_sides(certificate, instance, hard) if hard else None


def _hard_sides(certificate: Certificate, instance: Instance, hard: Mapping[Any, Bound]) -> Source:
    """A hard side on some of the inputs holds on all, so the table has those that it needs."""
    strategy, data = hard.get("deterministic"), certificate.data
    chances: dict[tuple[int, ...], Fraction] = {}
    for entry in data["randomized"]["adversary"] if "randomized" in hard else ():
        chance = plain_number(entry["probability"], certificate.limits.digits)
        chances[tuple(entry["items"])] = chances.get(tuple(entry["items"]), 0) + chance
    lines = _lines(instance, data["deterministic"]) if strategy else []
    inputs = list(map(list, dict.fromkeys([*chances, *lines])))
    table = Table(Sides(instance, certificate.limits).game(inputs))
    theorems = list(table.strategy(strategy)) if strategy else []
    if chances:
        theorems.insert(0, table.yao(hard["randomized"], dict(enumerate(chances.values()))))
    return table.source(theorems)


def _lines(instance: Instance, evidence: Mapping[str, Any]) -> list[tuple[int, ...]]:
    """The inputs that a strategy can play. Where items may be hidden, that is all inputs."""
    alphabet, nodes = instance.alphabet, evidence["strategy"]
    assert alphabet
    hidden = any(isinstance(label, list) for label, _ in nodes)

    def everything(past: tuple[int, ...], _: Any) -> dict[int, Any]:
        letters = tuple(n - 1 for n in past)
        if len(past) == alphabet.length or (
            past and alphabet.prefixes and alphabet.measure(instance.problem, letters) is None
        ):
            return {}
        return dict.fromkeys(range(1, len(alphabet.following(letters)) + 1))

    def played(_: tuple[int, ...], reached: set[int]) -> dict[int, Any]:
        following: dict[int, set[int]] = {}
        for label, answers in (nodes[n - 1] for n in reached if 0 < n <= len(nodes)):
            following.setdefault(label, set()).update(answers.values())
        return following

    found = list(islice(_sequences(everything if hidden else played), MAX_SIZE + 1))
    if len(found) > MAX_SIZE:
        raise TooLargeError
    return [
        own
        for own in found
        if alphabet.measure(instance.problem, tuple(n - 1 for n in own)) is not None
    ]


def _sequences(following: Callable[[Any, Any], dict[int, Any]]) -> Iterator[tuple[int, ...]]:
    waiting: list[tuple[tuple[int, ...], Any]] = [((), {1})]
    for past, reached in waiting:  # The list grows while it is read.
        for letter, later in following(past, reached).items():
            waiting.append(((*past, letter), later))
            yield waiting[-1][0]
