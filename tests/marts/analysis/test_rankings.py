"""Scores, the system's index, and means by quarter and event, from the dated figures."""

import pandas as pd
import pytest

from helpers import assert_same_rows
from helpers.twin import weighted_mean

KEY = ["method", "sample", "level"]


@pytest.mark.parametrize(
    ("measure", "mart", "entity", "value", "condition"),
    [
        ("var", "value_at_risk", "entity_id", "var", "entity_id != 'INDEX'"),
        ("covar", "covar", "source_id", "covar", "target_id = 'INDEX'"),
        ("delta_covar", "covar", "source_id", "delta_covar", "target_id = 'INDEX'"),
        ("exposure_delta_covar", "covar", "target_id", "delta_covar", "source_id = 'INDEX'"),
    ],
)
def test_scores_rank_the_deepest_loss_first(daily, measure, mart, entity, value, condition):
    rows = daily.query(f"from {mart} where {condition}")
    expected = rows[[*KEY, "date"]].assign(entity_id=rows[entity], value=rows[value])
    ranked = expected[rows.is_valid] if "is_valid" in rows else expected
    expected["rank"] = ranked.groupby([*KEY, "date"]).value.rank(method="min")
    scores = daily.rows("entity_scores", measure=measure).astype({"rank": float})
    assert_same_rows(scores, expected, [*KEY, "date", "entity_id"])


def test_static_scores_rank_the_static_contributions(daily):
    rows = daily.rows("covar_static", target_id="INDEX", level=0.05)
    columns = {"var": "source_var", "covar": "covar", "delta_covar": "delta_covar"}
    for measure, column in columns.items():
        expected = {"entity_id": rows.source_id, "value": rows[column], "rank": rows[column].rank()}
        scores = daily.rows("static_scores", measure=measure, level=0.05)
        assert_same_rows(scores, pd.DataFrame(expected), ["entity_id"])


@pytest.mark.parametrize("study_name", ["daily", "weekly", "degenerate"])
def test_the_index_weighs_contributions_by_the_previous_caps_or_equally(warehouse, market):
    rows = warehouse.rows("covar", target_id=market.system)
    means = {
        key: weighted_mean(
            group.pivot(index="date", columns="source_id", values="delta_covar"),
            market.previous_caps,
        )
        for key, group in rows.groupby(KEY)
    }
    expected = pd.concat(means, names=KEY).rename("value").reset_index()
    index = warehouse.rows("systemic_indices", index_name="delta_covar")
    assert_same_rows(index, expected, [*KEY, "date"])


@pytest.mark.parametrize(
    ("mart", "dated", "ids", "values"),
    [
        ("covar_means", "covar", ["source_id", "target_id"], ["covar", "delta_covar"]),
        ("var_means", "value_at_risk where is_valid", ["entity_id"], ["var", "es"]),
    ],
)
def test_means_by_quarter_and_event(daily, twin_of, mart, dated, ids, values):
    market = twin_of("daily")
    rows = daily.query(f"from {dated}")
    rows = rows[rows.date.isin(market.calendar)]
    spans = [
        rows.assign(span_kind="all", span="all"),
        rows.assign(span_kind="quarter", span=rows.date.dt.to_period("Q").astype(str)),
    ]
    for event in market.inputs["events"].itertuples():
        during = rows[rows.date.between(event.start_date, event.end_date)]
        spans.append(during.assign(span_kind="event", span=event.name))
    keys = [*ids, *KEY, "span_kind", "span"]
    groups = pd.concat(spans).groupby(keys)
    expected = groups[values].mean().assign(n=groups.size()).reset_index()
    assert_same_rows(daily.rows(mart), expected, keys)


def test_scores_are_averaged_and_ranked_over_an_event(daily):
    key = {"measure": "delta_covar", "method": "qr", "sample": "full", "level": 0.05}
    dated = daily.rows("entity_scores", **key).query("'2020-04-01' <= date <= '2021-08-31'")
    means = dated.groupby("entity_id").value.mean()
    expected = pd.DataFrame({"value": means, "rank": means.rank()}).reset_index()
    assert_same_rows(daily.rows("score_means", span="Overlap", **key), expected, ["entity_id"])
