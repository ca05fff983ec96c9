"""Turn the notes of fits and models, each a JSON object with a `reason`, into `data_issues`."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from tailhouse.fitting.schemas import DATE, TEXT
from tailhouse.reasons import REASONS
from tailhouse.settings.general import Settings
from tailhouse_models.core.notes import Note

Figures = dict[str, Any]

SCHEMA = pa.schema(
    {"file": TEXT, "entity_id": TEXT, "date": TEXT, "kind": TEXT, "detail": TEXT, "subject": TEXT}
)


def as_json(note: Note) -> str:
    def plain(value: Any) -> Any:
        return value.item() if isinstance(value, np.generic) else str(value)

    return json.dumps({"reason": note.reason, **note.figures}, default=plain)


def issues_from(texts: Iterable[str], settings: Settings) -> pa.Table:
    notes = _added_up(map(json.loads, texts))
    notes = _listed(notes, "method", lambda methods: ", ".join(sorted(methods)))
    notes = _listed(notes, "level", lambda levels: " or ".join(map(str, sorted(levels)[::-1])))
    rows = {_row(note, dict(settings)) for note in notes}
    table = pa.Table.from_pylist([dict(zip(SCHEMA.names, r, strict=True)) for r in rows], SCHEMA)
    return table.cast(SCHEMA.set(2, pa.field("date", DATE)))


def _row(note: Figures, settings: Figures) -> tuple[str | None, ...]:
    kind, words, subject = REASONS[note["reason"]]
    at_level = f" at level {note['level']}" if note.get("level") else ""
    detail = words.format_map(settings | note | {"at_level": at_level})
    return note.get("file"), note.get("entity_id"), note.get("date"), kind, detail, subject


def _added_up(notes: Iterable[Figures]) -> Iterator[Figures]:
    """Notes with a `count` become one, with the total and the first date."""
    for common, group in _alike(
        notes, lambda note: {"count", "date"} if "count" in note else set()
    ):
        if "count" in group[0]:
            common["count"] = sum(note["count"] for note in group)
            common["date"] = min((note["date"] for note in group if "date" in note), default=None)
        yield common


def _listed(notes: Iterable[Figures], name: str, join: Callable[[Any], str]) -> Iterator[Figures]:
    """Notes that differ only in that figure become one, if their sentence has its plural."""

    def varying(note: Figures) -> set[str]:
        return {name} if f"{{{name}s}}" in REASONS[note["reason"]].words else set()

    for common, group in _alike(notes, varying):
        if varying(common):
            common[f"{name}s"] = join(note[name] for note in group)
        yield common


def _alike(
    notes: Iterable[Figures], varying: Callable[[Figures], set[str]]
) -> list[tuple[Figures, list[Figures]]]:
    """Groups of notes, each with the figures that it has in common."""
    groups = defaultdict(list)
    for note in notes:
        groups[frozenset((name, note[name]) for name in note.keys() - varying(note))].append(note)
    return [(dict(common), group) for common, group in groups.items()]
