"""The library of published results. CI checks all of it; here the quick part stands in."""

import ast
import inspect
import json
from dataclasses import replace
from itertools import chain

import pytest
from helpers import ROOT

import lowerbounds
import solvers
from lowerbounds.problems import literature
from lowerbounds.problems.catalogue import PROBLEMS
from lowerbounds.problems.literature import PUBLISHED, recorded
from proofs_check.claims.evidence import verdict_of
from proofs_check.published.audit import check_published
from proofs_check.published.recompute import recompute
from proofs_check.published.record import with_table

QUICK = [
    *("makespan-2", "makespan-4", "stretching-2-randomized", "ski-prediction", "one-max"),
    *("knapsack-removal-randomized", "packets-randomized", "edges-bipartite", "prophet"),
    *("makespan-4-layers", "stretching-3-five-sequences", "chores-2", "edges-two-changes"),
    *("servers-3-4-5", "move-to-front", "task-system-2", "makespan-migration"),
    *("related-fast", "related-slow", "testing-randomized", "prophet-buyback"),
    *("knapsack-reservation", "knapsack-removal-deterministic"),
    *("list-scheduling", "double-coverage"),
]
PLAIN = ["bahncard", "bidding", "bin-packing", "edge-matching", "one-max", "packets"]
PLAIN += ["chores", "colouring", "recourse-matching"]
PLAIN += ["postdoc", "shortlist", "delays", "migration", "queues"]
PLAIN += ["related", "testing", "buyback", "reservation", "line"]


def test_the_library_is_large_and_its_ids_are_distinct():
    lists = {name: list(chain(*p.published.values())) for name, p in PROBLEMS.items()}
    assert sum(map(len, lists.values())) == len(PUBLISHED)
    reached = {name: [r for r in rs if not (r.within or r.missed)] for name, rs in lists.items()}
    assert sum(map(len, reached.values())) >= 25
    assert sum(map(bool, lists.values())) >= 12


def test_the_record_agrees_with_a_fresh_computation():
    audit = check_published(QUICK)
    assert all(finding.holds and finding.as_recorded for finding in audit.findings)
    assert audit.computed == {name: recorded()[name] for name in QUICK}
    assert list(recorded()) == list(PUBLISHED)


def test_the_readme_has_the_counts():
    near, missed = (
        sum(bool(getattr(r, k)) for r in PUBLISHED.values()) for k in ("within", "missed")
    )
    said = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert f"[{len(PUBLISHED)} values" in said
    assert f"{len(PUBLISHED) - near - missed} are reproduced, {near} are" in said
    assert f"{missed} {'is' if missed == 1 else 'are'} not reproduced" in said


def test_the_manual_has_the_generated_table():
    page = (ROOT / "docs/published.md").read_text(encoding="utf-8")
    assert with_table(page) == page


@pytest.mark.parametrize(("value", "verdict"), [("16/13", "unsupported"), ("2", "refuted")])
def test_sides_that_do_not_meet(value, verdict, monkeypatch):
    monkeypatch.setattr("solvers.asymptotic.randomized._CROWDS", ())
    entry = replace(PUBLISHED["two-queues"], value=value, sizes=[{"room": 1}])
    assert verdict_of(recompute(entry).evidence) == verdict


@pytest.mark.parametrize(
    ("name", "changes", "verdict"),
    [
        ("makespan-2", {"value": "4/3"}, "refuted"),
        ("makespan-4", {"value": "17071/10000"}, "refuted"),
        ("list-scheduling", {"value": "2"}, "refuted"),
        ("double-coverage", {"value": "k - 1/9"}, "unsupported"),
        ("related-fast", {"interval": "speed=8/5:inf"}, "refuted"),
        ("testing-randomized", {"value": "sqrt(2)"}, "refuted"),
        ("knapsack-reservation", {"value": "2 + alpha"}, "refuted"),
        ("makespan-2", {"deterministic": False}, "refuted"),
        ("one-max", {"inverse": False}, "refuted"),
        ("secretary", {"value": "1/2; 1/2", "sizes": [{"n": 3}, {"n": 4}]}, "refuted"),
        ("knapsack-simple", {"value": "3/2"}, "refuted"),
        ("move-to-front", {"value": "2"}, "refuted"),
        ("stretching-2-4-3", {"value": "5/3"}, "refuted"),
        ("makespan-4", {"value": "sqrt(2.913)"}, "refuted"),
        ("makespan-4", {"value": "sqrt(3)"}, "refuted"),
        ("packets-randomized", {"value": "sqrt(3)"}, "unsupported"),
        ("makespan-4-layers", {"sizes": [{"n": 5}]}, "unsupported"),
        ("makespan-4-layers", {"target": "3/2", "sizes": [{"n": 9}]}, "unsupported"),
        ("edges-two-changes", {"value": "2", "sizes": [{"edges": 3}]}, "refuted"),
        ("edges-bipartite", {"value": "3/5"}, "refuted"),
        ("edges-bipartite", {"sizes": [{"n": 6}, {"n": 2}]}, "unsupported"),
        ("ski-prediction", {"sizes": [{"buy": 4, "consistency": "1/2"}]}, "unsupported"),
    ],
)
def test_a_wrong_entry_fails(name, changes, verdict):
    assert verdict_of(recompute(replace(PUBLISHED[name], **changes)).evidence) == verdict


def test_the_command(command, tmp_path):
    table, junit = tmp_path / "t.md", tmp_path / "j.xml"
    ids = "prophet", "edges-bipartite"
    ran = command("proofs-check", "published", *ids, "--json", "--table", table, "--junit", junit)
    limit, near = json.loads(ran.out)["claims"]
    assert (ran.status, limit["verdict"], near["verdict"]) == (0, "proved", "tested")
    assert "approached only" in near["statement"]
    assert "1 reproduced, 1 only approached" in table.read_text(encoding="utf-8")
    assert 'tests="2"' in junit.read_text(encoding="utf-8")
    ran = command("proofs-check", "published", "profet")
    assert (ran.status, "did you mean 'prophet'" in ran.err) == (2, True)


def test_the_command_fails_on_a_stale_record(command, monkeypatch):
    monkeypatch.setitem(literature.recorded(), "makespan-2", "7/5")
    ran = command("proofs-check", "published", "makespan-2")
    assert (ran.status, "another value for makespan-2" in ran.err) == (1, True)


def test_the_list_shows_both_values(command):
    listed = json.loads(command("lowerbounds", "list", "--json").out)["published"]
    (row,) = [row for row in listed if row["id"] == "makespan-3-randomized"]
    assert (row["subject"], row["computed"], row["source"]["seen"]) == (
        "Makespan",
        "27/19",
        "abstract",
    )
    assert "makespan-3-randomized 3^3/(3^3 - 2^3) 27/19" in " ".join(
        command("lowerbounds", "list").out.split()
    )


@pytest.mark.parametrize("name", PLAIN)
def test_a_copied_file_is_a_problem_of_ones_own(name, tmp_path):
    listing = PROBLEMS[name]
    text = inspect.getsource(inspect.getmodule(listing.rules))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith(("solvers", "lowerbounds")):
            public = node.module == "solvers" and {a.name for a in node.names} <= {*solvers.__all__}
            assert public or node.module.rpartition(".")[2] in ("listing", "published")
    (path := tmp_path / "own.py").write_text(text, encoding="utf-8")
    family, listed = next(iter(listing.families.items()))
    data = {key: value for key, value in listed.function().items() if key != "problem"}
    own = lowerbounds.solve(data, problem=f"{path}:{listing.rules.__name__}")
    assert own.instance.data["problem"].startswith("custom:")
    assert own.randomized == lowerbounds.solve(family).randomized
