"""The standard knapsack benchmark format.

A line ``n capacity``, then n lines ``profit size``, and perhaps the optimal packing as 0s and 1s.
"""

import re
from typing import Any

from lowerbounds.instance import Row
from solvers.errors import InputError

_FIRST_LINE = re.compile(r"\s*[0-9]{1,12}[ \t]+[0-9.]+[ \t]*(?:\n|$)")


def is_benchmark(text: str) -> bool:
    """Whether text begins as a benchmark file does."""
    return bool(_FIRST_LINE.match(text))


def read_benchmark(text: str) -> dict[str, Any]:
    """Knapsack instance data from a benchmark file."""
    lines = [(n, line.split()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    count, capacity = int(lines[0][1][0]), lines[0][1][1]
    items, rest = lines[1 : count + 1], [word for _, words in lines[count + 1 :] for word in words]
    if len(items) < count or (rest and (len(rest) != count or set(rest) - {"0", "1"})):
        raise InputError(
            f"the first line announces {count} items, and {len(lines) - 1} lines follow"
        )
    rows = []
    for number, words in items:
        if len(words) != 2:
            raise InputError(f"line {number}: expected a profit and a size")
        rows.append(Row(profit=words[0], size=words[1]))
        rows[-1].place = f"line {number}"
    return {"problem": "knapsack", "capacity": capacity, "sequences": [rows]}
