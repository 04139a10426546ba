"""A problem of one's own: sell one asset, at one of the prices that arrive."""

from dataclasses import dataclass
from fractions import Fraction

from lowerbounds import Move, Problem


@dataclass(frozen=True)
class Selling(Problem):
    """If the prices stop before the asset is sold, it fetches `floor`."""

    floor: Fraction = Fraction(1)

    def item(self, price: Fraction):
        return price

    def start(self):
        return "unsold"

    def moves(self, history, state):
        yield Move("wait", state)
        if state == "unsold":
            yield Move("sell", "sold", payoff=history[-1])

    def value(self, history, state):
        return self.floor if state == "unsold" else 0


def doubling(n: int = 3):
    """The prices 2, 4, ..., 2^n. They may stop after any of them."""
    return {"sequences": [[{"price": 2**day} for day in range(1, n + 1)]]}
