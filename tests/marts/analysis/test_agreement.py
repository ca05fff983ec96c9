"""Rank correlations and the consensus, against pandas on `entity_scores`."""

import pandas as pd

from helpers import assert_close

DATE = pd.Timestamp("2023-06-30")


def ranks_on(demo, date):
    """An institution's rank by each measure and method, in its headline sample and level."""
    rows = demo.query(
        "from entity_scores where date = ? and coalesce(level, 0.05) = 0.05 and sample != 'full'",
        date,
    )
    return rows.pivot(index="entity_id", columns=["measure", "method"], values="rank").astype(float)


def test_correlations_are_spearmans_over_the_shared_institutions(demo):
    ranks = ranks_on(demo, DATE)
    rows = demo.rows("rank_correlations", date=DATE)
    assert len(rows) == ranks.shape[1] * (ranks.shape[1] - 1)
    expected = ranks.corr("spearman")
    assert_close(
        rows.correlation,
        [expected[r.measure, r.method][r.other_measure, r.other_method] for r in rows.itertuples()],
    )


def test_the_consensus_counts_each_measure_once_and_no_ranking_that_fails(demo):
    date = demo.rows("returns").date.max()
    ranks = ranks_on(demo, date)
    failing = demo.rows("rankings", verdict="fails", level=0.05)
    assert {"var", "delta_covar"} <= set(failing.measure)
    ranks = ranks.drop(columns=list(zip(failing.measure, failing.method, strict=True)))
    assert ranks.notna().all().all()
    by_measure = ranks.rank().T.groupby("measure").mean().T
    rows = demo.rows("consensus_ranks", date=date).set_index("entity_id")
    for column, statistic in [("mean_rank", "mean"), ("best_rank", "min"), ("rank_sd", "std")]:
        assert_close(rows[column], by_measure.agg(statistic, axis=1), 1e-7)
    assert list(rows["rank"]) == list(by_measure.mean(axis=1).round(8).rank(method="min"))


def test_a_ranking_of_the_largest_alone_keeps_them_in_their_own_places(complete):
    """There `nnqr` ranks three of four, so its last is not the last of all."""
    rows = complete.rows("consensus_ranks")
    latest = rows[rows.date == rows.date.max()]
    assert latest.measures.nunique() > 1
    assert set(latest["rank"]) <= {1, 2, 3, 4} and latest.worst_rank.max() == 4
