"""Charts with a row for each of several things, in the order of the data."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import pandas as pd

from tailhouse_app.charts.style import (
    BLUE,
    GREY,
    INK,
    RED,
    ROW,
    Axis,
    category,
    colour,
    named_rows,
    rows_margin,
    time_axis,
    with_tips,
)


def bars(
    rows: pd.DataFrame, name: str, x: Axis, tick: str | None = None, marked: str | None = None
) -> Any:
    """`tick` is a column to compare each bar with, and `marked` a row to stand out."""
    rows = rows.assign(is_marked=rows[name] == marked)
    y, lines = named_rows(name, rows[name])
    base = alt.Chart(rows).encode(y)
    shade = alt.condition("datum.is_marked", alt.value(RED), alt.value(BLUE))
    layers = [with_tips(base.mark_bar().encode(x.x(), color=shade), [name], x.tip())]
    if tick:
        layers.append(base.mark_tick(color=INK, thickness=2).encode(x._replace(field=tick).x()))
    return _sized(layers, rows[name], lines)


def dots(rows: pd.DataFrame, name: str, x: Axis, by: str | None = None, target: Any = None) -> Any:
    """With a line from `low` to `high` if the rows have them, and a rule at `target`."""
    y, lines = named_rows(name, rows[name], grid=True)
    base = alt.Chart(rows).encode(y)
    told = [column for column in (name, by, "series") if column and column in rows]
    shade = colour(by, sorted(rows[by]), rows_margin(name, rows[name])) if by else alt.value(BLUE)
    is_crowded = len(rows) > 4 * rows[name].nunique()
    points = base.mark_circle(size=60, opacity=0.45 if is_crowded else 0.95)
    layers = [with_tips(points.encode(x.x(zero=False, padding=10), color=shade), told, x.tip())]
    if "low" in rows:
        span = base.mark_rule(color=GREY, strokeWidth=3)
        layers.insert(0, span.encode(x._replace(field="low").x(zero=False), x2="high"))
    if target is not None:
        rule = alt.Chart(pd.DataFrame({x.field: [target]})).mark_rule(color=INK, strokeDash=[4, 3])
        layers.append(rule.encode(x.x(zero=False)))
    return _sized(layers, rows[name], lines)


def shares(rows: pd.DataFrame, name: str, layers: Sequence[str], x: Axis) -> Any:
    long = rows.melt(name, layers, "layer", x.field)
    long["order"] = long.layer.map(list(layers).index)
    chart = alt.Chart(long).mark_bar()
    y, lines = named_rows(name, rows[name])
    shade = colour("layer", layers, rows_margin(name, rows[name]))
    chart = chart.encode(y, x.x(nice=False), shade, order="order:Q")
    return _sized([with_tips(chart, [name, "layer"], x.tip())], rows[name], lines)


def waterfall(steps: pd.Series, x: Axis, labels: Sequence[str]) -> Any:
    """The first and last of the steps are totals, and each between starts where the last ended."""
    ends = steps[:-1].cumsum().reindex(steps.index).fillna(steps)
    rows = pd.DataFrame(
        {"step": steps.index, x.field: ends, "start": ends - steps, "label": labels}
    )
    rows["kind"] = ["total", *("up" if step > 0 else "down" for step in steps[1:-1]), "total"]
    rows["right"] = rows[[x.field, "start"]].max(axis=1)
    y, lines = named_rows("step", rows.step)
    base = alt.Chart(rows).encode(y)
    scale = alt.Scale(domain=["total", "up", "down"], range=[GREY, RED, BLUE])
    room = {"domainMax": 1.15 * rows.right.max() or 1}
    boxes = base.mark_bar().encode(
        x.x(**room), alt.Color("kind:N", scale=scale, legend=None), x2="start:Q"
    )
    texts = base.mark_text(align="left", dx=4, color=INK)
    texts = texts.encode(x._replace(field="right").x(**room), text="label:N")
    return _sized([with_tips(boxes, ["step", "label"]), texts], rows.step, lines)


def lives(rows: pd.DataFrame) -> Any:
    ends = [
        alt.Tooltip(f"{end}_date:T", title=end.capitalize(), format="%Y-%m-%d")
        for end in ("first", "last")
    ]
    chart = alt.Chart(rows).mark_bar(height=9)
    chart = chart.encode(
        alt.X(
            "first_date:T",
            title="Dates with data",
            axis=time_axis(orient="top", tickCount=6),
        ),
        category(alt.Y, "entity_id", rows.entity_id),
        colour("kind", rows.kind, rows_margin("entity_id", rows.entity_id)),
        x2="last_date:T",
    )
    return with_tips(chart, ["entity_id"], *ends).properties(height=alt.Step(14))


def grid(rows: pd.DataFrame, x: Any, y: Any, value: Axis, scale: Any, numbers: bool = False) -> Any:
    """Coloured cells. `x` and `y` are each a column, its values in order, and a title."""
    (across, columns, _), (down, lines, _) = x, y
    step = 24 if numbers else max(8, min(30, 400 // len(lines)))
    size = min(11, step)
    angle = 0 if all(len(str(name)) < 3 for name in columns) else -90
    side = {"labelFontSize": size, "labelOverlap": False}
    # In a narrow window, the columns' names and the numbers shrink with the cells.
    narrow = alt.ExprRef(f"min({size}, width / {len(columns)} - 0.5)")
    base = alt.Chart(rows[[across, down, value.field]]).encode(
        category(alt.X, *x).axis(labelAngle=angle, **side | {"labelFontSize": narrow}),
        category(alt.Y, *y).axis(**side),
    )
    legend = alt.Legend(format=value.ticks, gradientLength=170, gradientThickness=10, tickCount=4)
    shade = alt.Color(f"{value.field}:Q", title=value.title, scale=scale, legend=legend)
    cells = base.mark_rect(stroke="white", strokeWidth=0.5).encode(shade)
    layers = [with_tips(cells, [down, across], value.tip())]
    if numbers:
        text = alt.Text(f"{value.field}:Q", format=value.format)
        longest = max(len(format(number, value.format)) for number in rows[value.field])
        fitting = f"width / {len(columns) * (0.56 * longest + 0.2):.3f}"
        shown = alt.ExprRef(f"{fitting} < 7 ? 0 : min(11, {fitting})")
        layers.append(base.mark_text(color="black", fontSize=shown).encode(text=text))
    return alt.layer(*layers).properties(height=step * len(lines))


def signed_scale(values: pd.Series) -> Any:
    """White at 0, red above it and blue below."""
    most = float(values.abs().max()) or 1.0
    if values.min() >= 0:
        return alt.Scale(domain=[0, most], range=["#fdf6ef", RED], interpolate="rgb")
    return alt.Scale(domain=[-most, 0, most], range=[BLUE, "#fafafa", RED], interpolate="rgb")


def _sized(layers: list[Any], names: pd.Series, lines: int) -> Any:
    count = names.nunique()
    return alt.layer(*layers).properties(
        height=count * max(ROW if count > 12 else ROW + 7, 12 * lines + 7)
    )
