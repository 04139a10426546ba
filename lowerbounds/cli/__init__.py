"""The ``lowerbounds`` command. Each subcommand imports what it needs only when it runs."""

from lowerbounds.cli.listing import list_command
from lowerbounds.cli.shell import new_app, run_app
from lowerbounds.cli.solve import solve_command

app = new_app(
    "Certified competitive ratios for finite online problems.\n\n"
    "Example: lowerbounds solve large-agent -p eps=1/4 --certificate c.json"
)
app.command("solve")(solve_command)
app.command("list")(list_command)


def main() -> None:
    """Run the command."""
    run_app(app)
