"""Published results on makespan and bin stretching."""

from dataclasses import replace

from lowerbounds.interfaces.listing import Data
from lowerbounds.interfaces.published import Published, Source, sizes


def _jobs(machines: int, *jobs: int | str) -> Data:
    return {"problem": "makespan", "machines": machines, "sequences": [list(jobs)]}


_FAIGLE = Source("Faigle, Kern, Turán", "second-hand")
_SEIDEN = Source("Seiden, Sgall, Woeginger", "abstract", "Operations Research Letters 27")
_REAL = {"problem": "makespan", "machines": "m", "ranges": {"size": [0, None]}}
_LIST = Published(
    "list-scheduling",
    "On m machines, this is the ratio of least-loaded on real jobs, in sequences of every length.",
    "2 - 1/m",
    Source("Graham", "memory"),
    _REAL | {"length": "2*m - 1"},
    sizes("m", 2, 3),
    algorithm="least-loaded",
    invariant="balanced",
)
MAKESPAN = [
    _LIST,
    Published(
        "longest-first",
        "On m machines, this is the ratio of least-loaded on 2m + 1 real jobs that never rise.",
        "4/3 - 1/(3*m)",
        Source("Graham", "memory"),
        _REAL | {"length": "2*m + 1", "order": {"size": "falling"}},
        sizes("m", 2, 3),
        algorithm="least-loaded",
    ),
    Published(
        "makespan-2",
        "On two machines, the jobs 1, 1, 2 force the deterministic ratio.",
        "3/2",
        _FAIGLE,
        _jobs(2, 1, 1, 2),
        deterministic=True,
        met_by=replace(_LIST, sizes=[{"m": 2}]),
    ),
    Published(
        "makespan-3",
        "On three machines, the jobs 1, 1, 1, 3, 3, 3, 6 force the deterministic ratio.",
        "5/3",
        _FAIGLE,
        _jobs(3, 1, 1, 1, 3, 3, 3, 6),
        deterministic=True,
        met_by=replace(_LIST, sizes=[{"m": 3}]),
    ),
    Published(
        "makespan-4",
        "On four machines, four jobs 1, four jobs b and one 2b force the deterministic ratio.",
        "1 + 1/sqrt(2)",
        _FAIGLE,
        _jobs(4, 1, 1, 1, 1, *"bbbb", "2*b"),
        [{"b": "1 + sqrt(2)"}],
        deterministic=True,
    ),
    Published(
        "makespan-2-randomized",
        "On two machines, the jobs 1, 1, 2 force the randomized ratio.",
        "4/3",
        Source("Bartal, Fiat, Karloff, Vohra", "abstract"),
        _jobs(2, 1, 1, 2),
    ),
    Published(
        "makespan-3-randomized",
        "Eight jobs of 1, then 4, 6, 9, force the randomized m^m/(m^m − (m − 1)^m) at m = 3.",
        "3^3/(3^3 - 2^3)",
        Source("Chen, van Vliet, Woeginger", "abstract", "IPL 51"),
        _jobs(3, *[1] * 8, 4, 6, 9),
    ),
    Published(
        "makespan-falling",
        "On two machines, the falling jobs 3, 3, 2, 2, 2 force the deterministic ratio.",
        "7/6",
        _SEIDEN,
        _jobs(2, 3, 3, 2, 2, 2),
        deterministic=True,
    ),
    Published(
        "makespan-falling-randomized",
        "On two machines, the falling jobs 3, 3, 2, 2, 2 force the randomized ratio.",
        "8/7",
        _SEIDEN,
        _jobs(2, 3, 3, 2, 2, 2),
    ),
]


def _forced(bins: int, grid: int, load: int, source: Source) -> Published:
    return Published(
        f"stretching-{bins}-{load}-{grid}",
        f"With {bins} bins of size {grid}, the adversary forces a load of {load} without coins.",
        f"{load}/{grid}",
        source,
        "bin-stretching",
        [{"bins": bins, "grid": grid}],
        forced=True,
    )


def _randomized(bins: int, grid: int, value: str) -> Published:
    return Published(
        f"stretching-{bins}-randomized",
        f"With {bins} bins of size {grid}, all whole items together give the randomized ratio.",
        value,
        Source("Lhomme, Catusse, Brauner, arXiv 2405.19071", "second-hand"),
        "bin-stretching",
        [{"bins": bins, "grid": grid}],
    )


_OPENING = 58, 29, 29, 26, 26, 6
_ENDINGS = (151, 151, 151), (209, 209, 35), (87, 209, 157), (87, 122, 122, 122), (87, 183, 183)
_BOHM = Source("Böhm", "abstract", "SOFSEM 2016, CEUR 1548")
STRETCHING = [
    _forced(2, 3, 4, Source("Azar, Regev", "second-hand", "doi 10.1007/s10288-016-0330-2")),
    _forced(
        3,
        14,
        19,
        Source(
            "Improved lower bounds for the online bin stretching problem",
            "abstract",
            "hal-01379894",
        ),
    ),
    _forced(3, 33, 45, _BOHM),
    _forced(4, 14, 19, _BOHM),
    _forced(5, 14, 19, _BOHM),
    _forced(6, 11, 15, Source("Lhomme et al., arXiv 2207.04931", "second-hand")),
    _randomized(2, 3, "7/6"),
    _randomized(3, 4, "19/16"),
    Published(
        "stretching-3-five-sequences",
        "With 3 bins of size 209, five whole sequences force a randomized ratio above 19/16.",
        "240961012/200582107",
        Source(
            "github.com/Todd7777/Randomized-Bin-Stretching-Problem",
            "abstract",
            "checks/check_paper_numbers.py",
        ),
        _jobs(3) | {"prefixes": False, "sequences": [[*_OPENING, *end] for end in _ENDINGS]},
    ),
    _randomized(4, 3, "11/9"),
]
