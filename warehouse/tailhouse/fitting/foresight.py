"""Hand the rankings at each month's end, the balance sheets and the events to their backtest."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.fitting.calendar import DAY
from tailhouse.fitting.schemas import COUNT, TEXT, numbers
from tailhouse.settings.general import ResolvedSettings
from tailhouse.store.lists import BASES
from tailhouse_models.analysis.foresight import outcomes
from tailhouse_models.analysis.foresight.outcomes import Books, Event
from tailhouse_models.analysis.foresight.scoring import NAIVE, Key, score_rankings, score_so_far
from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.panel import Panel

SCHEMA = pa.schema(
    {
        **dict.fromkeys(["measure", "method", "outcome", "event"], TEXT),
        "n": COUNT,
        **numbers("correlation", "std_error", "p_value", "top_three"),
        "best_naive": TEXT,
        **numbers("naive_correlation", "difference", "difference_error", "difference_p"),
        "known_from": pa.date32(),  # only in the rows that keep a past score
    }
)


def backtest_rankings(
    panel: Panel,
    scores: DuckDBPyRelation,
    sheets: DuckDBPyRelation,
    events: DuckDBPyRelation,
    entities: DuckDBPyRelation,
    settings: ResolvedSettings,
) -> Iterator[Rows]:
    if panel.system is None or len(panel.dates) < 2:
        return
    books = _books(panel, sheets)
    naive = outcomes.naive_rankings(panel, books)
    rankings = _rankings(panel, scores) | {(name, NAIVE): risks for name, risks in naive.items()}
    is_ranked = np.isin(np.arange(len(panel.ids)), panel.institutions)
    rankings = {key: np.where(is_ranked, risks, np.nan) for key, risks in rankings.items()}

    spans = events.select("name, start_date, end_date").order("start_date, name").fetchall()
    listed = [Event(name, np.datetime64(start), np.datetime64(end)) for name, start, end in spans]
    is_log = settings.return_type == "log"
    own = dict(entities.select("entity_id, capital_ratio").fetchall())
    ratios = np.array([own.get(name) or settings.srisk.capital_ratio for name in panel.ids])
    years, ends = outcomes.next_years(panel, is_log), panel.dates[panel.month_ends()]
    shown = {(basis.tested_as, basis.outcome) for basis in BASES.values()}
    for outcome in (*years, *outcomes.events_of(panel, books, listed, is_log, ratios)):
        yield from score_rankings(rankings, outcome)
        for key in (key for key in rankings if (key[0], outcome.name) in shown):
            for row in score_so_far(rankings, key, outcome):
                known_from = ends[row.pop("month")] + outcomes.YEAR
                yield row | {"known_from": known_from.item()}


def _rankings(panel: Panel, scores: DuckDBPyRelation) -> dict[Key, Floats]:
    ends = panel.dates[panel.month_ends()]
    rankings: dict[Key, Floats] = defaultdict(lambda: np.full((len(ends), len(panel.ids)), np.nan))
    places = {entity_id: i for i, entity_id in enumerate(panel.ids)}
    key = "measure, method, entity_id"
    for measure, method, entity_id, dates, risks in scores.aggregate(
        f"{key}, list({DAY}), list(risk)", key
    ).fetchall():
        if entity_id in places:
            months = np.searchsorted(ends, np.array(dates).astype("datetime64[D]"))
            rankings[measure, method][months, places[entity_id]] = risks
    return dict(rankings)


def _books(panel: Panel, sheets: DuckDBPyRelation) -> Books:
    assets, debts = np.full((2, *panel.returns.shape), np.nan)
    whole = sheets.order("date")
    places = {entity_id: i for i, entity_id in enumerate(panel.ids)}
    for entity_id, date, total, debt in whole.select("entity_id, date, assets, debt").fetchall():
        if entity_id in places:
            since = (
                places[entity_id],
                slice(np.searchsorted(panel.dates, np.datetime64(date)), None),
            )
            assets[since], debts[since] = total, debt  # None, for a sheet too old, becomes NaN.
    return Books(assets, debts)
