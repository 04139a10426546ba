"""The transcript of an ``Algorithm``, which hires and dismisses in its problem's arena."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from lowerbounds.evidence.algorithm.algorithms import name_of
from lowerbounds.evidence.algorithm.coins import own_coins, shared_coins
from lowerbounds.evidence.algorithm.transcript import PathRun, Transcript
from lowerbounds.interfaces.algorithm import Mixture
from lowerbounds.interfaces.arena import Arena, Panel, Played
from lowerbounds.showing.tables import Cell
from lowerbounds.showing.words import optional_text
from solvers.game.solution import Policy, runs_of
from solvers.model.errors import RulesError
from solvers.model.exact import quotient

_REPLAYED = 200


class Teams(Transcript):
    """Each deterministic algorithm of a mixture, played on each path."""

    def __init__(self, arena: Arena, mixture: Mixture, paths: Sequence[Sequence[Any]]) -> None:
        self._arena, self._parts, self.paths = arena, mixture.parts, []
        self._agents = [arena.agents(items) for items in paths]
        self._plays = [
            [_play_twice(arena, agents, make) for _, make in self._parts] for agents in self._agents
        ]
        for items, agents, plays in zip(paths, self._agents, self._plays, strict=True):
            expected = [step.score for step in plays[0]]
            if len(plays) > 1:
                expected = [
                    quotient(sum(p * s.score for (p, _), s in zip(self._parts, steps, strict=True)))
                    for steps in zip(*plays, strict=True)
                ]
            self.paths.append(PathRun(items, expected, arena.optima(agents)))

    def _notes(self, path: int, count: int) -> list[dict[str, Fraction]]:
        return self._arena.notes(self._agents[path][:count], self._plays[path][0][:count])

    def columns(self, path: int, count: int) -> tuple[list[str], list[list[Cell]]]:
        notes, rows = self._notes(path, count), list[list[Cell]]()
        titles = self._arena.note_titles if any(notes) else {}
        for k, noted in enumerate(notes):
            changes = (who for steps in self._plays[path] for who in steps[k][:2])
            rows.append([*(", ".join(map(str, who)) for who in changes), *map(noted.get, titles)])
        names = (name_of(make) for _, make in self._parts)
        header = [f"{name} {verb}" for name in names for verb in ("hires", "dismisses")]
        return [*header, *titles.values()], rows

    def arrivals(self, path: int, count: int) -> list[dict[str, Any]]:
        return [
            {
                "hired": [list(steps[k].hired) for steps in self._plays[path]],
                "dismissed": [list(steps[k].dismissed) for steps in self._plays[path]],
                **{key: optional_text(noted.get(key)) for key in self._arena.note_titles},
            }
            for k, noted in enumerate(self._notes(path, count))
        ]

    def policies(self) -> list[Policy]:
        mixture = []
        for k, (chance, _) in enumerate(self._parts):
            steps = (
                (number, arrival, names)
                for number, (path, plays) in enumerate(zip(self.paths, self._plays, strict=True))
                for arrival, names in enumerate(self._arena.named_moves(path.items, plays[k]), 1)
            )
            mixture.append(Policy(chance, runs_of(steps)))
        return mixture

    def panel(self, path: int, length: int) -> Panel | None:
        return self._arena.panel(self._agents[path], self._plays[path][0], length)


def _play_twice(arena: Arena, agents: Sequence[Any], make: Callable[[], Any]) -> list[Played]:
    """One sample of a user's coin-tossing algorithm must not pass for its expectation."""
    shared, algorithm = shared_coins(), make()
    if type(algorithm).__module__.startswith("lowerbounds."):
        return arena.play(agents, algorithm)
    twin, own = make(), own_coins(algorithm)
    unseeded, played = own != own_coins(twin), arena.play(agents, algorithm)
    tossed = shared != shared_coins() or (unseeded and own != own_coins(algorithm))
    if tossed or arena.play(agents[:_REPLAYED], twin) != played[:_REPLAYED]:
        name = type(algorithm).__name__
        raise RulesError(f"{name} is not deterministic; give its coins as a Mixture")
    return played
