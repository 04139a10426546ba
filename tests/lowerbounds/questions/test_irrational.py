"""Roots in instances, targets and rules."""

import json
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings, strategies as st
from real_rules import Speeds, sized_rules

import lowerbounds as lb
from lowerbounds.problems.catalogue import FAMILIES
from proofs_check import check_certificate

PHI = (1 + lb.sqrt(5)) / 2


def checked(result, problem=None):
    verified = check_certificate(json.loads(json.dumps(result.certificate())), problem=problem)
    assert verified.bounds == result.bounds
    return verified


@settings(max_examples=25)
@given(
    st.integers(0, 99),
    st.sampled_from(["gain", "cost"]),
    st.lists(
        st.lists(st.sampled_from(["1", "r", "r + 1", "r/2", "3"]), min_size=1, max_size=3),
        min_size=1,
        max_size=2,
    ),
    st.sampled_from(["sqrt(3)", "CRootOf(x^5 - x - 1, 0)"]),
)
def test_a_root_gives_nearly_what_a_near_fraction_does(seed, objective, sequences, root):
    rules, data = sized_rules(seed, objective), {"sequences": sequences, "parameters": {"r": 1}}
    near = Fraction(str(sympy.N(sympy.sympify(root), 30)))
    try:
        plain = lb.solve(data, {"r": near}, problem=rules, exact=True)
    except lb.InputError as error:
        assert "finite ratio" in str(error)
        return
    exact = lb.solve(data, {"r": root}, problem=rules)
    checked(exact, rules)
    assert abs(exact.bound - plain.bound) < 1e-20 > abs(exact.deterministic - plain.deterministic)


@pytest.mark.parametrize(
    "family", ["large-agent", "rising-shares", "removable-knapsack", "doubling-packets"]
)
def test_scaling_by_a_root_changes_no_ratio(family):
    """The built-in problems have fast paths in integers, which must stand aside."""
    assert family in FAMILIES
    data = json.loads(json.dumps(lb.load(family, {"eps": "1/2"} if "large" in family else {}).data))
    plain = lb.solve(data)
    for entry in (entry for sequence in data["sequences"] for entry in sequence):
        for key in entry.keys() & {"quality", "reward", "cost", "profit", "urgent", "patient"}:
            entry[key] = f"({entry[key]})*sqrt(2)"
    assert lb.load(data).irrational
    assert checked(lb.solve(data)).bounds == plain.bounds


def test_every_output_of_an_irrational_answer(tmp_path):
    result = lb.solve({"speed": PHI, "sequences": [[1, PHI], [1, "sqrt(2)"]]}, problem=Speeds)
    assert result.deterministic == PHI and "solvers/model/roots.py" in checked(result, Speeds).files
    assert sympy.sympify(result.to_dict()["deterministic"]) == (1 + sympy.sqrt(5)) / 2
    result.save_report(tmp_path / "r.html")
    result.save_proof(tmp_path / "p.tex")
    assert r"\sqrt{5}" in (tmp_path / "p.tex").read_text()
    result.instance.save(tmp_path / "i.json")
    assert lb.solve(tmp_path / "i.json", problem=Speeds).bounds == result.bounds


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize("excess, forced", [("-sqrt(2)/10^9", True), ("sqrt(2)/10^9", False)])
def test_an_irrational_target_just_beside_the_ratio(listed, excess, forced):
    inputs = {"sequences": [[1, 1, 2]]} if listed else {"alphabet": [1, 2], "length": 3}
    result = lb.solve({"speed": 1, **inputs}, problem=Speeds, target=f"3/2 + {excess}")
    assert result.forced is checked(result, Speeds).forced is forced
    forged = result.certificate()
    forged["claim"]["target"] = f"3/2 - ({excess})"
    with pytest.raises(lb.CheckError):
        check_certificate(forged, problem=Speeds)


def test_an_alphabet_of_roots():
    data = {"problem": "makespan", "machines": 4, "length": 9}
    result = lb.solve(
        data | {"alphabet": [1, "1 + sqrt(2)", "2 + sqrt(8)"]}, target="1 + sqrt(1/2)"
    )
    assert checked(result).forced


def test_a_root_that_only_the_rules_have():
    class Golden(Speeds):
        def value(self, history, loads):
            return max(loads[0], loads[1] / PHI)

    listed = lb.solve({"speed": 1, "sequences": [[5, 8], [5, 5], [8, 5], [8, 8]]}, problem=Golden)
    over = lb.solve(
        {"speed": 1, "alphabet": [5, 8], "length": 2}, problem=Golden, deterministic=True
    )
    assert checked(listed, Golden).deterministic == checked(over, Golden).deterministic


@pytest.mark.parametrize(
    "problem, algorithm",
    [("omac", "max"), ("omac", "alg-omac"), ("omac", "oks"), ("knapsack", "oks")],
)
def test_algorithms_on_irrational_items(problem, algorithm):
    keys = ("share", "reward") if problem == "omac" else ("size", "profit")
    items = [dict(zip(keys, pair, strict=True)) for pair in (("r/2", 3), ("1/4", "r"), ("r/5", 2))]
    data = {"problem": problem, "sequences": [items], "parameters": {"r": 1}}
    exact, near = (lb.run(data, algorithm, {"r": r}) for r in ("sqrt(2)", "1.41421356237309505"))
    assert abs(checked(exact).bound - near.bound) < 1e-12
