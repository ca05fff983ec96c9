"""Read one workbook as a whole study: sheets named after inputs, or the SystemicRisk toolbox's."""

from collections.abc import Sequence
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.errors import InputError
from tailhouse.study.readers.framing import record_grid
from tailhouse.study.readers.inputs import read_input
from tailhouse.study.readers.numbers import read_numbers
from tailhouse.study.readers.schemas import FURTHER_AMOUNTS, INPUT_SCHEMAS, Finding, Reading
from tailhouse.study.readers.series import read_series
from tailhouse.study.readers.sheet import Sheet
from tailhouse.study.readers.vocabulary import plain_name

_TOOLBOX_SHEETS = {"shares": "prices", "capitalizations": "market_caps", "crises": "events"}
_RISK_FREE_RATE = "RF"


def read_workbook_study(
    sheets: Sequence[Sheet], *, simple_returns: bool
) -> tuple[dict[str, Reading], list[Finding]]:
    """Each input that the workbook has, and a finding for each sheet that is none."""
    unread = {plain_name(sheet.name or ""): sheet for sheet in sheets}
    is_toolbox, readings = "shares" in unread, {}
    for title in list(unread):
        if (name := _TOOLBOX_SHEETS.get(title, title)) in INPUT_SCHEMAS:
            readings[name] = read_input(name, [unread.pop(title)], simple_returns=simple_returns)
    if {"assets", "equity"} <= unread.keys():
        readings["balance_sheets"] = _balance_sheets(unread.pop("assets"), unread.pop("equity"))
    if is_toolbox:
        ids = readings["prices"].summaries[0].series
        readings.setdefault("entities", _entities(ids, unread.pop("groups", None)))
        if "cds" in readings:
            readings["cds"] = _without_rate(readings["cds"])
    detail = "Not read: no input has this sheet's name."
    return readings, [Finding("unused_file", detail, sheet.file) for sheet in unread.values()]


def _balance_sheets(assets: Sheet, equity: Sheet) -> Reading:
    left, right = (read_series([sheet], "market_caps") for sheet in (assets, equity))

    def named(series: pa.Table, value: str) -> pa.Table:
        ids = series["series_id"].cast(pa.string())
        return pa.table({"entity_id": ids, "date": series["date"], value: series["value"]})

    table = named(left.table, "assets").join(
        named(right.table, "equity"), ["entity_id", "date"], join_type="full outer"
    )
    # The toolbox fills a failed firm's later quarters with zeros.
    table = table.filter(pc.field("assets").is_null() | (pc.field("assets") != 0))
    table = table.append_column("known_on", pa.nulls(table.num_rows, pa.date32()))
    for name in FURTHER_AMOUNTS:
        table = table.append_column(name, pa.nulls(table.num_rows, pa.float64()))
    table = table.append_column("file", pa.repeat(assets.file, table.num_rows))
    ordered = table.sort_by([("entity_id", "ascending"), ("date", "ascending")])
    return Reading(
        ordered.select(INPUT_SCHEMAS["balance_sheets"].names),
        left.summaries + right.summaries,
        left.findings + right.findings,
    )


def _entities(ids: Sequence[str], groups: Sheet | None) -> Reading:
    """The first series is the index. The groups follow the firms' order, by their counts."""
    index, *firms = ids
    sectors: list[str | None] = [None] * len(firms)
    if groups is not None:
        grid = record_grid(groups, ["name", "count"])
        name, count = grid.find("name"), grid.find("count")
        counts = read_numbers(grid, [count])[0] if count else None
        if (
            not name
            or counts is None
            or counts.sum() != len(firms)
            or (counts % 1).any()
            or counts.min() < 0
        ):
            raise InputError(
                f"{groups.file}: it needs the columns Name and Count, and the counts must add up "
                f"to the {len(firms)} firms.\nCorrect it, or remove the sheet."
            )
        names = grid.text(name).to_pylist()
        sectors = [s for s, times in zip(names, counts, strict=True) for _ in range(int(times))]
    rows: list[dict[str, object]] = [{"entity_id": index, "kind": "system", "covariates": []}]
    rows += [
        {"entity_id": firm, "kind": "institution", "sector": sector, "covariates": []}
        for firm, sector in zip(firms, sectors, strict=True)
    ]
    return Reading(pa.Table.from_pylist(rows, INPUT_SCHEMAS["entities"]), [], [])


def _without_rate(cds: Reading) -> Reading:
    (summary,) = cds.summaries
    if _RISK_FREE_RATE not in summary.series:
        return cds
    detail = f"The column {_RISK_FREE_RATE} is the risk-free rate, and is not used; see cds.rate."
    return Reading(
        cds.table.filter(pc.field("series_id") != _RISK_FREE_RATE),
        [replace(summary, series=tuple(s for s in summary.series if s != _RISK_FREE_RATE))],
        [*cds.findings, Finding("unused_column", detail, summary.file)],
    )
