from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import run_job
from tailhouse.fitting.schemas import COUNT, DATE, TEXT, numbers
from tailhouse_models.methods.nnqr import selection


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    columns = {
        "date": DATE,
        **dict.fromkeys(["entity_id", "spec", "family", "layers", "activation"], TEXT),
        **dict.fromkeys(["units", "epochs"], COUNT),
        **numbers("level", "dropout", "penalty", "l2_share"),
        **dict.fromkeys(["n", "violations", "training_n", "training_violations"], COUNT),
        **numbers("loss", "baseline_loss", "training_loss", "training_baseline_loss"),
    }
    table = FitTable(dbt, session, pa.schema(columns))
    return run_job(selection.TRIALS, table, dbt.ref("int_panel"), dbt.ref("stg_settings"))
