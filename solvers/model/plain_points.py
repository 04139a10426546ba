"""A second opinion on a symbolic game: the same game from plain numbers, at seeded points."""

from __future__ import annotations

import random
from collections.abc import Callable
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any

from solvers.model.errors import LimitError, RulesError
from solvers.model.exact import Rational, is_symbolic
from solvers.model.instance import Instance
from solvers.model.limits import RAISE
from solvers.model.problem import exact_number, moves_of, start_of
from solvers.model.signs import Signs


def parting_point(
    instance: Instance,
    plain: Callable[[Fraction], Instance],
    signs: Signs,
    up_to: Fraction,
    limit: int,
    wide: Fraction | None = None,
) -> Fraction | None:
    """A seeded value up to ``up_to`` at which a symbolic game is not the ``plain`` one, if any.

    A parameter on an interval is at ``wide``. Where the two are the same game, whatever is
    shown of one holds of the other.
    """
    with signs.noting():
        game = _Nameless(instance, limit)
    seeded = random.Random(f"{up_to.numerator % 997} {len(game.parents)}")
    points = [up_to, up_to * Fraction(seeded.randrange(1, 1009), 1009)]
    if signs.provisos:
        first = 1 + int(1 / up_to)
        points += [Fraction(1, n) for n in (first, first + 1, first + 2, 10 * first, 10**6 * first)]
    for point in points if signs.variable.name else points[:1]:
        kinds: dict[Any, int] = {}
        if game.kind(point, wide, kinds) != _Nameless(plain(point), limit).kind(0, 0, kinds):
            return point
    return None


class _Nameless:
    """A listed game without the names of its moves, which may spell a number otherwise."""

    def __init__(self, instance: Instance, limit: int) -> None:
        problem, expansion = instance.problem, instance.family.expand()
        self.parents, self.optima = [0], expansion.optima(problem)
        nodes: dict[tuple[int, Any], int] = {}
        histories: list[tuple[Any, ...]] = [()]
        along = [[0] for _ in expansion.paths]
        for path, through in zip(expansion.paths, along, strict=True):
            for seen in problem.observe(path):
                through.append(nodes.setdefault((parent := through[-1], seen), len(histories)))
                if through[-1] == len(histories):
                    histories.append((*histories[parent], seen))
                    self.parents.append(parent)
        self.ends = [[(along[i][k], p) for i, k, p in own.outcomes] for own in expansion.inputs]
        ending = {node for ends in self.ends for node, _ in ends}
        allowed: list[dict[Any, int]] = [{start_of(problem): 0}]
        self.layers: list[Any] = [None]
        for node, history in enumerate(histories[1:], 1):
            numbers: dict[Any, int] = {}
            moves = {
                source: [
                    (exact_number(move.payoff, "moves()"), _numbered(numbers, move.state))
                    for move in moves_of(problem, history, state)
                ]
                for state, source in allowed[self.parents[node]].items()
            }
            states, changes = list(numbers), list[list[int]]()
            for state in states:  # The list grows while it is read.
                changes.append([])
                for _, after in problem.adjustments(history, state) or ():
                    changes[-1].append(_numbered(numbers, after))
                    states += [after] * (len(numbers) - len(states))
                if (limit := limit - 1) < 0:
                    raise LimitError(f"the game is too large for a second opinion; {RAISE}")
            allowed.append({s: n for s, n in numbers.items() if problem.allows(history, s)})
            values = {
                n: problem.value(history, s) if node in ending else 0
                for s, n in allowed[-1].items()
            }
            self.layers.append((moves, changes, values))

    def kind(self, point: Rational, wide: Rational | None, kinds: dict[Any, int]) -> Any:
        """With one ``kinds``, equal for two games only if each has the plays of the other."""

        def at(number: Any) -> Any:
            return number.at(point, wide) if is_symbolic(number) else number

        below: list[list[dict[int, int]]] = [[] for _ in self.parents]
        for node in range(len(self.parents) - 1, 0, -1):
            (moves, changes, values), own = self.layers[node], dict[int, int]()
            try:
                order = list(TopologicalSorter(dict(enumerate(changes))).static_order())
            except CycleError:
                raise RulesError("adjustments() lead in a circle") from None
            for state in order:
                held = state in values and (at(values[state]), *(b[state] for b in below[node]))
                own[state] = _numbered(kinds, (held, frozenset(own[s] for s in changes[state])))
            below[self.parents[node]].append(
                {
                    source: _numbered(kinds, frozenset((at(p), own[s]) for p, s in options))
                    for source, options in moves.items()
                }
            )
        ends = [[(node, at(chance)) for node, chance in own] for own in self.ends]
        return self.parents, ends, list(map(at, self.optima)), below[0]


def _numbered(numbers: dict[Any, int], key: Any) -> int:
    return numbers.setdefault(key, len(numbers))
