"""Algebraic numbers and functions as text, which ``formulas.py`` and SymPy read back."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import fmpz

from solvers.model.exact import exact_text
from solvers.model.roots import Root

Terms = dict[tuple[int, ...], Any]
"""A polynomial: for the powers of its letters, the coefficient."""
_SMOOTH_BITS = 15


def root_text(root: Root) -> str:
    """A fraction, a square root, or a real root by its polynomial and its place from the least."""
    whole = [int(c) for c in root.polynomial.numer().coeffs()]
    if root.degree > 2:
        polynomial = _sum_text({(0, k): c for k, c in enumerate(whole) if c}, ("", "x"), False)
        return f"CRootOf({polynomial}, {root.index})"
    if root.degree == 1:
        return exact_text(Fraction(-whole[0], whole[1]))
    c, b, a = whole
    inside, outside = b * b - 4 * a * c, Fraction(2 * root.index - 1, 2 * a)
    for factor, power in fmpz(inside).factor_smooth(_SMOOTH_BITS):
        square = int(factor.isqrt()) ** power if factor.is_square() else int(factor) ** (power // 2)
        inside, outside = inside // square**2, outside * square
    text = _term_text(outside.numerator, f"sqrt({exact_text(inside)})")
    text += f"/{exact_text(outside.denominator)}" * (outside.denominator > 1)
    return f"{exact_text(Fraction(-b, 2 * a))} + {text}".replace(" + -", " - ") if b else text


def side_texts(top: Terms, bottom: Terms, names: Sequence[str]) -> tuple[str, str]:
    """The first letter's powers rise, and the others' fall."""
    above, below = _sum_text(top, names), _sum_text(bottom, names)
    if names[1] and above.startswith("-") and len(bottom) > 1:
        above, below = (_sum_text({k: -c for k, c in s.items()}, names) for s in (top, bottom))
    return above, below


def quotient_text(above: str, below: str) -> str:
    """With the brackets that are needed."""
    if below == "1":
        return above
    above = f"({above})" if " " in above else above
    return f"{above}/({below})" if " " in below or "*" in below else f"{above}/{below}"


def _sum_text(terms: Terms, names: Sequence[str], turning: bool = True) -> str:
    texts = []
    for powers in sorted(terms, key=lambda powers: (powers[0], [-k for k in powers])):
        letters = (n if k == 1 else f"{n}^{k}" for n, k in zip(names, powers, strict=True) if k)
        texts.append(_term_text(terms[powers], "*".join(letters)))
    if turning and names[1] and texts and texts[0][0] == "-" and texts[-1][0] != "-":
        texts.reverse()
    return " + ".join(texts).replace(" + -", " - ") or "0"


def _term_text(coefficient: Any, letters: str) -> str:
    text = exact_text(coefficient) if isinstance(coefficient, int) else str(coefficient)
    if not letters or text in ("1", "-1"):
        return text[:-1] + letters if letters else text
    return f"({text})*{letters}" if " " in text and text[0] != "C" else f"{text}*{letters}"
