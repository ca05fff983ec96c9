"""Query one build of a warehouse, and remember the answers until the next."""

import json
from collections import OrderedDict
from functools import cached_property
from pathlib import Path
from threading import Lock
from typing import Any

import pandas as pd
from duckdb import DuckDBPyConnection

from tailhouse.store.doubts import KINDS, open_doubts
from tailhouse.store.formats import refuse_older
from tailhouse.store.macros import refuse_clashing_macros
from tailhouse.store.opening import attach
from tailhouse.store.own_models import stale_relations
from tailhouse.store.ownership import built_mark
from tailhouse.store.scenarios import Stored
from tailhouse.text.money import Money
from tailhouse_app.statements import written_out

REMEMBERED_BYTES = 200_000_000

_answers: OrderedDict[tuple[Any, ...], pd.DataFrame] = OrderedDict()
_remembering = Lock()


class NothingToShowError(Exception):
    """Its message says which input or setting would fill the gap."""


def build_stamp(file: Path) -> tuple[int, int]:
    state = file.stat()
    return state.st_ino, state.st_mtime_ns


class Marts:
    """Open for one page, so that all of the page is of one build and no writer is kept out."""

    def __init__(self, file: Path) -> None:
        self.file, self.stamp = file, build_stamp(file)
        self._connection: DuckDBPyConnection = attach(file, refuse_older, refuse_clashing_macros)

    def close(self) -> None:
        self._connection.close()

    def query(self, sql: str, **parameters: Any) -> pd.DataFrame:
        key = (self.file, self.stamp, sql, repr(parameters))
        if (answer := _answers.get(key)) is None:
            answer = self._connection.execute(sql, parameters).df()
            answer.attrs["sql"] = (written_out(sql, parameters),)
            _remember(key, answer)
        return answer.copy()

    def rows(self, mart: str, columns: str = "*", **equal_to: Any) -> pd.DataFrame:
        """The mart's rows with the given values, in the columns' order. None matches null."""
        given = {name: value for name, value in equal_to.items() if value is not None}
        tests = [f"{name} = ${name}" if name in given else f"{name} is null" for name in equal_to]
        where = f"\nwhere {' and '.join(tests)}" if tests else ""
        return self.query(f"select {columns}\nfrom {mart}{where}\norder by all", **given)

    def values(self, mart: str, column: str, **equal_to: Any) -> list[Any]:
        """A column's distinct values, in order, with None for null."""
        found = self.rows(mart, f"distinct {column}", **equal_to).iloc[:, 0]
        return [None if pd.isna(value) else value for value in found]

    @property
    def stored(self) -> Stored:
        return Stored.of(self._connection)

    def doubts(self) -> list[tuple[str, int]]:
        return open_doubts(self._connection, KINDS)

    @cached_property
    def stale(self) -> list[str]:
        return stale_relations(self._connection, built_mark(self._connection))

    @cached_property
    def settings(self) -> dict[str, Any]:
        latest = self.query("select arg_max(settings, built_at) as settings from builds")
        return dict(json.loads(latest.settings[0]))

    @cached_property
    def money(self) -> Money:
        return Money.of(self.settings)

    @cached_property
    def system(self) -> str:
        return str(self.settings["system"] or "SYSTEM")

    @cached_property
    def names(self) -> dict[str, str]:
        rows = self.rows("entities", "entity_id, coalesce(name, entity_id)")
        return dict(rows.itertuples(index=False))

    def named(self, rows: pd.DataFrame, column: str = "entity_id") -> pd.DataFrame:
        """With names in place of a column's ids, unless two would then share a row of a chart."""
        names = rows[column].map(lambda entity_id: self.names.get(entity_id, entity_id))
        return rows.assign(**{column: names}) if names.nunique() == rows[column].nunique() else rows


def required(found: Any, remedy: str) -> Any:
    if len(found) == 0:
        raise NothingToShowError(remedy)
    return found


def _remember(key: tuple[Any, ...], answer: pd.DataFrame) -> None:
    answer.attrs["bytes"] = int(answer.memory_usage().sum()) + 10_000
    with _remembering:
        _answers[key] = answer
        while sum(kept.attrs["bytes"] for kept in _answers.values()) > REMEMBERED_BYTES:
            _answers.popitem(last=False)
