"""Handing out parameters, each to whoever declares it.

A family declares its function's arguments, an algorithm its constructor's, and data the names in
its formulas and under "parameters". What none of them declares may set a numeric option of the
problem. Anything else is an error.
"""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any

from lowerbounds.instances.instance import Instance, Origin
from lowerbounds.instances.values import Formulas, is_numeric
from lowerbounds.problems.catalogue import DEFAULT, OTHER_PROBLEM, problem_named
from lowerbounds.reading.formats.detect import as_data, read_data
from lowerbounds.reading.formats.keys import item_keys
from lowerbounds.reading.parameters import FormulaValues, Parameters, check_declared, respelt
from solvers.model.errors import InputError
from solvers.model.exact import short_text, varies
from solvers.model.fields import signature
from solvers.model.instance import Draft, Rules, class_of, instance_keys

Opened = Mapping[str, Any] | Callable[..., Any] | Instance


def bind(
    source: Opened,
    rules: Rules | None,
    given: Parameters,
    options: Mapping[str, Any],
    shared: Collection[str],
) -> tuple[Instance, dict[str, Any]]:
    """The instance, and the values of the parameters that are ``shared`` with an algorithm."""
    if isinstance(source, Instance) and not options and _same(rules, source):
        check_declared(given, shared)
        return source, respelt(given, shared)
    arguments: dict[str, Any] = {}
    origin = source.origin if isinstance(source, Instance) else None
    if callable(source):
        check_declared(given, [*signature(source), *shared, *_numeric_options(rules)])
        source, arguments = _call(source, given, rules)
    if isinstance(source, Instance):
        changes = signature(type(source.problem)).keys() & {*options, *given} - arguments.keys()
        rules, source = rules or (type(source.problem) if changes else source.problem), source.data
    data = {**as_data(source), **options}
    if not isinstance(listed := data.get("parameters", {}), Mapping):
        raise InputError('"parameters" must be an object of default values')

    small = next(filter(varies, given.values()), None)
    values = FormulaValues({**listed, **respelt(given, listed)}, arguments)
    named = problem_named(data.get("problem"), rules)
    with _hinting(data, rules):
        draft = Draft(data, *named, formulas := Formulas(values, small), consistency=True)
    free = given.keys() & values.keys() - {*values.used, *listed, *shared, *options}
    settings = {key: values[key] for key in _numeric_options(draft.rules) if key in free}
    draft.options |= formulas.known_arguments(draft.rules, settings, ())
    check_declared(given, [*arguments, *listed, *values.used, *shared])
    known = respelt({**arguments, **listed}, shared) | respelt(given, shared)
    used = {name: value for name, value in values.items() if name in values.used}
    origin = origin or Origin(settings=_settings_text(used | arguments))
    with _hinting(data, rules):
        instance = replace(Instance.of(draft.build()), origin=origin)
    return instance, {name: known[name] for name in shared if name in known}


@contextmanager
def _hinting(data: Mapping[str, Any], rules: Rules | None) -> Iterator[None]:
    """Add to an error that the problem may have been left out, if the data looks like another's."""
    try:
        yield
    except InputError as error:
        if rules is not None or "problem" in data or not _is_foreign(data):
            raise
        said = str(error) if str(error).endswith("?") else f"{error}."
        raise InputError(
            f"{said} No problem is named, so this was read as {DEFAULT.name}; {OTHER_PROBLEM}"
        ) from None


def _is_foreign(data: Mapping[str, Any]) -> bool:
    """Whether data has a key or an item that the default problem has not."""
    own = {*(item_keys(DEFAULT.rules) or ()), "name", "count", "probability"}

    def foreign(entry: Any) -> bool:
        if isinstance(entry, list | tuple):
            return any(map(foreign, entry))
        if isinstance(entry, Mapping) and "draw" in entry:
            return foreign(entry["draw"])
        return not (isinstance(entry, Mapping) and entry and entry.keys() <= own)

    known = {*instance_keys(data), *signature(DEFAULT.rules), "consistency"}
    return not data.keys() <= known or foreign(data.get("sequences", data.get("alphabet", [])))


def read_instance(data: Mapping[str, Any], rules: Rules | None = None) -> Instance:
    """The instance of data that takes no parameters."""
    draft = Draft(data, *problem_named(data.get("problem"), rules), Formulas(), consistency=True)
    return Instance.of(draft.build())


def _settings_text(parameters: Mapping[str, Any]) -> str:
    return ", ".join(
        f"{name}={short_text(value) if isinstance(value, Fraction) else f'{value!s:.40}'}"
        for name, value in parameters.items()
        if not varies(value)
    )


def _same(rules: Rules | None, instance: Instance) -> bool:
    return rules in (None, instance.problem, type(instance.problem))


def _numeric_options(rules: Rules | None) -> list[str]:
    wanted = signature(class_of(rules)) if rules else {}
    return [key for key, (kind, _) in wanted.items() if is_numeric(kind)]


def _call(
    family: Callable[..., Any], given: Parameters, rules: Rules | None
) -> tuple[Any, dict[str, Any]]:
    """A family's data, and the values of all its parameters."""
    wanted = signature(family)
    own = {name: value for name, value in respelt(given, wanted).items() if name in wanted}
    bound = inspect.signature(family).bind(**Formulas().arguments(family, own))
    bound.apply_defaults()
    made = family(*bound.args, **bound.kwargs)
    if isinstance(made, str | os.PathLike):
        made = read_data(made, class_of(rules) if rules else None)
    return made, bound.arguments
