"""The gap between the log* of two means, at three levels of precision. Its sign is arbitrary.

A double is 2^e m, with m between 1 and 2. Its upper 32 bits, the *word*, hold its sign, e + 1023, and the
first 20 bits of m - 1. Reading e from there keeps any unit of the data within the range of singles.
"""

import math
import sys
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from covclust.core.kernels.lanes import INT32, INT64, WIDTH, Lanes, call, constant

#: The most by which a gap errs, besides a rounding of its own size. In single precision, each m is off by
#: up to 2^-21, and the series and the arithmetic add less than that again.
SINGLE_ERROR = 3 * 2.0**-21
#: log2(m) exceeds m - 1 by 0 to this much, so with half of it added, a gap in bits errs by no more.
_BULGE = 0.0861
CRUDE_ERROR = _BULGE * math.log(2) + 1e-3

#: Means are taken times 2^54, so that none is subnormal. A mean of 1 then has this exponent in its word.
_LIFT = 54
_ONE = 1023 + _LIFT

#: 2 atanh(s) / s as a polynomial in s^2, for |s| <= 1/3: its Taylor series, shortened by Chebyshev's
#: economisation. They give 2 atanh(s) to 1.2e-7 and to 4e-17.
_SINGLE_SERIES = (1.9999996723884788, 0.6667597802604901, 0.3959005962990647, 0.34222453782124157)
_DOUBLE_SERIES = (
    *(2.0, 0.6666666666668293, 0.3999999999520132, 0.285714291196586, 0.22222190489856594),
    *(0.18182869484380634, 0.1536352801798685, 0.13592627469820315, 0.0987443270601985, 0.17793495664288614),
)

_FLOAT, _DOUBLE = ir.FloatType(), ir.DoubleType()


@intrinsic
def log_star_gap(_: Any, x_sum: Any, y_sum: Any, share: Any, signed: Any, array: Any) -> Any:
    """For the means x_sum * share and y_sum * share, or their sizes, in the array's precision.

    It takes one logarithm: of their ratio if their signs agree, and else of their product.
    """

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = context.get_value_type(signature.return_type)
        kind = vector.element
        x, y = (_lifted_mean(builder, total, arguments[2]) for total in arguments[:2])
        x_word, y_word = _word(builder, x), _word(builder, y)
        x_power, y_power = _exponent(builder, x_word), _exponent(builder, y_word)
        x_part, y_part = _mantissa(builder, x, x_word, kind), _mantissa(builder, y, y_word, kind)

        # Either way it is 2^power top / bottom, where that ratio is between 1/2 and 2.
        signs = builder.select(arguments[3], builder.xor(x_word, y_word), constant(INT32, 0))
        opposite = builder.icmp_signed("<", signs, constant(INT32, 0))
        product_power = builder.sub(builder.add(x_power, y_power), constant(INT32, 2 * _ONE - 1))
        power = builder.select(opposite, product_power, builder.sub(x_power, y_power))
        top = builder.select(opposite, builder.fmul(x_part, y_part), x_part)
        bottom = builder.select(opposite, constant(kind, 2.0), y_part)

        # ln(top / bottom) = 2 atanh(s).
        s = builder.fdiv(builder.fsub(top, bottom), builder.fadd(top, bottom))
        *lower, highest = _DOUBLE_SERIES if kind == _DOUBLE else _SINGLE_SERIES
        square, series = builder.fmul(s, s), constant(kind, highest)
        for coefficient in reversed(lower):
            series = call(builder, "fmuladd", series, square, constant(kind, coefficient))
        whole = builder.fmul(builder.sitofp(power, vector), constant(kind, math.log(2)))
        return call(builder, "fmuladd", series, s, whole)

    return Lanes(array.dtype)(x_sum, y_sum, share, types.boolean, array), build


@intrinsic
def crude_log_star_gap(_: Any, x_sum: Any, y_sum: Any, share: Any) -> Any:
    """The same, with log2(2^e m) taken as e + m - 1, which is the word read as a number."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def log_star(total: Any) -> Any:
            word = _word(builder, _lifted_mean(builder, total, arguments[2]))
            size = builder.and_(word, constant(INT32, 2**31 - 1))
            log = builder.sub(size, constant(INT32, round((_ONE - _BULGE / 2) * 2**20)))
            log = builder.select(builder.icmp_signed("<", word, constant(INT32, 0)), builder.neg(log), log)
            log = builder.select(builder.icmp_signed("==", word, constant(INT32, 0)), word, log)
            return builder.sitofp(log, ir.VectorType(_FLOAT, WIDTH))

        gap = builder.fsub(log_star(arguments[0]), log_star(arguments[1]))
        return builder.fmul(gap, constant(_FLOAT, math.log(2) / 2**20))

    return Lanes(types.float32)(x_sum, y_sum, share), build


def _lifted_mean(builder: Any, total: Any, share: Any) -> Any:
    return builder.fmul(total, builder.fmul(share, constant(_DOUBLE, 2.0**_LIFT)))


def _word(builder: Any, x: Any) -> Any:
    halves = builder.bitcast(x, ir.VectorType(INT32, 2 * WIDTH))
    upper = list(range(sys.byteorder == "little", 2 * WIDTH, 2))
    return builder.shuffle_vector(halves, halves, ir.VectorType(INT32, WIDTH)(upper))


def _exponent(builder: Any, word: Any) -> Any:
    """A mean of 0 counts as 1, which has the same log*."""
    exponent = builder.and_(builder.lshr(word, constant(INT32, 20)), constant(INT32, 2**11 - 1))
    zero = builder.icmp_signed("==", word, constant(INT32, 0))
    return builder.select(zero, constant(INT32, _ONE), exponent)


def _mantissa(builder: Any, x: Any, word: Any, kind: Any) -> Any:
    if kind == _DOUBLE:
        fraction = builder.and_(builder.bitcast(x, ir.VectorType(INT64, WIDTH)), constant(INT64, 2**52 - 1))
        bits = builder.or_(fraction, constant(INT64, 1023 << 52))
    else:  # The 4 is half of the word's last bit, so that cutting off the rest rounds to the nearest.
        fraction = builder.and_(builder.shl(word, constant(INT32, 3)), constant(INT32, 2**23 - 1))
        bits = builder.or_(fraction, constant(INT32, (127 << 23) + 4))
    return builder.bitcast(bits, ir.VectorType(kind, WIDTH))
