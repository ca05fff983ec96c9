"""Find the first date on which an update has changed anything that a model or a test reads.

Each table that such a one reads is digested by year, before and after it is remade. The macro
`changed` then takes the answer from two SQL variables, and keeps the work to the rows it covers.
"""

from collections.abc import Iterable
from datetime import date

from duckdb import DuckDBPyConnection

from tailhouse.dbt.plan import Plan, Step

UNDATED = None  # in place of a year: what bears on the rows of every date
Part = tuple[int | None, bool]  # a year, and whether of the `full` sample
Digest = set[tuple[Part, object]]


class Changes:
    """Without `is_update`, or under plain dbt, the variables are unset and every row is changed."""

    def __init__(self, plan: Plan, is_update: bool) -> None:
        self._plan, self._is_update = plan, is_update
        read = [name for step in plan.steps.values() if step.remade_where for name in step.parents]
        read += [step.name for step in plan.steps.values() if step.is_tested_by_date]
        self._watched = self._tables_behind(read) if is_update else set()
        self._changed: dict[str, set[Part]] = {}

    def digest(self, step: Step, connection: DuckDBPyConnection) -> Digest:
        return _digest(step, connection) if step.name in self._watched else set()

    def record(self, step: Step, before: Digest, connection: DuckDBPyConnection) -> None:
        self._changed[step.name] = {part for part, _ in before ^ self.digest(step, connection)}

    def narrow(self, models: Iterable[str], connection: DuckDBPyConnection) -> bool:
        """Set the variables for a query of these models. False if all their rows may differ."""
        tables = self._tables_behind(models)
        parts = {part for table in tables for part in self._changed.get(table, ())}
        if not self._is_update or any(year is UNDATED for year, _ in parts):
            return False
        since = min((year for year, is_full in parts if year and not is_full), default=9999)
        has_full = any(is_full and year and year < since for year, is_full in parts)
        connection.execute(f"set variable changed_since = date '{date(since, 1, 1)}'")
        connection.execute(f"set variable full_changed = {has_full}")
        return True

    def _tables_behind(self, models: Iterable[str]) -> set[str]:
        tables = set()
        for step in (self._plan.steps[name] for name in models):
            is_view = step.materialized == "view"
            tables |= self._tables_behind(step.parents) if is_view else {step.name}
        return tables


def _digest(step: Step, connection: DuckDBPyConnection) -> Digest:
    rows = f"(select {step.dated_rows_read or '*'} from {step.place})"
    columns = connection.sql(f"from {rows}").columns
    if "date" not in columns:
        [whole] = connection.execute(f"select sum(hash(*columns(*))) from {rows}").fetchall()
        return {((UNDATED, False), whole)}
    sample = "sample" if "sample" in columns else "null"
    content = "fit_key" if step.materialized == "fits" else "hash(*columns(*))"
    # A row without a date bears only on such rows, and those are always remade.
    years = connection.execute(
        f"select year(date), {sample}, count(*), sum({content}) from {rows} "
        "where date is not null group by all"
    ).fetchall()
    # A view may choose among the samples that a table has.
    samples: Digest = {((UNDATED, False), own) for _, own, *_ in years}
    return samples | {((year, own == "full"), (own, *sums)) for year, own, *sums in years}
