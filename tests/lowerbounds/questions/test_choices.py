"""Every question gets one kind of answer, or a refusal that names a question which works."""

import json
import pickle
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from helpers import ROOT

import lowerbounds as lb
from lowerbounds.questions.engines import ALL_CHOICES, ENGINES, overview
from proofs_check import check_certificate


@dataclass(frozen=True)
class Serving(lb.Problem):
    """Serve each request at 1, or at 2 from the other side; or change sides at a price."""

    objective = "cost"
    reads_last = 1
    price: Fraction = Fraction(2)

    def item(self, side: int):
        return side

    def start(self):
        return 0

    def moves(self, history, at):
        yield lb.Move("stay", at, 1 + (at != history[-1]))
        yield lb.Move("go", 1 - at, 1 + self.price + (at == history[-1]))


class Staying(lb.Player):
    def choose(self, turn):
        return next(move for move in turn.moves if move.name == "stay")


def source(listed, consistency=False, numbers=""):
    inputs = {"sequences": [[1] * 5, [1, 0, 0]]} if listed else {"alphabet": [0, 1], "length": 4}
    inputs = {"ranges": {"side": {"one_of": [0, 1]}}, "length": 3} if listed == "ranges" else inputs
    required = {"consistency": [{"sequence": 2, "ratio": "5/4"}]} if consistency else {}
    price = "n + eps + sqrt(2) - 1" if numbers == "algebraic" else "n + eps"
    return {"price": price, "parameters": {"n": 2, "eps": 0}, **inputs, **required}


def inputs_of(adversary):
    return "ranges" if adversary == "ranges" else adversary != "alphabet"


def keywords(adversary, numbers, player):
    chosen = {
        "asymptotic": {"asymptotic": True},
        "symbolic": {"symbolic": "eps"},
        "interval": {"symbolic": "eps=-1:1"},
        "deterministic": {"deterministic": True},
        "target": {"target": "9/8"},
        "algorithm": {"algorithm": Staying},
    }
    return {k: v for word in (adversary, numbers, player) for k, v in chosen.get(word, {}).items()}


def answer(data, **chosen):
    """Only a sweep has keywords for every combination. The others must agree with it."""
    (row,) = lb.sweep(data, {"n": [2]}, problem=Serving, **chosen).rows
    ask = lb.run if "algorithm" in chosen else lb.solve
    assert ask(data, problem=Serving, **chosen).bounds == row.result.bounds
    return row.result


@pytest.mark.parametrize("choices", ALL_CHOICES, ids=lambda c: "-".join(map(str, c)))
def test_the_whole_table(choices):
    data = source(inputs_of(choices.adversary), choices.consistency, choices.numbers)
    if any(engine.takes(choices) for engine in ENGINES):
        assert_checked(answer(data, **keywords(*choices[:3])))
        return
    with pytest.raises(lb.InputError) as refusal:
        answer(data, **keywords(*choices[:3]))
    if choices.adversary in ("alphabet", "ranges") and choices.consistency:  # That is no instance.
        assert "list the sequences for solve" in str(refusal.value)
        return
    command, on = re.search("question that works is `(.*)`, on (.*)", str(refusal.value)).groups()
    flags = [word[2:] for word in shlex.split(command) if word.startswith("--")]
    flags = ["interval" if "LOW" in command and flag == "symbolic" else flag for flag in flags]
    named, numbers = keywords(*[*flags, "", "", ""][:3]), choices.numbers * ("fractions" not in on)
    data = source(
        "ranges" if "ranges" in on else "alphabet" not in on, "consistency" in on, numbers
    )
    assert answer(data, **named).has_certificate
    assert len(named.keys() ^ keywords(*choices[:3]).keys()) <= 3


def assert_checked(result, problem=Serving):
    data = json.loads(json.dumps(result.certificate()))
    verified = check_certificate(
        data, problem=problem, algorithm=result.instance.ranges and Staying
    )
    assert verified.bounds == tuple(bound for bound in result.bounds if bound.certified) != ()
    assert verified.meaning == result.meaning
    written = result.to_dict()["bounds"]
    assert verified.to_dict()["bounds"] == [bound for bound in written if bound["certified"]]
    for bound, entry in zip(result.bounds, written, strict=True):
        read, value = sympy.sympify(entry["value"]), sympy.sympify(str(bound.value))
        assert read == value or read.equals(value) or abs(bound.value) == sympy.oo
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    return verified


OTHER_KINDS = {
    "chance": lambda: lb.solve("secretary", {"n": 12}),
    "impossible": lambda: lb.solve("ski-prediction", {"consistency": "9/10"}),
    "not forced": lambda: lb.solve("makespan", target=2),
    "hard side alone": lambda: lb.solve(
        "bin-stretching", {"bins": 3, "grid": 14}, deterministic=True
    ),
    "against a promise": lambda: lb.run("bin-stretching", "least-loaded"),
    "gains": lambda: lb.solve("rising-shares", symbolic="eps", deterministic=True),
    "teams": lambda: lb.run("large-agent", "alg-omac"),
}


@pytest.mark.parametrize("kind", OTHER_KINDS)
def test_bounds_are_the_checkers(kind):
    assert_checked(OTHER_KINDS[kind](), None)


def test_the_worst_input_must_be_an_input():
    data = lb.run("bin-stretching", "least-loaded").certificate()
    with pytest.raises(lb.CheckError, match="breaks the promise"):
        check_certificate(data | {"input": [3] * len(data["input"])})


@pytest.mark.parametrize("engine", ENGINES, ids=lambda engine: engine.module)
def test_every_answer_saves_alike(engine, tmp_path):
    if engine.module == "chance":
        result = OTHER_KINDS["chance"]()
    else:
        chosen = keywords(engine.adversary, engine.numbers[0], engine.players[0])
        result = answer(source(inputs_of(engine.adversary)), **chosen)
    result.save_certificate(tmp_path / "c.json")
    result.save_report(tmp_path / "r.html")
    for save, name, has in (
        (result.save_picture, "p.svg", engine.pictures),
        (result.save_proof, "p.tex", engine.proof),
    ):
        if has:
            save(tmp_path / name)
        else:
            with pytest.raises(lb.LowerboundsError):
                save(tmp_path / name)
        assert (tmp_path / name).exists() == bool(has)


def test_symbolic_play_without_coins():
    alone = answer(source(True), symbolic="eps", deterministic=True)
    assert alone.randomized is alone.limit is None
    assert alone.deterministic == answer(source(True), symbolic="eps").deterministic
    data = alone.certificate()
    with pytest.raises(lb.CheckError, match="a deterministic algorithm beats"):
        moves = [[1, 1, 5, "stay"], [2, 2, 3, "stay"]]
        forged = {"deterministic": {"ratio": "10/(7 + eps)", "moves": moves}}
        check_certificate(data | forged, problem=Serving)


def test_a_sweep_of_asymptotic_ratios(command, tmp_path):
    files = "--plot", tmp_path / "p.svg", "--report", tmp_path / "r.html"
    words = "paging", "-p", "k=1,2,3", "--asymptotic", "--certificate", tmp_path / "c.json"
    data = json.loads(command("lowerbounds", "sweep", *words, *files, "--json").out)
    assert [row["randomized"]["lower"] for row in data["rows"]] == ["1", "3/2", "11/6"]
    assert check_certificate(tmp_path / "c.json").to_dict()["bounds"] == data["bounds"]


def test_a_sweep_marks_what_is_not_certified():
    swept = lb.sweep("bin-stretching", {"bins": 3, "grid": [4, 14]}, deterministic=True)
    assert "In 1 of them" in swept.summary()
    assert "19/14 (achieved not certified)" in swept.to_markdown()


@pytest.mark.parametrize("choice", [{}, {"deterministic": True}, {"against": Staying}])
def test_a_search_for_an_asymptotic_ratio(choice):
    how = {"problem": Serving, "asymptotic": True}
    found = lb.search(
        template=source(False), ranges={"n": "1..3"}, evaluations=20, workers=1, **how, **choice
    )
    own = {"algorithm": Staying} if "against" in choice else choice
    rows = lb.sweep(source(False), {"n": [1, 2, 3]}, **how, **own).rows
    assert found.ratio == max(row.result.bound for row in rows)
    assert check_certificate(found.certificate(), problem=Serving).bounds == found.bounds
    assert "asymptotic ratio" in found.summary()


def test_a_search_over_alphabets():
    found = lb.search(template="makespan", ranges={"largest": "1..2"}, evaluations=10, workers=1)
    assert found.ratio == lb.solve("makespan", {"largest": 2}).bound


def test_a_keyword_stays_an_option_of_the_rules():
    @dataclass(frozen=True)
    class Own(Serving):
        asymptotic: int = 0

    (row,) = lb.sweep(source(True), {"n": [2]}, problem=Own, asymptotic=1).rows
    assert row.result.instance.problem.asymptotic == 1 and not row.result.terms.asymptotic


def test_the_manual_has_the_table():
    assert overview() in (ROOT / "docs/questions.md").read_text(encoding="utf-8")


def test_no_command_or_page_asks_for_a_results_class():
    folders = "cli", "answers", "questions", "showing"
    for file in (f for name in folders for f in (ROOT / "lowerbounds" / name).rglob("*.py")):
        text = file.read_text(encoding="utf-8")
        assert not re.search(r"hasattr\((result|answer|found)|isinstance\(.*(Result|Case)\b", text)


TRACE = """
import json, sys
import proofs_check.verify as verify
from importlib import import_module
data, ran = json.load(open(sys.argv[1])), set()
module = import_module(verify.checker_of(data))
check = module.check
def traced(certificate):
    sys.setprofile(lambda frame, *_: ran.add(frame.f_code.co_filename))
    verdict = check(certificate)
    sys.setprofile(None)
    return verdict
module.check = traced
print(json.dumps([verify.check_certificate(data).files, sorted(ran)]))
"""


@pytest.mark.parametrize("name", ["symbolic", "target", "chance", "asymptotic", "robustness"])
def test_a_verdict_names_every_file_that_it_ran(name):
    stored = ROOT / f"tests/stored/format-2/{name}.json"
    out = subprocess.check_output([sys.executable, "-c", TRACE, stored], cwd=ROOT)
    named, ran = json.loads(out)
    ours = {Path(f).relative_to(ROOT).as_posix() for f in ran if f.startswith(f"{ROOT}/")}
    assert {f for f in ours if not f.startswith(".venv")} <= set(named)
    assert ("proofs_check/checker/asymptotic.py" in named) == (name == "asymptotic")


def test_a_result_lists_the_attributes_of_its_solution():
    assert {"adversary", "mixture", "scores", "size", "bounds"} <= set(dir(lb.solve("prophet")))
