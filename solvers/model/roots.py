"""Real roots of rational polynomials, and arithmetic in the field Q(θ) of one of them.

FLINT factors the polynomials and isolates their roots, with proved error bounds. All else is exact.
A polynomial of ``RING`` is in a small parameter, a parameter on an interval, and θ.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache, total_ordering
from itertools import count, pairwise, product
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly

from solvers.model.errors import LimitError

MAX_ROOT_DEGREE = 64
"""Of an algebraic number, and of the product of the degrees of two that are used together."""
SMALL, WIDE, THETA = range(3)
RING: Any = fmpq_mpoly_ctx.get(("e", "w", "t"), "lex")
ONE, GENERATORS = RING.constant(1), RING.gens()
_W, _T = GENERATORS[WIDE], GENERATORS[THETA]


def in_ring(polynomial: Any, letter: int) -> Any:
    """One of FLINT's polynomials in one unknown, with a generator of ``RING`` for that."""
    terms = enumerate(polynomial.coeffs())
    return RING.from_dict({tuple(k * (i == letter) for i in range(3)): c for k, c in terms if c})


def univariate(polynomial: Any, letter: int) -> Any:
    """The reverse, for a polynomial that has no other generator."""
    coefficients = [0] * (polynomial.degrees()[letter] + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[powers[letter]] = coefficient
    return fmpq_poly(coefficients)


@total_ordering
class Root:
    """The real root number ``index``, from the least, of a monic irreducible ``polynomial``.

    It is the only root in ``ends``, which are equal if it is rational.
    """

    def __init__(self, polynomial: Any, index: int, low: Any, high: Any) -> None:
        self.polynomial, self.index, self.ends = polynomial, index, (low, high)
        self.degree: int = polynomial.degree()
        self.key = f"{polynomial.str()}:{index}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Root) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __lt__(self, other: Root) -> bool:
        while self != other and _overlap(self.ends, other.ends):
            self.narrow()
            other.narrow()
        return bool(self.ends[1] < other.ends[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return root_of, ([int(c) for c in self.polynomial.numer().coeffs()], self.index)

    def narrow(self) -> None:
        """Halve the interval some times."""
        low, high = self.ends
        rises = self.polynomial(high) > 0
        for _ in range(32 if low < high else 0):
            middle = (low + high) / 2
            low, high = (low, middle) if (self.polynomial(middle) > 0) == rises else (middle, high)
        self.ends = low, high

    @cached_property
    def modulus(self) -> Any:
        """The polynomial in θ."""
        return in_ring(self.polynomial, THETA)

    @cached_property
    def _slope(self) -> Any:
        """No power of θ below the degree changes faster than this within ``ends``."""
        return self.degree * max(1, *map(abs, self.ends)) ** self.degree

    def enclosure(self, element: Any) -> tuple[Any, Any]:
        """Rational bounds on a reduced polynomial in θ. They close in as the root is narrowed."""
        slope, (low, high) = self._slope, self.ends
        error = sum(map(abs, element.coeffs())) * slope * (high - low)
        value = element(fmpq(0), fmpq(0), fmpq(low))
        return value - error, value + error

    def sign(self, element: Any) -> int:
        """That of a reduced polynomial in θ, which is not 0."""
        while _overlap(ends := self.enclosure(element), (0, 0)):
            self.narrow()
        return 1 if ends[0] > 0 else -1

    def trace(self, element: Any) -> Any:
        """The sum of a polynomial's conjugates, by Euler's formula."""
        return element * self.modulus.derivative(THETA) % self.modulus // _T ** (self.degree - 1)

    def conjugates(self, element: Any) -> tuple[Any, list[Any]]:
        """The product of the other conjugates, up to sign, and the characteristic coefficients.

        This is the Faddeev–LeVerrier recurrence. The last coefficient is the norm, up to sign.
        """
        others, following, coefficients = ONE, ONE, [ONE]
        for k in range(1, self.degree + 1):
            others, whole = following, element * following % self.modulus
            coefficients.append(-self.trace(whole) / k)
            following = whole + coefficients[-1]
        return others, coefficients

    def value_of(self, element: Any) -> Root:
        """A reduced polynomial in θ as a root of its own."""
        if element == _T:
            return self
        coefficients = [c(*[fmpq(0)] * 3) for c in self.conjugates(element)[1]]
        return _among(real_roots(fmpq_poly(coefficients[::-1])), self.enclosure, element, [self])

    def checked(self) -> Root:
        """The root, unless arithmetic with it would be too slow."""
        if self.degree > MAX_ROOT_DEGREE:
            raise LimitError(
                f"an algebraic number has degree {self.degree}, and the limit is {MAX_ROOT_DEGREE}"
            )
        return self


def _overlap(first: tuple[Any, Any], second: tuple[Any, Any]) -> bool:
    return bool(first[0] <= second[1] and second[0] <= first[1])


def _among(roots: list[Root], enclose: Callable[..., Any], what: Any, used: list[Root]) -> Root:
    """The one of some roots that a number is known to equal."""
    while len(roots := [r for r in roots if _overlap(r.ends, enclose(what))]) > 1:
        for root in (*roots, *used):
            root.narrow()
    return roots[0]


_KNOWN: dict[str, list[Root]] = {}
_MOST_KNOWN = 100_000


def real_roots(polynomial: Any) -> list[Root]:
    """The distinct real roots of a polynomial other than 0, from the least.

    >>> [root.degree for root in real_roots(fmpq_poly([0, -2, 0, 1]))]
    [2, 1, 2]
    """
    if (roots := _KNOWN.get(key := polynomial.str())) is None:
        if len(_KNOWN) > _MOST_KNOWN:
            _KNOWN.clear()
        factors = (fmpq_poly(factor) for factor, _ in polynomial.factor()[1])
        roots = _KNOWN[key] = sorted(root for f in factors for root in _isolated(f / f[f.degree()]))
    return roots


def _isolated(monic: Any) -> Iterable[Root]:
    if monic.degree() == 1:
        return [Root(monic, 0, -monic[0], -monic[0])]
    balls = [root.real for root, _ in monic.numer().complex_roots() if root.imag.is_zero()]
    ends = sorted(
        (_exact(b.mid()) - _exact(b.rad()), _exact(b.mid()) + _exact(b.rad())) for b in balls
    )
    assert all(monic(low) * monic(high) < 0 for low, high in ends)
    assert not any(_overlap(*pair) for pair in pairwise(ends))
    return [Root(monic, index, *pair) for index, pair in enumerate(ends)]


def _exact(ball: Any) -> Any:
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def root_of(coefficients: list[int], index: int) -> Root:
    """A real root of the polynomial with these coefficients, from the constant term up."""
    return real_roots(fmpq_poly(coefficients))[index]


@lru_cache(1024)
def joined(first: Root, second: Root) -> tuple[Root, Any, Any]:
    """A root whose field holds both, and each of them as a polynomial in it.

    The powers of first + k·second span the products of their powers, for all but a few k.
    """
    if (size := first.degree * second.degree) > MAX_ROOT_DEGREE:
        raise LimitError(
            f"algebraic numbers of degrees {first.degree} and {second.degree} are used together, "
            f"and the limit on the product of degrees is {MAX_ROOT_DEGREE}"
        )
    basis = [(0, i, j) for i, j in product(range(first.degree), range(second.degree))]
    other = in_ring(first.polynomial, WIDE)
    for k in count(1):
        powers = [ONE]
        for _ in range(size):
            powers.append(powers[-1] * (_W + k * _T) % other % second.modulus)
        if solved := _expressed([powers.pop(), _W, _T], powers, basis):
            break
    assert solved

    def enclose(factor: int) -> list[Any]:
        return [a + factor * b for a, b in zip(first.ends, second.ends, strict=True)]

    minimal = fmpq_poly([0] * size + [1]) - solved[0]
    root = _among(real_roots(minimal), enclose, k, [first, second])
    images = [in_ring(image, THETA) % root.modulus for image in solved[1:]]
    for old, image in zip((first, second), images, strict=True):
        if old.degree == root.degree:  # One field holds the other, and keeps its root.
            powers = [image**n % root.modulus for n in range(old.degree)]
            back = _expressed(images, powers, [(0, 0, n) for n in range(old.degree)])
            return old, in_ring(back[0], THETA), in_ring(back[1], THETA)
    return root, images[0], images[1]


def _expressed(wanted: list[Any], powers: list[Any], basis: list[Any]) -> list[Any]:
    """Each wanted element as a polynomial with these powers, or none if they are no basis."""
    left, right = (
        fmpq_mat([[p[term] for p in side] for term in basis]) for side in (powers, wanted)
    )
    try:
        return list(map(fmpq_poly, left.solve(right).transpose().tolist()))
    except ZeroDivisionError:
        return []
