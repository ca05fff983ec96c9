"""How often the 90% intervals hold a known contribution or rank. It needs no real data."""

import numpy as np
import pytest
from scipy.stats import rankdata

from helpers.intervals import CLUSTERED, GAUSSIAN, LEVELS, Process, coverage, draws_of, panel_of
from helpers.options import default_options

STUDIES, DRAWS = 400, 200
each_process = pytest.mark.parametrize(
    "process", [GAUSSIAN, CLUSTERED], ids=["gaussian", "clustered"]
)


@each_process
@pytest.mark.parametrize(("dates", "lived"), [(1000, None), (2500, None), (2500, 1000)])
def test_intervals_cover_the_contribution(process, dates, lived):
    shares = coverage(process, STUDIES, dates, DRAWS, lived)
    print(f"{process}, {lived or dates} of {dates} dates: {shares} at {LEVELS}")
    assert ((shares >= 0.85) & (shares <= 0.96)).all()


def test_they_cover_it_under_a_process_that_had_no_part_in_their_calibration():
    shares = coverage(Process(0.12, 0.80, student_df=8), STUDIES, 1500, DRAWS)
    print(f"{shares} at {LEVELS}")
    assert ((shares >= 0.85) & (shares <= 0.96)).all()


@each_process
@pytest.mark.parametrize(("dates", "level"), [(100, 0.05), (500, 0.01)])
def test_the_shortest_histories_that_get_an_interval(process, dates, level):
    share = coverage(process, STUDIES, dates, DRAWS)[LEVELS.index(level)]
    print(f"{process}, {dates} dates: {share} at {level}")
    assert 0.85 <= share <= 0.97


@each_process
def test_rank_intervals_cover_the_true_ranks(process):
    correlations, true_ranks = np.linspace(0.75, 0.5, 6), np.arange(1, 7)[:, None]
    options, covers = default_options(levels=list(LEVELS), bootstrap={"draws": 100}), []
    studies = process.simulate(np.random.default_rng(2), 200, 1000, correlations)
    for seed, returns in enumerate(studies):
        draws = draws_of(panel_of(returns), options.changed(seed=seed))
        ranks = rankdata(draws, method="min", axis=0)
        lower, upper = np.quantile(ranks, [0.05, 0.95], axis=1, method="inverted_cdf")
        covers.append((lower <= true_ranks) & (true_ranks <= upper))
    shares = np.mean(covers, axis=(0, 1))
    print(f"{process}, ranks: {shares} at {LEVELS}")
    assert (shares >= 0.85).all()  # Ranks are whole numbers, so they may well cover more.
