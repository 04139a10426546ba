"""How compiled code gets its arguments: numbers as they are, and all else as Python's objects."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np

WORD = ctypes.sizeof(ctypes.c_void_p)
ITEMS, DATA, SHAPE = tuple.__basicsize__, object.__basicsize__, object.__basicsize__ + 2 * WORD
"""Where a tuple has its items, and where an array has the addresses of its data and its shape."""


def layout_holds() -> bool:
    """Whether this Python and this NumPy keep them there."""

    def word(address: int) -> int:
        return ctypes.c_size_t.from_address(address).value

    probe = (array := np.zeros(7),)
    return (
        word(id(probe) + ITEMS) == id(array)
        and word(id(array) + DATA) == array.ctypes.data
        and word(word(id(array) + SHAPE)) == len(array)
    )


def kind_of(value: Any) -> Any:
    """``int``, ``float``, an array's type and dimensions, or a tuple's class and such kinds."""
    if isinstance(value, np.ndarray):
        if not value.flags.c_contiguous:
            raise TypeError("compiled code needs contiguous arrays")
        return value.dtype, value.ndim
    if isinstance(value, tuple):
        return type(value), tuple(map(kind_of, value))
    return float if isinstance(value, float) else int


def prototype(kinds: tuple[Any, ...]) -> Any:
    """The type of a C function with such arguments."""
    numbers: dict[Any, Any] = {int: ctypes.c_int64, float: ctypes.c_double}
    return ctypes.CFUNCTYPE(ctypes.c_int64, *(numbers.get(k, ctypes.py_object) for k in kinds))
