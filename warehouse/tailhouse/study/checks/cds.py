"""Check a study's recovery rates before anything is built from them."""

import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.text.hints import did_you_mean, listed, quoted


def check_recovery_column(column: str, entities: pa.Table, spreads: pa.Table) -> None:
    """Every name with spreads needs a recovery rate in [0, 1) in that column of `entities`."""
    traits = {row["entity_id"]: dict(row["covariates"]) for row in entities.to_pylist()}
    columns = sorted({name for values in traits.values() for name in values})
    if column not in columns:
        raise InputError(
            f"The setting cds.recovery names {quoted(column)}, which is no numeric column of "
            f"entities.{did_you_mean(column, columns)}\nGive a rate such as 0.4, or a column."
        )
    recovery = {
        name: traits.get(name, {}).get(column) for name in spreads["series_id"].unique().to_pylist()
    }
    if missing := [name for name, rate in recovery.items() if rate is None]:
        raise InputError(
            f"entities, column {quoted(column)}: no recovery rate for {listed(missing)}.\n"
            "Give one for every name with CDS spreads."
        )
    for name, rate in recovery.items():
        if rate is not None and not 0 <= rate < 1:
            raise InputError(
                f"entities, column {quoted(column)}: {name} has a recovery rate of {rate:g}.\n"
                "It must be at least 0 and below 1: write 40% as 0.4."
            )
