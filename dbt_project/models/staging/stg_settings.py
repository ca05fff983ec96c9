from typing import Any

import pyarrow as pa

from tailhouse.dbt.staging import requested_study, settings_row


def model(dbt: Any, session: Any) -> pa.Table:
    study = requested_study(dbt.ref("stg_request"))
    if study.settings.threads:
        session.execute("set threads = ?", [study.settings.threads])
    return settings_row(study)
