from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import COUNT, DATE, TEXT, numbers
from tailhouse_models.methods.srisk import dated


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    parameters = {
        "fitted_to": DATE,
        "n": COUNT,
        "status": TEXT,
        "dcc_status": TEXT,
        **numbers("garch_mu", "garch_omega", "garch_alpha", "garch_gamma", "garch_beta"),
        **numbers("garch_start_variance", "df", "skew"),
        **numbers("dcc_a", "dcc_b", "dcc_long_run", "copula_df"),
    }
    figures = {
        "date": DATE,
        **numbers("level", "volatility", "var", "es", "correlation", "beta", "mes"),
        **numbers("contribution_covar", "contribution_delta_covar", "contribution_fitted_quantile"),
        **numbers("exposure_covar", "exposure_delta_covar", "exposure_fitted_quantile"),
    }
    schema = pa.schema({"entity_id": TEXT, "sample": TEXT, **parameters, **figures})
    table = FitTable(dbt, session, schema)
    return run_job(dated.FITS, table, dbt.ref("int_panel"), dbt.ref("stg_settings"))
