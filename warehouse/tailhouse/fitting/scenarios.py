"""Backtest market scenarios, and run the study's own and its events."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.errors import InputError
from tailhouse.fitting.arrow import stream, table_of
from tailhouse.fitting.issues import as_json
from tailhouse.fitting.jobs import read_panel, with_figures
from tailhouse.fitting.schemas import DATE, TEXT, numbers
from tailhouse.settings.general import ResolvedSettings
from tailhouse.settings.questions import SYSTEM
from tailhouse.store.scenarios import Day, Stored
from tailhouse_models.analysis.scenarios.backtest import past_errors
from tailhouse_models.analysis.scenarios.conditioning import Expectation
from tailhouse_models.core.arrays import Rows
from tailhouse_models.core.notes import note

BAND = numbers("expected_return", "lower", "upper")
ERRORS = pa.schema(
    {"date": DATE, "known_from": DATE, "shock": TEXT, "entity_id": TEXT}
    | BAND
    | numbers("fall", "actual_return", "standardised_error")
)
RESULTS = pa.schema(
    {"scenario_kind": TEXT, "scenario": TEXT, "date": DATE, "kind": TEXT, "entity_id": TEXT}
    | BAND
    | numbers("loss", "capital_left", "srisk")
    | {"note": TEXT}
)


def scenario_errors(
    cells: DuckDBPyRelation,
    betas: DuckDBPyRelation,
    members: DuckDBPyRelation,
    settings: ResolvedSettings,
) -> pa.Table:
    dated = betas.filter("date is not null").select("entity_id, date, beta")
    panel = with_figures(read_panel(cells, settings), dated)
    named = members.filter("group_id is not null").aggregate("group_id, list(entity_id)")
    groups = {name: np.isin(panel.ids, ids) for name, ids in named.order("group_id").fetchall()}
    rows = past_errors(panel, groups, settings.frequency, settings.return_type == "log")
    return stream(rows, ERRORS).read_all()


def scenario_results(
    stored: Stored, events: DuckDBPyRelation, settings: ResolvedSettings
) -> pa.Table:
    spans = events.order("start_date, name").fetchall()
    return table_of(
        _results(stored, spans, settings) if spans or settings.scenarios else [], RESULTS
    )


def losses_of(results: DuckDBPyRelation) -> dict[str, dict[str, float]]:
    """The share of its equity that each firm loses in each named scenario, to start contagion."""
    rows = results.filter("scenario_kind = 'named' and kind = 'firm' and expected_return < 0")
    losses: dict[str, dict[str, float]] = {}
    for name, firm, own in (
        rows.select("scenario, entity_id, expected_return").order("1, 2").fetchall()
    ):
        losses.setdefault(name, {})[firm] = -own
    return losses


def _results(
    stored: Stored, events: list[tuple[str, date, date]], settings: ResolvedSettings
) -> Iterator[Rows]:
    try:
        day = Day.of(stored, settings.model_dump())
    except InputError as error:
        yield from (_refusal(name, error) for name in settings.scenarios)
        return
    expectations = {}
    for name, shocks in settings.scenarios.items():
        try:
            expectations["named", name] = day.expect(list(shocks.items()))
        except InputError as error:
            yield _refusal(name, error)
    for name, start, end in events:
        if replayed := _replayed(day, start, end, settings.return_type == "log"):
            expectations["event", name] = replayed
    for (kind, name), own in expectations.items():
        yield from day.rows_of(own).assign(scenario_kind=kind, scenario=name).to_dict("records")


def _replayed(day: Day, start: date, end: date, is_log: bool) -> Expectation | None:
    """None for an event that the study's dates do not hold whole."""
    first, last = map(pd.Timestamp, (start, end))
    during = day.returns.loc[first:last]
    if (
        during[day.system].count() == 0
        or first < day.returns.index[0]
        or last > day.returns.index[-1]
    ):
        return None
    logs = during if is_log else np.log((1 + during).clip(lower=1e-9))
    totals = logs.sum(min_count=int(np.ceil(0.9 * during[day.system].count())))
    usual = day.expect([(SYSTEM, float(np.expm1(totals[day.system])))])
    own = totals[day.firms.index].to_numpy()
    is_new = np.isnan(own)
    return Expectation(np.where(is_new, usual.returns, own), np.where(is_new, usual.scales, 0))


def _refusal(name: str, error: InputError) -> Rows:
    cause = str(error).partition("\n")[0]
    return {"note": as_json(note("scenario_refused", scenario=name, cause=cause))}
