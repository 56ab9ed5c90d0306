"""Compiling the walk's plain functions. Nothing else in `kernels.walk` imports Numba.

The two primitives use Numba's low-level interface. Should that change, `sampling.interpreter` runs
the walk as plain Python, and says so.
"""

import threading
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from verifier.kernels import jit
from verifier.kernels.walk import primitives

_lock = threading.Lock()


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """The kernel with the source of `function`. It is compiled or loaded at its first call."""
    with _lock:
        return _kernel(function)


@cache
def _kernel(function: Any) -> Callable[..., Any]:
    return jit.kernel(_with_compiled_callees(function))


@cache
def _callee(function: Any) -> Any:
    if function in _MACHINE_CODE:
        return intrinsic(_MACHINE_CODE[function])
    return jit.fused(_with_compiled_callees(function))


def _with_compiled_callees(function: FunctionType) -> FunctionType:
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if isinstance(names.get(name), FunctionType):
            names[name] = _callee(names[name])
    return FunctionType(function.__code__, names)


def _bare(_context: Any, arrays: Any) -> Any:
    """Pointers in place of arrays: a seventh of the code to compile, and no test of the sign."""
    if isinstance(arrays, types.NoneType):
        return arrays(arrays), lambda _, __, ___, args: args[0]
    pointers = types.BaseTuple.from_types(
        [types.CPointer(array.dtype) for array in arrays], arrays.instance_class
    )

    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        values = zip(arrays, cgutils.unpack_tuple(builder, args[0]), strict=True)
        data = [context.make_array(kind)(context, builder, value).data for kind, value in values]
        return context.make_tuple(builder, pointers, data)

    return pointers(arrays), generate


def _random_bits(_context: Any, rng: Any) -> Any:
    word, wide = ir.IntType(64), ir.IntType(128)

    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        slots = [builder.gep(args[0], [word(index)]) for index in range(4)]
        words = [builder.zext(builder.load(slot), wide) for slot in slots]
        state, step = (builder.or_(words[i], builder.shl(words[i + 1], wide(64))) for i in (0, 2))
        state = builder.add(builder.mul(state, wide(primitives.MULTIPLIER)), step)
        low, high = builder.trunc(state, word), builder.trunc(builder.lshr(state, wide(64)), word)
        builder.store(low, slots[0])
        builder.store(high, slots[1])
        folded, turn = builder.xor(low, high), builder.lshr(high, word(58))
        back = builder.and_(builder.neg(turn), word(63))
        turned = builder.or_(builder.lshr(folded, turn), builder.shl(folded, back))
        return builder.lshr(turned, word(11))

    return types.int64(rng), generate


_MACHINE_CODE: dict[Any, Any] = {primitives.bare: _bare, primitives.random_bits: _random_bits}
