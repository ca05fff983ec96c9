from typing import Any

import pyarrow as pa

from tailhouse.fitting import schemas
from tailhouse.fitting.arrow import stream
from tailhouse_models.analysis.forward import forward_regressions


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    predictors = dbt.ref("int_forward_predictors").df()
    return stream(forward_regressions(predictors), schemas.FORWARD_COEFFICIENTS)
