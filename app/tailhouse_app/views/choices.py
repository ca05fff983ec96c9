"""The choices that several views offer."""

from typing import Any

import pandas as pd

from tailhouse.registry import NETWORKS, SAMPLES
from tailhouse_app.canvas import Canvas
from tailhouse_app.marts import Marts, required
from tailhouse_app.views.labels import (
    NO_NETWORK,
    NO_RETURNS,
    method_name,
    network_name,
)

NO_DATES = "There is nothing in this period. Choose another."


def events(marts: Marts) -> pd.DataFrame:
    return marts.rows("events", "start_date, end_date, name")


def level(canvas: Canvas, marts: Marts, levels: list[Any] | None = None) -> Any:
    names = {
        q: "none" if q is None else f"{100 * q:g}%" for q in levels or marts.settings["levels"]
    }
    return canvas.choose("level", "Tail level", names, marts.settings["levels"][0])


def headline_sample(samples: Any) -> str:
    return next(sample for sample in SAMPLES if sample in set(samples))


def in_headline_samples(rows: pd.DataFrame) -> pd.DataFrame:
    """Of each method, the rows of the first sample that it has."""
    order = rows["sample"].map(list(SAMPLES).index)
    return rows[order == order.groupby(rows.method).transform("min")]


def method(canvas: Canvas, marts: Marts, score: str, methods: list[str]) -> str:
    preferred = marts.rows("rankings", "preference, method", measure=score).method
    default = next(method for method in [*preferred, *methods] if method in methods)
    names = {method: method_name(method) for method in methods}
    return str(canvas.choose("method", "Method", names, default))


def period(canvas: Canvas, marts: Marts, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of the chosen period. An event comes with a quarter on each side."""
    last, margin = rows.date.max(), pd.DateOffset(months=3)
    spans = {
        "All dates": (rows.date.min(), last),
        "Last year": (last - pd.DateOffset(years=1), last),
        "Last five years": (last - pd.DateOffset(years=5), last),
    }
    for start, end, name in events(marts).itertuples(index=False):
        spans.setdefault(name, (start - margin, end + margin))
    chosen = spans[canvas.choose("period", "Period", list(spans))]
    return required(rows[rows.date.between(*chosen)], NO_DATES)


def entity_names(marts: Marts, ids: list[str]) -> dict[str, str]:
    names = {i: marts.names.get(i, i) for i in ids}
    return {i: name if name == i else f"{name} ({i})" for i, name in names.items()}


def institution(canvas: Canvas, marts: Marts) -> str:
    """By default the riskiest, by all measures together."""
    ids = required(marts.values("return_stats", "entity_id"), NO_RETURNS)
    firms = [i for i in ids if i != marts.system] or ids
    riskiest = marts.query("select entity_id from consensus_ranks order by date desc, rank limit 1")
    default = next(iter(riskiest.entity_id), None)
    return str(canvas.choose("id", "Institution", entity_names(marts, firms), default))


def network(canvas: Canvas, marts: Marts, mart: str, remedy: str = NO_NETWORK) -> dict[str, Any]:
    """The key of one of the networks in a mart, without its date."""
    names = required(marts.values(mart, "network"), remedy)
    default = next((name for name in NETWORKS if name in names), None)
    # A static network in one view does not settle a dated one in the next.
    key = {"network_stats": "network", "network_edge_means": "dated"}.get(mart, "static")
    name = canvas.choose(key, "Network", {name: network_name(name) for name in names}, default)
    levels = marts.values(mart, "level", network=name)
    labels = {q: "none" if q is None else f"{100 * q:g}%" for q in levels}
    chosen = canvas.choose(f"{key}_level", "Tail level", labels, marts.settings["levels"][0])
    return {"network": name, "level": chosen}


def network_date(canvas: Canvas, dates: list[Any]) -> Any:
    return None if dates == [None] else canvas.choose_date([d for d in dates if d is not None])


def on(date: Any) -> str:
    return "" if date is None else f" on {date:%Y-%m-%d}"
