"""Notes become the rows of `data_issues`."""

import re
from string import Formatter

import numpy as np

from helpers import CHECKOUT
from helpers.options import worded
from tailhouse.reasons import REASONS
from tailhouse_models.core.notes import note


def test_every_code_that_is_spelled_out_has_words_and_every_sentence_parses():
    files = [*(CHECKOUT / "models_py").rglob("*.py"), *(CHECKOUT / "dbt_project").rglob("*.sql")]
    code = "".join(file.read_text("utf-8") for file in files)
    given = {*re.findall(r'\bnote\("(\w+)"', code), *re.findall(r"'(\w+)' as reason", code)}
    assert len(given) > 30
    assert given <= REASONS.keys()
    for _, words, _ in REASONS.values():
        assert list(Formatter().parse(words))


def test_counts_add_up_over_tasks_and_methods_are_listed():
    def frozen(method, day, entity_id="A"):
        date = np.datetime64(f"2024-01-{day}")
        return note("frozen_series", entity_id=entity_id, method=method, date=date, count=1)

    notes = [frozen(method, day) for method in ("granger", "pca") for day in (31, 15)]
    rows = worded([*notes, frozen("granger", 31, "B")]).set_index("entity_id")
    assert rows.detail["A"].startswith(
        "On 2 date(s) from 2024-01-15 it is left out of granger, pca:"
    )
    assert rows.detail["B"].startswith("On 1 date(s) from 2024-01-31 it is left out of granger:")


def test_a_users_text_stays_text_and_a_repeated_note_is_said_once():
    [detail] = worded([note("one_node", network="{window} '{0}'")] * 2).detail
    assert detail.startswith("A graph of {window} '{0}' has one node")
