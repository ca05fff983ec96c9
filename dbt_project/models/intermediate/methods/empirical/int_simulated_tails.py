from typing import Any

import pyarrow as pa

from tailhouse.dbt import schemas
from tailhouse.dbt.arrow import stream
from tailhouse.dbt.fitting import read_settings
from tailhouse_models.methods.empirical.monte_carlo import simulated_tails


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = read_settings(dbt.ref("stg_settings"))
    shapes = dbt.ref("int_window_moments").select("student_df").distinct().fetchall()
    [(levels,)] = dbt.ref("stg_settings").select("var_levels").fetchall()
    tails = [simulated_tails(df, levels, settings.seed) for (df,) in shapes]
    return stream(tails, schemas.SIMULATED_TAILS)
