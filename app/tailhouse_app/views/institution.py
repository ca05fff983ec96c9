"""One institution's own tail, and its part in the system's."""

from typing import Any

import pandas as pd

from tailhouse.registry import METHODS, SAMPLES, SCORES
from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.charts import relations, series
from tailhouse_app.charts.style import Axis
from tailhouse_app.charts.thinning import MOST_POINTS
from tailhouse_app.markup import as_text, counted, when
from tailhouse_app.marts import Marts, required
from tailhouse_app.statements import joined, traced
from tailhouse_app.views import choices
from tailhouse_app.views.labels import STATIC_METHOD, any_that_fills, axis, method_name, needs

NO_VAR = needs("is no VaR for this institution", any_that_fills("var"))
NO_COVAR = needs("is no CoVaR for this institution", any_that_fills("covar"))


def summary(canvas: Canvas, marts: Marts) -> None:
    firm, rows, key = _var(canvas, marts)
    choices.period(canvas, marts, rows)
    last = rows.iloc[-1]
    detail = f"ES {as_text(last.ES, '.2%')}{choices.on(last.date)}"
    tiles = [Tile("Latest VaR", as_text(last.VaR, ".2%"), detail)]
    for row in marts.rows("backtests", measure="var", target_id=firm, **key).itertuples():
        expected = f"A right VaR would have {row.accept_low:,} to {row.accept_high:,}"
        tiles.append(Tile("Breaches", f"{row.violations:,} of {row.n:,}", expected))
        recent = f"{counted(row.recent_violations, 'breach')} in the last {min(row.n, 250)} periods"
        tiles.append(Tile("Basel traffic light", row.traffic_light.capitalize(), recent))
    for row in marts.rows("consensus_ranks", entity_id=firm).tail(1).itertuples():
        spread = (
            f"From {row.best_rank:.0f} to {row.worst_rank:.0f} by measure{choices.on(row.date)}"
        )
        tiles.append(Tile("Consensus rank", str(row.rank), spread))
    canvas.tiles(tiles)


def returns(canvas: Canvas, marts: Marts) -> None:
    firm, rows, key = _var(canvas, marts)
    rows = choices.period(canvas, marts, rows)
    canvas.figure(
        f"{marts.names[firm]}: returns, VaR and ES",
        f"By {method_name(key['method'])}, {SAMPLES[key['sample']]}. Returns should fall below "
        f"VaR {100 * key['level']:g}% of the time, and not in clusters. ES is the mean of those."
        + _units_of(marts, rows)
        + _thinning_of(rows),
        series.against_returns(rows, ["VaR", "ES"], choices.events(marts)),
        rows,
    )


def history(canvas: Canvas, marts: Marts) -> None:
    firm = choices.institution(canvas, marts)
    prices = marts.rows("prices", "date, price", entity_id=firm)
    if len(prices):
        y = Axis("price", "Price, in the file's currency", ",.2f")
        chart = series.lines(prices, y, choices.events(marts), height=190)
        canvas.figure("Its price", "As given, with short gaps filled.", chart, prices)

    rows = marts.rows("returns", "date, period_return", entity_id=firm)
    level = choices.level(canvas, marts)
    static = marts.rows(
        "static_scores", "value", measure="var", method=STATIC_METHOD, level=level, entity_id=firm
    )
    x, var = Axis("period_return", "Return", ".2%"), next(iter(static.value.dropna()), None)
    canvas.figure(
        "The spread of its returns",
        "Over all dates." + when(var is not None, " The red line is its static VaR."),
        relations.histogram(rows.period_return, x, "Periods", var),
        rows,
        half=True,
    )
    lags = marts.rows("autocorrelations", "series, lag, autocorrelation", entity_id=firm).dropna()
    if len(lags):
        x, y = (
            Axis("lag", "Lag, in periods", "d"),
            Axis("autocorrelation", "Autocorrelation", ".2f"),
        )
        reading = "The correlation with its own past: near 0 for returns, and near 1 for prices."
        canvas.figure("Memory", reading, relations.curves(lags, x, y, "series"), lags, half=True)


def contribution_and_exposure(canvas: Canvas, marts: Marts) -> None:
    firm, level = choices.institution(canvas, marts), choices.level(canvas, marts)
    pairs = {"delta_covar": (firm, marts.system), "exposure_delta_covar": (marts.system, firm)}
    for (name, (source, target)), title in zip(
        pairs.items(), ["contribution", "exposure"], strict=True
    ):
        key = {"source_id": source, "target_id": target, "level": level}
        rows = required(marts.rows("covar", "method, sample, date, delta_covar", **key), NO_COVAR)
        rows = choices.period(canvas, marts, choices.in_headline_samples(rows))
        y = axis(SCORES["delta_covar"], "delta_covar")
        canvas.figure(
            f"{marts.names[firm]}: its {title}, by method",
            f"{SCORES[name].meaning} Lower is worse." + _deeper_distress(rows),
            series.lines(rows, y, choices.events(marts), by="method", height=220),
            rows,
        )


def others_in_distress(canvas: Canvas, marts: Marts) -> None:
    firm, level = choices.institution(canvas, marts), choices.level(canvas, marts)
    rows = marts.rows("multi_covar", "method, sample, date, covar", entity_id=firm, level=level)
    required(
        rows, needs("is no CoVaR with all the others in distress", any_that_fills("multi_covar"))
    )
    wide = choices.in_headline_samples(rows).pivot(index="date", columns="method", values="covar")
    own = marts.rows("returns", 'date, period_return as "return"', entity_id=firm)
    rows = choices.period(canvas, marts, joined(traced(wide.reset_index(), rows), own))
    canvas.figure(
        "Its tail when all the others are in distress",
        "Each line is its CoVaR with every other firm at its own VaR, against its returns."
        + _thinning_of(rows),
        series.against_returns(rows, list(wide), choices.events(marts)),
        rows,
    )


def quarters(canvas: Canvas, marts: Marts) -> None:
    firm, level = choices.institution(canvas, marts), choices.level(canvas, marts)
    columns = "method, sample, quarter as date, realised_delta_covar as realised, "
    columns += "forward_delta_covar as predicted"
    rows = marts.rows(
        "forward_delta_covar", columns, entity_id=firm, level=level, method=STATIC_METHOD, horizon=1
    )
    if len(rows):
        rows = choices.in_headline_samples(rows).melt("date", ["realised", "predicted"], "series")
        canvas.figure(
            "Its quarterly contribution, and forward ΔCoVaR",
            f"The quarter's mean by {method_name(STATIC_METHOD)}, and what its risk a quarter "
            "earlier predicts, with its size and leverage if given. That regression has seen all "
            "quarters, so it is no forecast.",
            series.lines(
                rows.dropna(), axis(SCORES["delta_covar"]), choices.events(marts), "series", 200
            ),
            rows,
        )


def _deeper_distress(rows: pd.DataFrame) -> str:
    deeper = {m.method for m in METHODS if m.distress == "at_or_below"} & set(rows.method)
    return when(
        deeper, f" The distress is deeper by {', '.join(map(method_name, sorted(deeper)))}."
    )


def _units_of(marts: Marts, rows: pd.DataFrame) -> str:
    is_startling = marts.settings["return_type"] == "log" and (rows["return"] < -1).any()
    return when(is_startling, " These are log returns, which can fall below −100%.")


def _thinning_of(rows: pd.DataFrame) -> str:
    return when(
        len(rows) > MOST_POINTS, " Over so long a period, only the extreme returns are drawn."
    )


def _var(canvas: Canvas, marts: Marts) -> tuple[str, pd.DataFrame, dict[str, Any]]:
    firm = choices.institution(canvas, marts)
    offered = marts.rows("var_means", "distinct method, sample", entity_id=firm, span_kind="all")
    method = choices.method(canvas, marts, "var", list(required(offered, NO_VAR).method.unique()))
    sample = choices.headline_sample(offered["sample"][offered.method == method])
    key = {"method": method, "sample": sample, "level": choices.level(canvas, marts)}
    rows = marts.query(
        """
        select date, period_return as "return", var as "VaR", es as "ES",
            period_return < var - 1e-12 as is_breach
        from value_at_risk
        left join returns using (entity_id, date)
        where entity_id = $firm and method = $method and sample = $sample and level = $level
        order by date
        """,
        firm=firm,
        **key,
    )
    return firm, required(rows, NO_VAR), key
