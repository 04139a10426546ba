"""JSON in which numbers stay exact."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from solvers.model.errors import InputError, LimitError

MAX_NESTING = 30
_LINE = 90


def parse_json(text: str) -> Any:
    """Parse JSON, keeping decimals and long integers as text."""
    too_deep = LimitError(f"the JSON is nested over {MAX_NESTING} deep")
    try:
        data = json.loads(
            text,
            parse_float=str,
            parse_int=lambda digits: int(digits) if len(digits) < 19 else digits,
            parse_constant=str,
            object_pairs_hook=_object,
        )
    except json.JSONDecodeError as error:
        cause = "the file ends too early" if error.pos >= len(text.rstrip()) else error.msg
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}"
        ) from None
    except RecursionError:
        raise too_deep from None
    level = [data]
    for _ in range(MAX_NESTING):
        inner = (
            e.values() if isinstance(e, dict) else e for e in level if isinstance(e, dict | list)
        )
        level = [entry for entries in inner for entry in entries if isinstance(entry, dict | list)]
    if level:
        raise too_deep
    return data


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {key!r:.60} appears twice in one object")
        found[key] = value
    return found


def json_text(data: Any) -> str:
    """JSON with one entry a line, down to the entries that fit a line or lie four deep.

    A list of whole numbers takes one line.
    """
    return _laid_out(data, "") + "\n"


def _is_long(data: Any) -> bool:
    """Whether it has too many entries for a line, which is known without writing it."""
    if isinstance(data, dict):
        return len(data) > _LINE or any(map(_is_long, data.values()))
    return isinstance(data, list) and len(data) > _LINE


def _laid_out(data: Any, indent: str) -> str:
    inner = indent + "  "
    if len(indent) > 6 or not isinstance(data, list | Mapping):
        return json.dumps(data)
    if isinstance(data, list) and {*map(type, data)} == {int}:
        return repr(data)
    if not _is_long(data) and len(flat := json.dumps(data)) <= _LINE:
        return flat
    if isinstance(data, list):
        lines, brackets = [_laid_out(entry, inner) for entry in data], "[]"
    else:
        lines, brackets = [f"{json.dumps(k)}: {_laid_out(v, inner)}" for k, v in data.items()], "{}"
    body = ",\n".join(inner + line for line in lines)
    return f"{brackets[0]}\n{body}\n{indent}{brackets[1]}"
