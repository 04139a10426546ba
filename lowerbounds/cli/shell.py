"""What both commands share: output, and turning errors into messages and exit statuses."""

from __future__ import annotations

import json
import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import typer

from solvers.errors import LimitError, LowerboundsError


def new_app(summary: str) -> typer.Typer:
    """A command group with plain help and no tracebacks of Typer's own."""
    return typer.Typer(
        help=summary,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot steer the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def say(text: str = "", *, error: bool = False) -> None:
    """Print text as it is, to standard output or standard error."""
    print("\n".join(map(printable, text.split("\n"))), file=sys.stderr if error else sys.stdout)


def say_json(data: Any) -> None:
    """Print a result as JSON."""
    print(json.dumps(data, indent=2))


def say_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table whose cells are plain text. Long cells wrap; none is cut."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for title in header:
        table.add_column(Text(printable(title)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    with (console := Console(width=None if sys.stdout.isatty() else 160)).capture() as capture:
        console.print(table)
    print("\n".join(line.rstrip() for line in capture.get().splitlines()))


def run_app(app: typer.Typer) -> None:
    """Run a command. Only a fault of this package itself ends in a traceback."""
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}", error=True)
            app()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        from lowerbounds.user_code import blame

        known = error if isinstance(error, LowerboundsError) else blame(error)
        if isinstance(error, MemoryError):
            known = LimitError("out of memory; use a smaller instance")
        if known is None:
            raise
        say(f"error: {printable(str(known))}", error=True)
        sys.exit(known.exit_status)
