from typing import Any

import pyarrow as pa

from tailhouse.fitting import schemas
from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import read_settings
from tailhouse_models.core.work import Work
from tailhouse_models.methods.empirical.monte_carlo import simulated_tails


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    settings = read_settings(dbt.ref("stg_settings"))
    shapes = dbt.ref("int_window_moments").select("student_df").distinct().fetchall()
    [(levels,)] = dbt.ref("stg_settings").select("var_levels").fetchall()
    work = Work(simulated_tails, [df for (df,) in shapes], (levels, settings.seed), batch=50)
    return FitTable(dbt, session, schemas.SIMULATED_TAILS).update(work, settings)
