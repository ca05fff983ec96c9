"""What calamine does not tell of an .xlsx file's cells: percent formats, and unworked formulas."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO
from posixpath import join, normpath
from xml.etree.ElementTree import Element, fromstring, iterparse

Place = tuple[int, int]  # the row and the column, from 0

_BOOK = "xl/workbook.xml"
_BUILT_IN_PERCENT = {"9": "0%", "10": "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^]]*]|[_*].')
_FORMULA = re.compile(rb"<(\w+:)?f[\s>]")
_ADDRESS = re.compile(r"([A-Z]+)(\d+)")


@dataclass
class CellTraits:
    percent: dict[Place, int] = field(default_factory=dict)
    """The power of ten by which a cell is shown: 2, or 0 where its % is only a label."""
    unworked: list[Place] = field(default_factory=list)
    """Formulas that no spreadsheet has calculated."""


def cell_traits(data: bytes, sheet: str) -> CellTraits:
    traits = CellTraits()
    if not data.startswith(b"PK"):
        return traits
    with zipfile.ZipFile(BytesIO(data)) as archive:
        if _BOOK not in archive.namelist():
            return traits
        book, styles = fromstring(archive.read(_BOOK)), _percent_styles(archive)
        content = archive.read(_member(archive, book, sheet))
    if not styles and not _FORMULA.search(content):
        return traits
    results = {}
    for place, cell in _cells(content):
        if (style := cell.get("s", "0")) in styles:
            traits.percent[place] = styles[style]
        if cell.find("{*}f") is not None:
            value = cell.findtext("{*}v")
            is_text = cell.get("t") in ("str", "inlineStr") and value is not None
            results[place] = value or ("text" if is_text else None)
    # XlsxWriter stores 0 for every formula, and asks for them to be calculated on opening.
    are_stand_ins = set(results.values()) == {"0"} and any(
        own.get("fullCalcOnLoad") in ("1", "true") for own in book.iterfind("{*}calcPr")
    )
    traits.unworked = [place for place, value in results.items() if are_stand_ins or not value]
    return traits


def column_number(letters: str) -> int:
    return sum((ord(own) - ord("A") + 1) * 26**place for place, own in enumerate(letters[::-1]))


def _member(archive: zipfile.ZipFile, book: Element, sheet: str) -> str:
    entry = next(own for own in book.iterfind("{*}sheets/{*}sheet") if own.get("name") == sheet)
    link = next(value for name, value in entry.items() if name.endswith("}id"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(own.attrib["Target"] for own in links if own.get("Id") == link)
    path = normpath(join("xl", target)).lstrip("/").lower()
    return next(name for name in archive.namelist() if name.lower() == path)


def _percent_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    formats = _BUILT_IN_PERCENT | {
        own.get("numFmtId", ""): own.get("formatCode", "")
        for own in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    codes = (formats.get(own.get("numFmtId", ""), "") for own in styles.iterfind("{*}cellXfs/*"))
    return {
        str(number): 2 if "%" in _LITERAL.sub("", code) else 0
        for number, code in enumerate(codes)
        if "%" in re.sub(r"[_*].", "", code)
    }


def _cells(content: bytes) -> Iterator[tuple[Place, Element]]:
    """A row or a cell without an address follows the one before it."""
    row = -1
    for _, element in iterparse(BytesIO(content)):
        if element.tag.rpartition("}")[2] == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                address = _ADDRESS.fullmatch(cell.get("r", ""))
                column = column_number(address[1]) - 1 if address else column + 1
                yield (row, column), cell
            element.clear()
