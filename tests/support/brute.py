"""A solver for tiny games that shares no code with the product.

It lists the payoffs of every deterministic algorithm, and solves that matrix game in fractions.
"""

import itertools
from fractions import Fraction


def subsets(items):
    items = list(items)
    return [frozenset(c) for k in range(len(items) + 1) for c in itertools.combinations(items, k)]


def matrix_value(columns):
    """max over mixtures of columns of the least entry, by a tableau simplex with Bland's rule."""
    columns = [c for c in set(columns) if not any(dominates(o, c) for o in set(columns))]
    shift, size = 1 - min(map(min, columns)), len(columns[0])
    rows = [
        [Fraction(x + shift) for x in column] + [int(i == k) for i in range(len(columns))] + [1]
        for k, column in enumerate(columns)
    ]
    costs = [-1] * size + [0] * (len(columns) + 1)
    basis = list(range(size, size + len(columns)))
    while (j := next((j for j, c in enumerate(costs[:-1]) if c < 0), None)) is not None:
        _, _, i = min((Fraction(r[-1]) / r[j], basis[i], i) for i, r in enumerate(rows) if r[j] > 0)
        rows[i], basis[i] = [Fraction(x) / rows[i][j] for x in rows[i]], j
        for row in (*rows[:i], *rows[i + 1 :], costs):
            row[:] = [x - row[j] * y for x, y in zip(list(row), rows[i], strict=True)]
    return 1 / costs[-1] - shift


def dominates(first, second):
    return first != second and all(a >= b for a, b in zip(first, second, strict=True))


def ratios(inputs, observe, options, value, optimum, start, sign=1):
    """(randomized, deterministic), or None if no algorithm has a finite ratio.

    An input is a list of (sequence, probability). `options(prefix, state)` lists (state, payoff).
    """
    ends = [(k, tuple(s), p) for k, outcomes in enumerate(inputs) for s, p in outcomes]

    def vectors(depth, alive, state, paid):
        here = [0] * len(inputs)
        groups = {}
        for k, sequence, p in alive:
            if len(sequence) == depth:
                here[k] += sign * p * (paid + value(sequence, state))
            else:
                groups.setdefault(observe(sequence[: depth + 1]), []).append((k, sequence, p))
        found = {tuple(here)}
        for group in groups.values():
            below = set()
            for after, payoff in options(group[0][1][: depth + 1], state):
                below |= vectors(depth + 1, group, after, paid + payoff)
            below = [v for v in below if not any(dominates(o, v) for o in below)]
            found = {tuple(map(sum, zip(a, b, strict=True))) for a in found for b in below}
        return found

    optima = [Fraction(sum(p * optimum(tuple(s)) for s, p in outcomes)) for outcomes in inputs]
    columns = [
        tuple(x / o for x, o in zip(vector, optima, strict=True) if o)
        for vector in vectors(0, ends, start, 0)
        if all(o or x >= 0 for x, o in zip(vector, optima, strict=True))
    ]
    if not columns:
        return None
    if not any(optima):
        return 1, 1
    return sign * matrix_value(columns), sign * max(map(min, columns))


def prefix_inputs(sequences, shuffled=False):
    prefixes = [tuple(s[:k]) for s in sequences for k in range(1, len(s) + 1)]
    orders = [list(itertools.permutations(p)) if shuffled else [p] for p in prefixes]
    return [[(order, Fraction(1, len(listed))) for order in listed] for listed in orders]


def contract_ratios(sequences, f, preemption=True, shuffled=False, recourse=0):
    """OMAC from its definition. An agent is (cost, anything), and f takes a list of the latter."""

    def reward(prefix, team):
        return Fraction(f([prefix[i][1] for i in team])) if team else 0

    def utility(prefix, team):
        share = 0
        for i in team:
            marginal = reward(prefix, team) - reward(prefix, team - {i})
            if prefix[i][0] and marginal <= 0:
                return None
            share += prefix[i][0] and prefix[i][0] / marginal
        return (1 - share) * reward(prefix, team)

    def observe(prefix):
        return prefix[-1][0], tuple(reward(prefix, team) for team in subsets(range(len(prefix))))

    def options(prefix, state):
        held, used = state
        for team in subsets(range(len(prefix))):
            rehires = used + len(team - held - {len(prefix) - 1})
            if (
                rehires <= recourse
                and (preemption or held <= team)
                and utility(prefix, team) is not None
            ):
                yield (team, rehires), 0

    def optimum(prefix):
        return max(utility(prefix, team) or 0 for team in subsets(range(len(prefix))))

    inputs = prefix_inputs(sequences, shuffled)
    return ratios(
        inputs, observe, options, lambda p, s: utility(p, s[0]), optimum, (frozenset(), 0)
    )
