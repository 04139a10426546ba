"""A parameter over an interval."""

import copy
import json
import math
from fractions import Fraction
from functools import cache

import pytest
import sympy
from hypothesis import example, given, settings, strategies as st
from real_rules import Speeds, sized_rules
from sympy import Rational as Q, sqrt

import lowerbounds as lb
from proofs_check import check_certificate, game_value
from solvers.game.watch import TimeLimitError

S, PHI = sympy.Symbol("s"), (1 + sqrt(5)) / 2
JOBS = {"speed": "s", "sequences": [[1, "s", "s + s^2"], [1, "1/s", "1 + s"], [1, "s - 1", "s^2"]]}
SKI = {"problem": "ski-rental", "buy": 4, "sequences": [[{"rent": 1, "count": 8}]]}
SKI |= {"consistency": [{"ratio": "s"}]}


def solved(data, symbolic, problem=None, **more):
    result = lb.solve(data, symbolic=symbolic, problem=problem, **more)
    verified = check_certificate(json.loads(json.dumps(result.certificate())), problem=problem)
    for key in "pieces", "worst", "bounds", "meaning":
        assert verified.to_dict()[key] == result.to_dict()[key]
    return result


def assert_pieces(result, of, *expected):
    """Ends and formulas take turns."""
    pieces = [{k: sympy.sympify(v) for k, v in p.items()} for p in result.to_dict()["pieces"][of]]
    found = [pieces[0]["from"], *(p[key] for p in pieces for key in ("formula", "to"))]
    assert len(found) == len(expected)
    assert all(a == b or sympy.simplify(a - b) == 0 for a, b in zip(found, expected, strict=True))


@cache
def related():
    return solved(JOBS, "s=1:3", Speeds)


def test_related_machines():
    result = related()
    assert_pieces(result, "deterministic", 1, (S + 2) / (S + 1), sqrt(2), S, PHI, 1 + 1 / S, 3)
    assert len(result.pieces["randomized"]) == 2
    assert result.worst_points["deterministic"] == (PHI, PHI, PHI, True)
    assert result.deterministic.subs(S, 2) == Q(3, 2)


@pytest.mark.slow
def test_four_machines():
    data = {"problem": "makespan", "machines": 4, "sequences": [[1] * 4 + ["s"] * 4 + ["2*s"]]}
    result, top = solved(data, "s=1:4"), 1 + sqrt(2)
    formulas = (3 * S + 1) / (S + 2), PHI, (2 * S + 1) / (S + 1), top, (3 * S + 1) / (2 * S)
    assert_pieces(result, "deterministic", 1, *formulas, 4)
    assert len(result.pieces["randomized"]) == 3
    assert [worst[:2] for worst in result.worst_points.values()] == [
        (Q(7, 5), 2),
        (1 + sqrt(2) / 2, top),
    ]


def test_a_trade_off_with_jumps():
    result = solved(SKI, "s=1:2")
    first = 16 - 12 * S, Q(8, 7), (32 - 18 * S) / 5, Q(48, 37), (256 - 108 * S) / 67
    assert_pieces(result, "randomized", 1, *first, Q(256, 175), Q(256, 175), 2)
    steps = (Q(5, 4), Q(5, 2), Q(3, 2)), (Q(3, 2), 2, Q(7, 4)), (Q(7, 4), Q(7, 4), 2)
    jumps = [number for at, value, end in steps for number in (value, at, value, end)]
    assert_pieces(result, "deterministic", 1, 4, Q(5, 4), *jumps)
    assert result.worst_points["randomized"] == (4, 1, 1, False)


@pytest.mark.parametrize("deterministic", [False, True])
def test_where_nobody_meets_the_consistency(deterministic):
    result = solved(SKI, "s=0:9/8", deterministic=deterministic)
    first, point, _ = result.to_dict()["pieces"]["deterministic"]
    assert first == {"from": "0", "to": "1", "formula": "oo", "impossible": True}
    assert point == {"from": "1", "to": "1", "formula": "4"} and "impossible" in result.meaning


def test_agents():
    agents = [{"share": a, "reward": r} for a, r in (("9/10", "s"), ("1/10", 1), ("1/10", 2))]
    result = solved({"sequences": [agents]}, "s=1:40")
    assert list(map(len, result.pieces.values())) == [4, 5]
    assert list(result.worst_points.values()) == [(Q(5, 6), 18, 18, True), (Q(3, 4), 12, 18, True)]


def test_a_small_parameter_beside_it():
    sequences = [[{"size": x} for x in ("s", "1 - s + eps", end)] for end in ("1 - s", "s - eps")]
    result = solved({"problem": "knapsack", "sequences": sequences}, ["s=1/2:1", "eps"])
    assert_pieces(result, "randomized", Q(1, 2), S**2 / (3 * S - 1 - S**2), 1)
    assert_pieces(result, "deterministic", Q(1, 2), (1 - S) / S, PHI - 1, S, 1)
    assert result.worst_points["randomized"][:2] == (Q(4, 5), Q(2, 3))
    assert {bound["limit_in"] for bound in result.to_dict()["bounds"]} == {"eps"}


def test_roots_beside_it_and_infinite_ends():
    result = solved({"speed": "sqrt(2)*(1 + s^2)", "sequences": [[1, 2]]}, "s=-inf:", Speeds)
    pieces = result.pieces["deterministic"]
    assert (pieces[0].low, pieces[-1].high) == (-sympy.oo, sympy.oo) and len(pieces) > 2
    assert result.deterministic.subs(S, 0) == sympy.sympify(
        str(lb.solve({"speed": "sqrt(2)", "sequences": [[1, 2]]}, problem=Speeds).deterministic)
    )


sizes = st.sampled_from(["1", "2", "s", "3 - s", "s^2/2", "2/s", "s + 1"])


@settings(max_examples=8)
@example(573, "cost", [["s", "3 - s"]], "plain", [])
@given(
    st.integers(0, 999),
    st.sampled_from(["gain", "cost"]),
    st.lists(st.lists(sizes, min_size=2, max_size=3), min_size=1, max_size=2),
    st.sampled_from(["plain", "plain", "random", "consistency"]),
    st.lists(st.fractions(Fraction(51, 100), Fraction(299, 100), max_denominator=100), max_size=3),
)
def test_pieces_are_plain_solves(seed, objective, sequences, kind, points):
    rules, data = sized_rules(seed, objective), {"sequences": sequences, "parameters": {"s": 1}}
    if kind == "random":
        data |= {"arrival": "random", "sequences": [sequences[0][:2]]}
    elif kind == "consistency":
        data["consistency"] = [{"sequence": 1, "ratio": "s/2" if objective == "gain" else "s"}]
    try:
        result = solved(data, "s=1/2:3", rules)
    except lb.InputError as error:
        assert "finite ratio" in str(error)
        return
    ends = {
        Fraction(str(p.low)) for own in result.pieces.values() for p in own[1:] if p.low.is_Rational
    }
    for point in [*points, *ends, Fraction(1), Fraction(2)]:
        plain = lb.solve(data, {"s": point}, problem=rules, exact=True)
        for bound in plain.bounds:
            curve = result.randomized if bound.of == "randomized" else result.deterministic
            assert curve.subs(S, Q(point)) == bound.value


def moved(data, old, new):
    """The same certificate, with a number replaced in the claim and in the parts."""
    text = json.dumps(data)
    assert f'"{old}"' in text
    return json.loads(text.replace(f'"{old}"', f'"{new}"'))


def without(data, *places):
    return data | {"parts": [p for n, p in enumerate(data["parts"]) if n not in places]}


def claiming(data, change):
    data = copy.deepcopy(data)
    change(data["claim"], data["claim"]["pieces"]["deterministic"])
    return data


def stretched(data):
    """One part's evidence for the whole interval."""
    whole = {"from": "1", "to": "3"}
    pieces = {of: [own[0] | whole] for of, own in data["claim"]["pieces"].items()}
    return data | {"parts": [data["parts"][0] | whole], "claim": whole | {"pieces": pieces}}


FORGERIES = {
    "a breakpoint moved left": lambda data: moved(data, "sqrt(2)", "14142/10000"),
    "a breakpoint moved right": lambda data: moved(data, "sqrt(2)", "sqrt(2) + 1/10^30"),
    "the other root": lambda data: moved(data, "1/2 + sqrt(5)/2", "1/2 - sqrt(5)/2"),
    "another root nearby": lambda data: moved(
        data, "sqrt(2)", "CRootOf(x^3 - 3*x^2 + 3171/1000, 1)"
    ),
    "a wider interval": lambda data: claiming(data, lambda claim, _: claim.update(to="oo")),
    "no first part": lambda data: without(data, 0),
    "no point": lambda data: without(data, 1),
    "no piece": lambda data: without(data, 2),
    "no piece, nor its end": lambda data: without(data, 1, 2),
    "no last part": lambda data: without(data, len(data["parts"]) - 1),
    "a gap that is owned, and not shown": lambda data: claiming(
        without(data, 2), lambda claim, _: claim.update(unfinished=True)
    ),
    "parts out of order": lambda data: data | {"parts": data["parts"][::-1]},
    "one part for all": stretched,
    "a claimed formula": lambda data: claiming(
        data, lambda _, own: own[1].update(formula="s + 1/99")
    ),
    "a claimed end": lambda data: claiming(data, lambda _, own: own[0].update(to="7/5")),
    "a claimed piece less": lambda data: claiming(data, lambda _, own: own.pop(1)),
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_forgeries(forgery):
    with pytest.raises(lb.CheckError):
        check_certificate(FORGERIES[forgery](related().certificate()), problem=Speeds)


def test_a_stopped_run_keeps_its_pieces():
    def progress(report):
        if "part 6 " in report.activity:
            raise TimeLimitError("stop")

    result = solved(JOBS, "s=1:3", Speeds, progress=progress)
    assert not result.finished and not result.worst_points and "pieces of (1, 3)" in result.meaning
    for low, high, value in result.pieces["deterministic"]:
        middle = (low + high) / 2
        assert sympy.simplify((value - related().deterministic).subs(S, middle)) == 0
    data = result.certificate()
    del data["claim"]["unfinished"]
    with pytest.raises(lb.CheckError, match="do not cover"):
        check_certificate(data, problem=Speeds)


def family(s: Fraction):
    return {"speed": 2, "sequences": [[1, max(s, 2)]]}


@pytest.mark.parametrize(
    "source, symbolic, said",
    [
        (JOBS, "s=2:2", "empty"),
        (JOBS, "s=inf:1", "empty"),
        (JOBS, "s=1", "NAME=LOW:HIGH"),
        (JOBS, "s=1:x", "not a number"),
        (JOBS, ["s=1:2", "t=1:2"], "one may have an interval"),
        (JOBS, ["s=1:2", "s"], "cannot be small"),
        (JOBS, "t=1:2", "'s' is not a number"),
        ({"speed": 2, "sequences": [[1, "1/(s - 2)^2"]]}, "s=1:3", "at s = 2: .*division by zero"),
        ({"speed": 2, "sequences": [[{"size": 1, "count": "s"}]]}, "s=1:3", "sets a count"),
        ({"speed": "sqrt(s)", "sequences": [[1]]}, "s=1:3", "sqrt cannot hold"),
        (family, "s=1:3", "other formulas"),
    ],
)
def test_bad_input(source, symbolic, said):
    with pytest.raises(lb.InputError, match=said):
        lb.solve(source, symbolic=symbolic, problem=Speeds)


def test_a_set_in_the_rules_weakens_the_claim():
    class Peeking(Speeds):
        def value(self, history, loads):
            return super().value(history, loads) + (loads[0] in {Fraction(17, 11)})

    with pytest.warns(lb.InputWarning, match="a set"):
        result = solved({"speed": 2, "sequences": [[1, "s"]]}, "s=1:2", Peeking)
    assert "all but finitely many s" in result.meaning


@pytest.mark.parametrize(
    "bounds, verdict",
    [
        ({"equals": sympy.Min(sympy.Max((S + 2) / (S + 1), S), 1 + 1 / S)}, "proved"),
        ({"at_least": "4/3", "at_most": PHI}, "proved"),
        ({"at_most": sympy.Piecewise((2, sympy.Ne(S, 2)), (1, True))}, "refuted"),
        ({"at_most": "1618/1000"}, "refuted"),
        ({"equals": "1 + 1/s"}, "refuted"),
    ],
)
def test_as_evidence(bounds, verdict):
    how = {"symbolic": "s=1:3", "deterministic": True, "problem": Speeds}
    assert game_value("the curve", JOBS, **bounds, **how).verdict == verdict


def test_outputs(tmp_path):
    result = related()
    assert (
        r"\begin{cases}" in result.to_latex()
        and r"1 < \mathit{s} \le \sqrt{2}" in result.to_latex()
    )
    result.save_picture(tmp_path / "c.svg")
    result.save_report(tmp_path / "c.html")
    assert "as a function of s" in (tmp_path / "c.html").read_text()
    worst = result.to_dict()["worst"]["randomized"]
    assert math.isclose(
        sympy.N(worst["ratio"]), sympy.N(result.randomized.subs(S, sympy.N(worst["at"])))
    )


@pytest.mark.parametrize("symbolic", ["s=1:2", "s"])
def test_no_handler_hides_a_refused_root(symbolic):
    class Catching(Speeds):
        def value(self, history, loads):
            try:
                return lb.sqrt(loads[0])
            except lb.InputError:
                return 1

    with pytest.raises(lb.InputError, match="sqrt cannot hold"):
        lb.solve({"speed": 2, "sequences": [["s"]]}, symbolic=symbolic, problem=Catching)


def test_beside_a_small_parameter_only_the_limit_is_claimed():
    data = {"speed": "s + eps", "sequences": [[1, "s + eps"]]}
    how = {"symbolic": ["s=2:3", "eps"], "deterministic": True, "problem": Speeds}
    assert game_value("the limit", data, tends_to="1 + 1/s", **how).verdict == "proved"
    with pytest.raises(lb.InputError, match="only the limit"):
        game_value("the ratio", data, at_least="1 + 1/s", **how)
