"""Find which files of a study's folder hold which input."""

from dataclasses import dataclass, field
from pathlib import Path

from tailhouse.errors import InputError
from tailhouse.settings.general import SETTINGS_FILE
from tailhouse.study.export_marks import is_exported_workbook
from tailhouse.study.readers.containers import SUFFIXES, WORKBOOKS
from tailhouse.study.readers.schemas import INPUT_SCHEMAS, Finding
from tailhouse.study.readers.sheet import stem_of
from tailhouse.study.readers.vocabulary import plain_name
from tailhouse.text.hints import listed, nearest, quoted

ENOUGH_ALONE = ("prices", "returns", "cds", "edges")


@dataclass
class StudyFiles:
    """A study's files, each as a path relative to its folder."""

    settings: str | None = None
    workbook: str | None = None  # one that may hold the whole study
    inputs: dict[str, list[str]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def find_files(folder: Path) -> StudyFiles:
    """Sort a folder's entries into settings, inputs and strays. Letter case does not matter."""
    found = StudyFiles()
    given_as: dict[str, str] = {}
    for entry in _entries(folder):
        name = input_name(entry)
        if name is None:
            if entry.suffix.lower() != ".xlsx" or not is_exported_workbook(entry):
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
    if not any(name in found.inputs for name in ENOUGH_ALONE):
        workbooks = [f for f in found.findings if str(f.file).lower().endswith(WORKBOOKS)]
        if len(workbooks) != 1:
            raise no_input(folder, found.findings)
        found.workbook = workbooks[0].file
        found.findings.remove(workbooks[0])
    return found


def no_input(folder: Path, strays: list[Finding]) -> InputError:
    if input_name(folder) and strays:
        return InputError(
            f"{folder} is named like one input's folder, and has no input to build from.\n"
            f"Name the study around it: {folder.parent}"
        )
    notes = "".join(f"\n{stray.file}: {stray.detail}" for stray in strays[:5])
    return InputError(
        f"{folder} has no input to build from.{notes}\n"
        "Add prices.csv (a date column, then one column for each institution), or put your "
        "downloads in a folder named prices. Returns, cds or edges will do as well."
    )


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
    return not entry.is_dir() and entry.suffix.lower() in SUFFIXES


def input_name(entry: Path) -> str | None:
    if entry.name.lower() == SETTINGS_FILE:
        return SETTINGS_FILE
    name = plain_name(
        entry.name if entry.is_dir() else stem_of(entry.name) if _is_data_file(entry) else ""
    )
    # "prices (1).csv" is a second download, and not the input.
    return name if name in INPUT_SCHEMAS and "(" not in entry.name else None


def _folder_files(folder: Path, findings: list[Finding]) -> list[str]:
    files = []
    for entry in _entries(folder):
        file = f"{folder.name}/{entry.name}"
        if _is_data_file(entry):
            files.append(file)
        else:
            detail = f"Not read: only files that end in {listed(SUFFIXES)} are."
            findings.append(Finding("unused_file", detail, file))
    if not files:
        findings.append(Finding("unused_file", "The folder has no file to read.", folder.name))
    return files


def _stray(entry: Path) -> Finding:
    name = nearest(entry.name.partition(".")[0], [*INPUT_SCHEMAS, Path(SETTINGS_FILE).stem])
    if name in INPUT_SCHEMAS and not entry.is_dir():
        name += entry.suffix if _is_data_file(entry) else ".csv"
    elif name and name not in INPUT_SCHEMAS:
        name = SETTINGS_FILE
    hint = f" Did you mean {quoted(name)}?" if name else ""
    return Finding("unused_file", f"Not read: no input has this name.{hint}", entry.name)
