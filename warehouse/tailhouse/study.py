"""A study, loaded: its files as typed tables, and its settings with nothing left open."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any

import pyarrow as pa

from tailhouse.readers.encoding import read_bytes
from tailhouse.readers.files import decode_file, find_files
from tailhouse.readers.grid import Grid
from tailhouse.readers.records import read_records
from tailhouse.readers.schemas import FINDINGS, INPUT_SCHEMAS, SERIES_INPUTS, FileSummary, Reading
from tailhouse.readers.series import read_series
from tailhouse.resolve import resolve_settings
from tailhouse.settings import ResolvedSettings, Settings, load_settings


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
    given = load_settings(folder / found.settings if found.settings else None, overrides)
    hashes: dict[str, str] = {}

    def read_and_hash(file: str) -> bytes:
        data = read_bytes(folder / file, file)
        hashes[file] = sha256(data).hexdigest()
        return data

    if found.settings:
        read_and_hash(found.settings)
    tables = {name: schema.empty_table() for name, schema in INPUT_SCHEMAS.items()}
    summaries, findings = [], found.findings
    for name in sorted(found.inputs, key=list(INPUT_SCHEMAS).index):
        grids = [decode_file(read_and_hash(file), file) for file in found.inputs[name]]
        reading = _read_input(name, grids, given)
        tables[name] = reading.table
        summaries += reading.summaries
        findings += reading.findings

    settings, noticed = resolve_settings(given, tables, folder.name)
    tables["findings"] = pa.Table.from_pylist(list(map(asdict, findings + noticed)), FINDINGS)
    return Study(folder, settings, given, hashes, tables, tuple(summaries))


def _read_input(name: str, grids: list[Grid], given: Settings) -> Reading:
    if name in SERIES_INPUTS:
        simple_returns = name == "returns" and given.return_type == "simple"
        return read_series(grids, simple_returns=simple_returns)
    return read_records(name, grids)
