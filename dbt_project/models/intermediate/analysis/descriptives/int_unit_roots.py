from typing import Any

import pyarrow as pa

from tailhouse.fitting import schemas
from tailhouse.fitting.arrow import stream
from tailhouse_models.analysis.unit_root import dickey_fuller


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    histories = dbt.ref("int_series").aggregate("series, series_id, list(value order by date)")
    tests = [
        {"series": series, "series_id": series_id, **dickey_fuller(values)._asdict()}
        for series, series_id, values in histories.fetchall()
    ]
    return stream(tests, schemas.UNIT_ROOTS)
