"""The compiled search, and the tables under it, are held to the plain search."""

import random
from fractions import Fraction

import pytest
from alphabets import Related, checked, stretching

import lowerbounds
from lowerbounds import LimitError, Move, RulesError
from lowerbounds.problems.makespan.listing import Makespan
from proofs_check import check_certificate
from solvers.alphabet import board, compiled
from solvers.alphabet.deterministic import Game
from solvers.alphabet.plain import PlainSearch
from solvers.alphabet.strategy import Bar
from solvers.alphabet.table import Request
from solvers.game.control import Control
from solvers.model.work import Step


@pytest.mark.parametrize(
    ("bins", "grid", "load", "forced"),
    [
        (2, 3, 4, True),
        (2, 9, 13, False),
        (3, 14, 19, True),
        (3, 14, 20, False),
        (4, 14, 19, True),
        (3, 33, 45, True),
        (5, 14, 19, True),
        (3, 41, 56, False),
        (6, 11, 15, True),
    ],
)
def test_verdicts_of_lhommes_program(bins, grid, load, forced):
    result = stretching(bins, grid, target=Fraction(load, grid))
    assert result.forced is result.to_dict()["forced"] is forced
    if result.certified and bins < 5:
        assert check_certificate(result.certificate()).forced is forced
    assert result.certified is (forced or bins == 2)
    assert ("Not certified" in result.summary()) is not result.certified


def random_game(seed):
    rng = random.Random(seed)
    if seed % 2:
        rules = Related(rng.choice([(1, 1), (1, 2), (2, 3)]), rng.choice([0, Fraction(1, 2)]))
        promise, sizes = rng.randint(2, 3), rng.sample(range(1, 6), 3)
    else:
        rules, promise = Makespan(rng.randint(2, 3)), rng.randint(3, 6)
        sizes = rng.sample(range(1, promise + 2), 3)
    data = {"alphabet": sizes, "promise": promise, "against": "promise"}
    return lowerbounds.load(data, problem=rules)


@pytest.mark.parametrize("seed", range(30))
def test_every_bar_as_the_plain_search_decides_it(seed):
    instance = random_game(seed)
    game, promise = Game(instance.problem, instance.alphabet, 10**7), instance.alphabet.promise
    for halves in range(2 * int(promise), 3 * int(promise) + 1):
        for strict in False, True:
            bar = Bar(-Fraction(halves, 2) / promise, strict)
            fast, plain = game.search(bar, Control()), PlainSearch(game.situations, bar, 10**8)
            assert isinstance(fast, compiled.CompiledSearch)
            assert fast.decide(fast.root, Control()) == plain.decide(plain.root, Control())
    assert checked(instance, deterministic=True).certified


@pytest.mark.parametrize(("machines", "top"), [(1, 4), (2, 5), (4, 6)])
def test_the_table_of_loads_is_the_rules(machines, top):
    rules, sizes = Makespan(machines), [3, 1, 2, 9]
    table = rules.state_table(Request(sizes, top + 1, True, 10**8))
    states = [table.state(number)[0] for number in range(len(table.grades))]
    assert states[0] == rules.start() and len(set(states)) == len(states)
    assert list(table.grades) == sorted(table.grades) == list(map(sum, states))
    for state, rows in zip(states, table.moves, strict=True):
        for size, row in zip(sizes, rows, strict=True):
            reached = [m.state for m in Step(rules, [size]).replies(state) if m.state[0] <= top]
            assert [states[number] for number in row[: len(reached)]] == reached
            assert all(row[len(reached) :] == -1)


@pytest.mark.parametrize(("grid", "load", "forced"), [(14, 19, True), (11, 15, False)])
def test_a_full_store_forgets_and_goes_on(monkeypatch, grid, load, forced):
    real, packed = compiled.new_store, []
    monkeypatch.setattr(compiled, "new_store", lambda board, _: real(board, 8_000))
    pack = compiled.loop.pack
    monkeypatch.setattr(compiled.loop, "pack", lambda *a: packed.append(a[-1]) or pack(*a))
    result = stretching(4, grid, target=Fraction(load, grid))
    assert result.forced is forced and min(packed) < 1
    assert not forced or check_certificate(result.certificate()).forced


@pytest.mark.parametrize("most", [0, 2])
def test_recent_sets_that_share_a_slot_change_nothing(monkeypatch, most):
    expected = stretching(4, 14, target="19/14").certificate()
    monkeypatch.setattr(board, "_MOST_RECENT", most)
    assert stretching(4, 14, target="19/14").certificate() == expected
    assert stretching(4, 11, target="15/11").forced is False


def test_the_plain_cache_forgets_and_goes_on():
    parameters = {"machines": 2, "largest": 4, "length": 4}
    result = checked("makespan", parameters, deterministic=True, max_memory=5e-5)
    assert result.deterministic == Fraction(3, 2)


@pytest.mark.parametrize(("target", "forced"), [(0, True), ("1/9", True), (1, True), (5, False)])
def test_targets_at_the_extremes(target, forced):
    assert checked("bin-stretching", target=target).forced is forced


def test_tables_beyond_the_memory_are_refused():
    with pytest.raises(LimitError, match="--max-memory"):
        stretching(30, 30, target="4/3")


def test_costs_that_fall_are_noticed():
    class Refunding(Related):
        reads_last, costs_only_rise = 1, True

        def moves(self, history, state):
            yield from super().moves(history, state)
            yield Move("empty", self.start())

    data = {"alphabet": [1], "promise": 2, "against": "promise"}
    with pytest.raises(RulesError, match="'empty' lowers a cost"):
        lowerbounds.solve(data, problem=Refunding, target=2)
