"""The result of ``refine``."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from lowerbounds.answers.answer import Answer, Derived
from lowerbounds.instances.instance import Instance
from lowerbounds.showing.curves import end_text
from lowerbounds.showing.page import Card, Page, page_of
from lowerbounds.showing.symbolic import to_sympy
from lowerbounds.showing.tables import Table
from lowerbounds.showing.words import instance_table, number_text
from solvers.model.exact import varies

_NO_CLAIM = "Other numbers, or another shape, may be harder still."


@dataclass(frozen=True, repr=False)
class RefinedResult(Derived):
    """The hardest numbers found for a strategy's shape, and what a solve certifies of them.

    ``start`` is the deterministic ratio of the sequences that were refined, and ``moved`` are the
    items' keys whose numbers were free to change. ``unfinished`` says why the work was cut short.
    """

    start: Any
    moved: tuple[str, ...]
    _answer: Answer
    unfinished: str = ""

    @property
    def answer(self) -> Answer:
        """What ``solve`` says of the refined instance."""
        return self._answer

    @property
    def instance(self) -> Instance:
        """The refined one. Where the ratio is not attained, it has a small parameter eps."""
        return self._answer.instance

    @property
    def attained(self) -> bool:
        """Whether the instance has the ratio. Otherwise it tends to it, as eps tends to 0."""
        return not self._answer.terms.symbolic

    @property
    def _ratio(self) -> Any:
        hard = self._answer.hard_side("deterministic")
        limit = hard.limit() if varies(hard) else hard
        return hard.sign() * float("inf") if limit is None else limit

    @property
    def ratio(self) -> Any:
        """The bound on deterministic algorithms, for SymPy."""
        return to_sympy(self._ratio)

    @property
    def ratio_text(self) -> str:
        """The same in words, with how it is reached."""
        text = "infinity" if isinstance(self._ratio, float) else number_text(self._ratio)
        return f"{text}, {'attained' if self.attained else 'as a limit'}"

    def summary(self) -> str:
        """The ratio, and the answer that shows it."""
        began = (
            f"It began at {number_text(self.start)}"
            if self.moved
            else "No harder numbers were found"
        )
        moved = f", and moved the items' {' and '.join(self.moved)}" * any(self.moved)
        lines = [f"Refined deterministic ratio: {self.ratio_text}", f"{began}{moved}. {_NO_CLAIM}"]
        lines += [f"Unfinished: {self.unfinished}."] * bool(self.unfinished)
        return "\n".join([*lines, "", self._answer.summary()])

    def _tables(self) -> list[Table]:
        return [replace(instance_table(self.instance), title="The refined instance")]

    def _page(self) -> Page:
        own = page_of(self._answer)
        card = Card(
            "Refined deterministic ratio", self.ratio_text, f"From {number_text(self.start)}."
        )
        return replace(own, answers=[card, *own.answers], proves=[*own.proves, _NO_CLAIM])

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        own = self._answer.to_dict()
        return {
            "bounds": own["bounds"],
            "ratio": end_text(self._ratio),
            "attained": self.attained,
            "start": end_text(self.start),
            "moved": list(filter(None, self.moved)),
            "finished": not self.unfinished,
            "meaning": own["meaning"],
            "symbolic": own.get("symbolic"),
            "instance": dict(self.instance.data),
        }
