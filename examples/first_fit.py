"""An algorithm of one's own, and a coin flip between two settings of it."""

from fractions import Fraction

from lowerbounds import Algorithm, Decision, Mixture


class FirstFit(Algorithm):
    """Hire whoever keeps the team's share within a budget, and never dismiss."""

    def __init__(self, budget: Fraction = Fraction(1, 2)):
        self.budget = budget

    def step(self, number, agent, team):
        share = sum(member.share for member in team.values())
        return Decision(hire=share + agent.share <= self.budget)


two_budgets = Mixture([(Fraction(1, 2), FirstFit), (Fraction(1, 2), lambda: FirstFit(1))])
