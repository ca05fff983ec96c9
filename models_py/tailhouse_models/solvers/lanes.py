"""Sixteen single-precision numbers as one value in kernels, and matrices of those.

A loop of sixteen is too short for the compiler to vectorise well, so `Lanes` is LLVM's own vector
type, which it fits to whatever processor it finds. Its arithmetic is lane by lane and never
reordered, so no lane depends on its neighbours. A plain number stands for itself in every lane.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from llvmlite import ir
from llvmlite.binding import get_host_cpu_features
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from tailhouse_models.solvers.compiling import inlined, kernel

LANES = 16
FIVE = 5  # the side of a block of products
# Loads bound a product, and a whole block saves two in three, if the registers can hold its sums.
HOLDS_A_BLOCK = bool(get_host_cpu_features().get("avx512f"))

Matrix = tuple[int, int, int]  # its address, and the bytes from row to row and column to column
# Untyped, because callers do not pass an intrinsic its first argument.
intrinsic: Any = extending.intrinsic


class Lanes(types.Type):
    pass


lanes = Lanes("Lanes")
VECTOR = ir.VectorType(ir.FloatType(), LANES)
BITS = ir.VectorType(ir.IntType(32), LANES)
ZEROS, ONES = VECTOR(None), VECTOR([1.0] * LANES)


@register_model(Lanes)
class LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes_type: Lanes) -> None:
        super().__init__(manager, lanes_type, VECTOR)


def _vector(context: Any, builder: Any, value: Any, kind: Any, of: Any = types.float32) -> Any:
    if kind == lanes:
        return value
    single = context.cast(builder, value, kind, of)
    empty = ir.VectorType(single.type, LANES)(None)
    first = builder.insert_element(empty, single, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, BITS(None))


def _cell(builder: Any, arguments: Any, vector: Any = VECTOR) -> Any:
    """The address of a cell, given a matrix, a row and a column."""
    start, down, across = cgutils.unpack_tuple(builder, arguments[0])
    cell = builder.inttoptr(start, ir.IntType(8).as_pointer())
    for position, stride in zip(arguments[1:3], (down, across), strict=True):
        cell = builder.gep(cell, [builder.mul(position, stride)], inbounds=True)
    return builder.bitcast(cell, vector.as_pointer())


def _lanewise(emit: Callable[..., Any]) -> Any:
    """A function of two operands for kernels, from the instructions that compute it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return emit(builder, *map(partial(_vector, context, builder), arguments, signature.args))

    return intrinsic(lambda typing, a, b: (lanes(a, b), generate))


def _define(symbol: Any, instruction: str) -> None:
    apply = _lanewise(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"]))
    overload(symbol)(lambda a, b: (lambda a, b: apply(a, b)) if lanes in (a, b) else None)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
larger = _lanewise(lambda code, a, b: code.select(code.fcmp_ordered(">", a, b), a, b))
smaller = _lanewise(lambda code, a, b: code.select(code.fcmp_ordered("<", a, b), a, b))
exceeds = _lanewise(lambda code, a, b: code.select(code.fcmp_ordered(">", a, b), ONES, ZEROS))


@intrinsic
def spread(typing: Any, number: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _vector(context, builder, arguments[0], number)

    return lanes(number), generate


@intrinsic
def square_root(typing: Any, operand: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, name = ir.FunctionType(VECTOR, [VECTOR]), f"llvm.sqrt.v{LANES}f32"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)

    return lanes(lanes), generate


@intrinsic
def matrix_of(typing: Any, array: Any, layer: Any) -> Any:
    """One layer of a (layer, row, column, lane) array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        apart, down, *_ = cgutils.unpack_tuple(builder, view.strides)
        start = builder.ptrtoint(view.data, cgutils.intp_t)
        parts = builder.add(start, builder.mul(arguments[1], apart)), down, down.type(4 * LANES)
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(types.intp, 3)(array, types.intp), generate


@inlined
def transposed(matrix: Matrix) -> Matrix:
    return matrix[0], matrix[2], matrix[1]


@intrinsic
def load(typing: Any, matrix: Any, row: Any, column: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_cell(builder, arguments), align=4, typ=VECTOR)

    return lanes(matrix, types.intp, types.intp), generate


@intrinsic
def store(typing: Any, matrix: Any, row: Any, column: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[3], _cell(builder, arguments), align=4)

    return types.none(matrix, types.intp, types.intp, lanes), generate


@intrinsic
def if_drawn(typing: Any, states: Any, row: Any, column: Any, rule: Any, value: Any) -> Any:
    """The value in each lane whose state·a + b, modulo 2³², is at most c, and else 0.

    `states` is a matrix of 32-bit integers, and the rule is (a, b, c).
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        numbers = zip(cgutils.unpack_tuple(builder, arguments[3]), rule, strict=True)
        a, b, c = (_vector(context, builder, *number, types.uint32) for number in numbers)
        state = builder.load(_cell(builder, arguments, BITS), align=4, typ=BITS)
        is_drawn = builder.icmp_unsigned("<=", builder.add(builder.mul(state, a), b), c)
        return builder.select(is_drawn, arguments[4], ZEROS)

    return lanes(states, types.intp, types.intp, rule, lanes), generate


def _block_of_products(height: int) -> Any:
    """An intrinsic that fills so many rows and FIVE columns of a product, from (row, column) on."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        out, left, right, row, column, depth = arguments
        rows = [builder.add(row, row.type(i)) for i in range(height)]
        columns = [builder.add(column, row.type(j)) for j in range(FIVE)]
        sums = [[cgutils.alloca_once_value(builder, ZEROS) for _ in columns] for _ in rows]

        def read(*place: Any) -> Any:
            return builder.load(_cell(builder, place), align=4, typ=VECTOR)

        with cgutils.for_range(builder, depth) as loop:
            factors = [read(right, loop.index, j) for j in columns]
            for i, own in zip(rows, sums, strict=True):
                weight = read(left, i, loop.index)
                for factor, total in zip(factors, own, strict=True):
                    term = builder.fmul(weight, factor, flags=["contract"])
                    builder.store(
                        builder.fadd(builder.load(total), term, flags=["contract"]), total
                    )
        for i, own in zip(rows, sums, strict=True):
            for j, total in zip(columns, own, strict=True):
                builder.store(builder.load(total), _cell(builder, (out, i, j)), align=4)

    def typed(typing: Any, out: Any, left: Any, right: Any, row: Any, column: Any, n: Any) -> Any:
        return types.none(out, left, right, types.intp, types.intp, types.intp), generate

    return intrinsic(typed)


_whole_block, _row_of_block = _block_of_products(FIVE), _block_of_products(1)


@kernel
def multiply(out: Matrix, left: Matrix, right: Matrix, rows: int, columns: int, depth: int) -> None:
    """out = left @ right. The columns are rounded up to a multiple of FIVE."""
    in_blocks = rows - rows % FIVE if HOLDS_A_BLOCK else 0
    for column in range(0, columns, FIVE):
        for row in range(0, in_blocks, FIVE):
            _whole_block(out, left, right, row, column, depth)
        for row in range(in_blocks, rows):
            _row_of_block(out, left, right, row, column, depth)
