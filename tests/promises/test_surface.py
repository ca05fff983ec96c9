"""Whatever a release offered is still there. It may gain names, but never lose one."""

import shutil

import duckdb

from helpers import Warehouse
from helpers.surface import RECORD, surface


def lost(warehouse):
    return sorted(set(RECORD.read_text().splitlines()) - set(surface(warehouse)))


def test_nothing_that_was_released_is_lost(demo):
    assert lost(demo) == []


def test_a_lost_column_or_macro_is_noticed(demo, tmp_path):
    copy = Warehouse(shutil.copy(demo.path, tmp_path))
    with duckdb.connect(copy.path) as connection:
        connection.execute("alter table headline rename rank to place; drop macro lrmes_at")
    assert lost(copy) == ["macro lrmes_at(beta, market_fall)", "mart headline rank BIGINT"]
