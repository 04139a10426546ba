"""Following code along every outcome of its comparisons, except those that a lemma rules out.

A *row* says that a linear form is at least 0, or above it. A *lemma* is Farkas's: positive weights
under which some rows add up to a false statement about a constant. The solver has an oracle that
finds lemmas. The checker has only their table, and takes the same branches or fewer.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from solvers.model.errors import CheckError, LimitError, RulesError
from solvers.model.exact import common_denominator, is_symbolic
from solvers.model.linear import Form, Frozen, Judge, form_of, frozen, plus

MAX_FORKS = 5_000
_Result = TypeVar("_Result")


class Row(NamedTuple):
    """A form that is at least 0, or with ``strict`` above it."""

    form: Form
    strict: bool


class Lemma(NamedTuple):
    """Rows by number, and their weights. It is looked up when its last row is assumed."""

    rows: tuple[int, ...]
    weights: tuple[Any, ...]


class OpenError(CheckError):
    """A branch that must be impossible has no lemma. Its rows are still on the stack."""


class _Closed(BaseException):
    """The present branch is impossible."""


def is_lemma(rows: Sequence[Row], weights: Sequence[Any]) -> bool:
    """Whether no numbers satisfy these rows, as the weights show."""
    total: Form = {}
    for row, weight in zip(rows, weights, strict=True):
        total = plus(total, row.form, weight)
    false = total[0] < 0 if 0 in total else any(row.strict for row in rows)
    return bool(false and not any(total) and all(weight > 0 for weight in weights))


def _primitive(form: Form) -> Form:
    if not form or any(map(is_symbolic, form.values())):
        return form
    whole, _ = common_denominator(form.values())
    common = math.gcd(*whole)
    return {unknown: c // common for unknown, c in zip(form, whole, strict=True)}


class Branches(Judge):
    """``stack`` has the rows of the present branch. Row n ^ 1 is the negation of row n."""

    def __init__(self, tick: Callable[[], None]) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.stack: list[int] = []
        self.hints: list[Any] = []
        """For each row of the stack, what ``seek`` has said of the rows up to it."""
        self.needed: dict[Lemma, None] = {}
        self._tick, self._present, self._used = tick, set[int](), set[int]()
        self._numbers: dict[tuple[Frozen, bool], int] = {}
        self._lemmas: dict[int, dict[int, list[tuple[frozenset[int], Lemma]]]] = {}
        """By their last row, and then by the one before it."""
        self._done: dict[Hashable, list[set[int]]] = defaultdict(list)
        self._trail: list[tuple[Any, list[tuple[int, Any]]]] | None = None
        self._at, self._dead, self.comparisons = 0, False, 0

    def seek(self, height: int, exactly: bool) -> Any:
        """The oracle. It may ``learn`` a lemma for the stack, whose rows from a height are new."""

    def row(self, form: Form, strict: bool) -> int:
        """A row's number. Rational rows are kept in coprime integers."""
        if (number := self._numbers.get(key := (frozen(form), strict))) is None:
            if (simple := _primitive(form)) != form:
                return self._numbers.setdefault(key, self.row(simple, strict))
            number, opposite = len(self.rows), plus({}, simple, -1)
            self.rows += Row(simple, strict), Row(opposite, not strict)
            self._numbers[key], self._numbers[frozen(opposite), not strict] = number, number + 1
        return number

    def learn(self, lemma: Lemma) -> bool:
        """Keep a lemma, if it is one."""
        if valid := is_lemma([self.rows[row] for row in lemma.rows], lemma.weights):
            ending = self._lemmas.setdefault(lemma.rows[-1], {})
            ending.setdefault(lemma.rows[-2:][0], []).append((frozenset(lemma.rows), lemma))
        return valid

    def start_over(self) -> None:
        """Keep the lemmas, and forget all else."""
        self.back_to(0)
        self._done.clear()
        self.needed.clear()

    def back_to(self, height: int) -> None:
        """Drop the rows from a height on."""
        self._present.difference_update(self.stack[height:])
        del self.stack[height:], self.hints[height:]

    def _push(self, row: int) -> None:
        if row not in self._present:
            self._present.add(row)
            self.stack.append(row)
            self.hints.append(None)

    def _is_closed(self, rows: Iterable[int]) -> bool:
        for ending in filter(None, map(self._lemmas.get, rows)):
            for before in ending.keys() & self._present:
                for needed, lemma in ending[before]:
                    if needed <= self._present:
                        self._used |= needed
                        self.needed[lemma] = None
                        return True
        return False

    def _enter(self, rows: Sequence[int]) -> bool:
        """Assume some rows. False if that is shown to be impossible."""
        height = len(self.stack)
        for row in rows:
            if row ^ 1 in self._present:
                self._used.add(row ^ 1)
                return False
            self._push(row)
        if len(self.stack) == height or self._is_closed(self.stack[height:]):
            return len(self.stack) == height
        self.hints[-1] = self.seek(height, False)
        return self.hints[-1] is not False or not self._is_closed(reversed(self.stack))

    def _fork(self, options: Sequence[Sequence[int]]) -> int:
        """Which of some cases this run takes. Later runs take the others."""
        if (trail := self._trail) is None:
            raise RulesError("unknown numbers are compared outside the call that they were for")
        if self._at == len(trail) and not self._dead:
            if len(trail) > MAX_FORKS:
                raise LimitError(f"one call makes over {MAX_FORKS:,} comparisons; it may never end")
            height, opened = len(self.stack), []
            for number, rows in enumerate(options):
                opened += [(number, self.hints[-1:])] if self._enter(rows) else []
                self.back_to(height)
            trail += [(options, opened)] if opened else []
            self._dead = not opened
        if self._dead:
            raise _Closed
        (asked, ((number, hint), *_)), self._at = trail[self._at], self._at + 1
        if asked != options:
            raise self._swayed()
        for row in options[number]:
            self._push(row)
        self.hints[-1:] = hint
        return number

    def _swayed(self) -> Exception:
        said = "the code takes another course when it is run again; it may use no coins or notes"
        return self.refusals.record(RulesError(said))

    def holds(self, form: Form, strict: bool) -> bool:
        row, self.comparisons = self.row(form, strict), self.comparisons + 1
        for known in row, row ^ 1:
            if known in self._present:
                self._used.add(known)
                return known == row
        return not self._fork(((row,), (row ^ 1,)))

    def first_least(self, numbers: Sequence[Any]) -> int:
        cases = (
            self.rows_of((other - own, k < place) for k, other in enumerate(numbers) if k != place)
            for place, own in enumerate(numbers)
        )
        self.comparisons += 1
        possible = {place: rows for place, rows in enumerate(cases) if rows is not None}
        return list(possible)[self._fork(list(possible.values()))]

    def rows_of(self, margins: Iterable[tuple[Any, bool]]) -> list[int] | None:
        """The rows that say that numbers are at least 0, or above it; None if a constant is not."""
        rows = []
        for number, strict in margins:
            if any(form := form_of(number)):
                rows.append(self.row(form, strict))
            elif number < 0 or (strict and not number):
                return None
        return rows

    def assuming(self, margins: Iterable[tuple[Any, bool]]) -> Iterator[None]:
        """One branch in which some numbers are at least 0, or above it, unless that is closed."""
        return self.within(self.rows_of(margins))

    def within(self, rows: Sequence[int] | None) -> Iterator[None]:
        """The same for what ``rows_of`` gave."""
        height = len(self.stack)
        if rows is not None and self._enter(rows):
            yield
        self.back_to(height)

    def each(self, function: Callable[[], _Result]) -> Iterator[_Result]:
        """What a function gives on each of its branches, with that branch's rows on the stack."""
        height, trail = len(self.stack), list[Any]()
        while True:
            self._tick()
            self._trail, self._at, self._dead, results = trail, 0, False, []
            try:
                with self.refusals:
                    results = [function()]
            except _Closed:
                pass
            except Exception:
                if self.refusals or not (self._dead or self.is_impossible()):
                    raise
            self._trail = None
            if self.refusals or self._at < len(trail):
                raise self.refusals[0] if self.refusals else self._swayed()
            yield from [] if self._dead else results
            self.back_to(height)
            while trail and len(trail[-1][1]) == 1:
                trail.pop()
            if not trail:
                return
            del trail[-1][1][0]

    def is_impossible(self) -> bool:
        """Whether a lemma closes the present branch. The oracle makes no error here."""
        if not self._is_closed(self.stack):
            self.seek(0, True)
        return self._is_closed(self.stack)

    def rule_out(self) -> None:
        """Insist on such a lemma."""
        if not self.is_impossible():
            raise OpenError("a branch on which the claim fails has no lemma")

    def show(self, holds: Callable[[], object]) -> None:
        """Rule out each branch on which a function is false."""
        for true in self.each(lambda: bool(holds())):
            if not true:
                self.rule_out()

    def can(self, show: Callable[[], object]) -> bool:
        """Whether a function rules out all that it has to."""
        height = len(self.stack)
        try:
            show()
        except OpenError:
            self.back_to(height)
            return False
        return True

    def once(self, key: Hashable, show: Callable[[], None]) -> None:
        """Call a function of the key alone, unless the rows that it used before still hold."""
        for used in reversed(done := self._done[key]):
            if used <= self._present:
                self._used |= used
                return
        outer, self._used = self._used, set()
        try:
            show()
            done.append(self._used & self._present)
            outer |= done[-1]
        finally:
            self._used = outer
