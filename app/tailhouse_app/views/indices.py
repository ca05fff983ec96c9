"""The whole system through time."""

from datetime import date

import pandas as pd

from tailhouse.registry import INDICES, METHODS
from tailhouse_app.canvas import Canvas
from tailhouse_app.charts import series
from tailhouse_app.charts.style import Axis
from tailhouse_app.marts import Marts, required
from tailhouse_app.statements import traced
from tailhouse_app.views import choices, credit, gauges
from tailhouse_app.views.labels import any_that_fills, axis, needs

NO_INDEX = needs("is no index of the system", any_that_fills("covar"))


def headline(canvas: Canvas, marts: Marts) -> None:
    present = _present(marts)
    if not present and len(marts.query("from cds_shares limit 1")):
        credit.layers_of(canvas, marts, "all", "all")
    else:
        name = required(present, NO_INDEX)[0]
        _draw(canvas, marts, name, _history(marts, name), half=False)


def each(canvas: Canvas, marts: Marts) -> None:
    present = _present(marts)
    intensity = marts.query(gauges.INTENSITY, date=date.max)
    if not present and len(intensity):  # the one index of a study of CDS alone
        index, rows = gauges.MEAN_INTENSITY, choices.period(canvas, marts, intensity)
        chart = series.lines(rows, axis(index), choices.events(marts))
        canvas.figure(f"{index.title} through time", index.meaning, chart, rows)
        return
    required(present, NO_INDEX)
    histories = {name: _history(marts, name) for name in present}
    rows = pd.concat([history.assign(index=name) for name, history in histories.items()])
    for name, history in choices.period(canvas, marts, rows).groupby("index", sort=False):
        _draw(canvas, marts, name, traced(history, histories[name]), half=len(present) > 1)


def together(canvas: Canvas, marts: Marts) -> None:
    rows = marts.query(
        """
        with monthly as (
            select index_name, last_day(date) as date,
                avg(if(index_name in $losses, -value, value)) as value
            from systemic_indices
            where index_name in $names and coalesce(level, $level) = $level and sample != 'full'
            group by all
        )
        select index_name, date,
            (value - min(value) over own) / nullif(max(value) over own - min(value) over own, 0)
                as height
        from monthly
        window own as (partition by index_name)
        order by all
        """,
        names=[name for name, index in INDICES.items() if index.is_compared],
        losses=[name for name, index in INDICES.items() if index.riskier == "lower"],
        level=marts.settings["levels"][0],
    ).dropna()
    if rows.index_name.nunique() > 1:
        rows["index_name"] = rows.index_name.map(lambda name: INDICES[name].title)
        rows = choices.period(canvas, marts, rows)
        y = Axis("height", "Share of its own range", ".0%")
        canvas.figure(
            "The indices side by side",
            "Monthly means over all methods, each from its calmest month (0%) to its worst (100%).",
            series.lines(rows, y, choices.events(marts), by="index_name"),
            rows,
        )


def _present(marts: Marts) -> list[str]:
    found = marts.values("systemic_indices", "index_name")
    return [name for name in INDICES if name in found]


def _history(marts: Marts, name: str) -> pd.DataFrame:
    levels, headline_level = marts.values("systemic_indices", "level", index_name=name), None
    if levels != [None]:
        headline_level = min(levels, key=lambda q: abs(q - marts.settings["levels"][0]))
    columns = "method, sample, date, value"
    rows = marts.rows("systemic_indices", columns, index_name=name, level=headline_level)
    if not INDICES[name].methods_share_a_scale:
        first = next(method.method for method in METHODS if name in method.indices)
        rows = rows[rows.method == first]
    return choices.in_headline_samples(rows)


def _draw(canvas: Canvas, marts: Marts, name: str, rows: pd.DataFrame, half: bool) -> None:
    index, events = INDICES[name], choices.events(marts)
    y = axis(index, money=marts.money)
    chart = series.lines(rows, y, events, by="method", height=190 if half else 240)
    canvas.figure(f"{index.title} through time", index.meaning, chart, rows, half)
