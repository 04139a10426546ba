"""Whether the claims over an alphabet follow. Each side has evidence of its own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, chain
from typing import Any

from proofs_check.checker.alphabet.automaton import Node, check_automaton
from proofs_check.checker.alphabet.strategy import Strategy, check_strategy
from proofs_check.checker.alphabet.witnesses import Witnesses
from proofs_check.checker.certificate import Certificate, Verdict, check_probabilities, get
from proofs_check.checker.listed.check import one_algorithm
from proofs_check.checker.listed.game import Game
from proofs_check.checker.listed.randomized import yao_bound
from solvers.model.alphabet import Alphabet, Letters
from solvers.model.bounds import is_finite
from solvers.model.errors import CheckError, InputError
from solvers.model.exact import plain_number, quotient
from solvers.model.family import Family
from solvers.model.fields import located
from solvers.model.instance import Instance
from solvers.model.limits import CheckLimits, report
from solvers.model.problem import sign_of
from solvers.model.situations import Label, Situations
from solvers.model.terms import alphabet_terms
from solvers.model.work import reading_newest


def check(certificate: Certificate) -> Verdict:
    """The questions "target" and "ratios", and "algorithm", whose one input shows a hard side."""
    instance, data = certificate.instance(), certificate.data
    newest = "newest" in data and get(data, "newest", bool)
    narrowed = replace(instance, problem=reading_newest(instance.problem)) if newest else instance
    sides, sign = Sides(narrowed, certificate.limits), sign_of(instance.problem)
    terms = alphabet_terms(instance.problem, sides.alphabet.items, sides.alphabet.length)
    if certificate.question == "algorithm":
        game = sides.game([get(data, "input", list)])
        return Verdict(instance, terms, one_algorithm(game, certificate)[:1])
    bounds, target = certificate.single_sides(sign)
    for bound in bounds:
        if not is_finite(bound.value):
            raise InputError('"impossible" is claimed of listed sequences only')
        report(f"checking the {bound.side} side of the {bound.of} ratio")
        evidence, gamma = get(data, bound.of, Mapping), sign * bound.value
        if bound.side == "achieved":
            sides.automaton(evidence, gamma, coins=bound.of == "randomized")
        elif bound.of == "randomized":
            sides.yao(get(evidence, "adversary", list), gamma)
        else:
            sides.strategy(evidence, gamma)
    return Verdict(instance, replace(terms, target=target), bounds)


class Sides:
    """The check of each kind of evidence."""

    def __init__(self, instance: Instance, limits: CheckLimits) -> None:
        assert instance.alphabet
        self.instance, self.limits = instance, limits
        self.alphabet: Alphabet = instance.alphabet
        self.situations = Situations(instance.problem, self.alphabet)

    def strategy(self, evidence: Any, gamma: Fraction) -> None:
        nodes = []
        for number, node in enumerate(get(evidence, "strategy", list), 1):
            if not _shaped(node, (int, list), dict) or {*map(type, node[1].values())} - {int}:
                raise InputError(f"node {number} of the strategy is not [item, {{reply: node}}]")
            nodes.append((self._label(node[0]), {name: n - 1 for name, n in node[1].items()}))
        if not nodes:
            raise CheckError("the strategy has no nodes")
        shared = "shared" in evidence and get(evidence, "shared", bool)
        witnesses = self._witnesses(evidence, len(nodes), gamma) if "plays" in evidence else None
        strategy = Strategy(nodes, shared and not witnesses, witnesses)
        check_strategy(self.situations, strategy, gamma, self.limits)

    def _witnesses(self, evidence: Any, nodes: int, gamma: Fraction) -> Witnesses:
        needs, plays = get(evidence, "needs", list), get(evidence, "plays", list)
        lists = len(needs) == nodes and {*map(type, needs)} == {list}
        if not lists or {*map(type, chain.from_iterable(needs))} - {int}:
            raise InputError('"needs" has a list of numbers of offline plays for each node')
        if not all(_shaped(play, int, int, str) for play in plays):
            raise InputError("an offline play is [earlier play, node, move]")
        needed = [[play - 1 for play in accumulate(gaps)] for gaps in needs]
        definitions = [(play - 1, node - 1, move) for play, node, move in plays]
        return Witnesses(self.situations, needed, definitions, gamma)

    def automaton(self, evidence: Any, gamma: Fraction, coins: bool) -> None:
        nodes = []
        for number, node in enumerate(get(evidence, "algorithm", list), 1):
            with located(f"node {number} of the algorithm"):
                transitions = dict(self._transition(t, coins) for t in get(node, "on", list))
                nodes.append(Node(transitions, "separate" in node and get(node, "separate", bool)))
        check_automaton(self.situations, nodes, gamma, self.limits)

    def yao(self, entries: list[Any], gamma: Fraction) -> None:
        inputs, adversary = [], []
        for number, entry in enumerate(entries):
            with located(f"adversary, entry {number + 1}"):
                inputs.append(get(entry, "items", list))
                chance = plain_number(get(entry, "probability", str | int), self.limits.digits)
                adversary.append((number, len(inputs[-1]), chance))
        check_probabilities([chance for _, _, chance in adversary], "adversary's")
        game = self.game(inputs)
        if not any(game.optima) or yao_bound(game, [*adversary]) > gamma:
            raise CheckError("the adversary's distribution does not show the claimed bound")

    def game(self, written: list[Any]) -> Game:
        """Some of the inputs as a listed game, measured as the alphabet says."""
        inputs = list(map(self._letters, written))
        if not all(map(self.alphabet.spells, inputs)):
            raise CheckError("one of the adversary's inputs has an item that may not come there")
        family = Family([self.alphabet.spelt(letters) for letters in inputs], prefixes=False)
        game = Game(replace(self.instance, family=family, alphabet=None), self.limits)
        game.optima = []
        for number, letters in enumerate(inputs):
            if (optimum := self.alphabet.measure(game.problem, letters)) is None:
                raise CheckError(f"the adversary's input {number + 1} breaks the promise or length")
            game.optima.append(quotient(optimum))
            for length in range(1, len(letters)):
                seen = tuple(game.problem.observe(self.alphabet.spelt(letters[:length])))
                if seen != game.seen[number][:length]:
                    raise CheckError("observe() reads later arrivals; that needs listed sequences")
        return game

    def _transition(self, entry: Any, coins: bool) -> tuple[Label, Any]:
        if not _shaped(entry, (int, list), (int, type(None)), list):
            raise InputError(f"a transition is [item, node, replies], and one is {entry!r:.60}")
        replies = defaultdict(list)
        for reply in entry[2]:
            if not _shaped(reply, int, str, int, (str, int)):
                raise InputError("a reply is [slot, move, next slot, probability]")
            replies[reply[0] - 1].append(
                (reply[1], reply[2] - 1, plain_number(reply[3], self.limits.digits))
            )
        for options in replies.values():
            check_probabilities([chance for _, _, chance in options], "algorithm's")
            if len(options) > 1 and not coins:
                raise CheckError("the deterministic algorithm tosses a coin")
        return self._label(entry[0]), (None if entry[1] is None else entry[1] - 1, dict(replies))

    def _label(self, written: Any) -> Label:
        return self._letters(written) if isinstance(written, list) else self._letters([written])[0]

    def _letters(self, written: list[Any]) -> Letters:
        if not written or any(type(place) is not int for place in written):
            raise InputError(f"items are places in the alphabet, and these are {written!r:.60}")
        if min(written) < 1 or not (
            self.alphabet.next_items or max(written) <= len(self.alphabet.items)
        ):
            raise CheckError(f"the alphabet has no item {max(written, key=lambda n: (n < 1, n))}")
        return tuple(place - 1 for place in written)


def _shaped(entry: Any, *kinds: Any) -> bool:
    """Whether data is a list with parts of these types."""
    if not isinstance(entry, list) or len(entry) != len(kinds):
        return False
    pairs = zip(entry, kinds, strict=True)
    return all(isinstance(part, kind) and not isinstance(part, bool) for part, kind in pairs)
