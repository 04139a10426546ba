"""``lowerbounds run``."""

from typing import Annotated

import typer

from lowerbounds.cli import options as o
from lowerbounds.cli.answering import Outputs
from lowerbounds.cli.progress import progress_display
from lowerbounds.files.atomic import PICTURE_SUFFIXES, check_suffix
from solvers.model.errors import LimitError


def run_command(
    source: o.SourceArgument,
    algorithm: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="One that `list` shows, or FILE.py:Name.",
        ),
    ],
    parameter: o.ParameterOption = None,
    problem: o.ProblemOption = None,
    no_preemption: o.NoPreemptionOption = False,
    arrival: o.ArrivalOption = None,
    recourse: o.RecourseOption = None,
    asymptotic: o.AsymptoticOption = False,
    ratio: Annotated[
        str | None, typer.Option(metavar="R", help="Prove that it has this ratio, or refute that.")
    ] = None,
    invariant: o.InvariantOption = None,
    seconds: o.TimeLimitOption = None,
    max_states: o.MaxStatesOption = None,
    certificate: o.CertificateOption = None,
    picture: o.PictureOption = None,
    report: o.ReportOption = None,
    table: o.TableOption = None,
    as_json: o.JsonOption = False,
) -> None:
    """Play one algorithm, and show its exact score and its worst input.

    Example: lowerbounds run oks-low-budget -p beta=1/3 --algorithm oks
    """
    from lowerbounds.questions.keywords import with_flags
    from lowerbounds.questions.run import run

    outputs = Outputs(certificate, picture, report, None, table, as_json)
    outputs.check(source)
    if picture:
        check_suffix(picture, PICTURE_SUFFIXES)
    options = o.instance_options(no_preemption, arrival, recourse)
    with progress_display("playing the algorithm") as progress:
        result = with_flags(run)(
            source,
            algorithm,
            o.parse_parameters(parameter),
            problem=problem,
            asymptotic=asymptotic,
            ratio=ratio,
            invariant=invariant,
            seconds=seconds,
            max_states=max_states,
            progress=progress,
            **options,
        )
    outputs.write(result)
    if result.unfinished:
        raise LimitError(f"unfinished: {result.unfinished}")
