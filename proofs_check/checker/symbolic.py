"""Claims for all small values of a parameter: the listed checker, over functions of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from proofs_check.checker.certificate import Certificate, Verdict, get
from proofs_check.checker.listed.check import best_ratios
from proofs_check.checker.listed.game import Game
from solvers.model.bounds import between
from solvers.model.errors import CheckError, InputError
from solvers.model.exact import limit_text, plain_number, short_text
from solvers.model.fields import Converter, located
from solvers.model.instance import Instance
from solvers.model.plain_points import parting_point
from solvers.model.signs import Signs
from solvers.model.symbolic import Variable
from solvers.model.terms import Range, terms_of


def check(certificate: Certificate) -> Verdict:
    """The usual steps must pass, and none of their comparisons may change within the range."""
    limits, claim = certificate.limits, get(certificate.data, "claim", Mapping)
    variable = Variable(get(certificate.data, "parameter", str))
    with located("claim"):
        if (up_to := plain_number(get(claim, "up_to", str | int), limits.digits)) <= 0:
            raise InputError("'up_to' must be positive")
    certificate = replace(certificate, converter=Converter(limits.digits, variable.values))
    with (signs := Signs(variable)).noting():
        game = Game(instance := certificate.instance(), limits)
        ratio = _claimed(claim, variable, certificate.converter) if "numerator" in claim else None
        bounds = best_ratios(game, certificate, between("randomized", ratio, ratio, game.sign))
        terms = terms_of(game.problem, game.expansion.paths)
    if not signs.hold_up_to(up_to):
        end = short_text(up_to)
        raise CheckError(f"a sign on which the claim rests changes at or before {end}")

    def plain(point: Fraction) -> Instance:
        return replace(
            certificate, converter=Converter(limits.digits, {variable.name: point})
        ).instance()

    if point := parting_point(instance, plain, signs, up_to, 2 * limits.states):
        raise CheckError(f"at {short_text(point)}, the plain rules give another game")
    stated = {proviso for proviso in ("sets", "text") if proviso in str(claim.get("provisos"))}
    within = Range(variable.name, up_to, frozenset({*stated, *signs.provisos}))
    return Verdict(instance, replace(terms, symbolic=within), bounds)


def _claimed(claim: Any, variable: Variable, converter: Converter) -> Any:
    """The randomized ratio, whose limit must be the claimed one."""
    with located("claim"):
        top, bottom = (
            variable.polynomial([converter.number(c) for c in get(claim, key, list)])
            for key in ("numerator", "denominator")
        )
        if not bottom:
            raise InputError("the denominator must not be 0")
    if get(claim, "limit", str) != limit_text(ratio := top / bottom):
        raise CheckError(f"the claimed ratio tends to {limit_text(ratio)}, not to its limit")
    return ratio
