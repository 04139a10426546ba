"""Rules, a player and an invariant for all real inputs."""

from fractions import Fraction

from lowerbounds import Invariant, Move, Player, Problem


class Machines(Problem):
    """Each job goes to one of two machines, and the cost is the top load."""

    objective = "cost"

    def item(self, size: Fraction):
        return size

    def start(self):
        return 0, 0

    def moves(self, history, loads):
        (left, right), size = loads, history[-1]
        return Move("left", (left + size, right)), Move("right", (left, right + size))

    def value(self, history, loads):
        return max(loads)

    def optimum_bounds(self, sizes):
        return [sum(sizes) / 2, *sizes]


class Greedy(Player):
    def choose(self, turn):
        return min(turn.moves, key=lambda move: max(move.state))


class Balanced(Invariant):
    def holds(self, now):
        (left, right), total = now.state, sum(now.offline)
        close = abs(left - right) <= now.offline_score
        return min(now.offline) >= 0 and left + right == total and close


def jobs(length: int = 5):
    return {"ranges": {"size": "(0, inf)"}, "length": length}
