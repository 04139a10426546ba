"""Listed evidence whose numbers are functions of a small parameter."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from lowerbounds.answers.answer import Answer
from lowerbounds.answers.limits import with_limit
from lowerbounds.answers.question import Question, Settings
from lowerbounds.evidence.listed import tables
from lowerbounds.evidence.listed.arrivals import Arrivals
from lowerbounds.evidence.listed.randomized import bounds_of, scores_data
from lowerbounds.evidence.mixtures import (
    deterministic_data,
    replay_steps,
    solution_data,
    with_solution_limit,
)
from lowerbounds.files.atomic import PathLike
from lowerbounds.showing.page import Section
from lowerbounds.showing.symbolic import first_term, function_data, sympy_limit, to_sympy
from lowerbounds.showing.tables import Table
from solvers.game.solution import Policy, Score, Solution
from solvers.listed.solve import check_method
from solvers.model.bounds import between
from solvers.model.errors import InputWarning, RulesError
from solvers.model.exact import Interval, exact_text, short_text
from solvers.model.plain_points import parting_point
from solvers.model.signs import Signs
from solvers.model.terms import Range
from solvers.symbolic.solve import build, solve_both, solve_deterministic


def answer(question: Question, settings: Settings) -> Answer:
    """Solve in the field of functions, and have the plain rules confirm the game."""
    assert question.symbolic
    (small, signs, plain), instance = question.symbolic, question.instance
    check_method(settings.method, settings.solver)
    control, solution, policy = settings.control(), None, None
    game, terms = build(instance.problem, instance.family, signs, settings.max_states, control)
    if "randomized" in question.asked:
        solution = solve_both(game, terms, signs, control, settings.method, settings.solver)
        bounds = bounds_of(solution)
    else:
        ratio, policy = solve_deterministic(game, signs, control)
        bounds = tuple(between("deterministic", ratio, ratio, game.sign))
    up_to = confirm(instance, plain, signs, game.peak_states)
    warn_of(signs.provisos)
    terms = replace(terms, symbolic=Range(str(small), up_to, frozenset(signs.provisos)))
    bounds = tuple(replace(bound, value=small.lift(bound.value)) for bound in bounds)
    return SymbolicResult(
        instance, terms, bounds, question.asked, solution, policy, game.peak_states
    )


def confirm(
    instance: Any, plain: Callable[[Fraction], Any], signs: Signs, states: int, wide: Any = None
) -> Fraction:
    """The end of ε's range, once the plain rules have given the same game within it."""
    up_to = signs.widest(wide or Fraction(0)) if signs.variable.name else Fraction(1)
    if point := parting_point(instance, plain, signs, up_to, 2 * states, wide):
        name, value = (
            (signs.variable.name, point) if signs.variable.name else (signs.variable.wide, wide)
        )
        raise RulesError(
            f"at {name} = {short_text(value)} the plain rules give another game than they do "
            "with a symbolic number: they may read its type or its text, or look it up in a set"
            f"{''.join(signs.provisos.values())}; compare with == and <, or use sweep"
        )
    return up_to


def warn_of(provisos: Mapping[Any, str]) -> None:
    """Say where the rules have weakened the claim."""
    for proviso, place in provisos.items():
        use = "text" if proviso == "text" else "a set or a dictionary"
        said = f"a symbolic number goes into {use}{place}, so the claim is weaker; see its sentence"
        warnings.warn(said, InputWarning, 3)


@dataclass(frozen=True, repr=False)
class SymbolicResult(Answer):
    """The best ratios for each value of ``variable`` in (0, ``up_to``], as SymPy expressions.

    Those of a ratio that was not computed are None.
    """

    _solution: Solution | None
    _policy: Policy | None
    """The evidence where only the deterministic ratio was asked for."""
    _states: int

    @property
    def _range(self) -> Range:
        assert self.terms.symbolic
        return self.terms.symbolic

    @property
    def up_to(self) -> Fraction:
        """The end of the range. The formulas may hold beyond it, but that is not shown."""
        return self._range.up_to

    @property
    def provisos(self) -> frozenset[str]:
        """With "sets" or "text", the formulas may fail at finitely many values of the range."""
        return self._range.provisos

    @property
    def variable(self) -> Any:
        """The parameter's symbol."""
        return to_sympy(self.bound.variable.polynomial([0, 1]))

    @property
    def randomized(self) -> Any:
        """The best randomized ratio."""
        return self._solution and to_sympy(self.bound)

    @property
    def deterministic(self) -> Any:
        """The best deterministic ratio."""
        return None if (ratio := self._exact("deterministic")) is None else to_sympy(ratio)

    @property
    def limit(self) -> Any:
        """The randomized ratio's limit at 0, which may be infinite."""
        return self._solution and sympy_limit(self.bound)

    @property
    def deterministic_limit(self) -> Any:
        """The same for the deterministic ratio."""
        return None if (ratio := self._exact("deterministic")) is None else sympy_limit(ratio)

    @property
    def first_term(self) -> Any:
        """The first term of the randomized ratio's expansion, after a finite limit."""
        return self._solution and to_sympy(first_term(self.bound))

    @property
    def adversary(self) -> tuple[Score, ...]:
        """Yao's distribution: the inputs of positive probability."""
        numbers = "optimum", "expected", "probability", "ratio_probability"
        return tuple(
            replace(score, **{name: to_sympy(getattr(score, name)) for name in numbers})
            for score in (self._solution.adversary if self._solution else ())
        )

    @property
    def mixture(self) -> tuple[Policy, ...]:
        """An optimal algorithm."""
        policies = self._solution.mixture if self._solution else filter(None, [self._policy])
        return tuple(replace(p, probability=to_sympy(p.probability)) for p in policies)

    def _tables(self) -> list[Table]:
        ratios = [(b.of.capitalize(), b.value) for b in self._bounds if b.side == "hard"]
        rows = [(of, ratio, ratio.limit(), first_term(ratio), self.up_to) for of, ratio in ratios]
        overview = Table("Best ratios", ["", "Ratio", "Limit", "First term", "Up to"], rows)
        if not (own := self._solution):
            assert self._policy
            return [overview, tables.policy_table(self.instance, self._policy)]
        mixture = tables.mixture_table(Arrivals(self.instance, own.adversary), own)
        return [tables.yao_table(own), mixture, tables.binding_table(own), overview]

    def _data(self) -> dict[str, Any]:
        return scores_data(self._solution) if self._solution else {}

    def _certificate(self) -> dict[str, Any]:
        claim = function_data(self.bound) if self._solution else {}
        claim["up_to"] = exact_text(self.up_to)
        claim |= {"provisos": sorted(self.provisos)} if self.provisos else {}
        head = self._head("symbolic", claim) | {"parameter": self._range.parameter}
        if self._solution:
            return with_solution_limit(head | solution_data(self._solution), self._solution)
        assert self._policy
        data = head | deterministic_data(self.bound, self._policy)
        return with_limit(data, self._states, replay_steps([self._policy]))

    def save_picture(self, path: PathLike) -> None:
        """Draw the ratios over the range, as .png, .svg or .pdf."""
        from lowerbounds.showing.figures import save_figure
        from lowerbounds.showing.plots import Tendency, sweep_figure

        points = [self.up_to * Fraction(k, 25) for k in range(1, 26)]
        curves = {
            str(b.of): [(x, Interval(b.value.at(x), b.value.at(x))) for x in points]
            for b in self._bounds
            if b.side == "hard"
        }
        name = self._range.parameter
        save_figure(sweep_figure(self._title, name, "best ratio", curves, Tendency(True)), path)

    def _proof(self) -> str:
        from lowerbounds.evidence.listed.proof import proof_text

        return proof_text(self, self._solution) if self._solution else super()._proof()

    def _sections(self) -> list[Section]:
        if not (own := self._solution):
            return tables.deterministic_sections(self.instance, self._policy, True)
        arrivals = Arrivals(self.instance, own.adversary)
        return [tables.adversary_section(arrivals, own), tables.algorithm_section(arrivals, own)]
