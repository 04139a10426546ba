"""Compiled code reads its arguments as Python does, and is kept from run to run."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import solvers
from solvers.alphabet import arguments, jit, lowering
from solvers.alphabet.jit import compiled


class Pair(NamedTuple):
    grid: np.ndarray
    out: np.ndarray


def double(number) -> int:
    return 2 * number


def corner(pair, factor) -> None:
    pair.out[0] = factor * pair.grid[-1, -1] + len(pair.grid)


@pytest.fixture
def compilations(tmp_path, monkeypatch):
    """The functions that were compiled, with a cache that starts empty."""
    done, real = [], lowering.object_code
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(lowering, "object_code", lambda *a: done.append(a[0]) or real(*a))
    return done


@pytest.mark.parametrize("harm", ["emptied", "flipped", "folder"])
def test_a_broken_cache_costs_only_a_compilation(tmp_path, compilations, harm):
    assert compiled(double)(2) == 4
    (file,) = tmp_path.rglob("*.code")
    data = file.read_bytes()
    if harm == "folder":
        file.unlink()
        file.parent.rmdir()
        file.parent.write_text("")
    else:
        file.write_bytes(
            b"" if harm == "emptied" else data[:99] + bytes([data[99] ^ 1]) + data[100:]
        )
    assert compiled(double)(3) == 6 and len(compilations) == 2
    assert compiled(double)(4) == 8 and len(compilations) == 2 + (harm == "folder")


@pytest.mark.parametrize(("name", "other"), [("_fingerprint", b""), ("_host", ("", ""))])
def test_code_of_another_source_or_processor_is_not_used(monkeypatch, compilations, name, other):
    assert compiled(double)(2) == 4
    monkeypatch.setattr(jit, name, lambda *_: other)
    assert compiled(double)(3) == 6 and len(compilations) == 2


def test_arrays_may_grow_and_change_their_type(compilations):
    pair, function = Pair(np.ones((1, 2), np.int32), np.zeros(1)), compiled(corner)
    fixed = jit.typed(function, pair, 0.5)
    pair.grid.resize((50_000, 3), refcheck=False)
    pair.grid[-1, -1] = 7
    fixed(pair, 0.5)
    assert pair.out[0] == 50_003.5
    function(pair._replace(grid=np.array([[2**40]])), 1.0)
    assert pair.out[0] == 2**40 + 1
    with pytest.raises(TypeError, match="contiguous"):
        function(pair._replace(grid=pair.grid[::2]), 1.0)


def test_an_unknown_layout_leaves_the_plain_search(monkeypatch):
    assert jit.is_enabled()
    monkeypatch.setattr(arguments, "DATA", arguments.SHAPE)
    assert not jit.is_enabled()


def test_a_second_run_needs_no_numba():
    script = (
        "import sys, lowerbounds as lb;"
        "assert lb.solve('bin-stretching', target='4/3').certified;"
        "game = {'machines': 3, 'largest': 6, 'length': 6};"
        "assert lb.solve('makespan', game, deterministic=True).certified;"
        "print('solvers.alphabet.kernel' in sys.modules, 'numba' in sys.modules)"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(solvers.__file__).parents[1])}
    subprocess.check_output([sys.executable, "-c", script], env=environment)
    second = subprocess.check_output([sys.executable, "-c", script], env=environment)
    assert second.split() == [b"True", b"False"]
