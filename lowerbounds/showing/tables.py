"""Tables of results, and their forms as Markdown, CSV, LaTeX and HTML. Text stays text in each."""

from __future__ import annotations

import csv
import html
import io
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import Any

from lowerbounds.files.atomic import PathLike, check_suffix, write_text
from lowerbounds.showing.decisions import DecisionTree
from lowerbounds.showing.letters import latex_letters, latex_symbol
from lowerbounds.showing.typeset import Mark, Typeset, formula, html_text, typeset
from solvers.model.exact import exact_text, is_symbolic, printable, short_text, varies

Cell = str | int | Fraction | DecisionTree | None
SHOWN_ROWS = 40
SHOWN_LINES = 24
TABLE_SUFFIXES = ".tex", ".md", ".csv"
_LONG_CELL = 24
_FORMULA = re.compile(
    r"CRootOf\((?P<root>[^()]*), (?P<index>\d+)\)|sqrt\((?P<square>\d+)\)"
    r"|\^(?P<power>\d+)|\*|[^\W\d]\w*"
)


def cell_text(cell: Cell) -> str:
    """A cell for reading: long numbers become marked approximations."""
    if isinstance(cell, DecisionTree):
        return "\n".join("  " * depth + printable(text) for depth, text in cell.lines)
    return "" if cell is None else printable(cell) if isinstance(cell, str) else short_text(cell)


def weight_of(chance: Any) -> float:
    """A probability as a float. One that depends on a small parameter counts by its limit."""
    return float(chance.limit() if varies(chance) else chance)


def markdown_text(text: str) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"[\\`*_\[\]<>|&~$#!]", r"\\\g<0>", printable(text))


def _markdown(cell: Cell) -> str:
    if isinstance(cell, DecisionTree):
        return "<br>".join("&emsp;" * depth + markdown_text(text) for depth, text in cell.lines)
    return markdown_text(cell_text(cell))


def _html(cell: Cell) -> str:
    if isinstance(cell, DecisionTree):
        return "".join(
            f'<div style="padding-left: {1.2 * depth + 0.6:g}em; text-indent: -0.6em">'
            f"{html_text(text)}</div>"
            for depth, text in cell.lines
        )
    if is_symbolic(cell) and not cell.is_constant:  # type: ignore[union-attr]
        return html_text(typeset(formula(cell)))
    return html_text(cell if isinstance(cell, str) else cell_text(cell))


def _latex(cell: Cell) -> str:
    if isinstance(cell, DecisionTree):
        lines = (r"\quad{}" * depth + _latex(text) for depth, text in cell.lines)
        return r"\begin{tabular}[t]{@{}l@{}}" + " \\\\\n".join(lines) + r"\end{tabular}"
    if isinstance(cell, Typeset):
        return "".join(map(_latex_part, cell.parts))
    text = cell_text(cell)
    if is_symbolic(cell) and not text.startswith("≈"):
        return f"${latex_number(cell)}$"
    if isinstance(cell, int | Fraction):
        number = re.sub(r"e\+?(-?\d+)", r"\\cdot 10^{\1}", text).replace("≈", r"\approx ")
        return f"${number}$"
    return latex_letters(text)


def _latex_part(part: str | Mark) -> str:
    if isinstance(part, str):
        return _latex(part)
    if part.kind in ("sub", "sup"):
        return rf"\text{part.kind.replace('sup', 'super')}script{{{_latex(part.target)}}}"
    return rf"\textsl{{{_latex(part.text)}}}" if part.kind == "label" else _latex(part.text)


def latex_number(number: Any) -> str:
    """A number or a function in full, for math mode. root₁ is a polynomial's least real root."""
    if isinstance(number, float):
        return "-" * (number < 0) + r"\infty"
    if not is_symbolic(number):
        return exact_text(number)
    names = (number.variable.name, number.variable.wide) if number.variable else ()

    def written(match: re.Match[str]) -> str:
        if match["root"]:
            inner = re.sub(r"\^(\d+)", r"^{\1}", match["root"]).replace("*", "")
            return rf"\mathrm{{root}}_{{{int(match['index']) + 1}}}({inner})"
        if match["square"] or match["power"]:
            return rf"\sqrt{{{match['square']}}}" if match["square"] else f"^{{{match['power']}}}"
        return (
            latex_symbol(match[0])
            if match[0] in names
            else " " * match.string[match.start() - 1].isalpha()
        )

    constant = number.is_constant and number.root
    top, bottom = (
        _FORMULA.sub(written, t) for t in ((str(number), "1") if constant else number.texts())
    )
    return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"


def latex_text(text: Cell) -> str:
    """Text or a number that LaTeX shows as it is."""
    return _latex(text)


def _csv(cell: Cell) -> str:
    if isinstance(cell, int | Fraction) and not varies(cell):
        return exact_text(cell)
    text = cell_text(cell)
    # A spreadsheet would run text that starts like a formula, and is no decimal.
    runs = text.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if runs and not re.fullmatch(r"-[0-9.]+(e[-+][0-9]+)?", text) else text


@dataclass(frozen=True)
class Table:
    """A titled table of text and exact numbers.

    The columns ``chances`` each hold a probability distribution over the rows. The rows ``marked``
    are those that the result turns on.
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    chances: Sequence[int] = ()
    marked: Sequence[int] = ()
    formula: str = ""
    """LaTeX that says the same, and is written in place of a ``tabular``."""

    def abridged(self, most: int = SHOWN_ROWS) -> Table:
        """The likeliest rows, or else the first, last and marked ones, and a count of the rest."""
        rows = [
            [replace(c, most=SHOWN_LINES) if isinstance(c, DecisionTree) else c for c in row]
            for row in self.rows
        ]
        if self.chances:
            return Table(self.title, self.header, self._likeliest(rows, most))
        if len(rows) <= most:
            return Table(self.title, self.header, rows)
        tail, shown = most // 4, list[list[Cell]]()
        kept = {*range(most - tail), *range(len(rows) - tail, len(rows)), *self.marked}
        for keep, numbers in groupby(range(len(rows)), kept.__contains__):
            stretch = [rows[number] for number in numbers]
            gap: list[Cell] = [f"… {len(stretch):,} more", *[None] * (len(self.header) - 1)]
            shown += stretch if keep else [gap]
        return Table(self.title, self.header, shown)

    def _likeliest(self, rows: list[list[Cell]], most: int) -> list[list[Cell]]:
        """Long rows stop sooner, once those that are kept have over half of the weight."""
        weights = [max(weight_of(row[column]) for column in self.chances) for row in rows]
        ranked = sorted(range(len(rows)), key=lambda number: -weights[number])
        count, lines, weight, half = 0, 0, 0.0, sum(weights) / 2
        while count < min(most, len(rows)) and (lines < 2 * most or weight <= half):
            trees = (cell for cell in rows[ranked[count]] if isinstance(cell, DecisionTree))
            lines += max((len(tree.lines) for tree in trees), default=1)
            weight, count = weight + weights[ranked[count]], count + 1
        shown, rest = [rows[number] for number in sorted(ranked[:count])], ranked[count:]
        if not rest:
            return shown
        gap: list[Cell] = [None] * len(self.header)
        for column in self.chances:
            chances = [rows[number][column] for number in rest]
            limit = ", in the limit" * any(map(varies, chances))
            gap[column] = f"≈{sum(map(weight_of, chances)):.3g} in all{limit}"
        gap[gap.index(None)] = f"… {len(rest):,} more, none likelier than these"
        return [*shown, gap]

    def markdown(self) -> str:
        rows = [list(map(_markdown, row)) for row in (self.header, *self.rows)]
        rows.insert(1, ["---"] * len(self.header))
        body = "".join(f"| {' | '.join(row)} |\n" for row in rows)
        return f"### {markdown_text(self.title)}\n\n{body}"

    def csv(self) -> str:
        out = io.StringIO()
        csv.writer(out, lineterminator="\n").writerows(
            map(_csv, r) for r in (self.header, *self.rows)
        )
        return out.getvalue()

    def latex(self, columns: str = "") -> str:
        """A ``tabular``, or with a layout of ``columns`` a ``longtable``, which spans pages."""
        if self.formula:
            return f"% {printable(self.title)}; it needs amsmath\n{self.formula}\n"
        head, *rows = (" & ".join(map(_latex, row)) + r" \\" for row in (self.header, *self.rows))
        kind, layout = ("longtable", columns) if columns else ("tabular", "l" * len(self.header))
        top = [r"\hline", head, r"\hline"]
        if columns:  # As an ordinary row, the first header is aligned after one run of LaTeX.
            top = [r"\endfirsthead", *top, r"\endhead", *top]
        lines = [f"% {printable(self.title)}", rf"\begin{{{kind}}}{{{layout}}}", *top, *rows]
        return "\n".join([*lines, r"\hline", rf"\end{{{kind}}}", ""])

    def html(self) -> str:
        def line(tag: str, row: Sequence[Cell]) -> str:
            cells = ""
            for cell in row:
                long = isinstance(cell, str | DecisionTree) and len(cell_text(cell)) > _LONG_CELL
                style = ' class="long"' if long else ""
                cells += f"<{tag}{style}>{_html(cell)}</{tag}>"
            return f"<tr>{cells}</tr>\n"

        body = "".join(line("td", row) for row in self.rows)
        return (
            f'<table class="tex2jax_ignore mathjax_ignore">'
            f"<caption>{html_text(self.title)}</caption>\n"
            f"<thead>{line('th', self.header)}</thead><tbody>\n{body}</tbody></table>\n"
        )


class Tabular(ABC):
    """A result that is a few sentences and some tables, the main one first."""

    @abstractmethod
    def summary(self) -> str:
        """The result in words."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data, with exact numbers as strings."""

    @abstractmethod
    def _tables(self) -> list[Table]: ...

    def to_latex(self) -> str:
        """The tables as LaTeX, which needs no package."""
        return "\n".join(table.latex() for table in self._tables())

    def to_markdown(self) -> str:
        """The summary and the tables as Markdown."""
        sentences = [markdown_text(line) + "\n" for line in self.summary().split("\n") if line]
        return "\n".join([*sentences, *(table.markdown() for table in self._tables())])

    def save_table(self, path: PathLike) -> None:
        """Write the tables as LaTeX (.tex) or Markdown (.md), or the main one as exact CSV."""
        writers = {".tex": self.to_latex, ".md": self.to_markdown}
        write_text(path, writers.get(check_suffix(path, TABLE_SUFFIXES), self._csv)())

    def _csv(self) -> str:
        return self._tables()[0].csv()

    def _repr_html_(self) -> str:
        sentences = "".join(
            f"<p>{html.escape(line)}</p>" for line in self.summary().split("\n") if line
        )
        tables = "".join(table.abridged().html() for table in self._tables())
        return f'<div class="tex2jax_ignore mathjax_ignore">{sentences}{tables}</div>'

    def __str__(self) -> str:
        return self.summary()


def tables_of(result: Tabular) -> list[Table]:
    """A result's tables, for the package's own pages and terminal output."""
    return result._tables()
