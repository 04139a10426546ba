"""Published results on knapsack. Their sources write ratios as OPT/ALG."""

from lowerbounds.interfaces.listing import Data
from lowerbounds.interfaces.published import Published, Source, sizes


def _proportional(*amounts: str, preemption: bool = True) -> Data:
    items = [{"size": size} for size in amounts]
    return {"problem": "knapsack", "preemption": preemption, "sequences": [items]}


_HAN = Source("Han, Kawase, Makino", "abstract", "doi 10.1016/j.tcs.2014.10.017")
PUBLISHED = [
    Published(
        "knapsack-simple",
        "With size as profit and no removal, on eps and 1, the randomized OPT/ALG has this limit.",
        "2",
        Source("Böckenhauer et al.", "memory"),
        _proportional("eps", "1", preemption=False),
        limit_in="eps",
        inverse=True,
    ),
    Published(
        "knapsack-removal-randomized",
        "With size as profit, on 2/3 + eps, 1/3, 2/3, the randomized OPT/ALG has this limit.",
        "5/4",
        _HAN,
        _proportional("2/3 + eps", "1/3", "2/3"),
        limit_in="eps",
        inverse=True,
    ),
    Published(
        "knapsack-removal-deterministic",
        "With size as profit, on 1 - x, x + eps, x, the deterministic OPT/ALG has this limit.",
        "(1 + sqrt(5))/2",
        Source("Iwama, Taketomi", "second-hand", "doi 10.1007/s00453-013-9822-z"),
        _proportional("1 - x", "x + eps", "x"),
        sizes("x", "(sqrt(5) - 1)/2"),
        limit_in="eps",
        deterministic=True,
        inverse=True,
    ),
    Published(
        "knapsack-removal-algorithm",
        "With size as profit, on up to four real sizes, this is the OPT/ALG of iwama-taketomi.",
        "(1 + sqrt(5))/2",
        Source("Iwama, Taketomi", "memory"),
        {"problem": "knapsack", "ranges": {"size": [0, 1]}, "length": 4},
        algorithm="iwama-taketomi",
        inverse=True,
    ),
    Published(
        "knapsack-removal-profits",
        "With any profits, the randomized OPT/ALG nears the value as the items get smaller.",
        "1 + 1/e",
        _HAN,
        "removable-knapsack",
        sizes("k", 2, 4, 10),
        within="1/50",
        inverse=True,
    ),
]
