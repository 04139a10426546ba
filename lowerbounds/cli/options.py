"""The arguments and options that several commands take."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from solvers.model.errors import InputError

SourceArgument = Annotated[
    str,
    typer.Argument(
        metavar="SOURCE",
        help="A built-in family, a table or JSON file, - for standard input, or FILE.py:function.",
    ),
]
ParameterOption = Annotated[
    list[str] | None,
    typer.Option("-p", "--parameter", metavar="NAME=VALUE", help="Set a parameter."),
]
ProblemOption = Annotated[
    str | None,
    typer.Option("--problem", metavar="NAME", help="A built-in problem, or FILE.py:Name."),
]
NoPreemptionOption = Annotated[bool, typer.Option("--no-preemption", help="Nobody is dismissed.")]
ArrivalOption = Annotated[
    str | None,
    typer.Option("--arrival", metavar="given|random", help="The order in which an input arrives."),
]
RecourseOption = Annotated[
    int | None, typer.Option("--recourse", metavar="R", help="Allow at most R rehires.")
]
SymbolicOption = Annotated[
    list[str] | None,
    typer.Option(
        "--symbolic",
        metavar="NAME[=LOW:HIGH]",
        help="Solve for all small values of a parameter, or on an open interval; or one of each.",
    ),
]
InvariantOption = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="On ranges, for every length: a name, or FILE.py:Name."),
]
TargetOption = Annotated[
    str | None,
    typer.Option(
        "--target", metavar="R", help="Only: can the adversary force R on deterministic play?"
    ),
]
DeterministicOption = Annotated[
    bool, typer.Option("--deterministic", help="Deterministic algorithms only.")
]
AsymptoticOption = Annotated[
    bool,
    typer.Option("--asymptotic", help="All sequences of the items, up to an additive constant."),
]
MaxStatesOption = Annotated[
    int | None, typer.Option("--max-states", metavar="N", min=1, help="Raise the limit on states.")
]
SecondsOption = Annotated[
    float | None,
    typer.Option("--seconds", metavar="S", help="Stop then, and certify what is found."),
]
TimeLimitOption = Annotated[
    float | None, typer.Option("--seconds", metavar="S", help="Give up then.")
]
CertificateOption = Annotated[
    Path | None, typer.Option("--certificate", metavar="FILE", help="Write a certificate.")
]
ReportOption = Annotated[
    Path | None, typer.Option("--report", metavar="FILE.html", help="Write a self-contained page.")
]
PictureOption = Annotated[
    Path | None,
    typer.Option(
        "--picture",
        "--plot",
        metavar="FILE",
        help="Draw the evidence as .png, .svg or .pdf; a strategy as .svg, .dot or .tex.",
    ),
]
ProofOption = Annotated[
    Path | None,
    typer.Option("--proof", metavar="FILE.tex", help="For a small game, write a lemma and proof."),
]
TableOption = Annotated[
    Path | None, typer.Option("--table", metavar="FILE", help="Write tables as .tex, .md or .csv.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def parse_parameters(assignments: list[str] | None, flag: str = "-p") -> dict[str, str]:
    """Split each NAME=VALUE."""
    parameters: dict[str, str] = {}
    for assignment in assignments or []:
        name, sign, value = (part.strip() for part in assignment.partition("="))
        if not (name and sign and value):
            raise InputError(f"{flag} takes NAME=VALUE, such as eps=1/4, and got {assignment!r}")
        if name in parameters:
            raise InputError(f"the parameter {name!r} is given twice")
        parameters[name] = value
    return parameters


def instance_options(
    no_preemption: bool, arrival: str | None, recourse: int | None
) -> dict[str, Any]:
    """The keys of an instance that flags replace, for ``load``."""
    options = {
        "preemption": False if no_preemption else None,
        "arrival": arrival,
        "recourse": recourse,
    }
    return {key: value for key, value in options.items() if value is not None}
