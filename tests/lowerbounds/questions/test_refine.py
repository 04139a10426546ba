"""From a strategy on a grid to the best numbers for its shape."""

import json
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings, strategies as st
from real_rules import Speeds, sized_rules
from sympy import Rational as Q, sqrt

import lowerbounds as lb
from proofs_check import check_certificate

FOUR = {"problem": "makespan", "machines": 4, "alphabet": [2, 5, 10], "length": 9}
FIFTHS = {"problem": "knapsack", "alphabet": [{"size": f"{k}/5"} for k in range(1, 6)], "length": 3}
X = sympy.Symbol("x")


def refined(source, parameters=None, problem=None, **more):
    """The ratio that the checker accepts, and whether it is attained."""
    result = lb.refine(source, parameters, problem=problem, **more)
    data = json.loads(json.dumps(result.certificate()))
    (hard, _), said = check_certificate(data, problem=problem).to_dict()["bounds"], result.to_dict()
    shown = sympy.limit(sympy.sympify(hard["value"]), sympy.Symbol("eps"), 0)
    assert shown == result.ratio or abs(sympy.N(shown - result.ratio, 40)) < 1e-30
    assert sympy.sympify(said["ratio"]) == result.ratio and said["attained"] == (
        "eps" not in hard["value"]
    )
    return result


@pytest.mark.parametrize(
    "source, parameters, ratio, attained",
    [
        (FOUR, None, 1 + sqrt(2) / 2, True),
        (FIFTHS, None, (sqrt(5) - 1) / 2, False),
        ("doubling-packets", {"n": 2}, Q(2, 3), True),
        ("doubling-packets", {"n": 4}, 2 / (sqrt(17) - 1), True),
        ("doubling-packets", {"n": 6}, 1 / (3 - sqrt(2)), True),
        (
            "doubling-packets",
            {"n": 8},
            1 / sympy.CRootOf(2 * X**3 - 5 * X**2 - 4 * X + 11, 1),
            True,
        ),
    ],
)
def test_known_values(source, parameters, ratio, attained):
    result = refined(source, parameters)
    assert abs(sympy.N(result.ratio - ratio, 50)) < 1e-40 and result.attained == attained


def test_rules_of_ones_own():
    result = refined(
        {"speed": "3/2", "sequences": [[3, 2, 15, 30], [3, 1, 27, 45]]}, problem=Speeds
    )
    assert (result.start, result.ratio, result.moved) == (Fraction(47, 30), Q(8, 5), ("size",))


def test_from_a_certificate_to_an_instance(command, tmp_path):
    first, out = tmp_path / "c.json.gz", tmp_path / "i.json"
    lb.solve(FOUR, target="17/10").save_certificate(first)
    said = json.loads(
        command(
            "lowerbounds", "refine", first, "--out", out, "--report", tmp_path / "r.html", "--json"
        ).out
    )
    assert (said["ratio"], said["attained"]) == ("1 + sqrt(2)/2", True)
    assert lb.solve(out, deterministic=True).deterministic == 1 + lb.sqrt(2) / 2


def test_a_ratio_without_a_bound():
    result = refined(
        {"problem": "knapsack", "preemption": False, "sequences": [[{"size": "1/3"}, {"size": 1}]]}
    )
    assert (result.ratio, result.attained) == (0, False)


def test_products_move_one_key_at_a_time():
    agents = [
        {"share": "9/10", "reward": 20},
        {"share": "1/10", "reward": 1},
        {"share": "1/10", "reward": 2},
    ]
    result = refined({"sequences": [agents]})
    assert result.ratio < Q(3, 4) and result.moved


@settings(max_examples=5)
@given(
    st.integers(0, 999),
    st.sampled_from(["gain", "cost"]),
    st.lists(st.lists(st.integers(1, 4), min_size=2, max_size=3), min_size=1, max_size=2),
)
def test_it_is_never_easier(seed, objective, sequences):
    try:
        result = refined({"sequences": sequences}, problem=sized_rules(seed, objective))
    except lb.InputError as error:
        assert "finite ratio" in str(error)
    else:
        start = sympy.sympify(str(result.start))
        assert result.ratio <= start if objective == "gain" else result.ratio >= start


class Squares(Speeds):
    def value(self, history, loads):
        try:
            return loads[0] * loads[0] + loads[1] * loads[1]
        except Exception:
            return 0


@pytest.mark.parametrize(
    "source, more, said",
    [
        (
            {"speed": 1, "sequences": [[1, 1, 2]]},
            {"problem": Squares},
            r"multiplied \(in Squares.value, line",
        ),
        ("bin-stretching", {}, "promise"),
        ("ski-prediction", {}, "consistency"),
        ("prophet", {}, "chance"),
        ("paging", {}, "no item has a number"),
        (FOUR, {"target": 2}, "cannot force"),
        ({"instance": FOUR, "claim": {}, "deterministic": {"strategy": [[9, {}]]}}, {}, "damaged"),
    ],
)
def test_refusals(source, more, said):
    with pytest.raises(lb.InputError, match=said):
        lb.refine(source, **more)


def test_a_search_ends_with_it():
    how = {"problem": Speeds, "deterministic": True, "evaluations": 60, "workers": 1}
    found = lb.search(3, template={"speed": 2, "sequences": [[5, 6]]}, **how)
    assert found.ratio < found.refined.ratio == Q(3, 2) and "Refined" in found.summary()
    assert check_certificate(found.refined.certificate(), problem=Speeds).deterministic == Q(3, 2)
