"""The first page: how stressed the system is, who matters most, and how far to trust that."""

import pandas as pd

from tailhouse_app.canvas import Canvas
from tailhouse_app.marts import Marts, required
from tailhouse_app.views import gauges, headline, ranking, trust


def briefing(canvas: Canvas, marts: Marts) -> None:
    """On a past date, nothing here has seen a later one."""
    entry = required(marts.rows("rankings", is_headline=True), ranking.NO_RANKING).iloc[0]
    leaders = headline.on_chosen_date(canvas, marts, entry)
    stress = gauges.read(marts, leaders.date, entry.method)
    past = leaders.date if leaders.is_past else None
    verdict = trust.as_known(marts, entry, past, leaders.tested_as)

    canvas.tiles([gauges.tile(stress), leaders.tile(marts), verdict.tile("How far to trust that?")])
    if stress:
        gauges.chart(canvas, marts, stress[0])
    leaders.chart(canvas, marts)
    leaders.table(canvas, marts)
    if stress:
        gauges.table(canvas, stress)
    verdict.table(canvas)
    if doubts := marts.doubts():
        canvas.table(
            "Findings that could move it",
            "The first of each kind. Settle them in study.yml, and build again.",
            pd.DataFrame(doubts, columns=["Finding", "Of its kind"]),
        )
