"""The whole `measures: [qr]` build of us-financials, against a bare solver loop over its fits."""

import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

import tailhouse
from harness import measure_build, measure_models, print_shares, real_study, verdict, warm_up
from quantreg import R_SOLVER, time_reference
from tailhouse_models.core.arrays import Floats
from tailhouse_models.methods.qr.filtered import HISTORY
from tailhouse_models.solvers.regressions import SHORTFALL_STEPS

SETTINGS = {"measures": ["qr"]}
WINDOW = 250
PAIRS = [("JPM", "SP500"), ("SP500", "AIG"), ("GS", "BAC")]
FLOOR, GOAL, MOST_GIGABYTES = 20, 100, 4

WINDOWS, WHOLE, FILTERED, RESAMPLES = "windows", "whole samples", "filtered windows", "resamples"
ROWS = {WINDOWS: WINDOW, FILTERED: HISTORY}

# A fit counts once, however often the build repeats it. A coefficient's standard error takes two
# more fits, and a CoES takes ten. Filtered windows count only once they have their full length.
FIT_COUNTS = f"""
    select '{WINDOWS}', 'pair', level, count(*) from covar
    where sample = 'forecast' and method = 'qr' group by level
    union all
    select '{WINDOWS}', 'own', level, count(*) from value_at_risk
    where sample = 'forecast' and method = 'qr' group by level
    union all
    select '{WINDOWS}', 'own', 0.5, count(distinct (entity_id, date)) from value_at_risk
    where sample = 'forecast' and method = 'qr'
    union all
    select
        '{WHOLE}',
        if(fit = 'static', 'static', if(source_id is null, 'own', 'pair')) as shape, level,
        sum(3 + {SHORTFALL_STEPS} * (source_id is not null and level in (0.05, 0.01))::int)
    from qr_coefficients where term = 'intercept' group by shape, level
    union all
    select
        '{FILTERED}', 'static', level,
        count(*) - {HISTORY - WINDOW} * count(distinct (source_id, target_id))
    from covar where sample = 'forecast' and method = 'qr_filtered' group by level
    union all
    select '{RESAMPLES}', 'static', level, sum(draws) from contribution_intervals group by level
"""


def regressions(warehouse: Path, source: str, target: str) -> dict[str, tuple[Floats, Floats]]:
    with tailhouse.connect(warehouse) as connection:
        returns = connection.sql("pivot returns on entity_id using first(period_return)").df()
        states = connection.sql("pivot state_variables on variable using first(value)").df()
    lagged = states.set_index("date").sort_index().shift()
    table = lagged.join(returns.set_index("date")[[source, target]]).dropna().to_numpy()
    y = table[:, -1]
    return {"own": (table[:, :-2], y), "pair": (table[:, :-1], y), "static": (table[:, -2:-1], y)}


def main() -> None:
    study = real_study("us-financials")
    with tempfile.TemporaryDirectory() as folder:
        warm_up(Path(folder))
        warehouse = Path(folder, "us.duckdb")
        cost = measure_build(study, warehouse, SETTINGS)
        _, models = measure_models(study, Path(folder, "models.duckdb"), SETTINGS)
        with tailhouse.connect(warehouse) as connection:
            counts = connection.execute(FIT_COUNTS).fetchall()
        samples = [regressions(warehouse, *pair) for pair in PAIRS]

    seconds: dict[str, float] = defaultdict(float)
    fits: dict[str, int] = defaultdict(int)
    for kind, shape, level, count in counts:
        data = [sample[shape] for sample in (samples if kind in ROWS else samples[:1])]
        timings = [time_reference(x, y, level, ROWS.get(kind, len(y))) for x, y in data]
        seconds[kind] += count * float(np.mean([t.seconds_per_fit for t in timings]))
        fits[kind] += count

    solver, ratio = timings[0].solver, sum(seconds.values()) / cost.seconds
    if solver != R_SOLVER:
        print("R's quantreg is absent, so the comparison is with statsmodels alone.")
    print(f"{solver}, from a sample of each shape and level:")
    for kind, count in fits.items():
        print(f"  {count:>9,} {kind:<18}{seconds[kind]:7.0f} s")
    print(f"tailhouse build, dbt included: {cost.seconds:.1f} s, {cost.peak_gigabytes:.2f} GB")
    papers = (seconds[WINDOWS] + seconds[WHOLE]) / cost.seconds
    print(f"  {ratio:.0f}× the bare loop; {papers:.0f}× without its filtered windows and resamples")
    print("Where the time goes, one model at a time:")
    print_shares(models)
    checks = [
        verdict(f"at least {FLOOR}× (the goal is {GOAL}×)", ratio >= FLOOR),
        verdict(f"under {MOST_GIGABYTES} GB", cost.peak_gigabytes < MOST_GIGABYTES),
    ]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
