"""One published value beside the ratios that the checker accepts."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from lowerbounds.interfaces.published import Published
from lowerbounds.showing.curves import cases, condition, span_text, worst_text
from proofs_check.claims.curves import on_interval, value_of
from proofs_check.claims.evidence import Evidence, argument, fact
from proofs_check.claims.games import algorithm_ratio, certified, game_value
from proofs_check.claims.symbolic import nonnegative
from proofs_check.verify import Verified
from solvers.model.bounds import Whose
from solvers.model.exact import Interval, decimal_text, limit_text, short_text

Size = Mapping[str, Any]


class Recomputed(NamedTuple):
    """The evidence on a result, and the computed value in a few words."""

    evidence: list[Evidence]
    computed: str


def recompute(result: Published) -> Recomputed:
    """Solve a result's instances, check each certificate, and compare with the published value."""
    formulas = result.value.split(";")
    formulas *= len(result.sizes) if len(formulas) == 1 else 1
    sized = [
        (size, _value(f, size, result.interval))
        for size, f in zip(result.sizes, formulas, strict=True)
    ]
    if result.target:
        return _forced_near(result, *sized[0])
    if result.within:
        return _approach(result, sized[-1][1])
    compare = (
        _curve
        if result.interval
        else _limit
        if result.limit_in
        else _forced
        if result.forced
        else _equal
    )
    compare = _achieved if result.achieved else compare
    evidence, computed = zip(*(compare(result, size, value) for size, value in sized), strict=True)
    if result.met_by:
        evidence += (*recompute(replace(result.met_by, value=result.value)).evidence,)
    at = f" at {result.at}" if len(sized) > 1 else ""
    return Recomputed(list(evidence), "; ".join(computed) + at)


def _value(formula: str, size: Size, interval: str = "") -> Any:
    """A formula of the package's own data. No user's text comes here, as SymPy would run it."""
    names = {name: sympy.sympify(value, rational=True) for name, value in size.items()}
    names |= {name: sympy.Symbol(name) for name in re.findall("^[a-z]+(?==)", interval)}
    return sympy.sympify(formula, {"e": sympy.E, **names}, rational=True)


def _setting(size: Size) -> str:
    return ", ".join(f"{name}={value}" for name, value in size.items())


def _where(result: Published, size: Size) -> str:
    family = result.family if isinstance(result.family, str) else "the listed instance"
    return f"{family} at {_setting(size)}" if size else family


def _whose(result: Published) -> Whose:
    return "deterministic" if result.deterministic else "randomized"


def _what(result: Published) -> str:
    whose = f"ratio of {result.algorithm}" if result.algorithm else f"{_whose(result)} ratio"
    whose += " for every length" * bool(result.invariant)
    constant = " up to an additive constant" if result.asymptotic else ""
    return f"the certified {whose}{constant}{', as OPT/ALG,' if result.inverse else ''}"


def _ratio(result: Published, verified: Verified) -> Interval | None:
    """The certified ratio, written as the source writes it."""
    ratio = verified.worst_ratio if result.algorithm else verified.randomized
    if result.invariant and verified.constant:
        return None
    if result.deterministic:
        own = verified.deterministic
        ratio = None if own is None else Interval(own, own)
    if ratio and result.inverse:
        return Interval(1 / ratio.upper, 1 / ratio.lower) if ratio.lower > 0 else None
    return ratio


def _checked(result: Published, size: Size, **options: Any) -> Verified:
    if result.asymptotic:
        options["asymptotic"] = True
        options |= {"deterministic": True} if result.deterministic else {}
    options |= {"invariant": result.invariant} if result.invariant else {}
    return certified(result.family, size, result.algorithm, **options)


def _equal(result: Published, size: Size, value: Any) -> tuple[Evidence, str]:
    where, wanted = _where(result, size), value_of(value)
    if (ratio := _ratio(result, _checked(result, size))) is None:
        return Evidence("unsupported", f"{where}: no such ratio is certified"), "none"
    found = short_text(ratio.lower)
    if not ratio.exact:
        found = f"{_end(ratio.lower, ROUND_FLOOR)} to {_end(ratio.upper, ROUND_CEILING)}"
    verdict = "tested" if ratio.exact else "unsupported"
    verdict = verdict if ratio.lower <= wanted <= ratio.upper else "refuted"
    return Evidence(verdict, f"{where}: {_what(result)} is {found}; published: {value}"), found


def _achieved(result: Published, size: Size, value: Any) -> tuple[Evidence, str]:
    wanted, how = 1 / value if result.inverse else value, {"invariant": result.invariant}
    where = _where(result, size)
    shown = algorithm_ratio(where, result.family, result.algorithm, size, ratio=wanted, **how)
    return shown, f"{value} {'holds' if shown.verdict == 'proved' else 'is not shown'}"


def _end(bound: Fraction, rounding: str) -> str:
    text = short_text(bound, 12)
    return decimal_text(bound, 9, rounding) if text.startswith("≈") else text


def _forced(result: Published, size: Size, value: Any) -> tuple[Evidence, str]:
    target = value_of(1 / value if result.inverse else value)
    forced = bool(_checked(result, size, target=target).forced)
    text = f"{_where(result, size)}: a certified strategy forces {value} on deterministic play"
    return fact(text, forced), f"{value} is {'' if forced else 'not '}forced"


def _forced_near(result: Published, size: Size, value: Any) -> Recomputed:
    """A forced cost ratio just below the value. No failure here contradicts the source."""
    target = _value(result.target, size)
    forced, computed = _forced(result, size, target)
    gap = value - target
    below = _brief(f"it is not above {value}", gap)
    near = _brief(f"it is within {result.within} of it", sympy.Rational(result.within) - gap)
    return Recomputed([argument(step) for step in (forced, below, near)], computed)


def _limit(result: Published, size: Size, value: Any) -> tuple[Evidence, str]:
    evidence = game_value(
        _where(result, size) + (", as ALG/OPT" if result.inverse else ""),
        result.family,
        size,
        symbolic=result.limit_in,
        tends_to=value_of(1 / value if result.inverse else value),
        deterministic=result.deterministic,
    )
    small = _checked(result, size, symbolic=result.limit_in).small
    ratio: Any = small and (small.deterministic if result.deterministic else small.randomized)
    if ratio is None:
        return evidence, "none"
    ratio = 1 / ratio if result.inverse else ratio
    return evidence, f"{ratio} → {limit_text(ratio)}"


def _curve(result: Published, size: Size, value: Any) -> tuple[Evidence, str]:
    symbolic, whose = filter(None, (result.interval, result.limit_in)), _whose(result)
    verified = _checked(result, size, symbolic=list(symbolic), deterministic=result.deterministic)
    curve, span = verified.curves[whose], verified.terms.interval
    assert span
    where = _where(result, size) + ", as ALG/OPT" * result.inverse
    wanted = 1 / value if result.inverse else value
    if result.worst:
        found = worst_text(curve, span)
        text = f"{where}: {span_text(span)}, the worst certified {whose} ratio is {found}"
        verdict = "proved" if curve.worst.ratio == value_of(wanted) else "refuted"
        return Evidence(verdict, text), f"{curve.worst.ratio} at {span.parameter}={curve.worst.at}"
    shown = (
        f"{1 / case.value if result.inverse else case.value} for {condition(case, span.parameter)}"
        for case in cases(curve)
    )
    what = f"the certified {whose} ratio"
    return on_interval(where, what, curve, span, wanted, wanted), "; ".join(shown)


def _approach(result: Published, value: Any) -> Recomputed:
    ratios, evidence = [], []
    for size in result.sizes:
        verified, where = _checked(result, size), _where(result, size)
        if (ratio := _ratio(result, verified)) is None or not ratio.exact:
            return Recomputed([Evidence("unsupported", f"{where}: no exact ratio")], "none")
        ratios.append(ratio.lower)
        evidence.append(
            Evidence("tested", f"{where}: {_what(result)} is {short_text(ratio.lower)}")
        )
    rising = result.inverse or verified.instance.problem.objective == "cost"
    evidence += _nearing(ratios, value, 1 if rising else -1, Fraction(result.within))
    varied = {k: v for k, v in result.sizes[-1].items() if v != result.sizes[0][k]}
    return Recomputed(evidence, f"≈ {decimal_text(ratios[-1], 6)} at {_setting(varied)}")


def _nearing(ratios: list[Fraction], value: Any, sign: int, near: Fraction) -> Iterator[Evidence]:
    """Only a ratio beyond the value contradicts the source. A weak family just falls short."""
    steps = [sign * (later - earlier) for earlier, later in pairwise(ratios)]
    yield argument(fact("no size is easier than the one before", min(steps) >= 0 < sum(steps)))
    hardest = sign * max(sign * ratio for ratio in ratios)
    gap = sign * (value - sympy.Rational(hardest))
    yield _brief(f"none is {'above' if sign > 0 else 'below'} {value}", gap)
    yield argument(_brief(f"the hardest is within {near} of it", sympy.Rational(near) - gap))


def _brief(text: str, constant: Any) -> Evidence:
    """The exact sign of a constant, without the long fractions in it."""
    verdict = nonnegative(text, constant).verdict
    return Evidence(verdict, text if verdict == "proved" else f"{text}: not shown")
