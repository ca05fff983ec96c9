"""Real studies and their published figures, which are kept outside the repository."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

import tailhouse
from helpers import CHECKOUT, Warehouse, run_cli


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder that holds `data/` and `reference/`."""
    folder = Path(os.environ.get("TAILHOUSE_SHARED") or CHECKOUT.parent / "shared")
    if not (folder / "data").is_dir() or not (folder / "reference").is_dir():
        pytest.skip(f"{folder} has no data/ and reference/. Set TAILHOUSE_SHARED to their folder.")
    return folder


@pytest.fixture(scope="session")
def build_real(shared: Path, tmp_path_factory: pytest.TempPathFactory) -> Callable[..., Warehouse]:
    """Build a study of `data/` by name, outside its folder. Keywords are settings."""

    def build_real(name: str, **settings: Any) -> Warehouse:
        out = tmp_path_factory.mktemp(name) / "warehouse.duckdb"
        return Warehouse(tailhouse.build(shared / "data" / name, out=out, settings=settings))

    return build_real


@pytest.fixture(scope="session")
def us_financials(shared: Path, tmp_path_factory: pytest.TempPathFactory) -> Warehouse:
    """Built by the command line, with default settings."""
    out = tmp_path_factory.mktemp("us-financials") / "warehouse.duckdb"
    finished = run_cli("build", shared / "data" / "us-financials", "--out", out)
    assert finished.returncode == 0, finished.stderr
    print(finished.stderr, finished.stdout)
    return Warehouse(out)
