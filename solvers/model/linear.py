"""Linear forms in some unknowns, as numbers that rules can compute with.

Whoever makes the unknowns is their *judge*, and decides each comparison. Whatever else could tell
two numbers apart is refused, and the refusal is recorded, so that no handler can hide it.
"""

from __future__ import annotations

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from inspect import isfunction
from typing import Any, NoReturn

from solvers.model.errors import RulesError
from solvers.model.exact import whole_if_possible
from solvers.model.guards import Refusals, asking_frame, place_of

Form = dict[int, Any]
"""The coefficients other than 0. The unknowns count from 1, and 0 is for the constant term."""
Frozen = tuple[tuple[int, Any], ...]


class NotLinearError(RulesError):
    """Code does more with an unknown number than to add it, scale it and compare it."""


class Judge(ABC):
    """What knows how the unknowns compare."""

    spells = False
    """Whether ``stand_in`` gives the text of an unknown, where others refuse."""

    def __init__(self) -> None:
        self.refusals = Refusals()

    @abstractmethod
    def holds(self, form: Form, strict: bool) -> bool:
        """Whether a form is at least 0, or above it."""

    def is_zero(self, form: Form) -> bool:
        """Whether it is 0."""
        return self.holds(form, False) and not self.holds(form, True)

    def first_least(self, numbers: Sequence[Any]) -> int:
        """The place of the first of the least numbers."""
        return min(range(len(numbers)), key=numbers.__getitem__)

    def stand_in(self, number: Linear, use: str) -> Any:
        """A plain number whose hash or text will do."""
        self.refuse(use)

    def refuse(self, use: str) -> NoReturn:
        """Raise an error that names the line which makes some use of an unknown."""
        place = place_of(
            asking_frame(__name__, "solvers.model.symbolic", ours="lowerbounds.problems")
        )
        raise self.refusals.record(NotLinearError(f"{use}{place}"))

    def number(self, form: Form) -> Any:
        """A form as a number. One without unknowns is a plain number."""
        if len(form) < 2 and not any(form):
            return Fraction(own) if type(own := form.get(0, 0)) is int else own
        return self.linear(form)

    def linear(self, form: Form) -> Linear:
        """A new ``Linear``, even of a constant."""
        made = object.__new__(Linear)
        made.form, made.judge = form, self
        return made


def first_least(numbers: Sequence[Any]) -> int:
    """As ``Judge`` has it. Among n unknowns there are then n cases, where ``min`` makes 2^(n−1)."""
    for number in numbers:
        if type(number) is Linear:
            return number.judge.first_least(numbers)
    return numbers.index(min(numbers))


def frozen(form: Form) -> Frozen:
    """A form as a key."""
    return tuple(sorted(form.items()))


def form_of(number: Any) -> Form:
    """That of any exact number."""
    return (
        number.form if type(number) is Linear else {0: whole_if_possible(number)} if number else {}
    )


def plus(first: Form, second: Form, factor: Any = 1) -> Form:
    """The first form, plus a multiple of the second."""
    total = dict(first)
    for unknown, coefficient in second.items():
        own = coefficient if type(factor) is int and factor == 1 else factor * coefficient
        if own := total.pop(unknown) + own if unknown in total else own:
            total[unknown] = own
    return total


def value_of(form: Form, point: Any) -> Any:
    """A form's value where the unknowns are ``point[1]``, ``point[2]`` and so on."""
    return sum(c * point[unknown] if unknown else c for unknown, c in form.items())


def _operator(rule: Callable[[Linear, Any], Any]) -> Any:
    def method(self: Linear, other: Any) -> Any:
        if type(other) is Linear:
            if other.judge is not self.judge:
                self.judge.refuse("an unknown number is kept from another run")
        elif isinstance(other, float | complex):
            self.judge.refuse(f"the float {other!r} is inexact, and meets an unknown number")
        elif not isinstance(other, int | Fraction):
            self.judge.refuse(f"an unknown number meets a {type(other).__name__}")
        return rule(self, other)

    return method


def _comparison(side: int, strict: bool) -> Any:
    """Whether ``side`` times the first number less the second is at least 0, or above it."""

    @_operator
    def finite(self: Linear, other: Any) -> bool:
        first, second = (self.form, form_of(other))[::side]
        form = plus(first, second, -1)
        if any(form):
            return self.judge.holds(form, strict)
        return bool(form[0] > 0) if form else not strict

    def compare(self: Linear, other: Any) -> Any:
        return (
            side * other < 0
            if isinstance(other, float) and math.isinf(other)
            else finite(self, other)
        )

    return compare


def _scaled(number: Linear, factor: Any) -> Any:
    if type(factor) is Linear:
        number.judge.refuse("two unknown numbers are multiplied")
    return number.judge.number(plus({}, number.form, whole_if_possible(factor)))


def _divided(number: Linear, divisor: Any) -> Any:
    if type(divisor) is Linear:
        number.judge.refuse("a number is divided by an unknown one")
    return _scaled(number, Fraction(1) / divisor)


@_operator
def _equal(number: Linear, other: Any) -> bool:
    form = plus(number.form, form_of(other), -1)
    return number.judge.is_zero(form) if any(form) else not form


class Linear(Fraction):
    """As a ``Fraction`` it passes wherever an exact number is asked for."""

    __slots__ = "form", "judge"
    symbolic = linear = True
    variable = root = None
    form: Form
    judge: Judge

    __add__ = __radd__ = _operator(lambda a, b: a.judge.number(plus(a.form, form_of(b))))
    __sub__ = _operator(lambda a, b: a.judge.number(plus(a.form, form_of(b), -1)))
    __rsub__ = _operator(lambda a, b: a.judge.number(plus(form_of(b), a.form, -1)))
    __mul__ = __rmul__ = _operator(_scaled)
    __truediv__, __rtruediv__ = _operator(_divided), _operator(lambda a, _: _divided(a, a))
    __ge__, __gt__ = _comparison(1, False), _comparison(1, True)
    __le__, __lt__ = _comparison(-1, False), _comparison(-1, True)

    def __eq__(self, other: Any) -> bool:
        unlike = other is None or type(other) in (str, tuple, list, frozenset)
        infinite = isinstance(other, float) and not math.isfinite(other)
        return not (unlike or infinite) and bool(_equal(self, other))

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        return self != 0

    def __neg__(self) -> Any:
        return _scaled(self, -1)

    def __pos__(self) -> Linear:
        return self

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self.judge.stand_in(self, "an unknown number is looked up by its hash"))

    def __format__(self, style: str) -> str:
        return format(self.judge.stand_in(self, "an unknown number is turned into text"), style)

    def __str__(self) -> str:
        return format(self, "")

    __repr__ = as_data = __str__

    def __copy__(self) -> Linear:
        return self

    def __deepcopy__(self, memo: Any) -> Linear:
        return self

    def bit_length(self) -> int:
        """A measure of size, for limits."""
        return len(self.form)


class Unreadable:
    """What stands for a name that would spell an unknown number. Any use of it is refused."""

    def __init__(self, number: Linear) -> None:
        self._judge = number.judge

    def _refuse(self, *_: Any) -> NoReturn:
        self._judge.refuse("the name of a move is read, which spells an unknown number")

    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = __bool__ = _refuse
    __repr__ = __format__ = __len__ = __iter__ = __getitem__ = __contains__ = _refuse
    __add__ = __radd__ = __getattr__ = _refuse


def _refused(name: str) -> Callable[..., NoReturn]:
    def method(self: Linear, *_: Any, **__: Any) -> NoReturn:
        self.judge.refuse(f"an unknown number is asked for its {name.strip('_')}")

    return method


for _name, _member in (vars(Fraction) | {"__float__": Fraction.__float__}).items():
    if _name in ("numerator", "denominator", "_numerator", "_denominator"):
        setattr(Linear, _name, property(_refused(_name)))
    elif isfunction(_member) and _name not in vars(Linear) and not re.match("_[^_]", _name):
        setattr(Linear, _name, _refused(_name))
