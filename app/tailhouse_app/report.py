"""The report: the app's views at their default choices, as one HTML file with no scripts."""

import re
import sys
from collections.abc import Mapping
from contextlib import closing
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import altair as alt
import duckdb
import pandas as pd
import vl_convert

from tailhouse.errors import InputError
from tailhouse.store.damage import explaining_damage
from tailhouse_app import markup
from tailhouse_app.canvas import Canvas, Exhibit
from tailhouse_app.charts.style import styled
from tailhouse_app.contents import PAGES, about
from tailhouse_app.markup import when
from tailhouse_app.marts import Marts
from tailhouse_app.statements import statements_of
from tailhouse_app.terms import MEANINGS

FULL_WIDTH, HALF_WIDTH = 1000, 490
OPENING = next(iter(PAGES[0].sections.values()))  # it has a sheet of its own
STYLE = Path(__file__).with_name("report.css").read_text(encoding="utf-8")


def write_report(warehouse: Path, out: Path) -> None:
    if out.suffix.lower() not in {".html", ".htm"}:
        raise InputError(f"A report is a web page, so {out} must end in .html.")
    try:
        with explaining_damage(warehouse), closing(Marts(warehouse)) as marts:
            page = _whole_page(marts)
        out.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".report-", dir=out.parent) as folder:
            Path(folder, "draft").write_text(page, encoding="utf-8")
            Path(folder, "draft").replace(out)
    except OSError as error:
        raise InputError(f"Cannot write {out}: {error.strerror}.") from None
    except (duckdb.CatalogException, duckdb.BinderException):
        raise InputError(f"{warehouse} was built only in part. Build it again.") from None


def _whole_page(marts: Marts) -> str:
    parts: list[str] = []
    titles: set[str] = set()
    for page in PAGES:
        parts.append(f'<h2 id="{page.name}">{page.name}: {page.question}</h2>')
        for views in page.sections.values():
            Paper(parts, titles).draw(views, marts)
            if views is OPENING:
                parts.append('<hr class="new-page">')
    parts += ['<h2 id="Glossary">Glossary</h2>', markup.glossary(MEANINGS)]
    names = [*(page.name for page in PAGES), "Glossary"]
    links = " ".join(f'<a href="#{name}">{name}</a>' for name in names)
    title = f"{marts.settings['name']}: systemic risk"
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{escape(title)}</title>
<style>{markup.STYLE}{STYLE}</style>
<header>{markup.banner(title, about(marts))}<nav>{links}</nav></header>
<main>{"".join(parts)}</main>
</html>
"""


class Paper(Canvas):
    """It takes each default, and prints it above the next exhibit."""

    def __init__(self, parts: list[str], titles: set[str]) -> None:
        super().__init__()
        self._parts, self._titles = parts, titles
        self._unsaid: list[str] = []

    def html(self, text: str) -> None:
        if text not in self._parts[-3:]:  # neighbouring sections often lack the same input
            self._parts.append(text)

    def _show(self, exhibit: Exhibit) -> None:
        if exhibit.title in self._titles:  # the app shows some charts in two views
            return
        self._titles.add(exhibit.title)
        content = exhibit.content
        if not isinstance(content, str):
            content = self._svg(content, HALF_WIDTH if exhibit.is_half else FULL_WIDTH)
        choices = when(self._unsaid, f'<p class="choices">{escape(" · ".join(self._unsaid))}</p>')
        self._unsaid.clear()
        heading = markup.heading(exhibit.title, exhibit.reading)
        notes = markup.footnotes(exhibit.terms, statements_of(exhibit.data), can_run=False)
        width = when(exhibit.is_half, "half")
        self.html(f'<figure class="{width}">{heading}{choices}{content}{notes}</figure>')

    def _svg(self, chart: Any, width: int) -> str:
        with alt.data_transformers.disable_max_rows():
            spec = styled(chart, width).to_dict(validate=False)
        svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
        # Every chart numbers its clips and gradients from the start, but a page has one set of ids.
        return re.sub(r'(id="|url\(#)(?=clip|gradient)', rf"\1c{len(self._parts)}-", svg)

    def _offer_options(self, key: str, label: str, names: Mapping[Any, str], default: Any) -> Any:
        if len(names) > 1 and key != "period":
            self._unsaid.append(f"{label}: {names[default]}")
        return default

    def _offer_dates(self, first: pd.Timestamp, last: pd.Timestamp) -> pd.Timestamp:
        return pd.Timestamp.max

    def _offer_percent(self, key: str, label: str, default: float, most: float) -> float:
        self._unsaid.append(f"{label}: {default:g}%")
        return default


if __name__ == "__main__":  # as `tailhouse report` runs it
    try:
        write_report(*map(Path, sys.argv[1:]))
    except InputError as error:
        sys.exit(str(error))
