"""The manual's queries and settings work, its links lead somewhere, and its tables are today's."""

import re
import runpy
import shutil

import pandas as pd
import pytest

from helpers import CHECKOUT
from tailhouse.study.loading import load_study

DOCS = CHECKOUT / "docs"
PAGES = {page: page.read_text("utf-8") for page in [CHECKOUT / "README.md", *DOCS.rglob("*.md")]}


def blocks(language):
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page, text in sorted(PAGES.items())
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.S))
    ]


@pytest.mark.parametrize("query", blocks("sql"))
def test_a_query_finds_rows(demo, query):
    assert not demo.query(query).empty


@pytest.mark.parametrize("settings", blocks("yaml"))
def test_a_study_yml_is_accepted(demo, tmp_path, settings):
    """On the demo's files, with the further columns that the examples name."""
    for file in demo.path.parent.glob("*.csv"):
        shutil.copy(file, tmp_path)
    more = {"prices": ["SPX", "ALPHA", "BETA", "GAMMA", "OMEGA"], "cds": ["DELTA"]}
    more |= {
        "state_variables": ["VIX", "EURIBOR_3M"],
        "entities": ["leverage"],
        "edges": ["distance"],
    }
    for name, columns in more.items():
        rows = pd.read_csv(tmp_path / f"{name}.csv")
        rows = rows.assign(**dict.fromkeys(columns, rows.index + 1))
        rows.to_csv(tmp_path / f"{name}.csv", index=False)
    before = load_study(tmp_path).settings
    (tmp_path / "study.yml").write_text(settings, "utf-8")
    assert load_study(tmp_path).settings != before


def test_the_generated_pages_are_current():
    for file, text in runpy.run_path(str(DOCS / "make_reference.py"))["pages"]().items():
        assert PAGES[file] == text, "Run `make docs`."


def test_the_page_of_tables_is_whole(demo):
    page = PAGES[DOCS / "reference" / "tables.md"]
    sections = re.findall(r"^### (\w+)\n(.*?)(?=^#|\Z)", page, re.M | re.S)
    columns = {mart: set(re.findall(r"^\| `(\w+)`", text, re.M)) for mart, text in sections}
    assert columns == {mart: set(types) for mart, types in demo.marts().items()}


def test_every_link_leads_to_a_file_and_a_heading():
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            assert target.exists(), (page.name, file)
            headings = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.M)
            anchors = [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
            assert anchor in ["", *anchors], (page.name, file, anchor)
