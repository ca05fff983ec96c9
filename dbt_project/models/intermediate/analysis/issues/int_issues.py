from typing import Any

import pyarrow as pa

from tailhouse.fitting.issues import issues_from
from tailhouse.fitting.jobs import read_settings


def model(dbt: Any, session: Any) -> pa.Table:
    notes = [note for (note,) in dbt.ref("int_notes").fetchall()]
    return issues_from(notes, read_settings(dbt.ref("stg_settings")))
