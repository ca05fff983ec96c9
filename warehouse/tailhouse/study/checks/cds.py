"""Check a study's CDS spreads and recovery rates before anything is built from them."""

import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.settings.corrections import correction_line
from tailhouse.settings.files import setting_line
from tailhouse.study.quotes import path_of
from tailhouse.study.readers.schemas import Finding
from tailhouse.text.hints import did_you_mean, listed, quoted

# Median spreads below these are unheard of in basis points: for one name, and for a whole file.
DECIMAL_BELOW, NAME_IN_PERCENT_BELOW, FILE_IN_PERCENT_BELOW = 0.1, 1.5, 8


def suspect_units(spreads: pa.Table) -> list[Finding]:
    """Files, or else single names, whose spreads are too small to be basis points."""
    quotes = spreads.select(["file", "series_id", "value"]).to_pandas().query("value > 0")
    findings = []
    for file, in_file in quotes.groupby("file", observed=True):
        medians = in_file.groupby("series_id", observed=True)["value"].median()
        if len(medians) > 1 and medians.median() < FILE_IN_PERCENT_BELOW:
            findings.append(_finding(medians.median(), file, None))
        else:
            low = medians[medians < NAME_IN_PERCENT_BELOW]
            findings += [_finding(median, file, name) for name, median in low.items()]
    return findings


def _finding(median: float, file: str, entity_id: str | None) -> Finding:
    unit, factor = ("decimal", 10_000) if median < DECIMAL_BELOW else ("percent", 100)
    if entity_id is None:
        line = setting_line(path_of(file), "unit", unit)
    else:
        line = correction_line("multiply", entity_id, by=factor, input="cds")
    shown = "decimals" if unit == "decimal" else unit
    detail = (
        f"The CDS spreads are typically {median:.3g}, which looks like {shown}, not basis points. "
        f"They are used as they are; to convert them, write {line}"
    )
    return Finding("suspect_units", detail, file=file, entity_id=entity_id)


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
