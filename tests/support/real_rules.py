"""Rules that compute with their items' sizes, and that are not built in."""

import random
from dataclasses import dataclass
from fractions import Fraction

from lowerbounds import Move, Problem


@dataclass(frozen=True)
class Speeds(Problem):
    """Two machines, of speeds 1 and `speed`."""

    objective = "cost"
    speed: Fraction

    def item(self, size: Fraction):
        return size

    def start(self):
        return 0, 0

    def moves(self, history, loads):
        yield Move("slow", (loads[0] + history[-1], loads[1]))
        yield Move("fast", (loads[0], loads[1] + history[-1]))

    def value(self, history, loads):
        return max(loads[0], loads[1] / self.speed)


def sized_rules(seed, objective):
    """Seeded rules that add, scale and compare sizes. Some of their thresholds make jumps."""
    rng = random.Random(seed)
    bar, fee, keep = (Fraction(rng.randint(1, 6), 2) for _ in range(3))
    strict, paying = rng.random() < 0.5, rng.random() < 0.5

    class Sized(Problem):
        def item(self, size: Fraction):
            return abs(size)

        def start(self):
            return 0

        def moves(self, history, held):
            size = history[-1]
            yield Move("pass", held, min(size, fee) if paying else 0)
            yield Move("swap", size, held / keep if paying else 0)
            if held + size < 2 * bar if strict else held + size <= 2 * bar:
                yield Move("add", held + size)

        def value(self, history, held):
            return abs(held - bar) + fee * (held == history[-1]) if objective == "cost" else held

    Sized.objective = objective
    return Sized
