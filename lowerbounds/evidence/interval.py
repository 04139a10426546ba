"""Listed evidence on each piece of an interval, and at each point between two pieces."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.question import Question, Settings
from lowerbounds.evidence.listed.deterministic import ratio_alone
from lowerbounds.evidence.listed.randomized import ImpossibleResult, Result, bounds_of
from lowerbounds.evidence.symbolic import confirm, warn_of
from lowerbounds.files.atomic import PathLike
from lowerbounds.showing import blocks
from lowerbounds.showing.curves import curve_table, end_text, pieces_data
from lowerbounds.showing.page import Section
from lowerbounds.showing.tables import Table
from solvers.game.control import STOPPED, Control, TimeLimitError
from solvers.game.deterministic import NoneIsConsistent
from solvers.game.solution import ImpossibleError
from solvers.game.watch import finishing
from solvers.interval.cover import cover
from solvers.listed.solve import check_method
from solvers.model.bounds import no_ratio
from solvers.model.curves import Piece, bounds_on, inside, ratios_of, stretch
from solvers.model.errors import InputError, LimitError
from solvers.model.exact import short_text
from solvers.model.fields import Converter, located
from solvers.model.instance import Draft
from solvers.model.problem import sign_of
from solvers.model.signs import Signs
from solvers.model.symbolic import Variable
from solvers.model.terms import Terms, of_all
from solvers.symbolic.solve import build, solve_both, solve_deterministic

_DIGITS = 10**6


class _Solved(NamedTuple):
    """A part's ratios, its terms, and its certificate without the instance."""

    ratios: dict[Any, Any]
    terms: Terms
    evidence: dict[str, Any]


def answer(question: Question, settings: Settings) -> Answer:
    """Solve piece by piece. After a stop, the pieces so far stand."""
    assert question.interval
    check_method(settings.method, settings.solver)
    span, solver = question.interval.span, _Solver(question, settings, settings.control())
    parts, why = list[Piece](), ""
    with warnings.catch_warnings(record=True, action="always") as raised:
        try:
            for found in cover(span.low, span.high, solver.around, solver.at):
                parts += found
        except (LimitError, KeyboardInterrupt) as error:
            if not parts:
                raise
            why = STOPPED if isinstance(error, TimeLimitError | KeyboardInterrupt) else str(error)
    for message in {str(warning.message): warning.message for warning in raised or ()}.values():
        warnings.warn(message, stacklevel=2)
    warn_of(solver.provisos)
    with finishing():
        parts.sort(key=lambda part: part[:2])
        span = span._replace(provisos=frozenset(solver.provisos), whole=not why)
        ratios = [part._replace(value=part.value.ratios) for part in parts]
        bounds = bounds_on(Variable("", span.parameter), ratios, sign_of(question.instance.problem))
        terms = of_all([part.value.terms for part in parts], span)
        evidence = tuple(part._replace(value=part.value.evidence) for part in parts)
        return IntervalResult(
            question.instance, terms, tuple(bounds), question.asked, evidence, unfinished=why
        )


class _Solver:
    def __init__(self, question: Question, settings: Settings, control: Control) -> None:
        assert question.interval
        self._question, self._settings, self._control = question, settings, control
        self._span, self._load = question.interval
        self._solves = 0
        self.provisos: dict[Any, str] = {}

    def around(self, point: Fraction) -> tuple[list[Any], _Solved]:
        name, small = self._span.parameter, self._span.small
        signs = Signs(variable := Variable(small, name, point))
        with located(f"for {name} near {short_text(point)}"):
            instance, solved, states = self._solve(signs, variable.values)
            if instance.data != self._question.instance.data:
                raise self._changes()
            if piece := stretch(polynomials := signs.in_wide(), point, *self._span[1:3]):
                self._confirm(instance, signs, inside(*piece[:2], 1), states)
        return polynomials, solved

    def at(self, point: Any) -> _Solved:
        name, small = self._span.parameter, self._span.small
        signs = Signs(Variable(small) if small else None)
        values = {name: point} | (signs.variable.values if small else {})
        with located(f"at {name} = {short_text(point, 60)}"):
            instance, solved, states = self._solve(signs, values)
            whole, converter = self._question.instance, Converter(_DIGITS, values)
            again = Draft(
                whole.data, whole.data["problem"], instance.problem, converter, True
            ).build()
            if again.data != instance.data and again.family != instance.family:
                raise self._changes()
            if small:
                self._confirm(instance, signs, point, states)
        return solved

    def _changes(self) -> InputError:
        return InputError(
            f"the family has other formulas than elsewhere, so it compares {self._span.parameter} "
            "itself; solve the intervals on which it is one family, each on its own"
        )

    def _confirm(self, instance: Any, signs: Signs, wide: Any, states: int) -> None:
        name, small = self._span.parameter, self._span.small

        def plain(point: Fraction) -> Any:
            return self._load({name: wide} | ({small: point} if small else {}))

        confirm(instance, plain, signs, states, wide if signs.variable.wide else None)

    def _solve(self, signs: Signs, values: dict[str, Any]) -> tuple[Any, _Solved, int]:
        settings, control, asked = self._settings, self._control, self._question.asked
        self._solves += 1
        control.tick(f"solving part {self._solves:,} of the interval")
        with signs.noting():
            instance = self._load(values)
        game, terms = build(instance.problem, instance.family, signs, settings.max_states, control)
        own: Answer
        try:
            if "randomized" in asked:
                both = solve_both(game, terms, signs, control, settings.method, settings.solver)
                own = Result(instance, terms, bounds_of(both), asked, both)
            else:
                own = ratio_alone(instance, terms, game, solve_deterministic(game, signs, control))
        except NoneIsConsistent:
            own = ratio_alone(instance, terms, game, None)
        except ImpossibleError as error:
            bounds = tuple(no_ratio(of, game.sign) for of in asked)
            own = ImpossibleResult(instance, terms, bounds, asked, error.proof)
        with signs.noting():
            ratios = ratios_of(own.bounds)
        self.provisos = signs.provisos | self.provisos
        evidence = {key: value for key, value in own.certificate().items() if key != "instance"}
        return instance, _Solved(ratios, terms, evidence), game.peak_states


@dataclass(frozen=True, repr=False)
class IntervalResult(Answer):
    """The best ratios on an interval, in ``pieces`` and with their ``worst_points``."""

    _parts: tuple[Piece, ...]

    def _certificate(self) -> dict[str, Any]:
        span = self.terms.interval
        assert span
        claim: dict[str, Any] = {"from": end_text(span.low), "to": end_text(span.high)}
        claim["pieces"] = {of: pieces_data(curve) for of, curve in self.curves.items()}
        claim |= {"provisos": sorted(span.provisos)} if span.provisos else {}
        claim |= {} if span.whole else {"unfinished": True}
        data = self._head("interval", claim) | {"parameter": span.parameter}
        data |= {"small": span.small} if span.small else {}
        needed = max(evidence.get("max_states", 0) for *_, evidence in self._parts)
        parts = [{"from": end_text(a), "to": end_text(b), **own} for a, b, own in self._parts]
        return data | ({"max_states": needed} if needed else {}) | {"parts": parts}

    def _tables(self) -> list[Table]:
        return [curve_table(of, curve, self.terms) for of, curve in self.curves.items()]

    def _figure(self) -> Any:
        from lowerbounds.showing.curve_plot import curve_figure

        assert self.terms.interval
        return curve_figure(self._title, self.terms.interval, self.curves)

    def save_picture(self, path: PathLike) -> None:
        """Draw the curves, as .png, .svg or .pdf."""
        from lowerbounds.showing.figures import save_figure

        save_figure(self._figure(), path)

    def _sections(self) -> list[Section]:
        from lowerbounds.showing.figures import picture

        points = sum(part.is_point for part in self._parts)
        where = f"on each of {len(self._parts) - points:,} intervals, and at {points:,} points"
        hard = "Yao's distribution" if "randomized" in self.curves else "a minimax"
        drawn = picture(self._figure(), "The best ratios. A hollow point is only approached.")
        return [
            Section(blocks.ADVERSARY, [drawn, f"The hard side is shown by {hard} {where}."]),
            Section(
                blocks.ALGORITHM, ["The certificate has an algorithm for each.", *self._tables()]
            ),
        ]
