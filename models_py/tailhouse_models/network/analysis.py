"""The rows that the graph algorithms give for a batch of graphs."""

from collections.abc import Sequence

import numpy as np

from tailhouse_models.arrays import Rows
from tailhouse_models.network import centrality, communities, debtrank
from tailhouse_models.network.graph import Graph
from tailhouse_models.seeds import seed_for


def node_rows(graphs: Sequence[Graph], seed: int) -> list[Rows]:
    return [_nodes(graph, seed_for(seed, *graph.key.values())) for graph in graphs]


def stage_rows(graphs: Sequence[Graph]) -> list[Rows]:
    return [rows for graph in graphs if (rows := _stages(graph))]


def _nodes(graph: Graph, seed: int) -> Rows:
    weights, each_alone = graph.positive_weights(), np.eye(len(graph.ids), dtype=bool)
    louvain, modularity = communities.louvain(weights, seed)
    return {
        **graph.key,
        "entity_id": np.array(graph.ids),
        "eigenvector": centrality.eigenvector(weights),
        "pagerank": centrality.pagerank(weights),
        "debtrank": debtrank.debtrank(weights, each_alone, graph.node_values),
        "louvain": louvain,
        "infomap": communities.infomap(weights, seed) if communities.has_infomap() else None,
        "modularity": modularity,
    }


def _stages(graph: Graph) -> Rows | None:
    shocks, n = dict(graph.groups), len(graph.ids)
    if graph.keeps_node_shocks:
        shocks |= {("entity", entity_id): [node] for node, entity_id in enumerate(graph.ids)}
    if not shocks:
        return None
    shocked = np.array([np.isin(np.arange(n), nodes) for nodes in shocks.values()])
    history = list(debtrank.stages(graph.positive_weights(), shocked))
    distress, is_distressed, is_running = (np.array(part) for part in zip(*history, strict=True))
    so_far = np.array([debtrank.added_distress(s, shocked, graph.node_values) for s in history])
    state = np.select([is_distressed, distress > 0], ["distressed", "inactive"], "undistressed")

    stage, shock = np.nonzero(is_running)
    kinds, names = np.array(list(shocks)).T
    return {
        **graph.key,
        "shock_kind": np.repeat(kinds[shock], n),
        "shock": np.repeat(names[shock], n),
        "stage": np.repeat(stage, n),
        "entity_id": np.tile(graph.ids, len(stage)),
        "distress": distress[stage, shock].ravel(),
        "state": state[stage, shock].ravel(),
        "debtrank_so_far": np.repeat(so_far[stage, shock], n),
    }
