"""The game between algorithm and adversary: a tree of nodes, with states merged at each."""

from __future__ import annotations

import copy
from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from solvers.game.control import Control
from solvers.game.explicit import ExplicitStage, TooManyStates
from solvers.game.stage import Array, Stage
from solvers.game.tree import Tree
from solvers.model.errors import InputError, LimitError, RulesError
from solvers.model.exact import Rational
from solvers.model.family import Family, Input
from solvers.model.guards import is_built_in
from solvers.model.limits import RAISE
from solvers.model.problem import Problem, sign_of
from solvers.model.signs import unnoted

if TYPE_CHECKING:
    import networkx

MAX_STATES = 4_000_000
MAX_GRAPH_STATES = 100_000
MAX_ARRAY_STATES = 60_000_000
"""States that a problem's array rules describe cost far less each."""


@dataclass(frozen=True)
class Row:
    """An input as the LP sees it: scale · E[ALG] ≥ floor + γ, without γ where ``optimum`` is 0.

    The scale holds the sign, so γ is the ratio for gains and minus the ratio for costs. A
    consistency is a second row for its input, with the required γ as its floor and no optimum.
    """

    input: Input
    ends: tuple[tuple[int, Rational], ...]
    """The nodes where the input may end, with their probabilities."""
    optimum: Fraction
    scale: Fraction
    depth: int
    floor: Rational = 0
    required: bool = False

    @property
    def bar(self) -> Rational:
        """The floor as a score, with the sign under which more is better."""
        return self.floor and self.floor / abs(self.scale)


class Game:
    """A problem played on a family. Inputs that nobody can tell apart share one row.

    A user's array rules are used only with ``guessing``, for work that certifies nothing: to hold
    them to the plain rules would take as long as to build the game from those.
    """

    def __init__(
        self,
        problem: Problem,
        family: Family,
        *,
        max_states: int | None = None,
        arrays: bool = True,
        control: Control | None = None,
        guessing: bool = False,
    ) -> None:
        if not isinstance(problem, Problem) or not isinstance(family, Family):
            raise InputError("a game takes an instance of a Problem subclass, and a Family")
        start = problem.start()
        self.problem, self.family, self.sign = problem, family, sign_of(problem)
        try:
            hash(start)
        except TypeError:
            raise RulesError("start() must give a hashable state, such as a tuple") from None
        self.expansion = family.expand()
        self.tree = Tree(problem, self.expansion.paths)
        self.stages: dict[int, Stage] = {}
        arrays = arrays and not family.irrational and (guessing or is_built_in(problem.stage))
        self._build_stages(max_states, arrays, control or Control())
        self._set_rows(self._rows())
        self.has_payoffs = any(stage.payoffs is not None for stage in self.stages.values())
        self._values: dict[int, tuple[Array, int]] = {}

    def _set_rows(self, rows: list[Row]) -> None:
        self.rows = rows
        vars(self).pop("ending_below", None)
        self.ending: dict[int, list[tuple[int, Rational]]] = defaultdict(list)
        """For each node where inputs may end: their rows, and the probability that they do."""
        for number, row in enumerate(self.rows):
            for node, probability in row.ends:
                self.ending[node].append((number, probability))
        self.ending = dict(self.ending)

    def of_floors(self) -> Game:
        """The game of the rows without γ alone. Its γ is the margin by which all can be met."""
        game = copy.copy(self)
        game._set_rows([replace(r, optimum=1 / abs(r.scale)) for r in self.rows if not r.optimum])
        return game

    def _build_stages(self, max_states: int | None, arrays: bool, control: Control) -> None:
        tree = self.tree
        arrays = self.uses_arrays = arrays and self.problem.stage(tree.history(1), None) is not None
        limit = max_states or (MAX_ARRAY_STATES if arrays else MAX_STATES)
        below = [1] * len(tree)
        for node in range(len(tree) - 1, 0, -1):
            below[tree.parent[node]] += below[node]
        # To refuse early, each node still to come is expected to be as large as its last ancestor.
        self.state_count, sizes = below[0] - 1, {0: 1}
        self.peak_states = self.state_count
        """A limit on states under which the exact rules alone can build the game."""
        try:
            for node in sorted(range(1, len(tree)), key=tree.depth.__getitem__):
                control.tick("building the game")
                self.state_count -= sizes[tree.parent[node]] * below[node]
                room = (limit - self.state_count) // below[node]
                self.stages[node] = self._stage(node, arrays, room)
                sizes[node] = self.stages[node].total
                if sizes[node] > room:
                    raise TooManyStates
                self.state_count += sizes[node] * below[node]
                # Array rules may leave out a newcomer whom no allowed state holds.
                self.peak_states = max(self.peak_states, self.state_count * (2 if arrays else 1))
        except TooManyStates:
            raise LimitError(
                f"the game is heading past {limit:,} states; use fewer arrivals or sequences, or "
                f"make more of the items identical, or {RAISE}"
            ) from None

    def _stage(self, node: int, arrays: bool, room: int) -> Stage:
        history, previous = self.tree.history(node), self.stages.get(self.tree.parent[node])
        if arrays:
            if not isinstance(stage := self.problem.stage(history, previous), Stage):
                raise RulesError("stage() must give a Stage at every node, or at none")
            return stage
        before = self.states(self.tree.parent[node])[: previous.size if previous else 1]
        return ExplicitStage(self.problem, history, before, room)

    def _rows(self) -> list[Row]:
        optima = self.expansion.optima(self.problem)
        with unnoted():
            largest = max(optima) or Fraction(1)
        rows: dict[object, Row] = {}
        requirements: dict[object, Row] = {}
        required = dict(self.expansion.required)
        for number, (choice, optimum) in enumerate(zip(self.expansion.inputs, optima, strict=True)):
            chances: dict[int, Rational] = defaultdict(int)
            for path, length, probability in choice.outcomes:
                chances[self.tree.nodes_of[path][length]] += probability
            ends = tuple(sorted(chances.items()))
            depth = max(outcome.length for outcome in choice.outcomes)
            row = Row(choice, ends, optimum, self.sign / (optimum or largest), depth)
            with unnoted():
                rows.setdefault((ends, optimum), row)
            if number in required and optimum:  # Where OPT is 0, the row above says as much.
                floor = self.sign * required[number]
                kept = replace(row, optimum=Fraction(0), floor=floor, required=True)
                requirements.setdefault((ends, optimum, floor), kept)
        return [*rows.values(), *requirements.values()]

    def explicit(self) -> Game:
        """The same game, built from the exact rules alone."""
        return Game(self.problem, self.family, arrays=False) if self.uses_arrays else self

    def states(self, node: int) -> list[Any]:
        """The problem's own states at a node, by number. Array rules have numbers only."""
        if not node:
            return [self.problem.start()]
        stage = self.stages[node]
        return stage.states if isinstance(stage, ExplicitStage) else list(range(stage.total))

    def size_at(self, node: int) -> int:
        """The number of allowed states at a node."""
        return self.stages[node].size if node else 1

    def values(self, node: int) -> tuple[Array, int]:
        """``Stage.values``, remembered where it took a call of the rules for each state."""
        if node in self._values:
            return self._values[node]
        values = self.stages[node].values()
        if isinstance(self.stages[node], ExplicitStage):
            self._values[node] = values
        return values

    @cached_property
    def ending_below(self) -> dict[int, dict[int, Rational]]:
        """For each node: the rows that count a payoff there, with the probability that they do."""
        below: dict[int, dict[int, Rational]] = {n: defaultdict(int) for n in range(len(self.tree))}
        for node in range(len(self.tree) - 1, 0, -1):
            for number, probability in self.ending.get(node, ()):
                below[node][number] += probability
            for number, probability in below[node].items():
                below[self.tree.parent[node]][number] += probability
        return below

    def to_networkx(self) -> networkx.MultiDiGraph:
        """The game as a graph. Vertices are (node, state number), from the start at (0, 0).

        A vertex has ``arrival``, ``label`` and ``allowed``, and a ``value`` where an input ends.
        An edge has a ``label``, a ``payoff``, and the ``kind`` "move" or "adjustment".
        """
        import networkx

        if self.state_count > MAX_GRAPH_STATES:
            raise LimitError(
                f"a graph takes at most {MAX_GRAPH_STATES:,} states, and this game has "
                f"{self.state_count:,}; use a smaller family"
            )
        game = self.explicit()
        graph = networkx.MultiDiGraph()
        graph.add_node((0, 0), arrival=0, label="start", allowed=True)
        for node, stage in game.stages.items():
            history, parent = game.tree.history(node), game.tree.parent[node]
            for number, state in enumerate(game.states(node)):
                label = str(game.problem.describe(history, state))
                graph.add_node(
                    (node, number), arrival=len(history), label=label, allowed=number < stage.size
                )
                for name, target in stage.adjustments(number):
                    graph.add_edge(
                        (node, number), (node, target), label=name, kind="adjustment", payoff=0
                    )
            if node in game.ending:
                values, divisor = game.values(node)
                for number, value in enumerate(values.tolist()):
                    graph.nodes[node, number]["value"] = Fraction(value, divisor)
            for source in range(game.size_at(parent)):
                for name, target, move in stage.moves(source):
                    payoff = stage.payoff(move)
                    graph.add_edge(
                        (parent, source), (node, target), label=name, kind="move", payoff=payoff
                    )
        return graph
