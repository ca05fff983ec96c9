"""What the social models are given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from tailhouse_models.core.arrays import Floats


@dataclass(frozen=True)
class Network:
    """`weights[i, j]` is what i sends to j. An unknown covariate is NaN, or None among labels."""

    key: Mapping[str, Any]
    ids: tuple[str, ...]
    weights: Floats
    # For each node, a number or (in an array of objects) a label.
    node_covariates: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    dyad_covariates: Mapping[str, Floats] = field(default_factory=dict)
