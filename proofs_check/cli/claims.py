"""``proofs-check paper``, ``proofs-check published`` and ``proofs-check claims``."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from lowerbounds.cli import options as o
from lowerbounds.cli.output import check_outputs, show
from lowerbounds.cli.progress import progress_display
from lowerbounds.cli.shell import say
from proofs_check.cli.coq import check_name, write_coq
from proofs_check.coq.source import stored
from solvers.model.errors import CheckError, InputError, LimitError
from solvers.model.exact import printable

if TYPE_CHECKING:
    from proofs_check.claims.audit import Audit

_Audit = TypeVar("_Audit", bound="Audit")
Ids = Annotated[list[str] | None, typer.Argument(metavar="[CLAIM]...", help="Only these, in full.")]
Strict = Annotated[
    bool, typer.Option("--strict", help="Also fail if a statement fails as printed.")
]
Markdown = Annotated[bool, typer.Option("--markdown", help="Print the result as Markdown.")]
Junit = Annotated[Path | None, typer.Option("--junit", metavar="FILE", help="Write JUnit XML.")]
Coq = Annotated[
    Path | None,
    typer.Option("--coq", metavar="FILE.v", help="Write theorem-5.2's refutation for Coq."),
]


def paper_command(
    ids: Ids = None,
    strict: Strict = False,
    as_json: o.JsonOption = False,
    markdown: Markdown = False,
    junit: Junit = None,
    report: o.ReportOption = None,
    table: o.TableOption = None,
    coq: Coq = None,
) -> None:
    """Give each statement of "Online Contract Design" a verdict.

    Example: proofs-check paper lemma-4.3 theorem-5.2
    """
    from proofs_check.paper.audit import check_paper

    check_outputs(junit, coq, report=report, table=table)
    output = _Output(as_json, markdown, junit, report, table)
    if coq:
        _write_coq(ids or [], coq)
    output.run(lambda: check_paper(ids or ()), bool(ids), strict)


def _write_coq(ids: list[str], path: Path) -> None:
    if set(ids) != {"theorem-5.2"}:
        raise InputError("--coq covers one claim, theorem-5.2; name it, and no other")
    check_name(path)
    write_coq(path, stored("theorem_5_2"))


def published_command(
    ids: Ids = None,
    strict: Strict = False,
    as_json: o.JsonOption = False,
    markdown: Markdown = False,
    junit: Junit = None,
    report: o.ReportOption = None,
    table: o.TableOption = None,
) -> None:
    """Recompute published results, each with a certificate that the checker accepts.

    Example: proofs-check published bin-packing postdoc
    """
    from proofs_check.published.audit import check_published

    check_outputs(junit, report=report, table=table)
    output = _Output(as_json, markdown, junit, report, table)
    audit = output.run(lambda: check_published(ids or ()), bool(ids), strict)
    if stale := audit.stale():
        raise CheckError(
            f"lowerbounds list shows another value for {', '.join(stale)}; "
            "renew the record with python -m proofs_check.published.record"
        )


def claims_command(
    file: Annotated[
        str, typer.Argument(metavar="FILE.py", help="Python code that defines claims.")
    ],
    ids: Ids = None,
    strict: Strict = False,
    as_json: o.JsonOption = False,
    markdown: Markdown = False,
    junit: Junit = None,
    report: o.ReportOption = None,
    table: o.TableOption = None,
) -> None:
    """Run a Python file, and check the claims in it.

    Example: proofs-check claims my_claims.py --junit claims.xml
    """
    from proofs_check.claims.audit import check_claims

    check_outputs(junit, report=report, table=table, source=file)
    output = _Output(as_json, markdown, junit, report, table)
    output.run(lambda: check_claims(file, ids or ()), bool(ids), strict)


@dataclass(frozen=True)
class _Output:
    as_json: bool
    markdown: bool
    junit: Path | None
    report: Path | None
    table: Path | None

    def __post_init__(self) -> None:
        if self.as_json and self.markdown:
            raise InputError("choose one of --json and --markdown")

    def run(self, check: Callable[[], _Audit], in_full: bool, strict: bool) -> _Audit:
        from proofs_check.claims.audit import Interrupted

        try:
            # What a claim prints must not get into the result.
            with progress_display("checking the claims"), redirect_stdout(sys.stderr):
                audit = check()
        except Interrupted as stop:
            self.finish(stop.audit, in_full, strict)
            raise LimitError("interrupted before every claim was checked") from None
        self.finish(audit, in_full, strict)
        return audit

    def finish(self, audit: Audit, in_full: bool, strict: bool) -> None:
        from proofs_check.claims.audit import details

        if self.junit:
            audit.save_junit(self.junit, strict)
        if self.report:
            audit.save_report(self.report)
        if self.table:
            audit.save_table(self.table)
        failed = audit.failures(strict)
        if self.markdown:
            say(audit.to_markdown())
        elif self.as_json or not in_full:
            show(audit, self.as_json, rows=len(audit.findings))
        if not (self.markdown or self.as_json):
            for finding in audit.findings if in_full else audit.failures():
                say(f"\n{printable(finding.claim.id)}: {finding.verdict}")
                for line in details(finding):
                    say(f"  {printable(line)}")
        if failed:
            raise CheckError(", ".join(f"{f.claim.id} is {f.verdict}" for f in failed))
