"""The registry's words as labels and axes, and what would fill an empty view."""

import re

from tailhouse.registry import INDICES, NETWORKS, SCORES, Figure, SharedTable, families_of, filling
from tailhouse.text.money import Money
from tailhouse_app.charts.style import Axis
from tailhouse_app.charts.words import TITLES
from tailhouse_app.markup import as_text

# Long-run views show one method: the first that has static figures.
STATIC_METHOD = filling("static_covar")[0].method

_NAMES = {code: own.title for code, own in (INDICES | NETWORKS).items() if code not in SCORES}
_NAMES |= TITLES
_SHORT_CODES = {"qr", "qrf", "fhs", "dcc", "nnqr", "caviar", "cocaviar", "granger"}


def axis(figure: Figure, field: str = "value", money: Money | None = None) -> Axis:
    if money and figure.is_amount:
        return Axis(field, f"{figure.title}, {money.unit}", figure.format)
    says_unit = figure.title.lower().startswith(f"{figure.unit} ")
    title = figure.title if says_unit else f"{figure.title}, {figure.unit}"
    return Axis(field, title, figure.format)


def figure_text(figure: Figure, value: float, money: Money) -> str:
    return money.text(value) if figure.is_amount else as_text(value, figure.format)


def network_name(network: str) -> str:
    return NETWORKS[network].title if network in NETWORKS else network


def link_meaning(network: str) -> str:
    return f"A link is {NETWORKS[network].link}." if network in NETWORKS else ""


def method_name(method: str) -> str:
    return TITLES.get(method, method)


def spelled_out(text: str) -> str:
    """With each code of a method or network in words. The code stays, since settings take it."""

    def named(found: re.Match[str]) -> str:
        code = found[0]
        is_code = code in _NAMES and ("_" in code or code in _SHORT_CODES)
        return f"{_NAMES[code]} ({code})" if is_code else code

    return re.sub(r"\w+(?:\.\w+)*", named, text)


def any_that_fills(table: SharedTable) -> str:
    """The values of the setting `measures` that would."""
    return " or ".join(families_of(filling(table)))


def needs(what: str, family: str, more: str = "") -> str:
    """The remedy for a view that needs returns, and a family of methods."""
    family = " or ".join(f"`{name}`" for name in family.split(" or "))
    return (
        f"There {what}. That takes prices or returns, {family} in the setting `measures`{more}, "
        "and enough dates for the setting `window`. Data › Findings says what was left out, and "
        "why."
    )


NO_RETURNS = "There are no returns. Add prices.csv or returns.csv to the study, and build it again."
NO_CDS = "There are no CDS quotes. Add cds.csv to the study; if you set `measures`, add `cds`."
NO_NETWORK = (
    "There is no network. Add edges.csv, or prices or CDS quotes of two or more institutions, with "
    "a measure that links them."
)
NO_FORECASTS = (
    "There are no forecasts to score. That takes prices or returns, `forecast` in the setting "
    "`samples`, and at least 20 more dates than the setting `window`."
)
