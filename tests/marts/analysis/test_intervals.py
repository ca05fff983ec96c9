"""`contribution_intervals`, against its own draws summarised in pandas."""

import numpy as np
import pytest

from helpers.intervals import interval
from tailhouse.study.demo.market import SYSTEMIC_ID

BOUNDS = ["lower", "upper", "rank_lower", "rank_upper", "top_three_probability"]


@pytest.mark.parametrize("study_name", ["daily", "degenerate"])
def test_estimates_and_ranks_are_the_static_ones(warehouse):
    ours = warehouse.rows("contribution_intervals").dropna(subset="delta_covar")
    static = warehouse.rows("static_scores", measure="delta_covar", method="qr")
    keys = ["level", "entity_id", "rank"]
    assert len(static) > 0
    assert ours[[*keys, "delta_covar"]].values.tolist() == static[[*keys, "value"]].values.tolist()


@pytest.mark.parametrize("study_name", ["daily", "degenerate"])
def test_intervals_summarise_the_draws(warehouse):
    rows = warehouse.rows("contribution_intervals", level=0.05).set_index("entity_id")
    draws = warehouse.rows("main_intermediate.int_bootstrap_draws", level=0.05).pivot(
        index="draw", columns="entity_id", values="delta_covar"
    )
    ranks = draws.fillna(rows.delta_covar).rank(axis=1, method="min").where(draws.notna())
    assert rows.lower.count() >= 5
    for firm, row in rows.dropna().iterrows():
        its_draws, its_ranks = draws[firm].dropna(), ranks[firm].dropna()
        expected = [
            *interval(row.delta_covar, its_draws),
            *np.quantile(its_ranks, [0.05, 0.95], method="inverted_cdf"),
            (its_ranks <= 3).mean(),
        ]
        assert list(row[BOUNDS]) == pytest.approx(expected), firm
        assert row.draws == len(its_draws)


def test_firms_that_start_late_or_fail_have_intervals(daily):
    rows = daily.rows("contribution_intervals")
    assert {"LATE", "FAILS"} <= set(rows.entity_id) and rows.lower.notna().all()
    assert "no interval" not in daily.reasons("LATE")


def test_too_few_dates_give_null_and_a_reason(degenerate):
    plain = degenerate.row("contribution_intervals", entity_id="PLAIN", level=0.01)
    assert plain[BOUNDS].isna().all() and plain.delta_covar < 0
    assert "no interval at level 0.01: it needs 5 dates" in degenerate.reasons("PLAIN")

    newborn = degenerate.row("contribution_intervals", entity_id="NEWBORN", level=0.05)
    assert newborn[["delta_covar", "rank", *BOUNDS]].isna().all() and newborn.draws == 0
    assert "no interval at level 0.05 or 0.01" in degenerate.reasons("NEWBORN")


def test_intervals_need_the_qr_measure(monthly):
    assert monthly.rows("contribution_intervals").empty


def test_the_planted_institution_is_surely_among_the_top_three(demo):
    planted = demo.row("contribution_intervals", entity_id=SYSTEMIC_ID, level=0.05)
    assert planted.rank_lower == 1 and planted.top_three_probability > 0.9
