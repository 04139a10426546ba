"""Turn plain data into the arguments of a function, as its annotations ask."""

from __future__ import annotations

import difflib
import inspect
import types
import typing
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from typing import Any, Literal, cast

from solvers.model.errors import InputError, LimitError
from solvers.model.exact import (
    NeedsPlainError,
    Rational,
    exact_text,
    plain_number,
    short_text,
    varies,
)
from solvers.model.formulas import Parser
from solvers.model.signs import Signs

UNIONS = types.UnionType, typing.Union
LISTS = Sequence, list, tuple, set, frozenset


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a place in front of the errors raised inside."""
    try:
        yield
    except (InputError, LimitError) as error:
        raise type(error)(f"{place}: {error}") from None


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones, with the likely one."""
    names = list(known)
    close = difflib.get_close_matches(str(name)[:60].strip().lower(), names, 1)
    hint = f"did you mean {close[0]!r}?" if close else f"known: {', '.join(names) or 'none'}"
    return InputError(f"unknown {kind} {name!r:.60}; {hint}")


def check_amounts(**amounts: Rational | None) -> None:
    """Refuse amounts that are negative or inexact."""
    for name, amount in amounts.items():
        if not isinstance(amount, int | Fraction | None):
            raise InputError(f"{name} is {amount!r}; use an int or a Fraction")
        if amount is not None and amount < 0:
            shown = "unknown" if hasattr(amount, "linear") else short_text(amount)
            raise InputError(f"{name} is {shown}, and cannot be negative")


def plain(value: Any) -> Any:
    """A converted value as JSON data that converts back to it."""
    if isinstance(value, bool | str) or value is None:
        return value
    if isinstance(value, int | Fraction):
        small = isinstance(value, int) and abs(value) < 10**15
        return value if small else exact_text(value)
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    return [
        plain(entry)
        for entry in (sorted(value, key=repr) if isinstance(value, frozenset) else value)
    ]


@cache
def signature(function: Callable[..., Any]) -> dict[str, tuple[Any, bool]]:
    """For each named parameter: its annotation, and whether it is required."""
    try:
        found = inspect.signature(function, eval_str=True)
    except NameError:
        found = inspect.signature(function)
    return {
        name: (parameter.annotation, parameter.default is parameter.empty)
        for name, parameter in found.parameters.items()
        if name != "self"
        and parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    }


def check_keys(data: Iterable[str], known: Collection[str], also: Sequence[str] = ()) -> None:
    """Refuse a key that is not known."""
    for key in data:
        if key not in known:
            raise unknown("key", key, [*known, *also])


def check_complete(function: Callable[..., Any], arguments: Collection[str]) -> None:
    """Refuse arguments that lack one which the function requires."""
    for key, (_, required) in signature(function).items():
        if required and key not in arguments:
            raise InputError(f"{key!r} is missing")


@cache
def parts_of(kind: Any) -> tuple[Any, tuple[Any, ...]]:
    """An annotation's origin, and its arguments."""
    return typing.get_origin(kind) or kind, typing.get_args(kind)


class Converter:
    """Converts data whose numbers are written out. A subclass may read them in other forms."""

    def __init__(self, digits: int, parameters: Mapping[str, Any] | None = None) -> None:
        """Beside a symbolic parameter, constants become functions of it too."""
        self._digits, self.parameters = digits, {} if parameters is None else parameters
        self._lifting: Any = next(filter(varies, self.parameters.values()), None)
        self._field: Any = None

    @property
    def irrational(self) -> bool:
        """Whether a number so far was."""
        return self._field is not None

    def arguments(
        self, function: Callable[..., Any], data: Mapping[str, Any], also: Sequence[str] = ()
    ) -> dict[str, Any]:
        """The keyword arguments for a function. ``also`` names keys that the caller handles."""
        arguments = self.known_arguments(function, data, also)
        check_keys(arguments, signature(function), also)
        check_complete(function, arguments)
        return arguments

    def known_arguments(
        self, function: Callable[..., Any], data: Mapping[str, Any], also: Sequence[str]
    ) -> dict[str, Any]:
        """``arguments``, with missing keys let pass and unknown ones left as they are."""
        wanted, arguments = signature(function), {k: v for k, v in data.items() if k not in also}
        for key, value in arguments.items():
            if key in wanted:
                with located(key):
                    arguments[key] = self.convert(value, wanted[key][0])
        return arguments

    def convert(self, value: Any, kind: Any) -> Any:
        """Convert a value to the annotated type. Without one, text that is a number becomes it."""
        if kind is Fraction:
            return self.number(value)
        origin, parts = parts_of(kind)
        if origin in UNIONS:
            kinds = [part for part in parts if part is not type(None)]
            if value is None and len(kinds) < len(parts):
                return None
            return self.convert(value, Fraction if Fraction in kinds else kinds[0])
        if origin is Literal:
            for part in parts:
                if str(value).strip().casefold() == str(part).casefold():
                    return part
            raise unknown("value", value, map(str, parts))
        if origin in (Mapping, dict):
            entries = expect(value, Mapping, "an object with named values")
            return {str(k): self.convert(v, parts[1] if parts else Any) for k, v in entries.items()}
        if origin in LISTS:
            entries = expect(value, (list, tuple, set, frozenset), "a list")
            same = parts[0] if len(set(parts) - {...}) == 1 else Any
            listed = tuple(self.convert(entry, same) for entry in entries)
            if origin not in (set, frozenset):
                return listed
            if signs := Signs.current():
                signs.hand_over(listed)
            return frozenset(listed)
        if kind is bool:
            return expect(value, bool, "true or false")
        if kind is str:
            return str(expect(value, (str, int), "text"))
        if kind is int:
            return self.whole(value)
        return self.number(value) if kind is float else self._guess(value)

    def number(self, value: Any) -> Fraction:
        """An exact number."""
        marks = *self.parameters, "sqrt(", "CRootOf("
        if not (isinstance(value, str) and any(mark in value for mark in marks)):
            return self._placed(plain_number(value, self._digits))
        digits = max(self._digits, 2 * len(value))  # A function counts with all its coefficients.
        return self._placed(Parser(value, self.parameters.get, digits).number())

    def _placed(self, number: Any) -> Fraction:
        """A number in the field of those before it, or in a larger one, so that few are in use."""
        if getattr(number, "root", None):
            number = number if self._field is None else self._field.lift(number)
            self._field = number.theta
        return cast(Fraction, number if self._lifting is None else self._lifting.lift(number))

    def whole(self, value: Any) -> int:
        """A number that must be an integer."""
        number = self.number(value)
        if number.denominator != 1:
            raise InputError(f"{short_text(number)} is not a whole number")
        return number.numerator

    def _guess(self, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return tuple(map(self._guess, value))
        if isinstance(value, Mapping):
            return self.convert(value, dict)
        if isinstance(value, bool) or value is None:
            return value
        try:
            return self.number(value)
        except InputError as error:
            if isinstance(value, str) and not isinstance(error, NeedsPlainError):
                return value
            raise


def expect(value: Any, kinds: Any, description: str) -> Any:
    """A value that must be of one of some types."""
    if not isinstance(value, kinds):
        raise InputError(f"expected {description}, and found {value!r:.60}")
    return value
