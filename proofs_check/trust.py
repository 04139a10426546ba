"""The source files on which one verdict rests."""

from __future__ import annotations

import inspect
import re
import sys
from importlib import import_module
from pathlib import Path

from solvers.model.guards import is_built_in
from solvers.model.problem import Problem

_IMPORT = r"^from ((?:proofs_check\.checker|solvers\.model|lowerbounds\.problems)\.\S+) import"
_RULES = (
    *("item", "next_items", "start", "moves", "adjustments", "allows", "value"),
    *("observe", "optimum", "optima"),
)


def trusted_files(checker: str, problem: Problem, irrational: bool = False) -> list[str]:
    """A checker's module and the rules', with all of this package's that those import.

    A user's own file is given by its name. What it imports is for its reader to follow.
    """
    rules = [rule for name in _RULES if (rule := getattr(type(problem), name, None))]
    modules = [checker, "proofs_check.checker.kinds"]
    modules += [import_module("solvers.model.symbolic").__name__] if irrational else []
    modules += dict.fromkeys(rule.__module__ for rule in rules if is_built_in(rule))
    for name in modules:  # The list grows while it is read.
        imported = re.findall(_IMPORT, inspect.getsource(sys.modules[name]), re.M)
        modules += [module for module in dict.fromkeys(imported) if module not in modules]
    codes = (getattr(inspect.unwrap(r), "__code__", None) for r in rules if not is_built_in(r))
    own = {Path(code.co_filename).name for code in codes if code}
    return [*sorted({name.replace(".", "/") + ".py" for name in modules}), *sorted(own)]
