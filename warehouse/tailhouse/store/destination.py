"""Refuse a place where a command would replace someone's file, or write a study's input."""

import os
from pathlib import Path

from tailhouse.errors import InputError
from tailhouse.store.opening import FILE_NAME
from tailhouse.study.export_marks import exported_files, is_exported_workbook
from tailhouse.study.readers.containers import WORKBOOKS
from tailhouse.study.readers.files import input_name
from tailhouse.study.readers.schemas import INPUT_SCHEMAS
from tailhouse.study.readers.vocabulary import plain_name


def _refuse_input(out: Path, study: Path | None, is_folder: bool = False) -> None:
    """Refuse what this study, or any other around `out`, would read as an input or within one."""
    study, target = study.resolve() if study else None, Path(os.path.realpath(out))
    is_input = any(
        own.is_symlink() and input_name(own) and target.is_relative_to(os.path.realpath(own))
        for own in _entries(study)
    )
    # A link may lead into a study, or out of one.
    for place in (target, Path(os.path.abspath(out))):  # noqa: PTH100
        for entry in (place, *place.parents):
            if study and study.is_relative_to(os.path.realpath(entry)):
                break
            if _is_named_like_input(entry, is_folder or entry != place):
                is_input |= entry.parent == study or bool(_sign_of_study(entry.parent, entry.name))
    if is_input:
        raise InputError(f"{out} would be read as an input of the study. Choose another name.")


def refuse_harm_by_build(out: Path, study: Path | None) -> None:
    _refuse_input(out, study)
    # A study with no other input reads its one workbook, under any name.
    if out.suffix.lower() in WORKBOOKS:
        raise InputError(
            f"A warehouse is no workbook. Name a .duckdb file, and not {out}.\n"
            "`tailhouse export` then writes a workbook."
        )


def refuse_harm_by_export(out: Path, warehouse: Path, is_workbook: bool) -> None:
    _refuse_input(out, warehouse.resolve().parent, is_folder=not is_workbook)
    if is_workbook and out.exists() and not is_exported_workbook(out):
        raise InputError(f"{out} exists, and is no earlier export.\nName another, or delete it.")
    if not is_workbook and (sign := _sign_of_study(out)):
        raise InputError(
            f"{out} holds {sign}, so it is a study, which would read the files as inputs.\n"
            "Name another folder."
        )


def refuse_harm_by_file(out: Path, warehouse: Path, sign: str) -> None:
    """For a command that writes one text, which always holds `sign`."""
    try:
        _refuse_input(out, warehouse.resolve().parent)
        text = out.read_bytes() if out.exists() else b""
    except OSError as error:
        raise InputError(f"Cannot write {out}: {error.strerror}.") from None
    if text and sign.encode() not in text:
        raise InputError(
            f"{out} exists, and this command did not write it.\nName another file, or delete it."
        )


def _sign_of_study(folder: Path, besides: str = "") -> str | None:
    """The name of a file that makes it a study. An export's own prices.csv does not."""
    entries = _entries(folder)
    exported = exported_files(folder) if entries else {}
    for entry in entries:
        is_sign = entry.name == FILE_NAME or input_name(entry)
        if is_sign and entry.name not in (besides, *exported) and not is_exported_workbook(entry):
            return entry.name
    return None


def _entries(folder: Path | None) -> list[Path]:
    try:
        return sorted(folder.iterdir()) if folder else []
    except OSError:
        return []


def _is_named_like_input(entry: Path, is_folder: bool) -> bool:
    if is_folder and plain_name(entry.name.lower().removesuffix(".parquet")) in INPUT_SCHEMAS:
        return True
    return input_name(entry) is not None
