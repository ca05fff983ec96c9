"""The registry says what a warehouse holds: no more, and no less."""

import shutil

import duckdb
import pytest

from helpers import CHECKOUT, Warehouse, assert_close
from helpers.layers import breaches
from helpers.methods import METHODS
from tailhouse import registry
from tailhouse.fitting.backtesting import COMPARISONS
from tailhouse.registry import INDICES, NETWORKS, SCORES, TABLES

MARTS_OF = {
    "var": ["value_at_risk", "var_means"],
    "covar": ["covar", "covar_relative", "covar_means", "forward_delta_covar"],
    "static_covar": ["covar_static", "static_scores"],
    "multi_covar": ["multi_covar"],
}
# The best method is not tested against itself.
BUT_THE_BEST = {"dm": "filter (not is_best) + count_if(is_best)"}
BUT_THE_BEST["dm_p"] = BUT_THE_BEST["dm"]

# Columns of `backtests` that only the tests of a quantile have, and what each other test lacks.
OF_QUANTILES = {"accept_low", "accept_high", "kupiec_lr", "kupiec_p", "independence_lr"}
OF_QUANTILES |= {"independence_p", "christoffersen_p", "dq", "dq_df", "dq_p", "tick_loss"}
OF_QUANTILES |= {"recent_violations", "traffic_light"}
OF_MEANS = {"mean_error", "loss_ratio_low", "loss_ratio_high"}
INTERVAL = {"hit_rate_low", "hit_rate_high"}
OF_FIGURES = {
    "joint": OF_MEANS,
    "versus": OF_MEANS | INTERVAL | {"violations", "hit_rate"},
    "es": {"source_level"},
    "mes": {"source_level"},
}


def excused(mart, method, name):
    """The columns that the registry says a method has no figure for."""
    lacks = {column for entry in METHODS if entry.method == method for column in entry.lacks}
    lacks.add("passes")  # the demo is too short for many verdicts
    if mart == "backtests" and name not in TABLES:
        return {"source_id", "target_id", "passes"} | OF_QUANTILES | OF_FIGURES[name.split("_")[0]]
    if (mart, method) == ("scoreboard", "cornish_fisher"):  # it withholds some of the demo's VaRs
        lacks |= {*COMPARISONS, "dm_p"}
    if mart in ("backtests", "scoreboard"):
        lacks |= OF_MEANS | INTERVAL | {"statistic", "p_value"} if mart == "backtests" else set()
        return lacks | set(TABLES[name].lacks) | (set() if name == "covar" else {"source_level"})
    if mart in ("ranking_backtests", "ranking_backtest_history"):  # the demo is too short for them
        return {"std_error", "p_value", "difference_error", "difference_p"}
    if mart == "verdict_history":
        return excused("rankings", method, "delta_covar") | {"difference_p"}
    lacks |= {"caveat", "fitted_to"}  # the second is only of `full` rows
    figure = (INDICES if mart == "systemic_indices" else SCORES).get(name)
    if figure and not figure.has_level:
        lacks.add("level")
    if mart == "rankings":
        entry = next(m for m in METHODS if m.method == method and name in m.scores)
        lacks |= set() if entry.samples else {"sample"}
        is_tested = figure.board and "forecast" in entry.samples
        if not is_tested or "fitted_quantile" in lacks:
            lacks |= INTERVAL | {"hit_rate", "rejected_share"}
        if not (figure.board == "covar" and entry.distress == "at_or_below"):
            lacks |= {f"figure_{column}" for column in ("hit_rate", *INTERVAL)}
            lacks |= set() if name == "mes" else {"figure_p"}
    return lacks


def wholly_null(warehouse):
    for mart, columns in warehouse.marts().items():
        if "method" in columns and mart != "methods":
            name = next((c for c in ("measure", "index_name") if c in columns), "null")
            counts = [f'count("{c}") {BUT_THE_BEST.get(c, "")} as "{c}"' for c in columns]
            query = (
                f"select method as m_, {name} as n_, {', '.join(counts)} from {mart} group by all"
            )
            for row in warehouse.query(query).to_dict("records"):
                empty = {c for c in columns if row[c] == 0} - excused(mart, row["m_"], row["n_"])
                yield from (f"{mart}.{column} of {row['m_']}" for column in sorted(empty))


def test_no_column_is_wholly_null_for_a_method_unless_the_registry_says_so(demo):
    assert list(wholly_null(demo)) == []


def test_a_column_that_one_method_never_fills_is_noticed(demo, tmp_path):
    copy = Warehouse(shutil.copy(demo.path, tmp_path))
    with duckdb.connect(copy.path) as connection:
        connection.execute("update var_means set es = null where method = 'garch'")
    assert list(wholly_null(copy)) == ["var_means.es of garch"]


@pytest.mark.parametrize("table", MARTS_OF)
def test_the_methods_that_fill_a_table_are_those_in_its_marts(demo, table):
    for mart in MARTS_OF[table]:
        found = demo.query(f"select distinct method from {mart}").method
        assert set(found) == {method.method for method in METHODS if table in method.fills}, mart


def test_each_method_has_its_scores_samples_and_networks(demo):
    found = demo.query("select distinct measure, method, sample from entity_scores")
    assert set(map(tuple, found.values)) == {
        (name, method.method, sample)
        for method in METHODS
        for name in method.scores
        for sample in method.samples
        if sample != "rolling" or method.samples == ("rolling",)  # the demo asks for no other
    }
    assert set(demo.rows("network_stats").network) == {*NETWORKS, "interbank_loans"}
    assert not demo.rows("methods").duplicated(["measure", "method"]).any()


@pytest.mark.parametrize(("method", "var"), [("dcc", "garch"), ("qr_filtered", "filtered")])
def test_a_covar_is_set_against_the_var_that_goes_with_it(complete, method, var):
    key = {"level": 0.05, "sample": "forecast"}
    pair = key | {"source_id": "SYSTEM", "target_id": "A", "method": method}
    covar, relative = (
        complete.rows(m, **pair).set_index("date") for m in ("covar", "covar_relative")
    )
    own = complete.rows("value_at_risk", entity_id="A", method=var, **key).set_index("date")["var"]
    assert_close(relative.covar_minus_var, covar.covar - own)
    assert_close(relative.delta_covar_percent, 100 * covar.delta_covar / own.expanding().mean())


def test_every_model_of_fits_has_an_entry():
    models = (CHECKOUT / "dbt_project" / "models").rglob("*.py")
    storing = {file.stem for file in models if 'materialized="fits"' in file.read_text()}
    listed = {model for method in registry.METHODS for model in method.fits}
    assert storing - listed == {"int_centralities", "int_debtrank_stages", "int_simulated_tails"}
    assert listed <= storing


def test_a_model_that_reads_a_later_layer_is_noticed():
    def model(path, *reads):
        return {"resource_type": "model", "path": path, "depends_on": {"nodes": reads}}

    nodes = {"a": model("staging/a.sql"), "m": model("marts/m.sql", "a")}
    assert not list(breaches({"nodes": nodes}))
    nodes |= {"i": model("intermediate/methods/i.sql", "a", "m"), "x": model("loose/x.sql")}
    assert [breach.split()[0] for breach in breaches({"nodes": nodes})] == [
        "intermediate/methods/i.sql",
        "loose/x.sql",
    ]
