"""The result of ``search``."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from lowerbounds.answers.answer import Answer, Derived
from lowerbounds.evidence.symbolic import SymbolicResult
from lowerbounds.instances.instance import Instance, Origin
from lowerbounds.questions.refine.result import RefinedResult
from lowerbounds.showing import blocks
from lowerbounds.showing.page import Card, Page, Section, page_of
from lowerbounds.showing.tables import Table
from lowerbounds.showing.typeset import formula, typeset
from lowerbounds.showing.words import instance_table, number_text, optional_text, setting_text
from solvers.model.bounds import Whose
from solvers.model.exact import exact_text, short_text


@dataclass(frozen=True, repr=False)
class SearchResult(Derived):
    """The hardest instance found, and its ratio in exact arithmetic.

    ``target`` is "randomized", "deterministic" or "algorithm". ``parameters`` are a template's.
    ``restated`` is the instance in powers of one ε, solved for all small ε, if that is at least as
    hard in the limit. ``refined`` has harder numbers against deterministic play, if any are found.
    """

    target: Whose
    parameters: Mapping[str, Fraction]
    evaluations: int
    interrupted: bool
    _answer: Answer
    restated: SymbolicResult | None = None
    refined: RefinedResult | None = None

    @property
    def answer(self) -> Answer:
        """What ``solve`` or ``run`` says of the instance."""
        return self._answer

    @property
    def result(self) -> Any:
        """The same, if the target is "randomized"."""
        return self._answer if self.target == "randomized" else None

    @property
    def instance(self) -> Instance:
        """The hardest one found."""
        return self._answer.instance

    @property
    def ratio(self) -> Any:
        """The hard side, or None where no such algorithm has any ratio."""
        return self._answer.hard_side(self.target)

    @property
    def _ratio_text(self) -> str:
        none = "it loses where OPT is 0" if self.target == "algorithm" else "the consistency fails"
        return f"none, for {none}" if self.ratio is None else number_text(self.ratio)

    @property
    def _limit(self) -> str | None:
        """The certified limit of the restated instance's ratio, as text."""
        if self.restated is None:
            return None
        ratios = self.restated.to_dict()["symbolic"]
        return str((ratios["deterministic"] if self.target == "deterministic" else ratios)["limit"])

    def summary(self) -> str:
        """The ratio, and what it shows."""
        ratio = "asymptotic " * self._answer.terms.asymptotic + f"ratio {self._ratio_text}"
        lines = [f"Hardest instance found, in {self.evaluations:,} evaluations: {ratio}"]
        if self.parameters:
            lines.append(
                "At " + ", ".join(f"{n}={short_text(v, 60)}" for n, v in self.parameters.items())
            )
        lines.append(setting_text(self.instance))
        lines.append(self._answer.meaning)
        if self.restated:
            lines.insert(1, f"Restated in powers of eps, its certified limit is {self._limit}")
            lines += ["", "The restated instance:", self.restated.summary()]
        if self.refined:
            lines.insert(1, f"Refined, within the rules alone, it has {self.refined.ratio_text}")
            lines += ["", "The refined instance:", self.refined.answer.summary()]
        return "\n".join(lines)

    def _tables(self) -> list[Table]:
        tables = [instance_table(self.instance)]
        if weights := self.instance.data.get("weights"):
            tables.append(Table("The elements", ["Element", "Weight"], list(weights.items())))
        if self.restated:
            tables.append(replace(instance_table(self.restated.instance), title="Restated"))
        return tables + (self.refined._tables() if self.refined else [])

    def _page(self) -> Page:
        own = page_of(self._answer)
        whom = "one algorithm" if self.target == "algorithm" else f"{self.target} algorithms"
        effort = f"In {self.evaluations:,} evaluations{', then interrupted' * self.interrupted}."
        label = "Bound from the hardest instance found"
        answers = [
            Card(label, self._ratio_text, effort)
            if self.ratio is None
            else blocks.ratio_card(label, self.ratio, effort)
        ]
        proves = [*own.proves, "The search does not show that no instance is harder."]
        offers, sections = [blocks.download(self.certificate, self.instance)], list(own.sections)
        if self.target != self._answer.asked[0]:
            said = "These two sections are about randomized play, on the same instance."
            sections[1] = sections[1]._replace(blocks=[said, *sections[1].blocks])
        if self.restated:
            small = page_of(self.restated)
            restated = self.restated
            limit = (
                restated.deterministic_limit if self.target == "deterministic" else restated.limit
            )
            note = "Of the instance restated in powers of ε."
            answers.append(Card("Certified limit", typeset(formula(limit)), note))
            named = replace(restated.instance, origin=Origin("restated"))
            offer = blocks.download(restated.certificate, named)
            offers.append(
                offer
                if isinstance(offer, str)
                else offer._replace(label="Download that of the limit")
            )
            table = replace(instance_table(restated.instance), title="Restated").abridged()
            formulas = [typeset(f"{a.label}: ", a.value) for a in small.answers]
            sections.append(Section("The restated instance", [table, *formulas, *small.proves]))
        if self.refined:
            answers.append(Card("Refined", self.refined.ratio_text, "Within the rules alone."))
            named = replace(self.refined.instance, origin=Origin("refined"))
            offer = blocks.download(self.refined.certificate, named)
            offers.append(
                offer
                if isinstance(offer, str)
                else offer._replace(label="Download the refined one")
            )
            said = self.refined.answer.meaning
            sections.append(Section("The refined instance", [*self.refined._tables(), said]))
        hunt = f"How hard an instance of {self.instance.data['problem']} is there for {whom}?"
        return Page(hunt, own.setting, answers, proves, blocks.checking(*offers), sections)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        return {
            "bounds": self._answer.to_dict()["bounds"],
            "ratio": optional_text(self.ratio),
            "target": self.target,
            "meaning": self._answer.meaning,
            "evaluations": self.evaluations,
            "interrupted": self.interrupted,
            "parameters": {name: exact_text(value) for name, value in self.parameters.items()},
            "instance": dict(self.instance.data),
            "limit": self._limit,
            "symbolic": self.restated and self.restated.to_dict()["symbolic"],
            "restated": self.restated and dict(self.restated.instance.data),
            "refined": self.refined and self.refined.to_dict(),
        }
