"""Why SRISK changed between two dates, by the macro that the warehouse stores."""

import pandas as pd

from tailhouse.registry import SCORES
from tailhouse.store.lists import crisis_in_words
from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.charts import comparisons
from tailhouse_app.marts import Marts, required
from tailhouse_app.views import groups
from tailhouse_app.views.labels import axis

NO_SRISK = (
    "There is no SRISK to explain. That takes market_caps.csv, balance_sheets.csv and `srisk` in "
    "the setting `measures`."
)
NO_START = "SRISK does not go back so far from this date. Choose a shorter span, or a later date."
PARTS = {
    "from_debt": "Debt",
    "from_cap": "Market values",
    "from_beta": "Betas",
    "from_entry": "Firms that came or went",
}
SPANS = {12: "A year", 1: "A month", 3: "A quarter", 60: "Five years"}  # by months
DATES = """
    select distinct date from systemic_indices
    where index_name = 'srisk' and method != 'dcc_simulated'
    qualify sample = arg_max(sample, (sample = 'forecast', sample = 'rolling')) over ()
    order by date
"""
CHANGE = "from srisk_change($since, $date)"
TOTAL = """
    select sum(srisk) filter (srisk > 0) as srisk, sum(lacking_today) as lacking_today
    from srisk
    where date = $date
    group by sample
    order by sample = 'forecast' desc, sample = 'rolling' desc
    limit 1
"""


def tiles(marts: Marts, date: pd.Timestamp) -> list[Tile]:
    """The firms' shortfall on the date, and a sentence each for its month and its year."""
    dates, money = marts.query(DATES).date, marts.money
    if not (dates == date).any():
        return []
    total = marts.query(TOTAL, date=date).fillna(0).iloc[0]
    said = [f"That is their SRISK, after {crisis_in_words(marts.settings)}."]
    if total.srisk > 0:
        said.append(f"They lack {money.text(total.lacking_today)} of it with no fall at all.")
    for months in (1, 12):
        if (since := date - pd.DateOffset(months=months)) >= dates.min():
            rows = marts.query(CHANGE, since=since, date=date)
            said.append(_in_words(marts, rows, SPANS[months].lower()))
    label = "What would the firms lack in a crisis?"
    return [Tile(label, money.text(total.srisk), " ".join([*said, money.remark]).strip())]


def _in_words(marts: Marts, rows: pd.DataFrame, span: str) -> str:
    if not (change := rows.change.sum()):
        return f"It did not change in {span}."
    parts, text = rows[list(PARTS)].sum(), marts.money.text
    causes = ", ".join(
        f"{PARTS[name].lower()} {'added' if parts[name] > 0 else 'took off'} {text(size)}"
        for name, size in parts[parts != 0].abs().sort_values(ascending=False).items()
    )
    firm = rows["name"][(rows.change * change).idxmax()]
    verb = "rose" if change > 0 else "fell"
    return f"In {span} it {verb} by {text(abs(change))}: {causes}. {firm}'s {verb} most."


def waterfall(canvas: Canvas, marts: Marts) -> None:
    dates = required(marts.query(DATES).date, NO_SRISK)
    kind = groups.kind(canvas, marts) if marts.values("group_risk", "group_kind") else "name"
    date = canvas.choose_date(list(dates))
    spans = {n: name for n, name in SPANS.items() if date - pd.DateOffset(months=n) >= dates.min()}
    months = canvas.choose("span", "Change over", required(spans, NO_START))
    since = dates[dates <= date - pd.DateOffset(months=months)].max()
    rows = marts.query(CHANGE, since=since, date=date)
    names = rows[kind].fillna(groups.UNNAMED)
    options = {"": "All firms"} | {name: name for name in sorted(names)}
    chosen = canvas.choose("group", "Of", options)

    ends = {"start_srisk": f"{since:%Y-%m-%d}", "end_srisk": f"{date:%Y-%m-%d}"}
    headings = {"start_srisk": ends["start_srisk"], **PARTS, "end_srisk": ends["end_srisk"]}
    own = rows[names == chosen] if chosen else rows
    steps = own[list(headings)].sum().rename(headings)
    formats = dict.fromkeys([*PARTS.values(), "Change"], marts.money.signed)
    formats |= dict.fromkeys(ends.values(), marts.money.text)
    labels = [formats[name](amount) for name, amount in steps.items()]
    sheets = [own[column].max() for column in ("start_sheet", "end_sheet")]
    debts = " Debt moves when a sheet comes out: the latest are of {:%Y-%m-%d} and {:%Y-%m-%d}."
    canvas.figure(
        f"{options[chosen]}: why SRISK changed in {SPANS[months].lower()}",
        "The sum of the positive SRISKs. Each part is its mean effect over every order of making "
        f"the changes.{debts.format(*sheets) if pd.notna(sheets).all() else ''}",
        comparisons.waterfall(steps, axis(SCORES["srisk"], money=marts.money), labels),
        own,
    )
    sums = rows.groupby(names)[[*headings, "change"]].sum().sort_values("change", ascending=False)
    title = "Institution" if kind == "name" else kind.capitalize()
    canvas.table(
        f"The change by {title.lower()}",
        f"The largest rise first. The parts add up to the change. {marts.money.remark}".strip(),
        sums.rename(columns=headings | {"change": "Change"}).rename_axis(title).reset_index(),
        formats,
        download=rows,
    )
