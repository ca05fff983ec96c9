"""Write each query's output under it, from the demo, and the worked example as a notebook."""

import json
import re
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import duckdb

import tailhouse

DOCS = Path(__file__).parents[1]
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))]
EXAMPLE = DOCS / "guide" / "example.md"
WITH_OUTPUT = re.compile(r"(```sql\n([^`]*)```\n\n```text output\n)([^`]*)(?=```)")
SET_UP = """\
import subprocess
import sys

import tailhouse


def run(*arguments):
    command = [sys.executable, "-X", "utf8", "-m", "tailhouse", *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise RuntimeError(done.stderr)
    print(done.stdout)


def ask(query):
    with tailhouse.connect("tailhouse-demo") as warehouse:
        return warehouse.sql(query).df()"""


def output(warehouse: duckdb.DuckDBPyConnection, query: str) -> str:
    """Numbers to the right, with as many decimals as give a column's largest three digits."""
    answer = warehouse.sql(query)
    columns = []
    for name, values in zip(answer.columns, zip(*answer.fetchall(), strict=True), strict=True):
        cells = [name, *_cells(values)]
        is_number = any(type(value) in (int, float) for value in values)
        width = max(map(len, cells))
        columns.append([cell.rjust(width) if is_number else cell.ljust(width) for cell in cells])
    return "".join("  ".join(row).rstrip() + "\n" for row in zip(*columns, strict=True))


def _cells(values: tuple[Any, ...]) -> Iterator[str]:
    floats = [value for value in values if isinstance(value, float)]
    largest = max(map(abs, floats), default=0)
    decimals = max(0, 2 - int(f"{largest:e}".partition("e")[2]))
    while decimals and all(value == round(value, decimals - 1) for value in floats):
        decimals -= 1
    for value in values:
        if value is None or isinstance(value, bool):
            yield json.dumps(value)
        else:
            yield f"{value:.{decimals}f}" if isinstance(value, float) else str(value)


def notebook() -> str:
    """The page's text, with its commands and queries as cells."""
    text = EXAMPLE.read_text("utf-8").replace(" It is also [a notebook](example.ipynb).", "")
    cells = []
    for words, language, code in re.findall(r"(.*?)(?:```([\w ]+)\n(.*?)```|\Z)", text, re.S):
        if words.strip():
            cells.append(_cell("markdown", words.strip()))
        if language == "sh":
            calls = (f"run({json.dumps(shlex.split(c)[1:])[1:-1]})" for c in code.splitlines())
            cells += [_cell("code", SET_UP), _cell("code", "\n".join(calls))]
        elif language == "sql":
            cells.append(_cell("code", f'ask("""\n{code}""")'))
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    book = {
        "cells": [{"id": f"cell-{number}", **cell} for number, cell in enumerate(cells)],
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(book, indent=1, ensure_ascii=False) + "\n"


def _cell(kind: str, source: str) -> dict[str, Any]:
    cell = {"cell_type": kind, "metadata": {}, "source": source.splitlines(keepends=True)}
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})


if __name__ == "__main__":
    with tailhouse.connect(sys.argv[1]) as demo:
        for page in PAGES:
            text = WITH_OUTPUT.sub(
                lambda own: own[1] + output(demo, own[2]), page.read_text("utf-8")
            )
            page.write_text(text, "utf-8")
    EXAMPLE.with_suffix(".ipynb").write_text(notebook(), "utf-8")
