"""The compiled search gives any rules the ratio of their listed sequences."""

import random
from dataclasses import dataclass
from fractions import Fraction

import pytest
from alphabets import checked, forgetful_rules, listed

import lowerbounds
from lowerbounds import InputError, LowerboundsError, Move, Problem
from solvers.alphabet import general, memory, search, writer


@pytest.fixture
def compiled(monkeypatch):
    """No game is too small for the compiled search. Holds the verdicts that it gave."""
    verdicts, decide = [], general.GeneralSearch.decide

    def noting(*arguments):
        verdicts.append(decide(*arguments))
        return verdicts[-1]

    monkeypatch.setattr(search, "PLAIN_ENTRIES", 0)
    monkeypatch.setattr(general.GeneralSearch, "decide", noting)
    return verdicts


def scaled_rules(seed, objective, scale, less=0):
    """Random rules that declare nothing, with every amount multiplied, and payoffs lowered."""
    inner = forgetful_rules(seed, objective, 1)()

    class Scaled(Problem):
        item, start = type(inner).item, type(inner).start

        def adjustments(self, history, state):
            return inner.adjustments([history[-1]], state)

        def allows(self, history, state):
            return inner.allows([history[-1]], state)

        def moves(self, history, state):
            for name, after, payoff in inner.moves([history[-1]], state):
                yield Move(name, after, (payoff - less) * scale)

        def value(self, history, state):
            return (inner.value([history[-1]], state) + 4 * less) * scale

    Scaled.objective = objective
    return Scaled


def agree(data, rules):
    """Both sides of the ratio, and the targets at it and just beyond."""
    try:
        expected = lowerbounds.solve(listed(data, rules), problem=rules, deterministic=True)
    except LowerboundsError:
        with pytest.raises(InputError):
            lowerbounds.solve(data, problem=rules, deterministic=True)
        return None
    ratio = expected.deterministic
    assert checked(data, problem=rules, deterministic=True).deterministic == ratio
    assert checked(data, problem=rules, target=ratio).forced
    if ratio:
        beyond = ratio * Fraction(1001 if rules.objective == "cost" else 999, 1000)
        assert checked(data, problem=rules, target=beyond).forced is False
    return ratio


@pytest.mark.parametrize(
    "scale", [1, Fraction(1, 7), 10**5, 10**7 + 1, 10**40, Fraction(1, 10**40)]
)
@pytest.mark.parametrize("seed", range(8))
def test_random_rules(compiled, seed, scale):
    rng = random.Random(f"{seed} {scale}")
    rules = scaled_rules(rng.random(), ["gain", "cost"][seed % 2], scale, less=seed % 3 // 2)
    ending = rng.choice([{}, {}, {"prefixes": False}, {"promise": 9 * scale}])
    ratio = agree({"alphabet": [0, 1, 2], "length": 4} | ending, rules)
    assert compiled or ratio is None or not Fraction(1, 7) <= scale <= 10**5


@dataclass(frozen=True)
class Speeds(Problem):
    objective = "cost"
    slow: int = 3
    fee: int = 0

    def item(self, size: int):
        return size

    def start(self):
        return 0, 0

    def moves(self, history, state):
        yield Move("slow", (state[0] + self.slow * history[-1], state[1]))
        yield Move("fast", (state[0], state[1] + 2 * history[-1]), self.fee)

    def value(self, history, state):
        return max(state)


class Rising(Speeds):
    costs_only_rise = True


@pytest.mark.parametrize("rules", [Speeds, Rising])
@pytest.mark.parametrize("seed", range(6))
def test_a_cap_on_opt_changes_no_ratio(compiled, rules, seed):
    rng = random.Random(seed)
    data = {"slow": rng.randint(2, 5), "fee": rng.choice([0, 0, 1]), "length": 4}
    data |= {"alphabet": rng.sample(range(1, 9), 3)} | rng.choice([{}, {"promise": 25}])
    assert agree(data, rules) >= 1 and compiled


def test_a_false_declaration_gets_nothing_false_certified(compiled):
    class Refunds(Speeds):
        costs_only_rise = True

        def moves(self, history, state):
            yield from super().moves(history, state)
            if history[-1] == 1 and max(state) > 9:
                yield Move("refund", (1, 1))

    data = {"alphabet": [1, 2, 5], "length": 4}
    true = lowerbounds.solve(listed(data, Refunds), problem=Refunds).deterministic
    try:
        result = checked(data, problem=Refunds, deterministic=True)
    except InputError as error:
        assert "costs_only_rise" in str(error)
    else:
        assert result.bound <= true and (result.bound == true or not result.certified)


def test_a_full_memory_forgets_and_goes_on(compiled, monkeypatch):
    times, forget = [], memory.Memory._forget
    monkeypatch.setattr(memory.Memory, "_forget", lambda own: times.append(1) or forget(own))
    packets = [{"urgent": u, "patient": p} for p in range(1, 11) for u in range(p)]
    monkeypatch.setattr(memory, "_MOST", 60)
    data = {"problem": "packets", "alphabet": packets, "length": 4}
    assert checked(data, deterministic=True, max_states=1).bound == Fraction(3, 4) and times


@pytest.mark.parametrize(
    "ending", [{"length": 4}, {"length": 4, "prefixes": False}, {"promise": 12}]
)
def test_an_algorithm_is_the_same_in_batches_of_any_size(compiled, monkeypatch, ending):
    data = {"alphabet": [1, 2, 5]} | ending
    expected = checked(data, problem=Speeds, deterministic=True).certificate()
    monkeypatch.setattr(writer, "_BATCH", 0)
    assert checked(data, problem=Speeds, deterministic=True).certificate() == expected
    assert compiled and expected["deterministic"]["algorithm"]


class Counting(Speeds):
    """Only the fourth job of size 2 in a row shows that these rules look back."""

    def value(self, history, state):
        return max(state) + (7 if state == (24, 0) and len(history) == 4 else 0)


def test_rules_that_look_back_late_are_not_merged(compiled):
    data = {"alphabet": [2, 3], "length": 4}
    assert agree(data, Counting)
    assert "newest" not in lowerbounds.solve(data, problem=Counting).certificate()
    assert lowerbounds.solve(data, problem=Speeds).certificate()["newest"]


def swallowing(history):
    try:
        return history[-2]
    except Exception:
        return 0


@pytest.mark.parametrize(
    "reading",
    [
        swallowing,
        sum,
        len,
        lambda history: history[0],
        lambda history: history.count(2),
        lambda history: 9 * (history == (2, 2)),
        lambda history: len(history) if type(history) is tuple else 0,
    ],
)
def test_no_way_to_look_back_is_missed(compiled, reading):
    class Looking(Speeds):
        def value(self, history, state):
            return max(state) + 5 * reading(history)

    assert agree({"alphabet": [2, 9], "length": 4}, Looking)
