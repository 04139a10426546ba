"""The option ``--coq``."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from lowerbounds.cli.shell import say
from lowerbounds.files.atomic import write_text
from solvers.model.errors import InputError


def check_name(path: Path) -> None:
    """Refuse a name that is none of a module for Coq."""
    if path.suffix != ".v" or not path.stem.isidentifier():
        raise InputError(
            f"cannot write {path}: Coq needs a name of letters, digits and underscores that "
            "begins with no digit and ends in .v, such as theorem_5_2.v"
        )


def write_coq(path: Path, text: str, remarks: Sequence[str] = ()) -> None:
    """Write a proof, and say how to check it."""
    write_text(path, text)
    say(
        " ".join([f"Wrote {path}.", *remarks, "To check the proof, compile it with coqc."]),
        error=True,
    )
