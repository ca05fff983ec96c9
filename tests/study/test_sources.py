"""Inputs from databases, partitioned folders and data frames: read as files are, and confined."""

import sqlite3
import threading
import time
import traceback
from contextlib import closing

import duckdb
import pandas as pd
import polars as pl
import psycopg
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from helpers import Study, assert_refused, run_cli, sources, studies
from helpers.postgres import PASSWORD, USER, copy_to_postgres, free_port, postgres_server
from tailhouse.errors import InputError
from tailhouse.study.exposures import TOTALS
from tailhouse.study.loading import load_frames, load_study
from tailhouse.study.readers import limits

pytestmark = pytest.mark.xdist_group("sources")

VARIABLE = "TAILHOUSE_CONNECTION_DESK"
ENTITIES = pd.DataFrame({"entity_id": list("ABCD"), "country": ["NA", "ES", "ES", None]})
INPUTS = studies.complete().inputs | {"entities": ENTITIES}
INPUTS["balance_sheets"] = INPUTS["balance_sheets"].drop(columns=TOTALS)
FRAMES = {
    name: frame.rename_axis("date").reset_index() if frame.index.dtype.kind == "M" else frame
    for name, frame in INPUTS.items()
}
PRICES = {"prices": FRAMES["prices"]}


@pytest.fixture(scope="module")
def address():
    with postgres_server() as address:
        yield address


@pytest.fixture
def server(address, monkeypatch):
    monkeypatch.setenv(VARIABLE, address)
    copy_to_postgres(address, "prices", FRAMES["prices"])
    return address


@pytest.fixture(scope="module")
def from_files(tmp_path_factory):
    return load_study(Study(INPUTS).write(tmp_path_factory.mktemp("files")))


def assert_reads_alike(study, expected, names=FRAMES):
    def rows(study, name):
        frame = study.tables[name].to_pandas().drop(columns="file", errors="ignore")
        frame = frame.astype({c: str for c in ("series_id", "covariates") if c in frame})
        return frame.sort_values(list(frame)[:2]).reset_index(drop=True)

    for name in names:
        assert len(study.tables[name])
        pd.testing.assert_frame_equal(rows(study, name), rows(expected, name), check_exact=True)
    assert study.tables["findings"].to_pylist() == []


def refusal_of(folder, **source):
    """With all that a traceback would show."""
    with pytest.raises(InputError) as error:
        load_study(folder, {"inputs": {"prices": source}})
    said = traceback.format_exception(error.value, limit=0)
    assert len(said) == 1
    return said[0]


@pytest.mark.parametrize("store", [sources.to_sqlite, sources.to_duckdb, sources.to_partitions])
def test_a_database_or_a_partitioned_folder_reads_as_files_do(store, tmp_path, from_files):
    assert_reads_alike(load_study(tmp_path, {"inputs": store(FRAMES, tmp_path)}), from_files)


def test_a_server_reads_as_files_do_and_its_address_is_kept_nowhere(server, tmp_path, from_files):
    study = load_study(tmp_path, {"inputs": sources.to_postgres(FRAMES, server)})
    assert_reads_alike(study, from_files)
    assert not any(secret in repr(study) for secret in (PASSWORD, USER, "127.0.0.1"))


@pytest.mark.parametrize("kind", [lambda frame: frame, pl.from_pandas, pa.table])
def test_data_frames_read_as_files_do(kind, tmp_path, from_files):
    frames = {name: kind(frame) for name, frame in FRAMES.items()}
    assert_reads_alike(load_frames(frames, tmp_path), from_files)


@pytest.mark.parametrize(
    "shaped",
    [
        lambda prices: prices,
        lambda prices: prices.tz_localize("Asia/Tokyo"),
        lambda prices: prices.to_period("D"),
        lambda prices: prices.rename_axis(index="date", columns="ticker").stack().rename("close"),
        lambda prices: pd.concat({"Close": prices, "Volume": prices.round() * 1000}, axis=1),
    ],
    ids=["index", "zone", "periods", "series", "yfinance"],
)
def test_the_usual_shapes_of_pandas(shaped, tmp_path, from_files):
    study = load_frames({"prices": shaped(INPUTS["prices"])}, tmp_path)
    assert_reads_alike(study, from_files, ["prices"])


@pytest.mark.parametrize(
    ("frames", "phrase"),
    [
        ({"price": FRAMES["prices"]}, "Did you mean 'prices'"),
        ({"prices": [1, 2]}, "is a list"),
        ({"entities": ENTITIES}, "no input to build from"),
        ({"prices": INPUTS["prices"], "returns": INPUTS["prices"]}, "both prices and returns"),
        ({"prices": INPUTS["prices"].astype(object).assign(B=["oops"] + [1.0] * 172)}, "oops"),
        ({"prices": INPUTS["prices"].set_axis(list("AABC"), axis=1)}, "'A'"),
    ],
)
def test_data_frames_meet_the_same_checks(frames, phrase, tmp_path):
    with pytest.raises(InputError, match=phrase):
        load_frames(frames, tmp_path)


def test_a_database_named_like_an_input_needs_no_setting(tmp_path, from_files):
    with duckdb.connect(tmp_path / "prices.duckdb") as database:
        database.from_df(FRAMES["prices"]).create("closes")
    with closing(sqlite3.connect(tmp_path / "cds.db")) as database:
        FRAMES["cds"].to_sql("cds", database, index=False)
        ENTITIES.to_sql("other", database)
    assert_reads_alike(load_study(tmp_path), from_files, ["prices", "cds"])

    Study({"prices": 2 * INPUTS["prices"]}).write(tmp_path)
    study = load_study(tmp_path)
    assert study.tables["findings"]["file"].to_pylist() == ["prices.duckdb"]
    assert study.files[0].file == "prices.csv"


def test_a_warehouse_named_like_an_input_is_no_input(tmp_path):
    with duckdb.connect(tmp_path / "cds.duckdb") as database:
        database.execute(
            "create schema main_staging; create table main_staging.stg_request (x int)"
        )
    assert len(load_study(Study(PRICES).write(tmp_path)).tables["cds"]) == 0


def test_partitions_by_id_keep_their_ids(tmp_path):
    for ticker in ("0005", "A%2FB"):
        (folder := tmp_path / "prices.parquet" / f"ticker={ticker}" / "bucket=3").mkdir(
            parents=True
        )
        pq.write_table(
            pa.table(FRAMES["prices"][["date"]].assign(close=FRAMES["prices"].A)),
            folder / "0.parquet",
        )
    assert load_study(tmp_path).files[0].series == ("0005", "A/B")
    (tmp_path / "prices.parquet" / "_delta_log").mkdir()
    with pytest.raises(InputError, match="deleted rows"):
        load_study(tmp_path)


LONG = FRAMES["prices"].melt("date", var_name="ticker", value_name="close")
EARLY = LONG.date < "2020-11-01"


@pytest.mark.parametrize(
    ("frame", "keys"),
    [
        (LONG.assign(loaded_at=LONG.date + pd.Timedelta("30h"), date=LONG.date.dt.date), ["date"]),
        (LONG.assign(dt=LONG.date.dt.strftime("%Y-%m-01")), ["dt", "ticker"]),
    ],
    ids=["the date is only in the key", "the key only divides"],
)
def test_a_partitions_date_is_the_right_one(frame, keys, tmp_path, from_files):
    pq.write_to_dataset(pa.table(frame), tmp_path / "prices", partition_cols=keys)
    assert sorted(load_study(tmp_path).tables["prices"]["date"].to_pylist()) == sorted(
        LONG.date.dt.date
    )


def test_a_numbered_partition_is_not_run_together_with_another(tmp_path):
    spreads = LONG.rename(columns={"close": "spread"}).assign(tenor=1 + 4 * EARLY)
    pq.write_to_dataset(pa.table(spreads), tmp_path / "cds", partition_cols=["tenor"])
    assert len(load_study(tmp_path).tables["cds"]) == EARLY.sum()


def test_folders_that_may_be_ids_are_refused(tmp_path):
    for ticker, rows in {"A": EARLY, "B": ~EARLY}.items():
        (tmp_path / "prices" / ticker).mkdir(parents=True)
        own = LONG[rows & (LONG.ticker == ticker)].drop(columns="ticker")
        own.to_parquet(tmp_path / "prices" / ticker / "data.parquet", index=False)
    with pytest.raises(InputError, match="ticker=ALPHA"):
        load_study(tmp_path)


def test_a_databases_odd_types(tmp_path):
    sources.to_duckdb({"prices": LONG}, tmp_path)
    query = """
        select date, ascii(ticker)::decimal(9, 2) as permno, close, uuid() as key, [1] as flags
        from desk.prices
    """
    study = load_study(tmp_path, {"inputs.prices": {"database": "quotes.duckdb", "query": query}})
    assert sorted(study.files[0].series) == ["65", "66", "67", "68"]
    endless = "select date, ticker, close from desk.prices union all select 'infinity', 'A', 1"
    endless = f"select * replace (date::date as date) from ({endless})"
    study = load_study(tmp_path, {"inputs.prices": {"database": "quotes.duckdb", "query": endless}})
    assert study.tables["findings"]["kind"].to_pylist() == ["skipped_rows"]


def test_the_hash_follows_the_rows_alone(tmp_path):
    settings = {"inputs": sources.to_sqlite(PRICES, tmp_path)}

    def hashes_after(change):
        with closing(sqlite3.connect(tmp_path / "quotes.sqlite")) as database, database:
            database.execute(change)
        return load_study(tmp_path, settings).hashes

    before = hashes_after("select 1")
    assert hashes_after("create table other (x)") == before
    assert hashes_after('update "my prices" set A = A * (1 + 1e-15) where rowid = 5') != before


@pytest.mark.parametrize(
    ("store", "query", "phrase"),
    [
        (sources.to_duckdb, "from read_csv('{folder}/secret.csv')", "no other file"),
        (sources.to_duckdb, "from '{folder}/secret.csv'", "no other file"),
        (sources.to_duckdb, "attach '{folder}/new.duckdb'", "Only one query"),
        (sources.to_duckdb, "select 1; drop table desk.prices", "Only one query"),
        (sources.to_duckdb, "copy desk.prices to '{folder}/new.csv'", "Only one query"),
        (sources.to_duckdb, "from range(10_000_000_000)", "over the limit"),
        (
            sources.to_duckdb,
            "select sum(hash(range)) from range(1_000_000_000_000)",
            "stopped after",
        ),
        (sources.to_sqlite, "attach '{folder}/new.sqlite' as new", "Only one query"),
        (sources.to_sqlite, "vacuum into '{folder}/new.sqlite'", "Only one query"),
        (sources.to_sqlite, 'delete from "my prices"', "Only one query"),
        (sources.to_sqlite, "select 1; select 2", "one statement"),
        (sources.to_sqlite, """select '"', "tiker" from "my prices" """, "no such column: tiker"),
        (
            sources.to_sqlite,
            "with t as (select 1 union all select * from t) select count(*) from t",
            "stopped after",
        ),
    ],
)
def test_a_query_of_a_file_only_reads_that_file(store, query, phrase, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 500_000)
    monkeypatch.setattr(limits, "QUERY_SECONDS", 1 if phrase == "stopped after" else 600)
    database = store(PRICES, tmp_path)["prices"]["database"]
    FRAMES["prices"].to_csv(tmp_path / "secret.csv")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    assert phrase in refusal_of(tmp_path, database=database, query=query.format(folder=tmp_path))
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_a_file_outside_the_study_needs_a_connection(tmp_path, monkeypatch, from_files):
    sources.to_sqlite(PRICES, tmp_path)
    (study := tmp_path / "study").mkdir()
    for path in ("../quotes.sqlite", str(tmp_path / "quotes.sqlite")):
        assert "only files in its own folder" in refusal_of(study, database=path)
    assert f"{VARIABLE}.\nThat variable is not set" in refusal_of(study, connection="desk")
    monkeypatch.setenv(VARIABLE, str(tmp_path / "quotes.sqlite"))
    loaded = load_study(study, {"inputs.prices": {"connection": "desk"}})
    assert_reads_alike(loaded, from_files, ["prices"])
    assert "Did you mean 'my prices'" in refusal_of(study, connection="desk", table="my price")


@pytest.mark.parametrize(
    ("query", "phrase"),
    [
        ("select pg_read_file('PG_VERSION')", "may not use pg_read_file"),
        ("select ('PG_VERSION'::text).PG_READ_FILE", "may not use pg_read_file"),
        (
            "select query_to_xml('select pg_read' || '_file(1)', true, true, '')",
            "may not use query_to_xml",
        ),
        ("select U&\"pg_read\\005ffile\"('PG_VERSION')", "may not use u&"),
        ("select inet_server_addr()", "may not use inet_server_addr"),
        ("select 1; commit; drop table prices", "Only one query"),
        ("with gone as (delete from prices returning *) select * from gone", "PostgreSQL says"),
        ("copy prices to 'copy.csv'", "Only one query"),
    ],
)
def test_a_query_of_a_server_only_reads_its_tables(server, query, phrase, tmp_path):
    assert phrase in refusal_of(tmp_path, connection="desk", query=query)
    with psycopg.connect(server) as check:
        assert check.execute("select count(*) from prices").fetchone() == (len(FRAMES["prices"]),)


def test_a_servers_time_limit_is_for_the_whole_query(server, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "QUERY_SECONDS", 1)
    monkeypatch.setattr("tailhouse.study.sources.rows.BATCH_ROWS", 1)
    with psycopg.connect(server) as owner:
        owner.execute("create or replace view slow as select *, pg_sleep(0.2)::text from prices")
    try:
        assert "stopped after" in refusal_of(tmp_path, connection="desk", table="slow")
    finally:
        with psycopg.connect(server) as owner:
            owner.execute("drop view slow")


def test_a_servers_own_types(server, tmp_path):
    query = """
        select (date || ' 00:00+09')::timestamptz as date, round("A"::numeric, 3) as "A", "B"::real
        from prices
    """
    study = load_study(
        tmp_path,
        {
            "inputs.prices": {"connection": "desk", "query": query},
            "files.prices": {"timezone": "+09:00"},
        },
    )
    read = (
        study.tables["prices"].to_pandas().pivot(index="date", columns="series_id", values="value")
    )
    assert list(read.index) == list(FRAMES["prices"].date.dt.date)
    assert read[["A", "B"]].to_numpy() == pytest.approx(
        INPUTS["prices"][["A", "B"]].to_numpy(), abs=6e-4
    )


@pytest.mark.parametrize(
    ("spoil", "table", "phrase"),
    [
        (
            lambda a: a.replace(PASSWORD, f"{PASSWORD}x"),
            "prices",
            "refused the user or the password",
        ),
        (lambda a: a.replace("/postgres", "/absent"), "prices", "no database of that name"),
        (lambda a: f"{a.rpartition(':')[0]}:{free_port()}/postgres", "prices", "cannot be reached"),
        (lambda a: a.replace(PASSWORD, f"{PASSWORD}%zz"), "prices", "address cannot be read"),
        (lambda a: a.replace("postgresql", "mysql"), "prices", "must be a postgresql://"),
        (lambda a: a, "price", "no table 'price'. Did you mean 'prices'"),
    ],
    ids=["password", "database", "port", "address", "kind", "table"],
)
def test_a_failure_names_its_cause_and_no_secret(
    server, spoil, table, phrase, tmp_path, monkeypatch
):
    monkeypatch.setenv(VARIABLE, spoil(server))
    message = refusal_of(tmp_path, connection="desk", table=table)
    assert phrase in message and VARIABLE in message
    assert not any(secret in message for secret in (PASSWORD, USER, "127.0.0.1"))


@pytest.mark.parametrize("key", ["database", "connection", "password"])
def test_an_address_in_the_study_is_refused_and_not_repeated(key, tmp_path):
    message = refusal_of(tmp_path, **{key: f"postgresql://me:{PASSWORD}@127.0.0.1/x"})
    assert "inputs.prices" in message and PASSWORD not in message


def test_a_dropped_connection_leaves_the_warehouse_alone(server, tmp_path):
    (tmp_path / "study.yml").write_text("inputs: {prices: {connection: desk, table: slow}}")
    (tmp_path / "tailhouse.duckdb").write_bytes(b"the last one")
    ending = "select pg_terminate_backend(pid) from pg_stat_activity where wait_event = 'PgSleep'"
    with psycopg.connect(server, autocommit=True) as other:
        other.execute("create view slow as select prices.* from prices, pg_sleep(60)")

        def drop():
            deadline = time.monotonic() + 60
            while not other.execute(ending).fetchall() and time.monotonic() < deadline:
                time.sleep(0.05)

        (dropping := threading.Thread(target=drop)).start()
        finished = run_cli("build", tmp_path, **{VARIABLE: server})
        dropping.join()
        other.execute("drop view slow")
    assert_refused(finished, "connection was lost")
    assert not any(own in finished.stdout + finished.stderr for own in (PASSWORD, "127.0.0.1"))
    assert (tmp_path / "tailhouse.duckdb").read_bytes() == b"the last one"
