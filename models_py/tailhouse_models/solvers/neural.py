"""Train and read sixteen small networks at once, one in each lane of a vector register.

The last axis of every array is the lanes. A loop of sixteen is too short for the compiler to
vectorise well, so `Lanes` is LLVM's own vector type, which it fits to whatever processor it finds.
Its arithmetic is lane by lane and never reordered, so no network depends on its neighbours.

All kernels live in this file, because numba's cache misses an edit to a callee in another one.
"""

import operator
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import extending, njit, types
from numba.core import cgutils
from numba.extending import models, overload, register_model
from numpy.typing import NDArray

Singles = NDArray[np.float32]

LANES = 16
BATCH = 25  # a multiple of 5. Loops run over all of it, so that the compiler can unroll them.
# Adam's.
LEARNING_RATE, MEAN_DECAY, SQUARE_DECAY, EPSILON = 0.01, 0.9, 0.999, 1e-8
# ADADELTA's, as in the paper.
ADADELTA_DECAY = 0.99
# Keeps the moments of a dead unit from decaying into denormal numbers, which are very slow.
TRICKLE = 1e-15
# A full-period linear congruential generator modulo 2³², of which only the high bits are used.
MULTIPLIER, INCREMENT = 1664525, 1013904223

# Kernels allocate nothing, so they can do without reference counts.
entry_point: Any = partial(njit, nogil=True, cache=True, error_model="numpy", _nrt=False)
kernel: Any = partial(
    njit, error_model="numpy", _nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True
)
# Untyped, because callers do not pass an intrinsic its first argument.
intrinsic: Any = extending.intrinsic


class Networks(NamedTuple):
    """Sixteen networks of one shape, and room for a batch. A bias is the weight of a last 1."""

    sizes: NDArray[np.int64]  # the inputs, the units of each hidden layer, and 1
    is_tanh: bool
    weights: Singles  # (layer, unit, unit below, lane)
    values: Singles  # (layer, unit, row, lane); layer 0 is the inputs
    slopes: Singles  # of the objective, by each unit's sum; shaped as `values`


class Training(NamedTuple):
    level: float
    epochs: int
    batch: int  # at most BATCH
    is_adadelta: bool
    dropout: float
    l1: float
    l2: float
    gradient: Singles  # this and the optimiser's two moments are shaped as the weights
    mean: Singles
    square: Singles
    order: NDArray[np.int64]  # of the rows
    order_seed: int
    streams: NDArray[np.uint32]  # (input, lane): the states behind dropout


# The vector type. A plain number stands for itself in every lane.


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


def _vector(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == lanes:
        return value
    single = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(VECTOR(None), single, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, BITS(None))


def _address(context: Any, builder: Any, signature: Any, arguments: Any, vector: Any) -> Any:
    """Where the lanes of `array[index]` start, given a C-contiguous array and then the index."""
    kind, array, index = signature.args[0], arguments[0], arguments[1]
    view = context.make_array(kind)(context, builder, array)
    address, lengths = view.data, cgutils.unpack_tuple(builder, view.shape)[:-1]
    # Axis by axis, outermost first, so that a loop over the last one adds only a constant.
    strides = list(accumulate(lengths[:0:-1], builder.mul, initial=cgutils.intp_t(LANES)))[::-1]
    for stride, position in zip(strides, cgutils.unpack_tuple(builder, index), strict=True):
        address = builder.gep(address, [builder.mul(position, stride)], inbounds=True)
    return builder.bitcast(address, vector.as_pointer())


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
def load(typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments, VECTOR)
        return builder.load(address, align=4, typ=VECTOR)

    return lanes(array, index), generate


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments, VECTOR)
        builder.store(arguments[2], address, align=4)

    return types.none(array, index, lanes), generate


@intrinsic
def draw(typing: Any, streams: Any, index: Any) -> Any:
    """Advance a stream in each lane, and return its high 24 bits: uniform below 2²⁴."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments, BITS)
        state = builder.mul(builder.load(address, align=4, typ=BITS), BITS([MULTIPLIER] * LANES))
        state = builder.add(state, BITS([INCREMENT] * LANES))
        builder.store(state, address, align=4)
        return builder.sitofp(builder.lshr(state, BITS([8] * LANES)), VECTOR)

    return lanes(streams, index), generate


# The networks.


@entry_point
def train(networks: Networks, training: Training, x: Singles, y: Singles) -> None:
    """Minimise mean ρ(y − f(x)) + l1·‖θ‖₁ + l2·‖θ‖², on shuffled batches."""
    state, step = training.order_seed, 0
    for _ in range(training.epochs):
        state = _shuffle(training.order, state)
        for start in range(0, len(y), training.batch):
            step += 1
            rows = training.order[start : start + training.batch]
            _feed_with_dropout(networks, training, x, rows)
            _forward(networks)
            _tick_slopes(networks, training.level, y, rows)
            _backward(networks, 1)
            _gradient(networks, training)
            if training.is_adadelta:
                _adadelta(networks, training)
            else:
                _adam(networks, training, step)


@entry_point
def read(networks: Networks, members: int, x: Singles, sums: NDArray[np.float64]) -> None:
    """Add the first members' f(x) to column 0 of `sums`, and their ∂f/∂x to any further ones."""
    values, slopes, top = networks.values, networks.slopes, len(networks.sizes) - 1
    for start in range(0, len(x), BATCH):
        count = min(BATCH, len(x) - start)
        for row in range(count):
            store(slopes, (top, 0, row), spread(1))
            for column in range(x.shape[1]):
                store(values, (0, column, row), spread(x[start + row, column]))
        _forward(networks)
        if sums.shape[1] > 1:
            _backward(networks, 0)
        for row in range(count):
            for lane in range(members):
                sums[start + row, 0] += values[top, 0, row, lane]
                for column in range(1, sums.shape[1]):
                    sums[start + row, column] += slopes[0, column - 1, row, lane]


@kernel
def _shuffle(order: NDArray[np.int64], state: int) -> int:
    for last in range(len(order) - 1, 0, -1):
        state = (state * MULTIPLIER + INCREMENT) & 0xFFFFFFFF
        other = (state * (last + 1)) >> 32
        order[last], order[other] = order[other], order[last]
    return state


@kernel
def _feed_with_dropout(
    networks: Networks, training: Training, x: Singles, rows: NDArray[np.int64]
) -> None:
    limit, boost = spread((1 - training.dropout) * 2**24), spread(1 / (1 - training.dropout))
    for row in range(len(rows)):
        source = rows[row]
        for column in range(x.shape[1]):
            is_kept = exceeds(limit, draw(training.streams, (column,)))
            store(networks.values, (0, column, row), is_kept * boost * x[source, column])


@kernel
def _forward(networks: Networks) -> None:
    """Five rows at a time share each weight, and their sums do not wait for one another."""
    sizes, weights, values = networks.sizes, networks.weights, networks.values
    for layer in range(len(sizes) - 1):
        for row in range(0, BATCH, 5):
            for unit in range(sizes[layer + 1]):
                a = b = c = d = e = spread(0)
                for below in range(sizes[layer] + 1):
                    weight = load(weights, (layer, unit, below))
                    a = a + weight * load(values, (layer, below, row))
                    b = b + weight * load(values, (layer, below, row + 1))
                    c = c + weight * load(values, (layer, below, row + 2))
                    d = d + weight * load(values, (layer, below, row + 3))
                    e = e + weight * load(values, (layer, below, row + 4))
                store(values, (layer + 1, unit, row), a)
                store(values, (layer + 1, unit, row + 1), b)
                store(values, (layer + 1, unit, row + 2), c)
                store(values, (layer + 1, unit, row + 3), d)
                store(values, (layer + 1, unit, row + 4), e)
        for unit in range(sizes[layer + 1] if layer < len(sizes) - 2 else 0):
            for row in range(BATCH):
                at = (layer + 1, unit, row)
                total = load(values, at)
                store(values, at, _tanh(total) if networks.is_tanh else larger(total, 0))


@kernel(inline="always")
def _tanh(x: Any) -> Any:
    """Lambert's continued fraction for tanh(x/2), then the doubling formula: good to float32."""
    half = larger(smaller(x, 9), -9) * 0.5
    s = half * half
    t = half * (135135 + s * (17325 + s * (378 + s))) / (135135 + s * (62370 + s * (3150 + s * 28)))
    return 2 * t / (1 + t * t)


@kernel
def _tick_slopes(networks: Networks, level: float, y: Singles, rows: NDArray[np.int64]) -> None:
    top, share = len(networks.sizes) - 1, 1 / len(rows)
    for row in range(len(rows)):
        is_breached = exceeds(load(networks.values, (top, 0, row)), y[rows[row]])
        store(networks.slopes, (top, 0, row), (is_breached - level) * share)
    for unused in range(len(rows), BATCH):
        store(networks.slopes, (top, 0, unused), spread(0))


@kernel
def _backward(networks: Networks, lowest: int) -> None:
    """Carry the output's slopes down to the lowest layer wanted."""
    sizes, weights, slopes = networks.sizes, networks.weights, networks.slopes
    for layer in range(len(sizes) - 2, lowest - 1, -1):
        for unit in range(sizes[layer]):
            first_weight = load(weights, (layer, 0, unit))
            for row in range(BATCH):
                slope = first_weight * load(slopes, (layer + 1, 0, row))
                for above in range(1, sizes[layer + 1]):
                    weight = load(weights, (layer, above, unit))
                    slope = slope + weight * load(slopes, (layer + 1, above, row))
                if layer > 0:
                    value = load(networks.values, (layer, unit, row))
                    slope = slope * (1 - value * value if networks.is_tanh else exceeds(value, 0))
                store(slopes, (layer, unit, row), slope)


@kernel
def _gradient(networks: Networks, training: Training) -> None:
    sizes, values, slopes = networks.sizes, networks.values, networks.slopes
    l1, twice_l2 = spread(training.l1), spread(2 * training.l2)
    for layer in range(len(sizes) - 1):
        top = layer + 1
        for below in range(sizes[layer] + 1):
            for unit in range(sizes[top]):
                a = b = c = d = e = spread(0)
                for r in range(0, BATCH, 5):
                    a = a + load(slopes, (top, unit, r)) * load(values, (layer, below, r))
                    b = b + load(slopes, (top, unit, r + 1)) * load(values, (layer, below, r + 1))
                    c = c + load(slopes, (top, unit, r + 2)) * load(values, (layer, below, r + 2))
                    d = d + load(slopes, (top, unit, r + 3)) * load(values, (layer, below, r + 3))
                    e = e + load(slopes, (top, unit, r + 4)) * load(values, (layer, below, r + 4))
                weight = load(networks.weights, (layer, unit, below))
                penalty = l1 * (exceeds(weight, 0) - exceeds(0, weight)) + twice_l2 * weight
                store(training.gradient, (layer, unit, below), (a + b) + (c + d) + (e + penalty))


@kernel
def _adam(networks: Networks, training: Training, step: int) -> None:
    sizes, weights = networks.sizes, networks.weights
    rate = LEARNING_RATE * np.sqrt(1 - SQUARE_DECAY**step) / (1 - MEAN_DECAY**step)
    for layer in range(len(sizes) - 1):
        for unit in range(sizes[layer + 1]):
            for below in range(sizes[layer] + 1):
                at = (layer, unit, below)
                slope = load(training.gradient, at) + TRICKLE
                mean = MEAN_DECAY * load(training.mean, at) + (1 - MEAN_DECAY) * slope
                square = SQUARE_DECAY * load(training.square, at)
                square = square + (1 - SQUARE_DECAY) * slope * slope
                move = rate * mean / (square_root(square) + EPSILON)
                store(training.mean, at, mean)
                store(training.square, at, square)
                store(weights, at, load(weights, at) - move)


@kernel
def _adadelta(networks: Networks, training: Training) -> None:
    """Here `mean` holds the mean square of the moves."""
    sizes, weights, decay = networks.sizes, networks.weights, ADADELTA_DECAY
    for layer in range(len(sizes) - 1):
        for unit in range(sizes[layer + 1]):
            for below in range(sizes[layer] + 1):
                at = (layer, unit, below)
                slope, moves = load(training.gradient, at) + TRICKLE, load(training.mean, at)
                square = decay * load(training.square, at) + (1 - decay) * slope * slope
                move = slope * square_root((moves + EPSILON) / (square + EPSILON))
                store(training.square, at, square)
                store(training.mean, at, decay * moves + (1 - decay) * move * move)
                store(weights, at, load(weights, at) - move)
