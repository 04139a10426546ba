"""From what a user names (a family, a file, plain data) to an instance."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path
from typing import Any

from lowerbounds.families import FAMILIES
from lowerbounds.fields import Converter, located, signature, unknown
from lowerbounds.files.reading import read_data
from lowerbounds.instance import Instance, read_instance
from lowerbounds.problems import PROBLEMS
from lowerbounds.user_code import is_reference, load_object
from solvers.errors import InputError
from solvers.problem import Problem

Source = str | os.PathLike[str] | Mapping[str, Any] | Callable[..., Any] | Instance
Parameters = Mapping[str, Any]
Rules = str | type[Problem] | None


def load(
    source: Source, parameters: Parameters | None = None, *, problem: Rules = None, **options: Any
) -> Instance:
    """Build an instance.

    ``source`` is a built-in family's name, a file (``-`` for standard input), data in the form of
    a JSON file, or a function (also as ``FILE.py:name``) from parameters to such data. ``problem``
    is a built-in problem's name, a ``Problem`` subclass or ``FILE.py:Name``. ``options`` replace
    keys of the data, such as ``preemption=False`` or ``arrival="random"``.

    >>> len(load("large-agent", {"eps": "1/4"}).family.sequences[0])
    9
    """
    rules, given = find_rules(problem), dict(parameters or {})
    if isinstance(source, Instance):
        if not given and not options and rules in (None, type(source.problem)):
            return source
        rules, source = rules or type(source.problem), source.data
    label = os.fspath(source) if isinstance(source, str | os.PathLike) else ""
    if isinstance(source, str):
        source = FAMILIES.get(source) or (load_object(source) if is_reference(source) else source)
    if isinstance(source, str) and source != "-" and not Path(source).exists():
        hint = str(unknown("family", source, FAMILIES)).rpartition("; ")[2]
        raise InputError(f"{source!r} is neither a file nor a built-in family; {hint}")
    with located(label) if label else nullcontext():
        if callable(source):
            source, given = _call_family(source, given), {}
        data = read_data(source, rules) if isinstance(source, str | os.PathLike) else source
        if not isinstance(data, Mapping):
            raise InputError('an instance is an object with the keys "problem" and "sequences"')
        values = _Values(data.get("parameters", {}), given)
        instance = read_instance({**data, **options}, values, rules)
        for name in sorted(given.keys() - values.used - values.defaults.keys()):
            raise unknown("parameter", name, sorted(values.used | values.defaults.keys()))
        return instance


def find_rules(problem: Rules) -> type[Problem] | None:
    """The class that a problem's name or FILE.py:Name stands for."""
    if isinstance(problem, str) and not is_reference(problem):
        if problem not in PROBLEMS:
            raise unknown("problem", problem, PROBLEMS)
        return PROBLEMS[problem]
    found = load_object(problem) if isinstance(problem, str) else problem
    if found is not None and not (isinstance(found, type) and issubclass(found, Problem)):
        raise InputError(f"{problem} must be a subclass of lowerbounds.Problem")
    if found is not None and found.__abstractmethods__:
        missing = " and ".join(f"{name}()" for name in sorted(found.__abstractmethods__))
        raise InputError(f"{found.__name__} must define {missing}")
    return found


def _call_family(function: Callable[..., Any], given: Parameters) -> Any:
    for name in sorted(given.keys() - signature(function).keys()):
        raise unknown("parameter", name, signature(function))
    return function(**Converter({}).arguments(function, given))


class _Values(dict[str, Fraction]):
    """Parameter values that remember which of them a formula used."""

    def __init__(self, defaults: Any, given: Parameters) -> None:
        if not isinstance(defaults, Mapping):
            raise InputError('"parameters" must be an object of default values')
        self.defaults = defaults
        self.used: set[str] = set()
        for name, value in {**defaults, **given}.items():
            with located(f"parameter {name}"):
                self[name] = Converter({}).number(value)

    def __getitem__(self, name: str) -> Fraction:
        self.used.add(name)
        return super().__getitem__(name)
