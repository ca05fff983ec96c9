"""How near each firm is to default, and who makes a crisis costly to insure."""

from tailhouse.registry import SCORES
from tailhouse_app.canvas import Canvas
from tailhouse_app.charts import comparisons, series
from tailhouse_app.charts.style import Axis
from tailhouse_app.marts import Marts, required
from tailhouse_app.views import choices
from tailhouse_app.views.labels import axis, needs

MOST_ROWS, COUNTS = 20, (1, 2, 3, 5)
DISTANCE, SHARE = SCORES["distance_to_default"], SCORES["premium_share"]
NO_DISTANCE = needs("is no distance to default", "default", ", market caps, balance sheets")
NO_PREMIUM = needs("is no distress premium", "default", ", CDS quotes, balance sheets")


def distances(canvas: Canvas, marts: Marts) -> None:
    date = canvas.choose_date(required(marts.values("default_risk", "date"), NO_DISTANCE))
    rows = marts.rows("default_risk", date=date).sort_values("distance_to_default")
    canvas.figure(
        f"Nearest to default{choices.on(date)}",
        f"{DISTANCE.meaning} Shorter is worse.",
        comparisons.bars(
            marts.named(rows.head(MOST_ROWS)[["entity_id", "distance_to_default"]]),
            "entity_id",
            axis(DISTANCE, "distance_to_default"),
        ),
        rows,
        half=True,
    )


def premium(canvas: Canvas, marts: Marts) -> None:
    date = canvas.choose_date(required(marts.values("distress_premium", "date"), NO_PREMIUM))
    rows = marts.rows("distress_premium", date=date).sort_values("share", ascending=False)
    shown = required(rows.dropna(subset="share"), "No simulated year has so large a loss.")
    canvas.figure(
        f"Shares of the distress premium{choices.on(date)}",
        f"{SHARE.meaning} The whole is {rows.total.iloc[0]:,.0f} a year, give or take "
        f"{rows.total_error.iloc[0] / rows.total.iloc[0]:.1%} for the simulation.",
        comparisons.bars(
            marts.named(shown.head(MOST_ROWS)[["entity_id", "share"]]),
            "entity_id",
            axis(SHARE, "share"),
        ),
        rows,
        half=True,
    )


def joint(canvas: Canvas, marts: Marts) -> None:
    rows = required(marts.rows("joint_defaults"), NO_PREMIUM)
    shown = rows[rows.at_least.isin(COUNTS)].sort_values(["at_least", "date"])
    shown = shown.assign(defaults=shown.at_least.map("{} or more".format))
    canvas.figure(
        "The chance of several defaults within a year",
        "As CDS spreads price it, which is above the real chance, since sellers are paid for risk.",
        series.lines(
            shown, Axis("probability", "Chance", ".1%"), choices.events(marts), "defaults"
        ),
        rows,
    )
