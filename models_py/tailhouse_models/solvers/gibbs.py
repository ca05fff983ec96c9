"""One Gibbs chain for y_ij = β′x_ij + a_i + b_j + u_i′v_j + e_ij, with y and x standardised.

Priors: β ~ N(0, 3²). The covariance of (a_i, b_i), and that of (u_i, v_i), is inverse Wishart with
mean I. The variances of (e_ij ± e_ji)/√2, σ²(1 ± ρ), are inverse gamma, which makes ρ uniform.

Throughout, `own` and `cross` are the diagonal and off-diagonal of the precision of (e_ij, e_ji).
The kernels are plain loops, which compile several times faster than array expressions.
"""

from functools import partial
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from tailhouse_models.core.arrays import Floats
from tailhouse_models.solvers.compiling import entry_point, inner

COEFFICIENT_PRECISION = 1 / 3**2
# Two dyads' worth, and small: the effects often leave little of the variance unexplained.
PRIOR_DYADS, PRIOR_SQUARES = 2, 0.1
VARIANCE_TERMS = ("va", "cab", "vb", "rho", "ve")

Symmetric = tuple[float, float, float]  # a 2 × 2 matrix: first, off-diagonal, last

ALLOCATING: dict[str, Any] = {"_nrt": True, "fastmath": {"reassoc", "contract"}}
kernel = inner(**ALLOCATING)
allocating_entry_point: Any = partial(entry_point, **ALLOCATING)


class Draws(NamedTuple):
    coefficients: Floats  # (draws, terms)
    variances: Floats  # (draws, VARIANCE_TERMS)
    effects: Floats  # (draws, nodes, 2): a_i and b_i
    factors: Floats  # (draws, nodes, 2·rank): u_i, then v_i


def run_chain(y: Floats, x: Floats, rank: int, warmup: int, kept: int, rng: Generator) -> Draws:
    """`y` is (nodes, nodes) and `x` is (terms, nodes, nodes), both with zero diagonals."""
    terms, n, sweeps = len(x), len(y), warmup + kept
    draws = Draws(
        np.zeros((sweeps, terms)),
        np.zeros((sweeps, len(VARIANCE_TERMS))),
        np.zeros((sweeps, n, 2)),
        np.zeros((sweeps, n, 2 * rank)),
    )
    # Dispersed starts, so that chains which agree have forgotten them.
    effects, factors, residuals = (
        rng.normal(0, np.exp(rng.uniform(-2, 0.5)), (n, width)) for width in (2, 2 * rank, n)
    )
    products = np.einsum("kij,lij->kl", x, x), np.einsum("kij,lji->kl", x, x)
    margins = np.stack([x.sum(axis=2), x.sum(axis=1)], axis=-1)
    _sweep(y, x, np.array(products), margins, effects, factors, residuals, draws, rng)
    return Draws(*(part[warmup:] for part in draws))


@allocating_entry_point
def _sweep(
    y: Floats,
    x: Floats,
    products: Floats,
    margins: Floats,
    effects: Floats,
    factors: Floats,
    residuals: Floats,
    draws: Draws,
    rng: Generator,
) -> None:
    """Fill `draws`, from the given start."""
    for sweep in range(len(draws.coefficients)):
        beta, variances = draws.coefficients[sweep], draws.variances[sweep]
        alike, opposed = _draw_error_variances(residuals, rng)
        own, cross = (1 / alike + 1 / opposed) / 2, (1 / alike - 1 / opposed) / 2
        precision = _draw_precision(effects, rng)

        _subtract_factors(y, factors, residuals)
        _draw_additive(residuals, x, products, margins, own, cross, precision, beta, effects, rng)
        _subtract_additive(y, x, beta, effects, residuals)
        if factors.shape[1]:
            factor_precision = _draw_precision(factors, rng)
            _draw_factors(residuals, own, cross, factor_precision, factors, rng)
            _subtract_factors(residuals, factors, residuals)
            _slide_factors(factors, factor_precision, effects, precision, rng)

        determinant = precision[0, 0] * precision[1, 1] - precision[0, 1] * precision[1, 0]
        variances[0] = precision[1, 1] / determinant
        variances[1] = -precision[0, 1] / determinant
        variances[2] = precision[0, 0] / determinant
        variances[3] = (alike - opposed) / (alike + opposed)
        variances[4] = (alike + opposed) / 2
        _copy(effects, draws.effects[sweep])
        _copy(factors, draws.factors[sweep])


@kernel
def _draw_error_variances(residuals: Floats, rng: Generator) -> tuple[float, float]:
    """σ²(1 + ρ) and σ²(1 − ρ): a dyad's sum and difference are independent."""
    n = len(residuals)
    alike = opposed = PRIOR_SQUARES
    for i in range(n):
        for j in range(i):
            total, gap = residuals[i, j] + residuals[j, i], residuals[i, j] - residuals[j, i]
            alike += total * total / 2
            opposed += gap * gap / 2
    dyads = PRIOR_DYADS + n * (n - 1) / 2
    return alike / _chi_square(dyads, rng), opposed / _chi_square(dyads, rng)


@kernel
def _draw_precision(vectors: Floats, rng: Generator) -> Floats:
    """The precision of the rows of `vectors`: Wishart, by Bartlett's decomposition."""
    n, size = vectors.shape
    root, precision = _scatter(vectors), np.zeros((size, size))
    for k in range(size):
        root[k, k] += 1
    _factorise(root)
    column = np.zeros(size)
    for k in range(size):
        for row in range(size):
            column[row] = rng.standard_normal() if row > k else 0.0
        column[k] = sqrt(_chi_square(n + size + 2.0 - k, rng))
        _solve_upper(root, column)
        _add_outer(precision, column, 1.0)
    return precision


@kernel
def _draw_additive(
    target: Floats,
    x: Floats,
    products: Floats,
    margins: Floats,
    own: float,
    cross: float,
    prior: Floats,
    beta: Floats,
    effects: Floats,
    rng: Generator,
) -> None:
    """Draw β with the effects integrated out, and then the effects given β.

    Every pair is observed, so the effects' precision has just two distinct 2 × 2 blocks: one for
    their deviations from their mean, and one for the mean. No large matrix is factorised.
    """
    terms, n = len(x), len(target)
    within = _inverse_root(prior, (n - 1) * own - cross, (n - 1) * cross - own)
    between = _inverse_root(prior, (n - 1) * (own + cross), (n - 1) * (own + cross))

    weighted, scores = np.zeros((n, n)), np.zeros((n, 2))
    for i in range(n):
        for j in range(n):
            weighted[i, j] = own * target[i, j] + cross * target[j, i]
            scores[i, 0] += weighted[i, j]
            scores[j, 1] += weighted[i, j]
    _whiten(scores, within, between)

    loadings, precision = np.zeros((terms, n, 2)), np.zeros((terms, terms))
    for k in range(terms):
        for i in range(n):
            for side in range(2):
                loadings[k, i, side] = own * margins[k, i, side] + cross * margins[k, i, 1 - side]
        _whiten(loadings[k], within, between)
        beta[k] = _inner(x[k], weighted) - _inner(loadings[k], scores)
        for m in range(k + 1):
            direct = own * products[0, k, m] + cross * products[1, k, m]
            precision[k, m] = direct - _inner(loadings[k], loadings[m])
        precision[k, k] += COEFFICIENT_PRECISION
    _draw_normal(precision, beta, rng)

    for i in range(n):
        for side in range(2):
            effects[i, side] = scores[i, side] + rng.standard_normal()
            for k in range(terms):
                effects[i, side] -= beta[k] * loadings[k, i, side]
    _whiten(effects, within, between)


@kernel
def _draw_factors(
    target: Floats, own: float, cross: float, prior: Floats, factors: Floats, rng: Generator
) -> None:
    """Draw each node's (u_i, v_i) given the others'. Each coordinate multiplies its mate."""
    n, size = factors.shape
    rank = size // 2
    others, precision, drawn = _scatter(factors), np.zeros((size, size)), np.zeros(size)
    for i in range(n):
        _add_outer(others, factors[i], -1.0)
        for k in range(size):
            mate = k + rank if k < rank else k - rank
            sent, received = (own, cross) if k < rank else (cross, own)
            shift = 0.0
            for j in range(n):
                shift += factors[j, mate] * (sent * target[i, j] + received * target[j, i])
            drawn[k] = shift
            for m in range(rank):
                precision[k, m] = prior[k, m] + sent * others[mate, rank + m]
                precision[k, rank + m] = prior[k, rank + m] + received * others[mate, m]
        _draw_normal(precision, drawn, rng)
        for k in range(size):
            factors[i, k] = drawn[k]
        _add_outer(others, drawn, 1.0)


@kernel
def _slide_factors(
    factors: Floats, factor_prior: Floats, effects: Floats, effect_prior: Floats, rng: Generator
) -> None:
    """Draw c in u_i + c, b_j − c·v_j, and its mirror: ridges that the other steps crawl along."""
    n, size = factors.shape
    rank = size // 2
    for k in range(size):
        mate, side = (k + rank, 1) if k < rank else (k - rank, 0)
        precision, shift = n * factor_prior[k, k], 0.0
        for i in range(n):
            precision += effect_prior[side, side] * factors[i, mate] * factors[i, mate]
            for m in range(2):
                shift += factors[i, mate] * effect_prior[side, m] * effects[i, m]
            for m in range(size):
                shift -= factor_prior[k, m] * factors[i, m]
        step = shift / precision + rng.standard_normal() / sqrt(precision)
        for i in range(n):
            factors[i, k] += step
            effects[i, side] -= step * factors[i, mate]


@kernel
def _subtract_factors(y: Floats, factors: Floats, out: Floats) -> None:
    n, rank = len(y), factors.shape[1] // 2
    _copy(y, out)
    for i in range(n):
        for k in range(rank):
            sender = factors[i, k]
            for j in range(n):
                out[i, j] -= sender * factors[j, rank + k]
        out[i, i] = 0


@kernel
def _subtract_additive(y: Floats, x: Floats, beta: Floats, effects: Floats, out: Floats) -> None:
    n = len(y)
    for i in range(n):
        for j in range(n):
            out[i, j] = y[i, j] - effects[i, 0] - effects[j, 1]
        for k in range(len(x)):
            coefficient = beta[k]
            for j in range(n):
                out[i, j] -= coefficient * x[k, i, j]
        out[i, i] = 0


@kernel
def _inverse_root(prior: Floats, diagonal: float, off_diagonal: float) -> Symmetric:
    """The symmetric inverse square root of a 2 × 2 prior precision plus the data's."""
    first, off, last = prior[0, 0] + diagonal, prior[0, 1] + off_diagonal, prior[1, 1] + diagonal
    root = sqrt(first * last - off * off)
    scale = root * sqrt(first + last + 2 * root)
    return (last + root) / scale, -off / scale, (first + root) / scale


@kernel
def _whiten(pairs: Floats, within: Symmetric, between: Symmetric) -> None:
    """Multiply the rows' deviations from their mean by `within`, and that mean by `between`."""
    n, mean_a, mean_b = len(pairs), 0.0, 0.0
    for i in range(n):
        mean_a += pairs[i, 0] / n
        mean_b += pairs[i, 1] / n
    for i in range(n):
        a, b = pairs[i, 0] - mean_a, pairs[i, 1] - mean_b
        pairs[i, 0] = within[0] * a + within[1] * b + between[0] * mean_a + between[1] * mean_b
        pairs[i, 1] = within[1] * a + within[2] * b + between[1] * mean_a + between[2] * mean_b


@kernel
def _draw_normal(precision: Floats, shift: Floats, rng: Generator) -> None:
    """Replace `shift` by a draw from N(precision⁻¹·shift, precision⁻¹). Spoils `precision`."""
    _factorise(precision)
    for k in range(len(shift)):
        for m in range(k):
            shift[k] -= precision[k, m] * shift[m]
        shift[k] /= precision[k, k]
    for k in range(len(shift)):
        shift[k] += rng.standard_normal()
    _solve_upper(precision, shift)


@kernel
def _factorise(matrix: Floats) -> None:
    """Replace the lower triangle by its Cholesky factor."""
    for k in range(len(matrix)):
        for m in range(k + 1):
            rest = matrix[k, m]
            for earlier in range(m):
                rest -= matrix[k, earlier] * matrix[m, earlier]
            matrix[k, m] = sqrt(rest) if m == k else rest / matrix[m, m]


@kernel
def _solve_upper(lower: Floats, vector: Floats) -> None:
    """Replace `vector` by the solution of lower′·z = vector."""
    for k in range(len(vector) - 1, -1, -1):
        for m in range(k + 1, len(vector)):
            vector[k] -= lower[m, k] * vector[m]
        vector[k] /= lower[k, k]


@kernel
def _scatter(vectors: Floats) -> Floats:
    total = np.zeros((vectors.shape[1], vectors.shape[1]))
    for i in range(len(vectors)):
        _add_outer(total, vectors[i], 1.0)
    return total


@kernel
def _add_outer(matrix: Floats, vector: Floats, sign: float) -> None:
    for k in range(len(vector)):
        for m in range(len(vector)):
            matrix[k, m] += sign * vector[k] * vector[m]


@kernel
def _inner(one: Floats, other: Floats) -> float:
    total = 0.0
    for i in range(one.shape[0]):
        for j in range(one.shape[1]):
            total += one[i, j] * other[i, j]
    return total


@kernel
def _copy(source: Floats, out: Floats) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            out[i, j] = source[i, j]


@kernel
def _chi_square(degrees: float, rng: Generator) -> float:
    return 2 * rng.standard_gamma(degrees / 2)
