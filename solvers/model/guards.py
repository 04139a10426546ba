"""Telling a user's code from this package's, and a history that shows only its newest part.

A guard raises its refusal, and also records it. Whoever called the rules looks at that record, so
no handler in a user's code can hide a refusal.
"""

from __future__ import annotations

import inspect
import sys
from collections.abc import Sequence
from types import FrameType
from typing import Any, NoReturn

from solvers.model.errors import RulesError

_PACKAGES = "solvers", "lowerbounds", "proofs_check"
_PASSING = "__hash__", "__repr__", "__str__", "__format__"
"""Methods that only hand a request on to the parts of their object."""


def is_built_in(rule: Any) -> bool:
    """Whether a rule is this package's, and so is held to the plain rules by its tests."""
    return str(getattr(rule, "__module__", "")).partition(".")[0] in _PACKAGES


def asking_frame(*helpers: str, ours: str = "") -> FrameType | None:
    """The user's code that makes the present request, or None if this package makes it.

    The standard library and the modules ``helpers`` act for whoever calls them. The package
    ``ours`` counts as a user's.
    """
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        module = str(frame.f_globals.get("__name__"))
        package = module.partition(".")[0]
        if not (
            module in (__name__, *helpers)
            or package in sys.stdlib_module_names
            or frame.f_code.co_name in _PASSING
        ):
            return (
                None if package in _PACKAGES and not (ours and module.startswith(ours)) else frame
            )
    return None


def place_of(frame: FrameType | None) -> str:
    """Where a user's code is, for the end of a message."""
    if frame is None:
        return ""
    return f" (in {frame.f_code.co_qualname.partition('.<')[0]}, line {frame.f_lineno})"


class HistoryError(RulesError):
    """The rules read more of a history than they were shown."""


class Refusals(list[Exception]):
    """On leaving ``with``, the first of them is raised, whatever the rules have made of it."""

    def record(self, error: Exception) -> Exception:
        """Keep a refusal that is about to be raised."""
        self[:] = self or [error]
        return error

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: Any, error: BaseException | None, trace: Any) -> None:
        if self and isinstance(error, Exception | None) and not isinstance(error, type(self[0])):
            raise self[0] from None


class Window(Sequence[Any]):
    """The newest observations. Any question that the older ones could affect is refused.

    So rules that run on it behave as they do on the whole history, and ``reads_last`` is true.
    """

    def __init__(self, newest: tuple[Any, ...]) -> None:
        self._newest = newest
        self.refusals = Refusals()

    def __getitem__(self, index: Any) -> Any:
        first, forward = index, True
        if isinstance(index, slice):
            first, forward = index.start, index.step is None and (index.stop or 0) <= 0
        if first is None or not forward or not -len(self._newest) <= first < 0:
            self._refuse()
        return self._newest[index]

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """A history is a tuple, so ``isinstance`` must say the same of this."""
        return tuple

    def __reduce_ex__(self, protocol: Any) -> Any:
        return Window, (self._newest,), vars(self)

    def __deepcopy__(self, memo: Any) -> Window:
        return self  # A copy would record its refusals where nobody looks.

    def _refuse(self, *_: Any) -> NoReturn:
        error = HistoryError(
            f"the rules read more than history[-{len(self._newest)}:], or its length"
            f"{place_of(asking_frame())}, and reads_last allows no more; keep what they need in "
            "the state, or change reads_last"
        )
        raise self.refusals.record(error)

    # Whatever else a tuple can do. Left out, it would be a TypeError that nobody records.
    __len__ = __iter__ = __hash__ = __repr__ = __add__ = __radd__ = __mul__ = __rmul__ = _refuse
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
