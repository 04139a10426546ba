"""A player on all real inputs: its code is run again, with the certificate's lemmas and no LP."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache
from itertools import count
from typing import Any

from proofs_check.checker.certificate import Certificate, Verdict, get
from solvers.model.bounds import Bound
from solvers.model.errors import CheckError, InputError, LimitError
from solvers.model.exact import varies, whole_if_possible
from solvers.model.fields import Converter, expect, located
from solvers.model.limits import RAISE, report
from solvers.model.real.branches import Branches, Lemma
from solvers.model.real.induction import Induction
from solvers.model.real.play import Makers, second_opinion
from solvers.model.real.proof import Demand, Proof
from solvers.model.real.witness import ratio_on
from solvers.model.symbolic import Variable
from solvers.model.terms import Terms


def check(certificate: Certificate) -> Verdict:
    """The hard side by one input, and the achieved side by the lemmas."""
    instance, claim = certificate.instance(), get(certificate.data, "claim", Mapping)
    if instance.ranges is None or not claim.keys() & {"hard", "achieved"}:
        raise InputError('the claim must be about one side or both, of an instance with "ranges"')
    makers, invariant = certificate.code(instance)
    second_opinion(instance.problem, makers, instance.ranges)
    bounds, attained = [], None
    if "hard" in claim:
        ratio, attained = _hard_side(certificate, instance, makers)
        text = get(claim, "hard", str | int)
        if ratio != (
            {"oo": math.inf, "-oo": -math.inf}.get(text) or certificate.number(claim, "hard")
        ):
            raise CheckError("the input does not have the claimed ratio")
        bounds.append(Bound("algorithm", "hard", ratio))
    if "achieved" not in claim:
        return Verdict(instance, Terms(attained=attained), bounds)
    ratio, branches, constant = certificate.number(claim, "achieved"), _table(certificate), 0
    if ratio < 0 or not (invariant or instance.ranges.length):
        raise InputError('the ratio must be at least 0, and needs a "length" or an invariant')
    subject = branches, instance.problem, instance.ranges, makers
    if invariant:
        constant = Induction(*subject, invariant[1]).run(ratio)
    else:
        strict, studied = (get(certificate.data, key, bool) for key in ("strict", "studied"))
        if strict and not ratio:
            raise InputError("a strict claim needs a positive ratio")
        Proof(*subject, studied).run(Demand(ratio, strict))
        if strict and bounds and bounds[0].value == ratio and not attained:
            attained = False
    if constant != (certificate.number(claim, "constant") if "constant" in claim else 0):
        raise CheckError("the claimed additive constant is not that of the potential")
    if constant and bounds:
        raise CheckError("an input shows a strict ratio only, and the other side has a constant")
    bounds.append(Bound("algorithm", "achieved", ratio, constant=constant or None))
    terms = Terms(
        asymptotic=bool(constant), invariant=invariant[0] if invariant else "", attained=attained
    )
    return Verdict(instance, terms, bounds)


def _hard_side(certificate: Certificate, instance: Any, makers: Makers) -> tuple[Any, bool | None]:
    """The ratio on the input, and True unless that is a limit."""
    entries, sequence = get(certificate.data, "input", list), []
    converter = Converter(certificate.limits.digits, Variable("eps").values)
    for number, entry in enumerate(entries, 1):
        with located(f"input, item {number}"):
            fields = converter.arguments(
                type(instance.problem).item, expect(entry, Mapping, "an object")
            )
            listed = certificate.converter.known_arguments(
                type(instance.problem).item,
                {k: v for k, v in entry.items() if k in instance.ranges.choices},
                (),
            )
            sequence.append({key: _lowered(own) for key, own in fields.items()} | listed)
    limit = any(varies(own) for fields in sequence for own in fields.values())
    return ratio_on(instance.problem, instance.ranges, makers, sequence), None if limit else True


def _lowered(number: Any) -> Any:
    return number.at() if varies(number) and number.is_constant else number


def _table(certificate: Certificate) -> Branches:
    calls, most = count(1), certificate.limits.states

    def tick() -> None:
        if (number := next(calls)) > most:
            raise LimitError(f"the proof has over {most:,} branches; {RAISE}")
        if not number % 256:
            report(f"following the branches: {number:,}")

    @cache
    def read(text: str | int) -> Any:
        return whole_if_possible(certificate.converter.number(text))

    def pairs(listed: Any) -> list[tuple[int, Any]]:
        places, numbers = listed[::2], listed[1::2]
        kinds = {*map(type, places)} == {int} and {*map(type, numbers)} <= {int, str}
        if len(listed) % 2 or not kinds or min(places) < 0:
            raise InputError(f"expected pairs of a place and a number, and found {listed!r:.60}")
        return list(zip(places, map(read, numbers), strict=True))

    branches, rows = Branches(tick), {}
    for number, row in enumerate(get(certificate.data, "rows", list), 1):
        with located(f"row {number}"):
            relation, *terms = expect(row, list, "a list") or [None]
            form = {unknown: c for unknown, c in pairs(terms) if c}
            rows[number] = branches.row(form, relation == ">")
    for number, lemma in enumerate(get(certificate.data, "lemmas", list), 1):
        with located(f"lemma {number}"):
            places, weights = zip(*pairs(expect(lemma, list, "a list")), strict=True)
        if not (
            rows.keys() >= set(places)
            and branches.learn(Lemma(tuple(map(rows.__getitem__, places)), weights))
        ):
            raise CheckError(f"the rows of lemma {number} do not add up to a contradiction")
    return branches
