import json
import subprocess
import sys
from fractions import Fraction

import pytest
from helpers import EXAMPLES, additive

THREE = EXAMPLES / "three-agents.csv"
SELLING = EXAMPLES / "selling.py"


@pytest.mark.parametrize(
    "words",
    [
        *(
            f"lowerbounds {name}"
            for name in ("", "solve", "run", "search", "sweep", "export", "list")
        ),
        *(f"proofs-check {name}" for name in ("", "certificate", "paper", "claims")),
    ],
)
def test_every_help_has_an_example(command, words):
    ran = command(*words.split(), "--help")
    assert (ran.status, f"Example: {words}" in ran.out) == (0, True)


def test_help_imports_nothing_heavy():
    run = [sys.executable, "-X", "importtime", "-m", "lowerbounds", "--help"]
    imported = {
        line.split("|")[-1].strip()
        for line in subprocess.run(run, capture_output=True, text=True).stderr.splitlines()
    }
    assert "typer" in imported
    assert not {"sympy", "matplotlib", "pulp", "numpy", "networkx"} & imported


def test_every_listed_family_solves_with_its_defaults(command):
    families = json.loads(command("lowerbounds", "list", "--json").out)["families"]
    assert len(families) == 42
    for family in families:
        assert json.loads(command("lowerbounds", "solve", family["name"], "--json").out)["exact"]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("solve large-agnet", 2, "did you mean 'large-agent'"),
        ("solve .", 2, "cannot be read"),
        ("solve large-agent -p esp=1", 2, "unknown parameter 'esp'"),
        ("solve large-agent -p eps", 2, "NAME=VALUE"),
        ("solve large-agent -p eps=1/3", 2, "whole count"),
        ("solve large-agent -p eps=0", 2, "0 < eps < 1"),
        ("solve large-agent -p eps=1/4 -p ε=1/6", 2, "given twice"),
        ("solve matching -p n=2.5", 2, "not a whole number"),
        ("solve large-agent --method simplex", 2, "method is 'simplex'"),
        ("solve large-agent --arrival sorted", 2, "arrival: unknown value 'sorted'"),
        ("solve large-agent --recourse -1", 2, "cannot be negative"),
        ("solve large-agent --seconds nan", 2, "seconds"),
        ("solve ski-rental --no-preemption", 2, "unknown key 'preemption'"),
        ("solve large-agent --problem knapsack", 2, "is for the problem 'omac'"),
        ("solve large-agent --problem none.py:X", 2, "no such file"),
        (f"solve large-agent --problem {SELLING}:doubling", 2, "subclass of lowerbounds.Problem"),
        ("solve large-agent --certificate no/such/folder.json", 2, "folder does not exist"),
        ("solve large-agent --certificate a.html --report a.html", 2, "named twice"),
        (f"solve {THREE} --table {THREE}", 2, "would be overwritten"),
        ("solve large-agent --report a.pdf", 2, "must end in"),
        ("solve large-agent --certificate -", 2, "standard output"),
        (f"solve large-agent --problem {SELLING}", 2, "name the class too"),
        ("search --agents 2 --problem ski-rental", 2, "which -p sets: 'buy' is missing"),
        ("search --agents 2 --rewards coverage --against bp", 2, "needs additive rewards"),
        ("export large-agent game.png", 2, "must end in"),
        ("run large-agent --algorithm pb", 2, "unknown algorithm"),
        ("run large-agent --algorithm bp -p beta=1", 2, "unknown parameter 'beta'"),
        ("run hidden-partners --algorithm bp", 2, "needs additive rewards"),
        ("run ski-rental --algorithm bp", 2, "for omac only"),
        ("run rising-shares --algorithm max", 2, "illegal move at step 2"),
        (f"sweep {THREE}", 2, "needs values of a parameter"),
        ("search", 2, "give --agents"),
        ("search --agents 0", 2, "at least 1"),
        ("search --agents 2 --against nobody", 2, "unknown algorithm"),
        ("search --agents 2 --resume", 2, "needs the --checkpoint"),
        ("search --agents 2 --problem matching", 2, "--range"),
        ("search --agents 2 -p colour=1", 2, "unknown option"),
        ("search --template prophet --range eps=2:1", 2, "low end"),
        ("search --template prophet --range esp=0:1", 2, "unknown parameter 'esp'"),
        (f"search --agents 2 --start {THREE}", 2, "start is larger"),
        ("search --agents 100", 3, "--blocks"),
        ("solve large-agent -p eps=1/200", 3, "--max-states"),
        ("solve large-agent -p eps=1/1000", 3, "larger eps"),
        ("solve large-agent -p eps=1e-6", 3, "smaller counts"),
        ("solve large-agent --max-states 100", 3, "past 100 states"),
        ("solve large-agent -p eps=1/50 --method lp", 3, "--method columns"),
        ("solve large-agent --arrival random -p eps=1/100", 3, "every order"),
        ("solve hidden-partners -p n=99 -p m=99", 3, "smaller parameters"),
        ("solve matching -p n=12", 3, "smaller parameters"),
        ("solve secretary -p n=30 --method lp", 3, "every order"),
        ("solve paging -p k=10^9 -p length=10^9", 3, "smaller parameters"),
        ("solve rising-shares -p n=10^9", 3, "smaller n"),
        ("solve ski-rental -p buy=10^12", 3, "smaller counts"),
    ],
)
def test_refusals(command, monkeypatch, tmp_path, words, status, message):
    monkeypatch.chdir(tmp_path)
    ran = command("lowerbounds", *words.split())
    assert (ran.status, ran.out, list(tmp_path.iterdir())) == (status, "", [])
    assert message in ran.err


@pytest.mark.parametrize("keys", [{}, {"rewards": "budget-additive", "budget": 10**6}])
def test_too_many_distinct_agents_are_refused_early(command, keys):
    data = additive([("1/100", reward) for reward in range(1, 201)], **keys)
    ran = command("lowerbounds", "solve", "-", stdin=json.dumps(data).encode())
    assert (ran.status, "identical" in ran.err) == (3, True)


def test_a_problem_of_ones_own(command, tmp_path):
    own, path = ("--problem", f"{SELLING}:Selling"), tmp_path / "c.json"
    ran = command(
        "lowerbounds", "solve", "-", *own, "--json", "--certificate", path, stdin=b"price\n2\n4"
    )
    assert Fraction(json.loads(ran.out)["randomized"]["upper"]) == Fraction(3, 4)
    assert command("proofs-check", "certificate", path, *own).status == 0
    assert "--problem FILE.py:Name" in command("proofs-check", "certificate", path).err
    (tmp_path / "broken.py").write_text(SELLING.read_text().replace("history[-1]", "history[9]"))
    ran = command(
        "lowerbounds", "solve", f"{SELLING}:doubling", "--problem", tmp_path / "broken.py:Selling"
    )
    assert (ran.status, "broken.py, line 24: IndexError" in ran.err) == (2, True)


def test_a_method_with_the_wrong_arguments(command, tmp_path):
    (tmp_path / "base.py").write_text(SELLING.read_text())
    (tmp_path / "short.py").write_text("import base\nclass P(base.Selling):\n  def value(s): ...")
    ran = command(
        "lowerbounds", "solve", f"{SELLING}:doubling", "--problem", tmp_path / "short.py:P"
    )
    assert (ran.status, "P.value() takes 1 positional argument" in ran.err) == (2, True)


def test_items_need_no_item_method(command, tmp_path):
    source = SELLING.read_text().replace("def item(", "def unused(").replace("[-1]", "[-1].price")
    (tmp_path / "bare.py").write_text(source)
    own, path = ("--problem", tmp_path / "bare.py:Selling"), tmp_path / "c.json"
    ran = command(
        "lowerbounds", "solve", "-", *own, "--certificate", path, stdin=b"price;shop\n0,5*4;a\n4;b"
    )
    assert "ratio:    3/4" in ran.out
    assert command("proofs-check", "certificate", path, *own).status == 0
