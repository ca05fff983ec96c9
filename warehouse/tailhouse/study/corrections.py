"""Make the corrections of study.yml."""

from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.settings.corrections import Correction
from tailhouse.study.readers.schemas import FURTHER_AMOUNTS, Finding
from tailhouse.text.hints import did_you_mean, quoted


def corrected(
    tables: Mapping[str, pa.Table], corrections: tuple[Correction, ...], quotes: str
) -> tuple[dict[str, pa.Table], list[Finding]]:
    """`quotes` is the input of a correction that names none."""
    mended, findings = dict(tables), []
    for correction in corrections:
        name = correction.input or quotes
        id_column = "entity_id" if name == "balance_sheets" else "series_id"
        ids = tables[name][id_column].unique().to_pylist()
        if correction.series not in ids:
            raise InputError(
                f"The setting corrections names {quoted(correction.series)}, which has no {name}."
                f"{did_you_mean(correction.series, ids)}\n"
                "Correct the name, or add its input, as in input: cds."
            )
        if correction.keep:
            continue
        mended[name], finding = _corrected(mended[name], id_column, correction)
        findings.append(finding)
        if not mended[name].num_rows:
            raise InputError(
                f"The setting corrections drops all the {name}.\nRemove the input instead."
            )
    return mended, findings


def _corrected(table: pa.Table, id_column: str, correction: Correction) -> tuple[pa.Table, Finding]:
    is_within = pc.and_(
        pc.greater_equal(table["date"], correction.first),
        pc.less_equal(table["date"], correction.last),
    )
    is_own = pc.equal(table[id_column], correction.series)
    is_chosen = pc.and_(is_own, is_within)
    dates, files = table["date"].filter(is_chosen), table["file"].filter(is_own)[:1].to_pylist()
    done = "dropped" if correction.drop else f"multiplied by {correction.by:g}"
    finding = Finding(
        "corrected" if len(dates) else "unused_setting",
        f"By the setting corrections, {len(dates):,} of its values are {done}.",
        next(iter(files), None),
        correction.series,
        pc.min(dates).as_py(),
    )
    if correction.drop:
        return table.filter(pc.invert(is_chosen)), finding
    for name in {"value", "assets", "equity", *FURTHER_AMOUNTS} & {*table.column_names}:
        values = pc.if_else(is_chosen, pc.multiply(table[name], correction.by), table[name])
        table = table.set_column(table.schema.get_field_index(name), name, values)
    return table, finding
