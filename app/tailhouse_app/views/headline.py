"""Who matters most on a date, and what changed: by the headline, or the ranking in its place."""

from dataclasses import dataclass
from urllib.parse import quote

import pandas as pd

from tailhouse.registry import SCORES, Figure
from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.charts import comparisons
from tailhouse_app.markup import as_text, when
from tailhouse_app.marts import Marts
from tailhouse_app.views import ranking
from tailhouse_app.views.labels import axis

MOST_BARS, MOST_PEERS = 10, 3
# Each optional column: its heading, its format, and how to read it.
COLUMNS = {
    "tier": ("Tier", ".0f", "Firms of one tier cannot be told apart from its first."),
    "span": (
        "Rank, 90% interval",
        "",
        "The interval is where its rank falls if dates are redrawn.",
    ),
    "exposure": (
        "Exposure",
        ".2%",
        "Exposure is the reverse: the firm's, in the system's distress.",
    ),
    "dollar_contribution": ("ΔCoVaR × cap", ",.0f", "× cap lets size count."),
    "srisk": (
        "SRISK",
        ",.0f",
        "SRISK is the capital it would lack in a crisis, in the files' unit.",
    ),
}


@dataclass(frozen=True)
class Leaders:
    score: Figure
    date: pd.Timestamp
    is_past: bool
    rows: pd.DataFrame  # rank, entity_id, value, change and places_up, and any of COLUMNS
    is_quarterly: bool
    basis: str = ""

    @property
    def tested_as(self) -> str | None:
        return "delta_covar_quarter_mean" if self.is_quarterly else None

    @property
    def when(self) -> str:
        return f"{'in the quarter to' if self.is_quarterly else 'on'} {self.date:%Y-%m-%d}"

    def tile(self, marts: Marts) -> Tile:
        rows, top = self.rows, self.rows.iloc[0]
        detail = f"{self.score.title} of {as_text(top.value, self.score.format)} {self.when}."
        if "tier" in rows and (peers := list(rows.entity_id[1:][rows.tier[1:] == top.tier])):
            named = ", ".join(marts.names[peer] for peer in peers)
            named = named if len(peers) <= MOST_PEERS else f"the next {len(peers)}"
            detail += f" It cannot be told apart from {named}."
        if top.places_up > 0:
            detail += f" It was number {1 + top.places_up:.0f} a month earlier."
        risers = rows[1:][rows.places_up[1:] > max(top.places_up, 0)]
        for own in risers.nlargest(1, "places_up").itertuples():
            detail += (
                f" {marts.names[own.entity_id]} rose most in a month, from number "
                f"{own.rank + own.places_up:.0f} to {own.rank:.0f}."
            )
        detail += when((rows.places_up == 0).all(), " No rank changed in a month.")
        return Tile("Who matters most?", marts.names[top.entity_id], detail)

    def chart(self, canvas: Canvas, marts: Marts) -> None:
        shown = self.rows.assign(earlier=self.rows.value - self.rows.change).head(MOST_BARS)
        canvas.figure(
            f"The first {len(shown)} by {self.score.title}",
            f"{self.score.meaning} The tick is a month earlier.",
            comparisons.bars(marts.named(shown), "entity_id", axis(self.score), tick="earlier"),
            self.rows,
            half=True,
        )

    def table(self, canvas: Canvas, marts: Marts) -> None:
        rows, score = self.rows, self.score
        extra = {
            key: own for key, own in COLUMNS.items() if key in rows and rows[key].notna().any()
        }
        table = pd.DataFrame(
            {
                "Rank": rows["rank"],
                "Institution": rows.entity_id.map(marts.names),
                score.title: rows.value,
                "Change in a month": rows.change,
                "Places up": rows.places_up,
            }
            | {heading: rows[column] for column, (heading, _, _) in extra.items()}
        )
        formats = {heading: form for heading, form, _ in extra.values()}
        formats |= {score.title: score.format, "Change in a month": f"+{score.format}"}
        worse = "A more negative figure" if score.riskier == "lower" else "A higher figure"
        reading = [score.meaning, f"{worse} is worse.", self.basis]
        reading.append("Change and places up are against a month earlier.")
        reading += [words for _, _, words in extra.values()]
        is_quoted = score.mart == "entity_scores"
        page = "institution?id=" if is_quoted else "credit?bank="
        canvas.table(
            f"Who matters most {self.when}",
            " ".join(filter(None, reading))
            + when(is_quoted, ranking.ended_before(marts, self.date)),
            table,
            formats,
            links=[page + quote(entity_id, safe="") for entity_id in rows.entity_id],
            printed_rows=ranking.MOST_BARS,
            download=rows,
        )


def on_chosen_date(canvas: Canvas, marts: Marts, entry: pd.Series) -> Leaders:
    if not (dates := marts.values("headline_history", "date")):
        own = ranking.on_chosen_date(canvas, marts, entry)
        rows = own.rows.assign(change=own.rows.value - own.rows.earlier, places_up=own.rows.rise)
        return Leaders(own.score, own.date, own.is_past, rows, is_quarterly=False)

    date = canvas.choose_date(dates)
    is_past = date < dates[-1]
    # Tiers come from resampling the last fit, so a past date has none.
    rows = marts.rows("headline_history", date=date) if is_past else marts.rows("headline")
    rows = rows.rename(columns={"contribution": "value"}).astype({"places_up": float})
    basis = f"The tail is the worst {100 * entry.level:g}% of {marts.settings['frequency']} returns"
    if not is_past:
        rows["tier"] = rows.tier.astype(float)
        rows["span"] = rows.rank_lower.astype("string") + "–" + rows.rank_upper.astype("string")
    if source := marts.settings.get("source_level"):
        basis += f", and distress the worst {100 * source:g}%"
    if not marts.settings.get("system"):
        basis += ". The system is a portfolio of these firms"
    if not is_past and entry["sample"] == "forecast":
        basis += ". The last date is a forecast"
    return Leaders(SCORES[entry.measure], date, is_past, rows, True, f"{basis}.")
