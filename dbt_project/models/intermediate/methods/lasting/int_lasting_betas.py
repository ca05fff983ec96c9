from typing import Any

import pyarrow as pa

from tailhouse.fitting.arrow import stream
from tailhouse.fitting.jobs import read_panel, read_settings
from tailhouse.fitting.schemas import COUNT, DATE, TEXT, numbers
from tailhouse_models.core.options import Options
from tailhouse_models.methods.lasting.betas import dated_betas


def model(dbt: Any, session: Any) -> pa.Table:
    schema = pa.schema(
        {"entity_id": TEXT, "date": DATE, "draw": COUNT, **numbers("beta", "correlation", "error")}
    )
    settings = read_settings(dbt.ref("stg_settings"))
    panel, options = read_panel(dbt.ref("int_panel"), settings), Options.of(settings.model_dump())
    return stream(dated_betas(panel, options), schema).read_all()
