"""All the published results together, as claims."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from lowerbounds.interfaces.published import Published
from lowerbounds.problems.literature import PUBLISHED, SUBJECTS, recorded
from lowerbounds.showing.page import Card, Page, Section
from lowerbounds.showing.tables import Table
from proofs_check.claims.audit import Audit, Interrupted, Subject, audit
from proofs_check.claims.claim import Claim
from proofs_check.claims.evidence import Evidence
from proofs_check.published.recompute import recompute

_SUBJECT = Subject(
    "A language model collected the sources, and read none in full. Check one before you cite it.",
    "proofs-check published",
)


@dataclass(frozen=True, repr=False)
class PublishedAudit(Audit):
    """Findings, and the computed value of each."""

    computed: Mapping[str, str]

    def stale(self) -> list[str]:
        """The results for which ``lowerbounds list`` shows another value than was computed now."""
        # Where the two sides do not meet, floats chose the ends, and machines may differ on them.
        exact = (name for name in self.computed if not PUBLISHED[name].missed)
        return [name for name in exact if recorded().get(name) != self.computed[name]]

    def summary(self) -> str:
        """The verdicts, and how many of the results are reached in full."""
        return f"{super().summary()}\n{self._reached}"

    @property
    def _reached(self) -> str:
        holding = [PUBLISHED[finding.claim.id] for finding in self.findings if finding.holds]
        near = sum(bool(result.within) for result in holding)
        return (
            f"{len(holding) - near} reproduced, {near} only approached, "
            f"{len(self.findings) - len(holding)} not reproduced."
        )

    def _page(self) -> Page:
        page = super()._page()
        return replace(
            page,
            question="Which published results does the computation reproduce?",
            answers=[Card("Results", self._reached), *page.answers],
            sections=[Section("The values", self._tables()), *page.sections],
        )

    def _tables(self) -> list[Table]:
        rows = [
            (
                name := finding.claim.id,
                finding.verdict + ("" if finding.as_recorded else " (changed)"),
                PUBLISHED[name].relation,
                PUBLISHED[name].value,
                self.computed[name],
            )
            for finding in self.findings
        ]
        return [Table("Verdicts", ["Claim", "Verdict", "How", "Published", "Computed"], rows)]

    def to_dict(self) -> dict[str, Any]:
        """The findings as JSON data."""
        data = super().to_dict()
        for entry in data["claims"]:
            name = entry["id"]
            entry |= {"subject": SUBJECTS[name], **PUBLISHED[name].to_dict()}
            entry["computed"] = self.computed[name]
        return data


def check_published(ids: Iterable[str] = ()) -> PublishedAudit:
    """Recompute the published results: those with these ids, or all.

    >>> check_published(["edges-paths"]).computed
    {'edges-paths': '2/3'}
    """
    computed: dict[str, str] = {}

    def gather(result: Published) -> list[Evidence]:
        evidence, computed[result.id] = recompute(result)
        return evidence

    claims = {
        name: Claim(
            name,
            f"Published value: {result.value}. {result.scope}",
            partial(gather, result),
            "unsupported"
            if result.missed
            else "proved"
            if result.limit_in or result.interval or result.achieved
            else "tested",
            f"Source: {result.source}.",
        )
        for name, result in PUBLISHED.items()
    }

    def with_values(done: Audit) -> PublishedAudit:
        left = done._unchecked
        return PublishedAudit(
            done.title, done.findings, computed, _subject=_SUBJECT, _unchecked=left
        )

    try:
        return with_values(audit("Published results", claims, ids))
    except Interrupted as stop:
        raise Interrupted(with_values(stop.audit)) from None
