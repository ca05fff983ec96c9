"""Find which files of a study's folder hold which input."""

from dataclasses import dataclass, field
from pathlib import Path

from tailhouse.errors import InputError
from tailhouse.hints import listed, nearest, quoted
from tailhouse.readers.grid import Grid
from tailhouse.readers.parquet import parquet_grid
from tailhouse.readers.schemas import INPUT_SCHEMAS, Finding
from tailhouse.readers.text import text_grid
from tailhouse.settings import SETTINGS_FILE

_DECODERS = {".csv": text_grid, ".tsv": text_grid, ".txt": text_grid, ".parquet": parquet_grid}
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_ENOUGH_ALONE = ("prices", "returns", "cds", "edges")


@dataclass
class StudyFiles:
    """A study's files, each as a path relative to its folder."""

    settings: str | None = None
    inputs: dict[str, list[str]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def find_files(folder: Path) -> StudyFiles:
    """Sort a folder's entries into settings, inputs and strays. Letter case does not matter."""
    found = StudyFiles()
    given_as: dict[str, str] = {}
    for entry in _entries(folder):
        name = _input_name(entry)
        if name is None:
            found.findings.append(_stray(entry))
        elif given_as.setdefault(name, entry.name) != entry.name:
            raise InputError(
                f"{name} is given twice, as {given_as[name]} and as {entry.name}.\n"
                "Keep one of them, and move the other out of the study."
            )
        elif name == SETTINGS_FILE:
            found.settings = entry.name
        elif not entry.is_dir():
            found.inputs[name] = [entry.name]
        elif files := _folder_files(entry, found.findings):
            found.inputs[name] = files

    if "prices" in found.inputs and "returns" in found.inputs:
        raise InputError(
            f"The study has both {given_as['prices']} and {given_as['returns']}.\n"
            "Keep one of them: returns are computed from prices."
        )
    if not any(name in found.inputs for name in _ENOUGH_ALONE):
        notes = "".join(f"\n{stray.file}: {stray.detail}" for stray in found.findings[:5])
        raise InputError(
            f"{folder} has no input to build from.{notes}\n"
            "Add prices.csv (a date column, then one column for each institution), "
            "or returns.csv, cds.csv or edges.csv."
        )
    return found


def decode_file(data: bytes, file: str) -> Grid:
    """The cells of a file that `find_files` found."""
    suffix = Path(file).suffix.lower()
    if suffix in _WORKBOOKS:
        raise InputError(f"{file}: workbooks cannot be read.\nSave the sheet as 'CSV UTF-8'.")
    return _DECODERS[suffix](data, file)


def is_clutter(name: str) -> bool:
    """Whether a file is a warehouse, or something that an editor or a system left behind."""
    name = name.lower()
    return name.startswith((".", "~$")) or ".duckdb" in name or name in ("thumbs.db", "desktop.ini")


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(entry for entry in folder.iterdir() if not is_clutter(entry.name))
    except OSError as error:
        raise InputError(
            f"{folder} cannot be opened as a folder: {error.strerror}.\n"
            "A study is a folder of files; `tailhouse init DIR` starts one."
        ) from None


def _is_data_file(entry: Path) -> bool:
    return not entry.is_dir() and entry.suffix.lower() in (*_DECODERS, *_WORKBOOKS)


def _input_name(entry: Path) -> str | None:
    if entry.name.lower() == SETTINGS_FILE:
        return SETTINGS_FILE
    if entry.is_dir():
        return entry.name.lower() if entry.name.lower() in INPUT_SCHEMAS else None
    if _is_data_file(entry) and entry.stem.lower() in INPUT_SCHEMAS:
        return entry.stem.lower()
    return None


def _folder_files(folder: Path, findings: list[Finding]) -> list[str]:
    files = []
    for entry in _entries(folder):
        file = f"{folder.name}/{entry.name}"
        if _is_data_file(entry):
            files.append(file)
        else:
            detail = f"Not read: only files that end in {listed(_DECODERS)} are."
            findings.append(Finding("unused_file", detail, file))
    if not files:
        findings.append(Finding("unused_file", "The folder has no file to read.", folder.name))
    return files


def _stray(entry: Path) -> Finding:
    if entry.suffix.lower() in _WORKBOOKS:
        return Finding("unused_file", "Not read: save each sheet as a CSV file.", entry.name)
    name = nearest(entry.name.partition(".")[0], [*INPUT_SCHEMAS, Path(SETTINGS_FILE).stem])
    if name in INPUT_SCHEMAS and not entry.is_dir():
        name += entry.suffix if _is_data_file(entry) else ".csv"
    elif name and name not in INPUT_SCHEMAS:
        name = SETTINGS_FILE
    hint = f" Did you mean {quoted(name)}?" if name else ""
    return Finding("unused_file", f"Not read: no input has this name.{hint}", entry.name)
