"""Notice one name that an input spells in two ways, and so counts as two."""

import re
from collections.abc import Iterator, Mapping
from unicodedata import normalize

import pyarrow as pa

from tailhouse.study.readers.schemas import SERIES_INPUTS, Finding
from tailhouse.text.hints import quoted

# Each input, with columns that draw on one set of names.
_NAMES = (
    *((name, ("series_id",)) for name in SERIES_INPUTS),
    ("balance_sheets", ("entity_id",)),
    ("edges", ("source_id", "target_id")),
    ("edges", ("network",)),
    ("scenarios", ("scenario",)),
)


def two_spellings(tables: Mapping[str, pa.Table]) -> Iterator[Finding]:
    """They are not merged, since BCpC and BCPC can be two securities."""
    for source, columns in _NAMES:
        names = {name for column in columns for name in tables[source][column].unique().to_pylist()}
        firsts: dict[str, str] = {}
        for name in sorted(names):
            bare = re.sub(r"\s+", " ", normalize("NFKC", name)).casefold().rstrip(".")
            if (first := firsts.setdefault(bare, name)) != name:
                detail = (
                    f"In {source}, {quoted(first)} and {quoted(name)} count as two. "
                    "If they are one, spell them alike."
                )
                yield Finding("likely_copy", detail)
