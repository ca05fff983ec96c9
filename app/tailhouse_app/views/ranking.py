"""Who is riskiest on a date, what changed in a month, and whether the method passes its tests."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import pandas as pd

from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.charts import comparisons
from tailhouse_app.markup import as_text, counted
from tailhouse_app.marts import Marts, required
from tailhouse_app.views import choices
from tailhouse_app.views.words import MEASURES, SAMPLES, Measure, method_name

MOST_BARS, MOST_ENDED = 20, 3
NO_RANKING = (
    "There is no ranking. That takes prices or returns with more dates than the setting window, or "
    "CDS quotes. If the study has edges, see the Network page."
)
INTENSITIES = """(
    select date, entity_id, intensity as value,
        rank() over (partition by date order by intensity desc) as rank
    from cds_intensities
    where intensity is not null
        and entity_id in (select entity_id from entities where kind = 'institution')
)"""


@dataclass(frozen=True)
class Ranking:
    measure: Measure
    key: dict[str, Any]
    date: pd.Timestamp
    rows: pd.DataFrame  # rank, entity_id, value, and the same a month earlier

    @property
    def when(self) -> str:
        is_forecast = self.key.get("sample") == "forecast"
        return f", forecast for {self.date:%Y-%m-%d}" if is_forecast else choices.on(self.date)

    @property
    def labelled_rows(self) -> pd.DataFrame:
        """For a download, which must say what it holds."""
        ranks = dict.fromkeys(["rank", "earlier_rank", "rise"], "Int64")
        return self.rows.astype(ranks).assign(date=self.date, **self.key)


def summary(canvas: Canvas, marts: Marts) -> None:
    chosen = _chosen(canvas, marts)
    top, form = chosen.rows.iloc[0], chosen.measure.format
    detail = f"{chosen.measure.name} of {as_text(top.value, form)}{chosen.when}"
    tiles = [Tile("Riskiest", marts.names[top.entity_id], detail)]
    if (chosen.rows.rise > 0).any():
        riser = chosen.rows.loc[chosen.rows.rise.idxmax()]
        move = f"From rank {riser.earlier_rank:.0f} to rank {riser['rank']:.0f}"
        tiles.append(Tile("Largest rise in a month", marts.names[riser.entity_id], move))
    canvas.tiles([*tiles, *_consensus(marts, chosen.date), *_trust(marts, chosen.key)])


def ranking(canvas: Canvas, marts: Marts) -> None:
    chosen = _chosen(canvas, marts)
    measure, rows = chosen.measure, chosen.rows
    some = f" The {MOST_BARS} riskiest are shown." * (len(rows) > MOST_BARS)
    canvas.figure(
        f"{measure.name}{chosen.when}",
        f"{measure.meaning} The black tick is a month earlier.{some}",
        comparisons.bars(rows.head(MOST_BARS), "entity_id", measure.axis(), tick="earlier"),
        chosen.labelled_rows,
        half=True,
    )
    table = pd.DataFrame(
        {
            "Rank": rows["rank"],
            "Institution": rows.entity_id.map(marts.names),
            measure.name: rows.value,
            "Change": rows.value - rows.earlier,
            "Places up": rows.rise.map(lambda n: as_text(n, "+.0f") if n else "0", "ignore"),
        }
    )
    reading = "Changes are over a month; a place up is a place riskier."
    if chosen.key.get("measure") == "delta_covar":
        ranks = marts.rows(
            "contribution_intervals",
            "entity_id, rank_lower || '–' || rank_upper",
            level=chosen.key["level"],
        )
        table["Long-run rank"] = rows.entity_id.map(dict(ranks.itertuples(index=False)))
        reading += " The long-run rank is the 90% interval of its rank by qr over the whole study."
    if chosen.key:
        reading += _ended(marts, chosen)
    formats = {measure.name: measure.format, "Change": f"+{measure.format}"}
    page = "institution?id=" if chosen.key else "credit?bank="
    links = [page + quote(entity_id, safe="") for entity_id in rows.entity_id]
    canvas.table(
        "The ranking",
        reading,
        table,
        formats,
        half=True,
        links=links,
        printed_rows=MOST_BARS,
        download=chosen.labelled_rows,
    )


def _ended(marts: Marts, chosen: Ranking) -> str:
    """A firm whose file is behind would otherwise vanish without a word."""
    lives = marts.rows("entities", "last_date, entity_id", kind="institution")
    ended = lives[(lives.last_date < chosen.date) & ~lives.entity_id.isin(chosen.rows.entity_id)]
    ended = ended[ended.last_date < lives.last_date.max()][::-1]
    named = [f"{i} ({day:%Y-%m-%d})" for day, i in ended.head(MOST_ENDED).itertuples(index=False)]
    named += [f"and {len(ended) - MOST_ENDED} more"] * (len(ended) > MOST_ENDED)
    return f" Not ranked, since their quotes end earlier: {', '.join(named)}." * bool(named)


def _chosen(canvas: Canvas, marts: Marts) -> Ranking:
    offered = marts.rows("score_means", "distinct measure, method, sample, level", span_kind="all")
    present = {*offered.measure, *["intensity"] * len(marts.query(f"from {INTENSITIES} limit 1"))}
    names = {name: measure.name for name, measure in MEASURES.items() if name in present}
    measure = canvas.choose("measure", "Rank by", required(names, NO_RANKING))
    mart, key = INTENSITIES, {}
    if measure != "intensity":
        offered = offered[offered.measure == measure]
        method = choices.method(canvas, marts, measure, list(offered.method.unique()))
        offered = choices.in_headline_samples(offered[offered.method == method])
        level = choices.level(canvas, marts, [None if pd.isna(q) else q for q in offered.level])
        mart = "entity_scores"
        key = {"measure": measure, "method": method, "sample": offered["sample"].iloc[0]}
        key["level"] = level

    dates = marts.values(mart, "date", **key)
    date = canvas.choose_date(required(dates, NO_RANKING))
    month_ago = max((d for d in dates if d <= date - pd.DateOffset(months=1)), default=None)
    now, earlier = (
        marts.rows(mart, "rank::double as rank, entity_id, value", **key, date=day).dropna()
        for day in (date, month_ago)
    )
    earlier = earlier.rename(columns={"rank": "earlier_rank", "value": "earlier"})
    rows = required(now, "No figure is valid on this date. Choose another.").merge(
        earlier, how="left"
    )
    return Ranking(MEASURES[measure], key, date, rows.assign(rise=rows.earlier_rank - rows["rank"]))


def _consensus(marts: Marts, date: pd.Timestamp) -> list[Tile]:
    rows = marts.query(
        "select entity_id, date, measures from consensus_ranks where date <= $date "
        "order by date desc, rank limit 1",
        date=date,
    )
    label = "Riskiest on average"
    return [
        Tile(
            label, marts.names[i], f"By its mean rank over {counted(n, 'measure')}{choices.on(day)}"
        )
        for i, day, n in rows.itertuples(index=False)
    ]


def _trust(marts: Marts, key: dict[str, Any]) -> list[Tile]:
    if not key:
        return []
    board = {"var": "var", "sfi": "multi_covar", "shi": "multi_covar"}.get(key["measure"], "covar")
    method, label = key["method"], "How far to trust it"
    rows = marts.rows("scoreboard", measure=board, method=method, level=key["level"])
    if rows.empty or key["measure"] == "mes":
        detail = f"{method_name(method)}, {SAMPLES[key['sample']]}"
        return [Tile(label, "Not backtested", detail[0].upper() + detail[1:])]
    row = rows.iloc[0]
    detail = f"Breached {row.hit_rate:.1%} of the time, against {100 * row.level:g}%"
    if pd.isna(row.passes):
        return [Tile(label, "Too early to say", detail)]
    if row.passes:
        return [Tile(label, "Passes its backtests", detail)]
    detail += f". In {row.rejected_share:.0%} of series, breaches cluster or their count is off"
    return [Tile(label, "Fails its backtests", detail)]
