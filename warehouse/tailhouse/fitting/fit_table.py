"""The table of a Python model of fits, which keeps each fit while its inputs stay the same."""

import logging
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import CatalogException, DuckDBPyConnection

from tailhouse.fitting.arrow import stream
from tailhouse.fitting.fingerprints import code_version
from tailhouse.fitting.issues import as_json
from tailhouse.fitting.kernels import wait_for_solvers
from tailhouse.fitting.workers import fit_each
from tailhouse.settings.general import ResolvedSettings
from tailhouse.store.hashing import fingerprint
from tailhouse_models.core.arrays import Rows
from tailhouse_models.core.notes import Note, Results
from tailhouse_models.core.work import Work

KEY, FITTED_AT = pa.field("fit_key", pa.uint64()), pa.field("fitted_at", pa.timestamp("us"))
NOTE = pa.field("note", pa.string())
PLANNING = 0  # the key of the notes on what got no task, which each build writes afresh
# The code that turns a fit's arrays into stored values.
STORING = fingerprint(Path(__file__).with_name("arrow.py").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class FitTable:
    """Each row carries the fingerprint of its task's arguments and code, as `fit_key`.

    A row holds either figures or a `note`.
    """

    dbt: Any
    session: DuckDBPyConnection
    schema: pa.Schema

    def update(self, work: Work, settings: ResolvedSettings) -> pa.RecordBatchReader:
        """Delete the rows that no task would give now, and return those that the table lacks."""
        code = code_version(work.fit.__module__), work.fit.__name__, str(self.schema), STORING
        version = fingerprint(code)
        tasks = {fingerprint((version, work.arguments_of(task))): task for task in work.tasks}
        kept = self._keep_only(tasks)
        missing = {key: task for key, task in tasks.items() if key not in kept}
        if missing:
            wait_for_solvers(work.fit.__module__)
        results = fit_each(replace(work, tasks=list(missing.values())), settings)
        results = _logged(self.dbt.this.identifier, results, len(missing), len(kept))
        return self._stream(_stamped([PLANNING, *missing], chain([work.notes], results)))

    def clear(self) -> pa.RecordBatchReader:
        self._keep_only(())
        return self._stream(iter(()))

    def _keep_only(self, wanted: Collection[int]) -> set[int]:
        table, stored = str(self.dbt.this), self._stored_keys()
        kept = stored & set(wanted)
        if not kept:
            # Quicker than deleting, and the columns may have changed.
            self.session.execute(f"drop table if exists {table}")
        elif stale := list(stored - kept):
            chosen = "select unnest($1::ubigint[])"
            self.session.execute(f"delete from {table} where fit_key in ({chosen})", [stale])
            self.session.fetchall()
        return kept

    def _stored_keys(self) -> set[int]:
        try:
            rows = self.session.sql(f"from {self.dbt.this}")
        except CatalogException:
            return set()
        if KEY.name not in rows.columns:
            return set()
        return {key for (key,) in rows.select(KEY.name).distinct().fetchall()}

    def _stream(self, rows: Iterator[Rows]) -> pa.RecordBatchReader:
        return stream(rows, self.schema.append(NOTE).append(KEY).append(FITTED_AT))


def _logged(model: str, results: Iterator[Results], missing: int, kept: int) -> Iterator[Results]:
    """Log each hundredth part of the fits, for the progress bar."""
    log, message = logging.getLogger("tailhouse.fitted"), "%s: %d of %d fitted, and %d kept"
    log.debug(message, model, 0, missing, kept)
    for done, result in enumerate(results, 1):
        if done % (1 + missing // 100) == 0:
            log.debug(message, model, done, missing, kept)
        yield result


def _stamped(keys: Collection[int], results: Iterator[Results]) -> Iterator[Rows]:
    now = datetime.now(UTC).replace(tzinfo=None)
    for key, result in zip(keys, results, strict=True):
        batches = [rows for rows in result if not isinstance(rows, Note)]
        if notes := [as_json(item) for item in result if isinstance(item, Note)]:
            batches.append({NOTE.name: np.array(notes, object)})
        yield from ({**rows, KEY.name: key, FITTED_AT.name: now} for rows in batches)
