from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import DATED_FIT, TEXT, numbers
from tailhouse_models.methods.nnqr import covar


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    figures = numbers("covar", "fitted_quantile", "sfi", "shi", "effect", "adjusted_effect")
    table = FitTable(
        dbt, session, pa.schema({"entity_id": TEXT, "source_id": TEXT, **DATED_FIT, **figures})
    )
    panel, settings = dbt.ref("int_panel"), dbt.ref("stg_settings")
    return run_job(covar.COVAR, table, panel, settings, dbt.ref("int_var_qr"))
