"""How stressed the system was on a date, against its own history up to then."""

from dataclasses import dataclass

import pandas as pd

from tailhouse.registry import INDICES, SCORES, Figure
from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.charts import series
from tailhouse_app.marts import Marts
from tailhouse_app.statements import traced
from tailhouse_app.views import choices
from tailhouse_app.views.labels import axis, figure_text

QUESTION = "How stressed is the system?"
FEWEST_DATES, STALE = 12, pd.Timedelta(days=35)
# The least share of its history that an index must exceed.
GRADES = {0.95: "Severe", 0.75: "High", 0.25: "Ordinary", 0: "Calm"}
MEAN_INTENSITY = SCORES["intensity"].model_copy(
    update={"title": "Mean default intensity", "meaning": "The mean rate that CDS spreads imply."}
)
INDEX = """
    select date, value from systemic_indices
    where index_name = $name and method = $method and sample = $sample
        and level is not distinct from $level and date <= $date and value is not null
    order by date
"""
FAILED = """
    select method from verdict_history
    where date <= $date
    group by method
    having arg_max(verdict, date) = 'fails'
"""
INTENSITY = """
    select date, avg(value) as value from cds_ranks
    where date <= $date and value is not null
    group by date
    order by date
"""


@dataclass(frozen=True)
class Gauge:
    index: Figure
    history: pd.DataFrame  # up to the date

    @property
    def share_below(self) -> float:
        """Of the earlier dates, the share that were calmer. Ties count half."""
        risk = self.history.value * (1 if self.index.riskier == "higher" else -1)
        return float((risk.rank().iloc[-1] - 1) / (len(risk) - 1))

    @property
    def days(self) -> int:
        return int((self.history.date.iloc[-1] - self.history.date.iloc[0]).days)

    @property
    def month_ago(self) -> "Gauge | None":
        dates = self.history.date
        earlier = self.history[dates <= dates.iloc[-1] - pd.DateOffset(months=1)]
        return Gauge(self.index, earlier) if len(earlier) >= FEWEST_DATES else None


def read(marts: Marts, date: pd.Timestamp, method: str) -> list[Gauge]:
    """The leading one first. Where several methods give an index, `method` is preferred.

    None is by a method that had failed its backtests by the date.
    """
    offered = marts.query(
        """
        select distinct index_name, method, sample, level, position
        from systemic_indices
        inner join (select method, min(position) as position from methods group by 1) using (method)
        where sample != 'full'
        order by method != $method, position, sample, abs(level - $level)
        """,
        method=method,
        level=marts.settings["levels"][0],
    )
    is_tested = offered.index_name.isin([n for n, own in INDICES.items() if own.board == "covar"])
    has_failed = offered.method.isin(marts.query(FAILED, date=date).method)
    offered = offered[~(is_tested & has_failed)].drop_duplicates("index_name")
    found = []
    for name, index in sorted(INDICES.items(), key=lambda item: not item[1].leads):
        is_shown = index.is_compared and index.may_brief
        for own in offered[(offered.index_name == name) & is_shown].itertuples():
            key = {"method": own.method, "sample": own.sample}
            level = None if pd.isna(own.level) else own.level
            found.append(Gauge(index, marts.query(INDEX, name=name, level=level, date=date, **key)))
    found.append(Gauge(MEAN_INTENSITY, marts.query(INTENSITY, date=date)))
    long_enough = (gauge for gauge in found if len(gauge.history) >= FEWEST_DATES)
    current = [gauge for gauge in long_enough if gauge.history.date.iloc[-1] >= date - STALE]
    # One that is still young may have missed the last crisis, so it does not lead.
    longest = max((gauge.days for gauge in current), default=0)
    return sorted(current, key=lambda gauge: gauge.days < longest / 2)


def tile(gauges: list[Gauge]) -> Tile:
    if not gauges:
        reason = f"No index of the system has {FEWEST_DATES} dates of history that were known then."
        return Tile(QUESTION, "Unknown", reason)
    lead, share = gauges[0], gauges[0].share_below
    side = "worse" if share >= 0.5 else "calmer"

    def beaten(gauge: Gauge) -> str:
        return f"{gauge.share_below if side == 'worse' else 1 - gauge.share_below:.0%}"

    since = f"{lead.history.date.iloc[0]:%B %Y}"
    detail = f"{lead.index.title} is {side} than on {beaten(lead)} of dates since {since}."
    if earlier := lead.month_ago:
        detail += f" A month earlier, that was {beaten(earlier)}."
    if others := gauges[1:]:
        high = sum(gauge.share_below >= 0.75 for gauge in others)
        detail += f" Other indices that are high: {high} of {len(others)}."
    return Tile(QUESTION, next(word for least, word in GRADES.items() if share >= least), detail)


def chart(canvas: Canvas, marts: Marts, gauge: Gauge) -> None:
    rows, y = gauge.history, axis(gauge.index, money=marts.money)
    canvas.figure(
        f"{gauge.index.title}, up to {rows.date.iloc[-1]:%Y-%m-%d}",
        f"{gauge.index.meaning} The dashed line is the latest value.",
        series.lines(rows, y, choices.events(marts), mark=rows.value.iloc[-1]),
        rows,
        half=True,
    )


def table(canvas: Canvas, marts: Marts, gauges: list[Gauge]) -> None:
    rows = pd.DataFrame(
        {
            "Index": gauge.index.title,
            "Latest": figure_text(gauge.index, gauge.history.value.iloc[-1], marts.money),
            "Worse than": gauge.share_below,
            "A month earlier": earlier.share_below
            if (earlier := gauge.month_ago)
            else float("nan"),
        }
        for gauge in gauges
    )
    canvas.table(
        "Each index against its own past",
        "The share of earlier dates that were calmer. Under 25% is calm, over 75% high, and over "
        "95% severe. A short or quiet history makes any rise look severe.",
        traced(rows, *(gauge.history for gauge in gauges)),
        dict.fromkeys(["Worse than", "A month earlier"], ".0%"),
        half=True,
    )
