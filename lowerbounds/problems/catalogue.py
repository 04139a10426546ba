"""The one list of the built-in problems, and look-ups in it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from lowerbounds.instances.instance import CUSTOM
from lowerbounds.interfaces.arena import Arena
from lowerbounds.interfaces.listing import Listing
from lowerbounds.problems import (
    bahncard,
    bidding,
    bin_packing,
    buyback,
    chores,
    colouring,
    delays,
    edge_matching,
    line,
    list_update,
    matching,
    migration,
    one_max,
    packets,
    paging,
    postdoc,
    prophet,
    queues,
    recourse_matching,
    related,
    reservation,
    secretary,
    servers,
    shortlist,
    ski_rental,
    task_system,
    testing,
)
from lowerbounds.problems.bpplib import BPPLIB_FILES
from lowerbounds.problems.knapsack import listing as knapsack
from lowerbounds.problems.makespan import job_list, listing as makespan
from lowerbounds.problems.omac import hidden_cells, listing as omac
from solvers.model.errors import InputError
from solvers.model.fields import unknown
from solvers.model.instance import Rules, class_of
from solvers.model.problem import Problem

_MODULES = (
    omac,
    hidden_cells,
    knapsack,
    list_update,
    makespan,
    job_list,
    matching,
    paging,
    prophet,
    secretary,
    bahncard,
    bidding,
    bin_packing,
    chores,
    colouring,
    edge_matching,
    recourse_matching,
    one_max,
    packets,
    postdoc,
    servers,
    shortlist,
    ski_rental,
    task_system,
    delays,
    migration,
    queues,
    related,
    testing,
    buyback,
    reservation,
    line,
)

PROBLEMS: dict[str, Listing] = {module.LISTING.name: module.LISTING for module in _MODULES}
# Users may copy a problem's file, so it imports no reader.
PROBLEMS["bin-packing"] = replace(bin_packing.LISTING, text=BPPLIB_FILES)
DEFAULT = omac.LISTING
"""The problem of data that names none."""
OTHER_PROBLEM = (
    "another problem needs --problem NAME or --problem FILE.py:Name (problem= in Python)"
)
FAMILIES = {name: f for listing in PROBLEMS.values() for name, f in listing.families.items()}
ALGORITHMS: dict[str, Callable[..., Any]] = {
    name: make
    for listing in (*PROBLEMS.values(), DEFAULT)
    for name, make in listing.algorithms.items()
}
"""Each built-in algorithm's name, and a maker that shows its parameters."""


def listing_of(rules: Rules | None) -> Listing | None:
    """The listing of built-in rules. A subclass has none: its rules may be any."""
    kind = None if rules is None else class_of(rules)
    return next((listing for listing in PROBLEMS.values() if listing.rules is kind), None)


def arena_of(problem: Problem) -> Arena:
    """Where algorithms are played on a problem."""
    if (listing := listing_of(problem)) and listing.arena:
        return listing.arena(problem)
    names = " and ".join(name for name, listing in PROBLEMS.items() if listing.arena)
    raise InputError(f"an Algorithm is for the problems {names} only; for others, write a Player")


def built_in(name: str, problem: Problem) -> Callable[..., Any]:
    """A built-in algorithm, if it is one for these rules."""
    listing = listing_of(problem)
    if listing and name in listing.players:
        return listing.players[name]
    if listing and listing.arena and not any(name in other.players for other in PROBLEMS.values()):
        return listing.arena(problem).built_in(name)
    owners = " and ".join(own for own, other in PROBLEMS.items() if name in other.algorithms)
    raise InputError(f"the algorithm {name} is for {owners} only")


def problem_named(name: object, given: Rules | None) -> tuple[str, Rules]:
    """The name and the rules for data. It names built-in rules; others come from the caller."""
    if given is not None:
        bare, listing = class_of(given).__name__, listing_of(given)
        own = listing.name if listing else CUSTOM + bare
        if name is not None and name not in (own, bare):
            raise InputError(f"the instance is for the problem {name!r}, not for {own!r}")
        return own, given
    if isinstance(name, str) and name.startswith(CUSTOM):
        raise InputError(
            f"the instance is for a problem of its author's, {name!r}; "
            "name its rules with --problem FILE.py:Name, or with the argument problem= in Python"
        )
    name = DEFAULT.name if name is None else name
    if not isinstance(name, str) or name not in PROBLEMS:
        raise unknown("problem", name, PROBLEMS)
    return name, PROBLEMS[name].rules
