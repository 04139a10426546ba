"""What certified bounds prove, in sentences. Each number is rounded the way that keeps it true."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from lowerbounds.instances.instance import CUSTOM, Instance
from lowerbounds.showing.curves import span_text
from lowerbounds.showing.symbolic import letter_of, range_text
from lowerbounds.showing.words import bound_text, quoted, ranges_text
from solvers.model.bounds import Bound, Whose, is_finite
from solvers.model.exact import exact_text, quotient
from solvers.model.family import Draw
from solvers.model.problem import Problem
from solvers.model.terms import Span, Terms

_NAMED = 3
"""Required ratios that a sentence lists."""
_LONGEST_FORMULA = 60


class Sentences:
    """The words for one instance, on some terms."""

    def __init__(self, instance: Instance, terms: Terms) -> None:
        self._instance, self._terms = instance, terms
        self._gain = instance.problem.objective == "gain"
        self._beyond = "above" if self._gain else "below"
        self._told = _told(instance, terms)
        caveats = [*terms.caveats, *self._told.caveats]
        if measure := instance.problem.measured_against:
            caveats.append(f"scores measured against {measure}")
        self._problem = "for this problem" + "".join(f", with {caveat}" for caveat in caveats)
        self._scope = f"(strict: no additive constant) {self._problem}"
        if terms.asymptotic:
            self._scope = f"{self._problem}, whatever additive constant it is allowed"
        hidden = ", nor ".join(self._told.hidden)
        self._unless = f", if it is not told {hidden}" if hidden else ""
        self._meeting = " that meets the consistency" * bool(instance.family.consistency)

    def meaning(self, bounds: Sequence[Bound]) -> str:
        """All that the bounds prove."""
        sentences, after_hard = [], False
        for of in dict.fromkeys(bound.of for bound in bounds):
            sides = {bound.side: bound for bound in bounds if bound.of == of}
            hard, achieved = sides.get("hard"), sides.get("achieved")
            if of == "algorithm":
                return self._of_algorithm(hard, achieved)
            if hard and not is_finite(hard.value):
                sentences.append(self._impossible(of, after_hard))
                break
            sentences.append(self._of_best(of, hard, achieved, after_hard))
            after_hard = hard is not None
        if span := self._terms.interval:
            sentences += self._of_curves(span, bounds)
        return self.framed(" ".join(sentences)) if sentences else ""

    def framed(self, said: str, ranged: bool = True) -> str:
        """Sentences about the best algorithms, with the terms before and after them."""
        said = " ".join(filter(None, [self._consistency(), said, self._told.knowledge]))
        return f"{opening} {said}" if ranged and (opening := range_line(self._terms)) else said

    def _of_curves(self, span: Span, bounds: Sequence[Bound]) -> list[str]:
        said = [f"The pieces are the limits of these ratios as {span.small} tends to 0."] * bool(
            span.small
        )
        if any(piece.value is None for bound in bounds for piece in bound.value.pieces):
            meets = f"meets the consistency{floor_text(self._terms)}"
            said.append(f'Where a piece says "impossible", there is no such one, as none {meets}.')
        return said

    def nobody_beats(self, of: Whose, value: str) -> str:
        """A hard side, without its full stop."""
        beats = f"has a competitive ratio {self._beyond} {value}"
        return f"{_nobody(of, self._meeting)} {beats} {self._scope}{self._unless}"

    def _of_best(self, of: Whose, hard: Bound | None, achieved: Bound | None, again: bool) -> str:
        limit, reached = self._texts(of, hard, achieved)
        where, has = self._told.inputs, self._has(of, achieved, reached)
        if not (self._terms.asymptotic or (again and hard)):
            where += ", though not necessarily beyond it,"
        if hard is None:
            return f"On {where} a {of} algorithm{self._meeting} {has} {self._scope}."
        if again:
            said = f"On the same terms no deterministic one has a ratio {self._beyond} {limit}"
            return f"{said}, and on {where} one {has}." if achieved else f"{said}."
        one = "one that meets it" if self._meeting else "one"
        return self.nobody_beats(of, limit) + (f"; on {where} {one} {has}." if achieved else ".")

    def _of_algorithm(self, hard: Bound | None, achieved: Bound | None) -> str:
        name, asymptotic = self._terms.algorithm, self._terms.asymptotic
        who = f"The algorithm {name}"
        if self._instance.ranges:
            who = f"The algorithm {quoted(name.removeprefix(CUSTOM))}"
            return self._on_ranges(who, hard, achieved)
        if name.startswith(CUSTOM):  # Of a user's algorithm, only the moves are known.
            who = f"An algorithm that moves as recorded for {quoted(name.removeprefix(CUSTOM))}"
        if hard and not is_finite(hard.value):
            loses = "does worse than 0 on an input whose OPT is 0"
            loses = "loses without bound while OPT stands" if asymptotic else loses
            return f"{who} {loses}, so it has no ratio {self._problem}."
        limit, reached = self._texts("algorithm", hard, achieved)
        said = f"{who} has no competitive ratio {self._beyond} {limit} {self._scope}"
        if achieved:
            said += f"; on {self._told.inputs} it {self._has('algorithm', achieved, reached)}"
        return f"{said}. Other algorithms may do better."

    def _on_ranges(self, who: str, hard: Bound | None, achieved: Bound | None) -> str:
        if hard and not is_finite(hard.value):
            return f"{who} has no finite competitive ratio {self._scope}."
        (limit, reached), said = self._texts("algorithm", hard, achieved), []
        if hard:
            said.append(f"has no competitive ratio {self._beyond} {limit} {self._scope}")
        if achieved:
            has = self._has("algorithm", achieved, reached)
            said.append(f"{has} on {self._told.inputs}" + f", {self._problem}" * (not hard))
        never = " No input with OPT > 0 has that very ratio." * (self._terms.attained is False)
        return f"{who} {', and '.join(said)}.{never}"

    def _impossible(self, of: Whose, again: bool) -> str:
        meets = f"meets the consistency{floor_text(self._terms)}"
        if again:
            return f"On the same terms no deterministic algorithm {meets}."
        return f"{_nobody(of, '')} {meets} {self._scope}{self._unless}."

    def _has(self, of: Whose, achieved: Bound | None, text: str) -> str:
        if achieved is None or achieved.constant is None:
            return f"achieves {text}"
        # The ratio is never rounded: that is safe only where OPT cannot be negative.
        ratio, constant = achieved.value, quotient(achieved.constant)
        factor = exact_text(ratio) if ratio == math.floor(ratio) else f"({exact_text(ratio)})"
        relation, sign = ("≥", "−") if self._gain else ("≤", "+")
        slack = f" {sign} {bound_text(constant, up=True)}" if constant > 0 else ""
        return f"has {'ALG' if of == 'deterministic' else 'E[ALG]'} {relation} {factor}·OPT{slack}"

    def _texts(self, of: Whose, hard: Bound | None, achieved: Bound | None) -> tuple[str, str]:
        """A long exact value gets a letter, as two roundings of it would read as a gap."""
        letter = letter_of(of, self._terms)
        if span := self._terms.interval:
            return (f"{letter}({', '.join(filter(None, (span.parameter, span.small)))})",) * 2
        if (within := self._terms.symbolic) and hard:
            short = len(text := str(hard.value)) <= _LONGEST_FORMULA
            return (text if short else f"{letter}({within.parameter})",) * 2
        limit = bound_text(hard.value, up=self._gain) if hard else ""
        reached = bound_text(achieved.value, up=not self._gain) if achieved else ""
        if hard and achieved and hard.value == achieved.value and limit != reached:
            return f"{letter} ≈ {limit}", f"exactly {letter}"
        return limit, reached

    def _consistency(self) -> str:
        required, side = self._instance.family.consistency, "at least" if self._gain else "at most"
        if len(required) > _NAMED:
            return f"The consistency is that of the instance, on {len(required):,} inputs."
        each = [f"a ratio of {side} {exact_text(r.ratio)} on the {r.label}" for r in required]
        return f"The consistency is {', and '.join(each)}." if each else ""


def range_line(terms: Terms) -> str:
    """The values of a parameter for which all that follows is said, if there is one."""
    said = (
        span_text(terms.interval)
        if terms.interval
        else terms.symbolic and range_text(terms.symbolic)
    )
    return f"F{said[1:]}:" if said else ""


def floor_text(terms: Terms) -> str:
    """What "impossible" asks of an algorithm beside the consistency."""
    return " and does no worse than 0 where OPT is 0" if terms.zero else ""


def _nobody(of: Whose, meeting: str) -> str:
    if of == "deterministic":
        return f"No deterministic online algorithm{meeting}"
    return f"No online algorithm{meeting}, even a randomized one,"


class _Told(NamedTuple):
    """The inputs, what the algorithm is not told of them, and what it is."""

    inputs: str
    hidden: list[str]
    knowledge: str
    caveats: tuple[str, ...] = ()


def _told(instance: Instance, terms: Terms) -> _Told:
    known, hidden, notes, caveats = ["the rules"], list[str](), list[str](), list[str]()
    if ranges := instance.ranges:
        inputs = f"all sequences of {'at most' if ranges.prefixes else 'exactly'} {ranges.length}"
        inputs = "all sequences, of any length, of" if terms.invariant else inputs
        inputs += f" items with {ranges_text(ranges, ordered=not terms.invariant)}"
    elif (alphabet := instance.alphabet) is None:
        inputs = "this family"
        _of_family(instance, known, hidden, notes)
    elif terms.asymptotic:
        items = "this item" if len(alphabet.items) == 1 else f"these {len(alphabet.items):,} items"
        inputs, known = f"every sequence of {items}, of any length,", [*known, "the items"]
    else:
        inputs, known = "all sequences over this alphabet", [*known, "the alphabet"]
        if alphabet.next_items:
            inputs, known[-1] = "all sequences of next_items", "which items may follow"
        hidden.append("which sequence it faces")
        hidden += ["the length of the input"] * (alphabet.prefixes and alphabet.length != 1)
        if alphabet.length is not None:
            count = f"{'at most' if alphabet.prefixes else 'exactly'} {alphabet.length}"
            inputs, known = f"{inputs} of length {count}", [*known, f"that the length is {count}"]
        if promise := alphabet.promise and exact_text(alphabet.promise):
            inputs += " that keep the promise"
            known.append(f"that OPT is at most {promise} after each item")
        if alphabet.against == "promise":
            caveats.append(
                f"the promise that OPT ≤ {promise}, and costs measured against {promise}"
            )
            notes.append(f"A ratio is ALG/{promise}, which is at most ALG/OPT.")
    sees = "it sees each item as it arrives"
    if terms.lookahead:
        sees = "its observations depend on later arrivals of the listed sequence (lookahead)"
        hidden[-1:] = [f"{last}, beyond what its lookahead shows" for last in hidden[-1:]]
    elif type(instance.problem).observe is not Problem.observe:
        sees = "of each item it sees what the rules show on its arrival"
    knows = f"The algorithm knows {', '.join(known[:-1])} and {known[-1]}, and {sees}."
    said = [knows, *notes, "The adversary does not see the algorithm's coins."]
    return _Told(inputs, hidden, " ".join(said), tuple(caveats))


def _of_family(instance: Instance, known: list[str], hidden: list[str], notes: list[str]) -> None:
    family = instance.family
    chances: Sequence[Any] = family.probabilities or [1] * len(family.sequences)
    listed = [sequence for sequence, p in zip(family.sequences, chances, strict=True) if p]
    draws = any(isinstance(item, Draw) for sequence in listed for item in sequence)
    known.append("the family")
    if any(tuple(sequence) != tuple(listed[0]) for sequence in listed[1:]):
        whose = " (and so which distributions the draws follow)" if draws else ""
        hidden.append(f"which sequence it faces{whose}")
        known += ["each sequence's probability"] if family.probabilities else []
    elif draws:
        known.append("the distributions of the draws")
    one_length = set(map(len, listed)) == {1 if family.prefixes else len(listed[0])}
    (known if one_length else hidden).append("the length of the input")
    known += ["the consistency"] if family.consistency else []
    if family.arrival == "random":
        notes.append("Each input arrives in uniformly random order.")
    if draws or family.arrival == "random" or family.probabilities:
        notes.append("A ratio is E[ALG]/E[OPT].")
