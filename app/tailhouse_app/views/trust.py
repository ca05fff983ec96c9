"""How far a ranking could be trusted on a date, from the tests that had come in by then."""

from dataclasses import dataclass

import pandas as pd

from tailhouse.registry import SAMPLES
from tailhouse.store.lists import foresight_in_words
from tailhouse.store.trust import breached, needed_to_pass
from tailhouse_app.canvas import Canvas, Tile
from tailhouse_app.markup import when
from tailhouse_app.marts import Marts
from tailhouse_app.statements import traced
from tailhouse_app.views.labels import method_name

VERDICTS = {
    "passes": "Passes its backtests",
    "fails": "Fails its backtests",
    "too_early": "Too early to say",
    "not_backtested": "Not backtested",
    "not_kept": "No verdict for this date",
}
SLIGHT = 0.03  # a gap in rank correlation that is mostly chance
EVIDENCE = """verdict, hit_rate, rejected_share, figure_hit_rate, figure_p, correlation,
        best_naive, difference, difference_p, hit_rate_low, hit_rate_high, figure_hit_rate_low,
        figure_hit_rate_high"""
TODAY = f"""
    select {EVIDENCE}
    from rankings
    inner join methods using (measure, method)
    left join (from ranking_backtests where measure = $measure and event is null) as tests
        using (method, outcome)
    where rankings.measure = $measure and method = $method and level is not distinct from $level
"""
THEN = f"""
    select {EVIDENCE}
    from verdict_history
    where method = $method and level = $level and date <= $date
    order by date desc limit 1
"""


@dataclass(frozen=True)
class Trust:
    entry: pd.Series  # of `rankings`
    verdict: str
    evidence: pd.DataFrame  # one row, or none
    lists: pd.DataFrame | None = None  # the tests of the headline's two orders, in place of its own

    def tile(self, label: str) -> Tile:
        sample = SAMPLES.get(self.entry["sample"])
        by = "By" if self.lists is None else "ΔCoVaR is by"
        said = [f"{by} {method_name(self.entry.method)}{when(sample, f', {sample}')}."]
        if self.verdict == "not_kept":
            said.append("Its tests have seen later dates, so they show on the last date only.")
        elif self.verdict == "not_backtested":
            said.append("It makes no forecast whose size could be checked.")
        elif self.verdict == "too_early":
            needed = self._sizes() and f": {needed_to_pass(self.entry.level)}"
            said.append(f"There have been too few bad days to tell{needed or ''}.")
        # Either test may be the cause of a verdict that is no pass.
        sizes = self._sizes() if self.verdict in ("fails", "too_early") else self._sizes()[:1]
        said += [answer for _, answer in sizes + self._order()]
        orders = self.evidence if self.lists is None else self.lists
        is_beaten = self.verdict == "passes" and (orders.difference < -SLIGHT).any()
        verdict = "Trust the sizes more than the order" if is_beaten else VERDICTS[self.verdict]
        return Tile(label, verdict, " ".join(said))

    def table(self, canvas: Canvas) -> None:
        sources = [self.evidence] if self.lists is None else [self.evidence, self.lists]
        if rows := self._sizes() + self._order():
            canvas.table(
                f"The evidence: {VERDICTS[self.verdict].lower()}",
                "Backtests of the forecasts up to this date. The verdict is on size, not order.",
                traced(pd.DataFrame(rows, columns=["Question", "Answer"]), *sources),
                half=True,
            )

    def _sizes(self) -> list[tuple[str, str]]:
        found, aim = [], self.entry.level
        for own in self.evidence.itertuples():
            if pd.notna(rate := own.figure_hit_rate):
                said = breached(rate, own.figure_hit_rate_low, own.figure_hit_rate_high, aim)
                found.append(("Is CoVaR the right size?", f"CoVaR was {said}."))
            if pd.notna(own.hit_rate):
                said = breached(own.hit_rate, own.hit_rate_low, own.hit_rate_high, aim)
                answer = (
                    f"The model's quantile was {said}. The share of series whose breaches cluster, "
                    f"or are too many or too few, is {own.rejected_share:.0%}."
                )
                found.append(("Does the model hold?", answer))
        return found

    def _order(self) -> list[tuple[str, str]]:
        if self.lists is not None:
            answer = foresight_in_words(self.lists.itertuples(index=False))
            return [("Do the orders foretell?", answer)]
        return [
            (
                "Does the order foretell?",
                f"Its order foretold {'worse' if own.difference < 0 else 'better'} than plain "
                f"{own.best_naive}: a rank correlation of {own.correlation:.2f} against "
                f"{own.correlation - own.difference:.2f}"
                f"{when(not own.difference_p < 0.05, ', not a clear gap')}.".replace("-0", "−0"),
            )
            for own in self.evidence.dropna(subset="difference").itertuples()
        ]


def as_known(marts: Marts, entry: pd.Series, past: pd.Timestamp | None) -> Trust:
    """Today, or on a `past` date."""
    key = {"method": entry.method, "level": None if pd.isna(entry.level) else entry.level}
    if past is None:
        rows = marts.query(TODAY, measure=entry.measure, **key)
        return Trust(entry, entry.verdict, rows)
    rows = marts.query(THEN, date=past, **key)
    if entry.verdict == "not_backtested":
        return Trust(entry, entry.verdict, rows[:0])
    if entry.measure != "delta_covar" or not marts.values("verdict_history", "level", **key):
        return Trust(entry, "not_kept", rows[:0])
    rows = rows.assign(
        difference=float("nan")
    )  # That tests the quarter's mean, and not this order.
    return Trust(entry, next(iter(rows.verdict), "too_early"), rows)
