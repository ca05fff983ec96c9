"""A long build is announced with a count of its fits."""

import shutil

import numpy as np
import pandas as pd
import pytest

from helpers import Study, run_cli
from helpers.methods import FAMILIES
from helpers.studies import random_returns
from tailhouse.pipeline.freshness import keeps_most_fits
from tailhouse.pipeline.workload import loads
from tailhouse.study.loading import load_study


def test_the_counts_are_near_what_a_build_fitted(demo):
    expected = {load.family: load.fits for load in loads(load_study(demo.path.parent))}
    tasks = "select count(distinct fit_key) from main_intermediate.int_{}_qrf"
    counts = demo.query(f"""
        select
            ({tasks.format("var")}) + ({tasks.format("covar")})
                + ({tasks.format("covar_static")}) as qrf,
            (select count(*) from covar where method like 'qr%' and method != 'qrf'
                and sample = 'forecast') as qr,
            (select count(*) from frm_fits) as frm,
            (select count(*) from (from covar union all by name from value_at_risk)
                where method in ('dcc', 'garch') and level = 0.05
                and sample = 'forecast') // 62 as srisk
    """)
    # Two of its ten institutions live for only a part of the study.
    for measure, fitted in counts.iloc[0].items():
        assert fitted <= expected[measure] == pytest.approx(fitted, rel=0.5), measure


def test_only_a_long_build_is_announced(tiny, tmp_path):
    dates, ids = pd.bdate_range("2005-01-03", periods=3000), [f"F{i}" for i in range(30)]
    Study({"returns": random_returns(np.random.default_rng(0), dates, ids)}).write(tmp_path)
    notice = run_cli("check", tmp_path).stdout
    assert "raise qrf.refit_every" in notice
    assert "measures=[qr]" in notice
    assert "From scratch" not in run_cli("check", tiny.path.with_name("study")).stdout


@pytest.mark.parametrize(
    ("new_dates", "settings", "is_update"),
    [
        (1, {}, True),
        (30, {}, False),
        (30, {"end_date": "2022-04-12"}, True),
        (1, {"window": 100}, False),
    ],
)
def test_a_small_update_is_told_from_a_refit(tiny, tmp_path, new_dates, settings, is_update):
    study = shutil.copytree(tiny.path.with_name("study"), tmp_path / "study")
    with (study / "prices.csv").open("a") as prices:
        dates = pd.bdate_range("2022-04-12", periods=new_dates)
        prices.writelines(f"{date:%Y-%m-%d},{50 + i}\n" for i, date in enumerate(dates))
    loaded = load_study(study, {"levels": [0.15, 0.05], **settings})
    assert keeps_most_fits(tiny.path, loaded) == is_update


def test_every_measure_is_counted(demo):
    assert {load.family for load in loads(load_study(demo.path.parent))} == set(FAMILIES)
