"""Which checker takes a certificate. Each module named here has a ``check``."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from proofs_check.checker.certificate import get
from solvers.model.errors import InputError
from solvers.model.fields import unknown
from solvers.model.instance import instance_keys

_EITHER = "listed.check", "alphabet.check"
_CHECKERS = {  # For each question: on listed sequences, and over an alphabet.
    "algorithm": _EITHER,
    "target": _EITHER,
    "ratios": _EITHER,
    "robustness": ("listed.check",) * 2,
    "symbolic": ("symbolic",) * 2,
    "interval": ("interval",) * 2,
    "ranges": ("ranges",) * 2,
    "chance": ("chance",) * 2,
    "asymptotic": ("asymptotic",) * 2,
    "asymptotic-algorithm": ("asymptotic",) * 2,
}


def checker_of(data: Any) -> str:
    """The name of the module that checks a certificate."""
    if (version := get(data, "format", int)) not in (1, 2):
        raise InputError("this release reads certificates of format 1 and 2; upgrade lowerbounds")
    question = get(data, "question", str) if version > 1 else "robustness"
    if question not in _CHECKERS:
        raise unknown("question", question, _CHECKERS)
    alphabet = "alphabet" in instance_keys(get(data, "instance", Mapping))
    return f"proofs_check.checker.{_CHECKERS[question][alphabet]}"
