"""Who matters most on a date and who is most fragile, or else the one ranking that a study has."""

from dataclasses import dataclass, replace
from urllib.parse import quote

import pandas as pd

from tailhouse.registry import SCORES, Figure
from tailhouse.store.lists import BASES, crisis_in_words, what_would_add
from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.charts import relations
from tailhouse_app.charts.style import HEIGHT
from tailhouse_app.markup import Format, as_text, when
from tailhouse_app.marts import Marts
from tailhouse_app.views import ranking
from tailhouse_app.views.labels import axis

MOST_PEERS, PRINTED_ROWS = 3, 10
# Each optional column: its heading, its format, and how to read it.
COLUMNS = {
    "change": ("In a month", "", ""),
    "places_up": ("Places up", "", ""),
    "tier": ("Tier", ".0f", "Firms of one tier cannot be told apart from its first."),
    "span": (
        "Rank, 90% interval",
        "",
        "The interval is where its rank falls if dates are redrawn.",
    ),
    "contribution": ("ΔCoVaR", ".2%", "ΔCoVaR is how much its distress deepens the system's tail."),
    "exposure": ("Exposure", ".2%", "Exposure is how much the system's distress deepens its tail."),
    "srisk": ("SRISK", "", "SRISK is the capital that it would then lack."),
}


@dataclass(frozen=True)
class Leaders:
    question: str
    score: Figure
    date: pd.Timestamp
    rows: pd.DataFrame  # rank, entity_id and value, and any of COLUMNS
    basis: str = ""
    remark: str = ""  # for its tile
    download: pd.DataFrame | None = None

    def tile(self, marts: Marts) -> Tile:
        rows, top = self.rows, self.rows.iloc[0]
        value = as_text(top.value, self.score.format)
        detail = f"{self.score.title} of {value} on {self.date:%Y-%m-%d}."
        if "tier" in rows and (peers := list(rows.entity_id[1:][rows.tier[1:] == top.tier])):
            named = ", ".join(marts.names[peer] for peer in peers)
            named = named if len(peers) <= MOST_PEERS else f"the next {len(peers)}"
            detail += f" It cannot be told apart from {named}."
        if "places_up" in rows:
            detail += _moves(marts, rows)
        detail = f"{detail} {self.remark}".strip()
        return Tile(f"{self.question}?", marts.names[top.entity_id], detail)

    def table(self, canvas: Canvas, marts: Marts, half: bool = False) -> None:
        rows, score = self.rows, self.score
        extra = {
            key: own for key, own in COLUMNS.items() if key in rows and rows[key].notna().any()
        }
        table = pd.DataFrame(
            {"Rank": rows["rank"], "Institution": rows.entity_id.map(marts.names)}
            | {score.title: rows.value}
            | {heading: rows[column] for column, (heading, _, _) in extra.items()}
        )
        formats: dict[str, Format] = {heading: form for heading, form, _ in extra.values()}
        formats |= {score.title: score.format, "In a month": f"+{score.format}"}
        formats["SRISK"] = marts.money.text
        worse = "A lower figure" if score.riskier == "lower" else "A higher figure"
        reading = [score.meaning, f"{worse} is worse.", self.basis]
        reading += [words for _, _, words in extra.values()]
        reading.append(when("srisk" in extra, marts.money.remark))
        is_quoted = score.mart == "entity_scores"
        page = "institution?id=" if is_quoted else "credit?bank="
        canvas.table(
            f"{self.question} on {self.date:%Y-%m-%d}",
            " ".join(filter(None, reading)),
            table,
            formats,
            half=half,
            links=[page + quote(entity_id, safe="") for entity_id in rows.entity_id],
            printed_rows=PRINTED_ROWS,
            download=rows if self.download is None else self.download,
        )


@dataclass(frozen=True)
class Headline:
    date: pd.Timestamp
    is_past: bool
    lists: list[Leaders]
    rows: pd.DataFrame | None = None  # of the mart, if the study has both lists

    def chart(self, canvas: Canvas, marts: Marts) -> None:
        if self.rows is None or len(self.lists) < 2:
            return
        columns = self.rows.ranked_by.iloc[0], self.rows.fragility_by.iloc[0]
        x, y = (axis(own.score, column) for own, column in zip(self.lists, columns, strict=True))
        flips = (self.lists[0].score.riskier == "lower", True)
        shown = self.rows[["entity_id", *columns]].assign(
            standing=self.rows.is_high_on_both.fillna(False).map(
                {True: "high on both", False: "other firms"}
            )
        )
        canvas.figure(
            "Importance against fragility",
            "A firm matters more to the right, and is more fragile higher up. High on both is in "
            "the first quarter of both lists.",
            relations.scatter(shown, x, y, "entity_id", "standing", reverse=flips).properties(
                height=HEIGHT + 40
            ),
            self.rows,
            half=True,
        )


def on_chosen_date(canvas: Canvas, marts: Marts, entry: pd.Series) -> Headline:
    if not (dates := marts.values("headline_history", "date")):
        own = ranking.on_chosen_date(canvas, marts, entry)
        rows = own.rows.assign(change=own.rows.value - own.rows.earlier, places_up=own.rows.rise)
        ended = when(own.key, ranking.ended_before(marts, own.date).strip())
        leaders = Leaders("Who matters most", own.score, own.date, rows, ended)
        return Headline(own.date, own.is_past, [leaders])

    date = canvas.choose_date(dates)
    is_past = date < dates[-1]
    # Tiers come from resampling the last fit, so a past date has none.
    rows = marts.rows("headline_history", date=date) if is_past else marts.rows("headline")
    if not is_past:
        rows["span"] = rows.rank_lower.astype("string") + "–" + rows.rank_upper.astype("string")
    lists = [_important(marts, rows, entry), _fragile(marts, rows)]
    return Headline(date, is_past, [own for own in lists if len(own.rows)], rows)


def _important(marts: Marts, rows: pd.DataFrame, entry: pd.Series) -> Leaders:
    settings = marts.settings
    basis = f"The tail is the worst {100 * entry.level:g}% of {settings['frequency']} returns"
    if source := settings.get("source_level"):
        basis += f", and distress the worst {100 * source:g}%"
    basis += ". ΔCoVaR is a quarter's mean."
    basis += when(not settings.get("system"), " The system is a portfolio of these firms.")
    basis += ranking.ended_before(marts, rows.date.iloc[0])
    beside = ["places_up", "tier", "span", "contribution"]
    return _listed(marts, rows, "Who matters most", "rank", rows.ranked_by.iloc[0], beside, basis)


def _fragile(marts: Marts, rows: pd.DataFrame) -> Leaders:
    column = rows.fragility_by.iloc[0]
    crisis = when(column == "capital_left", f"The crisis is {crisis_in_words(marts.settings)}.")
    basis = f"{crisis} {what_would_add(rows.ranked_by.iloc[0], column)}".strip()
    beside = ["srisk", "exposure"]
    own = _listed(marts, rows, "Who is most fragile", "fragility_rank", column, beside, basis)
    both = ", ".join(rows.entity_id[rows.is_high_on_both.fillna(False)].map(marts.names))
    return replace(own, remark=f"High on both lists: {both or 'no firm'}.")


def _listed(
    marts: Marts,
    rows: pd.DataFrame,
    question: str,
    rank: str,
    column: str,
    beside: list[str],
    basis: str,
) -> Leaders:
    figure, is_ranked = BASES[column], rows[rank].notna()
    shown = rows.filter(["entity_id", *(name for name in beside if name != column)])
    shown = shown.astype(dict.fromkeys(shown.filter(["places_up", "tier"]), float))
    shown = shown.assign(rank=rows[rank], value=rows[column])
    if figure.change:
        shown["change"] = rows[figure.change]
    if unranked := ", ".join(rows.entity_id[~is_ranked].map(marts.names)):
        basis += f" Not ranked, for want of this figure: {unranked}."
    ordered = shown[is_ranked].sort_values("rank", ignore_index=True)
    return Leaders(question, SCORES[figure.score], rows.date.iloc[0], ordered, basis, download=rows)


def _moves(marts: Marts, rows: pd.DataFrame) -> str:
    climbed = rows.places_up.iloc[0]
    said = when(climbed > 0, f" It was number {1 + climbed:.0f} a month earlier.")
    risers = rows[1:][rows.places_up[1:] > max(climbed, 0)]
    for own in risers.nlargest(1, "places_up").itertuples():
        said += (
            f" {marts.names[own.entity_id]} rose most in a month, from number "
            f"{own.rank + own.places_up:.0f} to {own.rank:.0f}."
        )
    return said + when((rows.places_up == 0).all(), " No rank changed in a month.")
