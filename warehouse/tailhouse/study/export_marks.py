"""Recognise an earlier export, which may be replaced and is no study's input."""

import re
from pathlib import Path
from zipfile import BadZipFile, ZipFile

WORKBOOK_MARK = "Exported by Tailhouse"  # in the workbook's properties
GUIDE = "tailhouse-export.md"  # in a folder, with a section for each file


def is_exported_workbook(file: Path) -> bool:
    try:
        with ZipFile(file) as workbook:
            return WORKBOOK_MARK.encode() in workbook.read("docProps/core.xml")
    except (OSError, BadZipFile, KeyError):
        return False


def exported_files(folder: Path) -> dict[str, str]:
    """The guide's section for each file that it lists and the folder still holds."""
    if not (folder / GUIDE).is_file():
        return {}
    guide = (folder / GUIDE).read_text(encoding="utf-8", errors="replace")
    sections = re.finditer(r"^## (.+)\n(?:(?!## ).*\n)*", guide, re.MULTILINE)
    present = {entry.name for entry in folder.iterdir()}
    return {found[1]: found[0].rstrip() + "\n" for found in sections if found[1] in present}
