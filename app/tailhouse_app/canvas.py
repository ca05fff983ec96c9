"""What a view draws on. The app and the report are two canvases for the same views."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import altair as alt
import pandas as pd

from tailhouse_app import markup
from tailhouse_app.charts.words import words_on
from tailhouse_app.marts import Marts, NothingToShowError
from tailhouse_app.terms import terms_in

NAMING = ["Index", "Test", "Method", "Ranking"]  # the columns whose cells are terms


class Tile(NamedTuple):
    label: str
    value: str
    detail: str


@dataclass(frozen=True)
class Exhibit:
    """A chart or a table, with its title, a line on how to read it, and all of its data."""

    title: str
    reading: str
    data: pd.DataFrame
    content: alt.TopLevelMixin | str  # a chart, or a table as HTML
    is_half: bool
    terms: Mapping[str, str]  # those that it uses, with their meanings


class Canvas(ABC):
    """A choice is offered once a page, under its `key`, however many views ask for it."""

    is_screen = False  # on paper, no link leads anywhere and no table scrolls

    def __init__(self) -> None:
        self._chosen: dict[str, Any] = {}
        self._unexplained = ""  # the words of tiles, whose terms go with the next exhibit

    def choose(
        self, key: str, label: str, options: Mapping[Any, str] | Sequence[Any], default: Any = None
    ) -> Any:
        names = options if isinstance(options, Mapping) else {x: str(x) for x in options}
        first = default if default in names else next(iter(names))
        if key not in self._chosen:
            self._chosen[key] = self._offer_options(key, label, names, first)
        return self._chosen[key] if self._chosen[key] in names else first

    def choose_date(self, dates: Sequence[pd.Timestamp]) -> pd.Timestamp:
        """The last of the dates on or before the user's."""
        if "date" not in self._chosen:
            self._chosen["date"] = self._offer_dates(dates[0], dates[-1])
        return max((date for date in dates if date <= self._chosen["date"]), default=dates[0])

    def choose_share(self, key: str, label: str, default: float, most: float) -> float:
        if key not in self._chosen:
            self._chosen[key] = self._offer_percent(key, label, 100 * default, 100 * most) / 100
        return float(self._chosen[key])

    def figure(
        self, title: str, reading: str, chart: Any, data: pd.DataFrame, half: bool = False
    ) -> None:
        reading = (
            f"{reading} {chart.description}" if isinstance(chart.description, str) else reading
        )
        terms = self._terms(title, reading, *words_on(chart))
        self._show(Exhibit(title, reading, data, chart, half, terms))

    def table(
        self,
        title: str,
        reading: str,
        data: pd.DataFrame,
        formats: Mapping[str, markup.Format] | None = None,
        half: bool = False,
        links: Sequence[str] | None = None,
        printed_rows: int = markup.MOST_ROWS,
        download: pd.DataFrame | None = None,
    ) -> None:
        """`links` lead from each row's Institution to a page of the app."""
        if self.is_screen:
            html = markup.table(data, formats or {}, links)
        else:
            html = markup.table(data, formats or {}, None, printed_rows)
        named = data.filter(NAMING).to_numpy().ravel()
        terms = self._terms(title, reading, *map(str, [*data.columns, *named]))
        self._show(
            Exhibit(title, reading, data if download is None else download, html, half, terms)
        )

    def tiles(self, tiles: Sequence[Tile]) -> None:
        self._unexplained += " ".join(f"{tile.label} {tile.detail} " for tile in tiles)
        self.html(markup.tiles(tiles))

    def draw(self, views: Sequence["View"], marts: Marts) -> None:
        said = set()
        for view in views:
            try:
                view(self, marts)
            except NothingToShowError as gap:
                if str(gap) not in said:
                    said.add(str(gap))
                    self.html(markup.gap(str(gap)))

    def _terms(self, *texts: str) -> dict[str, str]:
        waiting, self._unexplained = self._unexplained, ""
        return terms_in(" ".join([*texts, waiting]))

    @abstractmethod
    def html(self, text: str) -> None: ...

    @abstractmethod
    def _show(self, exhibit: Exhibit) -> None: ...

    @abstractmethod
    def _offer_options(
        self, key: str, label: str, names: Mapping[Any, str], default: Any
    ) -> Any: ...

    @abstractmethod
    def _offer_dates(self, first: pd.Timestamp, last: pd.Timestamp) -> pd.Timestamp: ...

    @abstractmethod
    def _offer_percent(self, key: str, label: str, default: float, most: float) -> float: ...


View = Callable[[Canvas, Marts], None]
