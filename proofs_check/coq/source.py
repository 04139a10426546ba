"""The text of a file for Coq. Nothing here is trusted: ``coqc`` checks all that follows a claim."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from importlib.resources import files
from typing import NamedTuple

from solvers.model.bounds import Bound
from solvers.model.exact import Rational

_CHUNK = 200  # Coq reads a list by recursion, and a long one overflows its stack.
CLAIMS_END = """(* The claims end here. Coq checks the rest, but in a file F.v from someone else it
   could give a claim's name to something weaker. So for each theorem X, also compile a second file:
   Require F. Check (F.X : F.X_claim). Print Assumptions F.X. *)"""


class Theorem(NamedTuple):
    """A bound as a ``claim``, which a soundness ``lemma`` shows by computing on some ``data``."""

    bound: Bound
    claim: str
    lemma: str
    data: str

    @property
    def name(self) -> str:
        """That in the file."""
        return _name(self.bound)


def _name(bound: Bound) -> str:
    return f"{bound.of}_{bound.side}"


class Source(NamedTuple):
    """The ``subject`` is the instance. The specification and the checker are names of files."""

    specification: Sequence[str]
    subject: str
    checker: Sequence[str]
    theorems: Sequence[Theorem]
    about: str

    def remarks(self, bounds: Sequence[Bound]) -> list[str]:
        """What the file claims, and which of a certificate's bounds it does not."""
        names = [own.name for own in self.theorems]
        left = [name for bound in bounds if (name := _name(bound)) not in names]
        remarks = [f"It has {', '.join(names)}, about {self.about}."]
        return remarks + [f"It leaves out {', '.join(left)}."] * bool(left)

    def text(self) -> str:
        """What a referee reads comes first."""
        theorems = self.theorems
        parts = [
            comment(
                f"Written by proofs-check; check it with coqc. The claims are about {self.about}."
            ),
            *map(stored, self.specification),
            self.subject,
            *(f"Definition {own.name}_claim := {own.claim}." for own in theorems),
            CLAIMS_END,
            *map(stored, self.checker),
            *(own.data for own in theorems),
            *(
                f"Theorem {own.name} : {own.name}_claim.\n"
                f"Proof. apply ({own.lemma}). vm_cast_no_check (eq_refl true). Qed."
                for own in theorems
            ),
            *(f"Print Assumptions {own.name}." for own in theorems),
        ]
        return "\n\n".join(part.strip() for part in parts if part) + "\n"


def stored(name: str) -> str:
    """One of this folder's files for Coq."""
    return (files("proofs_check.coq") / f"{name}.v").read_text(encoding="utf-8")


def comment(text: str) -> str:
    """Without a star or a quote, no text can end a comment or keep it open."""
    return f"(* {re.sub(r'''[^ !#-)+-~]''', '?', text)} *)"


def number(value: Rational) -> str:
    """A rational. Coq reads long numbers far faster in base 16."""
    if value.denominator == 1 and 0 <= value < 10**30:
        return str(value)
    top, bottom = (hex(n) if abs(n) > 10**30 else n for n in value.as_integer_ratio())
    return f"({top} # {bottom})"


def listed(members: Iterable[str], gap: str = " ") -> str:
    """A list of any length."""
    own = list(members)
    if len(own) <= _CHUNK:
        return f"[{f';{gap}'.join(own)}]"
    chunks = (listed(own[n : n + _CHUNK], gap) for n in range(0, len(own), _CHUNK))
    return f"(concat {listed(chunks, gap)})"


def defined(name: str, kind: str, members: Iterable[str]) -> str:
    """A list with a name, and a line for each member."""
    return f"Definition {name} : list ({kind}) :=\n  " + listed(members, "\n   ") + "."
