"""Twenty US firms and their index: the filtered forecasts against `qr`'s, on the same dates."""

import pandas as pd
import pytest
from scipy import stats
from scipy.special import xlogy

from helpers import Warehouse

SCORES = """
    with forecasts as (
        select null as source_id, entity_id as target_id, date, level, method, var as quantile
        from value_at_risk
        where sample = 'forecast' and method in ('qr', 'filtered')
        union all
        select source_id, target_id, date, level, method, fitted_quantile
        from covar
        where sample = 'forecast' and method in ('qr', 'qr_filtered')
    ),

    errors as (
        select
            source_id,
            target_id,
            level,
            period_return - max(quantile) filter (method = 'qr') as plain,
            period_return - max(quantile) filter (method != 'qr') as filtered
        from forecasts
        inner join returns on target_id = entity_id and forecasts.date = returns.date
        group by source_id, target_id, level, forecasts.date, period_return
        having plain is not null and filtered is not null
    )

    select
        case
            when source_id is null then 'var'
            when target_id = $1 then 'contribution'
            when source_id = $1 then 'exposure'
            else 'linkage'
        end as measure,
        level,
        method,
        count(*) as n,
        count(*) filter (error < 0) as breaches,
        avg(error * (level - (error < 0)::int)) as tick_loss
    from (unpivot errors on plain, filtered into name method value error)
    group by source_id, target_id, level, method
"""


@pytest.fixture(scope="module")
def warehouse(us_financials: Warehouse) -> Warehouse:
    return us_financials


@pytest.fixture(scope="module")
def scores(warehouse: Warehouse) -> pd.DataFrame:
    """By measure, level and method: the series, those that pass Kupiec's test, and their means."""
    rows = warehouse.query(SCORES, warehouse.row("entities", kind="system").entity_id)
    rows["rate"], calm = rows.breaches / rows.n, rows.n - rows.breaches
    ratio = 2 * xlogy(rows.breaches, rows.rate / rows.level)
    ratio += 2 * xlogy(calm, (1 - rows.rate) / (1 - rows.level))
    rows["passes"] = stats.chi2.sf(ratio, 1) >= 0.05
    table = rows.groupby(["measure", "level", "method"]).agg(
        series=("n", "size"),
        passes=("passes", "sum"),
        rate=("rate", "mean"),
        tick_loss=("tick_loss", "mean"),
    )
    print(table.to_string())
    return table


@pytest.mark.parametrize(("level", "fewest"), [(0.05, 19), (0.01, 17)])
def test_filtered_var_passes_kupiecs_test(
    warehouse: Warehouse, scores: pd.DataFrame, level: float, fewest: int
) -> None:
    own = warehouse.rows("backtests", measure="var", method="filtered", level=level)
    passes = (own.kupiec_p >= 0.05).sum()
    print(f"On all its own dates, {passes} of {len(own)} pass at level {level}.")
    assert len(own) == 21
    assert min(passes, scores.passes["var", level, "filtered"]) >= fewest


@pytest.mark.parametrize("measure", ["var", "contribution", "exposure", "linkage"])
@pytest.mark.parametrize("level", [0.05, 0.01])
def test_filtering_beats_plain_qr(scores: pd.DataFrame, measure: str, level: float) -> None:
    plain, filtered = (scores.loc[measure, level, method] for method in ("plain", "filtered"))
    assert filtered.tick_loss < plain.tick_loss
    assert filtered.passes > plain.passes


def test_on_the_scoreboard_a_method_that_follows_volatility_is_best(warehouse: Warehouse) -> None:
    board = warehouse.query("""
        select measure, level, method, series, hit_rate, round(kupiec_share * series) as kupiec,
            round(christoffersen_share * series) as conditional, tick_loss, dm_p, passes, is_best
        from scoreboard order by measure desc, level desc, rank
    """)
    print(board.to_string())
    best = board[board.is_best & (board.measure != "multi_covar")]
    assert len(best) == 4
    assert set(best.method) <= {"garch", "filtered", "dcc", "qr_filtered", "fhs"}
