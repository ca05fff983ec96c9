"""The recommended CoVaR and the rankings on US firms. `pytest -s` prints the manual's figures."""

import pytest

from helpers import Warehouse

SETTINGS = {"measures": ["fhs", "srisk", "cocaviar"], "samples": ["forecast"], "pairwise_limit": 0}

COVERAGE = """
    select
        measure, method, level, count(*) as pairs,
        count(*) filter (kupiec_p >= 0.05) as kupiec,
        count(*) filter (christoffersen_p >= 0.05) as conditional,
        sum(violations) filter (target_id = $1) / sum(n) filter (target_id = $1) as contribution,
        sum(violations) filter (source_id = $1) / sum(n) filter (source_id = $1) as exposure
    from backtests
    where measure in ('joint_breach', 'covar') and sample = 'forecast'
        and $1 in (source_id, target_id) and method in ('fhs', 'dcc', 'cocaviar')
    group by all
    order by all
"""


def coverage(warehouse: Warehouse):
    rows = warehouse.query(COVERAGE, warehouse.row("entities", kind="system").entity_id)
    print(rows.round(4).to_string())
    return rows[rows.method == "fhs"].set_index(["measure", "level"])


def test_us_financials_with_the_source_at_five_per_cent(build_real):
    warehouse = build_real("us-financials", **SETTINGS)
    rows = coverage(warehouse)
    for level, (low, high) in {0.05: (0.04, 0.06), 0.01: (0.007, 0.02)}.items():
        own = rows.loc["joint_breach", level]
        assert own.pairs == 40
        assert own.kupiec >= 37
        assert low <= min(own.contribution, own.exposure)
        assert max(own.contribution, own.exposure) <= high
    assert rows.kupiec["covar", 0.05] >= 38
    assert rows.conditional["covar", 0.05] >= 35
    pooled = "select measure, method, source_id, p_value, passes from backtests"
    print(warehouse.query(f"{pooled} where measure like '%pooled' and level = 0.05").to_string())


def test_by_default_the_headline_passes_and_the_source_stays_at_five_per_cent(us_financials):
    coverage(us_financials)
    assert us_financials.row("scoreboard", measure="covar", method="fhs", level=0.05).passes
    first = us_financials.row("headline", rank=1)
    assert (first.method, first.verdict) == ("fhs", "passes")
    held_at = "select distinct source_level from covar_means where method in ('fhs', 'dcc')"
    assert list(us_financials.query(held_at).source_level) == [0.05]
    ranking = us_financials.row("rankings", is_headline=True)
    assert 0.025 <= ranking.figure_hit_rate_low < 0.05 < ranking.figure_hit_rate_high <= 0.1


def test_us_100(build_real):
    settings = SETTINGS | {"measures": ["fhs"], "levels": [0.05, 0.01]}
    rows = coverage(build_real("us-100", **settings))
    assert (rows.loc["joint_breach"].kupiec >= 0.9 * 200).all()


def test_the_naive_rankings_foretell_what_a_prototype_found(us_financials):
    rows = us_financials.query("from ranking_backtests where event is null")
    table = rows.pivot(index=["measure", "method"], columns="outcome", values="correlation")
    print(table.round(2).to_string())
    print(rows[rows.method.isin(["fhs", "naive"])].round(3).to_string())
    naive = table.xs("naive", level="method").loc[["beta", "correlation", "size", "volatility"]]
    assert list(naive.tail_loss) == pytest.approx([0.66, 0.19, 0.01, 0.47], abs=0.04)
    assert list(naive.system_loss) == pytest.approx([0.23, 0.43, 0.30, -0.16], abs=0.04)
