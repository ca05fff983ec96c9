"""Find which files of a study's folder hold which input."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from tailhouse.errors import InputError
from tailhouse.settings.general import SETTINGS_FILE
from tailhouse.settings.sources import Source
from tailhouse.study.export_marks import is_exported_workbook
from tailhouse.study.readers.containers import SUFFIXES, WORKBOOKS
from tailhouse.study.readers.schemas import INPUT_SCHEMAS, Finding
from tailhouse.study.readers.sheet import stem_of
from tailhouse.study.readers.vocabulary import plain_name
from tailhouse.study.sources.databases import is_source
from tailhouse.text.hints import listed, nearest, quoted

QUOTES = ("prices", "returns")
ENOUGH_ALONE = (*QUOTES, "cds", "edges")


DATABASES = (".duckdb", ".sqlite", ".sqlite3", ".db")
MODELS = "models"  # the analyst's own, which only a flag of the build turns on


@dataclass
class StudyFiles:
    """A study's files, each as a path relative to its folder."""

    workbook: str | None = None  # one that may hold the whole study
    inputs: dict[str, list[str]] = field(default_factory=dict)
    partitioned: set[str] = field(default_factory=set)  # inputs whose files are one table's parts
    databases: dict[str, Source] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def find_settings(folder: Path) -> str | None:
    return next((own.name for own in _entries(folder) if own.name.lower() == SETTINGS_FILE), None)


def find_files(folder: Path, sources: Mapping[str, Source]) -> StudyFiles:
    """Sort a folder's entries into inputs and strays. Letter case does not matter."""
    found = StudyFiles(databases=dict(sources))
    given_as = {name: f"inputs.{name}" for name in sources}
    named = tuple(re.split(r"[/\\]", own.label.removeprefix("./"))[0] for own in sources.values())
    for entry in _entries(folder):
        name = input_name(entry)
        if re.sub("-(wal|shm|journal)$", "", entry.name) in named and name in (None, *sources):
            continue
        if name in sources:
            detail = f"Not read: the setting inputs takes {name} from a database."
            found.findings.append(Finding("unused_file", detail, entry.name))
        elif name is None:
            is_export = entry.suffix.lower() == ".xlsx" and is_exported_workbook(entry)
            if not is_export and entry.name != MODELS:
                found.findings.append(_stray(entry))
        elif given_as.setdefault(name, entry.name) != entry.name:
            raise InputError(
                f"{name} is given twice, as {given_as[name]} and as {entry.name}.\n"
                "Keep one of them, and move the other out of the study."
            )
        elif name == SETTINGS_FILE:
            continue
        elif not entry.is_dir():
            found.inputs[name] = [entry.name]
        elif parts := _partitions(entry):
            found.inputs[name] = parts
            found.partitioned.add(name)
        elif files := _folder_files(entry, found.findings):
            found.inputs[name] = files
    _add_databases(folder, found, named)

    given = {*found.inputs, *found.databases}
    _refuse_misnamed(folder, found.findings, {*given, *given_as})
    refuse_prices_with_returns({name: given_as.get(name, name) for name in given})
    if given.isdisjoint(ENOUGH_ALONE):
        workbooks = [f for f in found.findings if str(f.file).lower().endswith(WORKBOOKS)]
        if len(workbooks) == 1:
            found.workbook = workbooks[0].file
            found.findings.remove(workbooks[0])
        elif "balance_sheets" not in given:  # whose interbank totals would do
            raise no_input(folder, found.findings)
    return found


def _refuse_misnamed(folder: Path, strays: list[Finding], given: set[str]) -> None:
    """Without its caps or its settings, a study would still build, and give other figures."""

    def letters(name: str) -> str:
        return plain_name(name).replace("_", "").removesuffix("s")

    absent = {letters(name): name for name in INPUT_SCHEMAS.keys() - given - {*QUOTES}}
    for stray in strays if not given.isdisjoint(ENOUGH_ALONE) else ():
        entry = folder / str(stray.file)
        name = absent.get(letters(entry.name if entry.is_dir() else stem_of(entry.name)))
        if re.fullmatch(r"study\.(yaml|ya?ml\.txt)", entry.name.lower()):
            name = None if SETTINGS_FILE in given else SETTINGS_FILE
        elif (
            entry.parent != folder
            or input_name(entry)
            or not (entry.is_dir() or _is_data_file(entry))
        ):
            continue
        if name:
            raise InputError(
                f"{entry.name} looks like the study's {name}, but is not named so.\n"
                "Rename it, or move it out of the study."
            )


def refuse_prices_with_returns(given_as: Mapping[str, str]) -> None:
    if "prices" in given_as and "returns" in given_as:
        raise InputError(
            f"The study has both {given_as['prices']} and {given_as['returns']}.\n"
            "Keep one of them: returns are computed from prices."
        )


def _add_databases(folder: Path, found: StudyFiles, named: Collection[str]) -> None:
    """A file such as prices.duckdb gives its input, if nothing else does."""
    for entry in sorted(folder.iterdir()):
        name, given = plain_name(entry.stem), {*found.inputs, *found.databases}
        is_taken = name in given or (name in QUOTES and not given.isdisjoint(QUOTES))
        is_named_so = name in INPUT_SCHEMAS and entry.suffix.lower() in DATABASES
        if (
            is_named_so
            and not is_clutter(entry.stem)
            and entry.name not in named
            and is_source(entry)
        ):
            found.findings = [own for own in found.findings if own.file != entry.name]
            if is_taken:
                detail = f"Not read: something else gives {name}."
                found.findings.append(Finding("unused_file", detail, entry.name))
            else:
                found.databases[name] = Source(database=entry.name)


def _partitions(folder: Path) -> list[str]:
    """The Parquet files of a folder that holds one table, as Spark, Arrow and DuckDB write it."""
    if folder.suffix.lower() != ".parquet" and any(map(_is_data_file, _entries(folder))):
        return []
    parts = {
        file.relative_to(folder.parent).as_posix(): file.suffix.lower() == ".parquet"
        for file in sorted(folder.rglob("*"))
        if _is_data_file(file)
        and not any(step.startswith((".", "_")) for step in file.relative_to(folder).parts)
    }
    if not any(parts.values()):
        return []
    if (folder / "_delta_log").exists() or any(folder.glob("metadata/*.metadata.json")):
        raise InputError(
            f"{folder.name} is a Delta or Iceberg table, whose files may hold deleted rows.\n"
            "Write its rows as plain Parquet."
        )
    if others := [file for file, is_parquet in parts.items() if not is_parquet]:
        raise InputError(f"{others[0]} lies among the parts of a Parquet table.\nMove it out.")
    return list(parts)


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
    stem = stem_of(entry.name) if _is_data_file(entry) else ""
    name = plain_name(entry.name.lower().removesuffix(".parquet") if entry.is_dir() else stem)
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
