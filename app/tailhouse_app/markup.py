"""Text as HTML. It never passes through Markdown, so a name such as **x** shows as written."""

import re
from collections.abc import Callable, Mapping, Sequence
from html import escape
from numbers import Integral, Real
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np
import pandas as pd

STYLE = Path(__file__).with_name("style.css").read_text(encoding="utf-8")
Format = str | Callable[[float], str]
MOST_ROWS = 500
LONG = 45  # letters in a cell that needs a wide column on a phone


def heading(title: str, reading: str) -> str:
    return f'<h3 class="th-title">{escape(title)}</h3><p class="th-reading">{escape(reading)}</p>'


def glossary(terms: Mapping[str, str]) -> str:
    entries = (
        f"<div><dt>{escape(t)}</dt> <dd>{escape(means)}</dd></div>" for t, means in terms.items()
    )
    return f'<dl class="th-terms">{"".join(entries)}</dl>'


def footnotes(terms: Mapping[str, str], statements: Sequence[str], can_run: bool) -> str:
    """What the terms mean, and the SQL that gives the data. Each opens on a click."""
    notes = {"What the terms mean": when(terms, glossary(terms)), "SQL": ""}
    for sql in statements:
        address = escape("data?" + urlencode({"view": "SQL", "sql": sql}))
        notes["SQL"] += f"<pre>{escape(sql)}</pre>"
        notes["SQL"] += when(can_run, f'<a href="{address}" target="_self">Run or change it</a>')
    parts = (
        f"<details><summary>{name}</summary>{text}</details>"
        for name, text in notes.items()
        if text
    )
    return f'<div class="th-notes">{"".join(parts)}</div>'


def banner(title: str, detail: str) -> str:
    return f'<div class="th-banner"><h1>{escape(title)}</h1><p>{escape(detail)}</p></div>'


def gap(remedy: str) -> str:
    """What the user must type stands between backticks, and is set apart from the prose."""
    text = re.sub(r"`([\w.]+)`", r"<code>\1</code>", escape(remedy))
    return f'<p class="th-gap">{text}</p>'


def tiles(items: Sequence[tuple[str, str, str]]) -> str:
    cards = "".join(
        f"<div><span>{escape(label)}</span><b>{escape(value)}</b><p>{escape(detail)}</p></div>"
        for label, value, detail in items
    )
    return f'<div class="th-tiles">{cards}</div>'


def table(
    data: pd.DataFrame,
    formats: Mapping[str, Format],
    links: Sequence[str] | None,
    most_rows: int = MOST_ROWS,
) -> str:
    kinds = {
        name: when(data[name].dtype.kind in "ifuM", ' class="number"') for name in data.columns
    }
    for name in data.columns:
        if any(isinstance(value, str) and len(value) > LONG for value in data[name][:most_rows]):
            kinds[name] = ' class="long"'
    head = "".join(f"<th{kind}>{escape(str(name))}</th>" for name, kind in kinds.items())
    rows = []
    for number, row in enumerate(data.head(most_rows).itertuples(index=False)):
        cells = []
        for (name, kind), value in zip(kinds.items(), row, strict=True):
            text = escape(as_text(value, formats.get(name)))
            if name == "Institution" and links:
                text = f'<a href="{escape(links[number])}" target="_self">{text}</a>'
            cells.append(f"<td{kind}>{text}</td>")
        rows.append(f"<tr>{''.join(cells)}</tr>")
    if len(data) > most_rows:
        more = f"and {counted(len(data) - most_rows, 'more row')}"
        rows.append(f'<tr><td colspan="{len(kinds)}">{more}</td></tr>')
    body = "".join(rows)
    return f'<div class="th-table"><table><thead><tr>{head}</tr></thead>{body}</table></div>'


def as_text(value: Any, form: Format | None = None) -> str:
    if pd.isna(value):
        return "–"
    if callable(form):
        return form(value)
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, pd.Timestamp):
        return format(value, form or "%Y-%m-%d")
    if isinstance(value, Real):
        is_whole = isinstance(value, Integral) or abs(float(value)) >= 1000
        text = format(value, form or (",.0f" if is_whole else ".3g"))
        return text.replace("-", "−") if text.strip("+-0.%") else text.lstrip("+-")
    return str(value)


def refusal(reason: str) -> str:
    return f'<p class="th-gap th-refusal">{escape(reason)}</p>'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("h") else "s")


def when(condition: object, text: str) -> str:
    """For a remark that applies only sometimes."""
    return text if condition else ""
