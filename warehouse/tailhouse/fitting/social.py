"""Hand the rows of `int_social_networks` to the social models, with the chosen covariates."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from tailhouse.fitting.schemas import COUNT, NUMBER, TEXT, numbers
from tailhouse.settings.general import ResolvedSettings
from tailhouse.settings.sections import SocialSettings
from tailhouse.study.checks.covariates import (
    DEFAULT_DYAD_COVARIATES,
    DEFAULT_NODE_COVARIATES,
    LABELS,
    MATCHES,
)
from tailhouse_models.analysis.social.analysis import MOST_NODES, social_rows
from tailhouse_models.analysis.social.design import varies
from tailhouse_models.analysis.social.network import Network
from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.work import Work

Records = list[dict[str, Any]]

SOCIAL_FITS = pa.schema(
    {
        "network": TEXT,
        "level": NUMBER,
        **dict.fromkeys(("model", "part", "term", "entity_id", "statistic"), TEXT),
        **dict.fromkeys(("dimension", "replica"), COUNT),
        **numbers("mean", "sd", "lower_95", "upper_95", "r_hat", "ess"),
        **numbers("sender_effect", "sender_sd", "receiver_effect", "receiver_sd"),
        **numbers("sender_position", "receiver_position", "predicted", "observed"),
    }
)


def social_work(networks: DuckDBPyRelation, settings: ResolvedSettings) -> Work:
    read = [_network(row, settings.social) for row in networks.to_arrow_table().to_struct_array()]
    return Work(social_rows, read, (settings.social.rank, settings.seed))


def _network(row: pa.StructScalar, social: SocialSettings) -> Network:
    key, nodes = {name: row[name].as_py() for name in ("network", "level")}, _records(row["nodes"])
    ids = tuple(node["entity_id"] for node in nodes)
    if len(ids) > MOST_NODES:
        # It will be refused, and its matrices might not fit in memory.
        return Network(key, ids, np.empty((0, 0)), {}, {})
    edges = _records(row["edges"])
    return Network(
        key=key,
        ids=ids,
        weights=np.nan_to_num(_matrix(ids, edges, [edge["weight"] for edge in edges])),
        node_covariates=_chosen(
            social.node_covariates, DEFAULT_NODE_COVARIATES, lambda name: _trait(name, nodes)
        ),
        dyad_covariates=_chosen(
            social.dyad_covariates, DEFAULT_DYAD_COVARIATES, lambda name: _tie(name, nodes, edges)
        ),
    )


def _records(items: pa.ListScalar) -> Records:
    return [item | {"covariates": dict(item["covariates"] or ())} for item in items.as_py() or ()]


def _chosen(
    names: Sequence[str] | None, defaults: Sequence[str], read: Callable[[str], NDArray[Any]]
) -> dict[str, NDArray[Any]]:
    """A default that does not vary is dropped in silence, since nobody asked for it."""
    if names is None:
        return {name: values for name in defaults if varies(values := read(name))}
    return {name: read(name) for name in names}


def _trait(name: str, nodes: Records) -> NDArray[Any]:
    """A column of the user's own comes before a built-in covariate of the same name."""
    if any(name in node["covariates"] for node in nodes):
        return np.array([node["covariates"].get(name) for node in nodes], dtype=float)
    return np.array([node.get(name) for node in nodes], dtype=object if name in LABELS else float)


def _tie(name: str, nodes: Records, edges: Records) -> Floats:
    given = [edge["covariates"].get(name) for edge in edges]
    if name not in MATCHES or any(value is not None for value in given):
        return _matrix([node["entity_id"] for node in nodes], edges, given)
    labels = _trait(MATCHES[name], nodes)
    is_known = pd.notna(labels)
    is_comparable = np.outer(is_known, is_known) & ~np.eye(len(nodes), dtype=bool)
    return np.where(is_comparable, labels[:, None] == labels, np.nan)


def _matrix(ids: Sequence[str], edges: Records, values: Sequence[float | None]) -> Floats:
    """Each edge's value, and NaN where there is no edge."""
    position = {entity_id: i for i, entity_id in enumerate(ids)}
    sources, targets = ([position[e[end]] for e in edges] for end in ("source_id", "target_id"))
    matrix = np.full((len(ids), len(ids)), np.nan)
    matrix[sources, targets] = np.array(values, dtype=float)
    return matrix
