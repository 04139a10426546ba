"""The player and the invariant that a certificate on ranges is about. It only names them."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lowerbounds.evidence.algorithm.algorithms import (
    AlgorithmSource,
    InvariantSource,
    build,
    find_invariant,
    record_of,
)
from lowerbounds.files.user_code import is_reference
from lowerbounds.instances.instance import CUSTOM
from proofs_check.checker.certificate import get
from solvers.model.errors import InputError
from solvers.model.guards import is_built_in
from solvers.model.instance import Instance


class Code:
    """A built-in one is found by its name, and any other must be given by the caller."""

    def __init__(
        self, data: Any, algorithm: AlgorithmSource | None, invariant: InvariantSource | None
    ) -> None:
        self._data, self._algorithm, self._invariant = data, algorithm, invariant
        self._objects: list[Any] = []

    def found(self, instance: Instance) -> tuple[Any, Any]:
        """The player's makers, and the invariant's name and object if there is one."""
        record = get(self._data, "algorithm", Mapping)
        name, parameters = get(record, "name", str), get(record, "parameters", Mapping)
        source = _source("algorithm", name, self._algorithm)
        _check_name("algorithm", name, record_of(source, {})["name"])
        makers, invariant = build(source, parameters, instance.problem).parts, None
        self._objects = [make() for _, make in makers]
        if self._data.get("invariant") is not None:
            name = get(self._data, "invariant", str)
            invariant = find_invariant(
                _source("invariant", name, self._invariant), instance.problem
            )
            _check_name("invariant", name, invariant[0])
            self._objects.append(invariant[1])
        return makers, invariant

    def files(self) -> tuple[str, ...]:
        """The files in which those stand."""
        methods = (getattr(type(own), "choose", None) or type(own).holds for own in self._objects)
        return tuple(
            f"{own.__module__.replace('.', '/')}.py"
            if is_built_in(own)
            else Path(inspect.getfile(own)).name
            for own in methods
        )


def _source(what: str, name: str, given: Any) -> Any:
    if given is None and (name.startswith(CUSTOM) or is_reference(name)):
        raise InputError(
            f"the {what} {name!r:.60} is its author's; name its code with --{what} FILE.py:Name, "
            f"or with the argument {what}= in Python"
        )
    return name if given is None else given


def _check_name(what: str, claimed: str, given: str) -> None:
    if claimed != given:
        raise InputError(f"the certificate is about the {what} {claimed!r:.60}, not {given!r:.60}")
