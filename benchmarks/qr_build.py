"""The whole `measures: [qr]` build of us-financials, against a bare solver loop over its fits."""

import sys
import tempfile
from pathlib import Path

import numpy as np

import tailhouse
from harness import measure_build, measure_models, print_shares, real_study, verdict, warm_up
from quantreg import R_SOLVER, time_reference
from tailhouse_models.arrays import Floats
from tailhouse_models.qr_fits import SHORTFALL_STEPS

SETTINGS = {"measures": ["qr"]}
WINDOW = 250
PAIRS = [("JPM", "SP500"), ("SP500", "AIG"), ("GS", "BAC")]
FLOOR, GOAL, MOST_GIGABYTES = 20, 100, 4

# A fit counts once, however often the build repeats it. A coefficient's standard error takes two
# more fits, and a CoES takes ten.
FIT_COUNTS = f"""
    select 'pair', true, level, count(*) from covar
    where sample = 'forecast' and method = 'qr' group by level
    union all
    select 'own', true, level, count(*) from value_at_risk
    where sample = 'forecast' and method = 'qr' group by level
    union all
    select 'own', true, 0.5, count(distinct (entity_id, date)) from value_at_risk
    where sample = 'forecast' and method = 'qr'
    union all
    select
        if(fit = 'static', 'static', if(source_id is null, 'own', 'pair')) as shape, false, level,
        sum(3 + {SHORTFALL_STEPS} * (source_id is not null and level in (0.05, 0.01))::int)
    from qr_coefficients where term = 'intercept' group by shape, level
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

    seconds, fits = {True: 0.0, False: 0.0}, {True: 0, False: 0}
    for shape, is_window, level, count in counts:
        data = [sample[shape] for sample in (samples if is_window else samples[:1])]
        timings = [time_reference(x, y, level, WINDOW if is_window else len(y)) for x, y in data]
        seconds[is_window] += count * float(np.mean([t.seconds_per_fit for t in timings]))
        fits[is_window] += count

    solver, ratio = timings[0].solver, sum(seconds.values()) / cost.seconds
    if solver != R_SOLVER:
        print("R's quantreg is absent, so the comparison is with statsmodels alone.")
    print(f"{solver}, from a sample of each shape and level:")
    print(f"  {fits[True]:>9,} window fits        {seconds[True]:7.0f} s")
    print(f"  {fits[False]:>9,} whole-sample fits  {seconds[False]:7.0f} s")
    print(f"tailhouse build, dbt included: {cost.seconds:.1f} s, {cost.peak_gigabytes:.2f} GB")
    print(
        f"  {ratio:.0f}× the bare loop; {seconds[True] / cost.seconds:.0f}× its window fits alone"
    )
    print("Where the time goes, one model at a time:")
    print_shares(models)
    checks = [
        verdict(f"at least {FLOOR}× (the goal is {GOAL}×)", ratio >= FLOOR),
        verdict(f"under {MOST_GIGABYTES} GB", cost.peak_gigabytes < MOST_GIGABYTES),
    ]
    sys.exit(not all(checks))


if __name__ == "__main__":
    main()
