"""The one kind of answer. A kind of evidence adds its certificate, its tables and its sections."""

from __future__ import annotations

import json
from abc import abstractmethod
from dataclasses import dataclass, field
from typing import Any

from lowerbounds.answers.statement import Line, Statement
from lowerbounds.files.atomic import PathLike, check_suffix, write_text
from lowerbounds.files.json_text import json_text
from lowerbounds.instances.instance import CUSTOM
from lowerbounds.showing import blocks
from lowerbounds.showing.curves import cases, worst_text
from lowerbounds.showing.page import Block, Card, Page, Reported, Section
from lowerbounds.showing.symbolic import first_term, sympy_limit
from lowerbounds.showing.typeset import formula, typeset, with_formulas
from lowerbounds.showing.words import subject_text
from solvers.model.bounds import Whose
from solvers.model.errors import InputError, LimitError
from solvers.model.exact import decimal_text, short_text
from solvers.model.terms import Span

NO_PROOF = "a proof is for the randomized ratio of listed sequences, without consistency"


class NoPictureError(InputError):
    """An answer has nothing to draw."""


class Saved(Reported):
    """What every result can write."""

    @property
    @abstractmethod
    def has_certificate(self) -> bool:
        """Whether anything at all is certified."""

    @abstractmethod
    def certificate(self) -> dict[str, Any]:
        """The certificate of the certified bounds, as JSON data."""

    @abstractmethod
    def save_picture(self, path: PathLike) -> None:
        """Draw the evidence, in the format that the suffix names."""

    @abstractmethod
    def save_proof(self, path: PathLike) -> None:
        """Write the hard side as a lemma with its proof, in LaTeX. The game must be small."""

    def save_certificate(self, path: PathLike) -> None:
        """Write the certificate, compressed if the name ends in ``.gz``."""
        write_text(path, json_text(self.certificate()))

    def save_plot(self, path: PathLike) -> None:
        """Another name for ``save_picture``."""
        self.save_picture(path)


@dataclass(frozen=True, repr=False)
class Answer(Statement, Saved):
    """Bounds with their evidence.

    ``unfinished`` says why the work was cut short, and ``doubt`` why a bound is not certified.
    """

    asked: tuple[Whose, ...]
    unfinished: str = field(default="", kw_only=True)
    doubt: str = field(default="", kw_only=True)

    @abstractmethod
    def _certificate(self) -> dict[str, Any]: ...

    @abstractmethod
    def _sections(self) -> list[Section]:
        """The adversary and the algorithm, for a page."""

    def _data(self) -> dict[str, Any]:
        """The evidence's own keys, for JSON."""
        return {}

    def _remarks(self) -> list[str]:
        """What the evidence adds to the headline."""
        return []

    def _proof(self) -> str:
        raise InputError(NO_PROOF)

    @property
    def finished(self) -> bool:
        """False if a limit or an interrupt cut the work short."""
        return not self.unfinished

    @property
    def has_certificate(self) -> bool:
        return any(bound.certified for bound in self._bounds)

    def certificate(self) -> dict[str, Any]:
        if not self.has_certificate:
            raise LimitError(f"there is no certificate: {self.doubt or self.unfinished}")
        return self._certificate()

    def _head(self, question: str | None, claim: Any) -> dict[str, Any]:
        """The start of a certificate. Format 1 has no question."""
        kind = {"format": 2, "question": question} if question else {"format": 1}
        return {**kind, "claim": claim, "instance": json.loads(json.dumps(self.instance.data))}

    def save_picture(self, path: PathLike) -> None:
        raise NoPictureError("this answer has no picture")

    def save_proof(self, path: PathLike) -> None:
        check_suffix(path, [".tex"])
        write_text(path, self._proof())

    def _lines(self) -> list[Line]:
        return self._headline(self.asked)

    def _standing(self) -> list[str]:
        """How far the answer is certified, where that needs saying."""
        lines = []
        if doubted := [bound for bound in self._bounds if not bound.certified]:
            partly = len(doubted) == 1 and self.has_certificate
            whose = "the algorithm's" if doubted[0].of == "algorithm" else f"the {doubted[0].of}"
            start = f"Only the hard side of {whose} ratio is" if partly else "Not"
            lines.append(f"{start} certified: {self.doubt}.")
        elif self.forced is False:
            lines.append("Certified, by an algorithm.")
        if self.unfinished:
            stands = " The bounds shown are certified." * self.certified
            lines.append(f"Unfinished: {self.unfinished}.{stands}")
        return lines

    def summary(self) -> str:
        """The verdict or the ratios, how far they are certified, and what they prove."""
        first, *lines = self._lines()
        if self.asked[0] == "randomized" and not self.small and 0 < (first.exact or 0) < 1:
            inverse = decimal_text(1 / first.exact, 7)
            first = first._replace(text=f"{first.text}  (1/ratio ≈ {inverse})")
        said = self._headline_text(
            [first, *lines], aligned=self.terms.target is self.terms.ratio is None
        )
        said += [*self._standing(), *self._remarks(), "", self.setting, self.meaning]
        return "\n".join(said).rstrip()

    def to_dict(self) -> dict[str, Any]:
        exact = self._exact(self.asked[0]) is not None
        status = {"exact": exact, "finished": self.finished, "certified": self.certified}
        return super().to_dict() | status | self._data()

    @property
    def _title(self) -> str:
        """The source, and the algorithm if there is one."""
        name, subject = self.terms.algorithm.removeprefix(CUSTOM), subject_text(self.instance)
        return f"{name} on {subject}" if name else subject

    def _page(self) -> Page:
        terms, lines = self.terms, self._lines()
        question = f"What is the best competitive ratio on {self._title}"
        if terms.algorithm:
            question = f"What is the worst ratio of {self._title}"
        elif terms.target is not None:
            question = (
                f"Can the adversary force the ratio {short_text(terms.target)} on {self._title}"
            )
        question += ", up to an additive constant" * terms.asymptotic
        if self.instance.family.consistency:
            question += ", among the algorithms that meet the consistency"
        proves: list[Block] = [self.meaning or "Nothing is certified."]
        if within := terms.symbolic:
            ratios = [line.exact for line in lines if line.exact is not None]
            small = formula(ratios[0].variable.polynomial([0, 1]))
            question, proves = (
                typeset(f"{question}, for small ", small, "?"),
                [with_formulas(self.meaning, *ratios)],
            )
            weaker = "Not for every value: see below." * bool(within.provisos)
            cards = [_formula_card(line, small) for line in lines]
            cards.append(
                Card("Certified for", typeset("0 < ", small, " ≤ ", formula(within.up_to)), weaker)
            )
        elif span := terms.interval:
            question = f"{question}, as a function of {span.parameter}?"
            cards = [_curve_card(of, curve, span) for of, curve in self.curves.items()]
        else:
            question, cards = f"{question}?", list(map(_card, lines))
            for label, _, exact, *_ in lines:
                proves += blocks.in_full(label.lower().removeprefix("best "), exact)
        return Page(
            question,
            self.setting,
            cards,
            [*proves, *self._standing(), *self._remarks()],
            blocks.checking(blocks.download(self.certificate, self.instance)),
            [blocks.instance_section(self.instance), *self._sections()],
        )


class Derived(Saved):
    """A result that has asked many questions. It stands for the hardest ``answer``."""

    @property
    @abstractmethod
    def answer(self) -> Answer: ...

    @property
    def bounds(self) -> Any:
        return self.answer.bounds

    @property
    def has_certificate(self) -> bool:
        return self.answer.has_certificate

    def certificate(self) -> dict[str, Any]:
        return self.answer.certificate()

    def save_picture(self, path: PathLike) -> None:
        self.answer.save_picture(path)

    def save_proof(self, path: PathLike) -> None:
        self.answer.save_proof(path)


def _card(line: Line) -> Card:
    note = line.where and f"O{line.where[1:]}."
    if line.exact is None:
        return Card(line.label, line.text, note)
    return blocks.ratio_card(line.label, line.exact, note)


def _formula_card(line: Line, small: Any) -> Card:
    if (ratio := line.exact) is None:
        return Card(line.label, line.text)
    note = typeset("It tends to ", formula(sympy_limit(ratio)), " as ", small, " tends to 0")
    if term := first_term(ratio):
        note = typeset(note, ", with the first term ", formula(term))
    return Card(f"{line.label}, {line.text[0]}", typeset(formula(ratio)), typeset(note, "."))


def _curve_card(of: Whose, curve: Any, span: Span) -> Card:
    count = len(cases(curve))
    worst = f"At its worst it is {worst_text(curve, span)}." if span.whole and curve.worst else ""
    return Card(f"Best {of} ratio", f"{count:,} piece{'s' * (count > 1)}", worst)
