"""The rows that the graph algorithms give for one graph."""

import numpy as np

from tailhouse_models.analysis.network import centrality, communities, debtrank
from tailhouse_models.analysis.network.graph import Graph
from tailhouse_models.core.arrays import Rows
from tailhouse_models.core.notes import Results, note
from tailhouse_models.core.seeds import seed_for

STATES = np.array(["undistressed", "inactive", "distressed"], object)


def node_rows(graph: Graph, seed: int) -> Results:
    seed = seed_for(seed, *graph.key.values())
    weights, each_alone = graph.positive_weights(), np.eye(len(graph.ids), dtype=bool)
    louvain, modularity = communities.louvain(weights, seed)
    added = (
        None if graph.holds_amounts else debtrank.debtrank(weights, each_alone, graph.node_values)
    )
    rows: Rows = {
        **graph.key,
        "entity_id": np.array(graph.ids),
        "eigenvector": centrality.eigenvector(weights),
        "pagerank": centrality.pagerank(weights),
        "debtrank": added,
        "louvain": louvain,
        "infomap": communities.infomap(weights, seed) if communities.has_infomap() else None,
        "modularity": modularity,
    }
    gaps = {
        "no_cycle": np.isnan(rows["eigenvector"]).any(),
        "no_positive_edge": np.isnan(modularity),
        "no_cap_for_debtrank": added is not None and np.isnan(added).any(),
        "amounts_for_debtrank": graph.holds_amounts,
        "no_infomap": rows["infomap"] is None,
        "one_node": len(graph.ids) == 1,
    }
    about = {"network": graph.key["network"], "count": 1}
    return [rows, *(note(reason, **about) for reason, applies in gaps.items() if applies)]


def stage_rows(graph: Graph) -> list[Rows]:
    shocks, n = dict(graph.groups), len(graph.ids)
    if graph.keeps_node_shocks:
        shocks |= {("entity", entity_id): [node] for node, entity_id in enumerate(graph.ids)}
    if not shocks or graph.holds_amounts:
        return []
    shocked = np.zeros((len(shocks), n), bool)
    for flags, nodes in zip(shocked, shocks.values(), strict=True):
        flags[nodes] = True
    history = list(debtrank.stages(graph.positive_weights(), shocked))
    distress, is_distressed, is_running = (np.array(part) for part in zip(*history, strict=True))
    so_far = np.array([debtrank.added_distress(s, shocked, graph.node_values) for s in history])
    state = np.where(is_distressed, 2, distress > 0)

    stage, shock = np.nonzero(is_running)
    kinds, names = np.array(list(shocks), object).T
    rows = {
        **graph.key,
        "shock_kind": np.repeat(kinds[shock], n),
        "shock": np.repeat(names[shock], n),
        "stage": np.repeat(stage, n),
        "entity_id": np.tile(np.array(graph.ids, object), len(stage)),
        "distress": distress[stage, shock].ravel(),
        "state": STATES[state[stage, shock].ravel()],
        "debtrank_so_far": np.repeat(so_far[stage, shock], n),
    }
    return [rows]
