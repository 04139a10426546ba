"""The ``proofs-check`` command."""

from lowerbounds.cli.shell import new_app, run_app
from proofs_check.cli.certificate import certificate_command

app = new_app(
    "Check certificates and the statements of papers.\n\nExample: proofs-check certificate c.json"
)
app.command("certificate")(certificate_command)
app.command("x")(certificate_command)


def main() -> None:
    """Run the command."""
    run_app(app)
