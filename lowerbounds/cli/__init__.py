"""The ``lowerbounds`` command. Each subcommand imports what it needs only when it runs."""

from lowerbounds.cli.export import export_command
from lowerbounds.cli.listing import list_command
from lowerbounds.cli.refine import refine_command
from lowerbounds.cli.run import run_command
from lowerbounds.cli.search import search_command
from lowerbounds.cli.shell import new_app, run_app
from lowerbounds.cli.solve import solve_command
from lowerbounds.cli.sweep import sweep_command

app = new_app(
    "Certified competitive ratios for finite online problems.\n\n"
    "Example: lowerbounds solve large-agent -p eps=1/4 --certificate c.json"
)
app.command("solve")(solve_command)
app.command("run")(run_command)
app.command("search")(search_command)
app.command("refine")(refine_command)
app.command("sweep")(sweep_command)
app.command("export")(export_command)
app.command("list")(list_command)


def main() -> None:
    """Run the command."""
    run_app(app)
