"""Moments, tests and correlations, against SciPy and statsmodels."""

import pandas as pd
import pytest
from scipy import stats
from statsmodels.tsa.stattools import acf, adfuller

from helpers import assert_close, assert_same_rows

pytestmark = pytest.mark.filterwarnings("ignore:adfuller currently returns:FutureWarning")


def describe(series: pd.DataFrame, key: str) -> pd.DataFrame:
    rows = []
    for name in series:
        values = series[name].dropna()
        normality, unit_root = stats.jarque_bera(values), adfuller(values)
        rows.append(
            {
                key: name,
                "n": len(values),
                **values.agg(["mean", "median", "min", "max"]),
                "sd": values.std(ddof=1),
                "skewness": stats.skew(values),
                "excess_kurtosis": stats.kurtosis(values),
                "jarque_bera": normality.statistic,
                "jarque_bera_p": normality.pvalue,
                "adf": unit_root[0],
                "adf_p": unit_root[1],
            }
        )
    return pd.DataFrame(rows)


@pytest.mark.parametrize("study_name", ["daily", "weekly", "monthly", "tiny"])
def test_return_stats(warehouse, market):
    expected = describe(market.returns, "entity_id")
    assert_same_rows(warehouse.rows("return_stats"), expected, ["entity_id"])


@pytest.mark.parametrize("study_name", ["daily", "weekly"])
def test_state_variable_stats(warehouse, market):
    expected = describe(market.states, "variable")
    assert_same_rows(warehouse.rows("state_variable_stats"), expected, ["variable"])


def test_cds_stats(daily, twin_of):
    expected = describe(twin_of("daily").inputs["cds"], "entity_id")
    assert_same_rows(daily.rows("cds_stats"), expected, ["entity_id"])


@pytest.mark.parametrize("study_name", ["daily", "weekly"])
def test_autocorrelations(warehouse, market):
    for series, values in {"price": market.prices, "return": market.returns}.items():
        for entity_id in values:
            rows = warehouse.rows("autocorrelations", entity_id=entity_id, series=series)
            expected = acf(values[entity_id], nlags=20, missing="conservative", fft=False)
            assert list(rows.lag) == list(range(1, 21))
            assert_close(rows.autocorrelation, expected[1:])


def test_state_correlations(daily, twin_of):
    matrix = twin_of("daily").states.corr().rename_axis("variable").reset_index()
    expected = matrix.melt("variable", var_name="other_variable", value_name="correlation")
    assert_same_rows(daily.rows("state_correlations"), expected, ["variable", "other_variable"])
