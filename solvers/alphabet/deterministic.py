"""Deterministic play over an alphabet: one target, or the best ratio."""

from __future__ import annotations

from fractions import Fraction

from solvers.alphabet.confirm import check_form, confirmed, takes_hints, witnessed
from solvers.alphabet.plain import TooLargeError
from solvers.alphabet.policy import Policy
from solvers.alphabet.search import AnySearch, Gears
from solvers.alphabet.strategy import Bar, Search, Strategy, UnconfirmedError
from solvers.alphabet.table import Request, StateTable
from solvers.alphabet.tabulate import tabulate
from solvers.game.control import Control
from solvers.game.watch import finishing
from solvers.model.alphabet import Alphabet
from solvers.model.problem import Problem
from solvers.model.situations import Situations

POLICY_STATES = 200_000
"""The work that writing out an algorithm may take, unless the limit on states is raised."""
_SMALL_TABLE = 1_000


class Game:
    """A problem and an alphabet, with the search for the latest bar kept, in ``memory`` bytes."""

    def __init__(self, problem: Problem, alphabet: Alphabet, memory: int) -> None:
        self.situations, self.memory = Situations(problem, alphabet), memory
        self._latest: tuple[Bar, Search] | None = None
        self._table_states = 0
        self._gears = Gears(self.situations, memory)
        self.policy_work: int | None = None
        """What checking the latest algorithm takes, where that is known."""
        self.won: Bar | None = None
        """The latest bar that a search has reached, though its strategy may be unwritten."""

    def search(self, bar: Bar, control: Control) -> Search:
        """The compiled search if the game has tables, and else the plain one."""
        before, search = self._latest or (None, None)
        if search is not None and before == bar:
            return search
        if isinstance(search, AnySearch) and before and _is_harder(bar, before):
            search.raise_bar(bar)
        else:
            self._latest = search = None  # Frees the old tables before the new ones are made.
            search = self._compiled(bar, control) or AnySearch(self._gears, bar)
        self._latest = bar, search
        return search

    def _compiled(self, bar: Bar, control: Control) -> Search | None:
        situations, problem = self.situations, self.situations.problem
        alphabet = situations.alphabet
        fixed = alphabet.against == "promise" and alphabet.length is None
        fixed = fixed and not (alphabet.next_items or alphabet.irrational)
        suits = situations.merged and problem.reads_last == 1 and problem.costs_only_rise
        if not (fixed and suits) or alphabet.promise is None:
            return None
        if bar.gamma is None:  # The first item wins, which needs no tables.
            return None
        from solvers.alphabet.jit import is_enabled

        if not is_enabled():
            return None
        limit = -bar.gamma * alphabet.promise
        requests = [  # OPT's table is held twice, in two forms.
            Request(alphabet.items, limit, not bar.strict, self.memory * 2 // 3, control),
            Request(alphabet.items, alphabet.promise, False, self.memory // 6, control),
        ]
        if (tables := self._tables(requests, control)) is None:
            return None
        from solvers.alphabet.compiled import CompiledSearch

        self._table_states = len(tables[0].grades)
        return CompiledSearch(situations, bar, tables, self.memory, control)

    def _tables(self, requests: list[Request], control: Control) -> list[StateTable] | None:
        tables = [self.situations.problem.state_table(request) for request in requests]
        return tables if all(tables) else tabulate(self.situations, requests, control)

    def release(self) -> None:
        """Free the latest search."""
        self._latest, self._gears = None, Gears(self.situations, self.memory)
        self.situations.forget()

    def decide(self, bar: Bar, control: Control) -> Strategy | None:
        """The adversary's strategy, or None if it cannot reach the bar."""
        search = self.search(bar, control)
        if not search.decide(search.root, control):
            return None
        self.won = bar
        with finishing():
            strategy = search.strategy(search.root, control.within(None))
            plain = not (strategy.shared or self._gears.large)
            return strategy if plain else self.confirmed(strategy, bar, control)

    @finishing()
    def confirmed(self, strategy: Strategy, bar: Bar, control: Control) -> Strategy:
        """A strategy that the plain rules show to reach the bar, or ``UnconfirmedError``."""
        check_form(strategy, len(self.situations.alphabet.items))
        search = self.search(bar, control := control.within(None))
        if strategy.shared != search.shared:
            if strategy.shared:
                raise UnconfirmedError
            search = AnySearch(self._gears, bar)
        if takes_hints(self.situations, bar):
            strategy, hints = search.hinted(strategy, control)
            if hints is not None:
                return witnessed(self.situations, strategy, bar, hints, control)
        return confirmed(self.situations, strategy, bar, control)

    def policy(
        self, bar: Bar, max_states: int | None, control: Control
    ) -> tuple[Fraction, Policy] | None:
        """An algorithm that the bar never catches and its γ, if one is found with little work."""
        if self._table_states > _SMALL_TABLE and max_states is None:
            return None
        before, search = self._latest or (None, None)
        if before != bar or not isinstance(search, AnySearch):
            search = AnySearch(self._gears, bar)
        try:
            gamma, policy, self.policy_work = search.algorithm(max_states or POLICY_STATES, control)
            return gamma, policy
        except TooLargeError:
            return None


def _is_harder(bar: Bar, before: Bar) -> bool:
    """Whether a bar is harder for the adversary to reach."""
    if bar.gamma is None or before.gamma is None:
        return False
    return (-bar.gamma, bar.strict) > (-before.gamma, before.strict)
