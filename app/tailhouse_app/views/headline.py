"""The one ranking to act on, with the evidence beside it."""

from urllib.parse import quote

import pandas as pd

from tailhouse.registry import SCORES
from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.charts import comparisons
from tailhouse_app.markup import as_text, when
from tailhouse_app.marts import Marts
from tailhouse_app.views import ranking
from tailhouse_app.views.labels import axis, method_name

HEADINGS = {
    "rank": "Rank",
    "tier": "Tier",
    "name": "Institution",
    "contribution": "ΔCoVaR",
    "change": "In a month",
    "span": "Rank, 90% interval",
    "exposure": "Exposure",
    "dollar_contribution": "ΔCoVaR × cap",
    "srisk": "SRISK",
}
FORMATS = dict.fromkeys(["ΔCoVaR", "Exposure"], ".2%") | {"In a month": "+.2%"}
FORMATS |= dict.fromkeys(["ΔCoVaR × cap", "SRISK", "Tier"], ",.0f")


def headline(canvas: Canvas, marts: Marts) -> None:
    """A study with no ΔCoVaR opens on the ranking that it has."""
    rows = marts.rows("headline")
    if rows.empty:
        if canvas.is_screen:
            canvas.draw([ranking.summary, ranking.ranking], marts)
        return
    rows["name"] = rows.entity_id.map(marts.names)
    _tiles(canvas, marts, rows)
    _table(canvas, marts, rows)
    if doubts := marts.doubts():
        canvas.table(
            "Findings that could move it",
            "The first of each kind. Settle them in study.yml, and build again.",
            pd.DataFrame(doubts, columns=["Finding", "Of its kind"]),
            {},
        )
    shown = rows.head(ranking.MOST_BARS).assign(earlier=rows.contribution - rows.change)
    canvas.figure(
        "The quarter's mean contribution",
        "The black tick is the same mean a month earlier.",
        comparisons.bars(
            shown, "entity_id", axis(SCORES["delta_covar"], "contribution"), tick="earlier"
        ),
        rows,
    )


def _tiles(canvas: Canvas, marts: Marts, rows: pd.DataFrame) -> None:
    top, trust = rows.iloc[0], marts.evidence().in_words
    detail = f"ΔCoVaR of {as_text(top.contribution, '.2%')}"
    if peers := list(rows.entity_id[1:][rows.tier[1:].eq(top.tier).fillna(False)]):
        named = ", ".join(peers) if len(peers) < 6 else f"{len(peers)} others"
        detail += f". It cannot be told apart from {named}"
    canvas.tiles(
        [
            Tile("Contributes most", top["name"], detail),
            Tile("How far to trust it", ranking.VERDICTS[top.verdict], trust),
        ]
    )


def _table(canvas: Canvas, marts: Marts, rows: pd.DataFrame) -> None:
    top = rows.iloc[0]
    spans = [
        None if pd.isna(low) else f"{low:.0f}–{high:.0f}"
        for low, high in zip(rows.rank_lower, rows.rank_upper, strict=True)
    ]
    table = rows.assign(span=spans)[list(HEADINGS)].dropna(axis="columns", how="all")
    source = when(
        top.source_level != top.level, f", with the source at {100 * top.source_level:g}%"
    )
    tiers = when("tier" in table, " Firms of one tier cannot be told apart from its first.")
    canvas.table(
        f"The headline: the quarter to {top.date:%Y-%m-%d}",
        f"{SCORES['delta_covar'].meaning} Means over the quarter, by {method_name(top.method)} at "
        f"{100 * top.level:g}%{source}.{tiers}{ranking.ended_before(marts, top.date)} Other "
        "methods and dates are under Ranking.",
        table.rename(columns=HEADINGS),
        FORMATS,
        links=["institution?id=" + quote(entity_id, safe="") for entity_id in rows.entity_id],
        printed_rows=ranking.MOST_BARS,
        download=rows,
    )
