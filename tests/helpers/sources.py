"""The same inputs, kept in each place that a study can read from."""

import sqlite3
from contextlib import closing

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from helpers.postgres import copy_to_postgres


def shuffled(frame):
    """A database promises no order."""
    return frame.sample(frac=1, random_state=0).reset_index(drop=True)


def to_sqlite(frames, folder):
    with closing(sqlite3.connect(folder / "quotes.sqlite")) as database:
        for name, frame in frames.items():
            shuffled(frame).to_sql(f"my {name}", database, index=False)
    return {name: {"database": "quotes.sqlite", "table": f"my {name}"} for name in frames}


def to_duckdb(frames, folder):
    with duckdb.connect(folder / "quotes.duckdb") as database:
        database.execute("create schema desk")
        for name, frame in frames.items():
            database.from_df(shuffled(frame)).create(f"desk.{name}")
    return {name: {"database": "quotes.duckdb", "query": f"from desk.{name};"} for name in frames}


def to_postgres(frames, address):
    """The variable TAILHOUSE_CONNECTION_DESK must hold the address."""
    for name, frame in frames.items():
        copy_to_postgres(address, name, shuffled(frame))
    ways = [lambda name: {"table": name}, lambda name: {"query": f"select * from {name}; "}]
    return {name: {"connection": "desk", **ways[n % 2](name)} for n, name in enumerate(frames)}


def to_partitions(frames, folder):
    for name, frame in frames.items():
        if "date" in frame:
            frame, keys = (
                frame.assign(year=frame.date.dt.year, month=frame.date.dt.month),
                ["year", "month"],
            )
        else:
            keys = [frame.columns[0]]
        table = pa.Table.from_pandas(frame, preserve_index=False)
        pq.write_to_dataset(table, folder / name, partition_cols=keys)
        (folder / name / "_SUCCESS").touch()
    return {}
