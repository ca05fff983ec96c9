"""The public shape of a warehouse: its marts, their columns, types and descriptions."""

import json
import shutil

import duckdb
import pytest

from helpers import Warehouse

STUDIES = [
    "daily",
    "weekly",
    "monthly",
    "degenerate",
    "tiny",
    "cds_only",
    "edges_only",
    "credit",
    "demo",
]

# Keys stand before the bar. A mart may have further columns.
PROMISED = {
    "entities": "entity_id | name kind country region sector first_date last_date",
    "prices": "entity_id date | price",
    "returns": "entity_id date | period_return",
    "state_variables": "variable date | value",
    "data_issues": "| file entity_id date kind detail",
    "builds": "| built_at version format_version settings input_hashes seconds",
    "return_stats": "entity_id | n mean sd min max skewness excess_kurtosis jarque_bera adf_p",
    "value_at_risk": "entity_id date level method sample | var es is_valid",
    "covar": "source_id target_id date level method sample "
    "| covar delta_covar coes delta_coes fitted_quantile",
    "covar_static": "source_id target_id level method "
    "| source_var covar delta_covar coes delta_coes",
    "qr_coefficients": "source_id target_id fit level term | estimate std_error p_value pseudo_r2",
    "backtests": "measure source_id target_id level method sample "
    "| n violations hit_rate kupiec_p christoffersen_p tick_loss",
    "network_edges": "network level sample date source_id target_id | weight",
    "network_nodes": "network level sample date entity_id | in_degree out_degree in_strength "
    "out_strength eigenvector pagerank debtrank louvain infomap",
    "network_stats": "network level sample date | nodes edges density total_connectedness "
    "modularity",
    "sociomatrix_stats": "network level "
    "| grand_mean sender_p receiver_p effect_correlation dyadic_correlation",
    "entity_scores": "measure method sample level date entity_id | value rank",
    "systemic_indices": "index_name method sample level date | value",
}


@pytest.mark.parametrize("mart", PROMISED)
def test_a_mart_has_its_promised_columns_and_one_row_for_each_key(daily, mart):
    keys, values = (part.split() for part in PROMISED[mart].split("|"))
    rows = daily.rows(mart)
    assert {*keys, *values} <= set(rows.columns)
    assert not rows.empty
    assert not rows.duplicated(keys or None).any()


@pytest.mark.parametrize("study_name", ["monthly", "tiny", "cds_only", "edges_only"])
def test_every_mart_exists_with_the_same_types_whatever_the_study(warehouse, demo):
    assert warehouse.marts() == demo.marts()


@pytest.mark.parametrize("study_name", ["demo", "cds_only"])
def test_every_mart_and_column_is_described(warehouse):
    comments = warehouse.query("""
        select name, comment from (
            select schema_name, internal, table_name as name, comment from duckdb_tables()
            union all select schema_name, internal, view_name, comment from duckdb_views()
            union all select schema_name, internal, table_name || '.' || column_name, comment
            from duckdb_columns()
        )
        where schema_name = 'main' and not internal
    """).set_index("name")["comment"]
    assert {"backtests", "covar", "covar.delta_covar"} <= set(comments.index)
    assert list(comments.index[comments.fillna("").str.strip() == ""]) == []


@pytest.mark.parametrize("study_name", STUDIES)
def test_no_figure_is_nan_or_infinite(warehouse):
    counts = [
        f"select '{mart}.{column}' as name, count(*) as n "
        f'from {mart} where not isfinite("{column}")'
        for mart, columns in warehouse.marts().items()
        for column, kind in columns.items()
        if kind in ("DOUBLE", "FLOAT")
    ]
    found = warehouse.query(" union all ".join(counts))
    assert list(found.name[found.n > 0]) == []


def test_a_build_records_its_settings_and_inputs(tiny):
    build = tiny.row("builds")
    settings = json.loads(build.settings)
    assert (settings["name"], settings["levels"], settings["window"]) == (
        "study",
        [0.15, 0.05],
        250,
    )
    assert list(json.loads(build.input_hashes)) == ["prices.csv"]


def test_a_renamed_warehouse_works_in_plain_duckdb(weekly, tmp_path):
    renamed = Warehouse(shutil.copy(weekly.path, tmp_path / "last quarter.duckdb"))
    with duckdb.connect(renamed.path, read_only=True) as connection:
        for mart in weekly.marts():
            assert len(connection.execute(f"from {mart}").df()) == len(weekly.rows(mart)), mart
    assert renamed.rows("covar").equals(weekly.rows("covar"))


def test_the_file_is_in_the_storage_format_of_duckdb_1(tiny):
    tags = tiny.query("select tags from duckdb_databases() where path is not null").tags.item()
    assert tags["storage_version"].startswith("v1.0.0")
