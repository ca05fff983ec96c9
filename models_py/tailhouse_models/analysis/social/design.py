"""Turn a network's covariates into standardised terms that can be told apart."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.analysis.social.network import Network
from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.notes import Note, note

# The share of a term's variance that the earlier terms must leave unexplained.
LEAST_NOVELTY = 1e-8


@dataclass(frozen=True)
class Design:
    """The intercept comes first. Term k is centres[k] + scales[k]·x[k], off the diagonal."""

    terms: tuple[str, ...]
    x: Floats
    centres: Floats
    scales: Floats
    notes: tuple[Note, ...]


def varies(values: Floats) -> bool:
    """Whether the known values differ by more than rounding."""
    known = values[np.isfinite(values)]
    return known.size > 1 and bool(np.ptp(known) > 1e-12 * np.abs(known).max())


def design_of(network: Network) -> Design:
    """An unknown value takes its term's mean. Of two redundant terms, the earlier is kept."""
    is_pair = ~np.eye(len(network.ids), dtype=bool)
    kept = {"intercept": (is_pair.astype(float), 0.0, 1.0)}
    basis: list[Floats] = []
    constant, redundant, filled = [], [], []
    for term, cells in _candidates(network):
        values = np.broadcast_to(cells, is_pair.shape)[is_pair]
        if not varies(values):
            constant.append(term)
            continue
        centre, scale = float(np.nanmean(values)), float(np.nanstd(values))
        standard = np.nan_to_num((cells - centre) / scale) * is_pair
        novel = standard / np.sqrt((standard**2).sum())
        for direction in basis:
            novel -= (novel * direction).sum() * direction
        if (novelty := (novel**2).sum()) < LEAST_NOVELTY:
            redundant.append(term)
            continue
        basis.append(novel / np.sqrt(novelty))
        kept[term] = standard, centre, scale
        if np.isnan(values).any():
            filled.append(term)

    findings = {"constant_terms": constant, "redundant_terms": redundant, "filled_terms": filled}
    notes = (note(reason, terms=", ".join(terms)) for reason, terms in findings.items() if terms)
    x, centres, scales = (np.array(part) for part in zip(*kept.values(), strict=True))
    return Design(tuple(kept), x, centres, scales, tuple(notes))


def _candidates(network: Network) -> Iterator[tuple[str, Floats]]:
    traits = [trait for item in network.node_covariates.items() for trait in _as_numbers(*item)]
    yield from ((f"{name}.row", values[:, None]) for name, values in traits)
    yield from ((f"{name}.col", values[None, :]) for name, values in traits)
    yield from ((f"{name}.dyad", values) for name, values in network.dyad_covariates.items())


def _as_numbers(name: str, values: NDArray[Any]) -> list[tuple[str, Floats]]:
    """Labels become a dummy for each but the first in order."""
    if values.dtype != object:
        return [(name, values)]
    unknown = np.array([np.nan if label is None else 0 for label in values])
    labels = sorted(set(values) - {None})
    dummies = [(f"{name}={label}", (values == label) + unknown) for label in labels[1:]]
    return dummies or [(name, unknown)]
