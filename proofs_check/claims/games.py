"""Evidence from a game's value, with its certificate checked."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from lowerbounds.answers.sentences import floor_text
from lowerbounds.evidence.algorithm.algorithms import AlgorithmSource, InvariantSource
from lowerbounds.instances.values import Formulas
from lowerbounds.questions.run import run
from lowerbounds.questions.solve import solve
from lowerbounds.reading.parameters import Parameters
from lowerbounds.reading.sources import Source
from lowerbounds.reading.symbols import Symbols
from lowerbounds.showing.symbolic import range_text
from lowerbounds.showing.words import bound_text
from proofs_check.claims.curves import on_interval, value_of
from proofs_check.claims.evidence import Evidence
from proofs_check.prover.work import undisturbed
from proofs_check.verify import Verified, check_certificate
from solvers.model.errors import CheckError, InputError
from solvers.model.exact import Interval, limit_text, long_integers, short_text
from solvers.model.signs import Signs
from solvers.model.terms import Range


@undisturbed()
def certified(
    source: Source, parameters: Parameters | None, algorithm: Any = "", **options: Any
) -> Verified:
    """What the checker accepts of a solve, or of an algorithm's run."""
    result: Any = (
        run(source, algorithm, parameters, **options)
        if algorithm
        else solve(source, parameters, **options)
    )
    certificate, rules = result.certificate(), result.instance.problem
    return check_certificate(
        certificate,
        problem=(options.get("problem") or type(rules)) if options.get("symbolic") else rules,
        algorithm=algorithm if result.instance.ranges else None,
        invariant=options.get("invariant"),
        max_states=certificate.get("max_states"),
    )


@long_integers()
def algorithm_ratio(
    text: str,
    source: Source,
    algorithm: AlgorithmSource,
    parameters: Parameters | None = None,
    *,
    ratio: Any,
    invariant: InvariantSource | None = None,
    **options: Any,
) -> Evidence:
    """Whether an algorithm has a ratio, as the checker accepts it. The rest is as for ``run``.

    On ranges a pass is a proof: up to the length, or with an ``invariant`` for every length.

    >>> jobs = {"problem": "makespan", "machines": 2, "ranges": {"size": [0, None]}, "length": 3}
    >>> [algorithm_ratio("", jobs, "least-loaded", ratio=r).verdict for r in ("3/2", "7/5")]
    ['proved', 'refuted']
    """
    asked = value_of(ratio) if not isinstance(ratio, float) else ratio
    options |= {"ratio": asked} | ({} if invariant is None else {"invariant": invariant})
    try:
        verified = certified(source, parameters, algorithm, **options)
    except CheckError as error:
        return Evidence("unsupported", f"{text}: {error}")
    holds = replace(verified, terms=replace(verified.terms, ratio=asked)).holds
    if not holds:
        verdict, said = ("unsupported", "not shown") if holds is None else ("refuted", "not so")
        return Evidence(verdict, f"{text}: {said}. {verified.meaning}")
    if verified.constant and not options.get("asymptotic"):
        return Evidence(
            "unsupported", f"{text}: only with an additive constant. {verified.meaning}"
        )
    return Evidence(
        "proved" if verified.instance.ranges else "tested", f"{text}: {verified.meaning}"
    )


@long_integers()
def game_value(
    text: str,
    source: Source,
    parameters: Parameters | None = None,
    *,
    at_most: Any = None,
    at_least: Any = None,
    equals: Any = None,
    deterministic: bool = False,
    symbolic: Symbols = None,
    tends_to: Any = None,
    **options: Any,
) -> Evidence:
    """Compare the best ratio on a family with exact numbers. The rest is as for ``solve``.

    The ratio, randomized or ``deterministic``, is the one that the checker accepts. With
    ``symbolic``, a bound may be a formula or a SymPy expression in that parameter, the limit may be
    given as ``tends_to``, and a pass is a proof for all small values, or for the interval.

    >>> game_value("hard enough", "large-agent", {"eps": "1/4"}, at_most="9/10").verdict
    'refuted'
    >>> game_value("tight", "prophet", symbolic="eps", at_most="1/2 + eps", tends_to="1/2").text
    'tight: for every eps in (0, 1/2] the certified ratio is 1/(2 - eps), which tends to 1/2'
    """
    if equals is not None:
        at_most = at_least = equals
    if at_most is None and at_least is None and tends_to is None:
        raise InputError("game_value needs at_most, at_least, equals or tends_to")
    if any(isinstance(bound, float) for bound in (at_most, at_least, tends_to)):
        raise InputError('a bound must be exact, such as "75/86" or a Fraction, and not a float')
    if tends_to is not None and symbolic is None:
        raise InputError('tends_to needs the parameter that tends to 0, as in symbolic="eps"')
    verified = certified(source, parameters, symbolic=symbolic, **options)
    if verified.impossible or (deterministic and verified.deterministic_impossible):
        return Evidence(
            "unsupported",
            f"{text}: no such algorithm meets the consistency{floor_text(verified.terms)}",
        )
    ratio = (verified.small or verified).deterministic
    if deterministic and ratio is None:
        return Evidence("unsupported", f"{text}: the deterministic ratio was not computed")
    what = "the certified deterministic ratio" if deterministic else "the certified ratio"
    what += " under the consistency" if verified.instance.family.consistency else ""
    if span := verified.terms.interval:
        if (tends_to is not None) != bool(span.small) or (
            span.small and not at_least is at_most is None
        ):
            raise InputError(
                "on an interval, a small parameter leaves only the limit: give tends_to with one, "
                "and the other bounds without"
            )
        bounds = (at_least, at_most) if tends_to is None else (tends_to, tends_to)
        curve = verified.curves["deterministic" if deterministic else "randomized"]
        return on_interval(text, what, curve, span, *bounds)
    if verified.small and verified.terms.symbolic:
        ratio = ratio if deterministic else verified.small.randomized
        return _for_small(text, what, ratio, verified.terms.symbolic, at_least, at_most, tends_to)
    value = Interval(ratio, ratio) if deterministic and ratio is not None else verified.randomized
    if value is None:  # Over an alphabet, the algorithm's side may be missing.
        return Evidence("unsupported", f"{text}: the ratio is not certified on both sides")
    low = value.lower if at_least is None else value_of(at_least)
    high = value.upper if at_most is None else value_of(at_most)
    found = short_text(value.lower, 40)
    if not value.exact:
        found = f"from {bound_text(value.lower, up=False)} to {bound_text(value.upper, up=True)}"
    if low <= value.lower and value.upper <= high:
        return Evidence("tested", f"{text}: {what} is {found}")
    verdict = "refuted" if value.upper < low or value.lower > high else "unsupported"
    return Evidence(verdict, f"{text}: not so, {what} is {found}")


def _for_small(
    text: str, what: str, ratio: Any, within: Range, low: Any, high: Any, limit: Any
) -> Evidence:
    small = ratio.variable.polynomial([0, 1])

    def read(bound: Any) -> Any:
        if bound is None:
            return ratio
        # SymPy prints a rational function as a formula, and the parser refuses anything else.
        written = str(bound) if hasattr(bound, "free_symbols") else bound
        if hasattr(bound, "atoms") and any(atom.is_Float for atom in bound.atoms()):
            raise InputError(f"a bound must be exact, and {bound} holds a float")
        return Formulas({ratio.variable.name: small}, small).number(written)

    with (signs := Signs()).noting():
        holds = read(low) <= ratio <= read(high)
    if limit is not None:
        infinite = str(limit) in ("oo", "infinity")
        holds &= limit_text(ratio) == "infinity" if infinite else ratio.limit() == read(limit)
    where = range_text(within._replace(up_to=min(within.up_to, signs.widest()))) + "," * (
        "text" in within.provisos
    )
    found = f"{where} {what} is {ratio}, which tends to {limit_text(ratio)}"
    if "text" in within.provisos:  # Nothing shows that the text is only a label.
        return Evidence("tested" if holds else "unsupported", f"{text}: {found}")
    return (
        Evidence("proved", f"{text}: {found}")
        if holds
        else Evidence("refuted", f"{text}: not so, {found}")
    )
