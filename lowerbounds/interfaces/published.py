"""A published result as data: what its source says, and how to compute it again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, NamedTuple


class Source(NamedTuple):
    """A work, and how a model saw its value. ``where`` names the text that was opened for it."""

    work: str
    seen: Literal["abstract", "second-hand", "memory"]
    where: str = ""

    def __str__(self) -> str:
        return f"{self.work} ({self.seen}{': ' + self.where if self.where else ''})"


@dataclass(frozen=True)
class Published:
    """A value from the literature, and the instances on which it is recomputed.

    ``statement`` says what the computation shows, which may be less than the source does.
    ``value`` is a formula in the parameters, or one for each of ``sizes``, joined by semicolons.
    The ratio equals it at each size, unless a keyword says otherwise.
    """

    id: str
    statement: str
    value: str
    source: Source
    family: str | Mapping[str, Any]
    sizes: Sequence[Mapping[str, Any]] = ({},)
    _: KW_ONLY
    limit_in: str = ""
    """The ratio tends to the value as this parameter tends to 0."""
    within: str = ""
    """The sizes only approach the value, from its easier side, and the last comes this near."""
    forced: bool = False
    """The adversary can force the value on deterministic play."""
    deterministic: bool = False
    inverse: bool = False
    """The source writes OPT/ALG for a gain."""
    algorithm: str = ""
    """The value is this algorithm's ratio, in place of the best one."""
    asymptotic: bool = False
    """The ratio is asymptotic, so up to an additive constant."""
    missed: str = ""
    """If the value is not reproduced: what is missing."""
    target: str = ""
    """With ``within`` and one size: this ratio is forced, and the best one is not sought."""
    interval: str = ""
    """The value is the ratio throughout this interval of a parameter, such as "s=1:3"."""
    worst: bool = False
    """Or it is the ratio at the interval's worst point."""
    invariant: str = ""
    """By this, the algorithm has the value on all real inputs, of every length."""
    achieved: bool = False
    """Only that is shown, and not that the algorithm has no better ratio."""
    met_by: Published | None = None
    """An algorithm's result, at one size, that shows the value to be the best possible."""

    @property
    def relation(self) -> str:
        """How the computed value stands to the published one."""
        kinds = {
            "not reproduced": self.missed,
            "achieved": self.achieved,
            "both sides": self.invariant or self.met_by,
            "all real inputs": isinstance(self.family, Mapping) and "ranges" in self.family,
            "worst point": self.worst,
            "on an interval": self.interval,
            "limit": self.limit_in,
            "approached": self.within,
            "forced": self.forced,
        }
        return next((kind for kind, chosen in kinds.items() if chosen), "equal")

    @property
    def at(self) -> str:
        """The sizes in words, as "n=2, 3; beta=1/2"."""
        columns = {name: [str(size[name]) for size in self.sizes] for name in self.sizes[0]}
        return "; ".join(
            f"{name}={', '.join(values if len(set(values)) > 1 else values[:1])}"
            for name, values in columns.items()
        )

    @property
    def scope(self) -> str:
        """The statement, and how far it is checked."""
        sentences = [self.statement, f"Checked at {self.at} only." if self.at else ""]
        sentences += (
            ["The value itself is approached only, and is not shown."] if self.within else []
        )
        if self.met_by:
            sentences.append(
                f"The two sides meet: {self.met_by.algorithm} has it on all real inputs."
            )
        sentences += [f"Not reproduced. {self.missed}"] if self.missed else []
        return " ".join(filter(None, sentences))

    def to_dict(self) -> dict[str, Any]:
        """The value, its source and its instances as JSON data."""
        return {
            "published": self.value,
            "relation": self.relation,
            "source": self.source._asdict(),
            "family": self.family,
            "sizes": list(self.sizes),
            "interval": self.interval or None,
            "deterministic": self.deterministic,
            "asymptotic": self.asymptotic,
            "algorithm": self.algorithm or None,
        }


def sizes(name: str, *values: int | str, **fixed: int | str) -> tuple[dict[str, int | str], ...]:
    """Parameters in which one varies.

    >>> sizes("n", 2, 3, beta="1/2")
    ({'n': 2, 'beta': '1/2'}, {'n': 3, 'beta': '1/2'})
    """
    return tuple({name: value, **fixed} for value in values)
