"""Warehouses that the whole run shares. Each is built once, however many workers there are.

Tests only read them: copy one before doing anything that could change it.
"""

import gc
import os
import shutil
from contextlib import ExitStack
from functools import cache

import pytest
from filelock import FileLock
from threadpoolctl import threadpool_limits

from helpers import Study, Warehouse, cds, changes, groups, networks, run_cli, studies
from helpers.options import default_settings
from helpers.twin import Market
from tailhouse.fitting import kernels
from tailhouse.registry import FAMILIES

SHARED = (
    "daily",
    "weekly",
    "monthly",
    "unlagged",
    "degenerate",
    "tiny",
    "cds_only",
    "edges_only",
    "credit",
    "complete",
    "changing",
    "grouped",
    "demo",
)


def pytest_collection_finish():
    """Each collection of garbage would visit all that the imports made."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Send the tests of one warehouse to one worker, so that no other waits for its build."""
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        used = [parameters.get("study_name"), *getattr(item, "fixturenames", [])]
        if name := next((name for name in SHARED if name in used), None):
            item.add_marker(pytest.mark.xdist_group(name))


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """The workers already fill the cores, and BLAS is many times slower when it must share."""
    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session")
def build_once(tmp_path_factory):
    """`build_once(name, build)`, where `build(folder)` leaves a tailhouse.duckdb in the folder."""
    root, open_ones = tmp_path_factory.getbasetemp(), ExitStack()
    if "PYTEST_XDIST_WORKER" in os.environ:
        root = root.parent
    # On a new machine, each worker would otherwise compile all of it.
    with FileLock(root / "compiling.lock"):
        settings = default_settings().model_copy(update={"measures": tuple(FAMILIES)})
        kernels.compile_ahead(settings)
        # And each would parse the project, and run every model for want of a blueprint.
        if not (root / "first.duckdb").exists():
            Study(studies.tiny().inputs, {"measures": []}).build(
                root / "first", root / "first.duckdb"
            )
        kernels.wait_for_solvers("tailhouse_models.warming")

    def build_once(name, build):
        # Every path holds a space and a quote.
        folder = root / f"the user's {name}"
        built = root / f"{name}.built"
        with FileLock(root / f"{name}.lock"):
            if not built.exists():
                build(folder)
                built.touch()
        return open_ones.enter_context(Warehouse(folder / "tailhouse.duckdb").held_open())

    with open_ones:
        yield build_once


def through_cli(folder, *arguments):
    """Run a command that builds in `folder`, and keep what it printed beside that."""
    finished = run_cli(*arguments)
    assert finished.returncode == 0, finished.stderr
    folder.with_suffix(".txt").write_text(finished.stdout, encoding="utf-8")


@pytest.fixture(scope="session")
def daily(build_once):
    return build_once("daily", studies.daily().build)


@pytest.fixture(scope="session")
def weekly(build_once):
    return build_once("weekly", studies.weekly().build)


@pytest.fixture(scope="session")
def monthly(build_once):
    return build_once("monthly", studies.monthly().build)


@pytest.fixture(scope="session")
def unlagged(build_once):
    return build_once("unlagged", studies.unlagged().build)


@pytest.fixture(scope="session")
def degenerate(build_once):
    return build_once("degenerate", studies.degenerate().build)


@pytest.fixture(scope="session")
def cds_only(build_once, tiny):
    """Built over a copy of `tiny`, as when a user changes a study and builds it again."""

    def build(folder):
        folder.mkdir(exist_ok=True)
        shutil.copy(tiny.path, folder)
        studies.cds_only().build(folder)

    return build_once("cds_only", build)


@pytest.fixture(scope="session")
def edges_only(build_once):
    return build_once("edges_only", networks.edges_only().build)


@pytest.fixture(scope="session")
def credit(build_once):
    return build_once("credit", cds.ragged_study().build)


@pytest.fixture(scope="session")
def complete(build_once):
    return build_once("complete", studies.complete().build)


@pytest.fixture(scope="session")
def changing(build_once):
    return build_once("changing", changes.ChangingStudy(changes.SEED).now().build)


@pytest.fixture(scope="session")
def grouped(build_once):
    return build_once("grouped", groups.STUDY.build)


@pytest.fixture(scope="session")
def tiny(build_once):
    """Built by the command line, with --out. Its study is the folder `study` beside it."""

    def build(folder):
        study = studies.tiny().write(folder / "study")
        out = folder / "tailhouse.duckdb"
        through_cli(folder, "build", study, "--out", out, "--set", "levels=[0.15, 0.05]")

    return build_once("tiny", build)


@pytest.fixture(scope="session")
def demo(build_once):
    return build_once("demo", lambda folder: through_cli(folder, "demo", folder))


@pytest.fixture(scope="session")
def printed():
    """What the command line printed as it built `tiny` or `demo`."""
    return lambda warehouse: warehouse.path.parent.with_suffix(".txt").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def twin_of():
    """The plain twin of one of `helpers.studies`, by name."""
    return cache(lambda name: Market(getattr(studies, name)()))


@pytest.fixture
def warehouse(request, study_name):
    """The shared warehouse that a test's `study_name` parameter names."""
    return request.getfixturevalue(study_name)


@pytest.fixture
def market(twin_of, study_name):
    """The twin of the study that a test's `study_name` parameter names."""
    return twin_of(study_name)
