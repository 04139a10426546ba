"""The randomized ratio of additive OMAC on listed sequences, for ``omac_checker.v``."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from fractions import Fraction
from typing import Any

from lowerbounds.problems.omac.rules.contracts import Contracts
from proofs_check.checker.certificate import Certificate
from proofs_check.checker.listed.game import Game
from proofs_check.checker.mixtures import read_algorithms
from proofs_check.coq.evidence import chances_of, states_of
from proofs_check.coq.source import Source, Theorem, defined, listed, number
from solvers.model.bounds import Bound
from solvers.model.exact import Rational, common_denominator
from solvers.model.guards import is_built_in

_MAX_REPLAY = 3_000_000
"""Agents that Coq compares in replaying a mixture, beyond which the achieved side is left out."""


def covers(game: Game) -> bool:
    """Whether ``omac_spec.v`` has these rules and inputs."""
    paths, inputs = game.expansion.paths, game.expansion.inputs
    return (
        isinstance(rules := game.problem, Contracts)
        and is_built_in(type(rules))
        and astuple(rules) == astuple(Contracts())
        and all(agent.payable for path in paths for agent in path)
        and all(len(own.outcomes) == 1 for own in inputs)
    )


def source(game: Game, certificate: Certificate, bounds: Sequence[Bound]) -> Source:
    """Both sides of the randomized ratio."""
    subject, lengths = [], defaultdict(list)
    for own in game.expansion.inputs:
        lengths[own.outcomes[0].path].append(own.outcomes[0].length)
    for path in lengths:
        agents = (f"Agent {number(a.share)} {number(a.reward)}" for a in game.expansion.paths[path])
        subject.append(defined(f"sequence{path + 1}", "agent", agents))
    inputs = (
        f"prefixes sequence{path + 1}"
        if own == list(range(1, len(game.expansion.paths[path]) + 1))
        else listed(_history(path, length) for length in own)
        for path, own in lengths.items()
    )
    subject.append(f"Definition inputs := concat {listed(inputs)}.")
    theorems = [
        theorem
        for bound in bounds
        if bound.of == "randomized"
        for theorem in (_hard if bound.side == "hard" else _achieved)(game, certificate, bound)
    ]
    about = "additive OMAC itself, on the sequences that are listed"
    files = ["chance_spec", "omac_spec"], ["yao_checker", "omac_checker"]
    return Source(files[0], "\n".join(subject), files[1], theorems, about)


def _history(path: int, length: int) -> str:
    return f"first {length} sequence{path + 1}"


def _choice(kept: Sequence[Any]) -> str:
    return listed("true" if own else "false" for own in kept)


def _hard(game: Game, certificate: Certificate, bound: Bound) -> Iterator[Theorem]:
    chances, paths = chances_of(game, certificate), game.expansion.paths
    agents = {agent for path in paths for agent in path}
    # The checker rounds up, which loses nothing once all products are whole.
    scale = math.prod(
        common_denominator(numbers)[1]
        for numbers in (chances.values(), (a.share for a in agents), (a.reward for a in agents))
    )
    teams, weights = {}, []
    for place, chance in chances.items():
        path, length, _ = game.expansion.inputs[place].outcomes[0]
        if path not in teams:
            teams[path] = list(_best_teams(paths[path]))
        best = _choice([teams[path][length - 1] >> n & 1 for n in reversed(range(length))])
        weights.append(f"({number(chance * scale)}, ({_history(path, length)}, {best}))")
    data, ratio = defined("weights", "Q * (list agent * list bool)", weights), number(bound.value)
    yield Theorem(bound, f"nobody_beats inputs {ratio}", f"hard_sound inputs weights {ratio}", data)


def _best_teams(agents: Sequence[Any]) -> Iterator[int]:
    """One for each prefix, as a bit mask, from the teams that no other beats in both sums."""
    front: list[tuple[Rational, Rational, int]] = [(0, 0, 0)]
    for place, agent in enumerate(agents):
        more = [(s + agent.share, r + agent.reward, team | 1 << place) for s, r, team in front]
        ordered, front = sorted(front + more, key=lambda own: (own[0], -own[1])), []
        for own in ordered:
            if not front or (own[0] < 1 and own[1] > front[-1][1]):
                front.append(own)
        yield max(front, key=lambda own: (1 - own[0]) * own[1])[2]


def _achieved(game: Game, certificate: Certificate, bound: Bound) -> Iterator[Theorem]:
    algorithms = read_algorithms(certificate)
    replay = len(algorithms) * sum(own.length**2 for own in game.expansion.inputs)
    if replay > _MAX_REPLAY or bound.value < 0:
        return
    data, mixture = [], []
    for place, states in enumerate(states_of(game, algorithms), 1):
        answers = _answers(game, states)
        data.append(defined(f"answers{place}", "list (list agent * list bool)", answers))
        chance: Fraction = algorithms[place - 1].probability
        mixture.append(f"({number(chance)}, looked_up same_agent [] answers{place})")
    data.append(defined("mixture", "Q * algorithm", mixture))
    ratio = number(bound.value)
    lemma = f"achieved_sound inputs mixture {ratio}"
    yield Theorem(bound, f"somebody_has inputs {ratio}", lemma, "\n".join(data))


def _answers(game: Game, states: Sequence[Any]) -> Iterator[str]:
    """An algorithm's choices, by length. A state counts equal agents, and a choice names them."""
    answers: dict[int, dict[Any, str]] = defaultdict(dict)
    for path, agents in enumerate(game.expansion.paths):
        team: list[Any] = []
        for length, agent in enumerate(agents, 1):
            mask = states[game.nodes[path][length]][0]
            left = Counter(own for n, own in enumerate(agents[:length]) if mask >> n & 1)
            offered, team, kept = [agent, *team], [], []
            for own in offered:
                kept.append(left[own] > 0)
                left[own] -= 1
                team += [own] * kept[-1]
            entry = f"({_history(path, length)}, {_choice(kept)})"
            answers[length].setdefault(agents[:length], entry)
    return (listed(own.values()) for own in answers.values())
