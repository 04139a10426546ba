"""The refutation of Theorem 5.2 in Coq: it compiles, and it speaks of our OMAC."""

import json
import random
from fractions import Fraction
from importlib.resources import files

import pytest
from compiling import CLOSED, compiled, coqc, needs_coq

from lowerbounds import Algorithm, Decision, Mixture, run
from lowerbounds.problems.omac.algorithms.prefix import gain
from lowerbounds.problems.omac.arrays import Omac
from proofs_check.paper.model import data_of, hired, listed, optimum, totals

PROOF = (files("proofs_check.coq") / "theorem_5_2.v").read_text(encoding="utf-8")


class Max(Algorithm):
    def __init__(self):
        self.v = 0

    def step(self, number, agent, team):
        alone = (1 - agent.share) * agent.reward
        better, self.v = alone > self.v, max(alone, self.v)
        return Decision(hire=better, dismiss=list(team) if better else [])


class Prefix(Algorithm):
    """As docs/results.md has it: rank by quality, and stop at the first who does not raise g."""

    def __init__(self):
        self.offered = []

    def step(self, number, agent, team):
        if agent.reward > 0 and agent.share <= Fraction(1, 2):
            self.offered.append((agent.share / agent.reward, number, agent))
        share, reward, wanted = 0, 0, set()
        for _, who, member in sorted(self.offered):
            if gain(share, reward, member.share, member.reward) <= 0:
                break
            share, reward, wanted = share + member.share, reward + member.reward, wanted | {who}
        return Decision(hire=number in wanted, dismiss=set(team) - wanted)


class Switch(Algorithm):
    def __init__(self):
        self.seen, self.max, self.prefix = [], Max(), Prefix()

    def step(self, number, agent, team):
        self.seen.append(agent)
        decision = self.max.step(number, agent, team)
        if optimum(self.seen) > 2 * self.max.v:
            return self.prefix.step(number, agent, team)
        self.prefix = Prefix()
        return decision


PARTS = {"PREFIX 0": Prefix, "SWITCH": Switch, "MAX": Max}
MIXTURE = Mixture([(Fraction(3, 7), Prefix), (Fraction(1, 7), Switch), (Fraction(3, 7), Max)])


def samples():
    """Inputs with ties, free and worthless agents, and shares of 1/2, 1 and more."""
    rng = random.Random(1)
    shares = ["0", "1/20", "1/20", "1/10", "1/10", "1/8", "1/4", "2/5", "1/2", "3/4", "1", "3/2"]
    # SWITCH leaves MAX, returns to it, and leaves it again.
    yield listed(*[("1/20", 1)] * 4, ("3/4", 12), ("0", 2), ("0", 2), ("1/10", 2))
    for _ in range(25):
        yield listed(*((rng.choice(shares), rng.choice([0, 1, 1, 2, 2, 3])) for _ in range(7)))


def rational(number):
    return f"({number.numerator} # {number.denominator})"


def history(agents):
    members = (f"Agent {rational(a.share)} {rational(a.reward)}" for a in reversed(agents))
    return f"[{'; '.join(members)}]"


def flags(team, count):
    return f"[{'; '.join(str(position in team).lower() for position in range(count))}]"


def facts(agents, expected, rng):
    """What Python says of one input, as statements about the history h."""
    count = len(agents)
    yield f"OPT h == {rational(optimum(agents))}"
    yield f"expected mixture h == {rational(expected)}"
    for name, make in PARTS.items():
        yield f"map ({name} h) (seq 1 {count}) = {flags(hired(agents, make()), count)}"
    team = [position for position in range(count) if rng.random() < 0.5]
    utility = Omac().rewards_of(agents).utility(sum(1 << position for position in team))
    members = f"(fun i => nth (i - 1) {flags(team, count)} false)"
    yield f"utility h {members} == {rational(utility)}"
    yield f"total share h {members} == {rational(Fraction(totals(agents, team)[0]))}"


@pytest.mark.slow
@needs_coq
def test_the_written_file_compiles_with_no_axioms(command, tmp_path):
    path = tmp_path / "refutation.v"
    assert command("proofs-check", "paper", "theorem-5.2", "--coq", path).status == 0
    done = coqc(path)
    assert (done.returncode, done.stdout.strip()) == (0, CLOSED), done.stderr


@pytest.mark.slow
@needs_coq
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Definition ratio : Q := 4 # 7.", "Definition ratio : Q := 3 # 4."),
        ("Definition ratio : Q := 4 # 7.", "Definition ratio : Q := 1 # 2."),
        ("(1 # 7, SWITCH)", "(2 # 7, SWITCH)"),
        ("else PREFIX (missed h) h.", "else PREFIX 0 h."),
    ],
    ids=["a false ratio", "no more than half", "no distribution", "rehiring"],
)
def test_a_changed_file_fails(tmp_path, old, new):
    assert PROOF.count(old) == 1
    done = compiled(PROOF.replace(old, new), tmp_path)
    assert done.returncode
    assert "Error" in done.stderr
    assert CLOSED not in done.stdout


@pytest.mark.slow
@needs_coq
def test_the_specification_excludes_what_it_should(tmp_path):
    text = """
    Example no_rehiring : ~ online (fun h i => (i =? 1)%nat && Nat.odd (length h)).
    Proof.
      intros [_ Step]. set (a := Agent 0 1).
      destruct (Step a [a; a] 1%nat); try easy. repeat constructor; discriminate.
    Qed.
    Example no_more : ~ competitive mixture (572 # 1000).
    Proof.
      intro C. apply (C [Agent 0 (1 # 10000); Agent (3 # 4) 4] (Nat.eqb 1)); [|reflexivity].
      repeat constructor; discriminate.
    Qed.
    """
    done = compiled(PROOF + text, tmp_path)
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
@needs_coq
def test_coq_and_python_agree_on_every_prefix(tmp_path):
    rng, lines, switched = random.Random(2), [], 0
    for agents in samples():
        inputs = run(data_of(agents), MIXTURE).inputs
        assert len(inputs) == len(agents)
        for count, played in enumerate(inputs, 1):
            prefix = agents[:count]
            switched += hired(prefix, Switch()) not in (
                hired(prefix, Max()),
                hired(prefix, Prefix()),
            )
            statement = " /\\ ".join(facts(prefix, played.utility, rng))
            lines.append(f"Goal let h := {history(prefix)} in {statement}.")
            lines.append("Proof. vm_compute. repeat split. Qed.")
    assert switched >= 10
    done = compiled("\n".join([PROOF, *lines, ""]), tmp_path)
    assert done.returncode == 0, done.stderr


def test_the_file_is_written_without_coq(command, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    path = tmp_path / "refutation.v"
    ran = command("proofs-check", "paper", "theorem-5.2", "--json", "--coq", path)
    assert ran.status == 0
    assert path.read_text(encoding="utf-8") == PROOF
    assert PROOF.endswith("Print Assumptions theorem_5_2_is_false.\n")
    (claim,) = json.loads(ran.out)["claims"]
    assert "--coq" in claim["note"]


@pytest.mark.parametrize(
    ("ids", "name", "cause"),
    [
        ([], "a.v", "theorem-5.2"),
        (["lemma-4.3"], "a.v", "theorem-5.2"),
        (["theorem-5.2", "lemma-4.3"], "a.v", "no other"),
        (["theorem-5.2"], "a.txt", "ends in .v"),
        (["theorem-5.2"], "theorem-5.2.v", "underscores"),
        (["theorem-5.2"], "missing/a.v", "folder does not exist"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(command, tmp_path, ids, name, cause):
    ran = command("proofs-check", "paper", *ids, "--coq", tmp_path / name)
    assert ran.status == 2
    assert cause in ran.err
    assert (ran.out, list(tmp_path.iterdir())) == ("", [])
