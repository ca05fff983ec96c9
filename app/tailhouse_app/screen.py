"""The Streamlit canvas. The URL holds every choice, and the widgets only mirror it."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from tailhouse.store.export.folder import FORMULA
from tailhouse_app import markup
from tailhouse_app.canvas import Canvas, Exhibit
from tailhouse_app.charts.style import styled
from tailhouse_app.statements import statements_of


class Screen(Canvas):
    is_screen = True

    def __init__(self) -> None:
        super().__init__()
        self._controls: Any = None
        self._free_column: Any = None
        self._exhibits = 0

    def html(self, text: str) -> None:
        self._controls = self._free_column = None
        st.html(text)

    def _show(self, exhibit: Exhibit) -> None:
        self._controls = None
        self._exhibits += 1
        with self._place(exhibit.is_half), st.container(gap="xsmall"):
            with st.container(horizontal=True, wrap=False):
                st.html(markup.heading(exhibit.title, exhibit.reading))
                download(exhibit.data, exhibit.title, f"download {self._exhibits}")
            if isinstance(exhibit.content, str):
                st.html(exhibit.content)
            else:
                is_square = isinstance(getattr(exhibit.content, "width", None), int)
                st.altair_chart(
                    styled(exhibit.content).properties(description=exhibit.title),
                    width="content" if is_square else "stretch",
                    theme=None,
                )
            st.html(markup.footnotes(exhibit.terms, statements_of(exhibit.data), can_run=True))

    def _place(self, is_half: bool) -> Any:
        waiting, self._free_column = self._free_column, None
        if not is_half:
            return st.container()
        if waiting is None:
            waiting, self._free_column = st.columns(2, gap="medium")
        return waiting

    def _row(self) -> Any:
        if self._controls is None:
            self._controls, self._free_column = st.container(horizontal=True), None
        return self._controls

    def _offer_options(self, key: str, label: str, names: Mapping[Any, str], default: Any) -> Any:
        by_text = {str(option): option for option in names}
        asked = st.query_params.get(key)
        chosen = asked if asked in by_text else str(default)
        if len(names) > 1 or default is not None:
            longest = max(map(len, names.values()))
            self._row().selectbox(
                label,
                by_text,
                format_func=lambda text: names[by_text[text]],
                width=min(max(8 * longest + 70, 120), 520),
                **mirroring(key, chosen),
            )
        return by_text[chosen]

    def _offer_dates(self, first: pd.Timestamp, last: pd.Timestamp) -> pd.Timestamp:
        chosen = min(max(_asked("date", _plain_date, last), first), last)
        if first < last:
            ends = first.date(), last.date()
            mirror = mirroring("date", chosen.date())
            self._row().date_input("Date", None, *ends, format="YYYY-MM-DD", width=170, **mirror)
            mirror = mirroring("date", chosen.date(), widget="slider")
            self._row().slider("Move through time", *ends, format="YYYY-MM-DD", **mirror)
        return chosen

    def _offer_percent(self, key: str, label: str, default: float, most: float) -> float:
        most, default = max(most, default), round(default, 6)
        chosen = _asked(key, float, default)
        chosen = chosen if 0 <= chosen <= most else default
        self._row().slider(label, 0.0, most, step=0.5, format="%.1f%%", **mirroring(key, chosen))
        return float(chosen)


def mirroring(key: str, value: Any, widget: str = "choice") -> dict[str, Any]:
    """The arguments that make a widget show `value`, and write any change to the URL."""
    state = f"{widget} {key}"
    st.session_state[state] = value

    def to_url() -> None:
        st.query_params[key] = str(st.session_state[state])

    return {"key": state, "on_change": to_url}


def download(data: pd.DataFrame, title: str, key: str) -> None:
    st.download_button(
        "CSV",
        lambda: as_csv(data),
        re.sub(r"\W+", "-", title.lower()).strip("-") + ".csv",
        "text/csv",
        key=key,
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def as_csv(data: pd.DataFrame) -> str:
    def as_text(value: Any) -> Any:
        return f"'{value}" if isinstance(value, str) and re.match(FORMULA, value) else value

    texts = data.select_dtypes(exclude=["number", "bool", "datetime"]).columns
    safe = data.copy()
    safe[texts] = data[texts].map(as_text)
    return str(safe.rename(columns=as_text).to_csv(index=False))


def _asked(key: str, read: Callable[[str], Any], default: Any) -> Any:
    with suppress(KeyError, ValueError):
        return read(st.query_params[key])
    return default


def _plain_date(text: str) -> pd.Timestamp:
    return pd.Timestamp(date.fromisoformat(text))
