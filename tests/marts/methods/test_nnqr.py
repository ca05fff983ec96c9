"""Neural CoVaR in the marts: its edges, scores and indices agree with one another."""

import numpy as np
import pytest

HEADLINE = {"level": 0.05, "sample": "forecast"}


@pytest.fixture(scope="module")
def edges(complete):
    """The effects a, with u = 1 + |VaR| of the source and w = 1 + |CoVaR| of the target."""
    var = complete.rows("value_at_risk", method="qr", **HEADLINE)
    covar = complete.rows("multi_covar", method="nnqr", **HEADLINE)
    u = 1 + var.set_index(["date", "entity_id"])["var"].abs()
    w = 1 + covar.set_index(["date", "entity_id"])["covar"].abs()
    rows = complete.rows("network_edges", network="nnqr").rename(columns={"weight": "a"})
    rows = rows.join(u.rename("u"), on=["date", "source_id"])
    return rows.join(w.rename("w"), on=["date", "target_id"])


def test_the_network_links_the_largest_at_the_headline_level_and_sample(complete, edges):
    assert set(zip(edges.level, edges["sample"], strict=True)) == {(0.05, "forecast")}
    assert set(edges.source_id) == set(edges.target_id) == set("ABC")
    assert set(edges.groupby("date").size()) == {6}
    adjusted = complete.rows("network_edges", network="nnqr_adjusted")
    np.testing.assert_allclose(adjusted.weight, edges.u * edges.w * edges.a)


@pytest.mark.parametrize(
    ("measure", "end", "factor"), [("sfi", "target_id", "u"), ("shi", "source_id", "w")]
)
def test_scores_sum_the_edges_and_the_highest_ranks_first(complete, edges, measure, end, factor):
    scores = complete.rows("entity_scores", measure=measure, **HEADLINE)
    expected = (edges[factor] * edges.a).groupby([edges.date, edges[end]]).sum()
    np.testing.assert_allclose(scores.value, expected)
    assert (scores["rank"] == scores.groupby("date").value.rank(ascending=False)).all()


def test_the_system_indices_sum_the_edges(complete, edges):
    snri = complete.rows("systemic_indices", index_name="snri", **HEADLINE)
    np.testing.assert_allclose(snri.value, (edges.u * edges.w * edges.a).groupby(edges.date).sum())
    stats = complete.rows("network_stats", network="nnqr")
    np.testing.assert_allclose(stats.total_connectedness, edges.groupby("date").a.sum() / 3)


def test_the_network_and_the_line_are_backtested_on_the_same_dates(complete):
    network, line = (
        complete.rows("backtests", measure="multi_covar", method=method)
        for method in ("nnqr", "qr")
    )
    assert len(network) == 3 * 2 * 2
    assert network.n.tolist() == line.n.tolist()


def test_model_selection_pools_the_institutions(complete):
    specs = complete.rows("nnqr_model_selection").set_index("spec")
    assert {"default", "linear", "paper_01", "paper_10"} <= set(specs.index)
    assert set(zip(specs.training_n, specs.n, strict=True)) == {(3 * 70, 3 * 14)}
    assert specs.training_r1["linear"] > 0


def test_a_lone_institution_gets_a_reason(tiny):
    assert tiny.rows("multi_covar", method="nnqr").empty
    assert "no full nnqr CoVaR: it needs two institutions" in tiny.reasons()
