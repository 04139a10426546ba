"""The signs on which a computation with a symbolic parameter relied.

Each comparison of functions is noted here. If none of them changes sign on a range, such as (0, ε₀]
or an interval of s, then the same computation with any plain number from it takes the same course.

A set, a dictionary or a text compares nothing that can be noted. Where a user's code puts a
function into one, the claim gets a *proviso*. In a set, a function can meet each unseen constant at
finitely many values only. Text is the same, as long as it is only a label.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from fractions import Fraction
from itertools import pairwise
from threading import get_ident
from typing import Any, Literal, TypeVar, cast

from solvers.model.errors import RulesError
from solvers.model.guards import Refusals

Proviso = Literal["sets", "text"]
Value = TypeVar("Value")
_NOTING: ContextVar[Signs | None] = ContextVar("signs", default=None)
_FOLLOWED: dict[Any, tuple[Signs, int]] = {}
"""Each parameter whose comparisons are being noted: where, and by which thread."""


class Signs:
    """Polynomials that must have no root in the range, and numbers that must stay apart in it."""

    def __init__(self, variable: Any = None) -> None:
        self.variable = variable
        """The parameter, if rules will run: it is followed into any thread that they use."""
        self.polynomials: dict[str, Any] = {}
        self.hashed: dict[str, Any] = {}
        """Sets and dicts tell numbers apart by their hashes, without comparing them."""
        self.escaped: dict[str, Any] = {}
        """Those of them that a user's code may have set beside plain numbers."""
        self.provisos: dict[Proviso, str] = {}
        """Each with the place that first gave rise to it."""
        self.refusals = Refusals()

    @staticmethod
    def current(variable: Any = None) -> Signs | None:
        """Where comparisons are being noted, if anywhere."""
        followed = _FOLLOWED.get(variable)
        return followed[0] if followed and followed[1] != get_ident() else _NOTING.get()

    @contextmanager
    def noting(self) -> Iterator[None]:
        """Note the comparisons that are made inside, and raise any refusal at the end."""
        if first := self.variable is not None and self.variable not in _FOLLOWED:
            _FOLLOWED[self.variable] = self, get_ident()
        try:
            with self.refusals, _noting(self):
                yield
        finally:
            if first:
                del _FOLLOWED[self.variable]

    def hand_over(self, members: tuple[Any, ...]) -> None:
        """Note the members of a set that the rules are given."""
        with (inside := Signs()).noting():
            hash(members)
        if varying := {key: f for key, f in inside.hashed.items() if not f.is_constant}:
            self.escaped |= varying
            self.provisos.setdefault("sets", " (in the instance)")

    def _keep_apart(self) -> None:
        with unnoted():
            ordered = sorted(self.hashed.values())
        with self.noting():
            for low, high in pairwise(ordered):
                bool(high - low)

    def in_wide(self) -> list[Any]:
        """Polynomials in s. Between their roots, every comparison so far has one outcome."""
        self._keep_apart()
        return [noted.in_wide() for noted in self.polynomials.values()]

    def _in_small(self, wide: Fraction) -> list[Any]:
        self._keep_apart()
        return [noted.in_small(wide) for noted in self.polynomials.values()]

    def hold_up_to(self, bound: Fraction) -> bool:
        """Whether every comparison so far has one outcome for ε in (0, bound]."""
        return not any(has_root(p, bound) for p in self._in_small(Fraction(0)))

    def widest(self, wide: Fraction = Fraction(0)) -> Fraction:
        """The largest of 1/2, 1/3, 1/4 and so on up to which they hold, at a value of s."""
        polynomials = [p for p in self._in_small(wide) if p.degree() > 0]

        def hold(denominator: int) -> bool:
            return not any(has_root(p, Fraction(1, denominator)) for p in polynomials)

        failing, holding = 1, 2
        while not hold(holding):
            failing, holding = holding, holding**2
        while holding - failing > 1 + holding // 10**6:
            middle = (failing + holding) // 2
            failing, holding = (failing, middle) if hold(middle) else (middle, holding)
        return Fraction(1, holding)


@contextmanager
def _noting(signs: Signs | None) -> Iterator[None]:
    token = _NOTING.set(signs)
    try:
        yield
    finally:
        _NOTING.reset(token)


def unnoted() -> AbstractContextManager[None]:
    """For comparisons that only guide a search. No rule may be called inside."""
    return _noting(None)


def winner(pick: Callable[..., Any], values: list[Value]) -> Value:
    """``max`` or ``min``, noting only how the winner compares with each of the others."""
    if _NOTING.get() is None:
        return cast(Value, pick(values))
    with unnoted():
        best: Value = pick(values)
    for value in values:
        pick((best, value))
    return best


def has_root(polynomial: Any, bound: Fraction) -> bool:
    """Whether one of FLINT's rational polynomials, not 0 itself, vanishes in (0, bound].

    >>> from flint import fmpq_poly
    >>> [has_root(fmpq_poly([0, 1, -6, 9]), Fraction(1, n)) for n in (2, 3, 4)]
    [True, True, False]
    """
    make, coefficients = type(polynomial), polynomial.coeffs()
    while not coefficients[0]:
        del coefficients[0]
    end = type(coefficients[0])(bound.numerator, bound.denominator)
    if make([abs(c) for c in coefficients])(end) < 2 * abs(coefficients[0]):
        return False  # The constant term outweighs all the others.
    chain = [make(coefficients), make(coefficients).derivative()]
    while chain[-1].degree() > 0:
        rest = chain[-2] % chain[-1]
        chain.append(rest if rest.is_zero() else rest / -abs(rest[rest.degree()]))

    def changes(point: Any) -> int:
        signs = [value > 0 for link in chain if (value := link(point))]
        return sum(left != right for left, right in pairwise(signs))

    # By Sturm's theorem, the changes of sign along the chain fall by one at each distinct root.
    return not chain[0](end) or changes(0) != changes(end)


def tell_apart(sequences: Iterable[Iterable[Any]]) -> None:
    """Note that sequences of observations which part somewhere do so throughout the range."""
    root: dict[Any, Any] = {}
    for sequence in sequences:
        branches = root
        for observation in sequence:
            if observation not in branches and observation in list(branches):
                raise RulesError("two observations are equal, and have different hashes")
            branches = branches.setdefault(observation, {})
