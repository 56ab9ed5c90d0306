"""How kernels are compiled and cached, and the few primitives that Numba lacks."""

from __future__ import annotations

import hashlib
import logging
from collections.abc import Callable, Hashable
from functools import cache
from pathlib import Path
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba.core import event, types
from numba.extending import intrinsic

Ints = Any
"""An array of integers: ``int64``, unless its owner says otherwise."""

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Record = TypeVar("_Record")

_SOURCES = hashlib.sha256(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
).hexdigest()[:12]

# Kernels never allocate, so they can do without reference counts, which would dominate their time.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk."""
    # Numba's cache misses a change to a callee in another file. It names its files after the
    # function, so a digest of every kernel source in that name keeps them fresh.
    function.__qualname__ += f"_{_SOURCES}"
    try:
        return cast(_Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no cache folder is writable
        return cast(_Function, numba.njit(**_OPTIONS)(function))


def inner(function: _Function, **extra: Any) -> _Function:
    """Compile a function that only kernels call."""
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_OPTIONS}
    compiled: Any = numba.njit(**options, **extra)(function)
    # Left alone, Numba compiles one more copy for each constant that is passed as an argument.
    typed = compiled.get_call_template
    compiled.get_call_template = lambda args, kws: typed(tuple(map(types.unliteral, args)), kws)
    return cast(_Function, compiled)


def fused(function: _Function) -> _Function:
    """`inner`, for a function with so many arrays to pass that a call would outweigh its work."""
    return inner(function, forceinline=True)


def inlined(function: _Function) -> _Function:
    """`inner`, for a function with one caller and many callees.

    Numba optimizes every callee again at each level of calls, so a level less compiles sooner.
    """
    return cast(_Function, numba.njit(inline="always", **_OPTIONS)(function))


def new_record(fields: type[_Record]) -> _Record:
    """A zeroed struct with the annotations of `fields`. Kernels take it as one pointer.

    ``int`` and ``bool`` become 64-bit integers, and ``Annotated[Ints, shape]`` an array of them.
    """
    return cast(_Record, np.zeros(1, _dtype(cast(Hashable, fields))).view(np.recarray)[0])


@cache
def _dtype(fields: Hashable) -> Any:
    hints = get_type_hints(fields, include_extras=True)
    layout = [
        (name, np.int64, get_args(hint)[1]) if get_origin(hint) is Annotated else (name, np.int64)
        for name, hint in hints.items()
    ]
    return np.dtype(layout, align=True)


class _Announcer(event.Listener):
    """Says so, once, when a kernel is not in the cache."""

    told = False

    def on_start(self, event: Any) -> None:
        if not self.told and event.data["dispatcher"].py_func.__module__.startswith(__package__):
            self.told = True
            logging.getLogger(__name__).info(
                "Compiling the kernels, which can take a minute. Later runs use the cache."
            )

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def _count_ones(_context: Any, word: Any) -> Any:
    return word(word), lambda _, builder, __, args: builder.ctpop(args[0])


def _bit_length(_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        zeros = builder.ctlz(args[0], context.get_constant(numba.boolean, False))
        return builder.sub(context.get_constant(word, 64), zeros)

    return word(word), generate


def _trailing_zeros(_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(numba.boolean, False))

    return word(word), generate


def _primitive(definition: Any) -> Callable[[int], int]:
    return cast(Callable[[int], int], intrinsic(definition))


trailing_zeros = _primitive(_trailing_zeros)
count_ones = _primitive(_count_ones)
bit_length = _primitive(_bit_length)
