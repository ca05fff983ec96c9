"""Run the data tests that dbt has compiled, as one batch: a dbt node costs more than most do."""

from concurrent.futures import ThreadPoolExecutor

import duckdb

from tailhouse.dbt.changes import Changes
from tailhouse.dbt.plan import Plan
from tailhouse.errors import BuildError

AT_ONCE = 2  # one can be planned while another runs


def run_data_tests(connection: duckdb.DuckDBPyConnection, plan: Plan, changes: Changes) -> None:
    tests = plan.tests

    def fault(name: str) -> str | None:
        with connection.cursor() as cursor:
            query = f"select count(*) from (\n{tests[name].query}\n)"
            try:
                if any(plan.steps[model].is_tested_by_date for model in tests[name].models):
                    changes.narrow(tests[name].models, cursor)
                [(wrong,)] = cursor.execute(query).fetchall()
            except duckdb.Error as error:
                return failure(name, str(error))
        found = (
            f"this test of Tailhouse's own results found {wrong} wrong row(s).\n"
            "`tailhouse check` may show what is unusual in the inputs. Fewer measures may build."
        )
        return failure(name, found) if wrong else None

    with ThreadPoolExecutor(AT_ONCE) as threads:
        if first := next(filter(None, threads.map(fault, tests)), None):
            threads.shutdown(cancel_futures=True)
            raise BuildError(first)


def failure(name: str, message: str) -> str:
    if "Out of Memory" in message:
        message = "DuckDB needs more memory. Allow it more, as with TAILHOUSE_MEMORY=16GB."
    return f"{name} failed: {message}"
