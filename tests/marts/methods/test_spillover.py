"""Spillovers reach the network layer and the indices, from the right windows."""

import numpy as np

from helpers import assert_close
from tailhouse_models.methods.spillover import granger
from tailhouse_models.methods.spillover.diebold_yilmaz import variance_shares


def edges_on(warehouse, network, date):
    return warehouse.rows("network_edges", network=network, date=date)


def window_to(warehouse, date, ids):
    returns = warehouse.rows("returns").pivot(index="date", columns="entity_id")["period_return"]
    return returns.loc[:date, ids].tail(80).to_numpy().T


def test_totals_are_the_sums_of_the_stored_edges(daily):
    edges = daily.rows("network_edges", network="diebold_yilmaz")
    rows = daily.rows("spillovers").set_index(["entity_id", "date"])
    assert_close(rows.to_others, 100 * edges.groupby(["source_id", "date"]).weight.sum())
    assert_close(rows.from_others, 100 * edges.groupby(["target_id", "date"]).weight.sum())
    by_date = edges.groupby("date")
    index = daily.rows("systemic_indices", index_name="diebold_yilmaz")
    assert_close(index.value, 100 * by_date.weight.sum() / by_date.target_id.nunique())
    assert_close(rows.net.groupby("date").sum(), np.zeros(len(index)))


def test_edges_run_from_sender_to_receiver_over_the_window_that_ends_on_their_date(daily):
    date = daily.rows("returns").date.max()
    shares = edges_on(daily, "diebold_yilmaz", date).pivot(
        index="target_id", columns="source_id", values="weight"
    )
    expected = variance_shares(window_to(daily, date, list(shares)), lags=3, horizon=6)
    np.fill_diagonal(expected, np.nan)
    assert_close(shares, expected)

    date = daily.rows("network_edges", network="granger").date.max()
    ids = list(daily.rows("network_nodes", network="granger", date=date).entity_id)
    linked = np.argwhere(granger.p_values(window_to(daily, date, ids)) < 0.05)
    stored = edges_on(daily, "granger", date)
    assert {*zip(stored.target_id, stored.source_id, strict=True)} == {
        (ids[target], ids[source]) for target, source in linked
    }


def test_the_dates_are_month_ends_and_the_last(daily):
    dates = daily.rows("returns").date
    month_ends = dates.groupby(dates.dt.to_period("M")).max()
    stored = daily.rows("systemic_indices", index_name="absorption_ratio").date
    assert list(stored) == list(month_ends[month_ends >= dates.unique()[79]])


def test_series_that_are_left_out_say_why(degenerate):
    assert "follows exactly from the one before" in degenerate.reasons("SEESAW")
    assert "lacks a return" in degenerate.reasons("HOLE")
