"""The kernel's forests forecast as well as the library's."""

import numpy as np

from helpers.options import default_options
from tailhouse.fitting.jobs import read_panel, read_settings
from tailhouse_models.methods.qrf import dated
from tailhouse_models.solvers.forest import covar_leaf, grow, var_leaf
from tailhouse_models.solvers.quantile_regression import tick_loss

LEVELS, ENGINES, SEEDS = np.array([0.05, 0.01]), ("kernel", "library"), range(2)


def errors_by_engine(cases, leaf_of):
    """(engines, points, levels): each return less its forecast, over every seed."""
    return np.array(
        [
            np.concatenate(
                [
                    later[:, None]
                    - grow(x, y, 50, leaf_of(len(y)), seed + 9 * n, engine).quantiles(new, LEVELS)
                    for n, (x, y, new, later) in enumerate(cases)
                    for seed in SEEDS
                ]
            )
            for engine in ENGINES
        ]
    )


def forecasts(job, panel, count):
    """At least so many, evenly spaced. With 60, a few forests of 2008 move the 1% loss by 1.4%."""
    work = job.on(panel, default_options(samples=["forecast"]))
    for task in work.tasks[:: len(work.tasks) // count]:
        part, _, fit = work.arguments_of(task)
        x, y = np.column_stack([part.states, *part.returns[:-1]]), part.returns[-1]
        periods = fit.serves["forecast"]
        periods = periods[np.isfinite(x[periods].sum(axis=1) + y[periods])]
        yield x[fit.training], y[fit.training], x[periods], y[periods]


def test_tick_losses_on_us_financials_are_within_one_percent(us_financials):
    with us_financials.connect() as connection:
        settings = read_settings(connection.table("main_staging.stg_settings"))
        panel = read_panel(connection.table("main_intermediate.int_panel"), settings)
    for job, leaf_of in [
        (dated.VAR, lambda _: var_leaf(LEVELS)),
        (dated.COVAR, lambda rows: covar_leaf(LEVELS, rows)),
    ]:
        errors = errors_by_engine(list(forecasts(job, panel, 350)), leaf_of)
        kernel, library = tick_loss(errors, LEVELS).mean(axis=1)
        print(job.fit.__name__, kernel / library)
        np.testing.assert_allclose(kernel, library, rtol=0.01)


def test_breach_rates_on_noise_are_as_near_their_levels():
    rng = np.random.default_rng(0)
    shapes = [(1000, 6), 1000, (1000, 6), 1000]
    cases = [[rng.standard_t(5, shape) for shape in shapes] for _ in range(20)]
    kernel, library = (errors_by_engine(cases, lambda _: var_leaf(LEVELS)) < 0).mean(axis=1)
    print(kernel, library)
    assert (np.abs(kernel - LEVELS) <= np.abs(library - LEVELS) + 0.02 * LEVELS).all()
