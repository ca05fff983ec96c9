"""The headline and the evidence beside it, against the marts that they come from."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from helpers import assert_close
from helpers.options import default_settings
from tailhouse import InputError

FHS = {"method": "fhs", "sample": "forecast", "level": 0.05}


def by_date(warehouse, measure):
    rows = warehouse.rows("entity_scores", measure=measure, **FHS)
    return rows.pivot(index="date", columns="entity_id", values="value")


def test_the_headline_is_the_last_quarters_means(demo):
    rows = demo.rows("headline").set_index("entity_id")
    own, exposures = (by_date(demo, m)[rows.index] for m in ("delta_covar", "exposure_delta_covar"))
    assert set(rows.index) == set(by_date(demo, "delta_covar").iloc[-1].dropna().index)
    assert list(rows["rank"]) == list(rows.loss_share.rank(ascending=False))
    assert_close(rows.contribution, own[-63:].mean())
    assert_close(rows.change, own[-63:].mean() - own[-84:-21].mean())
    assert_close(rows.exposure, exposures[-63:].mean())
    srisk = demo.rows("srisk", sample="forecast", date=rows.date.iloc[0]).set_index("entity_id")
    assert_close(rows.srisk, srisk.srisk[rows.index])


def test_a_contribution_in_money_takes_the_cap_known_before(demo):
    caps = pd.read_csv(demo.path.with_name("market_caps.csv"), index_col="date", parse_dates=True)
    expected = (by_date(demo, "delta_covar") * caps.shift()).KEYSTONE[-100:].dropna()
    assert len(expected) > 90
    assert_close(by_date(demo, "dollar_delta_covar").KEYSTONE[expected.index], expected)


def test_a_tier_ends_where_its_leader_is_clearly_ahead(demo):
    rows = demo.rows("headline").set_index("entity_id")
    errors = demo.query("from main_intermediate.int_lasting_betas where draw is not null")
    last = demo.rows("srisk", sample="forecast", date=rows.date.iloc[0]).set_index("entity_id")
    betas = errors.pivot(index="draw", columns="entity_id", values="error") + last.beta
    draws = -betas * last.market_cap
    leader, tiers = rows.index[0], [1]
    for firm in rows.index[1:]:
        is_apart = (draws[leader] < draws[firm]).mean() >= 0.95
        leader = firm if is_apart else leader
        tiers.append(tiers[-1] + is_apart)
    assert list(rows.tier) == tiers
    assert 1 < tiers[-1] < len(rows)
    assert rows["rank"].between(rows.rank_lower, rows.rank_upper).all()


def test_the_method_is_the_recommended_one_though_another_has_less_loss(demo):
    assert demo.row("scoreboard", measure="covar", level=0.05, is_best=True).method != "fhs"
    assert set(demo.rows("headline").method) == {"fhs"}


def test_headline_method_chooses_another_that_gives_a_covar(complete):
    rows = complete.rows("headline")
    assert (set(rows.method), set(rows.source_level)) == ({"dcc"}, {0.15})
    with pytest.raises(InputError, match="gives no ΔCoVaR"):
        default_settings(headline_method="garch")


def test_a_quantile_that_passes_cannot_vouch_for_an_untested_covar(demo):
    both = demo.query("""
        select verdict, board.passes as quantile, figure.passes as figure
        from rankings
        join scoreboard as board using (method, level)
        join backtests as figure using (method, level)
        where rankings.measure = 'delta_covar' and board.measure = 'covar'
            and figure.measure = 'joint_breach_pooled' and figure.source_id is null
    """)
    assert both.figure.isna().any()
    for verdict, quantile, figure in both.itertuples(index=False):
        known = [own for own in (quantile, figure) if pd.notna(own)]
        assert verdict == ("fails" if not all(known) else "passes" if known[1:] else "too_early")


def test_the_joint_breaches_are_a_plain_count(demo):
    pair = {"source_id": "KEYSTONE", "target_id": "INDEX"}
    returns = demo.rows("returns").pivot(index="date", columns="entity_id").period_return
    for method, margin in [("fhs", "fhs"), ("dcc", "garch")]:
        key = FHS | {"method": method}
        covar = demo.rows("covar", **pair, **key).set_index("date").covar
        var = demo.rows("value_at_risk", entity_id="KEYSTONE", **key | {"method": margin})
        own = returns.reindex(covar.index)
        in_distress = var.set_index("date")["var"].reindex(covar.index) >= own.KEYSTONE
        row = demo.row("backtests", measure="joint_breach", **pair, **key)
        assert (row.n, row.violations) == (
            in_distress.sum(),
            (covar > own.INDEX)[in_distress].sum(),
        )
        assert row.expected_violations == pytest.approx(0.05 * row.n)
        assert pd.isna(row.passes)


def test_a_ranking_is_tested_as_it_was_known_at_each_months_end(demo):
    returns = demo.rows("returns").pivot(index="date", columns="entity_id").period_return
    risks, correlations = -by_date(demo, "exposure_delta_covar"), []
    ends = returns.index.to_series().resample("ME").max()
    for end in ends[ends.isin(risks.index) & (ends + pd.Timedelta(days=365) <= ends.max())]:
        year = returns.loc[end + pd.Timedelta(days=1) : end + pd.Timedelta(days=365)]
        losses = {}
        for firm in risks.loc[end].dropna().index:
            own = year[["INDEX", firm]].dropna()
            losses[firm] = -own.nsmallest(int(np.ceil(len(own) / 20)), "INDEX")[firm].mean()
        losses = pd.Series(losses).dropna()
        correlations.append(stats.spearmanr(risks.loc[end, losses.index], losses)[0])
    key = {"measure": "exposure_delta_covar", "method": "fhs", "outcome": "tail_loss"}
    row = demo.row("ranking_backtests", **key)
    assert (row.n, row.correlation) == (len(correlations), pytest.approx(np.mean(correlations)))


def test_the_lists_are_tested_on_money_lost_and_on_the_deepest_fall(demo):
    returns = demo.rows("returns").pivot(index="date", columns="entity_id").period_return
    caps = demo.rows("market_caps").pivot(index="date", columns="entity_id").market_cap
    ends = returns.index.to_series().resample("ME").max()

    def money_loss(own, end):
        worst = own.nsmallest(int(np.ceil(len(own) / 20)), "INDEX")
        return -worst.iloc[:, 1].mean() * caps.loc[end, own.columns[1]]

    def deepest_fall(own, _):
        return 1 - min(1, np.exp(own.iloc[:, 1].cumsum().min()))

    for measure, sign, outcome in [
        ("loss_share", 1, money_loss),
        ("capital_left", -1, deepest_fall),
    ]:
        rows = demo.rows("entity_scores", measure=measure, sample="forecast")
        risks, found = sign * rows.pivot(index="date", columns="entity_id").value, []
        for end in ends[ends.isin(risks.index) & (ends + pd.Timedelta(days=365) <= ends.max())]:
            year = returns.loc[end + pd.Timedelta(days=1) : end + pd.Timedelta(days=365)]
            ranked = risks.loc[end].dropna()
            values = [outcome(year[["INDEX", firm]].dropna(), end) for firm in ranked.index]
            found.append(stats.spearmanr(ranked, values)[0])
        row = demo.row("ranking_backtests", measure=measure, outcome=outcome.__name__)
        assert (row.n, row.correlation) == (len(found), pytest.approx(np.mean(found)))
        assert demo.row("ranking_backtest_history", measure=measure, n=int(row.n)).difference == (
            pytest.approx(row.difference)
        )


def test_a_source_level_is_in_its_column_and_stays_at_five_per_cent_below_the_var(demo, complete):
    for mart in ("covar", "covar_static", "covar_means", "covar_relative"):
        assert set(complete.rows(mart).source_level) == {0.15}
    apart = "select distinct method, level, source_level from {} where source_level != level"
    for mart in ("covar", "covar_means", "covar_relative", "backtests"):
        rows = demo.query(f"{apart.format(mart)} order by all")
        assert rows.values.tolist() == [["dcc", 0.01, 0.05], ["fhs", 0.01, 0.05]]
    assert demo.query(apart.format("covar_static")).empty
    pair = {"measure": "joint_breach", "source_id": "KEYSTONE", "target_id": "INDEX"}
    assert demo.rows("backtests", method="fhs", **pair).n.nunique() == 1


def test_a_regressions_covar_is_at_the_sources_var_for_its_own_level(complete):
    """With no state variables, it is the target's line at the source's quantile."""
    returns = complete.rows("returns").pivot(index="date", columns="entity_id").period_return
    x, y = returns.A, returns.SYSTEM
    slope = sm.QuantReg(y, sm.add_constant(x)).fit(0.05, p_tol=1e-10, max_iter=9999).params.A
    key = {"source_id": "A", "target_id": "SYSTEM", "method": "qr", "level": 0.05}
    found = complete.row("covar_static", **key).delta_covar
    assert found == pytest.approx(slope * (x.quantile(0.15) - x.median()), rel=0.03)
