"""Grow regression trees on least squares, and send points down them.

Each feature is sorted once for a whole forest. A node puts its rows in a feature's order by setting
a bit for each row's place in that order, and reading the bits back. So it neither sorts, nor keeps
the orders of features that it does not try.

Indices are unsigned, or numba would test each for a wrap-around.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import extending, types, uint64
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Floats, Ints
from tailhouse_models.solvers.compiling import entry_point, inlined

Indices = NDArray[np.uint32]
Singles = NDArray[np.float32]

NO_SPLIT = -1
# As in scikit-learn, values of a feature that are closer than this are tied.
TIE = np.float32(1e-7)
# A gain below this share of the squared sum is rounding, in a node whose targets are all equal.
ROUNDING = 1e-24
# Untyped, because callers do not pass an intrinsic its first argument.
intrinsic: Any = extending.intrinsic


class Trees(NamedTuple):
    """Each array is (trees, nodes). Node 0 is a root; a point at most its threshold goes left."""

    feature: Ints  # NO_SPLIT in a leaf
    threshold: Floats
    left: Ints
    right: Ints

    @classmethod
    def unsplit(cls, trees: int, nodes: int) -> "Trees":
        left, right = np.zeros((2, trees, nodes), np.int64)
        return cls(np.full_like(left, NO_SPLIT), np.zeros(left.shape), left, right)

    def leaves_of(self, x: Floats) -> Ints:
        """(trees, points) for (points, k)."""
        leaves = np.empty((len(self.feature), len(x)), np.int64)
        pending = np.empty((self.feature.shape[1], 3), np.int64)
        _descend(*self, single(x.T), leaves, np.empty((2, len(x)), np.uint32), pending)
        return leaves


def single(x: Floats) -> Singles:
    """Trees split in single precision."""
    largest = np.finfo(np.float32).max
    return np.ascontiguousarray(np.clip(x, -largest, largest), np.float32)


def most_splits(rows: int, leaf: int) -> int:
    """It bounds the nodes that are searched too, since one that fails has room for a split."""
    return max(rows // leaf - 1, 0)


def grow_trees(
    x: Floats, y: Floats, draws: Ints, candidates: Ints, tried: int, leaf: int
) -> tuple[Trees, Ints]:
    """Trees with at least `leaf` distinct rows in a leaf, and each drawn row's leaf in each.

    `draws` is (trees, rows): how often each tree drew each row. `candidates` is (trees, searches,
    k): an order of the features for each node that has room to split, depth first and left first.
    A node tries the first `tried` of them, and goes on only while all have been constant.
    """
    features, rows = single(x.T), len(y)
    order = np.argsort(features, axis=1).astype(np.uint32)
    places = np.empty_like(order)
    np.put_along_axis(places, order, np.arange(rows, dtype=np.uint32), axis=1)
    trees = Trees.unsplit(len(draws), 2 * candidates.shape[1] + 1)
    leaves = np.zeros(draws.shape, np.int64)
    room = (
        np.empty((3, rows), np.uint32),
        np.empty((4, rows)),
        np.empty(rows, np.float32),
        np.zeros(-(-rows // 64), np.uint64),
        np.empty((trees.feature.shape[1], 4), np.int64),
    )
    data = order, places, np.take_along_axis(features, order, axis=1), np.ascontiguousarray(y)
    _grow(*trees, leaves, *data, draws, candidates, tried, leaf, *room)
    return trees, leaves


@intrinsic
def _lowest_bit(typing: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, True))

    return word(word), generate


@inlined
def _best_cut(
    values: Singles, weights: Floats, sums: Floats, count: int, leaf: int, best: float
) -> tuple[Any, Any]:
    """The rows to the left of the first cut that gains the most, if that beats `best`; else 0.

    The gains overwrite the sums.
    """
    weight, total, greatest = weights[uint64(count - 1)], sums[uint64(count - 1)], np.int64(0)
    # Numbers that are not negative order as their bits do, and that vectorises.
    for at in range(uint64(leaf - 1), uint64(count - leaf)):
        gap = sums[at] * weight - total * weights[at]
        gain = gap * gap / (weights[at] * (weight - weights[at]))
        sums[at] = gain if values[at + uint64(1)] > values[at] + TIE else 0.0
        greatest = max(greatest, np.float64(sums[at]).view(np.int64))
    gain, first = np.int64(greatest).view(np.float64), uint64(count)
    if not gain > best:
        return 0, best
    for at in range(uint64(leaf - 1), uint64(count - leaf)):
        first = min(first, uint64(at) if sums[at] == gain else uint64(count))
    return np.int64(first) + 1, gain


@entry_point
def _grow(
    split_on: Ints,
    threshold: Floats,
    left: Ints,
    right: Ints,
    leaves: Ints,
    order: Indices,
    places: Indices,
    ordered_x: Singles,
    y: Floats,
    draws: Ints,
    candidates: Ints,
    tried: int,
    leaf: int,
    indices: Indices,
    numbers: Floats,
    values: Singles,
    bits: NDArray[np.uint64],
    pending: Ints,
) -> None:
    members, in_order, in_best_order = indices[0], indices[1], indices[2]
    row_weights, row_sums, weights, sums = numbers[0], numbers[1], numbers[2], numbers[3]
    for tree in range(len(draws)):
        distinct = 0
        for row in range(len(y)):
            row_weights[row], row_sums[row] = draws[tree, row], draws[tree, row] * y[row]
            members[uint64(distinct)] = row
            distinct += draws[tree, row] > 0
        pending[0, 0], pending[0, 1], pending[0, 2], pending[0, 3] = 0, 0, distinct, NO_SPLIT
        waiting, nodes, searches = 1, 1, 0
        while waiting:
            waiting -= 1
            node, start = pending[waiting, 0], pending[waiting, 1]
            count, ordered_by = pending[waiting, 2], pending[waiting, 3]
            own, best, best_cut, varied = members[start : start + count], 0.0, 0, 0
            for turn in range(len(order) if count >= 2 * leaf else 0):
                searches += turn == 0
                if turn >= tried and varied:
                    break
                feature = candidates[tree, searches - 1, turn]
                own_order, own_places, own_x = order[feature], places[feature], ordered_x[feature]
                weight, total = 0.0, 0.0
                if feature == ordered_by:
                    for i in range(uint64(count)):
                        member = own[i]
                        weight, total = weight + row_weights[member], total + row_sums[member]
                        in_order[i], values[i] = member, own_x[own_places[member]]
                        weights[i], sums[i] = weight, total
                else:
                    for i in range(uint64(count)):
                        place = uint64(own_places[own[i]])
                        bits[place >> uint64(6)] |= uint64(1) << (place & uint64(63))
                    at = uint64(0)
                    for index in range(uint64(len(bits))):
                        word, bits[index] = bits[index], 0
                        while word:
                            place = uint64(64) * index + _lowest_bit(word)
                            word &= word - uint64(1)
                            member = own_order[place]
                            weight, total = weight + row_weights[member], total + row_sums[member]
                            in_order[at], values[at] = member, own_x[place]
                            weights[at], sums[at] = weight, total
                            at += uint64(1)
                if values[count - 1] <= values[0] + TIE:
                    continue
                varied += 1
                floor = max(best, ROUNDING * total * total)
                cut, best = _best_cut(values, weights, sums, count, leaf, floor)
                if cut:
                    best_cut, split_on[tree, node] = cut, feature
                    threshold[tree, node] = values[cut - 1] / 2.0 + values[cut] / 2.0
                    in_order, in_best_order = in_best_order, in_order
            if not best_cut:
                for i in range(uint64(count)):
                    leaves[tree, own[i]] = node
                continue
            for i in range(uint64(count)):
                own[i] = in_best_order[i]
            left[tree, node], right[tree, node] = nodes, nodes + 1
            pending[waiting, 0], pending[waiting, 1] = nodes + 1, start + best_cut
            pending[waiting, 2], pending[waiting, 3] = count - best_cut, split_on[tree, node]
            pending[waiting + 1, 0], pending[waiting + 1, 1] = nodes, start
            pending[waiting + 1, 2], pending[waiting + 1, 3] = best_cut, split_on[tree, node]
            waiting, nodes = waiting + 2, nodes + 2


@entry_point
def _descend(
    split_on: Ints,
    threshold: Floats,
    left: Ints,
    right: Ints,
    x: Singles,
    leaves: Ints,
    indices: Indices,
    pending: Ints,
) -> None:
    """All the points go down together, since one alone would mispredict at every other node."""
    points, goes_right = indices[0], indices[1]
    for tree in range(len(split_on)):
        for point in range(len(points)):
            points[point] = point
        pending[0, 0], pending[0, 1], pending[0, 2] = 0, 0, len(points)
        waiting = 1
        while waiting:
            waiting -= 1
            node, start, stop = pending[waiting, 0], pending[waiting, 1], pending[waiting, 2]
            if split_on[tree, node] == NO_SPLIT or start == stop:
                for i in range(uint64(start), uint64(stop)):
                    leaves[tree, points[i]] = node
                continue
            values, limit = x[split_on[tree, node]], threshold[tree, node]
            middle, others = uint64(start), uint64(0)
            for i in range(uint64(start), uint64(stop)):
                own = points[i]
                is_left = uint64(values[own] <= limit)
                points[middle], goes_right[others] = own, own
                middle, others = middle + is_left, others + (uint64(1) - is_left)
            for i in range(others):
                points[middle + i] = goes_right[i]
            pending[waiting, 0], pending[waiting, 1] = right[tree, node], middle
            pending[waiting + 1, 0], pending[waiting + 1, 1] = left[tree, node], start
            pending[waiting + 1, 2] = middle
            waiting += 2
