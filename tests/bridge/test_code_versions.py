"""Editing a file refits just the fits that depend on it. The edits are to a copy of the code."""

import shutil
import subprocess
import sys
from importlib import import_module
from types import SimpleNamespace

import duckdb
import grimp
import pytest
from dbt.adapters.duckdb.relation import DuckDBRelation

from helpers.options import default_settings
from tailhouse.fitting import fingerprints, schemas
from tailhouse.fitting.fit_table import FitTable
from tailhouse_models.core.jobs import Job
from tailhouse_models.core.work import Work
from tailhouse_models.methods.empirical.monte_carlo import simulated_tails

PACKAGE = "tailhouse_models"


def forget():
    fingerprints.code_version.cache_clear()
    fingerprints._source_and_imports.cache_clear()


@pytest.fixture
def code(tmp_path, monkeypatch):
    skipped = shutil.ignore_patterns("__pycache__")
    copy = shutil.copytree(fingerprints.STATISTICS, tmp_path / PACKAGE, ignore=skipped)
    monkeypatch.setattr(fingerprints, "STATISTICS", copy)
    forget()
    yield copy
    forget()


def changed_by(file, modules):
    """The modules whose version moves when a line is added to the file."""
    before = {module: fingerprints.code_version(module) for module in modules}
    file.write_text(file.read_text() + "\nEDITED = True\n")
    forget()
    return {module for module in modules if fingerprints.code_version(module) != before[module]}


def test_each_file_is_a_new_version_of_just_the_fits_that_python_would_run_it_for(code):
    """grimp reads the imports independently."""
    graph = grimp.build_graph(PACKAGE, cache_dir=None)
    for module in graph.modules - {PACKAGE}:
        graph.add_import(importer=module, imported=module.rpartition(".")[0])
    things = (thing for module in graph.modules for thing in vars(import_module(module)).values())
    fits = {thing.fit.__module__ for thing in things if isinstance(thing, Job)}
    assert len(fits) > 10

    outcomes = set()
    for module in sorted(graph.modules):
        place = code.parent.joinpath(*module.split("."))
        file = place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
        expected = fits & {module, *graph.find_downstream_modules(module)}
        assert changed_by(file, fits) == expected, module
        outcomes.add(len(expected))
    assert {0, 1, len(fits)} <= outcomes


@pytest.mark.parametrize(
    ("statement", "file"),
    [
        ("from . import helper", "family/helper.py"),
        ("from .helper import VALUE", "family/helper.py"),
        ("from ..other.deep import VALUE", "other/deep.py"),
        ("from ..other.deep import VALUE", "other/__init__.py"),
        ("from ..other import VALUE", "other/deep.py"),
        ("def fit():\n    import tailhouse_models.other.deep", "other/deep.py"),
        ("", "family/__init__.py"),
    ],
)
def test_any_form_of_import_is_followed(code, statement, file):
    files = {"family/fit.py": statement, "other/__init__.py": "from .deep import VALUE"}
    for name in [
        *files,
        "family/__init__.py",
        "family/helper.py",
        "family/idle.py",
        "other/deep.py",
    ]:
        (code / name).parent.mkdir(exist_ok=True)
        (code / name).write_text(files.get(name, "VALUE = 1"))
    fit = {f"{PACKAGE}.family.fit"}
    assert changed_by(code / file, fit) == fit
    assert not changed_by(code / "family/idle.py", fit)


def test_a_fit_whose_edits_would_go_unseen_is_refused():
    with pytest.raises(ValueError, match="must live in tailhouse_models"):
        fingerprints.code_version("tailhouse.fitting.arrow")


def test_compiled_code_is_not_reused_after_an_edit_to_a_shared_kernel(tmp_path):
    skipped = shutil.ignore_patterns("__pycache__")
    solvers = (
        shutil.copytree(fingerprints.STATISTICS, tmp_path / PACKAGE, ignore=skipped) / "solvers"
    )
    (solvers / "probe.py").write_text(
        "from .compiling import entry_point\nfrom .vectors import padded\n"
        "@entry_point\ndef size(n): return padded(n)"
    )
    script = f"from {PACKAGE}.solvers.probe import size; print(size(1), len(size.stats.cache_hits))"

    def size_and_hits():
        command = [sys.executable, "-B", "-c", script]
        return subprocess.check_output(command, cwd=tmp_path, text=True).split()

    assert [size_and_hits(), size_and_hits()] == [["16", "0"], ["16", "1"]]
    vectors = solvers / "vectors.py"
    vectors.write_text(vectors.read_text().replace("LANES = 16", "LANES = 32"))
    assert size_and_hits() == ["32", "0"]


def test_a_stored_fit_is_redone_after_an_edit_to_its_code_and_kept_after_any_other(code):
    def fit(level):
        return simulated_tails(None, [level], seed=0)

    fit.__module__ = simulated_tails.__module__
    session, work = duckdb.connect(), Work(fit, [0.05, 0.01])

    def refitted():
        forget()
        dbt = SimpleNamespace(this=DuckDBRelation.create(identifier="fits"))
        table = FitTable(dbt, session, schemas.SIMULATED_TAILS)
        rows = table.update(work, default_settings()).read_all()
        session.execute("create table if not exists fits as from rows limit 0")
        session.execute("insert into fits from rows")
        return len(rows)

    assert [refitted(), refitted()] == [2, 0]
    for file, expected in {
        "methods/empirical/__init__.py": 2,
        "core/seeds.py": 2,
        "methods/qrf/dated.py": 0,
        "solvers/forest.py": 0,
    }.items():
        changed_by(code / file, [])
        assert refitted() == expected, file
