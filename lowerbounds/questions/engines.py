"""Which engine takes which choices. Refusals and the manual's overview both come from here."""

from __future__ import annotations

from dataclasses import fields
from itertools import combinations, product
from typing import NamedTuple, get_args

from lowerbounds.answers.question import Adversary, Choices, Numbers, Player, Settings
from lowerbounds.files.atomic import PICTURE_SUFFIXES, STRATEGY_SUFFIXES
from solvers.model.errors import InputError


class Engine(NamedTuple):
    """``module``, under ``lowerbounds.evidence``, has the function ``answer``."""

    module: str
    evidence: str
    adversary: Adversary
    numbers: tuple[Numbers, ...]
    players: tuple[Player, ...]
    consistency: bool = False
    settings: tuple[str, ...] = ()
    pictures: tuple[str, ...] = PICTURE_SUFFIXES
    proof: bool = False

    def takes(self, choices: Choices) -> bool:
        """Whether it answers such a question."""
        same = self.adversary == choices.adversary and choices.numbers in self.numbers
        return same and choices.player in self.players and self.consistency >= choices.consistency


_LP = "method", "solver"
_LONG = "max_memory", "workers", "scheduler", "checkpoint", "resume"
_FOR = {
    _LP: "method and solver are for the randomized ratio of listed sequences only",
    _LONG: "max-memory, workers, scheduler and checkpoint are for solving over an alphabet only",
}
_R: tuple[Player, ...] = ("randomized",)
_D: tuple[Player, ...] = ("deterministic",)
_T: tuple[Player, ...] = ("target",)
_A: tuple[Player, ...] = ("algorithm",)
_Q: tuple[Numbers, ...] = ("fractions",)
_REAL: tuple[Numbers, ...] = "fractions", "algebraic"

# fmt: off
ENGINES = (  # Of two that take a question, the second is tried where the first meets a size limit.
    Engine("listed.randomized", "Yao's distribution and a mixture", "sequences", _REAL, _R,
           consistency=True, settings=_LP, proof=True),
    Engine("chance", "The same, with draws merged", "sequences", _Q, _R, pictures=()),
    Engine("listed.deterministic", "An algorithm, and a minimax", "sequences", _REAL, _D + _T,
           consistency=True, pictures=()),
    Engine("algorithm.listed", "Its moves", "sequences", _REAL, _A),
    Engine("symbolic", "Listed evidence in functions", "sequences", ("symbolic",), _R,
           settings=_LP, proof=True),
    Engine("symbolic", "Listed evidence in functions", "sequences", ("symbolic",), _D),
    Engine("interval", "The same for each piece", "sequences", ("interval",), _R,
           consistency=True, settings=_LP),
    Engine("interval", "The same for each piece", "sequences", ("interval",), _D, consistency=True),
    Engine("alphabet.answer", "A strategy, a distribution and automata", "alphabet", _Q, _R,
           settings=_LONG, pictures=STRATEGY_SUFFIXES),
    Engine("alphabet.answer", "A strategy and an automaton", "alphabet", _REAL, _D + _T,
           settings=_LONG, pictures=STRATEGY_SUFFIXES),
    Engine("algorithm.worst_case", "Its moves on its worst input", "alphabet", _REAL, _A),
    Engine("asymptotic.best", "Potentials for both players", "asymptotic", _Q, _R + _D),
    Engine("asymptotic.played", "A potential and a cycle", "asymptotic", _Q, _A),
    Engine("ranges", "Farkas's lemmas, and its worst input", "ranges", _REAL, _A, pictures=()),
)
# fmt: on
ALL_CHOICES = list(
    map(Choices._make, product(*map(get_args, (Adversary, Numbers, Player)), (False, True)))
)
_FLAGS = {
    "asymptotic": "--asymptotic",
    "symbolic": "--symbolic NAME",
    "interval": "--symbolic NAME=LOW:HIGH",
    "deterministic": "--deterministic",
    "target": "--target R",
    "algorithm": "--algorithm NAME",
}
_INSTANCES = {
    "alphabet": "an instance that has an alphabet",
    "ranges": 'an instance with "ranges"',
    "algebraic": "an instance with irrational numbers",
    True: 'an instance with "consistency"',
}


def engines_for(choices: Choices) -> list[Engine]:
    """The engines that take a question, or else a refusal that names the nearest one that works."""
    if engines := [engine for engine in ENGINES if engine.takes(choices)]:
        return engines
    working = [other for other in ALL_CHOICES if any(engine.takes(other) for engine in ENGINES)]
    names = dict[object, str]([*_FLAGS.items(), *_INSTANCES.items()])
    names["randomized"] = "the randomized ratio"
    clashing = (  # The fewest choices that no engine takes together.
        sorted((choices[i] for i in places), key=_INSTANCES.__contains__)
        for count in (2, 3)
        for places in combinations(range(len(choices)), count)
        if not any(all(own[i] == choices[i] for i in places) for own in working)
        and all(choices[i] in names for i in places)
    )
    flag, *others = map(names.__getitem__, next(clashing))
    nearest = min(working, key=lambda near: _distance(choices, near))
    raise InputError(
        f"{flag} does not take {' together with '.join(others)}; the nearest question that works "
        f"is {command_of(nearest)}, on {instance_of(nearest)}"
        + ", in fractions"
        * ((choices.numbers, nearest.numbers) == ("algebraic", "fractions"))
    )


def _distance(asked: Choices, other: Choices) -> tuple[int, ...]:
    """Flags are easier to change than an instance, and a deterministic ratio settles a target."""
    instance = (asked.consistency != other.consistency) + (
        asked.adversary != other.adversary and asked.adversary != "asymptotic"
    )
    instance += (asked.numbers == "algebraic") != (other.numbers == "algebraic")
    settles = (asked.player, other.player) == ("target", "deterministic")
    changes = sum(a != b for a, b in zip(asked, other, strict=True))
    return instance, changes, asked.player != other.player and not settles, not settles


def command_of(choices: Choices) -> str:
    """The command that asks a question."""
    flags = [_FLAGS[choice] for choice in choices[:3] if choice in _FLAGS]
    return f"`{' '.join(['run' if choices.player == 'algorithm' else 'solve', 'SOURCE', *flags])}`"


def instance_of(choices: Choices) -> str:
    """What its source must be."""
    source = {"sequences": "listed sequences", "alphabet": "an alphabet", "ranges": "ranges"}
    return source.get(choices.adversary, "any items") + ' with "consistency"' * choices.consistency


def check_settings(engine: Engine, settings: Settings) -> None:
    """Refuse a setting that the engine would pass over."""
    changed = {f.name for f in fields(settings) if getattr(settings, f.name) != f.default}
    for group, said in _FOR.items():
        if changed.intersection(group).difference(engine.settings):
            raise InputError(said)


def overview() -> str:
    """The table of questions, as the manual has it."""
    rows = [
        "| Question | On | Roots | `consistency` | Evidence | Picture | Proof |",
        "|---" * 7 + "|",
    ]
    for engine in ENGINES:
        asked = [Choices(engine.adversary, engine.numbers[0], who, False) for who in engine.players]
        cells = ["<br>".join(map(command_of, asked)), instance_of(asked[0]).capitalize()]
        cells += ["yes" * (engine.numbers != _Q), "yes" * engine.consistency, engine.evidence]
        rows.append(f"| {' | '.join([*cells, ' '.join(engine.pictures), 'yes' * engine.proof])} |")
    return "\n".join(rows)
