"""Formulas as people type them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from fractions import Fraction
from functools import partial

from solvers.model.errors import InputError, LimitError
from solvers.model.formulas import Parser

MAX_DIGITS = 20_000
"""Digits in a numerator or a denominator, at every step of a formula."""
MAX_TOKENS = 1_000

_ORDINARY = re.compile(r"[0-9]{1,40}(?:/[1-9][0-9]{0,40}|(?:\.[0-9]{1,40})?(?:e-?[0-9]{1,2})?)")
_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "⁄": "/"})
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
"""For ``str.translate``: the wide digits, letters and signs of East Asian keyboards, as ASCII."""
_SUPERSCRIPT = re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_SPELLINGS = {"ε": "eps", "epsilon": "eps", "β": "beta", "α": "alpha"}
_MISSING = re.compile(
    r"#?n[./]?[ ]?a\.?|<na>|n\.d\.|k\.a\.|#nv|\\n|nan|nat|null|none|nil|missing|unknown|tb[ad]"
    r"|not (?:available|applicable)|[-–—−?._…]+",
    re.IGNORECASE,
)
_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = re.compile(
    r"(?:[0-3]?\d([-/.])[0-3]?\d\1(?:19|20)?\d\d|(?:19|20)\d\d([-/.])[01]?\d\2[0-3]?\d)"
    rf"(?:[ T]\d\d?:[\d:]+.*)?|\d\d?\.?[-/ ]?{_MONTH}(?:[-/ ]\d+)?|{_MONTH}[-/ ]\d[\d, ]*",
    re.IGNORECASE,
)


def spelling(name: str) -> str:
    """The one spelling under which names of parameters and columns are compared."""
    folded = name.strip().casefold()
    return _SPELLINGS.get(folded, folded)


def evaluate(text: str, parameters: Mapping[str, Fraction]) -> Fraction:
    """Evaluate numbers, percentages, parameters, ``+ - * / ^``, brackets and roots.

    >>> evaluate("1/(2*ε²)", {"eps": Fraction(1, 4)}), evaluate("0.1", {})
    (Fraction(8, 1), Fraction(1, 10))
    """
    if _ORDINARY.fullmatch(text):  # Nearly every cell of a long table, so it skips the parser.
        return Fraction(text)
    text = text.translate(FULL_WIDTH).strip()
    if len(text) > 5 * MAX_DIGITS:
        raise LimitError(f"a number has over {MAX_DIGITS:,} digits")
    if len(text) < 40 and _DATE.fullmatch(text):
        raise InputError(
            f"{text!r} looks like a date: a spreadsheet may have made it of a fraction such as "
            "1/3; format the column as text and type the number again, or add brackets"
        )
    if _is_missing(text, parameters):
        raise InputError(
            f"{text!r:.40} is not a number: it marks a missing value; fill in the number"
        )
    plain = _SUPERSCRIPT.sub(lambda m: f"^({m[0].translate(_PLAIN)})", text.translate(_SIGNS))
    parser = Parser(plain, partial(_named, parameters), MAX_DIGITS)
    if len(parser.tokens) > MAX_TOKENS:
        raise LimitError(f"a formula has over {MAX_TOKENS:,} numbers, signs and brackets")
    return parser.number()


def _is_missing(text: str, parameters: Mapping[str, Fraction]) -> bool:
    """Whether text stands for no value. With parameters n and a, ``n/a`` is their quotient."""
    if not _MISSING.fullmatch(text):
        return False
    return not {spelling(name) for name in text.split("/")} <= set(map(spelling, parameters))


def _named(parameters: Mapping[str, Fraction], name: str) -> Fraction:
    alike = [known for known in parameters if spelling(known) == spelling(name)]
    if name in alike or len(alike) == 1:
        return parameters[name if name in alike else alike[0]]
    if name.lower() in ("nan", "inf", "infinity"):
        raise InputError(f"{name!r} is not a number that can be used")
    raise InputError(
        f"{name!r:.40} is not a number or a known parameter; "
        f"if it is a parameter, give it with -p {spelling(name):.40}=VALUE"
    )
