"""The certificate checker: the part that a referee has to trust.

It rebuilds the game from the instance and the problem's exact rules, in integers and fractions,
and shares no code with the LP, the array rules or the solver's game. Signs are chosen so that more
is better: for costs, every score is negated.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from proofs_check.certificate import Algorithm, Certificate
from solvers.errors import CheckError, LimitError, RulesError
from solvers.exact import Rational, common_denominator, short_text
from solvers.family import Input
from solvers.problem import History, exact_number, sign_of

MAX_STATES = 6_000_000
MAX_STEPS = 100_000_000


@dataclass
class _Layer:
    """The states at one node, by number."""

    states: list[Any]
    allowed: list[int]
    moves: list[list[tuple[int, Rational]]]
    """For each allowed state of the parent: the (target, payoff) of its moves."""
    sources: list[list[int]]
    """For each state: the states that one adjustment turns into it."""


class Checker:
    """Both sides of one certificate. Nodes are numbered so that parents come first."""

    def __init__(self, certificate: Certificate, max_states: int | None = None) -> None:
        self.certificate, self.max_states = certificate, max_states or MAX_STATES
        self.problem = certificate.instance.problem
        self.sign = sign_of(self.problem)
        self.expansion = certificate.instance.family.expand()
        self.seen = [tuple(self.problem.observe(path)) for path in self.expansion.paths]
        self.parent, self.place = [0], [(0, 0)]
        self.nodes: list[list[int]] = []
        """For each path, the node after each number of arrivals. Equal observations share one."""
        known: dict[tuple[int, Any], int] = {}
        for path, observations in enumerate(self.seen):
            self.nodes.append([0])
            for length, observation in enumerate(observations, 1):
                parent = self.nodes[path][-1]
                self.nodes[path].append(known.setdefault((parent, observation), len(self.parent)))
                if self.nodes[path][-1] == len(self.parent):
                    self.parent.append(parent)
                    self.place.append((path, length))

    def history(self, node: int) -> History:
        path, length = self.place[node]
        return self.seen[path][:length]

    def check(self) -> None:
        """Raise ``CheckError`` unless the claim follows from the adversary and the algorithms."""
        certificate, inputs, sign = self.certificate, self.expansion.inputs, self.sign
        chances = self.adversary()
        best = self.best_reply(chances) if chances else 0
        optima = self.expansion.optima(self.problem)
        expected_optimum = sum(chance * optima[number] for number, chance in chances.items())
        if any(optima) and not expected_optimum:
            raise CheckError("the adversary gives no probability to an input with OPT > 0")
        bound = Fraction(best, expected_optimum) if expected_optimum else sign

        at_node, ratios = self.replay(), []
        for choice, optimum in zip(inputs, optima, strict=True):
            score = sum(p * at_node[self.nodes[path][k]] for path, k, p in choice.outcomes)
            if optimum:
                ratios.append(score / optimum)
            elif score < 0:
                raise CheckError(f"the algorithms do worse than 0 on the {choice.label}")
        lower, upper = (sign * side for side in (min(ratios, default=sign), bound)[::sign])
        if certificate.lower > lower:
            raise CheckError(
                f"the claimed lower bound is above {short_text(lower, 80)}, the one shown"
            )
        if certificate.upper < upper:
            raise CheckError(
                f"the claimed upper bound is below {short_text(upper, 80)}, the one shown"
            )

    def adversary(self) -> dict[int, Fraction]:
        """The probability of each input that has one."""
        numbers = {(i.sequence, i.length): n for n, i in enumerate(self.expansion.inputs)}
        chances: dict[int, Fraction] = defaultdict(Fraction)
        for sequence, length, probability in self.certificate.adversary:
            if (sequence, length) not in numbers:
                raise CheckError(f"the family has no input {Input(sequence, length, ()).label!r}")
            chances[numbers[sequence, length]] += probability
        if chances:
            _check_distribution([p for _, _, p in self.certificate.adversary], "adversary's")
        return chances

    def best_reply(self, chances: dict[int, Fraction]) -> Fraction:
        """The best E[ALG] of a deterministic algorithm, and so of any, by backward induction.

        Nodes with no input at or below them are left out, which can only help the algorithm.
        """
        ends = [Fraction(0)] * len(self.parent)
        for number, chance in chances.items():
            for path, length, probability in self.expansion.inputs[number].outcomes:
                ends[self.nodes[path][length]] += chance * probability
        stop, unit = common_denominator(ends)
        reach = list(stop)
        for node in range(len(reach) - 1, 0, -1):
            reach[self.parent[node]] += reach[node]
        layers = self.layers([node for node in range(1, len(reach)) if reach[node]])

        worth: dict[int, list[Rational]] = {n: [0] * len(layers[n].allowed) for n in layers}
        for node in sorted(layers, reverse=True)[:-1]:
            layer, history = layers.pop(node), self.history(node)
            held = dict(zip(layer.allowed, worth.pop(node), strict=True))
            for state in held if stop[node] else ():
                value = exact_number(self.problem.value(history, layer.states[state]), "value()")
                held[state] += self.sign * stop[node] * value
            # Going down from the best allowed state, each passes its worth to all that reach it.
            # The floor only speeds the sort: it never contradicts the exact order.
            best: dict[int, Rational] = {}
            for top in sorted(held, key=lambda s: (math.floor(held[s]), held[s]), reverse=True):
                stack = [top]
                while stack:
                    if (state := stack.pop()) not in best:
                        best[state] = held[top]
                        stack += layer.sources[state]
            rate, above = self.sign * reach[node], worth[self.parent[node]]
            for index, moves in enumerate(layer.moves):
                options = [
                    best[t] + rate * pay if pay else best[t] for t, pay in moves if t in best
                ]
                if not options:
                    raise RulesError(f"the rules offer no legal move at arrival {len(history)}")
                above[index] += max(options)
        return Fraction(worth[0][0], unit)

    def layers(self, nodes: list[int]) -> dict[int, _Layer]:
        """Every state that the rules can reach at these nodes."""
        layers, below = (
            {0: _Layer([self.problem.start()], [0], [], [])},
            dict.fromkeys([0, *nodes], 1),
        )
        for node in reversed(nodes):
            below[self.parent[node]] += below[node]
        expected = len(nodes)  # Each node still to come counts as much as its last ancestor.
        for node in sorted(nodes, key=lambda node: self.place[node][1]):
            above = layers[self.parent[node]]
            expected -= len(above.states) * below[node]
            room = (self.max_states - expected) // below[node]
            layers[node] = self.layer(self.history(node), above, room)
            expected += len(layers[node].states) * below[node]
        return layers

    def layer(self, history: History, above: _Layer, room: int) -> _Layer:
        layer = _Layer([], [], [], [])
        numbers: dict[Any, int] = {}

        def number(state: Any) -> int:
            if (found := numbers.setdefault(state, len(numbers))) == len(layer.states):
                if found >= room:
                    raise LimitError(
                        f"the game is heading past {self.max_states:,} states; "
                        "raise the limit with --max-states"
                    )
                layer.states.append(state)
                layer.sources.append([])
            return found

        for index in above.allowed:
            moves = self.problem.moves(history, above.states[index])
            layer.moves.append(
                [(number(m.state), exact_number(m.payoff, "moves()")) for m in moves]
            )
        for source, state in enumerate(layer.states):  # The list grows while it is read.
            if self.problem.allows(history, state):
                layer.allowed.append(source)
            for _, adjusted in self.problem.adjustments(history, state):
                layer.sources[number(adjusted)].append(source)
        return layer

    def replay(self) -> dict[int, Fraction]:
        """The mixture's expected score at each node where an input ends."""
        algorithms, count = self.certificate.algorithms, len(self.parent)
        _check_distribution([algorithm.probability for algorithm in algorithms], "algorithms'")
        listed = sum(abs(last - first) for a in algorithms for _, first, last, _ in a.moves)
        if len(algorithms) * count + listed > MAX_STEPS:
            raise LimitError(f"replaying the algorithms takes over {MAX_STEPS:,} steps")
        weights, unit = common_denominator(algorithm.probability for algorithm in algorithms)
        plans: list[list[Any]] = []
        for number, algorithm in enumerate(algorithms, 1):
            inherited = plans[-1] if algorithm.inherit and plans else [None] * count
            plans.append(self.plan(number, algorithm, inherited))

        ends = {self.nodes[p][k] for choice in self.expansion.inputs for p, k, _ in choice.outcomes}
        states, paid, scores = {0: [self.problem.start()] * len(plans)}, [Fraction(0)], {}
        last_child = {parent: node for node, parent in enumerate(self.parent)}
        for node in range(1, count):
            history, parent = self.history(node), self.parent[node]
            plays = list(zip(states[parent], (plan[node] for plan in plans), strict=True))
            mass: dict[Any, int] = defaultdict(int)
            for play, weight in zip(plays, weights, strict=True):
                mass[play] += weight
            after = {play: self.step(node, history, *play) for play in mass}
            states[node] = [after[play][0] for play in plays]
            paid.append(paid[parent] + sum(mass[play] * after[play][1] for play in mass))
            if node in ends:
                values, divisor = common_denominator(
                    exact_number(self.problem.value(history, after[play][0]), "value()")
                    for play in mass
                )
                held = Fraction(sum(map(int.__mul__, mass.values(), values)), divisor)
                scores[node] = self.sign * (paid[node] + held) / unit
            if last_child[parent] == node:
                del states[parent]
        return scores

    def plan(self, number: int, algorithm: Algorithm, inherited: list[Any]) -> list[Any]:
        """An algorithm's moves by node. Where paths share a node, they must share the moves."""
        own: dict[int, tuple[str, ...]] = {}
        for path, first, last, names in algorithm.moves:
            if not (0 <= path < len(self.nodes) and 1 <= first <= last < len(self.nodes[path])):
                raise CheckError(f"algorithm {number} moves at arrivals that the family lacks")
            for length in range(first, last + 1):
                if own.setdefault(self.nodes[path][length], names) != names:
                    raise CheckError(
                        f"algorithm {number} peeks ahead: it has two answers to what it has seen "
                        f"at arrival {length} of path {path + 1}"
                    )
        plan = list(inherited)
        for node, names in own.items():
            plan[node] = names
        return plan

    def step(self, node: int, history: History, state: Any, names: Any) -> tuple[Any, Rational]:
        """The state and payoff after one move and its adjustments, if they are legal."""
        where = f"at arrival {len(history)} of path {self.place[node][0] + 1}"
        if not names:
            raise CheckError(f"an algorithm makes no move {where}")
        moves = {move.name: move for move in self.problem.moves(history, state)}
        options = {name: move.state for name, move in moves.items()}
        for count, name in enumerate(names, 1):
            if name not in options:
                raise CheckError(f"an algorithm makes the illegal move {name!r:.60} {where}")
            state = options[name]
            options = dict(self.problem.adjustments(history, state)) if count < len(names) else {}
        if not self.problem.allows(history, state):
            raise CheckError(f"an algorithm ends in a state that the rules forbid {where}")
        return state, exact_number(moves[names[0]].payoff, "moves()")


def _check_distribution(probabilities: list[Fraction], whose: str) -> None:
    if any(probability < 0 for probability in probabilities):
        raise CheckError(f"one of the {whose} probabilities is negative")
    if sum(probabilities) != 1:
        raise CheckError(f"the {whose} probabilities do not add up to 1")
