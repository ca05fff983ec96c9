"""What has moved since an earlier build, and the alerts that are new."""

import pandas as pd

from tailhouse.store.changes import NEW_ALERTS, Changes, figure_of
from tailhouse_app.canvas import Canvas
from tailhouse_app.marts import Marts, required
from tailhouse_app.statements import traced

FIRST_BUILD = "This is the first build. Add new dates, and build again."
EARLIER = """
    select number, concat_ws(', ', number, label, strftime(built_at, '%Y-%m-%d %H:%M')) as name
    from builds
    order by number desc offset 1
"""
PARTS = {
    "old_value": "Was",
    "new_value": "Is",
    "change": "Change",
    "from_new_dates": "From new dates",
    "from_revisions": "From revisions",
}
FIRMS_SHOWN = 5  # for each figure


def since_a_build(canvas: Canvas, marts: Marts) -> None:
    earlier = required(marts.query(EARLIER), FIRST_BUILD)
    since = canvas.choose("since", "Since build", dict(earlier.itertuples(index=False)))
    changes = Changes.of(marts.query, str(since))
    rows = [
        {
            "Of": marts.names.get(own["name"], own["name"]),
            "Figure": figure_of(own.scope, own.figure).title,
        }
        | {
            heading: changes.text(own.scope, own.figure, own[part], "value" not in part)
            for part, heading in PARTS.items()
        }
        for _, own in changes.largest(FIRMS_SHOWN).iterrows()
    ]
    causes = "; ".join(changes.causes)
    canvas.table(
        f"The largest moves since build {since}",
        "A revision is a change in the earlier date's own figure. "
        + (f"Revised by: {causes}." if causes else "No input, setting or version was revised."),
        pd.DataFrame(rows, columns=["Of", "Figure", *PARTS.values()]),
        download=changes.moves,
    )
    _alerts(canvas, marts, changes.alerts)


def new_alerts(canvas: Canvas, marts: Marts) -> None:
    since = next(iter(marts.query(EARLIER).number), 0)
    _alerts(canvas, marts, marts.query(NEW_ALERTS, since=int(since)))


def _alerts(canvas: Canvas, marts: Marts, rows: pd.DataFrame) -> None:
    if len(rows):
        table = marts.named(rows, "name")[["name", "rule", "date", "is_standing"]]
        canvas.table(
            "New alerts",
            "Thresholds of the setting alerts that were crossed since the earlier build.",
            traced(table.set_axis(["Of", "Alert", "Crossed on", "Still beyond"], axis=1), rows),
            printed_rows=5,
        )
