"""Refuse a place where an export would replace someone's file, or become a study's input."""

from pathlib import Path

from tailhouse.errors import InputError
from tailhouse.store.opening import FILE_NAME
from tailhouse.study.export_marks import exported_files, is_exported_workbook
from tailhouse.study.readers.files import input_name
from tailhouse.study.readers.schemas import INPUT_SCHEMAS
from tailhouse.study.readers.vocabulary import plain_name


def refuse_harm(out: Path, warehouse: Path, is_workbook: bool) -> None:
    place = out.resolve()
    for entry in [place, place.parent] if is_workbook else [place]:
        if plain_name(entry.stem) in INPUT_SCHEMAS and (
            entry.parent == warehouse.resolve().parent or _sign_of_study(entry.parent, entry.name)
        ):
            raise InputError(f"{out} would be read as an input of the study. Choose another name.")
    if is_workbook and place.exists() and not is_exported_workbook(place):
        raise InputError(f"{out} exists, and is no earlier export.\nName another, or delete it.")
    if not is_workbook and (sign := _sign_of_study(place)):
        raise InputError(
            f"{out} holds {sign}, so it is a study, which would read the files as inputs.\n"
            "Name another folder."
        )


def _sign_of_study(folder: Path, besides: str = "") -> str | None:
    """The name of a file that makes it a study. An export's own prices.csv does not."""
    if not folder.is_dir():
        return None
    ignored = {besides, *exported_files(folder)}
    for entry in sorted(folder.iterdir()):
        is_sign = entry.name == FILE_NAME or input_name(entry)
        if is_sign and entry.name not in ignored and not is_exported_workbook(entry):
            return entry.name
    return None
