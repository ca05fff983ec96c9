"""Every query in the manual runs on the demo, and finds something."""

import re

import pytest

from helpers import CHECKOUT

PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]
QUERIES = {
    f"{page.name}-{number}": query
    for page in PAGES
    for number, query in enumerate(re.findall(r"```sql\n(.*?)```", page.read_text("utf-8"), re.S))
}


@pytest.mark.parametrize("name", QUERIES)
def test_a_query_of_the_manual_finds_rows(demo, name):
    assert not demo.query(QUERIES[name]).empty


@pytest.mark.parametrize(
    ("measure", "method", "sample"),
    [
        ("delta_covar", "qrf", "forecast"),
        ("sfi", "nnqr", "forecast"),
        ("shi", "nnqr", "forecast"),
        ("frm", "quantile", "rolling"),
        ("frm", "expectile", "rolling"),
    ],
)
def test_the_readmes_ranking_serves_each_measure(demo, measure, method, sample):
    query = QUERIES["README.md-0"].replace("'delta_covar'", repr(measure))
    ranking = demo.query(query.replace("'qr'", repr(method)).replace("'forecast'", repr(sample)))
    assert len(ranking) == 9 and ranking["rank"][0] == 1
    assert (ranking.value * (-1 if measure == "delta_covar" else 1)).is_monotonic_decreasing
