"""The distributions that DuckDB lacks, as SQL functions.

They exist during a build only, so tables may use them, and views may not.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection
from duckdb.func import PythonUDFType
from duckdb.sqltypes import DOUBLE
from scipy import special

from tailhouse.store.macros import NAMED_LIKE_OURS, refuse_macros, stored_macros
from tailhouse_models.core.arrays import Floats


def binomial_cdf(count: Floats, trials: Floats, rate: Floats) -> Floats:
    return np.asarray(special.bdtr(count, trials.astype(int), rate))


def binomial_quantile(probability: Floats, trials: Floats, rate: Floats) -> Floats:
    """The least count whose cumulative probability reaches the given one."""
    count = np.ceil(special.bdtrik(probability, trials, rate))
    fewer = np.maximum(count - 1, 0)
    return np.where(binomial_cdf(fewer, trials, rate) >= probability, fewer, count)


def lend_distributions(connection: DuckDBPyConnection) -> None:
    macros = stored_macros(connection)

    def lend(name: str, function: Callable[..., pa.Array]) -> None:
        parameters: list[Any] = [DOUBLE] * function.__code__.co_argcount
        refuse_macros(
            [own for own in macros if own.name.lower() == name], "The warehouse", NAMED_LIKE_OURS
        )
        connection.create_function(name, function, parameters, DOUBLE, type=PythonUDFType.ARROW)

    lend("normal_quantile", lambda p: _apply(special.ndtri, p))
    lend("chi_square_tail", lambda x, df: _apply(special.chdtrc, df, x))
    lend("student_tail", lambda t, df: _apply(lambda t, df: special.stdtr(df, -t), t, df))
    lend("f_tail", lambda f, df, residual_df: _apply(special.fdtrc, df, residual_df, f))
    lend("binomial_quantile", lambda p, n, rate: _apply(binomial_quantile, p, n, rate))
    lend("binomial_cdf", lambda k, n, rate: _apply(binomial_cdf, k, n, rate))


def _apply(function: Callable[..., Floats], *columns: pa.ChunkedArray) -> pa.Array:
    return pa.array(function(*(column.to_numpy() for column in columns)))
