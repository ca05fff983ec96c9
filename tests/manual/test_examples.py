"""The manual's queries, settings and notebook work. `make validate` runs its commands."""

import re
import runpy
import shlex
import shutil

import nbformat
import numpy as np
import pandas as pd
import pytest
import typer
from nbclient import NotebookClient

from helpers.manual import DOCS, PAGES, blocks
from tailhouse.cli.commands import app
from tailhouse.study.loading import load_study

TOOL = runpy.run_path(str(DOCS / "tools" / "make_examples.py"))
EXAMPLE = DOCS / "guide" / "example.md"
NUMBER = r"-?\d+\.?\d*"
SHOWN = {
    f"{page.name}-{number}": (query, printed)
    for page, text in PAGES.items()
    for number, (_, query, printed) in enumerate(TOOL["WITH_OUTPUT"].findall(text))
}
COMMANDS = {
    line: shlex.split(line.partition("tailhouse ")[2], comments=True)
    for block in blocks("sh").values()
    for line in re.findall(r"^(?:\S*/)?tailhouse .*", block, re.M)
}
SETTINGS = blocks("yaml") | {
    file.name: file.read_text("utf-8") for file in sorted(DOCS.glob("reference/papers/*.yml"))
}


def each(name, cases):
    return pytest.mark.parametrize(name, list(cases.values()), ids=list(cases))


@each("query", blocks("sql"))
def test_a_query_finds_rows(demo, query):
    assert not demo.query(query).empty


@each(("query", "printed"), SHOWN)
def test_a_query_gives_the_output_under_it(demo, query, printed):
    """Another processor may train a network a little differently."""
    with demo.connect() as warehouse:
        found = TOOL["output"](warehouse, query)
    assert re.sub(NUMBER, "", found).split() == re.sub(NUMBER, "", printed).split()
    ours, theirs = (list(map(float, re.findall(NUMBER, text))) for text in (found, printed))
    assert ours == pytest.approx(theirs, rel=0.03), "Run `make docs`."


@each("arguments", COMMANDS)
def test_a_command_parses(arguments):
    name, *rest = arguments
    assert typer.main.get_command(app).commands[name].make_context(name, rest).params


@each("settings", SETTINGS)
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
    rng = np.random.default_rng(0)
    for name, columns in more.items():
        rows = pd.read_csv(tmp_path / f"{name}.csv")
        for column in columns:
            rows[column] = 100 * np.exp(rng.normal(0, 0.01, len(rows)).cumsum())
            rows[column] *= 0.01 if column == "DELTA" and "DELTA" in settings else 1
        rows.to_csv(tmp_path / f"{name}.csv", index=False)
    before = load_study(demo.path.parent, {"name": tmp_path.name}).settings
    # The papers' dates end before the demo's begin.
    settings = re.sub(r"(?<=^end_date: )201\d", "2023", settings, flags=re.M)
    (tmp_path / "study.yml").write_text(settings, "utf-8")
    assert load_study(tmp_path).settings != before


def test_the_examples_paragraph_has_only_figures_from_its_queries():
    text = PAGES[EXAMPLE]
    outputs = " ".join(printed for _, _, printed in TOOL["WITH_OUTPUT"].findall(text))
    paragraph = " ".join(re.findall("^> (.*)", text, re.M))
    figures = set(re.findall(r"\d+(?:[.,]\d+)?", paragraph)) - {"5", "40"}  # the settings
    assert len(figures) > 5
    assert {own.replace(",", "") for own in figures} <= set(re.findall(r"\d+\.?\d*", outputs))


def test_the_examples_queries_have_at_most_five_lines():
    queries = [query for _, query, _ in TOOL["WITH_OUTPUT"].findall(PAGES[EXAMPLE])]
    assert max(query.count("\n") for query in queries) <= 5


def test_the_notebook_is_the_example_and_runs(demo, tmp_path):
    file = EXAMPLE.with_suffix(".ipynb")
    assert file.read_text("utf-8") == TOOL["notebook"](), "Run `make docs`."
    book = nbformat.read(file, as_version=4)
    nbformat.validate(book)
    shutil.copytree(demo.path.parent, tmp_path / "tailhouse-demo")
    NotebookClient(book, resources={"metadata": {"path": str(tmp_path)}}).execute()
    tables = [
        own.data["text/plain"]
        for cell in book.cells
        for own in cell.get("outputs", [])
        if "data" in own
    ]
    assert len(tables) == 8
    assert demo.row("headline", rank=1)["name"] in tables[2]
