from functools import partial
from typing import Any

import pyarrow as pa

from tailhouse.dbt.arrow import stream
from tailhouse.dbt.fitting import read_settings
from tailhouse.dbt.social import SOCIAL_FITS, fit_network
from tailhouse.dbt.workers import fit_each


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    settings = read_settings(dbt.ref("stg_settings"))
    networks = list(dbt.ref("int_social_networks").to_arrow_table().to_struct_array())
    fit = partial(fit_network, settings=settings)
    return stream(fit_each(fit, networks, settings), SOCIAL_FITS)
