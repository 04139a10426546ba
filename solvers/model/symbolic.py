"""Exact numbers beyond fractions, which rules compute with as they do with those.

They form the ordered field Q(θ)(s)(ε), of which each part may be missing. θ is a real root. The
parameter s stands just above a rational point, and ε is positive and smaller than all else. So a
function has the sign that it has, for such an s, at all small ε > 0.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from inspect import isfunction
from typing import Any, TypeVar, cast

from flint import fmpq, fmpq_poly

from solvers.model.errors import InputError, LimitError, RulesError
from solvers.model.exact import NeedsPlainError, NotRealError, Rational
from solvers.model.guards import asking_frame, place_of
from solvers.model.roots import (
    GENERATORS,
    ONE,
    RING,
    SMALL,
    THETA,
    WIDE,
    Root,
    joined,
    real_roots,
    univariate,
)
from solvers.model.signs import Proviso, Signs, unnoted
from solvers.model.spelling import Terms, quotient_text, root_text, side_texts

MAX_DEGREE = 2_000
_MAX_MIXED_DEGREE = 100
_SPELT_ALONE = 4
"""In a larger field, data is written in terms of θ: a root of its own is slow to read back."""
_RESULTS: dict[Any, Any] = {}
_MOST_RESULTS = 100_000
_Value = TypeVar("_Value")


@dataclass(frozen=True, eq=False)
class Variable:
    """The ``name`` of ε, and that of s with its ``point``; one name may be "".

    Functions of two such objects are never equal, so no cache carries over.
    """

    name: str
    wide: str = ""
    point: Fraction = Fraction(0)

    def __post_init__(self) -> None:
        for name in [self.wide, self.name or "eps"] if self.wide else [self.name]:
            if not (isinstance(name, str) and name.isidentifier()):
                raise InputError(f"{name!r:.40} is not the name of a parameter, as eps is")
        if self.name == self.wide:
            raise InputError(f"{self.name} cannot be small and range over an interval too")

    @property
    def values(self) -> dict[str, Function]:
        """The parameters as numbers."""
        named = zip((self.name, self.wide), GENERATORS, strict=False)
        return {name: _make(self, None, generator) for name, generator in named if name}

    def polynomial(self, coefficients: Sequence[Rational]) -> Function:
        """The polynomial in ε with these coefficients, from the constant term up."""
        if len(coefficients) > MAX_DEGREE + 1:
            raise LimitError(f"a polynomial has a degree over {MAX_DEGREE:,}")
        small, total = _make(self, None, GENERATORS[SMALL]), _make(self, None, 0 * ONE)
        for coefficient in reversed(coefficients):
            total = total * small + coefficient
        return total  # type: ignore[no-any-return]

    def adopted(self, number: Any) -> Function:
        """Any exact number, or the same formula of other parameters, as a function of these."""
        return _make(self, *_parts(number)[1:])  # type: ignore[no-any-return]


def _make(variable: Variable | None, root: Root | None, top: Any, bottom: Any = ONE) -> Any:
    """The normal form. A rational number without parameters is a plain ``Fraction``."""
    if root is not None:
        top, bottom = top % root.modulus, bottom % root.modulus
        if bottom.degrees()[THETA] > 0:
            others = root.conjugates(bottom)[0]
            top, bottom = top * others % root.modulus, bottom * others % root.modulus
        root = root if top.degrees()[THETA] > 0 else None
    if bottom is not ONE and not bottom.is_one():
        if not bottom.is_constant():
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        lead = bottom.leading_coefficient()
        top, bottom = top / lead, bottom / lead
    if variable is None and root is None:
        return _fraction(top[0, 0, 0])
    made = object.__new__(Function)
    made.variable, made.root, made.top = variable, root, top
    made.bottom = ONE if bottom.is_one() else bottom
    made.known = {}
    return made


def _parts(number: Any) -> tuple[Variable | None, Root | None, Any, Any]:
    if type(number) is Function:
        return number.variable, number.root, number.top, number.bottom
    return None, None, RING.constant(_fmpq(number)), ONE


def _arithmetic(rule: Callable[..., tuple[Any, Any]]) -> tuple[Any, Any]:
    """An operator and its reflection, from its rule for a/b and c/d."""

    def apply(first: Any, second: Any) -> Any:
        (variable, root, a, b), (theirs, other, c, d) = _parts(first), _parts(second)
        # Noting a divisor's sign keeps every function free of poles in the range.
        if rule is _divide and not (second.top_sign() if type(second) is Function else second):
            raise ZeroDivisionError("division by zero")
        if theirs is not None and theirs is not variable:
            if variable is None or first.is_constant:
                variable = theirs
            elif not second.is_constant:
                said = "the rules have kept a symbolic number from another solve"
                second.refusal(RulesError, said)  # Either may be the present solve's.
                raise first.refusal(RulesError, said)
        if root is not None and other is not None and root != other:
            root, *images = joined(root, other)
            a, c = (p.compose(*GENERATORS[:THETA], t) for p, t in zip((a, c), images, strict=True))
        return _make(variable, root or other, *rule(a, b, c, d))

    def remembered(first: Any, second: Any) -> Any:
        """Games repeat the same few sums. A division is never skipped, as it notes a sign."""
        if rule is _divide or not ((one := _short(first)) and (two := _short(second))):
            return apply(first, second)
        if (result := _RESULTS.get(key := (rule, one, two))) is None:
            if len(_RESULTS) > _MOST_RESULTS:
                _RESULTS.clear()
            result = _RESULTS[key] = apply(first, second)
        return result

    def forward(self: Function, other: Any) -> Any:
        return remembered(self, other) if self.takes(other) else NotImplemented

    def reflected(self: Function, other: Any) -> Any:
        return remembered(other, self) if self.takes(other) else NotImplemented

    return forward, reflected


def _short(number: Any) -> Any:
    """What stands for a number among the results, unless it is too long to be worth that."""
    if type(number) is not Function:
        return number.numerator, number.denominator
    if (key := number.known.get("key")) is None:
        short = len(number.top) + len(number.bottom) < 8 and number.bit_length() < 200
        key = number.known["key"] = short and (number.variable, number.identity)
    return key


def _divide(a: Any, b: Any, c: Any, d: Any) -> tuple[Any, Any]:
    return a * d, b * c


def _comparison(test: Callable[[Any, Any], bool]) -> Any:
    def compare(self: Function, other: Any) -> Any:
        other = other.real if isinstance(other, complex) and not other.imag else other
        if isinstance(other, float):
            if not math.isfinite(other):
                return test(0, other)
            other = Fraction(other)
        if not self.takes(other):
            return NotImplemented
        if type(other) is Function:
            if other.variable is not self.variable and not (self.is_constant or other.is_constant):
                return NotImplemented
            apart = self.root and other.root not in (None, self.root)
            if apart and self.is_constant and other.is_constant:  # No field need hold both.
                return test(as_root(self), as_root(other))
        difference = self - other
        return test(difference.sign() if type(difference) is Function else difference, 0)

    return compare


def _lowest(polynomial: Any) -> tuple[int, Any]:
    """The lowest power of ε, and its coefficient."""
    order = polynomial.monomial(len(polynomial) - 1)[SMALL] if polynomial else 0
    return int(order), (polynomial / GENERATORS[SMALL] ** order).subs({SMALL: 0})


def _sign(variable: Variable | None, root: Root | None, polynomial: Any) -> int:
    if polynomial.is_zero():
        return 0
    small, wide, theta = polynomial.degrees()
    if wide or theta:
        polynomial = _lowest(polynomial)[1] if small else polynomial
        if variable is not None and wide:
            while not (value := polynomial.subs({WIDE: _fmpq(variable.point)})):
                polynomial = polynomial.derivative(WIDE)
            polynomial = value
        if root is not None:
            return root.sign(polynomial)
    return 1 if polynomial.coefficient(len(polynomial) - 1) > 0 else -1


@dataclass(frozen=True)
class Noted:
    """A polynomial whose sign was asked. Those that it gives vanish wherever that may change."""

    polynomial: Any
    root: Root | None

    def in_small(self, wide: Rational) -> Any:
        """The polynomial in ε, at a value of s."""
        return univariate(self._norm(self.polynomial.subs({WIDE: _fmpq(wide)})), SMALL)

    def in_wide(self) -> Any:
        """The polynomial in s that decides the sign for small ε."""
        return univariate(self._norm(_lowest(self.polynomial)[1]), WIDE)

    def _norm(self, polynomial: Any) -> Any:
        rational = self.root is None or polynomial.degrees()[THETA] < 1
        return polynomial if rational else self.root.conjugates(polynomial)[1][-1]  # type: ignore[union-attr]


def _kept(find: Callable[[Any], _Value]) -> _Value:
    """``cached_property``, for a class with slots."""
    name = find.__name__

    def get(self: Function) -> Any:
        if (value := self.known.get(name)) is None:
            value = self.known[name] = find(self)
        return value

    return cast(_Value, property(get, doc=find.__doc__))


class Function(Fraction):
    """``top / bottom``, in lowest terms, with a monic ``bottom`` that is free of θ.

    As a ``Fraction`` it passes wherever an exact number is asked for. Whatever else a fraction
    can do is passed on to ``plain``, which only a rational constant has.
    """

    __slots__ = "bottom", "known", "root", "top", "variable"
    symbolic = True
    variable: Any
    root: Root | None
    top: Any
    bottom: Any
    known: dict[str, Any]
    """What has been worked out about it."""

    __add__, __radd__ = _arithmetic(lambda a, b, c, d: (a * d + b * c, b * d))
    __sub__, __rsub__ = _arithmetic(lambda a, b, c, d: (a * d - b * c, b * d))
    __mul__, __rmul__ = _arithmetic(lambda a, b, c, d: (a * c, b * d))
    __truediv__, __rtruediv__ = _arithmetic(_divide)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __neg__(self) -> Any:
        return _make(self.variable, self.root, -self.top, self.bottom)

    def __pos__(self) -> Function:
        return self

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __pow__(self, exponent: Any, _: None = None) -> Any:
        if not isinstance(exponent, int | Fraction) or exponent.denominator != 1:
            return self.plain() ** exponent
        power, degrees = abs(exponent.numerator), (self.top * self.bottom).degrees()
        most = MAX_DEGREE if sum(d > 0 for d in degrees) < 2 else _MAX_MIXED_DEGREE
        if power * max(self.top.total_degree(), self.bottom.total_degree()) > most:
            raise self.refusal(LimitError, f"a power has a degree over {most:,}")
        raised = _make(self.variable, self.root, self.top**power, self.bottom**power)
        return 1 / raised if exponent < 0 else raised

    def __bool__(self) -> bool:
        return self.variable is None or bool(self.sign())  # Without parameters, it is irrational.

    def __hash__(self) -> int:  # type: ignore[override]
        self._told_apart("sets")
        return self._hash

    @_kept
    def _hash(self) -> int:
        if (root := self.root) is None:
            return hash(self.plain() if self.is_constant else self.identity)
        means = (root.trace(self.top**n) / root.degree for n in (1, 2))  # The same in every field.
        return hash((*map(str, means), str(self.bottom)))

    @_kept
    def identity(self) -> str:
        """Text that no other number of the same parameters has."""
        return f"{self.top}/{self.bottom}{self.root.key if self.root else ''}"

    def _told_apart(self, use: Proviso) -> None:
        """Note a use that tells numbers apart with no comparison."""
        if self.variable is not None and (signs := Signs.current(self.variable)) is not None:
            frame = asking_frame(__name__)
            if frame or use == "sets":
                signs.hashed[self.identity] = self
            if frame and not self.is_constant:
                signs.escaped[self.identity] = self
                signs.provisos.setdefault(use, place_of(frame))

    def __index__(self) -> int:
        return operator.index(self.plain())  # type: ignore[arg-type]

    def __floordiv__(self, other: Any) -> Any:
        return math.floor(self / other)

    def __rfloordiv__(self, other: Any) -> Any:
        return math.floor(other / self)

    def __mod__(self, other: Any) -> Any:
        return self - other * (self // other)

    def __rmod__(self, other: Any) -> Any:
        return other - self * (other // self)

    def __copy__(self) -> Function:
        return self

    def __deepcopy__(self, memo: Any) -> Function:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        if Signs.current(self.variable) and not self.is_constant:
            raise self.refusal(
                NeedsPlainError,
                "a symbolic number is pickled, as for another process or a cache on disk, where "
                "its comparisons cannot be followed; compute with it in place, or use sweep",
            )
        sides = [
            {tuple(map(int, k)): _fraction(c) for k, c in p.terms()}
            for p in (self.top, self.bottom)
        ]
        return _restored, (self.variable, self.root, *sides)

    def __format__(self, style: str) -> str:
        return self.settled(lambda near: format(near, style)) if style else str(self)

    def __str__(self) -> str:
        """The same for equal numbers, in whichever field they were computed."""
        self._told_apart("text")
        return self._text

    @_kept
    def _text(self) -> str:
        if self.root is not None and self.is_constant:
            return root_text(as_root(self))
        return quotient_text(*self.texts())

    __repr__ = __str__

    def as_data(self) -> str:
        """Text for files, which is quick to read back."""
        if (root := self.root) is None or root.degree <= _SPELT_ALONE:
            return str(self)
        self._told_apart("text")
        return quotient_text(*side_texts(*self._integral(), (*self._names, root_text(root))))

    def texts(self) -> tuple[str, str]:
        """Those of the numerator and the denominator."""
        return side_texts(*self.terms(), self._names)

    @property
    def _names(self) -> tuple[str, str]:
        return (self.variable.name, self.variable.wide) if self.variable else ("", "")

    @property
    def numerator(self) -> int:
        return self.plain().numerator

    @property
    def denominator(self) -> int:
        return self.plain().denominator

    @_kept
    def is_constant(self) -> bool:
        """Whether no parameter occurs."""
        return bool(self.bottom.is_constant() and max(self.top.degrees()[:THETA]) < 1)

    def plain(self) -> Fraction:
        """The value of a rational constant."""
        if self.is_constant and self.root is None:
            return _fraction(self.top[0, 0, 0])
        with unnoted():
            text = f"{self!s:.60}"
        if self.is_constant:
            raise self.refusal(
                NeedsPlainError,
                f"{text} is irrational, and would have to be a fraction: it sets a count or an "
                "exponent, or a rule or this question needs one, as Fraction(x) and int(x) do",
            )
        raise self.refusal(
            NeedsPlainError,
            f"{text} would have to be a plain number: it sets a count or an exponent, "
            "or a rule needs one, as Fraction(x), int(x) and float(x) do. With a symbolic "
            "parameter, rules may only add, multiply, divide and compare; use sweep instead",
        )

    def settled(self, rounded: Callable[[Fraction], _Value]) -> _Value:
        """What a monotone rounding, such as ``float``, makes of a constant."""
        if self.root is None or not self.is_constant:
            return rounded(self.plain())
        while len(found := {rounded(_fraction(end)) for end in self.root.enclosure(self.top)}) > 1:
            self.root.narrow()
        return found.pop()

    def takes(self, number: Any) -> bool:
        """Whether something is an exact number. A float is refused."""
        if isinstance(number, float):
            raise self.refusal(InputError, f"the float {number!r} is inexact; use a Fraction")
        return isinstance(number, int | Fraction | fmpq) and not hasattr(number, "linear")

    def lift(self, number: Any) -> Any:
        """An exact number as a function of the same parameters, in a field that holds θ too."""
        variable, root, top, bottom = _parts(number)
        if root and self.root and root != self.root:
            root, _, image = joined(self.root, root)
            top = top.compose(*GENERATORS[:THETA], image)
        return _make(variable or self.variable, root, top, bottom)

    @property
    def theta(self) -> Any:
        """The root in whose field an irrational number stands."""
        return _make(None, self.root, GENERATORS[THETA])

    def sign(self) -> int:
        """1, 0 or −1."""
        return self.top_sign() * (1 if self.bottom is ONE else self._noted("bottom", None))

    def top_sign(self) -> int:
        """That of the numerator."""
        return self._noted("top", self.root)

    def _noted(self, side: str, root: Root | None) -> int:
        if (known := self.known.get(side)) is None:
            polynomial, noted = getattr(self, side), {}
            if max(polynomial.degrees()[:THETA]) > 0:
                monic = polynomial / polynomial.leading_coefficient()
                noted[monic.str() + (root.key if root else "")] = Noted(monic, root)
            known = self.known[side] = _sign(self.variable, root, polynomial), noted
        if known[1] and (signs := Signs.current(self.variable)) is not None:
            signs.polynomials.update(known[1])
        return int(known[0])

    def refusal(self, kind: type[Exception], text: str) -> Exception:
        """An error that is recorded, so that no handler in the rules can hide it."""
        error, signs = kind(text + place_of(asking_frame(__name__))), Signs.current(self.variable)
        return signs.refusals.record(error) if signs else error

    def at(self, small: Any = 0, wide: Any = None) -> Any:
        """The value at a point. By default, s is at its own."""
        wide = (self.variable.point if self.variable else 0) if wide is None else wide
        if Function in (type(small), type(wide)):
            top, bottom = (
                sum(c * small**i * wide**j for (i, j), c in side.items()) for side in self.terms()
            )
            return Fraction(top, bottom) if type(top) is type(bottom) is int else top / bottom
        point = {SMALL: _fmpq(small), WIDE: _fmpq(wide)}
        return _make(None, self.root, self.top.subs(point) / self.bottom.subs(point))

    def leading(self) -> tuple[Any, int]:
        """The c and k for which the function is c·ε^k and terms of higher order."""
        self.sign()  # Neither part of c may vanish within a range.
        (up, above), (down, below) = _lowest(self.top), _lowest(self.bottom)
        variable = self.variable if self._names[1] else None
        return _make(variable, self.root, above, below), up - down

    def limit(self) -> Any:
        """The limit as ε tends to 0, or None if it is infinite."""
        coefficient, order = self.leading()
        return None if order < 0 else 0 * coefficient if order else coefficient

    def zeros(self) -> list[Root]:
        """Those of a function of s, and perhaps some more."""
        return real_roots(Noted(self.top, self.root).in_wide()) if self.top else []

    def slope(self) -> Any:
        """The derivative by s."""
        top = self.top.derivative(WIDE) * self.bottom - self.top * self.bottom.derivative(WIDE)
        return _make(self.variable, self.root, top, self.bottom**2)

    def _integral(self) -> tuple[Terms, Terms]:
        """Numerator and denominator in coprime integers, by the powers of ε, s and θ."""
        sides = [
            {tuple(map(int, k)): _fraction(c) for k, c in p.terms()}
            for p in (self.top, self.bottom)
        ]
        scale = math.lcm(*(c.denominator for side in sides for c in side.values()))
        scale = -scale if _lowest(self.bottom)[1].leading_coefficient() < 0 else scale
        top, bottom = ({k: int(c * scale) for k, c in side.items()} for side in sides)
        return top, bottom

    def terms(self) -> tuple[Terms, Terms]:
        """The same by the powers of ε and s, with constants for coefficients."""
        sides: tuple[Terms, Terms] = {}, {}
        for side, whole in zip(sides, self._integral(), strict=True):
            for (*powers, k), c in whole.items():
                term = _make(None, self.root, c * GENERATORS[THETA] ** k) if k else c
                side[tuple(powers)] = side.get(tuple(powers), 0) + term
        return sides

    def coefficients(self) -> tuple[list[Any], list[Any]]:
        """The same for a function of ε, from the constant term up."""
        top, bottom = (
            [side.get((k, 0), 0) for k in range(1 + max(side, default=(0,))[0])]
            for side in self.terms()
        )
        return top, bottom

    def bit_length(self) -> int:
        """A measure of size, for limits."""
        numbers = self.top.coeffs() + self.bottom.coeffs()
        return int(len(numbers) + sum(map(fmpq.height_bits, numbers)))


def _passed_on(name: str) -> Callable[..., Any]:
    def method(first: Function, *numbers: Any, **options: Any) -> Any:
        others = [n.plain() if isinstance(n, Function) else n for n in numbers]
        if name.strip("_") in ("float", "floor", "ceil", "trunc", "round"):
            return first.settled(lambda near: getattr(near, name)(*others, **options))
        return getattr(first.plain(), name)(*others, **options)

    return method


for _name, _member in (vars(Fraction) | {"__float__": Fraction.__float__}).items():
    if isfunction(_member) and _name not in vars(Function) and not re.match("_[^_]", _name):
        setattr(Function, _name, _passed_on(_name))


def as_root(number: Any) -> Root:
    """A constant as a root of its own."""
    _, root, top, _ = _parts(number)
    return root.value_of(top) if root else real_roots(fmpq_poly([-top[0, 0, 0], 1]))[0]


def as_number(root: Root) -> Any:
    """The reverse."""
    return _make(None, root.checked(), GENERATORS[THETA])


def sqrt(number: Rational) -> Any:
    """The exact square root of a number. Rules and algorithms compute with it as with a fraction.

    >>> golden = (1 + sqrt(5)) / 2
    >>> golden, golden * (golden - 1), sqrt(2) < Fraction(3, 2)
    (1/2 + sqrt(5)/2, Fraction(1, 1), True)
    """
    if not isinstance(number, int | Fraction):
        raise InputError(f"sqrt takes an int or a Fraction, and not {number!r:.40}")
    if type(number) is Function and not number.is_constant:
        said = "sqrt cannot hold a symbolic parameter; let that be the root itself"
        raise number.refusal(NotRealError, said)
    if number < 0:
        raise NotRealError(f"{number!s:.40} is negative, so it has no real square root")
    square = as_root(number)
    # The roots that are not negative keep their order.
    squares, roots = (
        [root for root in real_roots(polynomial) if not root < as_root(0)]
        for polynomial in (square.polynomial, square.polynomial(fmpq_poly([0, 0, 1])))
    )
    return as_number(roots[squares.index(square)])


def _restored(variable: Variable | None, root: Root | None, *sides: Terms) -> Any:
    return _make(
        variable, root, *(RING.from_dict({k: _fmpq(c) for k, c in s.items()}) for s in sides)
    )


def _fmpq(number: Any) -> Any:
    return fmpq(int(number.numerator), int(number.denominator))


def _fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))
