"""Instance data from a file, in whichever format its content shows."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from lowerbounds.files.atomic import PathLike
from lowerbounds.files.json_text import parse_json
from lowerbounds.files.text import as_text, is_archive, read_bytes
from lowerbounds.problems.catalogue import DEFAULT, PROBLEMS, listing_of
from lowerbounds.reading.formats.keys import item_keys, known_key
from lowerbounds.reading.formats.loose_json import is_json, strict_json
from lowerbounds.reading.formats.sheets import read_sheets
from lowerbounds.reading.formats.table import read_table
from solvers.model.errors import InputError
from solvers.model.fields import signature
from solvers.model.instance import INSTANCE_KEYS, instance_keys
from solvers.model.problem import Problem


class FromCertificate(dict[str, Any]):
    """An instance's data, with the certificate in which it stood."""

    certificate: Mapping[str, Any]


def read_data(path: PathLike, rules: type[Problem] | None = None) -> Mapping[str, Any]:
    """The instance data in a JSON file, a certificate, a table, a workbook or a benchmark file."""
    raw = read_bytes(path)
    if is_archive(raw):
        from lowerbounds.reading.formats.workbook import read_workbook

        return read_sheets(read_workbook(raw), rules)
    text = as_text(raw)
    if is_json(text) or str(path).lower().endswith(".json"):
        data = _json_data(text)
        if is_certificate(data):
            held = FromCertificate(_respelt_instance(dict(as_data(data["instance"])), rules))
            held.certificate = data
            return held
        return _respelt_instance(dict(as_data(data)), rules)
    if (listing := listing_of(rules)) and listing.text and (own := listing.text.read(text)):
        return own
    return read_table(text, rules)


def as_data(value: Any) -> Mapping[str, Any]:
    """A value that must be an instance's data."""
    if not isinstance(value, Mapping):
        raise InputError('an instance is an object with the keys "problem" and "sequences"')
    return value


def is_certificate(data: Any) -> bool:
    """Whether data has an instance and a claim about it."""
    return isinstance(data, Mapping) and {"instance", "claim"} <= data.keys()


def _json_data(text: str) -> Any:
    try:
        return parse_json(text)
    except InputError as error:
        data = parse_json(strict_json(text))
        if is_certificate(data):
            raise InputError(
                f"{error}; a certificate is strict JSON, with no comments, last commas or fence"
            ) from None
        return data


def _respelt_instance(data: dict[str, Any], rules: type[Problem] | None) -> dict[str, Any]:
    data = _respelt(data, INSTANCE_KEYS)
    if "sequences" not in data:
        data = _respelt(data, ["alphabet"])
    name = data.get("problem", DEFAULT.name)
    if (
        isinstance(name, str)
        and name.strip().lower() in PROBLEMS
        and (rules is None or listing_of(rules))
    ):
        data |= {"problem": name.strip().lower()} if "problem" in data else {}
        rules = rules or PROBLEMS[name.strip().lower()].rules
    if rules is None:
        return data
    data = _respelt(data, [*instance_keys(data), *signature(rules)])
    keys = [*(item_keys(rules) or ()), "name", "count", "draw"]
    sequences = data.get("sequences", [data.get("alphabet")])
    if item_keys(rules) is not None and isinstance(sequences, list):
        for sequence in (entry for entry in sequences if isinstance(entry, list)):
            sequence[:] = [_respelt(e, keys) if isinstance(e, dict) else e for e in sequence]
    return data


def _respelt(entries: dict[str, Any], known: Collection[str]) -> dict[str, Any]:
    """The same entries under the known keys that they mean."""
    respelt: dict[str, Any] = {}
    for written, value in entries.items():
        key = ("%" not in written and known_key(written, known)) or written
        if key in respelt:
            raise InputError(f"two keys of one object both give {key!r}")
        respelt[key] = value
    return respelt
