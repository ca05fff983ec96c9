"""Who is riskiest on a date, what changed in a month, and whether the method passes its tests."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

import pandas as pd

from tailhouse.registry import SCORES, Figure
from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.charts import comparisons
from tailhouse_app.markup import as_text, counted, when
from tailhouse_app.marts import Marts, required
from tailhouse_app.statements import joined
from tailhouse_app.views import choices, trust
from tailhouse_app.views.labels import STATIC_METHOD, axis, figure_text, method_name

MOST_BARS, MOST_ENDED = 20, 3
NO_RANKING = (
    "There is no ranking. That takes prices or returns with more dates than the setting `window`, "
    "or CDS quotes. If the study has edges, see the Network page."
)


@dataclass(frozen=True)
class Ranking:
    score: Figure
    entry: pd.Series  # of the mart `rankings`
    key: dict[str, Any]  # of its rows in `entity_scores`, if they are there
    date: pd.Timestamp
    rows: pd.DataFrame  # rank, entity_id, value, and the same a month earlier
    is_past: bool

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
    top, score = chosen.rows.iloc[0], chosen.score
    detail = f"{score.title} of {figure_text(score, top.value, marts.money)}{chosen.when}"
    tiles = [Tile("Riskiest", marts.names[top.entity_id], detail)]
    if (chosen.rows.rise > 0).any():
        riser = chosen.rows.loc[chosen.rows.rise.idxmax()]
        move = f"From rank {riser.earlier_rank:.0f} to rank {riser['rank']:.0f}"
        tiles.append(Tile("Largest rise in a month", marts.names[riser.entity_id], move))
    verdict = trust.as_known(marts, chosen.entry, chosen.date if chosen.is_past else None)
    canvas.tiles([*tiles, *_consensus(marts, chosen.date), verdict.tile("How far to trust it")])


def ranking(canvas: Canvas, marts: Marts) -> None:
    chosen = _chosen(canvas, marts)
    score, rows = chosen.score, chosen.rows
    some = when(len(rows) > MOST_BARS, f" The {MOST_BARS} riskiest are shown.")
    canvas.figure(
        f"{score.title}{chosen.when}",
        f"{score.meaning} The tick is a month earlier.{some}",
        comparisons.bars(
            marts.named(rows.head(MOST_BARS)),
            "entity_id",
            axis(score, money=marts.money),
            "earlier",
        ),
        chosen.labelled_rows,
        half=True,
    )
    table = pd.DataFrame(
        {
            "Rank": rows["rank"],
            "Institution": rows.entity_id.map(marts.names),
            score.title: rows.value,
            "Change": rows.value - rows.earlier,
            "Places up": rows.rise.map(lambda n: as_text(n, "+.0f") if n else "0", "ignore"),
        }
    )
    reading = "Changes are over a month; a place up is a place riskier."
    reading += when(score.is_amount, f" Amounts are {marts.money.unit}.")
    if chosen.key.get("measure") == "delta_covar" and not chosen.is_past:
        ranks = marts.rows(
            "contribution_intervals",
            "entity_id, rank_lower || '–' || rank_upper",
            level=chosen.key["level"],
        )
        table["Long-run rank"] = rows.entity_id.map(dict(ranks.itertuples(index=False)))
        by = method_name(STATIC_METHOD)
        reading += f" The long-run rank is a 90% interval, by {by} over the whole study."
    if chosen.key:
        reading += ended_before(marts, chosen.date)
    formats = {score.title: score.format, "Change": f"+{score.format}"}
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


def ended_before(marts: Marts, date: pd.Timestamp) -> str:
    """A firm whose file is behind would otherwise vanish without a word."""
    ended = marts.rows("unranked", "last_date, entity_id")[::-1]
    ended = ended[ended.last_date < date]
    names = choices.entity_names(marts, list(ended.entity_id))
    named = [
        f"{names[i]} on {day:%Y-%m-%d}" for day, i in ended.head(MOST_ENDED).itertuples(index=False)
    ]
    more = when(len(ended) > MOST_ENDED, f", and {len(ended) - MOST_ENDED} more")
    return when(named, f" Not ranked, since their quotes end earlier: {', '.join(named)}{more}.")


def _chosen(canvas: Canvas, marts: Marts) -> Ranking:
    offered = required(marts.rows("rankings"), NO_RANKING)
    names = {name: score.title for name, score in SCORES.items() if name in set(offered.measure)}
    name = canvas.choose("measure", "Rank by", names, offered.measure[offered.is_headline].item())
    offered = offered[offered.measure == name]
    if SCORES[name].mart == "entity_scores":
        method = choices.method(canvas, marts, name, list(offered.method.unique()))
        offered = offered[offered.method == method]
        level = choices.level(canvas, marts, [None if pd.isna(q) else q for q in offered.level])
        offered = offered[offered.level.isna() | (offered.level == level)]
    return on_chosen_date(canvas, marts, offered.iloc[0])


def on_chosen_date(canvas: Canvas, marts: Marts, entry: pd.Series) -> Ranking:
    """The ranking that one row of `rankings` stands for."""
    score, key = SCORES[entry.measure], {}
    if (mart := score.mart) == "entity_scores":
        names = ("measure", "method", "sample", "level")
        key = {name: None if pd.isna(entry[name]) else entry[name] for name in names}
    dates = marts.values(mart, "date", **key)
    date = canvas.choose_date(required(dates, NO_RANKING))
    month_ago = max((d for d in dates if d <= date - pd.DateOffset(months=1)), default=None)
    now, earlier = (
        marts.rows(mart, "rank::double as rank, entity_id, value", **key, date=day).dropna()
        for day in (date, month_ago)
    )
    earlier = earlier.rename(columns={"rank": "earlier_rank", "value": "earlier"})
    rows = joined(required(now, "No figure is valid on this date. Choose another."), earlier)
    rows["rise"] = rows.earlier_rank - rows["rank"]
    return Ranking(score, entry, key, date, rows, date < dates[-1])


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
