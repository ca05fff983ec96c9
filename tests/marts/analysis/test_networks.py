"""The network layer, against worked examples, planted truths and other libraries."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

from helpers import Study, assert_close, assert_same_rows, studies
from helpers.networks import PLANTED


def matrix(warehouse, network, **key):
    edges = warehouse.rows("network_edges", network=network, **key)
    ids = sorted({*edges.source_id, *edges.target_id})
    wide = edges.pivot(index="source_id", columns="target_id", values="weight")
    return wide.reindex(index=ids, columns=ids).fillna(0)


def slow_debtrank(weights, shocked, values=None):
    distress = {node: 0.1 * (node in shocked) for node in weights}
    distressed, inactive = set(shocked), set()
    while distressed:
        distress = {
            node: min(1, h + sum(np.clip(weights[node][j], 0, 1) * distress[j] for j in distressed))
            for node, h in distress.items()
        }
        inactive |= distressed
        distressed = {node for node, h in distress.items() if h > 0} - inactive
    gains = pd.Series({node: h - 0.1 * (node in shocked) for node, h in distress.items()})
    return (gains * (1 if values is None else values)).sum()


def test_the_four_node_example(edges_only):
    nodes = edges_only.rows("network_nodes", network="example")
    assert_close(nodes.in_strength, [0.4, 0.9, 1.1, 0.2])
    assert_close(nodes.eigenvector, [0.4720, 0.5594, 0.5856, 0.3483], 5e-5)
    assert_close(nodes.debtrank[0], 0.142)
    assert_close(edges_only.row("network_stats", network="example").density, 5 / 6)
    assert_close(edges_only.row("debtrank_shocks", network="example", shock="X").debtrank, 0.241)


def test_debtrank_keeps_its_stages(edges_only):
    stages = edges_only.rows("debtrank_stages", network="example", shock="A")
    distress = stages.pivot(index="stage", columns="entity_id", values="distress")
    assert_close(distress.loc[:1], [[0.1, 0, 0, 0], [0.1, 0.05, 0.02, 0]])
    assert_close(distress.iloc[-1], [0.129, 0.058, 0.045, 0.01])
    assert list(stages.state[stages.stage == 1]) == [
        "inactive",
        "distressed",
        "distressed",
        "undistressed",
    ]


def test_a_signed_directed_graph_agrees_with_plain_versions(edges_only):
    weights = matrix(edges_only, "ragged")
    assert weights.min().min() < 0 and weights.max().max() > 1
    graph = nx.from_pandas_adjacency(weights.clip(lower=0), nx.DiGraph)
    walk = weights.clip(lower=0).pipe(lambda w: w.div(w.sum(axis=1), axis=0))
    pagerank = np.linalg.solve(np.eye(7) - 0.85 * walk.T, np.full(7, 0.15 / 7))
    expected = pd.DataFrame(
        {
            "in_degree": (weights != 0).sum(),
            "out_degree": (weights != 0).sum(axis=1),
            "in_strength": weights.sum(),
            "out_strength": weights.sum(axis=1),
            "eigenvector": nx.eigenvector_centrality_numpy(graph, weight="weight"),
            "pagerank": pd.Series(pagerank, weights.index),
        }
    )
    nodes = edges_only.rows("network_nodes", network="ragged")
    assert_same_rows(nodes, expected.rename_axis("entity_id").reset_index(), ["entity_id"])
    country = edges_only.row("network_groups", network="ragged", group_name="Y")
    assert_close(country[expected.columns], expected.loc[["C", "D"]].mean())


def test_debtrank_needs_weights_that_are_shares(edges_only):
    weights = matrix(edges_only, "planted")
    expected = [slow_debtrank(weights, {node}) for node in weights]
    assert_close(edges_only.rows("network_nodes", network="planted").debtrank, expected)
    assert edges_only.rows("network_nodes", network="ragged").debtrank.isna().all()
    assert edges_only.rows("debtrank_stages", network="ragged").empty
    assert "ragged has no network DebtRank" in edges_only.reasons()


def test_loans_have_no_network_debtrank_in_any_unit(tmp_path):
    edges = pd.DataFrame({"source_id": [*"AB"], "target_id": [*"BC"], "weight": [0.02, 0.01]})
    sheets = pd.DataFrame({"entity_id": [*"ABC"], "date": "2024-03-31", "equity": 0.05})
    sheets = sheets.assign(assets=1, interbank_assets=0.02, interbank_liabilities=0.02)
    inputs = {"edges": edges.assign(network="loans"), "balance_sheets": sheets}
    warehouse = Study(inputs, {"contagion": {"networks": ["loans"]}}).build(tmp_path)
    nodes = warehouse.rows("network_nodes")
    assert set(nodes.network) == {"loans", "interbank_max_entropy", "interbank_min_density"}
    assert nodes.debtrank.isna().all() and nodes.pagerank.notna().all()
    assert not warehouse.rows("contagion", method="debtrank", network="loans").empty


@pytest.mark.parametrize("algorithm", ["louvain", "infomap"])
def test_planted_communities_are_found(edges_only, algorithm):
    nodes = edges_only.rows("network_nodes", network="planted")
    assert list(nodes[algorithm]) == [community + 1 for community in PLANTED.values()]
    assert edges_only.row("network_stats", network="planted").modularity > 0.5


def test_a_split_graph_has_the_centrality_of_its_strongest_parts(edges_only):
    split, twins = (edges_only.rows("network_nodes", network=n) for n in ("split", "twins"))
    assert_close(split.eigenvector, [0.5**0.5, 0.5**0.5, 0, 0])
    assert_close(twins.eigenvector, [0.5] * 4)
    assert list(split.louvain) == list(split.infomap) == [1, 1, 2, 2]


@pytest.mark.parametrize("network", ["acyclic", "negative", "empty", "alone"])
def test_a_graph_without_a_cycle_lacks_only_its_eigenvector(edges_only, network):
    nodes = edges_only.rows("network_nodes", network=network)
    assert nodes.eigenvector.isna().all()
    assert f"edges of {network} form no cycle" in edges_only.reasons()
    assert nodes[["pagerank", "debtrank", "louvain", "infomap"]].notna().all().all()
    assert_close(nodes.pagerank.sum(), 1)


def test_one_node_has_no_density_and_its_loop_is_reported(edges_only):
    stats = edges_only.row("network_stats", network="alone")
    assert (stats.nodes, stats.edges) == (1, 0) and pd.isna(stats.density)
    assert "alone has one node" in edges_only.reasons()
    assert edges_only.row("data_issues", kind="self_loop").entity_id == "A"


def test_algorithms_run_at_month_ends_of_a_daily_network_and_always_on_a_weekly_one(edges_only):
    daily, weekly = (edges_only.rows("network_nodes", network=n) for n in ("daily", "weekly"))
    analysed = daily.date[daily.pagerank.notna()].dt.strftime("%m-%d").unique()
    assert list(analysed) == ["01-31", "02-29", "03-14", "03-15"]
    assert daily.in_strength.notna().all() and weekly.pagerank.notna().all()


def test_the_sociomatrix_agrees_with_an_analysis_of_variance(edges_only):
    weights = matrix(edges_only, "ragged")
    cells = weights.stack().rename("weight").reset_index().query("source_id != target_id")
    anova = anova_lm(ols("weight ~ source_id + target_id", cells).fit(), typ=2)
    sent, received = (cells.groupby(end).weight.mean() for end in ("source_id", "target_id"))
    residuals = (weights.sub(sent, axis=0) - received).to_numpy()
    off_diagonal = ~np.eye(7, dtype=bool)

    stats = edges_only.row("sociomatrix_stats", network="ragged")
    assert_close(stats.grand_mean, cells.weight.mean())
    assert_close(stats[["sender_p", "receiver_p"]], anova["PR(>F)"][:2])
    assert_close(stats.effect_correlation, sent.corr(received))
    dyadic = np.corrcoef(residuals[off_diagonal], residuals.T[off_diagonal])[0, 1]
    assert_close(stats.dyadic_correlation, dyadic)
    effects = edges_only.rows("sociomatrix_effects", network="ragged")
    assert_close(effects.sender_effect, sent - cells.weight.mean())


@pytest.mark.parametrize("network", ["constant", "empty", "pair"])
def test_a_sociomatrix_with_nothing_to_test_is_null_with_a_reason(edges_only, network):
    stats = edges_only.row("sociomatrix_stats", network=network)
    assert (
        stats[["sender_p", "receiver_p", "effect_correlation", "dyadic_correlation"]].isna().all()
    )
    assert f"correlations of {network} are null" in edges_only.reasons()


def test_linkages_are_edges_that_weigh_their_loss(daily):
    linkages = "source_id != 'INDEX' and target_id != 'INDEX'"
    for method in ("qr", "qr_filtered"):
        dated = daily.query(
            "select level, sample, date, source_id, target_id, -delta_covar as weight from covar "
            f"where {linkages} and level = 0.05 and sample = 'forecast' and method = ?",
            method,
        )
        edges = daily.rows("network_edges", network=f"delta_covar_{method}")
        assert_same_rows(edges, dated, ["date", "source_id", "target_id"])
    static = daily.query(
        f"select level, source_id, target_id, -delta_covar as weight from covar_static "
        f"where {linkages}"
    )
    edges = daily.rows("network_edges", network="delta_covar_qr_static")
    assert_same_rows(edges, static, ["level", "source_id", "target_id"])
    whole = daily.row("network_stats", network="delta_covar_qr_static_with_system", level=0.05)
    assert (whole.nodes, whole.density) == (4, 1)


def test_debtrank_can_weigh_nodes_by_their_earlier_caps(daily):
    key = {"network": "delta_covar_qr", "date": pd.Timestamp("2021-03-31")}
    weights = matrix(daily, **key)
    caps = studies.daily().inputs["market_caps"].loc["2021-03-30", weights.index]
    expected = [slow_debtrank(weights, {node}, caps / caps.sum()) for node in weights]
    assert_close(daily.rows("network_nodes", **key).debtrank, expected)
