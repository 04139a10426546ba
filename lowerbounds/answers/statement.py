"""An instance, its terms and a list of bounds: all that a headline, a sentence or JSON needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from lowerbounds.answers.sentences import Sentences, floor_text, range_line
from lowerbounds.instances.instance import Instance
from lowerbounds.showing.curves import curve_lines, curves_data, end_text, piecewise, piecewise_text
from lowerbounds.showing.symbolic import expansion_text, letter_of, range_data, to_sympy
from lowerbounds.showing.words import (
    bound_text,
    interval_data,
    interval_text,
    number_text,
    optional_text,
    setting_text,
)
from solvers.model.bounds import Bound, Side, Whose, is_finite
from solvers.model.exact import Interval, Rational, exact_text, limit_text
from solvers.model.problem import sign_of
from solvers.model.terms import Span, Terms


class Line(NamedTuple):
    """One part of a headline. ``exact`` is the number that the text gives, if it gives one."""

    label: str
    text: str
    exact: Any = None
    note: str = ""
    where: str = ""


class Small(NamedTuple):
    """Ratios as functions of a symbolic parameter, up to a value."""

    randomized: Any
    deterministic: Any
    up_to: Fraction


class Ends(NamedTuple):
    """The certified sides of one ratio."""

    hard: Any
    easy: Any


class Shown(NamedTuple):
    """Those of both ratios, each None if it has none, and the target."""

    deterministic: Ends | None
    randomized: Ends | None
    target: Fraction | None


@dataclass(frozen=True, repr=False)
class Statement:
    """What a solve has found, or a check has accepted. Every property is a view of the bounds."""

    instance: Instance
    terms: Terms
    _bounds: tuple[Bound, ...]

    @cached_property
    def bounds(self) -> tuple[Bound, ...]:
        """Each has ``of``, ``side``, ``value`` and ``certified``. Functions come for SymPy."""
        if span := self.terms.interval:
            return tuple(replace(b, value=piecewise(b.value, span.parameter)) for b in self._bounds)
        if self.terms.symbolic:
            return tuple(replace(bound, value=to_sympy(bound.value)) for bound in self._bounds)
        return self._bounds

    @property
    def curves(self) -> dict[Whose, Any]:
        """The ratios on an interval, in this package's own numbers."""
        return {bound.of: bound.value for bound in self._bounds if self.terms.interval}

    @property
    def pieces(self) -> dict[Whose, list[Any]]:
        """Those of each ratio on an interval, with ``low``, ``high`` and ``value`` for SymPy."""
        return {of: list(map(_for_sympy, curve.pieces)) for of, curve in self.curves.items()}

    @property
    def worst_points(self) -> dict[Whose, Any]:
        """For each ratio on a whole interval: the ``ratio`` ``at`` its worst point, for SymPy."""
        whole = self.terms.interval and self.terms.interval.whole
        return {of: c.worst and _for_sympy(c.worst) for of, c in self.curves.items() if whole}

    @property
    def randomized(self) -> Any:
        """The best randomized ratio as an ``Interval``, if both of its sides are known."""
        if self.terms.interval:
            return self._piecewise("randomized")
        return None if self.terms.symbolic else self._interval("randomized")

    @property
    def deterministic(self) -> Any:
        """The best deterministic ratio, if its sides meet."""
        if self.terms.interval:
            return self._piecewise("deterministic")
        return None if self.terms.symbolic else self._exact("deterministic")

    @property
    def worst_ratio(self) -> Interval | None:
        """One algorithm's ratio, unless it has none. Of a hard side alone, that on its input.

        On ranges, one input says nothing of the other side.
        """
        if self.instance.ranges:
            return self._interval("algorithm")
        hard = self._value("algorithm", "hard")
        return None if hard is None else self._interval("algorithm") or Interval(hard, hard)

    @property
    def algorithm(self) -> str | None:
        """Whose ratio that is."""
        return self.terms.algorithm or None

    @property
    def constant(self) -> Rational:
        """The additive constant with which it holds."""
        return next((b.constant or 0 for b in self._bounds if b.side == "achieved"), 0)

    @property
    def bound(self) -> Any:
        """The first hard side: of randomized play if that was asked."""
        return self._value(self._bounds[0].of, "hard") if self._bounds else None

    @property
    def guarantee(self) -> Any:
        """The side that an algorithm achieves, on these inputs only."""
        return self._value(self._bounds[0].of, "achieved") if self._bounds else None

    @property
    def forced(self) -> bool | None:
        """Whether the adversary can force the target. None without a target or a verdict."""
        if self.terms.target is None or not self._bounds:
            return None
        return self._bounds[0].side == "hard"

    @property
    def holds(self) -> bool | None:
        """Whether the algorithm has the ratio that was asked of it. None if neither is shown."""
        if (asked := self.terms.ratio) is None:
            return None
        sign = sign_of(self.instance.problem)
        for bound in self._bounds:
            if (sign * bound.value >= sign * asked) == (bound.side == "achieved"):
                return bound.side == "achieved"
        return None

    @property
    def attained(self) -> bool | None:
        """On ranges: whether some input has the hard side. None if neither is shown."""
        return self.terms.attained

    @property
    def certified(self) -> bool:
        """Whether there are bounds, and the certificate proves them all."""
        return bool(self._bounds) and all(bound.certified for bound in self._bounds)

    @property
    def impossible(self) -> bool:
        """Whether no algorithm meets the consistency."""
        return self._has_no_ratio("randomized")

    @property
    def deterministic_impossible(self) -> bool:
        """Whether no deterministic one does."""
        return self._has_no_ratio("deterministic")

    @property
    def small(self) -> Small | None:
        """The ratios for all small values of a parameter, in this package's own numbers."""
        ratios = self._exact("randomized"), self._exact("deterministic")
        return self.terms.symbolic and Small(*ratios, self.terms.symbolic.up_to)

    @property
    def shown(self) -> Shown:
        """The certified bounds, by ratio."""

        def ends(of: Whose) -> Ends | None:
            found = Ends(self._value(of, "hard", True), self._value(of, "achieved", True))
            return None if found == (None, None) else found

        return Shown(ends("deterministic"), ends("randomized"), self.terms.target)

    @property
    def setting(self) -> str:
        """The problem, its options and the inputs."""
        return setting_text(self.instance)

    @cached_property
    def meaning(self) -> str:
        """What the certified bounds prove."""
        return Sentences(self.instance, self.terms).meaning(
            [b for b in self._bounds if b.certified]
        )

    def to_dict(self) -> dict[str, Any]:
        """The same as JSON data, with exact numbers as strings."""
        span = self.terms.interval
        data: dict[str, Any] = {"bounds": [_bound_data(bound, span) for bound in self._bounds]}
        if span:
            data |= curves_data(self.curves, span)
        elif self.algorithm:
            ratio, constant = self.worst_ratio, {"constant": self._constant("algorithm")}
            data["worst_ratio"] = optional_text(self._exact("algorithm"))
            data["worst_ratio_bounds"] = ratio and interval_data(ratio)
            data["algorithm"] = self.algorithm
            data |= {} if self.terms.ratio is None else {"holds": self.holds}
            if self.instance.ranges:
                data |= {"attained": self.attained, "invariant": self.terms.invariant or None}
            data |= {"asymptotic": constant, **constant} if self.terms.asymptotic else {}
        else:
            data |= {
                "randomized": self.ends_data("randomized"),
                "deterministic": optional_text(self._exact("deterministic")),
                "deterministic_bounds": self.ends_data("deterministic"),
                "target": optional_text(self.terms.target),
                "forced": self.forced,
                "impossible": self.impossible,
                "deterministic_impossible": self.deterministic_impossible,
            }
            if self.terms.asymptotic:
                kinds: tuple[Whose, ...] = "randomized", "deterministic"
                data["asymptotic"] = {f"{of}_constant": self._constant(of) for of in kinds}
            if self.terms.symbolic and self.small:
                data["symbolic"] = range_data(self.terms.symbolic, *self.small[:2])
        objective = self.instance.problem.objective
        return data | {"objective": objective, "setting": self.setting, "meaning": self.meaning}

    def hard_side(self, of: Whose) -> Any:
        """The ratio that no algorithm of a kind beats, if one is known and finite."""
        return self._value(of, "hard")

    def ends_data(self, of: Whose) -> dict[str, str | None] | None:
        """A ratio's certified ends as JSON data, with null for one that is missing."""
        lower, upper = map(optional_text, self._ends(of, certified=True))
        return {"lower": lower, "upper": upper} if lower or upper else None

    def ratio_line(self, of: Whose) -> Line:
        """What is known of one ratio."""
        whose = "Worst {}ratio" if of == "algorithm" else f"Best {{}}{of} ratio"
        label, (lower, upper) = whose.format("asymptotic " * self.terms.asymptotic), self._ends(of)
        if self._has_no_ratio(of):
            coins = "impossible without coins" + ", or a loss where OPT is 0" * self.terms.zero
            if self.instance.ranges:
                return Line(label, "none: it is not bounded")
            return Line(label, "none: it loses where OPT is 0" if of == "algorithm" else coins)
        if lower is None and upper is None:
            return Line(label, "not computed")
        if lower is None or upper is None:
            end = f"most {bound_text(upper, up=True)}" if lower is None else ""
            return Line(label, f"at {end or 'least ' + bound_text(lower, up=False)}")
        if span := self.terms.interval:
            name = f"{letter_of(of, self.terms)}({span.parameter})"
            limit = f", in the limit as {span.small} tends to 0" * bool(span.small)
            return Line(
                label, f"{name}{limit}, which is", None, "\n  ".join(curve_lines(lower, span))
            )
        if within := self.terms.symbolic:
            name = f"{letter_of(of, self.terms)}({within.parameter})"
            limit = f"{limit_text(lower)}; {name} = {expansion_text(lower)}"
            note = f"Limit as {within.parameter} tends to 0: {limit}"
            return Line(label, f"{name} = {lower}", lower, note)
        return Line(label, interval_text(Interval(lower, upper)), self._exact(of))

    def _headline(self, asked: Sequence[Whose] = ()) -> list[Line]:
        """The verdict, or else a line for each ratio that was asked for or has a bound."""
        lines = list[Line]()
        if (target := self.terms.target) is not None:
            word = {None: "Undecided", True: "Forced", False: "Not forced"}[self.forced]
            lines = [Line(word, f"the ratio {number_text(target)}, on deterministic algorithms")]
        if self._bounds and self._has_no_ratio(first := self._bounds[0].of) and not self.algorithm:
            who = "algorithm" if first == "randomized" else "deterministic algorithm"
            meets = f"meets the consistency{floor_text(self.terms)}"
            return [*lines, Line("Impossible", f"no {who} {meets}.")]
        kinds = dict.fromkeys([*asked, *(bound.of for bound in self._bounds)])
        lines = lines or list(map(self.ratio_line, kinds))
        if (ratio := self.terms.ratio) is not None:
            word = {None: "Undecided", True: "Holds", False: "Fails"}[self.holds]
            loosely = ", up to an additive constant" * self.terms.asymptotic
            return [Line(word, f"the ratio {number_text(ratio)}{loosely}"), *lines]
        return lines

    def _headline_text(self, lines: Sequence[Line] = (), aligned: bool = False) -> list[str]:
        lines = lines or self._headline()
        if not lines:
            return []
        width = 1 + max(len(line.label) for line in lines) if aligned else 0
        said = [opening] if (opening := range_line(self.terms)) else []
        for label, text, _, note, where in lines:
            text += f", {where}" if where else ""
            said += [f"{label + ':':{width}} {text}", *([f"  {note}"] if note else [])]
        if self.instance.family.consistency and lines[-1].label != "Impossible":
            said.append("Only the algorithms that meet the consistency count.")
        return said

    def _piecewise(self, of: Whose) -> Any:
        return next((bound.value for bound in self.bounds if bound.of == of), None)

    def _value(self, of: Whose, side: Side, certified: bool = False) -> Any:
        own = (b for b in self._bounds if (b.of, b.side) == (of, side) and b.certified >= certified)
        return next((bound.value for bound in own if is_finite(bound.value)), None)

    def _ends(self, of: Whose, certified: bool = False) -> tuple[Any, ...]:
        """The lower end and the upper one."""
        sides = self._value(of, "achieved", certified), self._value(of, "hard", certified)
        return sides[:: sign_of(self.instance.problem)]

    def _interval(self, of: Whose) -> Interval | None:
        lower, upper = self._ends(of)
        return None if lower is None or upper is None else Interval(lower, upper)

    def _exact(self, of: Whose) -> Any:
        return both.lower if (both := self._interval(of)) and both.exact else None

    def _has_no_ratio(self, of: Whose) -> bool:
        return any(bound.of == of and not is_finite(bound.value) for bound in self._bounds)

    def _constant(self, of: Whose) -> str | None:
        achieved = (b for b in self._bounds if (b.of, b.side) == (of, "achieved"))
        return next((optional_text(bound.constant) for bound in achieved), None)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({'; '.join(self._headline_text())[:300]})"


def _for_sympy(entry: Any) -> Any:
    return entry._make(n if n is None or isinstance(n, bool) else to_sympy(n) for n in entry)


def _bound_data(bound: Bound, span: Span | None) -> dict[str, Any]:
    """Every number is text that SymPy can read."""
    value = piecewise_text(bound.value, span.parameter) if span else end_text(bound.value)
    constant = {} if bound.constant is None else {"constant": exact_text(bound.constant)}
    data = {"of": bound.of, "side": bound.side, "value": value, "certified": bound.certified}
    return data | constant | ({"limit_in": span.small} if span and span.small else {})
