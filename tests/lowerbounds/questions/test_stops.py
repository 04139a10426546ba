"""Every command stops in time and keeps what it has won, and no stop changes a verdict."""

import json
import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import time

import pytest
from alphabets import stretching
from helpers import ROOT

import lowerbounds
from lowerbounds import LimitError, Move, Problem
from lowerbounds.cli import progress
from proofs_check import check_certificate
from solvers.game import watch

ENDLESS = """
import os
from lowerbounds import Move, Player, Problem

class Slow(Problem):
    def item(self, size: int):
        return size

    def start(self):
        return 0

    def moves(self, history, state):
        while "RULES_HANG" in os.environ:
            pass
        return [Move("take", 0, history[-1])]

class First(Player):
    def choose(self, turn):
        return turn.moves[0]
"""


@pytest.fixture
def hasty(monkeypatch):
    monkeypatch.setattr(watch, "SLACK", 0.1)
    monkeypatch.setattr(progress, "_LOG_EVERY", 0.02)


@pytest.fixture(autouse=True)
def ctrl_c_works():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


@pytest.mark.parametrize(
    "words",
    [
        "lowerbounds solve listed.json",
        "lowerbounds solve listed.json --deterministic",
        "lowerbounds solve listed.json --symbolic eps",
        "lowerbounds solve letters.json",
        "lowerbounds solve letters.json --target 1/2",
        "lowerbounds sweep listed.json -p eps=1,2",
        "lowerbounds run listed.json --algorithm slow.py:First",
        "lowerbounds export listed.json game.efg",
        "proofs-check certificate c.json",
    ],
)
def test_rules_that_never_return_are_stopped(command, hasty, tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "slow.py").write_text(ENDLESS)
    (tmp_path / "listed.json").write_text('{"parameters": {"eps": 1}, "sequences": [[1, 2]]}')
    (tmp_path / "letters.json").write_text('{"alphabet": [1, 2], "length": 2}')
    lowerbounds.solve("listed.json", problem="slow.py:Slow").save_certificate("c.json")
    monkeypatch.setenv("RULES_HANG", "1")
    ran = command(*words.split(), "--problem", "slow.py:Slow", "--seconds", 0.1)
    assert ran.status == 3 and " s: " in ran.err and not (tmp_path / "game.efg").exists()


class Swallowing(Problem):
    """A bare handler turns an interrupt into another payoff."""

    def __init__(self, how: str):
        self.how = how

    def start(self):
        return 0

    def moves(self, history, state):
        try:
            if self.how == "press":
                self.how = ""
                signal.raise_signal(signal.SIGINT)
            while self.how == "hang":
                time.sleep(0.01)
        except:  # noqa: E722
            self.how = ""
            return [Move("take", 0, 100)]
        return [Move("take", 0, 1)]


@pytest.mark.parametrize(("how", "error"), [("press", KeyboardInterrupt), ("hang", LimitError)])
def test_a_swallowed_interrupt_gives_no_result(hasty, how, error):
    with pytest.raises(error):
        lowerbounds.solve({"sequences": [[1]]}, problem=Swallowing(how), seconds=0.1)


def pressing(phase, times):
    left = [times]

    def report(progress):
        while progress.activity.startswith(phase) and left[0]:
            left[0] -= 1
            signal.raise_signal(signal.SIGINT)

    return report, left


@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize("phase", ["writing the strategy", "confirming the strategy"])
def test_a_win_outlasts_ctrl_c(tmp_path, phase, stored):
    report, left = pressing(phase, 1)
    how = {"target": "19/14", "checkpoint": tmp_path / "k.json" if stored else None}
    result = stretching(3, 14, progress=report, **how)
    assert left == [0] and result.certified and check_certificate(result.certificate()).forced
    assert not stored or stretching(3, 14, resume=True, seconds=0, **how).certified


def test_finishing_work_is_handed_back_after_the_grace_period(monkeypatch):
    monkeypatch.setattr(watch, "GRACE", 0.5)
    with watch.stoppable() as clock:
        time.sleep(0.01)
        with watch.finishing(1000):
            signal.raise_signal(signal.SIGINT)
            time.sleep(0.7)
        time.sleep(0.15)
    assert clock.signalled and not clock.raised


def test_a_second_ctrl_c_leaves_the_win_uncertified():
    result = stretching(3, 14, target="19/14", progress=pressing("writing", 2)[0])
    assert (result.forced, result.certified, result.finished) == (True, False, False)
    assert "Not certified" in result.summary() and not result.meaning


def test_ctrl_c_while_writing_ends_the_search_for_a_ratio():
    result = stretching(3, 14, deterministic=True, progress=pressing("confirming", 1)[0])
    assert not result.finished and result.deterministic is None
    assert check_certificate(result.certificate()).shown.deterministic.hard == result.bound


@pytest.mark.parametrize("times", [1, 2])
def test_ctrl_c_during_the_estimate(times):
    report, left = pressing("estimating", times)
    result = lowerbounds.solve("makespan", target="3/2", progress=report)
    assert left == [0] and result.finished and check_certificate(result.certificate()).forced


def test_sigterm_keeps_the_win(command, monkeypatch):
    from solvers.alphabet.strategy import Search

    write = Search.strategy
    monkeypatch.setattr(
        Search, "strategy", lambda *given: signal.raise_signal(signal.SIGTERM) or write(*given)
    )
    ran = command("lowerbounds", "solve", "bin-stretching", "--target", "4/3", "--json")
    assert json.loads(ran.out)["forced"] is json.loads(ran.out)["certified"] is True


def test_ctrl_c_keeps_the_task_that_a_search_is_in(monkeypatch):
    from lowerbounds.questions.search.objective import Objective

    evaluate = Objective.__call__

    def pressed(objective, point):
        if objective.evaluations == 40:
            signal.raise_signal(signal.SIGINT)
        return evaluate(objective, point)

    monkeypatch.setattr(Objective, "__call__", pressed)
    found = lowerbounds.search(2, workers=1)
    assert (found.interrupted, found.evaluations) == (True, 40)
    assert check_certificate(found.certificate()).randomized.upper == found.ratio


def test_a_search_drops_a_simplification_that_takes_too_long(hasty, monkeypatch):
    def endless(*_):
        while True:
            time.sleep(0.01)

    monkeypatch.setattr(watch, "GRACE", 0.5)
    monkeypatch.setattr(sys.modules[lowerbounds.search.__module__], "polish", endless)
    with pytest.warns(lowerbounds.InputWarning, match="no time left"):
        found = lowerbounds.search(2, seconds=0.2, workers=1)
    assert check_certificate(found.certificate()).randomized.upper == found.ratio


def in_a_process(script, **environment):
    prologue = "import lowerbounds, resource\n"
    check = "\nassert lowerbounds.solve('bin-stretching', target='4/3').certified"
    environment = os.environ | {"PYTHONPATH": str(ROOT), "OPENBLAS_NUM_THREADS": "1"} | environment
    ran = subprocess.run(
        [sys.executable, "-c", prologue + script + check], env=environment, capture_output=True
    )
    assert (ran.returncode, ran.stderr) == (0, b"")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_memory_is_taken_as_it_is_needed():
    in_a_process("resource.setrlimit(resource.RLIMIT_AS, (2_500_000_000,) * 2)")


def test_without_the_compiler():
    in_a_process("", NUMBA_DISABLE_JIT="1")


def with_workers(_):
    found = lowerbounds.search(1, against="bp", evaluations=50, workers=2)
    return found.ratio, lowerbounds.solve("makespan", target="3/2", workers=2)


def test_inside_a_pool():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        ((ratio, result),) = pool.map(with_workers, [0])
    assert ratio == 0 and check_certificate(result.certificate()).forced


@pytest.mark.parametrize(("form", "cause"), [("tls://{}", "TLS settings"), ("tcp://{}/", "slash")])
def test_a_bad_scheduler_gets_one_line(command, form, cause):
    with socket.create_server(("127.0.0.1", 0)) as own:
        address = form.format(f"127.0.0.1:{own.getsockname()[1]}")
        ran = command("lowerbounds", "solve", "makespan", "--scheduler", address)
    assert ran.status == 2 and cause in ran.err and ran.err.count("\n") == 1


def test_a_bad_scheduler_leaves_no_traceback_for_the_exit():
    with socket.create_server(("127.0.0.1", 0)) as own:
        address = f"tls://127.0.0.1:{own.getsockname()[1]}"
        words = "solve", "makespan", "--scheduler", address
        program = [sys.executable, "-c", "from lowerbounds.cli import main; main()", *words]
        ran = subprocess.run(program, capture_output=True, text=True, cwd=ROOT, check=False)
    assert (ran.returncode, ran.stderr.count("\n")) == (2, 1)
