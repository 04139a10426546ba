"""Ratios that are functions of a small parameter: in words, as JSON data and for SymPy."""

from __future__ import annotations

from typing import Any

from solvers.model.bounds import Whose, is_finite
from solvers.model.exact import exact_text, is_symbolic, limit_text
from solvers.model.terms import Range, Terms


def to_sympy(number: Any) -> Any:
    """A number or a function, over the symbol of the parameter's name, with no assumptions."""
    import sympy

    if not is_finite(number):
        return sympy.oo if number > 0 else -sympy.oo
    if not is_symbolic(number):
        return sympy.Rational(number.numerator, number.denominator)
    if number.is_constant and number.root:
        from solvers.model.symbolic import as_root

        whole = (root := as_root(number)).polynomial.numer().coeffs()
        polynomial = sympy.Poly([int(c) for c in reversed(whole)], sympy.Symbol("x"))
        return sympy.rootof(polynomial, root.index, radicals=root.degree == 2)
    small, wide = map(sympy.Symbol, (number.variable.name, number.variable.wide))
    top, bottom = (
        sympy.Add(*(to_sympy(c) * small**i * wide**j for (i, j), c in side.items()))
        for side in number.terms()
    )
    return top / bottom


def letter_of(of: Whose, terms: Terms) -> str:
    """What stands for a ratio. It gives way to a parameter of that name."""
    usual, within = "D" if of == "deterministic" else "R", terms.symbolic or terms.interval
    return usual.lower() if within and usual == within.parameter else usual


def sympy_limit(function: Any) -> Any:
    """A function's limit at 0, which may be infinite."""
    import sympy

    return sympy.oo * function.sign() if function.limit() is None else to_sympy(function.limit())


def first_term(function: Any) -> Any:
    """The leading term of a function less its limit, or of the function if that is infinite."""
    coefficient, order = (function - (function.limit() or 0)).leading()
    return coefficient * function.variable.polynomial([0, 1]) ** order


def expansion_text(function: Any) -> str:
    """The limit, the first term after it, and the order of the rest if there is one."""
    limit, term = function.limit() or 0, first_term(function)
    parts = [
        str(part) if is_symbolic(part) else exact_text(part) for part in (limit, term) if part
    ] or ["0"]
    if rest := function - limit - term:
        parts.append(f"O({function.variable.polynomial([0, 1]) ** rest.leading()[1]})")
    return " + ".join(parts).replace(" + -", " - ")


def range_text(within: Range) -> str:
    """The values for which ratios hold."""
    every = "all but finitely many" if within.provisos else "every"
    text = ", if the rules use a number's text only as a label" * ("text" in within.provisos)
    return f"for {every} {within.parameter} in (0, {exact_text(within.up_to)}]{text}"


def function_data(function: Any) -> dict[str, Any]:
    """A function's coefficients and its limit, as JSON data."""
    top, bottom = (list(map(exact_text, part)) for part in function.coefficients())
    return {"numerator": top, "denominator": bottom, "limit": limit_text(function)}


def range_data(within: Range, randomized: Any, deterministic: Any) -> dict[str, Any]:
    """The range and both ratios, of which either may be None, as JSON data."""

    def data(ratio: Any) -> dict[str, Any]:
        return function_data(ratio) | {"formula": str(ratio), "first_term": str(first_term(ratio))}

    return {
        "parameter": within.parameter,
        "up_to": exact_text(within.up_to),
        "provisos": sorted(within.provisos),
        **({} if randomized is None else data(randomized)),
        "deterministic": None if deterministic is None else data(deterministic),
    }
