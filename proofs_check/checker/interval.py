"""Claims on an interval: the listed checker on each of its parts, which must cover it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from proofs_check.checker.certificate import Certificate, Verdict, get
from proofs_check.checker.listed.check import check as check_listed
from solvers.model.curves import Piece, bounds_on, inside, normal, ratios_of, stretch
from solvers.model.errors import CheckError, InputError
from solvers.model.exact import short_text
from solvers.model.fields import Converter, located
from solvers.model.instance import Instance
from solvers.model.limits import report
from solvers.model.plain_points import parting_point
from solvers.model.problem import sign_of
from solvers.model.signs import Signs
from solvers.model.symbolic import Variable
from solvers.model.terms import Span, of_all


def check(certificate: Certificate) -> Verdict:
    """The claimed pieces must be those that the parts' ratios merge into."""
    data, digits = certificate.data, certificate.limits.digits
    claim, small = get(data, "claim", Mapping), get({"small": ""} | dict(data), "small", str)
    variable = Variable("", get(data, "parameter", str))
    with located("claim"):
        span = Span(variable.wide, *_ends(claim, digits), small, whole="unfinished" not in claim)
    listed = get(data, "parts", list)
    with located("parts"):
        ends = [_ends(part, digits) for part in listed]
    _check_cover(span, ends)
    parts, verdicts = [], []
    provisos = {proviso for proviso in ("sets", "text") if proviso in str(claim.get("provisos"))}
    for number, (part, (low, high)) in enumerate(zip(listed, ends, strict=True), 1):
        report(f"checking part {number:,} of {len(listed):,}")
        with located(f"part {number}"):
            own = replace(certificate, data={**part, "instance": data["instance"]})
            try:
                verdict, ratios, signs = _check_part(own, span, low, high)
            except CheckError as error:
                raise CheckError(f"in part {number}, {error}") from None
        parts.append(Piece(low, high, ratios))
        verdicts.append(verdict)
        provisos.update(signs.provisos)
    instance = next(v.instance for v, p in zip(verdicts, parts, strict=True) if not p.is_point)
    bounds = bounds_on(variable, parts, sign_of(instance.problem))
    with located("claim"):
        pieces = get(claim, "pieces", Mapping)
        claimed = {of: _pieces(get(pieces, of, list), variable, digits) for of in pieces}
    if not bounds or claimed != {bound.of: list(bound.value.pieces) for bound in bounds}:
        raise CheckError("the claimed pieces are not those that the parts show")
    span = span._replace(provisos=frozenset(provisos))
    return Verdict(instance, of_all([verdict.terms for verdict in verdicts], span), bounds)


def _check_cover(span: Span, ends: list[tuple[Any, Any]]) -> None:
    """Open parts and points take turns. In an unfinished claim, gaps may stand between points."""
    chain = [(span.low, span.low), *ends, (span.high, span.high)]
    if not any(low < high for low, high in ends) or any(low > high for low, high in ends):
        raise CheckError("the parts are no intervals")
    for (first, last), (low, high) in pairwise(chain):
        meet = last == low and (first == last) != (low == high)
        if not (meet or (first == last < low == high and not span.whole)):
            where = (
                f"{span.parameter} = {last if isinstance(last, float) else short_text(last, 60)}"
            )
            raise CheckError(f"the parts do not cover the interval once, from {where} on")


def _check_part(
    certificate: Certificate, span: Span, low: Any, high: Any
) -> tuple[Verdict, dict[Any, Any], Signs]:
    if get(certificate.data, "format", int) not in (1, 2):
        raise InputError("a part has the format 1 or 2")
    if certificate.question not in (None, "robustness", "ratios"):
        raise InputError("a part claims the best ratios of listed sequences")
    limits, name, point = (
        certificate.limits,
        span.parameter,
        low if low == high else inside(low, high),
    )
    variable = (
        Variable(span.small, name, point) if low < high else span.small and Variable(span.small)
    )
    values = {name: point} | (variable.values if isinstance(variable, Variable) else {})
    with (signs := Signs(variable or None)).noting():
        verdict = check_listed(replace(certificate, converter=Converter(limits.digits, values)))
        ratios = ratios_of(verdict.bounds)
    if low < high and stretch(signs.in_wide(), point, low, high) != (low, high, None):
        raise CheckError("a sign on which the claim rests changes between its ends")

    def plain(small: Fraction) -> Instance:
        at = {name: point} | ({span.small: small} if span.small else {})
        return replace(certificate, converter=Converter(limits.digits, at)).instance()

    wide = point if low < high else None
    up_to = signs.widest(wide or Fraction(0)) if span.small else Fraction(1)
    if variable and parting_point(verdict.instance, plain, signs, up_to, 2 * limits.states, wide):
        raise CheckError(f"at {short_text(point, 60)}, the plain rules give another game")
    return verdict, ratios, signs


def _ends(data: Any, digits: int) -> tuple[Any, Any]:
    low, high = (_value(data, key, Converter(digits)) for key in ("from", "to"))
    return low, high


def _value(data: Any, key: str, converter: Converter) -> Any:
    text = get(data, key, str | int)
    with located(key):
        return {"oo": math.inf, "-oo": -math.inf}.get(text) or converter.number(text)


def _pieces(listed: list[Any], variable: Variable, digits: int) -> list[Piece]:
    def formula(piece: Any) -> Any:
        value = _value(piece, "formula", Converter(digits, variable.values))
        return None if piece.get("impossible") is True else normal(variable, value)

    return [Piece(*_ends(piece, digits), formula(piece)) for piece in listed]
