"""The manual's links lead somewhere, its tables are today's, and its site builds."""

import re
import runpy
import subprocess
import sys
import tomllib

import pytest
import yaml

from helpers import CHECKOUT
from helpers.manual import DOCS, PAGES
from tailhouse.registry import FAMILIES

SHAPE = [
    "Formula",
    "Example",
    "How far to trust it",
    "Where it departs from its source",
    "References",
]


def test_the_generated_pages_are_current():
    for file, text in runpy.run_path(str(DOCS / "tools" / "make_reference.py"))["pages"]().items():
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


@pytest.mark.parametrize("page", sorted(DOCS.glob("methods/*.md")), ids=lambda page: page.name)
def test_a_methods_page_has_the_shape_of_the_others(page):
    opening, *sections = re.split(r"^## ", PAGES[page], flags=re.M)
    assert [section.partition("\n")[0] for section in sections] == SHAPE
    assert "?**" in opening
    assert "$$" in sections[0]
    is_off_in_the_demo = page.stem in FAMILIES and not FAMILIES[page.stem].is_default
    assert ("```yaml" if is_off_in_the_demo else "```text output") in sections[1]


def test_the_site_builds_with_no_warning_and_asks_no_other_host(tmp_path):
    command = [sys.executable, "-m", "sphinx", "--quiet", "--fail-on-warning", DOCS, tmp_path]
    built = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (built.returncode, built.stderr) == (0, "")
    site = "".join(page.read_text("utf-8") for page in tmp_path.rglob("*.html"))
    assert not re.search(r'<(script|link|img)[^>]*="(https?:)?//', site)
    formulas = re.findall("<math.*?</math>", site, re.S)
    assert len(formulas) > 50
    assert [formula for formula in formulas if "\\" in formula] == []
    assert '"lrme' in (tmp_path / "searchindex.js").read_text("utf-8")


def test_the_citation_is_of_this_version():
    citation = yaml.safe_load((CHECKOUT / "CITATION.cff").read_text("utf-8"))
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    assert citation["version"] == project["version"]
