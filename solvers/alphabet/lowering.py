"""From a Python function to object code. Only a run that has to compile imports this."""

from __future__ import annotations

from functools import cache
from sys import modules
from types import FunctionType
from typing import Any
from unittest.mock import patch

import llvmlite.binding as llvm
import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic

from solvers.alphabet.arguments import DATA, ITEMS, SHAPE, WORD

_numba: Any = numba


def object_code(compiled: Any, kinds: tuple[Any, ...], machine: Any) -> tuple[bytes, bool]:
    """Code whose ``entry`` calls a ``Compiled``, and whether it runs where numba is not loaded."""
    with patch.object(numba.config, "DISABLE_JIT", 0):  # A user's other code may have set it.
        entry = _entry(compiled, kinds)
    module = llvm.parse_assembly(entry.inspect_llvm(), llvm.create_context())
    for value in (*module.functions, *module.global_variables):
        if value.name == entry.native_name:
            value.name = "entry"
        elif not value.is_declaration:  # So that numba's wrappers and error paths fall away.
            value.linkage = "internal"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(3))
    passes.getModulePassManager().run(module, passes)
    outside = (v.name for v in (*module.functions, *module.global_variables) if v.is_declaration)
    return machine.emit_object(module), all(name.startswith("llvm.") for name in outside)


def _entry(compiled: Any, kinds: tuple[Any, ...]) -> Any:
    """A C function that takes numbers, and the addresses of Python's objects."""
    function = _jitted(compiled.function, _namespace(compiled.__module__, compiled.__class__))
    space = {"function": function, "carray": _numba.carray, "pointer": _pointer, "word": _word}
    names = [f"a{place}" for place in range(len(kinds))]
    values = ", ".join(_value(kind, name, space) for kind, name in zip(kinds, names, strict=True))
    returning = "0" if compiled.function.__annotations__["return"] in (None, "None") else "result"
    exec(f"def entry({', '.join(names)}): result = function({values}); return {returning}", space)
    types = [{int: numba.int64, float: numba.float64}.get(kind, numba.intp) for kind in kinds]
    return _numba.cfunc(numba.int64(*types))(space["entry"])


def _value(kind: Any, address: str, space: dict[str, Any]) -> str:
    """The expression for an argument. An array is read from its object, as it may be resized."""
    if kind in (int, float):
        return address
    space[name := f"kind{len(space)}"], parts = kind
    if isinstance(kind[0], np.dtype):
        shape = "".join(f"word(word({address} + {SHAPE}) + {k * WORD}), " for k in range(parts))
        return f"carray(pointer(word({address} + {DATA})), ({shape}), {name})"
    items = (_value(p, f"word({address} + {ITEMS + k * WORD})", space) for k, p in enumerate(parts))
    return f"{name}({', '.join(items)})"


@cache
def _namespace(module: str, ours: Any) -> dict[str, Any]:
    """A module's names, with numba's functions for ours."""
    space = dict(vars(modules[module]))
    for name, value in space.items():
        if isinstance(value, ours):
            space[name] = _jitted(value.function, space)
        elif name == "lowest_bit":
            space[name] = trailing_zeros
    return space


def _jitted(function: Any, space: dict[str, Any]) -> Any:
    """Without numba's runtime no references are counted, which would dominate the small loops."""
    jit = _numba.njit(error_model="numpy", _nrt=False, no_cpython_wrapper=True)
    return jit(FunctionType(function.__code__, space))


@intrinsic  # type: ignore[untyped-decorator]
def _pointer(_: Any, address: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.inttoptr(values[0], context.get_value_type(signature.return_type))

    return numba.types.voidptr(numba.intp), build


@intrinsic  # type: ignore[untyped-decorator]
def _word(_: Any, address: Any) -> Any:
    def build(_: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(builder.inttoptr(values[0], values[0].type.as_pointer()))

    return numba.intp(numba.intp), build
