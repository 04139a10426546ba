"""Trying shapes, and having a solve certify the best numbers that come of them."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.question import Settings
from lowerbounds.instances.instance import Instance
from lowerbounds.questions.asking import ask, pose
from lowerbounds.questions.refine.seeds import Lines, Seeds, changed
from lowerbounds.reading.sources import loader
from solvers.game.control import Control
from solvers.game.watch import TimeLimitError
from solvers.model.errors import InputError, LimitError
from solvers.model.exact import varies
from solvers.model.fields import plain
from solvers.model.linear import NotLinearError, form_of, value_of
from solvers.model.problem import sign_of
from solvers.model.symbolic import Variable
from solvers.refine.program import UNBOUNDED, Program
from solvers.refine.shape import Listed
from solvers.refine.trace import Trace

_JITTERS = 0.01, 0.05, 0.15
_PATIENCE = 18
_ROUNDS = 2
_MOST_UNKNOWNS = 400


class _Found(NamedTuple):
    trace: Trace
    program: Program
    keys: list[str]


def badness_of(answer: Answer) -> Any:
    """The deterministic ratio or its limit, written so that it is at least 1."""
    ratio = answer.hard_side("deterministic")
    if varies(ratio) and (ratio := ratio.limit()) is None:
        return math.inf
    return ratio if sign_of(answer.instance.problem) < 0 else 1 / ratio if ratio > 0 else math.inf


class Improver:
    """``best`` is the hardest certified answer so far, and ``keys`` were moved for it."""

    def __init__(self, instance: Instance, settings: Settings, control: Control) -> None:
        self._instance, self._settings, self._control = instance, settings, control
        self._seeds, self._random = Seeds(instance), random.Random(0)
        self.best = self._solved(self._seeds.lines, None)
        self.keys: list[str] = []
        self._lines = self._seeds.lines
        """Fractions near the best numbers."""

    def run(self) -> None:
        """Move all numbers together or, if the rules are not linear in those, one key at a time."""
        if not (keys := self._seeds.keys()):
            raise InputError("no item has a number to move; annotate item()'s with Fraction")
        try:
            self._climb(keys)
        except NotLinearError as error:
            linear = keys * (len(keys) > 1)
            for _ in range(_ROUNDS):
                linear = [key for key in linear if self._climbs(key)]
            if not linear:
                said = f"refine needs rules that are linear in a key of the items, but {error}"
                raise InputError(said) from None

    def _climbs(self, key: str) -> bool:
        try:
            self._climb([key])
        except NotLinearError:
            return False
        return True

    def _climb(self, keys: list[str]) -> None:
        """Ties in the start pin the numbers, so start again near the best, and near the first."""
        start, first, idle = self._lines, self._lines, 0
        while idle < _PATIENCE and badness_of(self.best) < math.inf:
            idle += 1
            for found in self._shapes(start, keys, start is first):
                if found.program.badness > badness_of(self.best) and self._certify(found):
                    point, idle = found.program.interior(), 0
                    self._lines = _at(found, point) if point else self._lines
            start = self._jittered((self._lines, first)[idle % 2], keys) if idle else self._lines

    def _jittered(self, lines: Lines, keys: list[str]) -> Lines:
        spread = self._random.choice(_JITTERS)

        @cache
        def moved(number: Any) -> Any:
            near = Fraction(float(number) * (1 + self._random.uniform(-spread, spread)))
            return near.limit_denominator(10**4 * math.ceil(1 / (abs(near) or Fraction(1))))

        return [[changed(entry, keys, moved) for entry in line] for line in lines]

    def _shapes(self, lines: Lines, keys: list[str], first: bool) -> Iterator[_Found]:
        problem, control = self._instance.problem, self._control

        def make(sequence: int, position: int, unknown: Callable[[Any], Any]) -> tuple[Any, Any]:
            entry = changed(lines[sequence][position], keys, unknown)
            return entry, self._seeds.items([[entry]])[0][0]

        try:
            prefixes = self._instance.family.prefixes
            listed, unknowns = Listed(problem, self._seeds.items(lines), prefixes, control), 0
            for shared in (True, False) if listed.shape and listed.badness < UNBOUNDED else ():
                trace = Trace(problem, listed, make, shared, control)
                if unknowns < (unknowns := len(trace.start)) and (
                    shared or unknowns < _MOST_UNKNOWNS
                ):
                    yield _Found(trace, Program(trace, listed.badness, control), keys)
        except (InputError, LimitError) as error:  # Moved numbers may break the rules.
            if first or isinstance(error, TimeLimitError):
                raise

    def _certify(self, found: _Found) -> bool:
        """Whether some exact numbers are certified to be harder than the best so far."""
        before = self.best
        small = Variable("eps").polynomial([0, 1])
        for expected, point in found.program.points(small):
            try:
                own = self._solved(
                    lines := _at(found, point), "eps" if any(map(varies, point)) else None
                )
                if within := own.terms.symbolic:
                    at_end = self._solved(_substituted(lines, found.keys, within.up_to), None)
                    own = at_end if badness_of(at_end) >= badness_of(own) else own
            except (InputError, LimitError) as error:
                if isinstance(error, TimeLimitError):
                    raise
                continue
            if badness_of(own) > badness_of(self.best):
                self.best, self.keys = own, [*dict.fromkeys(self.keys + found.keys)]
            if expected is not None and badness_of(own) >= expected:
                break
        return self.best is not before

    def _solved(self, lines: Lines, symbolic: str | None) -> Answer:
        data = plain(self._seeds.data(_distinct(lines)))
        question = pose(
            loader(data, self._instance.problem, {}), symbolic=symbolic, deterministic=True
        )
        question = replace(
            question,
            instance=replace(question.instance, origin=self._instance.origin._replace(about="")),
        )
        answer = ask(question, replace(self._settings, seconds=min(self._control.remaining, 1e9)))
        if not answer.finished:
            raise TimeLimitError("the time ran out before anything was certified; allow more time")
        return answer


def _at(found: _Found, point: list[Any]) -> Lines:
    def number(own: Any) -> Any:
        return Fraction(0) + value_of(form_of(own), point)

    return [[changed(entry, found.keys, number) for entry in line] for line in found.trace.lines]


def _substituted(lines: Lines, keys: list[str], small: Fraction) -> Lines:
    def number(own: Any) -> Any:
        return own.at(small) if varies(own) else own

    return [[changed(entry, keys, number) for entry in line] for line in lines]


def _distinct(lines: Lines) -> Lines:
    return list({repr(line): line for line in lines}.values())
