"""A vector of 16 floats for use inside kernels, one series to a lane.

numba's own vectoriser keeps running sums in memory and calls a scalar logarithm. These values stay in
registers. They are LLVM's portable vectors, so no instruction set is assumed, and each operation rounds as
IEEE 754 says: nothing is reordered or approximated, and only `fma` may fuse.

`+ - * /` work between lanes, and with a number on the right.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 16

INT32, INT64 = ir.IntType(32), ir.IntType(64)


class Lanes(types.Type):
    """numba's type for WIDTH floats of one precision."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, ir.VectorType(manager.lookup(lanes.dtype).get_value_type(), WIDTH))


_DOUBLES = Lanes(types.float64)


def _broadcast(builder: Any, scalar: Any) -> Any:
    empty = ir.VectorType(scalar.type, WIDTH)(ir.Undefined)
    first = builder.insert_element(empty, scalar, INT32(0))
    return builder.shuffle_vector(first, empty, constant(INT32, 0))


def constant(element: Any, value: float) -> Any:
    """LLVM's vector with `value` in every lane."""
    return ir.VectorType(element, WIDTH)([value] * WIDTH)


def call(builder: Any, name: str, *arguments: Any) -> Any:
    """Emit a call to one of LLVM's own functions of vectors."""
    vector = arguments[0].type
    suffix = f"v{WIDTH}f{64 if vector.element == ir.DoubleType() else 32}"
    function_type = ir.FunctionType(vector, [vector] * len(arguments))
    function = cgutils.get_or_insert_function(builder.module, function_type, f"llvm.{name}.{suffix}")
    return builder.call(function, arguments)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Of array[index], where those are the first two arguments. Bounds are not checked."""
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, arguments[0])
    index = zip(cgutils.unpack_tuple(builder, arguments[1]), index_type, strict=True)
    positions = [context.cast(builder, value, kind, types.intp) for value, kind in index]
    return cgutils.get_item_pointer(context, builder, array_type, array, positions)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The WIDTH values that start at array[index]."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = context.get_value_type(signature.return_type)
        address = builder.bitcast(_address(context, builder, signature, arguments), vector.as_pointer())
        return builder.load(address, align=4, typ=vector)

    return Lanes(array.dtype)(array, index), build


@intrinsic
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write WIDTH values from array[index] on, rounded to the array's precision."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = context.get_value_type(Lanes(array.dtype))
        address = builder.bitcast(_address(context, builder, signature, arguments), vector.as_pointer())
        builder.store(builder.fptrunc(arguments[2], vector), address, align=4)

    return types.void(array, index, lanes), build


@intrinsic
def spread(_: Any, array: Any, index: Any) -> Any:
    """array[index] in every lane."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _broadcast(builder, builder.load(_address(context, builder, signature, arguments)))

    return Lanes(array.dtype)(array, index), build


@intrinsic
def zeros(_: Any, array: Any) -> Any:
    """0 in every lane, in the array's precision."""
    return Lanes(array.dtype)(array), lambda context, builder, signature, _: context.get_value_type(
        signature.return_type
    )(None)


@intrinsic
def widen(_: Any, lanes: Any) -> Any:
    """The same values in double precision."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fpext(arguments[0], context.get_value_type(_DOUBLES))

    return _DOUBLES(lanes), build


@intrinsic
def rounded(_: Any, lanes: Any, array: Any) -> Any:
    """The same values in the array's precision."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fptrunc(arguments[0], context.get_value_type(signature.return_type))

    return Lanes(array.dtype)(lanes, array), build


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a b + c, in one instruction where the processor has it."""
    return a(a, a, a), lambda context, builder, signature, arguments: call(builder, "fmuladd", *arguments)


@intrinsic
def sqrt(_: Any, lanes: Any) -> Any:
    """Square roots."""
    return lanes(lanes), lambda context, builder, signature, arguments: call(builder, "sqrt", *arguments)


@intrinsic
def magnitude(_: Any, lanes: Any) -> Any:
    """Absolute values."""
    return lanes(lanes), lambda context, builder, signature, arguments: call(builder, "fabs", *arguments)


@intrinsic
def where_less(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    """`then` in the lanes where a < b, else `otherwise`."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *arguments[:2]), *arguments[2:])

    return a(a, a, a, a), build


@intrinsic
def log_magnitude(_: Any, lanes: Any) -> Any:
    """ln |x|, and 0 at 0, for finite doubles. It is within a few units in the last place."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def real(value: float) -> Any:
            return constant(ir.DoubleType(), value)

        x = call(builder, "fabs", arguments[0])
        subnormal = builder.fcmp_ordered("<", x, real(2.0**-1022))
        normal = builder.fmul(x, builder.select(subnormal, real(2.0**54), real(1)))

        # Split into 2^exponent times a mantissa between sqrt(1/2) and sqrt(2).
        bits = builder.bitcast(normal, ir.VectorType(INT64, WIDTH))
        past_root_half = builder.sub(bits, constant(INT64, 0x3FE6A09E667F3BCD))
        exponent_bits = builder.and_(past_root_half, constant(INT64, -(2**52)))
        mantissa = builder.bitcast(builder.sub(bits, exponent_bits), x.type)
        high_word = builder.trunc(
            builder.lshr(exponent_bits, constant(INT64, 32)), ir.VectorType(INT32, WIDTH)
        )
        exponent = builder.sitofp(builder.ashr(high_word, constant(INT32, 20)), x.type)
        exponent = builder.fsub(exponent, builder.select(subnormal, real(54), real(0)))

        # ln(mantissa) = 2 atanh(s). As |s| < 0.172, ten terms of its series are enough.
        s = builder.fdiv(builder.fsub(mantissa, real(1)), builder.fadd(mantissa, real(1)))
        square, series = builder.fmul(s, s), real(2 / 19)
        for power in range(17, 0, -2):
            series = call(builder, "fmuladd", series, square, real(2 / power))
        log = call(builder, "fmuladd", exponent, real(math.log(2)), builder.fmul(series, s))
        return builder.select(builder.fcmp_ordered("==", x, real(0)), real(0), log)

    return _DOUBLES(_DOUBLES), build


def _define_operator(function: Callable[..., Any], instruction: str) -> None:
    @type_callable(function)
    def infer(_: Any) -> Any:
        def result(left, right):  # type: ignore[no-untyped-def]  # numba copies this signature.
            fits = isinstance(left, Lanes) and (right == left or isinstance(right, types.Number))
            return left if fits else None

        return result

    @lower_builtin(function, Lanes, Lanes)
    @lower_builtin(function, Lanes, types.Number)
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (left_type, right_type), (left, right) = signature.args, arguments
        if not isinstance(right_type, Lanes):
            right = _broadcast(builder, context.cast(builder, right, right_type, left_type.dtype))
        return getattr(builder, instruction)(left, right)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define_operator(getattr(operator, _name), _instruction)
    _define_operator(getattr(operator, f"i{_name}"), _instruction)
