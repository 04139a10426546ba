"""Compiled functions. Numba compiles each once, and later runs load its code without numba.

Such a function takes numbers, contiguous arrays and named tuples of those. It allocates nothing,
raises nothing, and is annotated to return an integer or None.
It may call the others of its own file.
"""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
from llvmlite import __version__ as llvm_version

from solvers.alphabet.arguments import DATA, ITEMS, kind_of, layout_holds, prototype

_Function = TypeVar("_Function", bound=Callable[..., Any])


def is_enabled() -> bool:
    """False under NUMBA_DISABLE_JIT, and where compiled code could not read its arguments."""
    return os.environ.get("NUMBA_DISABLE_JIT", "") in ("", "0") and layout_holds()


def lowest_bit(bits: Any) -> Any:
    """The place of the lowest bit that is set. Compiled, this is one instruction."""
    return (int(bits) & -int(bits)).bit_length() - 1


def compiled(function: _Function) -> _Function:
    """Compile a function when it is first called."""
    return cast(_Function, update_wrapper(Compiled(function), function))


def typed(function: _Function, *arguments: Any) -> _Function:
    """A compiled function for arguments of just these types, which its calls no longer check."""
    return cast(_Function, cast(Compiled, function).native(tuple(map(kind_of, arguments))))


class Compiled:
    """A function, and its machine code for each kind of arguments."""

    def __init__(self, function: Any) -> None:
        self.function, self.native = function, cache(self._load)
        self._file = Path(function.__code__.co_filename)
        self._sources = _fingerprint(self._file)

    def __call__(self, *arguments: Any) -> Any:
        return self.native(tuple(map(kind_of, arguments)))(*arguments)

    def _load(self, kinds: tuple[Any, ...]) -> Any:
        machine = _machine()
        build = self._sources, kinds, _host(), machine.triple, llvm_version, ITEMS, DATA
        name = f"{self.function.__name__}.{_digest(repr(build).encode()).hex()[:32]}.code"
        files = [folder / name for folder in _folders(self._file)]
        if (code := _kept(files)) is None:
            from solvers.alphabet.lowering import object_code

            code, alone = object_code(self, kinds, machine)
            _keep(files if alone else [], code)
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        native = prototype(kinds)(engine.get_function_address("entry"))
        native.engine = engine  # It owns the code.
        return native


def _folders(source: Path) -> list[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "lowerbounds")]
    folders = [source.parent / "__pycache__"]
    with suppress(RuntimeError):  # The user may have no home.
        folders += [Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "lowerbounds")]
    return folders


def _kept(files: list[Path]) -> bytes | None:
    """The code in the first file that is whole. One that is being written is not."""
    for file in files:
        with suppress(OSError):
            data = file.read_bytes()
            if data[:32] == _digest(data[32:]):
                return data[32:]
    return None


def _keep(files: list[Path], code: bytes) -> None:
    for file in files:
        with suppress(OSError):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(_digest(code) + code)
            return


@cache
def _fingerprint(source: Path) -> bytes:
    """Of all the text that a function's code comes from."""
    ours = map(Path(__file__).with_name, ("jit.py", "arguments.py", "lowering.py"))
    return _digest(b"".join(map(Path.read_bytes, (source, *ours))))


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()


@cache
def _host() -> tuple[str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    with suppress(RuntimeError):  # Not every system tells its features.
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    return "", ""


def _machine() -> Any:
    cpu, features = _host()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    reloc = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(cpu, features, opt=3, reloc=reloc, jit=True)
