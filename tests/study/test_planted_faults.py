"""Faults at random places and sizes are repaired, or refused with a line that mends them."""

import os

import numpy as np
import pytest

from helpers import faults
from helpers.faults import DATES, FIRMS, as_returns, scaled

SEEDS = range(int(os.environ.get("TAILHOUSE_FAULT_SEEDS", 6)))
END = len(DATES)


def place(rng, seed):
    """The last date, then one of the last few, then any."""
    return [END - 1, END - int(rng.integers(2, 6))][seed] if seed < 2 else int(rng.integers(2, END))


def either_way(rng, factor):
    return factor ** rng.choice([-1.0, 1.0])


def with_or_without_caps(rng):
    """Caps are often made from the same wrong prices."""
    return ["prices", "market_caps"][: rng.integers(1, 3)]


def large_tick(inputs, rng, at, firm):
    rows, factor = slice(at, at + rng.integers(1, 6)), either_way(rng, 3.2 * 300 ** rng.random())
    return scaled(inputs, with_or_without_caps(rng), rows, firm, factor)


def small_tick(inputs, rng, at, firm):
    rows = slice(start := min(at, END - 7), start + rng.integers(1, 6))
    return scaled(inputs, ["prices"], rows, firm, either_way(rng, rng.uniform(1.5, 3)))


def split(inputs, rng, at, firm):
    factor = rng.choice([1 / 2, 1 / 3, 1 / 4, 1 / 7, 1 / 10, 1 / 20, 2, 5, 10])
    return scaled(inputs, with_or_without_caps(rng), slice(at, None), firm, factor)


def change_of_unit(inputs, rng, at, firm):
    rows = slice(at, at + rng.choice([8, 60, END]))
    return scaled(inputs, ["prices"], rows, firm, either_way(rng, rng.choice([100, 1000])))


def split_among_returns(inputs, rng, at, firm):
    return as_returns(split(inputs, rng, at, firm))


def tick_among_returns(inputs, rng, at, firm):
    return as_returns(large_tick(inputs, rng, at, firm))


def returns_in_percent(inputs, rng, at, firm):
    return scaled(as_returns(inputs), ["returns"], slice(None), [firm, FIRMS][at % 2], 100)


def padded_suspension(inputs, rng, at, firm):
    prices, start = inputs["prices"].copy(), max(1, at - 60)
    prices.loc[DATES[start : start + rng.integers(22, 30)], firm] = np.nan
    return inputs | {"prices": prices.ffill()}


def cap_falls(inputs, rng, at, firm):
    rows, factor = slice(max(at, END // 2 + 1), None), rng.choice([2 / 3, 1 / 2, 0.001])
    return scaled(inputs, ["market_caps"], rows, firm, factor)


def cap_leaps(inputs, rng, at, firm):
    rows = slice(start := min(at, END - 7), start + rng.integers(1, 6))
    return scaled(inputs, ["market_caps"], rows, firm, either_way(rng, rng.uniform(1.6, 50)))


def amounts_in_another_unit(inputs, rng, at, firm):
    name, factor = (
        ["balance_sheets", "market_caps"][at % 2],
        either_way(rng, rng.choice([1e3, 1e6])),
    )
    return scaled(inputs, [name], slice(None), firm, factor)


def some_sheets_in_thousands(inputs, rng, at, firm):
    rows = slice(start := rng.integers(6), start + 1 + (start in (1, 2)))
    return scaled(inputs, ["balance_sheets"], rows, firm, either_way(rng, 1e3))


def spreads_in_another_unit(inputs, rng, at, firm):
    return scaled(inputs, ["cds"], slice(None), [firm, FIRMS][at % 2], rng.choice([0.01, 1e-4]))


def bad_spread(inputs, rng, at, firm):
    rows = slice(at, at + rng.integers(1, 6))
    return scaled(inputs, ["cds"], rows, firm, either_way(rng, 10 * 1000 ** rng.random()))


def no_share(inputs, rng, at, firm):
    market = np.log(inputs["prices"]).diff().mean(axis=1).fillna(0)
    strangers = [
        {"^VIX": 20 + rng.random(END)},
        {"Euribor 3M": 3 + rng.normal(0, 0.01, END).cumsum()},
        {"F": 20 * np.exp((-4 * market + rng.normal(0, 0.02, END)).cumsum())},
        {"F": rng.lognormal(12, 0.4, END)},
        {"F": np.linspace(1, -0.5, END)},
        {"F": inputs["prices"][firm]},
    ]
    return inputs | {"prices": inputs["prices"].assign(**strangers[at % len(strangers)])}


FAULTS = [
    large_tick, small_tick, split, change_of_unit, split_among_returns, tick_among_returns,
    returns_in_percent, padded_suspension, cap_falls, cap_leaps, amounts_in_another_unit,
    some_sheets_in_thousands, spreads_in_another_unit, bad_spread, no_share,
]  # fmt: skip


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("fault", FAULTS)
def test_what_is_used_is_clean_or_missing(tmp_path, fault, seed):
    rng = np.random.default_rng([seed, FAULTS.index(fault)])
    clean, firm = faults.clean_inputs(rng), str(rng.choice(FIRMS))
    study, _ = faults.load_pasting(
        faults.write(tmp_path, fault(clean, rng, place(rng, seed), firm))
    )

    # A ratio that is no split's is mended as it was seen, with that day's own move in it.
    errors = faults.returns_used(study) - np.log(clean["prices"]).diff()
    assert list(errors) == FIRMS
    assert (errors.abs() > 1e-6).sum().sum() <= 1 and errors.abs().max().max() < 0.1
    assert errors.count().min() >= END - 32 and errors.drop(columns=firm).count().min() == END - 1
    for name in ("market_caps", "balance_sheets", "cds"):
        ratios = faults.wide(study, name) / clean[name]
        assert ratios.count().min() >= len(clean[name]) - 5 * (name != "balance_sheets")
        if fault not in (split, split_among_returns) or name != "market_caps":
            np.testing.assert_allclose(ratios.stack().dropna(), 1, rtol=0.12)
        else:
            # Nothing tells which side of such a split has the right caps.
            assert np.ptp(np.log(ratios[firm].dropna())) < 0.1


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("evidence", ["heavy trading after", "others fall", "no round ratio"])
def test_a_real_crash_is_kept_without_a_word(tmp_path, evidence, seed):
    rng = np.random.default_rng([seed, 99])
    returns, at = np.log(faults.clean_inputs(rng)["prices"]).diff().fillna(0), place(rng, seed)
    fall = np.log(rng.choice([1 / 2, 1 / 3, 1 / 5]))
    if evidence == "heavy trading after":
        at = min(at, END - 11)
        returns.iloc[at + 1 : at + 11, 0] = rng.choice([-1, 1], 10) * rng.uniform(0.03, 0.15, 10)
    elif evidence == "others fall":
        returns.iloc[at] = fall / 6
    else:
        fall = np.log(rng.choice([0.8, 0.575, 0.45]))
    returns.iloc[at, 0] = fall
    prices = 50 * np.exp(returns.cumsum())
    study, refusals = faults.load_pasting(
        faults.write(tmp_path, {"prices": prices, "market_caps": 1000 * prices})
    )
    assert (refusals, faults.kinds(study)) == (0, set())
    np.testing.assert_allclose(faults.returns_used(study)[1:], returns[1:], atol=1e-9)


@pytest.mark.parametrize("fault", FAULTS)
def test_the_last_line_of_a_refusal_takes_the_data_as_they_are(tmp_path, fault):
    rng = np.random.default_rng(FAULTS.index(fault))
    spoilt = fault(faults.clean_inputs(rng), rng, END - 1, "B")
    if fault is returns_in_percent:
        del spoilt["market_caps"]  # They would contradict such returns on most dates.
    study, _ = faults.load_pasting(faults.write(tmp_path, spoilt), choice=-1)
    if ("rescaled", "B") in faults.kinds(study):
        spoilt["prices"].loc[spoilt["prices"].index[-1], "B"] = np.nan  # This one was a repair.
    assert not {kind for kind, _ in faults.kinds(study)} & {"corrected", "unused_setting"}
    for name, table in spoilt.items():
        ratios = (faults.wide(study, name) / table).stack().dropna()
        np.testing.assert_allclose(ratios, 1)
