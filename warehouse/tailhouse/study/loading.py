"""A study, loaded: its files as typed tables, and its settings with nothing left open."""

from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any

import pyarrow as pa

from tailhouse.settings.files import matches, settings_for
from tailhouse.settings.general import ResolvedSettings, Settings
from tailhouse.study.amounts import in_one_currency, with_known_dates
from tailhouse.study.checks.values import suspect_values
from tailhouse.study.cleaning import cleaned
from tailhouse.study.readers import limits
from tailhouse.study.readers.containers import decode_file
from tailhouse.study.readers.encoding import read_bytes
from tailhouse.study.readers.files import ENOUGH_ALONE, find_files, no_input
from tailhouse.study.readers.inputs import read_input
from tailhouse.study.readers.schemas import FINDINGS, INPUT_SCHEMAS, FileSummary, Finding, Reading
from tailhouse.study.readers.sheet import Sheet
from tailhouse.study.readers.toolbox import read_workbook_study
from tailhouse.study.resolve import resolve_settings
from tailhouse.study.settings_file import load_settings
from tailhouse.text.hints import quoted


@dataclass(frozen=True)
class Study:
    """All that a build needs to know of a study's folder."""

    folder: Path
    settings: ResolvedSettings
    given: Settings
    """The settings before the data were seen, which tells a guess from a choice."""
    hashes: dict[str, str]
    """The SHA-256 of each file that was read, by its path within the folder."""
    tables: dict[str, pa.Table]
    """Every input, empty if absent, and `findings`. See `readers.schemas` for the columns."""
    files: tuple[FileSummary, ...]


def load_study(folder: Path, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read and validate a study, and write nothing. Bad input raises InputError."""
    folder = Path(folder).resolve()
    found = find_files(folder)
    findings, digests = found.findings, {}
    with ThreadPoolExecutor(1, thread_name_prefix="hashing") as hashing:

        def read(file: str, limit: int = limits.FILE_BYTES) -> bytes:
            data = read_bytes(folder / file, file, limit)
            digests[file] = hashing.submit(sha256, data)  # while the file is parsed
            return data

        def sheets_of(file: str) -> list[Sheet]:
            return decode_file(read(file), file, settings_for(file, given.files))

        if found.settings:
            given = load_settings(
                read(found.settings, limits.YAML_BYTES), overrides, found.settings
            )
        else:
            given = load_settings(None, overrides)
        simple = given.return_type == "simple"
        readings: dict[str, Reading] = {}
        if found.workbook:
            readings, unread = read_workbook_study(sheets_of(found.workbook), simple_returns=simple)
            findings += unread
            if not readings.keys() & ENOUGH_ALONE:
                raise no_input(folder, findings)
        for name in filter(found.inputs.__contains__, INPUT_SCHEMAS):
            sheets = [sheet for file in found.inputs[name] for sheet in sheets_of(file)]
            ids = {i for own in readings.values() for file in own.summaries for i in file.series}
            readings[name] = read_input(name, sheets, simple_returns=simple, known_ids=ids)

    tables = {name: schema.empty_table() for name, schema in INPUT_SCHEMAS.items()}
    summaries = []
    for name in filter(readings.__contains__, INPUT_SCHEMAS):
        tables[name] = readings[name].table
        summaries += readings[name].summaries
        findings += readings[name].findings
    hashes = {file: digest.result().hexdigest() for file, digest in digests.items()}
    tables["balance_sheets"] = with_known_dates(tables["balance_sheets"], given.reporting_lag)
    for step in (cleaned, in_one_currency):
        tables, changes = step(tables, given)
        findings += changes
    settings, noticed = resolve_settings(given, tables, folder.name)
    findings += noticed + suspect_values(tables, settings) + _idle_patterns(given, hashes)
    tables["findings"] = pa.Table.from_pylist(list(map(asdict, findings)), FINDINGS)
    return Study(folder, settings, given, hashes, tables, tuple(summaries))


def _idle_patterns(given: Settings, files: Collection[str]) -> list[Finding]:
    return [
        Finding("unused_setting", f"In the setting files, {quoted(pattern)} matches no file.")
        for pattern in given.files
        if not any(matches(pattern, file) for file in files)
    ]
