import os
import shutil
import subprocess
import sys
import zipfile

import duckdb
import pytest

from helpers import CHECKOUT
from helpers.browser import HOSTILE, chromium
from tailhouse.study.demo.folder import SYSTEMIC_ID


@pytest.fixture(scope="session")
def hostile(demo, tmp_path_factory):
    """The demo, with markup and SQL for its ids, its names, its events and its title."""
    file = shutil.copy(demo.path, tmp_path_factory.mktemp("hostile"))
    firms = [SYSTEMIC_ID, "COLOSSUS", "LANTERN", "QUINCE"]
    with duckdb.connect(file) as connection:
        columns = connection.sql("""
            select schema_name || '.' || table_name, column_name
            from duckdb_columns() semi join duckdb_tables() using (table_oid)
            where data_type = 'VARCHAR'
                and regexp_matches(column_name, '_id$|^(name|shock|scenario)$')
        """).fetchall()
        for table, column in columns:
            renaming = f"$2[list_position($1, {column})] where list_contains($1, {column})"
            connection.execute(f"update {table} set {column} = {renaming}", [firms, HOSTILE])
        connection.execute("update entities set name = entity_id where entity_id in ?", [HOSTILE])
        connection.execute("update main_raw.events set name = ? || start_date", [HOSTILE[0]])
        title = "json_merge_patch(settings, json_object('name', ?))"
        connection.execute(f"update builds set settings = {title}", [HOSTILE[0]])
    return file


@pytest.fixture(scope="session")
def from_wheel(tmp_path_factory):
    """The environment in which Python takes Tailhouse from a wheel, and not from the checkout."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={folder}"]
    subprocess.run(build, cwd=CHECKOUT, check=True, capture_output=True)
    with zipfile.ZipFile(*folder.glob("*.whl")) as wheel:
        wheel.extractall(folder)
    variables = os.environ | {"PYTHONPATH": str(folder)}
    where = [sys.executable, "-c", "import tailhouse_app; print(tailhouse_app.__file__)"]
    assert subprocess.check_output(where, env=variables, text=True).startswith(str(folder))
    return variables


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser
