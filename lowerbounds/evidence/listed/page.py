"""The sections of the page of a listed family, with their pictures."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from lowerbounds.evidence.algorithm.algorithms import given
from lowerbounds.evidence.algorithm.listed import played
from lowerbounds.evidence.listed.arrivals import Arrivals
from lowerbounds.evidence.listed.figure import game_figure
from lowerbounds.evidence.listed.tables import adversary_section, algorithm_section
from lowerbounds.instances.instance import Instance
from lowerbounds.problems.catalogue import listing_of
from lowerbounds.showing.figures import picture
from lowerbounds.showing.page import Block, Section
from lowerbounds.showing.plots import Curve, adversary_figure, ratio_figure
from lowerbounds.showing.words import subject_text
from solvers.game.solution import Solution
from solvers.model.errors import InputError


def ratio_curves(instance: Instance, solution: Solution) -> dict[str, Curve]:
    """The worst ratio at each length, of the solution and of the problem's own algorithms."""
    worse = min if solution.objective == "gain" else max

    def curve(ratios: Iterable[tuple[int, Fraction | None]]) -> Curve:
        found: dict[int, Fraction] = {}
        for length, ratio in ratios:
            if ratio is not None:
                found[length] = worse(found.get(length, ratio), ratio)
        return found

    own = "optimal" if solution.randomized.exact else "best found"
    curves = {own: curve((score.input.length, score.ratio) for score in solution.scores)}
    listing = None if instance.family.consistency else listing_of(instance.problem)
    for name in listing.arena.compared if listing and listing.arena else ():
        try:
            runs = played(instance, given(name, {}, instance)).inputs
        except InputError:  # It is not for these options, or it dismisses without preemption.
            continue
        curves[name] = curve((p.input.length, p.ratio.lower) for p in runs if p.ratio)
    return curves


def play_sections(arrivals: Arrivals, solution: Solution) -> list[Section]:
    """The adversary and the algorithm. A chart that would have a single point is left out."""
    subject, yao, ratios = subject_text(arrivals.instance), list[Block](), list[Block]()
    if len({score.ratio_probability for score in solution.adversary}) > 1:
        figure = adversary_figure(subject, solution.adversary)
        yao.append(picture(figure, "Yao's distribution."))
    game = picture(
        game_figure(arrivals, solution),
        "The states that the algorithm holds, with their probabilities. Above them is what "
        "arrived, and how often the adversary stops there (for E[ALG/OPT]). A line's width is the "
        "probability that the algorithm takes it.",
    )
    if len({score.input.length for score in solution.scores if score.optimum}) > 1:
        figure = ratio_figure(subject, solution.bound, ratio_curves(arrivals.instance, solution))
        ratios.append(picture(figure, "The worst ratio among the inputs of each length."))
    title, blocks = algorithm_section(arrivals, solution, game)
    return [adversary_section(arrivals, solution, *yao), Section(title, [*blocks, *ratios])]
