"""One look for every chart. The colours are Okabe and Ito's, safe for colour-blind readers."""

from collections.abc import Iterable
from textwrap import wrap
from typing import Any, NamedTuple

import altair as alt

from tailhouse.registry import METHODS
from tailhouse_app.charts.words import heading_of, label_of, words_for

BLUE, ORANGE, GREEN, RED, PINK, SKY, YELLOW = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
    "#f0e442",
)
INK, GREY = "#1c2733", "#8b95a1"
PALETTE = [BLUE, ORANGE, GREEN, RED, PINK, SKY, INK, YELLOW, GREY]

_NAMED = dict(zip(["blue", "orange", "green", "red", "pink", "sky", "ink"], PALETTE, strict=False))

# A thing has one colour on every page.
COLOURS = {
    **{method.method: _NAMED[method.colour] for method in METHODS if method.colour},
    **dict.fromkeys(["VaR", "in sample", "cds_raw", "srm", "common"], BLUE),
    **dict.fromkeys(["ES", "cds_idiosyncratic", "srrm", "joint"], ORANGE),
    **dict.fromkeys(["ame", "financial"], GREEN),
    **dict.fromkeys(["out of sample", "distressed", "idiosyncratic", "breach"], RED),
    **dict.fromkeys(["return", "not yet hit"], GREY),
    "has passed it on": SKY,
    "high on both": RED,
    "other firms": BLUE,
}

HEIGHT, ROW, LETTER = 220, 19, 5.6  # pixels
LINE = 24  # letters in a line of a row's name


class Axis(NamedTuple):
    """A column, what it holds and in which unit, and a format that both d3 and Python know."""

    field: str
    title: str
    format: str = ".3g"

    def x(self, **scale: Any) -> Any:
        return alt.X(**self._encoding(scale, 42))

    def y(self, **scale: Any) -> Any:
        return alt.Y(**self._encoding(scale, 36))

    def tip(self) -> Any:
        return alt.Tooltip(f"{self.field}:Q", title=self.title, format=self.format)

    @property
    def ticks(self) -> str:
        return {"%": ".4~%", "d": "d"}.get(self.format[-1], ",.12~g")

    def _encoding(self, scale: dict[str, Any], letters: int) -> dict[str, Any]:
        step: Any = 1 if self.ticks == "d" else alt.Undefined
        axis = alt.Axis(format=self.ticks, tickCount=6, tickMinStep=step, labelSeparation=6)
        title = wrap(self.title, letters)
        return {"shorthand": f"{self.field}:Q", "title": title, "axis": axis, "scale": scale}


def time_axis(**axis: Any) -> Any:
    """Each label has its year, since a narrow chart may drop every January's."""
    form = "date(datum.value) > 1 ? '%-d %b %Y' : month(datum.value) ? '%b %Y' : '%Y'"
    label = f"hours(datum.value) ? '' : timeFormat(datum.value, {form})"
    return alt.Axis(labelExpr=label, labelSeparation=6, **axis)


def colour(field: str, names: Iterable[Any], margin: float = 75, **legend: Any) -> Any:
    """`margin` is the part of the chart's width that lies left of the legend."""
    domain = list(dict.fromkeys(names))
    taken = [COLOURS[name] for name in domain if name in COLOURS]
    if len(set(taken)) == len(domain):
        shades = taken
    else:
        shades = [PALETTE[number % len(PALETTE)] for number in range(len(domain))]
    entry = LETTER * max(map(len, words_for(field, domain).values()), default=0) + 34
    key = alt.Legend(
        orient="bottom",
        labelExpr=label_of(field, domain),
        columns=alt.ExprRef(f"clamp(floor((room - {margin}) / {entry}), 1, {max(len(domain), 1)})"),
        **legend,
    )
    scale = alt.Scale(domain=domain, range=shades)
    return alt.Color(f"{field}:N", title=None, scale=scale, legend=key)


def with_tips(chart: Any, fields: Iterable[str], *figures: Any) -> Any:
    """A tooltip with the fields in words, and then the figures."""
    tips = []
    for field in dict.fromkeys(fields):
        words = label_of(field, chart.data[field].unique(), f"datum.{field}")
        chart = chart.transform_calculate(**{f"{field}_words": words})
        tips.append(alt.Tooltip(f"{field}_words:N", title=heading_of(field)))
    return chart.encode(tooltip=[*tips, *figures])


def rows_margin(field: str, names: Iterable[Any]) -> float:
    """The width that `named_rows` takes."""
    return 30 + LETTER * min(LINE, max(map(len, words_for(field, names).values()), default=0))


def category(channel: Any, field: str, names: Iterable[Any], title: str | None = None) -> Any:
    """In the order given."""
    return channel(f"{field}:N", title=title, scale=alt.Scale(domain=list(dict.fromkeys(names))))


def named_rows(field: str, names: Iterable[Any], **axis: Any) -> tuple[Any, int]:
    """The y channel, on which a long name runs over several lines, and the most that one takes."""
    order = list(dict.fromkeys(names))
    most = max((len(wrap(name, LINE)) for name in words_for(field, order).values()), default=1)
    label = label_of(field, order)
    if most > 1:
        breaks = rf"regexp('(\\S.{{0,{LINE - 1}}})(\\s+|$)', 'g')"
        label = rf"split(trim(replace({label}, {breaks}, '$1\n')), '\n')"
        axis |= {"labelLineHeight": 12, "labelOffset": alt.ExprRef(f"-6 * (length({label}) - 1)")}
    return category(alt.Y, field, order).axis(labelExpr=label, **axis), most


def styled(chart: Any, width: int | None = None) -> Any:
    """A chart with no width of its own takes this one, or else its container's."""
    labels = {"labelColor": "#414b57", "titleColor": "#414b57", "labelFontSize": 11}
    # The padding leaves room for a wider font than the one that the text was measured in.
    titles = {"titlePadding": 12, "titleFontSize": 11, "titleFontWeight": "normal"}
    # Left unset, Streamlit would squeeze the axes and the legend into the plot's own height.
    sizing = {"type": "pad" if isinstance(chart.width, int) else "fit-x", "contains": "padding"}
    if isinstance(chart.width, int):
        width = chart.width
    elif width:
        chart = chart.properties(width=width)
    # Legends wrap by the whole width, since the plot's own is settled after the height.
    room = alt.VariableParameter(name="room", expr=str(width or "containerSize()[0] || width"))
    return chart.properties(autosize=sizing, params=[room]).configure(
        background="transparent",
        font="Arial, Helvetica, sans-serif",
        view={"stroke": None},
        mark={"tooltip": False},  # or one with no tooltip of its own shows its columns' names
        text={"font": "Arial, Helvetica, sans-serif"},
        axis={"gridColor": "#eef1f4", "domainColor": GREY, "tickColor": GREY, **labels, **titles},
        axisX={"labelFlush": False},
        axisBand={"domain": False, "ticks": False, "labelPadding": 5, "labelLimit": 220},
        legend={
            "orient": "top",
            "labelLimit": 0,
            "symbolOpacity": 1,
            "columnPadding": 16,
            "offset": 8,
            **labels,
            **titles,
        },
    )
