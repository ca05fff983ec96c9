from typing import Any

import pyarrow as pa

from tailhouse.fitting.arrow import table_of
from tailhouse.fitting.calendar import Calendar
from tailhouse.fitting.figure_tests import SCHEMA, FigureTests
from tailhouse.fitting.jobs import read_settings
from tailhouse_models.core.options import Options


def model(dbt: Any, session: Any) -> pa.Table:
    options = Options.of(read_settings(dbt.ref("stg_settings")).model_dump())
    [(system,)] = dbt.ref("stg_settings").select("system_id").fetchall()
    calendar, rows = Calendar(dbt.ref("int_returns")), []
    for level in options.levels:
        tests = FigureTests(calendar, options, system, level)
        rows += list(tests.of_covar(dbt.ref("int_covar"), dbt.ref("int_distress_points")))
        rows += [*tests.of_es(dbt.ref("int_var")), *tests.of_mes(dbt.ref("int_mes"))]
    return table_of(rows, SCHEMA)
