"""Exact recovery: the master's basis solved in rationals, and priced by exact induction."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import Any

from flint import fmpq

from solvers.game.flow import Column
from solvers.game.game import Game
from solvers.game.stage import Array
from solvers.model.exact import is_symbolic, varies
from solvers.randomized.master import Master, RowKey, conservation, supply
from solvers.randomized.simplex import Simplex


def _fmpq(number: Any) -> Any:
    """FLINT's faster fractions. Functions mix with them as they are.

    An irrational number becomes a constant function, so that no plain ``Fraction`` comes of it.
    """
    if not is_symbolic(number):
        return fmpq(number.numerator, number.denominator)
    return number if varies(number) else _holder().adopted(number)


def _fraction(number: Any) -> Any:
    if not is_symbolic(number):
        return Fraction(int(number.p), int(number.q))
    return number.at() if number.variable is _holder() else number


@cache
def _holder() -> Any:
    from solvers.model.symbolic import Variable

    return Variable("unused")


class ExactMaster:
    """The LP of ``master.py`` in rationals, over the master's basic columns at first.

    ``safe`` is one whole algorithm that satisfies the rows whose OPT is 0, so that there is always
    a feasible point, and a basis to fall back on. Under consistency, the caller adds a mixture that
    keeps them.
    """

    def __init__(self, master: Master, safe: list[Column], tick: Callable[[], None]) -> None:
        self._game: Game = master.floats.game
        self._horizon = master.horizon
        self._simplex = Simplex(tick)
        self._rows: dict[RowKey, int] = {
            row: self._simplex.add_row(_fmpq(self._game.rows[row].floor), equality=False)
            for row in master.active.tolist()
        }
        self._scales = {row: _fmpq(self._game.rows[row].scale) for row in master.active.tolist()}
        positive = [self._rows[row] for row in self._scales if self._game.rows[row].optimum]
        self._simplex.columns.append(dict.fromkeys(positive, fmpq(-1)))
        self._columns: dict[Column, int] = {}
        self._values: dict[int, tuple[Array, int]] = {}
        basic, tight = master.basis()
        self.add([*basic, *safe])
        if not self._start(basic, tight):
            self._start(safe, [(c.segment, c.entry) for c in safe], positive[0])

    def _start(self, columns: list[Column], keys: list[RowKey], *rows: int) -> bool:
        tight = [self._rows[key] for key in keys if key in self._rows]
        return self._simplex.start_from([self._columns[c] for c in columns], [*tight, *rows])

    def add(self, columns: Iterable[Column]) -> None:
        """Add those of the columns that are new."""
        for column in columns:
            if column in self._columns:
                continue
            entries = {self._rows[row]: entry for row, entry in self._entries(column).items()}
            for key, sign in conservation(self._game, column, self._horizon):
                if key not in self._rows:
                    self._rows[key] = self._simplex.add_row(supply(self._game, key), equality=True)
                entries[self._rows[key]] = fmpq(sign)
            self._columns[column] = len(self._simplex.columns)
            self._simplex.columns.append(entries)

    def _entries(self, column: Column) -> dict[int, fmpq]:
        game = self._game
        totals: dict[int, fmpq] = defaultdict(fmpq)
        for node, step in zip(game.tree.segments[column.segment], column.steps, strict=False):
            if node in game.ending:
                if node not in self._values:
                    self._values[node] = game.values(node)
                numbers, divisor = self._values[node]
                value = _fmpq(numbers.item(step.state)) / divisor
                for row, probability in game.ending[node]:
                    totals[row] += value * _fmpq(probability)
            if payoff := game.stages[node].payoff(step.move):
                for row, probability in game.ending_below[node].items():
                    totals[row] += _fmpq(payoff * probability)
        scales = self._scales
        return {
            row: total * scales[row] for row, total in totals.items() if total and row in scales
        }

    def optimise(self) -> tuple[Fraction, list[tuple[Column, Fraction]], dict[int, Fraction]]:
        """The optimal γ, the probability of each column in use, and the weight of each row."""
        simplex = self._simplex
        simplex.optimise()
        used = [(c, x) for c, j in self._columns.items() if (x := simplex.primal.get(j))]
        duals = {row: -y for row in self._scales if (y := simplex.dual.get(self._rows[row]))}
        return (
            _fraction(simplex.primal[0]),
            [(column, _fraction(x)) for column, x in used],
            {row: _fraction(y) for row, y in duals.items()},
        )
