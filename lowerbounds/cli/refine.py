"""``lowerbounds refine``."""

from pathlib import Path
from typing import Annotated

import typer

from lowerbounds.cli import options as o
from lowerbounds.cli.answering import Outputs
from lowerbounds.cli.progress import progress_display
from solvers.model.errors import LimitError


def refine_command(
    source: o.SourceArgument,
    parameter: o.ParameterOption = None,
    problem: o.ProblemOption = None,
    no_preemption: o.NoPreemptionOption = False,
    target: Annotated[
        str | None,
        typer.Option(metavar="R", help="Over an alphabet, start from a strategy that forces R."),
    ] = None,
    seconds: o.SecondsOption = None,
    max_states: o.MaxStatesOption = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.json", help="Write the instance.")
    ] = None,
    certificate: o.CertificateOption = None,
    report: o.ReportOption = None,
    table: o.TableOption = None,
    as_json: o.JsonOption = False,
) -> None:
    """Move the numbers of a strategy to their exact best. The source may be a certificate.

    Example: lowerbounds refine doubling-packets -p n=4 --certificate c.json
    """
    from lowerbounds.questions.refine.refine import refine

    outputs = Outputs(certificate, None, report, None, table, as_json)
    outputs.check(source, out)
    with progress_display("refining") as progress:
        found = refine(
            source,
            o.parse_parameters(parameter),
            problem=problem,
            target=target,
            seconds=seconds,
            max_states=max_states,
            progress=progress,
            **o.instance_options(no_preemption, None, None),
        )
    if out:
        found.instance.save(out)
    outputs.write(found)
    if found.unfinished:
        raise LimitError(f"unfinished: {found.unfinished}")
