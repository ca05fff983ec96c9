"""Settings for single files, which settle what a file's own cells leave open."""

import json
import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from functools import partial
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import AfterValidator

from tailhouse.settings.types import Positive, Section, Text


def _text_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError("There is no such encoding. Try utf-8, cp1252 or shift_jis.") from None
    return name


def _time_zone(name: str) -> str:
    try:
        if not re.fullmatch(r"[+-](0\d|1[0-4]):[0-5]\d", name):
            ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError('There is no such zone. Try Asia/Tokyo, UTC or "+09:00".') from None
    return name


Unit = Literal[
    "ones", "thousands", "millions", "billions", "percent", "decimal", "gross", "basis_points"
]


class FileSettings(Section):
    dates: Literal["day_first", "month_first", "year_first", "excel", "stata", "r"] | None = None
    timezone: Annotated[Text, AfterValidator(_time_zone)] | None = None
    decimal: Literal["point", "comma"] | None = None
    unit: Unit | None = None
    column: Text | None = None
    id: Text | None = None
    sheet: Text | None = None
    block: Positive | None = None
    encoding: Annotated[Text, AfterValidator(_text_encoding)] | None = None


def matches(pattern: str, file: str) -> bool:
    """A pattern is a file's path in the study, its folder, or a glob; in any letter case."""
    pattern, file = pattern.casefold().replace("\\", "/").rstrip("/"), file.casefold()
    return file == pattern or file.startswith(f"{pattern}/") or fnmatchcase(file, pattern)


def settings_for(file: str, by_pattern: Mapping[str, FileSettings]) -> FileSettings:
    """Those of every pattern that matches; the later pattern wins."""
    merged = {}
    for pattern, settings in by_pattern.items():
        if matches(pattern, file):
            merged.update(settings.model_dump(exclude_none=True))
    return FileSettings(**merged)


def setting_line(files: str | Sequence[str], name: str, value: str | int) -> str:
    """The line of study.yml that gives one setting to a file, or to several."""
    written = partial(json.dumps, ensure_ascii=False)
    paths = [files] if isinstance(files, str) else files
    entries = (f"{written(path)}: {{{name}: {written(value)}}}" for path in paths)
    return f"files: {{{', '.join(entries)}}}"
