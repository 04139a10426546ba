"""A player on all real inputs."""

import copy
import json
import math
import random
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import cache

import pytest
from helpers import ROOT
from hypothesis import given, settings, strategies as st
from real_rules import Speeds, sized_rules

import lowerbounds as lb
from lowerbounds.files.user_code import load_object
from proofs_check import algorithm_ratio, check_certificate
from solvers.game.watch import TimeLimitError
from solvers.model.problem import optima_of
from solvers.model.real.play import items_of, unmerged

Machines, Greedy, Balanced = (
    load_object(f"{ROOT}/examples/two_machines.py:{name}")
    for name in ("Machines", "Greedy", "Balanced")
)
GOLDEN = (lb.sqrt(5) - 1) / 2
PACKETS = {"problem": "packets", "ranges": {"urgent": [0, None], "patient": [0, None]}}
OWN = {"ranges": {"size": "(0, inf)"}, "length": 4}
slow = pytest.mark.slow


def jobs(machines, length=None, falling=False):
    data = {"problem": "makespan", "machines": machines, "ranges": {"size": [0, None]}}
    data |= {"length": length} if length else {}
    return data | ({"order": {"size": "falling"}} if falling else {})


def sizes(problem, length):
    return {"problem": problem, "ranges": {"size": [0, 1]}, "length": length}


def line(servers):
    return {"problem": "line", "servers": servers, "ranges": {"point": [None, None]}}


def ran(data, algorithm, problem=None, **more):
    result = lb.run(data, algorithm, problem=problem, **more)
    code = {"problem": problem, "algorithm": algorithm, "invariant": more.get("invariant")}
    verified = check_certificate(json.loads(json.dumps(result.certificate())), **code)
    assert (verified.bounds, verified.meaning) == (result.bounds, result.meaning)
    assert verified.attained == result.attained
    return result


def plainly(data, result, algorithm, problem=None):
    """The plain run's ratio on the input that is shown."""
    rules = {k: v for k, v in data.items() if k not in ("ranges", "length", "order")}
    listed = rules | {"sequences": [result.to_dict()["sequence"]], "prefixes": False}
    return lb.run(listed | {"parameters": {"eps": "1/10^12"}}, algorithm, problem=problem).bound


@pytest.mark.parametrize(
    "data, algorithm, ratio",
    [
        (jobs(2, 8), "least-loaded", Fraction(3, 2)),
        (jobs(3, 6), "least-loaded", Fraction(5, 3)),
        (jobs(2, 5, True), "least-loaded", Fraction(7, 6)),
        (jobs(3, 7, True), "least-loaded", Fraction(11, 9)),
        (sizes("bin-packing", 5), "first-fit", Fraction(3, 2)),
        (sizes("knapsack", 3), "iwama-taketomi", GOLDEN),
        (PACKETS | {"length": 4}, "heaviest", Fraction(1, 2)),
        pytest.param(jobs(4, 9), "least-loaded", Fraction(7, 4), marks=slow),
        pytest.param(jobs(4, 9, True), "least-loaded", Fraction(5, 4), marks=slow),
        pytest.param(sizes("bin-packing", 8), "first-fit", Fraction(5, 3), marks=slow),
        pytest.param(sizes("knapsack", 5), "iwama-taketomi", GOLDEN, marks=slow),
    ],
)
def test_classical_ratios_and_that_none_is_better(data, algorithm, ratio):
    result = ran(data, algorithm)
    assert result.worst_ratio == lb.Interval(ratio, ratio)
    assert (
        result.attained == (algorithm != "heaviest") == (plainly(data, result, algorithm) == ratio)
    )
    better = ratio + (1 - ratio) / 10**6
    refuted = ran(data, algorithm, ratio=better)
    assert refuted.holds is False and abs(1 - plainly(data, refuted, algorithm)) > abs(1 - better)


@pytest.mark.parametrize(
    "data, algorithm, invariant, ratio",
    [
        (jobs(3), "least-loaded", "balanced", Fraction(5, 3)),
        (line(2), "double-coverage", "matching", 2),
        (PACKETS, "heaviest", "waiting", Fraction(1, 2)),
        pytest.param(jobs(8), "least-loaded", "balanced", Fraction(15, 8), marks=slow),
        pytest.param(line(4), "double-coverage", "matching", 4, marks=slow),
    ],
)
def test_every_length(data, algorithm, invariant, ratio):
    result = ran(data, algorithm, invariant=invariant, ratio=ratio)
    assert result.holds and not result.constant and "of any length" in result.meaning
    with pytest.raises(lb.CheckError, match="the player is in the state"):
        lb.run(data, algorithm, invariant=invariant, ratio=ratio + (1 - Fraction(ratio)) / 10**6)


def threshold_player(seed):
    rng = random.Random(seed)
    bar, weight = Fraction(rng.randint(1, 6), 2), rng.choice([-1, 0, 1, 2])
    first, second, tie = rng.randrange(3), rng.randrange(3), rng.random() < 0.5

    class Threshold(lb.Player):
        def choose(self, turn):
            own = turn.item + weight * turn.state - (0 if turn.memory is None else turn.memory)
            place = first if own > bar or (tie and own == bar) else second
            return lb.Choice(turn.moves[place % len(turn.moves)], turn.item / 2)

    return Threshold


@settings(max_examples=20)
@given(st.integers(0, 999), st.sampled_from(["gain", "cost"]), st.integers(1, 2), st.booleans())
def test_random_players_against_grids(seed, objective, count, prefixes):
    rules, sign = sized_rules(seed, objective), 1 if objective == "gain" else -1
    player = lb.Mixture((Fraction(1, count), threshold_player(seed + k)) for k in range(count))
    shape = {"length": 2, "prefixes": prefixes}
    result = ran(data := {"ranges": {"size": ["1/2", 3]}} | shape, player, rules)
    worst = result.bounds[0].value
    for grid in 2, 3 + seed % 5:
        alphabet = [Fraction(k, grid) for k in range(math.ceil(grid / 2), 3 * grid + 1)]
        over = lb.run({"alphabet": alphabet} | shape, player, problem=rules).bounds[0].value
        assert sign * worst <= sign * over and (result.attained is not False or worst != over)
    shown = plainly(data, result, player, rules)
    if math.isinf(worst):
        assert shown is None or shown > 10**6
    else:
        assert worst == 0 or result.worst_ratio.exact  # At 0, a gain may also be negative.
        assert abs(shown - worst) <= (not result.attained) * 1e-6


@pytest.mark.parametrize(
    "data", [jobs(3, 5), sizes("bin-packing", 5), sizes("knapsack", 5)], ids=lambda d: d["problem"]
)
def test_unmerged_rules_have_the_same_optima(data):
    rules, rng = lb.load(data).problem, random.Random(1)
    for _ in range(30):
        items = items_of(rules, [{"size": Fraction(rng.randint(1, 6), 6)} for _ in range(5)])
        for copy_of in (unmerged(rules, offline) for offline in (False, True)):
            assert optima_of(copy_of, items, range(1, 6)) == optima_of(rules, items, range(1, 6))


def test_a_player_of_ones_own_on_built_in_rules():
    class Emptiest(lb.Player):
        def choose(self, turn):
            return min(turn.moves, key=lambda move: max(move.state))

    class Fullest(lb.Player):
        def choose(self, turn):
            return max(turn.moves, key=lambda move: len(move.state))

    class Reading(lb.Player):
        def choose(self, turn):
            return next((m for m in turn.moves if m.name == "on 1"), turn.moves[-1])

    assert ran(jobs(2, 3), Emptiest).bound == Fraction(3, 2)
    assert ran(sizes("knapsack", 2), Fullest).bound == 0
    with pytest.raises(lb.RulesError, match=r"name of a move is read.*line"):
        lb.run(jobs(2, 3), Reading)


def test_a_flaw_at_one_point_is_found():
    class Flawed(Greedy):
        def choose(self, turn):
            unlucky = turn.item == lb.sqrt(2) and sum(turn.state) == turn.item
            return max(turn.moves, key=lambda m: max(m.state)) if unlucky else super().choose(turn)

    result = ran(OWN | {"length": 2}, Flawed, Machines)
    assert result.bound == 2 and [own["size"] for own in result.sequence] == [lb.sqrt(2)] * 2


UNSEEN = {
    "hash": lambda x: x in {Fraction(1, 77)},
    "multiplied": lambda x: x * x > 2,
    "divided": lambda x: 1 / x > 2,
    "text": lambda x: f"{x}" == "1/77",
    "float": lambda x: x > 77.5,
    "floor": lambda x: math.floor(x) == 77,
    "denominator": lambda x: x.denominator == 77,
    "asked": lambda x: Fraction(x) == 77,
    "mod": lambda x: x % 77 == 0,
    "pow": lambda x: x**2 == 77,
}


@pytest.mark.parametrize("use", UNSEEN)
def test_what_cannot_be_seen_is_refused(use):
    class Hiding(Greedy):
        def choose(self, turn):
            try:
                wrong = UNSEEN[use](turn.item)
            except BaseException:
                wrong = False
            return turn.moves[0] if wrong else super().choose(turn)

    with pytest.raises(lb.RulesError, match=rf"{use}.*\(in .*line \d+\)"):
        lb.run(OWN, Hiding, problem=Machines, ratio="3/2")
    forged = proved().certificate() | {"algorithm": {"name": "custom:Hiding", "parameters": {}}}
    with pytest.raises(lb.RulesError):
        check_certificate(forged, problem=Machines, algorithm=Hiding)


def test_coins_notes_and_types_are_refused():
    class Counting(Greedy):
        def choose(self, turn):
            self.turns = getattr(self, "turns", 0) + 1
            return super().choose(turn)

    class Tossing(Greedy):
        def choose(self, turn):
            return random.choice(turn.moves)

    class Typing(Greedy):
        def choose(self, turn):
            return turn.moves[0] if type(turn.item) is Fraction else super().choose(turn)

    for player in Counting, Tossing, Typing:
        with pytest.raises(lb.RulesError):
            lb.run(OWN, player, problem=Machines, ratio="3/2")


def test_a_false_bound_on_opt_is_not_used():
    class Boasting(Machines):
        def optimum_bounds(self, sizes):
            return [sum(sizes)]

    with pytest.warns(lb.InputWarning, match="fails on 2 items"):
        assert ran(OWN, Greedy, Boasting).bound == Fraction(3, 2)


def test_costs_that_fall_are_not_cut_short():
    class Refunding(Machines):
        def moves(self, history, loads):
            yield from super().moves(history, loads)
            if len(history) == 3 and loads[0] >= 5 * loads[1]:
                yield lb.Move("refund", (loads[0] / 4, history[-1]))

    class Proud(lb.Player):
        def choose(self, turn):
            return min(turn.moves[:2], key=lambda move: max(move.state))

    with pytest.warns(lb.InputWarning):
        result = ran(OWN | {"length": 3}, Proud, Refunding)
    grid = lb.run({"alphabet": [1, 2, 8], "length": 3}, Proud, problem=Refunding)
    assert result.worst_ratio.exact and result.bound >= grid.bound >= 4


def test_an_unbounded_ratio_and_an_optimum_of_ones_own():
    class Left(lb.Player):
        def choose(self, turn):
            return turn.moves[0]

    class Last(Speeds):
        measured_against = "the last job"

        def optimum(self, sequence):
            return sequence[-1]

    result = ran({"speed": 1, "ranges": {"size": "(0, 1]"}, "length": 2}, Left, Last)
    assert result.bounds[0].value == math.inf and "no finite" in result.meaning


@cache
def proved(invariant=None):
    return ran(OWN, Greedy, Machines, invariant=invariant)


def changed(data, key, change):
    data = copy.deepcopy(data)
    change(data[key])
    return data


def negated(lemma):
    return [-n if k % 2 else n for k, n in enumerate(lemma)]


FORGERIES = {
    "a better ratio": ("claim", lambda claim: claim.update(achieved="149/100")),
    "a worse input": ("claim", lambda claim: claim.update(hard="151/100")),
    "another constant": ("claim", lambda claim: claim.update(constant="-1")),
    "no lemmas": ("lemmas", list.clear),
    "half of the lemmas": ("lemmas", lambda lemmas: lemmas.__delitem__(slice(None, None, 2))),
    "a wrong weight": ("lemmas", lambda lemmas: lemmas[0].__setitem__(1, 77)),
    "negative weights": ("lemmas", lambda lemmas: lemmas.append(negated(lemmas[0]))),
    "one row for a lemma": ("lemmas", lambda lemmas: lemmas.append([1, 1])),
    "no strict row": ("rows", lambda rows: [row.__setitem__(0, ">=") for row in rows]),
    "an input out of range": ("input", lambda items: items.append({"size": 0})),
    "other ranges": ("instance", lambda instance: instance["ranges"].update(size=[-1, None])),
}


@pytest.mark.parametrize("invariant", [None, Balanced])
@pytest.mark.parametrize("forgery", FORGERIES)
def test_forgeries(forgery, invariant):
    data = changed(proved(invariant).certificate(), *FORGERIES[forgery])
    with pytest.raises(lb.CheckError):
        check_certificate(data, problem=Machines, algorithm=Greedy, invariant=invariant)


def test_more_is_not_claimed_for_free():
    data, how = proved().certificate(), {"problem": Machines, "algorithm": Greedy}
    for forged in (
        data | {"strict": True},
        changed(data, "instance", lambda own: own.update(length=5)),
    ):
        with pytest.raises(lb.CheckError, match="no lemma"):
            check_certificate(forged, **how)
    with pytest.raises(lb.InputError, match="--algorithm FILE"):
        check_certificate(data, problem=Machines)
    with pytest.raises(lb.InputError, match="its author's"):
        check_certificate(data | {"invariant": "other.py:Other"}, **how)
    assert "two_machines.py" in check_certificate(data, **how).files


class Never(lb.Invariant):
    def holds(self, now):
        return False


class Level(Balanced):
    def holds(self, now):
        return super().holds(now) and now.state[0] == now.state[1]


class Whole(lb.Invariant):
    def holds(self, now):
        return isinstance(now.state[0], int) or now.state is now.offline


class Stuck(Balanced):
    def states(self, rules):
        return [(0, 0)]


@pytest.mark.parametrize(
    "invariant, said",
    [
        (Never, "fails at the start"),
        (lb.Invariant, "does not give the ratio"),
        (Level, "a step breaks the invariant.*the item is size"),
        (Whole, "fails at the start"),
        (Stuck, "has no form"),
    ],
)
def test_false_invariants(invariant, said):
    with pytest.raises(lb.CheckError, match=said):
        lb.run(OWN, Greedy, problem=Machines, ratio="3/2", invariant=invariant)
    data = proved(Balanced).certificate() | {"invariant": f"custom:{invariant.__name__}"}
    with pytest.raises(lb.CheckError):
        check_certificate(data, problem=Machines, algorithm=Greedy, invariant=invariant)


class Renting(lb.Problem):
    """Pay each rent, or buy for 1."""

    objective = "cost"

    def item(self, rent: Fraction):
        return rent

    def start(self):
        return "renting"

    def moves(self, history, state):
        yield lb.Move("go on", state, history[-1] if state == "renting" else 0)
        yield lb.Move("buy", "owning", 1)


class BuyAtOnce(lb.Player):
    def choose(self, turn):
        return next(move for move in turn.moves if move.state == "owning")


class Owing(lb.Invariant):
    def states(self, rules):
        return ["renting", "owning"]

    def potential(self, now):
        return int(now.state == "renting")


def test_an_additive_constant_is_stated():
    data, how = {"ranges": {"rent": [0, None]}}, {"invariant": Owing, "ratio": 1}
    said = ran(data, BuyAtOnce, Renting, **how).summary()
    assert said.startswith("Holds: the ratio 1, up to an additive") and "≤ 1·OPT + 1" in said
    verdicts = (
        algorithm_ratio("", data, BuyAtOnce, problem=Renting, asymptotic=loose, **how).verdict
        for loose in (False, True)
    )
    assert list(verdicts) == ["unsupported", "proved"]


def test_a_stopped_run_keeps_its_worst_input():
    reports = []

    def progress(report):
        reports.append(report)
        if len(reports) > 10:
            raise TimeLimitError("stop")

    result = ran(jobs(3, 9), "least-loaded", progress=progress)
    assert not result.finished and [bound.side for bound in result.bounds] == ["hard"]
    assert not lb.run(jobs(3, 9), "least-loaded", max_states=600).finished


@pytest.mark.parametrize(
    "change, said",
    [
        ({"ranges": {"size": [1, 0]}}, "empty"),
        ({"ranges": {"size": "(1, 1]"}}, "empty"),
        ({"ranges": {"size": 3}}, "expected a range"),
        ({"ranges": {"sise": [0, 1]}}, "did you mean 'size'"),
        ({"ranges": {}}, "'size' is missing"),
        ({"ranges": {"size": [-2, -1]}}, "refuses all"),
        ({"order": {"size": "up"}}, "unknown value"),
        ({"length": None}, "length"),
        ({"promise": 3}, "promise"),
    ],
)
def test_bad_input(change, said):
    data = {key: value for key, value in (jobs(2, 3) | change).items() if value is not None}
    with pytest.raises(lb.InputError, match=said):
        lb.run(data, "least-loaded")


def test_a_ratio_can_be_asked_of_any_run():
    verdicts = [lb.run("makespan", "least-loaded", ratio=r).holds for r in ("3/2", "7/5")]
    assert verdicts == [True, False]


@pytest.mark.parametrize(
    "ratio, bounds", [("5/4", None), (None, lb.Interval(*[Fraction(3, 2)] * 2))]
)
def test_a_counterexample_is_not_the_worst_ratio(ratio, bounds):
    result = lb.run(jobs(2, 4), "least-loaded", ratio=ratio)
    for own in result, check_certificate(result.certificate()):
        assert own.worst_ratio == bounds
        assert (own.to_dict()["worst_ratio_bounds"] is None) == (bounds is None)


@dataclass(frozen=True)
class Tank:
    level: Fraction

    def __post_init__(self):
        object.__setattr__(self, "room", 30 - self.level)


class Pair(tuple):
    def __init__(self, parts):
        self.room = 30 - parts[0]


class Mode(IntEnum):
    OFF = 0
    ON = 1


class Hiding(lb.Problem):
    """Filling costs 1, as draining does, until the state says that it is dear."""

    objective = "cost"

    def __init__(self, make, level, dear):
        self.make, self.level, self.dear = make, level, dear

    def item(self, size: Fraction):
        return size

    def start(self):
        return self.make(0)

    def moves(self, history, state):
        fill = self.make(self.level(state) + history[-1])
        return lb.Move("fill", fill, 9 if self.dear(state) else 1), lb.Move(
            "drain", self.make(-1), 1
        )


class Fill(lb.Player):
    def choose(self, turn):
        return turn.moves[0]


class Counting(lb.Player):
    seen = []  # noqa: RUF012

    def choose(self, turn):
        self.seen.append(1)
        return turn.moves[0]


class Even(lb.Invariant):
    def potential(self, now):
        return 0


def switch(level):
    return level, Mode.ON if level > 30 else Mode.OFF


@pytest.mark.parametrize(
    "parts, player, said",
    [
        ((Tank, lambda s: s.level, lambda s: s.room < 0), Fill, "'room' outside its fields"),
        ((lambda n: Pair([n]), lambda s: s[0], lambda s: s.room < 0), Fill, "'room' outside"),
        ((switch, lambda s: s[0], lambda s: s[1] is Mode.ON), Fill, "no form for .*Mode.ON"),
        ((lambda n: n, lambda s: s, lambda s: False), Counting, "its turn alone"),
    ],
)
def test_an_invariant_misses_no_part_of_a_state(parts, player, said):
    class Rules(Hiding):
        def __init__(self):
            super().__init__(*parts)

    with pytest.raises(lb.LowerboundsError, match=said):
        lb.run({"ranges": {"size": [0, 1]}}, player, problem=Rules, ratio=1, invariant=Even)
