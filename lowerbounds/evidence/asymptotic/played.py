"""One algorithm's asymptotic ratio, and a cycle that attains it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.limits import with_limit
from lowerbounds.answers.question import Question, Settings
from lowerbounds.evidence.algorithm.algorithms import picks_moves
from lowerbounds.evidence.algorithm.beliefs import Belief, Play
from lowerbounds.evidence.algorithm.worst_case import WorstCase
from lowerbounds.evidence.asymptotic.certificate import cycle_data
from lowerbounds.evidence.asymptotic.tables import (
    OFFSETS,
    POTENTIALS,
    CycleStep,
    Wording,
    cycle_table,
)
from lowerbounds.files.atomic import PathLike
from lowerbounds.showing import blocks
from lowerbounds.showing.page import Section
from lowerbounds.showing.tables import Table
from lowerbounds.showing.words import algorithm_title, optional_text
from solvers.asymptotic.guarantee import Flow
from solvers.asymptotic.played import WorstCycle, worst_cycle
from solvers.model.asymptotic import Graph, graph_of
from solvers.model.bounds import between, no_ratio
from solvers.model.errors import InputError


def answer(question: Question, settings: Settings) -> Answer:
    """Follow the player's distributions until they come round again."""
    assert question.algorithm
    instance, (mixture, record) = question.instance, question.algorithm[:2]
    graph = graph_of(instance, settings.max_states)
    if not picks_moves(mixture):
        raise InputError("for an asymptotic ratio, an algorithm must be a Player")
    worst = _player_cycle(graph, Play(instance.problem, mixture), settings.max_states)
    own, bounds = worst.algorithm, [no_ratio("algorithm", graph.sign)]
    if worst.finite:
        ratio, constant = graph.sign * own.gamma, graph.constant(own.gamma, own.potentials[0])
        bounds = between("algorithm", ratio, ratio, graph.sign, constant)
    terms = replace(graph.terms, algorithm=algorithm_title(**record))
    places = tuple(a + 1 for a in worst.prefix), tuple(a + 1 for _, a in worst.cycle)
    return _Round(instance, terms, tuple(bounds), question.asked, *places, graph, worst, record)


def _player_cycle(graph: Graph, play: Play, limit: int | None) -> WorstCycle:
    numbers = {state: number for number, state in enumerate(graph.states)}

    def answer(belief: Any, work: int, letter: int) -> tuple[list[Flow], Belief]:
        kept = graph.states[graph.works[work][0][0]][0]
        step = graph.steps[(*kept, graph.items[letter])]
        flows, after = play.step(belief, graph.items[letter], step.replies)
        found = []
        for (state, move), chance in flows.items():
            names = [reply.name for reply in graph.replies[numbers[kept, state]][letter]]
            found.append((numbers[kept, state], names.index(move.name), Fraction(chance)))
        return sorted(found), after

    worst = worst_cycle(graph, play.start, answer, limit)
    play.check_repeatable()
    return worst


@dataclass(frozen=True, repr=False)
class _Round(WorstCase):
    _graph: Graph
    _worst: WorstCycle
    _record: Mapping[str, Any]

    @cached_property
    def _wording(self) -> Wording:
        return Wording(self.instance, self._graph)

    @property
    def _steps(self) -> tuple[list[CycleStep], bool]:
        own = self._worst.algorithm
        return [
            self._wording.step(own.memories[memory].work, letter, own.flows[memory][letter])
            for memory, letter in self._worst.cycle
        ], self._graph.sign > 0

    def _tables(self) -> list[Table]:
        algorithm = self._wording.randomized(self._worst.algorithm, "The algorithm")
        return [cycle_table(*self._steps), *[algorithm] * self._worst.finite]

    def _certificate(self) -> dict[str, Any]:
        data = self._head("asymptotic-algorithm", optional_text(self.bound))
        data |= {"algorithm": dict(self._record), **cycle_data(self._graph, self._worst)}
        return with_limit(data, self._graph.limit)

    def save_picture(self, path: PathLike) -> None:
        from lowerbounds.evidence.asymptotic.figure import cycle_figure
        from lowerbounds.showing.figures import save_figure

        save_figure(cycle_figure(self._title, *self._steps), path)

    def _sections(self) -> list[Section]:
        from lowerbounds.evidence.asymptotic.figure import cycle_figure
        from lowerbounds.showing.figures import picture

        cycle, *algorithm = (table.abridged() for table in self._tables())
        drawn = picture(cycle_figure(self._title, *self._steps), "One round of the cycle.")
        said = POTENTIALS if algorithm else "It has no ratio, and so no potential."
        return [
            Section(blocks.ADVERSARY, [drawn, OFFSETS, cycle]),
            Section(blocks.ALGORITHM, [said, *algorithm]),
        ]
