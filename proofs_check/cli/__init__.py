"""The ``proofs-check`` command."""

from lowerbounds.cli.shell import new_app, run_app

app = new_app(
    "Check certificates and the statements of papers.\n\nExample: proofs-check certificate c.json"
)


def main() -> None:
    """Run the command."""
    run_app(app)
