"""One algorithm on listed sequences."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.limits import with_limit
from lowerbounds.answers.question import Given, Question, Settings
from lowerbounds.answers.statement import Line
from lowerbounds.evidence.algorithm.algorithms import name_of, picks_moves
from lowerbounds.evidence.algorithm.beliefs import Play
from lowerbounds.evidence.algorithm.moves import Moves
from lowerbounds.evidence.algorithm.teams import Teams
from lowerbounds.evidence.algorithm.transcript import PathRun, Transcript
from lowerbounds.evidence.mixtures import input_data, mixture_data, replay_steps
from lowerbounds.files.atomic import PathLike
from lowerbounds.instances.instance import Instance
from lowerbounds.problems.catalogue import arena_of
from lowerbounds.showing import blocks
from lowerbounds.showing.page import Section
from lowerbounds.showing.tables import Cell, Table, cell_text
from lowerbounds.showing.words import (
    algorithm_title,
    interval_cell,
    interval_data,
    interval_text,
    number_text,
    optional_text,
)
from solvers.model.alphabet import Alphabet
from solvers.model.bounds import Bound, between, no_ratio
from solvers.model.exact import Interval, exact_text, quotient
from solvers.model.family import Draw, Input, Outcome
from solvers.model.problem import Problem, sign_of
from solvers.model.terms import terms_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_ARRIVALS_LISTED = 10_000
"""Arrivals in the table and the JSON. ``inputs`` and the worst ratio cover all of them."""

_ONE = Interval(Fraction(1), Fraction(1))


def _ratio(utility: Fraction, optimum: Interval) -> Interval | None:
    if not optimum.lower:
        return None
    if optimum.exact:
        return Interval(ratio := utility / optimum.lower, ratio)
    return Interval(*sorted((utility / optimum.lower, utility / optimum.upper)))


@dataclass(frozen=True)
class InputRun:
    """E[ALG] and E[OPT] on one input."""

    input: Input
    utility: Fraction
    optimum: Interval

    @cached_property
    def ratio(self) -> Interval | None:
        """Their ratio, or None where OPT is 0."""
        return _ratio(self.utility, self.optimum)


def answer(question: Question, _: Settings) -> Answer:
    """Play the algorithm on every input."""
    assert question.algorithm
    return played(question.instance, question.algorithm)


def played(instance: Instance, given: Given) -> RunResult:
    """The same, for an instance and an algorithm."""
    problem, (paths, inputs), (mixture, record) = instance.problem, _inputs(instance), given[:2]
    transcript: Transcript
    if picks_moves(mixture):
        transcript = Moves(problem, Play(problem, mixture), paths)
    else:
        transcript = Teams(arena_of(problem), mixture, paths)
    runs, sign = tuple(_score(choice, transcript.paths) for choice in inputs), sign_of(problem)
    worst, ratios = _worst(runs, sign), [run.ratio for run in runs if run.ratio]
    ratio = None if _loses(worst, sign) else _ONE
    if worst.ratio:
        pick = min if sign > 0 else max
        ratio = Interval(pick(r.lower for r in ratios), pick(r.upper for r in ratios))
    exact = all(run.optimum.exact for run in runs)
    return RunResult(
        instance,
        replace(terms_of(problem, paths), algorithm=algorithm_title(**record)),
        bounds_of(problem, ratio, exact),
        ("algorithm",),
        runs,
        worst,
        tuple(name_of(make) for _, make in mixture.parts),
        transcript,
        record,
        doubt="" if exact else "OPT is known only within bounds",
    )


def bounds_of(problem: Problem, ratio: Interval | None, certified: bool) -> tuple[Bound, ...]:
    """The bounds of a worst ratio, which is None if the algorithm loses where OPT is 0."""
    sign = sign_of(problem)
    bounds = between("algorithm", ratio.lower, ratio.upper, sign) if ratio else None
    return tuple(replace(b, certified=certified) for b in bounds or [no_ratio("algorithm", sign)])


def _worst(runs: Sequence[InputRun], sign: int) -> InputRun:
    """The first input with the worst ratio. A loss where OPT is 0 is the worst of all."""
    rated = [
        (run.ratio.upper if sign > 0 else -run.ratio.lower, k)
        for k, run in enumerate(runs)
        if run.ratio
    ]
    losing = (run for run in runs if _loses(run, sign))
    return next(losing, None) or runs[min(rated)[1] if rated else 0]


def _loses(run: InputRun, sign: int) -> bool:
    return run.ratio is None and sign * run.utility < 0


def _inputs(instance: Instance) -> tuple[Sequence[Sequence[Any]], Sequence[Input]]:
    """Paths and inputs. Without chance there is nothing to write out, so no game's limits apply."""
    family = instance.family
    draws = any(isinstance(item, Draw) for sequence in family.sequences for item in sequence)
    if draws or family.arrival != "given" or family.probabilities is not None:
        expansion = family.expand()
        return expansion.paths, expansion.inputs
    return family.sequences, [
        Input(number, length, (Outcome(number, length, 1),))
        for number, sequence in enumerate(family.sequences)
        for length in range(1 if family.prefixes else len(sequence), len(sequence) + 1)
    ]


def _score(choice: Input, paths: Sequence[PathRun]) -> InputRun:
    ends = [
        (p, paths[path].expected[k - 1], paths[path].optima[k - 1])
        for path, k, p in choice.outcomes
    ]
    if len(ends) == 1:
        return InputRun(choice, ends[0][1], ends[0][2])
    lower = quotient(sum(p * optimum.lower for p, _, optimum in ends))
    upper = quotient(sum(p * optimum.upper for p, _, optimum in ends))
    return InputRun(
        choice, quotient(sum(p * score for p, score, _ in ends)), Interval(lower, upper)
    )


@dataclass(frozen=True, repr=False)
class RunResult(Answer):
    """How an algorithm fares. OPT is an interval, exact unless the sequence is long or hard."""

    inputs: tuple[InputRun, ...]
    worst: InputRun
    _names: tuple[str, ...]
    _transcript: Transcript
    _record: Mapping[str, Any]

    @property
    def _paths(self) -> list[PathRun]:
        return self._transcript.paths

    @property
    def _score(self) -> str:
        return "utility" if self.instance.problem.objective == "gain" else "cost"

    @cached_property
    def _whole(self) -> InputRun:
        first = self.inputs[0].input.sequence
        return next(run for run in reversed(self.inputs) if run.input.sequence == first)

    @property
    def utility(self) -> Fraction:
        """The expected utility, or cost, on the whole (first) sequence."""
        return self._whole.utility

    @property
    def optimum(self) -> Interval:
        """OPT on the whole (first) sequence."""
        return self._whole.optimum

    def against(self, alphabet: Alphabet) -> Interval | None:
        """The ratio of a run on one input, as an alphabet measures it."""
        if alphabet.promise and alphabet.against == "promise":
            return Interval(*[self.utility / alphabet.promise] * 2)
        return self.worst_ratio

    def _lines(self) -> list[Line]:
        whole, optimum = f"on the {self._whole.input.label}", self.optimum
        return [
            Line(f"Expected {self._score}", number_text(self.utility), self.utility, where=whole),
            Line(
                "Offline optimum", interval_text(optimum), optimum.lower if optimum.exact else None
            ),
            self.ratio_line("algorithm")._replace(where=f"on the {self.worst.input.label}"),
        ]

    def _certificate(self) -> dict[str, Any]:
        self.instance.family.expand()  # What the checker cannot write out is refused here.
        mixture = self._transcript.policies()
        data = self._head("algorithm", self.worst_ratio and interval_data(self.worst_ratio))
        data |= {"algorithm": dict(self._record), "algorithms": mixture_data(mixture)}
        return with_limit(data, 0, replay_steps(mixture), [[p.probability for p in mixture]])

    @property
    def _shown(self) -> tuple[int, PathRun]:
        """The path of the worst input."""
        number = self.worst.input.outcomes[0].path
        return number, self._paths[number]

    @property
    def _where(self) -> str:
        """That path in words."""
        choice = self.worst.input
        sequence = (
            "a random sequence" if choice.sequence is None else f"sequence {choice.sequence + 1}"
        )
        return sequence if len(choice.outcomes) == 1 else f"one outcome of {sequence}"

    def _tables(self) -> list[Table]:
        number, path = self._shown
        listed = self.instance.family.sequences
        plain = all(len(run.input.outcomes) == 1 for run in self.inputs) and len(listed) == len(
            self._paths
        )
        names = self.instance.names[number] if plain and any(self.instance.names[number]) else ()
        titles, steps = self._transcript.columns(number, MAX_ARRIVALS_LISTED)
        header = ["Arrival", *(["Name"] if names else []), *titles]
        rows: list[list[Cell]] = [
            [
                k + 1,
                *names[k : k + 1],
                *step,
                path.expected[k],
                interval_cell(path.optima[k]),
                interval_cell(_ratio(path.expected[k], path.optima[k])),
            ]
            for k, step in enumerate(steps)
        ]
        title = "By arrival" if len(self._paths) == 1 else f"By arrival, on {self._where}"
        title += f" (the first {len(rows):,})" if len(rows) < len(path.items) else ""
        tables = [
            Table(
                title,
                [*header, self._score.capitalize(), "OPT", "Ratio"],
                rows,
                marked=[self.worst.input.outcomes[0].length - 1],
            )
        ]
        if len(self._paths) > 1:
            scores = [
                (
                    r.input.label,
                    r.utility,
                    interval_cell(r.optimum),
                    interval_cell(r.ratio),
                )
                for r in self.inputs
            ]
            tables.append(
                Table(
                    "By input",
                    ["Input", "E[ALG]", "E[OPT]", "Ratio"],
                    scores,
                    marked=[self.inputs.index(self.worst)],
                )
            )
        return tables

    def _data(self) -> dict[str, Any]:
        """A number that is known only within bounds is null."""
        number, path = self._shown
        return {
            "utility": exact_text(self.utility),
            "optimum": _if_exact(self.optimum),
            "optimum_bounds": interval_data(self.optimum),
            "worst_input": input_data(self.worst.input),
            "algorithms": list(self._names),
            "path": number + 1,
            "arrivals": [
                {
                    **step,
                    "utility": exact_text(path.expected[k]),
                    "optimum": _if_exact(path.optima[k]),
                }
                for k, step in enumerate(self._transcript.arrivals(number, MAX_ARRIVALS_LISTED))
            ],
        }

    def save_picture(self, path: PathLike) -> None:
        """Draw the score, OPT and their ratio by arrival, and for OMAC the parabola."""
        from lowerbounds.showing.figures import save_figure

        save_figure(self._figure(), path)

    def _figure(self) -> Figure:
        from lowerbounds.showing.plots import run_figure

        outcome = self.worst.input.outcomes[0]
        run, worst = self._paths[outcome.path], outcome.length
        panel = self._transcript.panel(outcome.path, worst)
        optima = [optimum.lower for optimum in run.optima]
        title = self._title
        title += f", {self._where}" * (len(self._paths) > 1)
        if not all(optimum.exact for optimum in run.optima):
            title += "; OPT is drawn at its lower bound"
        return run_figure(title, optima, run.expected, worst, panel, self._score)

    def _sections(self) -> list[Section]:
        from lowerbounds.showing.figures import picture

        worst = self.worst
        steps, *inputs = (table.abridged() for table in self._tables())
        chosen = (
            f"Its best choice is the {worst.input.label}. There E[ALG] is "
            f"{cell_text(worst.utility)}, and OPT is {cell_text(interval_cell(worst.optimum))}."
        )
        drawn = picture(self._figure(), "The algorithm against OPT, after each arrival.")
        return [
            Section(blocks.ADVERSARY, [chosen, *inputs]),
            Section(blocks.ALGORITHM, [drawn, steps]),
        ]


def _if_exact(interval: Interval | None) -> str | None:
    return optional_text(interval.lower if interval and interval.exact else None)
