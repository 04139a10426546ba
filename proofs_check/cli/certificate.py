"""``proofs-check certificate``."""

from pathlib import Path
from typing import Annotated

import typer

from lowerbounds.cli import options as o
from lowerbounds.cli.output import check_outputs, say_json
from lowerbounds.cli.progress import progress_display
from lowerbounds.cli.shell import say
from proofs_check.cli.coq import check_name, write_coq
from solvers.game.control import Progress
from solvers.game.watch import stoppable
from solvers.model.limits import reporting


def certificate_command(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A certificate, or - for standard input.")
    ],
    problem: o.ProblemOption = None,
    algorithm: Annotated[
        str | None, typer.Option(metavar="FILE.py:Name", help="On ranges, a player of your own.")
    ] = None,
    invariant: o.InvariantOption = None,
    seconds: o.TimeLimitOption = None,
    max_states: o.MaxStatesOption = None,
    as_json: o.JsonOption = False,
    coq: Annotated[
        Path | None, typer.Option("--coq", metavar="FILE.v", help="Write it as a proof for Coq.")
    ] = None,
) -> None:
    """Verify a certificate in exact arithmetic.

    Example: proofs-check certificate c.json
    """
    from proofs_check.verify import checked

    if coq:
        check_name(coq)
        check_outputs(coq)
    with (
        progress_display("checking the certificate") as progress,
        reporting(lambda activity: progress(Progress(activity))),
        stoppable(seconds),
    ):
        verified, read = checked(file, problem, algorithm, invariant, max_states)
        if coq:
            from proofs_check.coq.export import source_of

            source = source_of(read, verified.instance, verified.bounds)
    if coq:
        write_coq(coq, source.text(), source.remarks(verified.bounds))
    if as_json:
        say_json(verified.to_dict())
    else:
        say(verified.summary())
