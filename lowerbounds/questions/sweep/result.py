"""The result of ``sweep``."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from lowerbounds.answers.answer import Answer, Derived, NoPictureError
from lowerbounds.answers.statement import Statement
from lowerbounds.files.atomic import PathLike
from lowerbounds.questions.sweep import conjectures, report
from lowerbounds.questions.sweep.conjectures import Conjecture, Limit
from lowerbounds.showing.curves import span_text, worst_text
from lowerbounds.showing.page import Block, Fold, Page, Section, page_of
from lowerbounds.showing.symbolic import range_text
from lowerbounds.showing.tables import Cell, Table, cell_text
from lowerbounds.showing.words import (
    subject_text,
)
from solvers.model.bounds import Whose, is_finite
from solvers.model.exact import Interval, decimal_text, exact_text, is_symbolic, short_text, varies
from solvers.model.problem import sign_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_RANGE = "Certified"


@dataclass(frozen=True)
class SweepRow:
    """One setting of the parameters, and its answer."""

    parameters: Mapping[str, Fraction]
    result: Answer

    @property
    def ratio(self) -> Fraction | None:
        """The hard side, or a symbolic one's limit or worst. A verdict has none."""
        bound: Any = self.result.bound if self.result.terms.target is None else None
        if span := self.result.terms.interval:
            worst = span.whole and bound.worst
            bound = worst.ratio if worst and is_finite(worst.ratio) else None
        ratio: Fraction | None = bound.limit() if varies(bound) else bound
        return ratio


@dataclass(frozen=True, repr=False)
class SweepResult(Derived):
    """Answers in rows, and conjectures about them where exactly one parameter varies.

    ``stopped`` says why the last rows are missing or unfinished, and is empty if none is.
    """

    rows: tuple[SweepRow, ...]
    stopped: str = ""

    @cached_property
    def _hardest(self) -> SweepRow:
        sign = sign_of(self.rows[0].result.instance.problem)
        rated: list[tuple[Fraction | float, int]] = [
            (sign * r.ratio, k) for k, r in enumerate(self.rows) if r.ratio is not None
        ]
        rated += [(-math.inf, k) for k, row in enumerate(self.rows) if _is_unbounded(row)]
        forced = (k for k, row in enumerate(self.rows) if row.result.forced)
        return self.rows[min(rated)[1] if rated else next(forced, 0)]

    @property
    def answer(self) -> Answer:
        """That of the hardest row."""
        return self._hardest.result

    @cached_property
    def _varying(self) -> list[str]:
        return [n for n in self.rows[0].parameters if len({r.parameters[n] for r in self.rows}) > 1]

    @cached_property
    def _points(self) -> list[tuple[Fraction, Fraction]]:
        # A trade-off is linear in pieces, and has no limit worth guessing.
        if len(self._varying) != 1 or len(self._required) > 1:
            return []
        points = sorted(
            (row.parameters[self._varying[0]], row.ratio)
            for row in self.rows
            if row.result.finished and row.ratio is not None
        )
        return [] if any(is_symbolic(n) for point in points for n in point) else points

    @cached_property
    def _required(self) -> set[frozenset[Fraction]]:
        """The sets of required ratios that occur."""
        requirements = (row.result.instance.family.consistency for row in self.rows)
        return {
            frozenset(requirement.ratio for requirement in listed)
            for listed in requirements
            if listed
        }

    @property
    def _towards(self) -> str:
        """Whole numbers are taken to grow, and others to shrink."""
        return "infinity" if all(value.denominator == 1 for value, _ in self._points) else "0"

    @cached_property
    def closed_form(self) -> Conjecture | None:
        """A guess at the ratio as a rational function of the parameter."""
        return (
            conjectures.rational_function(self._varying[0], self._points) if self._points else None
        )

    @cached_property
    def limit(self) -> Limit | None:
        """The ratio extrapolated as a whole parameter grows, or as another tends to 0."""
        grows = self._towards == "infinity"
        usable = [(x, y) for x, y in self._points if x > 0 and abs(y) < 10**100]
        return conjectures.limit([(1 / x if grows else x, y) for x, y in usable])

    def summary(self) -> str:
        """The conjectures."""
        lines = [f"{len(self.rows)} certified rows."]
        if doubted := sum(not row.result.certified for row in self.rows):
            lines = [
                f"{len(self.rows)} rows. In {doubted} of them, what is marked is not certified."
            ]
        if self.answer.terms.symbolic:
            lines[0] += (
                f" A row's ratio is its limit as {self.answer.terms.symbolic.parameter} tends to 0."
            )
        if span := self.answer.terms.interval:
            lines[0] += f" A row's ratio is its worst {span_text(span)}."
        if self.answer.terms.asymptotic:
            lines[0] += " The ratios are asymptotic: they allow an additive constant."
        if self._required:
            lines[0] += " Each ratio is the best among the algorithms that meet the consistency."
        if form := self.closed_form:
            fit = f"within {form.error:.1e}" if form.error else "exactly"
            lines.append(
                f"Conjecture: ratio = {form.formula}. It matches {form.checked_on} value(s) "
                f"that it was not fitted to, {fit}."
            )
        if limit := self.limit:
            lines.append(
                f"Conjecture: as {self._varying[0]} tends to {self._towards}, the ratio tends to "
                f"{limit.estimate:z.6f}, give or take {limit.uncertainty:.1e}."
            )
            if guess := limit.conjecture:
                lines.append(
                    f"Conjecture: that limit is {guess.formula}. Guessed without the nearest "
                    f"value, it is within {guess.error:.1e} of the estimate with it."
                )
        return "\n".join(lines)

    def _tables(self) -> list[Table]:
        header = [*self.rows[0].parameters, *_cells(self.rows[0])]
        rows = [[*row.parameters.values(), *_cells(row).values()] for row in self.rows]
        return [Table("Worst ratios" if self.answer.algorithm else "Best ratios", header, rows)]

    def _csv(self) -> str:
        """Spreadsheets take 2/3 for a date, so each exact column has a decimal one too."""
        (table,), count = self._tables(), len(self.rows[0].parameters)
        exact = [*range(count + 2, len(table.header) - (table.header[-1] == _RANGE)), *range(count)]
        header = [*table.header, *(f"{table.header[k]} (decimal)" for k in exact)]
        rows = [[*row, *(_decimal(row[k]) for k in exact)] for row in table.rows]
        return Table(table.title, header, rows).csv()

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        label = {"status": "conjecture"}
        return {
            "bounds": self.answer.to_dict()["bounds"],
            "rows": list(map(_row_data, self.rows)),
            "finished": not self.stopped,
            "closed_form": self.closed_form and label | asdict(self.closed_form),
            "limit": self.limit and label | {"towards": self._towards} | asdict(self.limit),
        }

    def save_picture(self, path: PathLike) -> None:
        """Draw the ratio against the first parameter that varies."""
        from lowerbounds.showing.figures import save_figure

        save_figure(self._figure(), path)

    @property
    def _subject(self) -> str:
        """The source, with the parameters that do not vary."""
        instance = self.rows[0].result.instance
        settings = (set(row.result.instance.origin.settings.split(", ")) for row in self.rows)
        common = set.intersection(*settings)
        fixed = ", ".join(s for s in instance.origin.settings.split(", ") if s in common)
        return subject_text(replace(instance, origin=instance.origin._replace(settings=fixed)))

    @property
    def _label(self) -> str:
        return self.answer.ratio_line(self.answer.asked[0]).label.lower()

    def _figure(self) -> Figure:
        from lowerbounds.showing.plots import Tendency, sweep_figure
        from lowerbounds.showing.trade_off import Point, trade_off_figure

        name, *others = self._varying or self.rows[0].parameters
        if self.answer.terms.target is not None:
            raise NoPictureError("verdicts on a target have no picture")
        series = defaultdict(list)
        for row in self.rows:
            ratio = None if row.ratio is None else Interval(row.ratio, row.ratio)
            own = row.result.deterministic if "randomized" in row.result.asked else None
            point = Point(row.parameters[name], ratio, own)
            series[setting_of({n: row.parameters[n] for n in others})].append(point)
        if self._required:
            return trade_off_figure(self._subject, name, self.answer.asked[0], series)
        curves = {
            label or "hard side": [(p.value, p.ratio) for p in points if p.ratio]
            for label, points in series.items()
        }
        if not all(curves.values()):
            raise NoPictureError("the rows have no finite ratio to draw")
        tendency = Tendency(self._towards == "0")
        if limit := self.limit:
            guess = limit.conjecture.formula if limit.conjecture else ""
            tendency = tendency._replace(estimate=limit.estimate, formula=guess)
        return sweep_figure(self._subject, name, self._label, curves, tendency)

    def _page(self) -> Page:
        from lowerbounds.showing.figures import picture

        rows = [(setting_of(row.parameters), row.result) for row in self.rows]
        at, own = setting_of(self._hardest.parameters), page_of(self.answer)
        names = self._varying or list(self.rows[0].parameters)
        hardest = f" The hardest ratio is at {at}." * (self._hardest.ratio is not None)
        count, *conjectured = self.summary().split("\n")
        drawn: list[Block] = []
        with suppress(NoPictureError):
            drawn = [picture(self._figure(), "The hard sides. Lines between them are a guide.")]
        return Page(
            f"How does the {self._label} on {self._subject} depend on {' and '.join(names)}?",
            f"{count}{hardest} {own.setting}",
            [
                own.answers[0]._replace(label=f"{own.answers[0].label} at {at}"),
                *report.guesses(names[0], self.closed_form, self.limit, self._towards),
            ],
            [
                f"Each row holds for its own parameters, and for no others. At {at}:",
                *own.proves,
                self.stopped and f"Unfinished: {self.stopped}.",
            ],
            [*own.checking, Fold("The certificate of each row", report.downloads(rows))],
            [
                Section("The ratios", [*drawn, *conjectured, *self._tables()]),
                *(Section(f"{title} at {at}", parts) for title, parts in own.sections),
            ],
        )


def _is_unbounded(row: SweepRow) -> bool:
    """Whether an algorithm has no ratio at all, or a symbolic ratio no finite limit."""
    return row.ratio is None and bool(
        row.result.algorithm or row.result.terms.symbolic or row.result.worst_points
    )


def _cells(row: SweepRow) -> dict[str, Cell]:
    """A row's columns, by their titles."""
    result, mark = row.result, " (not certified)"
    if result.terms.target is not None:
        return {"Forced": ("yes" if result.forced else "no") + mark * (not result.certified)}

    def cell(of: Whose) -> Cell:
        if span := result.terms.interval:
            return worst_text(result.curves[of], span) if result.worst_points.get(of) else None
        own = [bound for bound in result.bounds if bound.of == of]
        if not all(is_finite(bound.value) for bound in own):
            return "none" if result.algorithm else "impossible"
        line = result.ratio_line(of)
        if doubted := [bound.side for bound in own if not bound.certified]:
            return f"{cell_text(line.exact or line.text)} ({' and '.join(doubted)} not certified)"
        return line.text if own and line.exact is None else line.exact

    first, *others = result.asked
    decimal = None if row.ratio is None else decimal_text(row.ratio)
    cells = {
        first.capitalize(): cell(first),
        "Decimal": decimal if result.finished else "unfinished",
    }
    cells |= {of.capitalize(): cell(of) for of in others}
    if within := result.terms.symbolic:
        cells[_RANGE] = range_text(within)
    return cells


def _row_data(row: SweepRow) -> dict[str, Any]:
    data = Statement.to_dict(row.result) | {"finished": row.result.finished}
    left_out = "objective", "setting", "meaning"
    parameters = {name: exact_text(value) for name, value in row.parameters.items()}
    return {"parameters": parameters, **{key: data[key] for key in data if key not in left_out}}


def _decimal(cell: Cell) -> Cell:
    return decimal_text(cell) if isinstance(cell, int | Fraction) and not varies(cell) else cell


def setting_of(parameters: Mapping[str, Fraction]) -> str:
    """Values of parameters in words."""
    return ", ".join(f"{name}={short_text(value)}" for name, value in parameters.items())
