"""What an alphabet's adversary has played, as far as it matters, and what it may play next.

Where the rules allow it, a situation is a work function with the newest items, so that histories
merge. Otherwise it is the set of all sequences that look the same to the algorithm: the adversary
need not decide between those until the input ends.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from solvers.model.alphabet import Alphabet, Letters
from solvers.model.errors import RulesError
from solvers.model.exact import Rational, short_text, whole_if_possible
from solvers.model.guards import Window, is_built_in
from solvers.model.problem import Problem, optima_of, start_of
from solvers.model.second_opinion import replay_windows, seeded_sequences
from solvers.model.work import Step, Work, merges

_SAMPLED_STATES = 500

Label = int | Letters
"""What the algorithm is shown: an item that follows the situation's first sequence or, where no
item does that, the whole first sequence that shows it."""


@dataclass(frozen=True, eq=False, slots=True)
class Situation:
    """``depth`` counts arrivals only where the alphabet has a length."""

    depth: int
    newest: Letters = ()
    work: Work | None = None
    sequences: tuple[Letters, ...] = ((),)
    seen: tuple[Any, ...] = ()


class Arrival(NamedTuple):
    """One thing that the algorithm can be shown next."""

    step: Step
    after: Situation
    ends: dict[Rational, Letters]
    """What the inputs that end here are measured against. Unless merged, with one such input."""


class Situations:
    """The situations of one game. Equal ones are one object, until ``forget``."""

    def __init__(self, problem: Problem, alphabet: Alphabet) -> None:
        alphabet.check_finite()
        alphabet.check_rules(problem)
        self.problem, self.alphabet, self.merged = problem, alphabet, merges(problem)
        self.start = start_of(problem)
        self.root = Situation(0, work={self.start: 0} if self.merged else None)
        self.forget()
        if self.merged and not all(map(is_built_in, (problem.moves, problem.value))):
            replay_windows(problem, map(self._along, seeded_sequences(range(len(alphabet.items)))))

    def _along(self, letters: list[int]) -> Iterator[tuple[Any, Step]]:
        """The arrivals of a sequence, while it is an input and OPT has few states."""
        work, newest, promise = self.root.work or {}, tuple[int, ...](), self.alphabet.promise
        for letter in letters[: self.alphabet.length]:
            if not (items := self.alphabet.following(newest)):
                return
            step = self.step(newest := (*self.kept(newest), letter % len(items)))
            yield items[newest[-1]], step
            work = step.advance(work)
            if len(work) > _SAMPLED_STATES or (promise and step.optimum(work) > promise):
                return

    def forget(self) -> None:
        """Free what has been worked out."""
        self._known: dict[Hashable, Situation] = {}
        self._steps: dict[Hashable, Step] = {}
        self._arrivals: dict[Situation, dict[Label, Arrival]] = {}
        self.size = 0
        """States and sequences worked out since then."""

    def arrivals(self, situation: Situation) -> dict[Label, Arrival]:
        """All that the adversary may show next."""
        if (found := self._arrivals.get(situation)) is None:
            if situation.depth == self.alphabet.length:
                return {}
            found = self._merged(situation) if self.merged else self._apart(situation)
            self._arrivals[situation] = found
        return found

    def step(self, newest: Letters) -> Step:
        """The rules after these items, which are the last ``reads_last`` or the whole history."""
        key: Any = newest
        if self.alphabet.next_items:
            key = self.alphabet.spelt(newest)[-(self.problem.reads_last or 0) :]
        if key not in self._steps:
            items = key if self.alphabet.next_items else self.alphabet.spelt(newest)
            whole = len(items) != self.problem.reads_last
            self._steps[key] = Step(self.problem, items if whole else Window(items))
        return self._steps[key]

    def kept(self, newest: Letters) -> Letters:
        """Those of the newest items that the rules can still read. ``next_items`` reads all."""
        full = len(newest) == self.problem.reads_last and not self.alphabet.next_items
        return newest[1:] if full else newest

    def deeper(self, depth: int) -> int:
        """The depth after one more item."""
        return depth + (self.alphabet.length is not None)

    def _merged(self, situation: Situation) -> dict[Label, Arrival]:
        arrivals: dict[Label, Arrival] = {}
        depth = self.deeper(situation.depth)
        for letter in range(len(self.alphabet.following(situation.newest))):
            step = self.step(newest := (*situation.newest, letter))
            ending = self.alphabet.ends(depth, newest)
            work = step.advance(situation.work or {})
            self.size += len(work)
            ends = self._measures([(step.optimum(work), ())] if ending else [])
            if ends or not ending:
                key = depth, self.kept(newest), frozenset(work.items())
                after = self._known.setdefault(key, Situation(depth, key[1], work))
                arrivals[letter] = Arrival(step, after, ends)
        return arrivals

    def _apart(self, situation: Situation) -> dict[Label, Arrival]:
        depth = self.deeper(situation.depth)
        groups: dict[tuple[Any, ...], dict[Letters, Rational | None]] = {}
        for before in situation.sequences:
            for letter in range(len(self.alphabet.following(before))):
                items = self.alphabet.spelt(letters := (*before, letter))
                self.size += 10 * len(letters)
                seen = tuple(self.problem.observe(items))
                if seen[:-1] != situation.seen:
                    raise RulesError("observe() reads later arrivals; that needs listed sequences")
                ending = self.alphabet.ends(depth, letters)
                optimum = optima_of(self.problem, items, [len(items)])[0] if ending else None
                if optimum is None or self._measures([(optimum, letters)]):
                    groups.setdefault(seen, {})[letters] = optimum
        arrivals: dict[Label, Arrival] = {}
        for seen, optima in groups.items():
            first = next(iter(optima))
            label = first[-1] if first[:-1] == situation.sequences[0] else first
            ends = self._measures((o, letters) for letters, o in optima.items() if o is not None)
            after = Situation(depth, sequences=tuple(optima), seen=seen)
            arrivals[label] = Arrival(Step(self.problem, seen), after, ends)
        return arrivals

    def _measures(self, optima: Iterable[tuple[Rational, Letters]]) -> dict[Rational, Letters]:
        """What the inputs that keep the promise are measured against."""
        promise, ends = self.alphabet.promise, dict[Rational, Letters]()
        for optimum, letters in optima:
            if optimum < 0:
                raise RulesError(f"an optimum is {short_text(optimum)}; a ratio needs OPT ≥ 0")
            if promise is None or optimum <= promise:
                measure = promise if promise and self.alphabet.against == "promise" else optimum
                # Integers keep the arithmetic of whole rules fast.
                ends.setdefault(whole_if_possible(measure), letters)
        return ends
