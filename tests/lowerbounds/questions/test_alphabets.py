"""``solve`` over an alphabet as a user meets it: commands, pictures, workers and checkpoints."""

import json
import os
import subprocess
import sys
from concurrent.futures import BrokenExecutor, Future
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from alphabets import checked, stretching
from helpers import EXAMPLES, ROOT

import lowerbounds
from lowerbounds import InputError, SolverError
from lowerbounds.evidence.alphabet import parts
from lowerbounds.pool import Pool
from solvers.alphabet import compiled

FOURTEEN = "bin-stretching", "-p", "bins=3", "-p", "grid=14"
JOBS = {"machines": 3, "largest": 3, "length": 5}


def test_a_forced_target_and_its_check(command, tmp_path):
    file, page = tmp_path / "c.json", tmp_path / "r.html"
    more = "--json", "--certificate", file, "--report", page, "--table", tmp_path / "t.tex"
    said = json.loads(command("lowerbounds", "solve", *FOURTEEN, "--target", "19/14", *more).out)
    heard = json.loads(command("proofs-check", "certificate", file, "--json").out)
    assert said["forced"] is heard["forced"] is said["certified"] is True
    assert said["meaning"] == heard["meaning"] and "promise that OPT ≤ 14" in said["meaning"]
    assert "image/svg+xml" in page.read_text()
    assert command("lowerbounds", "solve", file, "--target", "19/14").out.startswith("Forced")


def test_an_uncertified_verdict_writes_no_file(command, tmp_path):
    files = "--certificate", tmp_path / "c.json", "--picture", tmp_path / "p.svg"
    ran = command("lowerbounds", "solve", *FOURTEEN, "--target", "20/14", *files)
    assert ran.status == 0 and "Not forced" in ran.out and "Not certified" in ran.out
    assert ran.err.count("is not written") == 2 and not list(tmp_path.iterdir())


def test_an_uncertified_side_is_not_claimed():
    result = checked("bin-stretching", {"bins": 3, "grid": 14}, deterministic=True)
    assert (result.deterministic, result.certified) == (Fraction(19, 14), False)
    assert "Only the hard side" in result.summary() and "achieves" not in result.meaning


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["solve", "makespan", "--target", "x/"], "target"),
        (["solve", "makespan", "--target", "-1"], "negative"),
        (["solve", "makespan", "--picture", "p.png"], ".svg, .dot, .tex"),
        (["solve", "makespan", "--max-memory", "0"], "positive"),
        (["solve", "makespan", "--workers", "0"], "at least 1"),
        (["solve", "makespan", "--resume"], "--checkpoint"),
        (["solve", "makespan", "--method", "lp"], "listed sequences"),
        (["solve", "paging", "--workers", "2"], "alphabet only"),
        (["solve", "prophet", "--symbolic", "eps", "--target", "1/2"], "--symbolic"),
        (["solve", "agents.json", "--symbolic", "eps"], "has an alphabet"),
        (["export", "makespan", "g.efg"], "has an alphabet"),
        (["search", "--agents", "2", "--start", "agents.json"], "has an alphabet"),
    ],
)
def test_refusals(command, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    data = {"parameters": {"eps": "1/4"}, "alphabet": [{"share": "eps", "reward": 1}], "length": 2}
    (tmp_path / "agents.json").write_text(json.dumps(data))
    ran = command("lowerbounds", *words)
    assert ran.status == 2 and message in ran.err


def test_sweep():
    rows = lowerbounds.sweep("bin-stretching", {"grid": [3, 4]}).to_dict()["rows"]
    assert [row["randomized"]["lower"] for row in rows] == ["7/6", "9/8"]


def test_names_stay_text_in_pictures(tmp_path):
    name = '<b>&"\\input{x}$'
    items = [{"size": 1, "name": name}, 2, 3]
    data = {"problem": "makespan", "machines": 2, "alphabet": items, "length": 3}
    result = lowerbounds.solve(data, target="3/2")
    for suffix in "svg", "dot", "tex":
        result.save_picture(tmp_path / f"p.{suffix}")
    drawn = ElementTree.parse(tmp_path / "p.svg").getroot()
    assert f"next: {name}" in [element.text for element in drawn.iter()]
    assert len(drawn.findall("{*}rect")) == 1 + len(result.strategy.nodes)
    assert r'next: <b>&amp;\"\\input{x}$"' in (tmp_path / "p.dot").read_text()
    assert r"\textbackslash{}input\{x\}\$" in (tmp_path / "p.tex").read_text()


def test_a_large_picture_is_cut_short(tmp_path):
    stretching(4, 14, target="19/14").save_picture(tmp_path / "p.tex")
    text = (tmp_path / "p.tex").read_text()
    assert text.count(r"\node") == 150 and r"\dots" in text


@pytest.fixture
def short_slices(monkeypatch):
    """Every position that is not settled at once is split."""
    monkeypatch.setattr(parts, "SLICE", 0)
    monkeypatch.setattr(compiled, "_BURST", 25)


@pytest.mark.parametrize(
    ("source", "parameters"), [("bin-stretching", {"bins": 3, "grid": 14}), ("makespan", JOBS)]
)
def test_interrupted_again_and_again(short_slices, tmp_path, source, parameters):
    path, stops = tmp_path / "k.json", 0
    while True:
        reports = iter(range(2 + 12 * stops))

        def press(progress, reports=reports):
            if "in parts" in progress.activity and next(reports, None) is None:
                raise KeyboardInterrupt

        how = {"checkpoint": path, "resume": bool(stops), "progress": press}
        if (result := checked(source, parameters, deterministic=True, **how)).finished:
            break
        stops += 1
    assert stops and result.bound == lowerbounds.solve(source, parameters, deterministic=True).bound
    resumed = {"checkpoint": path, "resume": True, "seconds": 0}
    assert checked(source, parameters, deterministic=True, **resumed).deterministic == result.bound


def test_checkpoints_that_do_not_fit(tmp_path):
    path = tmp_path / "k.json"
    stretching(2, 3, checkpoint=path)
    assert json.loads(path.read_text())["family"]
    assert stretching(2, 3, checkpoint=path, resume=True, seconds=0).bound == Fraction(7, 6)
    with pytest.raises(InputError, match="add --resume"):
        stretching(2, 3, checkpoint=path)
    with pytest.raises(InputError, match="another solve"):
        stretching(2, 4, checkpoint=path, resume=True)
    path.write_text(path.read_text().replace("-4/3", "-5/3"))
    with pytest.raises(InputError, match="damaged"):
        stretching(2, 3, checkpoint=path, resume=True)


def test_out_of_time_is_undecided(command):
    words = "bin-stretching", "-p", "bins=5", "-p", "grid=14", "--target", "19/14"
    ran = command("lowerbounds", "solve", *words, "--seconds", 0, "--json")
    assert ran.status == 3 and json.loads(ran.out)["forced"] is None


def test_local_workers_load_a_users_rules(short_slices):
    data, rules = {"alphabet": [2, 4, 8], "length": 4}, f"{EXAMPLES / 'selling.py'}:Selling"
    alone = lowerbounds.solve(data, problem=rules, deterministic=True)
    assert checked(data, problem=rules, deterministic=True, workers=2).bound == alone.bound


def test_a_cluster(short_slices):
    from distributed import LocalCluster

    where = {"host": "127.0.0.1", "dashboard_address": None, "processes": False}
    with LocalCluster(n_workers=1, threads_per_worker=2, protocol="tcp", **where) as cluster:
        how = {"scheduler": cluster.scheduler_address, "max_memory": 0.1}
        assert checked("bin-stretching", {"bins": 3, "grid": 14}, target="19/14", **how).forced


@pytest.mark.parametrize("deaths", [3, 100])
def test_lost_tasks_are_run_again(monkeypatch, deaths):
    left = iter(range(deaths))

    def start(self, function, *arguments):
        future = Future()
        if next(left, None) is None:
            future.set_result(function(*arguments))
        else:
            future.set_exception(BrokenExecutor())
        return future

    monkeypatch.setattr(Pool, "start", start)
    if deaths < 10:
        assert checked("makespan", target="3/2", workers=2).forced
    else:
        with pytest.raises(SolverError, match="keep dying"):
            lowerbounds.solve("makespan", target="3/2", workers=2)


def test_only_the_compiled_search_loads_numba(tmp_path):
    stretching(2, 3).save_certificate(tmp_path / "c.json")
    script = (
        "import sys, lowerbounds.cli, lowerbounds, proofs_check;"
        f"proofs_check.check_certificate({str(tmp_path / 'c.json')!r});"
        "assert 'numpy' not in sys.modules;"
        "lowerbounds.solve('makespan');"
        "sys.exit('numba' in sys.modules or 'llvmlite' in sys.modules)"
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    assert subprocess.run([sys.executable, "-c", script], env=environment).returncode == 0
