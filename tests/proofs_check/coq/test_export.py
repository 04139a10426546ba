"""Certificates in Coq: true ones compile, and false ones do not."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest
from compiling import CLOSED, compiled, coqc, needs_coq
from helpers import ROOT

import lowerbounds as lb
from proofs_check.coq import machines
from proofs_check.coq.export import source_of
from proofs_check.coq.source import CLAIMS_END, comment
from proofs_check.verify import checked

RANDOMIZED = ["randomized_hard", "randomized_achieved"]
ALL = [*RANDOMIZED, "deterministic_hard", "deterministic_achieved"]
HARD = ["randomized_hard", "deterministic_hard"]
AGENTS = str(ROOT / "examples" / "three-agents.csv")


class Renting(lb.Problem):
    """The states' text would end a comment, and open a string."""

    objective = "cost"

    def item(self, rent: Fraction):
        return rent

    def start(self):
        return '*) "'

    def moves(self, history, state):
        if state == "(* own":
            return [lb.Move("keep", state)]
        return lb.Move("rent", state, history[-1]), lb.Move("buy", "(* own", Fraction(5, 2))


def stretching():
    return lb.solve("bin-stretching", {"bins": 3, "grid": 14}, target="19/14"), None


def makespan():
    data = {"problem": "makespan", "machines": 3, "alphabet": ["1/2", 1, "3/2", 3], "length": 7}
    return lb.solve(data, deterministic=True), None


CASES = {
    "stretching": (stretching, ["deterministic_hard"]),
    "makespan": (makespan, ["deterministic_hard"]),
    "two bins": (lambda: (lb.solve("bin-stretching", {"bins": 2, "grid": 3}), None), HARD),
    "agents": (lambda: (lb.solve(AGENTS), None), RANDOMIZED),
    "twins": (lambda: (lb.solve("large-agent", {"eps": "1/4"}), None), RANDOMIZED),
    "listed": (lambda: (lb.solve({"sequences": [[1] * 4, [1, 3]]}, problem=Renting), Renting), ALL),
    "alphabet": (
        lambda: (lb.solve({"alphabet": [1, 2], "length": 3}, problem=Renting), Renting),
        HARD,
    ),
}


def exported(result, problem=None, change=lambda bound: bound):
    verified, read = checked(result.certificate(), problem, None, None, None)
    return source_of(read, verified.instance, list(map(change, verified.bounds)))


@pytest.mark.parametrize("case", CASES)
def test_the_claims_come_first(case):
    make, names = CASES[case]
    text = (source := exported(*make())).text()
    read, _ = text.split(CLAIMS_END)
    assert sorted(re.findall(r"Definition (\w+)_claim", read)) == sorted(names)
    assert ("not about the Python rules" in read) == ("table_spec" in source.specification)
    assert "Admitted" not in text and text.splitlines()[-1].startswith("Print Assumptions")


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_each_side_compiles_and_no_better_ratio_does(case, tmp_path):
    make, names = CASES[case]
    source = exported(*make())
    done = compiled(source.text(), tmp_path)
    assert (done.returncode, done.stdout.count(CLOSED)) == (0, len(names)), done.stderr
    for theorem in source.theorems:
        if case == "stretching":
            old, new = "19 14", "20 14"
        elif case == "makespan":
            old, new = "3 5 3", "3 501 300"
        else:
            old = re.search(r"\(-?\d+ # \d+\)$", theorem.claim)[0]
            new = f"({old} {'-' if theorem.bound.side == 'hard' else '+'} (1 # 1000000))"
        claim, lemma = (own.replace(old, new) for own in (theorem.claim, theorem.lemma))
        false = source._replace(theorems=[theorem._replace(claim=claim, lemma=lemma)])
        assert is_rejected(false, tmp_path), theorem.name


def is_rejected(source, folder):
    """Whether the checker in Coq computes false, as opposed to any other error."""
    done = compiled(source.text(), folder)
    return done.returncode and "true = true" in done.stderr


@needs_coq
@pytest.mark.slow
@pytest.mark.parametrize("fault", ["a dropped reply", "an item that does not fit"])
def test_a_broken_strategy_fails(fault, tmp_path, monkeypatch):
    positions = machines._Game.positions

    def dropping(game):
        own = list(positions(game))
        place = next(n for n, position in enumerate(own) if len(position.later) > 1)
        own[place].later.pop()
        return own

    def overfull(nodes, count):
        """A last job of the full size catches every reply, and no longer fits."""
        for node in real(nodes, count):
            yield [14, *node[1:]] if not node[2] else node

    real = machines._nodes
    if fault == "a dropped reply":
        monkeypatch.setattr(machines._Game, "positions", dropping)
    else:
        monkeypatch.setattr(machines, "_nodes", overfull)
    assert is_rejected(exported(*stretching()), tmp_path)


@needs_coq
@pytest.mark.slow
def test_a_second_file_shows_that_a_claim_was_renamed(tmp_path):
    honest = exported(*stretching()).text()
    claim = "Definition deterministic_hard_claim := stretched 3 19 14."
    renamed = honest.replace(claim, claim.replace("19", "99")).replace(
        "Theorem deterministic_hard",
        f"Module M. {claim} End M. Import M. Theorem deterministic_hard",
    )
    (second := tmp_path / "second.v").write_text(
        "Require changed. Check (changed.deterministic_hard : changed.deterministic_hard_claim)."
    )
    for text in honest, renamed:
        assert not compiled(text, tmp_path).returncode
        assert bool(coqc(second).returncode) == (text is renamed)


def test_a_strategy_without_offline_plays_is_translated():
    result, _ = stretching()
    verified, read = checked(result.certificate(), None, None, None, None)
    evidence = {"strategy": read.data["deterministic"]["strategy"], "shared": True}
    bare = replace(read, data={**read.data, "deterministic": evidence})
    (theorem,) = source_of(bare, verified.instance, verified.bounds).theorems
    assert theorem.claim == "stretched 3 19 14"


def test_text_stays_in_its_comment():
    assert comment('a *) "b" (* \n é') == "(* a ?) ?b? (? ? ? *)"


@pytest.mark.parametrize(
    "make",
    [
        lambda: lb.run(AGENTS, "alg-omac"),
        lambda: lb.solve("paging", {"k": 2}, asymptotic=True),
        lambda: lb.solve({"problem": "makespan", "machines": 2, "sequences": [[1, "sqrt(2)"]]}),
        lambda: lb.solve("bin-stretching", {"bins": 2, "grid": 3}, target="3/2"),
    ],
)
def test_other_kinds_are_refused(make):
    with pytest.raises(lb.InputError, match=r"does not cover .*It covers"):
        exported(make())


def test_the_command_writes_only_what_it_has_accepted(tmp_path):
    def command(data, name):
        (tmp_path / "c.json").write_text(json.dumps(data))
        words = "-m", "proofs_check", "certificate", tmp_path / "c.json", "--coq", tmp_path / name
        return subprocess.run([sys.executable, *words], capture_output=True, text=True, check=False)

    data = lb.solve(AGENTS).certificate()
    assert "It leaves out deterministic" in " ".join(command(data, "good.v").stderr.split())
    assert "Coq needs a name" in command(data, "no-name.v").stderr
    assert command(data | {"claim": {"lower": "1", "upper": "1"}}, "bad.v").returncode == 1
    assert [path.name for path in tmp_path.glob("*.v")] == ["good.v"]
