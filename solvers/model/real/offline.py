"""Showing that no offline play reaches a score T, without ever computing OPT. More is better."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import Any

from solvers.model.errors import LimitError
from solvers.model.linear import Form, Linear, form_of, frozen, value_of
from solvers.model.problem import History, Move, Problem, exact_number, optima_of, sign_of
from solvers.model.real.branches import Branches
from solvers.model.real.forms import key_of, mapped
from solvers.model.real.play import every_way

TARGET = 1
"""The unknown T."""
_MAX_CASES = 20_000


class _Node:
    """An offline play so far, with whatever is known of it on every branch."""

    def __init__(self, length: int, state: Any, paid: Any) -> None:
        self.length, self.state, self.paid = length, state, paid
        self.rows: list[int] | None = None
        """Those that say that its score is at least T."""
        self.onward: list[_Node] | None = None


class Offline:
    """The plays on some items, whose own unknowns end before ``free``."""

    def __init__(
        self, branches: Branches, rules: Problem, items: Sequence[Any], history: History, free: int
    ) -> None:
        self._branches, self._rules, self._items, self._free = branches, rules, items, free
        self._histories = [history[:length] for length in range(len(items) + 1)]
        self._sign = sign_of(rules)
        self._target = self._sign * branches.number({TARGET: 1})
        kind = type(rules)
        self._given = (kind.optimum, kind.optima) != (Problem.optimum, Problem.optima)
        self._nodes: dict[Hashable, _Node] = {}
        self._root = _Node(0, rules.start(), 0)
        self._falling = False
        """Whether it is shown that no item raises a play's score."""
        self._least_of: dict[Hashable, list[Form]] = {}
        """For a length and a shape of states: forms of which the value is shown to be the least."""

    def rule_out(self, length: int) -> None:
        """No play of so many items has a score of at least T, on the present branch."""
        if not self._given:
            return self._branches.once(
                (self._root, length), partial(self._rule_out, self._root, length)
            )
        for (optimum,) in self._branches.each(
            partial(optima_of, self._rules, self._items, [length])
        ):
            for _ in self._branches.assuming([(self._sign * optimum - self._target, False)]):
                self._branches.rule_out()
        return None

    def _rule_out(self, node: _Node, length: int) -> None:
        branches = self._branches

        def onward() -> None:
            for nodes in self._onward(node):
                for after in nodes:
                    branches.once((after, length), partial(self._if_allowed, after, length))

        if node.length == length:
            for _ in self._reaching(node):
                branches.rule_out()
        elif not (self._falling and node.length):
            onward()
        elif node.rows is not None:
            for _ in self._reaching(node):
                onward()
        else:
            height, reaches = len(branches.stack), any(True for _ in self._reaching(node))
            branches.back_to(height)
            if reaches:
                onward()

    def _if_allowed(self, node: _Node, length: int) -> None:
        for _ in self._allowed(node.length, node.state):
            self._rule_out(node, length)

    def _value(self, length: int, state: Any) -> Any:
        value = self._rules.value(self._histories[length], state)
        return self._sign * exact_number(value, "value()")

    def _reaching(self, node: _Node) -> Iterator[None]:
        """The branches on which a play has a score of at least T."""
        if node.rows is not None:
            yield from self._branches.within(node.rows)
            return
        for value in self._branches.each(partial(self._value, node.length, node.state)):
            yield from self._branches.assuming([(node.paid + value - self._target, False)])

    def _allowed(self, length: int, state: Any) -> Iterator[None]:
        """The branches on which the rules allow a state."""
        if type(self._rules).allows is Problem.allows:
            yield
            return
        history = self._histories[length]
        for allowed in self._branches.each(lambda: bool(self._rules.allows(history, state))):
            yield from [None] * allowed

    def _ways(self, length: int, state: Any) -> Iterator[list[Move]]:
        return self._branches.each(
            partial(every_way, self._rules, self._histories[length + 1], state)
        )

    def _onward(self, node: _Node) -> Iterator[list[_Node]]:
        """The plays after one more item, allowed or not, on each branch of the rules."""
        if node.onward is not None:
            yield node.onward
            return
        asked = self._branches.comparisons
        for ways in self._ways(node.length, node.state):
            found = [self._node(node.length + 1, s, node.paid + self._sign * p) for _, s, p in ways]
            node.onward = found if asked == self._branches.comparisons else None
            yield found

    def _node(self, length: int, state: Any, paid: Any) -> _Node:
        if (node := self._nodes.get(key := (length, key_of(state), key_of(paid)))) is None:
            node = self._nodes[key] = _Node(length, state, paid)
            shape, numbers = self._shape(state)
            if parts := self._least_of.get((length, key_of(shape))):
                point = [self._branches.number({k: 1}) for k in range(self._free)] + numbers
                margins = ((paid + value_of(p, point) - self._target, False) for p in parts)
                node.rows = self._branches.rows_of(margins)
        return node

    def _shape(self, state: Any) -> tuple[Any, list[Any]]:
        """A state with a new unknown for each number that is not plain, and those numbers."""
        numbers: list[Any] = []

        def change(part: Any) -> Any:
            if type(part) is not Linear:
                return part
            numbers.append(part)
            return self._branches.number({self._free + len(numbers) - 1: 1})

        return mapped(state, change), numbers

    def study(self, patient: bool) -> None:
        """Find what holds of every state of each shape, to cut the plays short.

        Unless it is ``patient``, it raises ``LimitError`` where that takes long.
        """
        shapes, falling, cases = {key_of(self._root.state): self._root.state}, True, 0
        least_of: dict[Hashable, list[Form]] = {}
        for length in range(0 if self._given else len(self._items)):
            before, shapes = shapes, {}
            for state in before.values():
                for way in self._allowed_ways(length, state):
                    if (cases := cases + 1) > _MAX_CASES and not patient:
                        raise LimitError("the states have too many shapes")
                    shapes.setdefault(key_of(shape := self._shape(way.state)[0]), shape)
                    if falling and length:
                        falling = self._always(partial(self._falls, length, state, way))
            for key, shape in shapes.items():
                value = partial(self._value, length + 1, shape)
                parts = {frozen(form_of(own)): own for own in self._branches.each(value)}
                if self._always(partial(_is_least, value, list(parts.values()))):
                    least_of[length + 1, key] = list(map(dict, parts))
        self._falling, self._least_of = falling and not self._given, least_of

    def _allowed_ways(self, length: int, state: Any) -> Iterator[Move]:
        for ways in self._ways(length, state):
            for way in ways:
                for _ in self._allowed(length + 1, way.state):
                    yield way

    def _falls(self, length: int, state: Any, way: Move) -> bool:
        after = self._sign * way.payoff + self._value(length + 1, way.state)
        return bool(after <= self._value(length, state))

    def _always(self, holds: Callable[[], bool]) -> bool:
        return self._branches.can(partial(self._branches.show, holds))


def _is_least(value: Callable[[], Any], parts: list[Any]) -> bool:
    own = value()
    return all(own <= part for part in parts)
