"""Checking a certificate from a file or from data."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from importlib import import_module
from itertools import groupby
from typing import Any

from lowerbounds.answers.statement import Statement
from lowerbounds.evidence.algorithm.algorithms import AlgorithmSource, InvariantSource
from lowerbounds.files.atomic import PathLike
from lowerbounds.files.json_text import parse_json
from lowerbounds.files.text import read_text
from lowerbounds.instances.instance import CUSTOM, Instance
from lowerbounds.problems.catalogue import ALGORITHMS, problem_named
from lowerbounds.reading.alphabet import with_sequences
from lowerbounds.reading.binding import read_instance
from lowerbounds.reading.sources import ProblemSource, find_rules
from lowerbounds.showing.words import algorithm_title, interval_data
from proofs_check.checker.certificate import Certificate, Verdict, get
from proofs_check.checker.kinds import checker_of
from proofs_check.code import Code
from proofs_check.trust import trusted_files
from solvers.game.watch import stoppable
from solvers.model.errors import CheckError, InputError
from solvers.model.exact import NotPlainError, is_symbolic
from solvers.model.fields import Converter, located
from solvers.model.limits import CheckLimits


@dataclass(frozen=True, repr=False)
class Verified(Statement):
    """What a certificate has shown. A ratio that it is not about is None.

    Ratios for all small values of a parameter are in ``bounds`` and ``to_dict()`` only.
    """

    _checker: str
    _code: tuple[str, ...] = ()

    @property
    def files(self) -> list[str]:
        """The source files on which the verdict rests."""
        numbers = self.terms.target, *(bound.value for bound in self._bounds)
        irrational = self.instance.irrational or any(map(is_symbolic, numbers))
        files = trusted_files(self._checker, self.instance.problem, irrational)
        return [*dict.fromkeys([*files, *self._code])]

    @property
    def asymptotic(self) -> Mapping[str, Any] | None:
        """Where the ratios allow an additive constant: each algorithm's, as JSON data."""
        return super().to_dict().get("asymptotic")

    def summary(self) -> str:
        """The bounds, what they prove, and what that rests on."""
        folders = groupby(sorted(file.rpartition("/") for file in self.files), lambda p: p[0])
        files = [f"{f and f'{f}/: '}{', '.join(part[2] for part in own)}" for f, own in folders]
        said = "\n".join([*self._headline_text(), self.setting, self.meaning])
        return f"Accepted. {said}\nThe verdict rests on these files:\n  " + "\n  ".join(files)

    def to_dict(self) -> dict[str, Any]:
        """The same as JSON data."""
        data = dict.fromkeys(("randomized", "deterministic", "symbolic", "asymptotic", "algorithm"))
        data |= {"impossible": False, "deterministic_impossible": False} | super().to_dict()
        data |= {"randomized": None, "deterministic": None} if self.terms.symbolic else {}
        data["worst_ratio"] = self.worst_ratio and interval_data(self.worst_ratio)
        return {"accepted": True, **data, "files": self.files, "instance": self.instance.data}


@stoppable()
def check_certificate(
    certificate: PathLike | Mapping[str, Any],
    *,
    problem: ProblemSource = None,
    algorithm: AlgorithmSource | None = None,
    invariant: InvariantSource | None = None,
    max_states: int | None = None,
) -> Verified:
    """Verify a certificate in exact arithmetic, or raise ``CheckError``.

    ``problem`` names the rules where they are not built in. On ranges, so do ``algorithm`` and
    ``invariant``. A certificate never loads code.

    >>> import lowerbounds
    >>> check_certificate(lowerbounds.solve("large-agent", {"eps": "1/4"}).certificate()).randomized
    Interval(748/793, 748/793)
    """
    return checked(certificate, problem, algorithm, invariant, max_states)[0]


def checked(
    certificate: PathLike | Mapping[str, Any],
    problem: ProblemSource,
    algorithm: AlgorithmSource | None,
    invariant: InvariantSource | None,
    max_states: int | None,
) -> tuple[Verified, Certificate]:
    """The verdict, and the evidence as it was read."""
    if not isinstance(certificate, str | os.PathLike | Mapping):
        raise InputError("a certificate is a file, or data such as result.certificate()")
    given, limits = find_rules(problem), CheckLimits.at(max_states)
    with nullcontext() if isinstance(certificate, Mapping) else located(str(certificate)):
        data = (
            certificate
            if isinstance(certificate, Mapping)
            else parse_json(read_text(certificate, limits.bytes))
        )
        checker, code = checker_of(data), Code(data, algorithm, invariant)
        if (algorithm or invariant) and data.get("question") != "ranges":
            raise InputError("only a certificate on ranges is checked against a player's code")
        with located("instance"):
            name, rules = problem_named(data["instance"].get("problem"), given)
        read = Certificate(data, name, rules, limits, Converter(limits.digits), code.found)
        instance, terms, bounds = _verdict(checker, read)
        verified = Verified(Instance.of(instance), terms, tuple(bounds), checker, code.files())
        if bounds[0].of == "algorithm":
            terms = replace(terms, algorithm=_name(data, verified, limits))
    return replace(verified, terms=terms), read


def _verdict(checker: str, certificate: Certificate) -> Verdict:
    data, rules = certificate.data, certificate.rules
    check: Callable[[Certificate], Verdict] = import_module(checker).check
    try:
        return check(certificate)
    except NotPlainError:  # The checker reads no formulas, but a person may have written some.
        if "parameter" in data:
            raise
        with located("instance"):
            evaluated = read_instance(data["instance"], rules).data
    return check(replace(certificate, data={**data, "instance": evaluated}))


def _name(data: Any, verified: Verified, limits: CheckLimits) -> str:
    """Whose moves they are. A built-in algorithm is run, lest other moves pass under its name."""
    from lowerbounds.questions.run import run

    named, instance = get(data, "algorithm", Mapping), verified.instance
    name, parameters = get(named, "name", str), get(named, "parameters", Mapping)
    if name.startswith(CUSTOM) or verified.instance.ranges:
        return algorithm_title(name, parameters)
    if name not in ALGORITHMS:  # Anything else might be FILE.py:Name.
        raise InputError(f"{name!r:.60} is not a built-in algorithm")
    asymptotic, alphabet = verified.terms.asymptotic, instance.alphabet
    if alphabet and not asymptotic:
        instance = with_sequences(instance, [[place - 1 for place in data["input"]]], False)
    own = run(instance, name, parameters, asymptotic=asymptotic, max_states=limits.states)
    ratio = own.against(alphabet) if alphabet and not asymptotic else own.worst_ratio
    if ratio != verified.worst_ratio or own.constant > verified.constant:
        raise CheckError(f"{name} does not have the claimed ratio, so these are not its moves")
    return algorithm_title(name, parameters)
