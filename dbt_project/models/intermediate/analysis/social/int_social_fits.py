from typing import Any

import pyarrow as pa

from tailhouse.fitting.fit_table import FitTable
from tailhouse.fitting.jobs import read_settings
from tailhouse.fitting.social import SOCIAL_FITS, social_work


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    dbt.config(materialized="fits")
    settings = read_settings(dbt.ref("stg_settings"))
    work = social_work(dbt.ref("int_social_networks"), settings)
    return FitTable(dbt, session, SOCIAL_FITS).update(work, settings)
