"""Any rules, written out as a finite table for ``table_checker.v``."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from proofs_check.checker.listed.game import Game
from proofs_check.checker.mixtures import Algorithm
from proofs_check.coq.evidence import states_of
from proofs_check.coq.source import Source, Theorem, comment, defined, listed, number
from solvers.model.bounds import Bound
from solvers.model.errors import LimitError
from solvers.model.exact import Rational, common_denominator
from solvers.model.limits import report
from solvers.model.work import Step

MAX_SIZE, _MAX_LENGTH = 50_000, 200
ABOUT = (
    "a table, and not about the Python rules from which that was written: "
    "Coq checks neither that the table has their moves, nor the optimum of an input"
)


class TooLargeError(LimitError):
    """A table that nobody could compile."""

    def __init__(self) -> None:
        super().__init__(
            f"as a table for Coq, this game has over {MAX_SIZE:,} entries, or over {_MAX_LENGTH} "
            "arrivals in a sequence"
        )


class Table:
    """A position is a node and a state, and an item is an observation. Both count from 1."""

    def __init__(self, game: Game) -> None:
        if max(map(len, game.seen)) > _MAX_LENGTH:
            raise TooLargeError
        self._game, self._seen = game, dict[Any, int]()
        self._items, children = {}, defaultdict(list)
        for node, parent in enumerate(game.parent[1:], 1):
            self._items[node] = self._seen.setdefault(game.history(node)[-1], len(self._seen) + 1)
            children[parent].append(node)
        ends, size = {node for own in game.ends for node in own}, 0
        self._positions = positions = [(0, game.problem.start())]
        self._numbers = {positions[0]: 1}
        self._values: list[Rational] = []
        self._replies: list[dict[int, list[tuple[int, Rational]]]] = []
        for node, state in positions:  # The list grows while it is read.
            report(f"writing out position {len(self._values) + 1:,}")
            self._values.append(game.value(game.history(node), state) if node in ends else 0)
            self._replies.append(replies := {})
            for child in children[node]:
                moves = Step(game.problem, game.history(child)).replies(state)
                replies[child] = [(self._number(child, m.state), m.payoff) for m in moves]
                if (size := size + len(moves)) > MAX_SIZE:
                    raise TooLargeError

    def _number(self, node: int, state: Any) -> int:
        if (node, state) not in self._numbers:
            self._positions.append((node, state))
        return self._numbers.setdefault((node, state), len(self._positions))

    def _history(self, node: int) -> str:
        path, length = self._game.place[node]
        nodes = self._game.nodes[path][length:0:-1]
        return listed(str(self._items[own]) for own in nodes) + "%positive"

    def source(self, theorems: Sequence[Theorem]) -> Source:
        """The table, its inputs, and some theorems on them."""
        game = self._game
        inputs = (
            f"Input {listed(f'({number(p)}, {self._history(n)})' for n, p in ends.items())} "
            + number(optimum)
            for ends, optimum in zip(game.ends, game.optima, strict=True)
        )
        subject = [
            *(comment(f"Item {n}: {seen!r:.200}") for seen, n in self._seen.items()),
            defined("rows", "positive * row", map(self._row, range(len(self._positions)))),
            "Definition rules := table_of rows.",
            defined("inputs", "input", inputs),
        ]
        files = ["chance_spec", "table_spec"], ["yao_checker", "table_checker"]
        return Source(files[0], "\n".join(subject), files[1], theorems, ABOUT)

    def _row(self, place: int) -> str:
        replies = listed(
            f"({self._items[child]}%positive, "
            f"{listed(f'({after}%positive, {number(payoff)})' for after, payoff in own)})"
            for child, own in self._replies[place].items()
        )
        state = comment(f"{self._positions[place][1]!r:.100}")
        return f"({place + 1}%positive, {state} Row {number(self._values[place])} {replies})"

    def _ratio(self, bound: Bound) -> str:
        return number(self._game.sign * bound.value)

    def yao(self, bound: Bound, chances: Mapping[int, Fraction]) -> Theorem:
        """The hard side of randomized play, from the probabilities of the inputs."""
        ends, ratio = self._game.ends, self._ratio(bound)
        payoffs = (p for row in self._replies for own in row.values() for _, p in own)
        weights = (chance * p for n, chance in chances.items() for p in ends[n].values())
        # The checker rounds up, which loses nothing once all products are whole.
        scale = math.prod(
            common_denominator(numbers)[1] for numbers in (weights, [*self._values, *payoffs])
        )
        data = defined(
            "weights", "Q", (number(chances.get(n, 0) * scale) for n in range(len(ends)))
        )
        lemma = f"hard_sound rules inputs weights {ratio}"
        return Theorem(bound, f"nobody_beats rules inputs {ratio}", lemma, data)

    def achieved(self, bound: Bound, algorithms: Sequence[Algorithm]) -> Iterator[Theorem]:
        """The achieved side, unless the mixture is too large."""
        if len(algorithms) * len(self._game.parent) > MAX_SIZE:
            return
        data, players, subject = [], [], f"rules inputs {self._ratio(bound)}"
        for place, states in enumerate(states_of(self._game, algorithms), 1):
            name = f"{bound.of}_answers{place}"
            data.append(defined(name, "list (list positive * nat)", self._answers(states)))
            players.append(f"looked_up Pos.eqb O {name}")
        if bound.of == "deterministic":
            claim, lemma = (
                "a_deterministic_one_has",
                f"deterministic_sound rules inputs ({players[0]})",
            )
        else:
            pairs = zip(algorithms, players, strict=True)
            mixture = (f"({number(own.probability)}, {player})" for own, player in pairs)
            data.append(defined("mixture", "Q * algorithm", mixture))
            claim, lemma = "somebody_has", "achieved_sound rules inputs mixture"
        yield Theorem(bound, f"{claim} {subject}", f"{lemma} {self._ratio(bound)}", "\n".join(data))

    def _answers(self, states: Sequence[Any]) -> Iterator[str]:
        by_length = defaultdict(list)
        for node, parent in enumerate(self._game.parent[1:], 1):
            replies = self._replies[self._numbers[parent, states[parent]] - 1][node]
            reply = [after for after, _ in replies].index(self._numbers[node, states[node]])
            by_length[self._game.place[node][1]].append(f"({self._history(node)}, {reply}%nat)")
        return (listed(by_length[length]) for length in sorted(by_length))

    def strategy(self, bound: Bound) -> Iterator[Theorem]:
        """The hard side of deterministic play, if a small strategy without chance shows it."""
        game, data, optima = self._game, list[str](), defaultdict(list)
        for ends, optimum in zip(game.ends, game.optima, strict=True):
            if len(ends) == 1:
                optima[next(iter(ends))].append(optimum)
        known: dict[tuple[int, Rational], tuple[str, int] | None] = {}

        def won(position: int, paid: Rational) -> tuple[str, int] | None:
            """The name of a strategy, and the number of its lines."""
            score, own = paid + self._values[position - 1], optima[self._positions[position - 1][0]]
            if any(score <= game.sign * bound.value * o if o else score < 0 for o in own):
                return "Ends", 1
            if (position, paid) not in known and len(known) < 10 * MAX_SIZE:
                known[position, paid] = None
                for child, replies in self._replies[position - 1].items():
                    later = [found for after, more in replies if (found := won(after, paid + more))]
                    if len(later) == len(replies):
                        name, names = f"line{len(data)}", listed(name for name, _ in later)
                        data.append(f"Definition {name} := Plays {self._items[child]} {names}.")
                        known[position, paid] = name, sum(lines for _, lines in later)
                        break
            return known.get((position, paid))

        if (root := won(1, 0)) and root[1] <= MAX_SIZE:
            subject = f"rules inputs {self._ratio(bound)}"
            lemma = f"strategy_sound {_MAX_LENGTH + 1} {subject} {root[0]}"
            yield Theorem(bound, f"no_deterministic_one_beats {subject}", lemma, "\n".join(data))
