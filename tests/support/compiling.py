"""Running Coq."""

import shutil
import subprocess

import pytest

CLOSED = "Closed under the global context"
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="coqc is not installed")


def coqc(path):
    return subprocess.run(
        ["coqc", path.name],
        cwd=path.parent,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )


def compiled(text, folder):
    (folder / "changed.v").write_text(text, encoding="utf-8")
    return coqc(folder / "changed.v")
