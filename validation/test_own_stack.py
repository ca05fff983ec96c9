"""A real study from every kind of source, and the package as others install it."""

import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import polars as pl
import pytest
import yaml

import tailhouse
from helpers import CHECKOUT, Warehouse, sources, studies
from helpers.changes import differences
from helpers.postgres import PASSWORD, postgres_server

SETTINGS = {"name": "Spanish banks", "measures": ["qr", "spillover"], "bootstrap.draws": 20}


def test_spanish_banks_give_the_same_marts_from_every_source(shared, tmp_path, monkeypatch):
    study = shared / "data" / "spanish-banks"
    settings = yaml.safe_load((study / "study.yml").read_text("utf-8")) | SETTINGS
    frames = {}
    for file in study.glob("*.csv"):
        frame = pd.read_csv(file, engine="pyarrow")
        frames[file.stem] = frame.assign(
            **{c: pd.to_datetime(frame[c]) for c in frame if c.endswith("date")}
        )
    expected = Warehouse(tailhouse.build(study, tmp_path / "files.duckdb", SETTINGS))

    with postgres_server() as address:
        monkeypatch.setenv("TAILHOUSE_CONNECTION_DESK", address)
        stores = [sources.to_sqlite, sources.to_duckdb, sources.to_partitions]
        stores.append(lambda frames, _: sources.to_postgres(frames, address))
        built = []
        for number, store in enumerate(stores):
            (folder := tmp_path / str(number)).mkdir()
            built.append(
                tailhouse.build(folder, settings=settings | {"inputs": store(frames, folder)})
            )
    polars = {name: pl.from_pandas(frame) for name, frame in frames.items()}
    built.append(tailhouse.build(polars, tmp_path / "frames.duckdb", settings))
    for file in built:
        assert set(differences(Warehouse(file), expected)) <= {"data_issues"}, file
        issues = (
            own.rows("data_issues").drop(columns="file") for own in (Warehouse(file), expected)
        )
        assert len({frozenset(map(str, rows.values)) for rows in issues}) == 1
        assert PASSWORD.encode() not in file.read_bytes()


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_installed_elsewhere_it_builds_updates_and_exports_own_models(origin, tmp_path):
    def run(*command):
        finished = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert finished.returncode == 0, finished.stderr
        return finished.stdout

    uv = shutil.which("uv", path=Path(sys.executable).parent)
    run(uv, "venv", "--python", sys.executable, "env")
    if origin == "wheel":
        run(uv, "build", "--wheel", "--out-dir=dist", CHECKOUT)
    package = next(tmp_path.glob("dist/*.whl"), f"git+{CHECKOUT.as_uri()}")
    run(uv, "pip", "install", "--python=env", package)

    [program] = tmp_path.glob("env/*/tailhouse*")
    run(program, "init", "study")
    prices = studies.tiny().write(tmp_path / "study") / "prices.csv"
    build = (program, "build", "study", "--models=study/models", "--set=measures=[]")
    run(*build)
    prices.write_text(prices.read_text() + "2022-04-12,36\n")
    run(*build)
    run(program, "export", "study", "--out=export")
    worst = pd.read_parquet(tmp_path / "export" / "worst_periods.parquet")
    assert set(map(str, worst.date)) == {"2022-04-12"}
