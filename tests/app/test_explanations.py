"""Every exhibit gives its SQL, and the meaning of its terms."""

import re
from datetime import date

import duckdb
import pytest

from helpers.canvas import drawn
from tailhouse_app.contents import PAGES
from tailhouse_app.statements import statements_of, written_out
from tailhouse_app.terms import terms_in

SECTIONS = [(page.name, section) for page in PAGES for section in page.sections]
EVERYDAY = {"UTC", "SQL", "VIX", "ID"}


@pytest.mark.parametrize(("page", "section"), SECTIONS)
def test_each_exhibit_has_sql_that_finds_rows_and_explains_its_abbreviations(demo, page, section):
    names = " ".join(demo.rows("entities").entity_id) + " ".join(
        demo.rows("entities").country.dropna()
    )
    for title, exhibit in drawn(demo, page, section).exhibits.items():
        statements = statements_of(exhibit.data)
        assert any(len(demo.query(sql)) for sql in statements), title
        used = set(re.findall(r"\b\w*[A-Z]\w*[A-Z]\w*", f"{title} {exhibit.reading}")) - EVERYDAY
        explained = " ".join(exhibit.terms)
        assert [
            word for word in used if word.rstrip("s") not in explained + names and "_" not in word
        ] == []


def test_a_term_is_not_found_inside_a_longer_one():
    assert list(terms_in("ΔCoVaR and LRMES, as estimates vary")) == ["ΔCoVaR", "LRMES"]
    assert list(terms_in("Breaches of VaR")) == ["breach", "VaR"]


@pytest.mark.parametrize(
    "value", ["'; drop table covar --$own", ["a'", "b"], date(2020, 2, 29), None, 7]
)
def test_a_value_that_is_written_out_comes_back_the_same(value):
    assert duckdb.sql(written_out("select $own", {"own": value})).fetchall() == [(value,)]
