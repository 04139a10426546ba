"""Released names stay. Add to these lists with each release, and never take from them."""

import importlib

import pytest

import lowerbounds

ERRORS = "CheckError InputError InputWarning LimitError LowerboundsError RulesError SolverError"
RELEASED = {
    "solvers": f"{ERRORS} Draw Family Game Interval Move Problem Solution Stage solve_game "
    "Choice Invariant Now Player Turn",
    "lowerbounds": f"{ERRORS} Agent Algorithm Decision Instance Interval Mixture Move Problem "
    "IntervalResult Invariant RangesResult RefinedResult refine sqrt "
    "AsymptoticResult Choice Player Turn WorstCase "
    "Result RunResult SearchResult SidesResult SweepResult SymbolicResult "
    "ImpossibleResult auxiliary_share balance_point export is_monotone "
    "is_submodular load phi quality_groups run search set_function_instance solve sweep",
    "proofs_check": "Audit Claim Evidence Finding Lists agents argument check_certificate "
    "algorithm_ratio "
    "check_claims check_paper claim cross_check fact for_all game_value identity limit nonnegative",
}


@pytest.mark.parametrize("name", RELEASED)
def test_public_names(name):
    package = importlib.import_module(name)
    assert sorted(package.__all__) == sorted(RELEASED[name].split())
    assert all(callable(getattr(package, public)) for public in package.__all__)


class Reaching(lowerbounds.Problem):
    def __init__(self, target: int = 1, workers: int = 0):
        self.target = target + workers

    def start(self):
        return None

    def moves(self, history, state):
        return [lowerbounds.Move("take", None, self.target)]


def test_an_option_of_the_rules_keeps_its_keyword():
    data = {"sequences": [[1]]}
    assert lowerbounds.solve(data, problem=Reaching, target=5, workers=2).scores[0].optimum == 7
    assert (
        lowerbounds.solve(lowerbounds.load(data, problem=Reaching), target=3).scores[0].optimum == 3
    )
    assert lowerbounds.solve(data, problem=Reaching, deterministic=True).deterministic == 1
