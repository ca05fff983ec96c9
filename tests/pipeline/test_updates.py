"""An updated warehouse is the one that a fresh build would give, for much less work."""

import shutil

import pandas as pd
import pytest

from helpers import run_cli
from helpers.changes import SEED, ChangingStudy, differences
from tailhouse.fitting import fingerprints
from tailhouse.pipeline.freshness import mark_of, stored_mark
from tailhouse.registry import FAMILIES
from tailhouse.study.loading import load_study


@pytest.fixture
def folder(changing, tmp_path):
    return shutil.copytree(changing.path.parent, tmp_path / "study")


def last_build(warehouse):
    return warehouse.query("from builds order by built_at desc").iloc[0]


def test_after_any_changes_every_mart_equals_a_fresh_builds(changing, folder, tmp_path):
    """`make validate` runs a longer chain, and compares after each change."""
    assert set(FAMILIES) == set(
        changing.query("select unnest(measures) as name from main_staging.stg_settings").name
    )
    study = ChangingStudy(SEED)
    for change in study.shuffled_changes():
        change()
    updated = study.now().build(folder)
    fresh = study.now().build(folder, tmp_path / "fresh.duckdb")
    assert not differences(updated, fresh)
    assert last_build(fresh).tasks_kept == 0 < last_build(updated).tasks_kept


def test_full_results_wait_for_their_refit_while_forecasts_move_on(changing, folder):
    study = ChangingStudy(SEED)
    study.settings["full_refit_every"] = 3
    study.append(2)
    held, fitted_to = study.now().build(folder), last_build(changing).fitted_to
    assert last_build(held).fitted_to == fitted_to == changing.rows("prices").date.max()
    assert last_build(held).tasks_fitted < last_build(held).tasks_kept
    for mart in ("covar_static", "qr_coefficients", "social_estimates", "contribution_intervals"):
        pd.testing.assert_frame_equal(held.rows(mart), changing.rows(mart), check_exact=True)
    for mart in ("value_at_risk", "covar", "entity_scores", "network_edges", "network_stats"):
        whole = {"network": "delta_covar_qr_static"} if "network" in mart else {"sample": "full"}
        assert set(held.rows(mart, **whole).fitted_to) == {fitted_to}
        assert held.rows(mart, sample="forecast").fitted_to.isna().all()
    for mart in ("value_at_risk", "covar", "multi_covar"):
        pd.testing.assert_frame_equal(*(w.rows(mart, sample="full") for w in (held, changing)))

    tomorrow = {"date": fitted_to + pd.offsets.BDay(), "sample": "forecast"}
    before, after = (w.rows("covar", **tomorrow) for w in (changing, held))
    assert before.fitted_quantile.isna().all()
    assert after[after.method != "cocaviar"].fitted_quantile.notna().all()
    pd.testing.assert_series_equal(before.covar, after.covar)

    study.append(1)
    refitted = study.now().build(folder)
    last_date = refitted.rows("prices").date.max()
    assert set(refitted.rows("covar_static").fitted_to) == {last_date}
    assert refitted.rows("covar", sample="full").date.max() == last_date


def test_an_unchanged_study_says_so_and_is_left_alone(changing, folder):
    file = folder / "tailhouse.duckdb"
    (folder / "prices.csv").touch()
    before = file.stat()
    name = f"name={changing.path.parent.name}"
    finished = run_cli("build", folder, "--set", name, "--set", "threads=1")
    assert "Nothing has changed" in finished.stdout
    assert (file.stat().st_ino, file.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_no_code_is_left_to_parse_once_dbts_threads_start(monkeypatch):
    for remembering in (fingerprints.code_version, fingerprints._source_and_imports):
        remembering.cache_clear()
    fingerprints.statistics_version()  # as the plugin does
    monkeypatch.setattr(fingerprints, "ast", None)
    assert fingerprints.code_version("tailhouse_models.methods.srisk.dated")


@pytest.mark.parametrize("upgraded", ["scipy", "numba", "pandas"])
def test_an_upgraded_library_is_a_change(changing, monkeypatch, upgraded):
    study, known = load_study(changing.path.parent), fingerprints._source_and_imports
    assert stored_mark(changing.path) == mark_of(study)
    monkeypatch.setattr(fingerprints, "code_version", fingerprints.code_version.__wrapped__)
    monkeypatch.setattr(
        fingerprints,
        "_source_and_imports",
        lambda name: ("99.0", []) if name.startswith(upgraded) else known(name),
    )
    assert stored_mark(changing.path) != mark_of(study)
