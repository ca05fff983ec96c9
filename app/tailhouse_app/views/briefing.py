"""The first page: how stressed the system is, who matters, who is fragile, and how sure that is."""

from dataclasses import replace

import pandas as pd

from tailhouse.store.lists import BASES, FORESIGHT
from tailhouse_app.canvas import Canvas
from tailhouse_app.marts import Marts, required
from tailhouse_app.views import changes, gauges, headline, news, ranking, trust


def briefing(canvas: Canvas, marts: Marts) -> None:
    """On a past date, nothing here has seen a later one."""
    entry = required(marts.rows("rankings", is_headline=True), ranking.NO_RANKING).iloc[0]
    shown = headline.on_chosen_date(canvas, marts, entry)
    stress = gauges.read(marts, shown.date, entry.method)
    verdict = trust.as_known(marts, entry, shown.date if shown.is_past else None)
    if shown.rows is not None:
        measures = [BASES[shown.rows[by].iloc[0]].tested_as for by in ("ranked_by", "fragility_by")]
        tests = marts.query(FORESIGHT, measures=measures, method=entry.method, date=shown.date)
        verdict = replace(verdict, lists=tests)

    canvas.tiles([gauges.tile(stress), *(own.tile(marts) for own in shown.lists)])
    canvas.tiles([*changes.tiles(marts, shown.date), verdict.tile("How far to trust that?")])
    if not shown.is_past:
        news.new_alerts(canvas, marts)
    if stress:
        gauges.chart(canvas, marts, stress[0])
    shown.chart(canvas, marts)
    for leaders in shown.lists:
        leaders.table(canvas, marts, half=len(shown.lists) > 1)
    if stress:
        gauges.table(canvas, marts, stress)
    verdict.table(canvas)
    if doubts := marts.doubts():
        canvas.table(
            "Findings that could move it",
            "The first of each kind. Settle them in study.yml, and build again.",
            pd.DataFrame(doubts, columns=["Finding", "Of its kind"]),
        )
