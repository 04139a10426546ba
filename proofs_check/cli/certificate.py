"""``proofs-check certificate``."""

from typing import Annotated

import typer

from lowerbounds.cli import options as o
from lowerbounds.cli.output import say_json
from lowerbounds.cli.progress import progress_display
from lowerbounds.cli.shell import say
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
) -> None:
    """Verify a certificate in exact arithmetic.

    Example: proofs-check certificate c.json
    """
    from proofs_check.verify import check_certificate

    with (
        progress_display("checking the certificate") as progress,
        reporting(lambda activity: progress(Progress(activity))),
        stoppable(seconds),
    ):
        verified = check_certificate(
            file, problem=problem, algorithm=algorithm, invariant=invariant, max_states=max_states
        )
    if as_json:
        say_json(verified.to_dict())
    else:
        say(verified.summary())
