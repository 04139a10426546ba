"""Claims about one's own model. Check them with `proofs-check claims claims.py`."""

from fractions import Fraction
from pathlib import Path

import sympy

from lowerbounds import run
from proofs_check import Lists, agents, claim, for_all, game_value, limit, nonnegative

MODEL = Path(__file__).with_name("selling.py")


@claim("best-share", expect="proved")
def best_share():
    """An agent of quality q yields at most q/4."""
    share, q = sympy.symbols("share q", positive=True)
    return nonnegative("q/4 − g", q / 4 - (1 - share) * share * q)


@claim("ski-limit", expect="proved")
def ski_limit():
    """The ratio of ski rental tends to e/(e−1)."""
    b = sympy.Symbol("b", positive=True)
    return limit("the limit", 1 / (1 - (1 - 1 / b) ** b), b, sympy.oo, sympy.E / (sympy.E - 1))


@claim("selling-is-hard")
def selling_is_hard():
    """No seller has a ratio above 5/8."""
    return game_value(
        "doubling prices", f"{MODEL}:doubling", problem=f"{MODEL}:Selling", at_most="5/8"
    )


@claim("bp-alone", expect="refuted")
def bp_alone():
    """BP by itself is 1/2-competitive."""

    def holds(sequence):
        items = [{"share": agent.share, "reward": agent.reward} for agent in sequence]
        return run({"sequences": [items]}, "bp").worst_ratio.lower >= Fraction(1, 2)

    return for_all("its ratio", Lists(agents(["1/4", "3/4"], [1, 9]), 6, sample=100), holds)
