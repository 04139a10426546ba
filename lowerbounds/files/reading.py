"""Instance data from a file, in whichever format it has."""

import csv
import json
from pathlib import Path
from typing import Any

from lowerbounds.files.atomic import PathLike
from solvers.problem import Problem


def read_json(path: PathLike) -> Any:
    """The data of a JSON file, with decimals kept as text so that they stay exact."""
    return json.loads(Path(path).read_text(encoding="utf-8"), parse_float=str)


def read_data(path: PathLike, rules: type[Problem] | None = None) -> Any:
    """The instance data in a JSON file or a table."""
    if Path(path).suffix == ".json":
        return read_json(path)
    sequences: dict[str, list[Any]] = {}
    for row in csv.DictReader(Path(path).read_text(encoding="utf-8").splitlines()):
        sequences.setdefault(row.pop("sequence", ""), []).append(row)
    return {"sequences": list(sequences.values())}
