"""Join exposures, or banks' interbank totals, to the balance sheets of their dates."""

from collections.abc import Iterator, Mapping
from datetime import date as Date
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.settings.general import Settings
from tailhouse.text.hints import did_you_mean, listed, quoted
from tailhouse_models.methods.contagion.market import Links, Market, Totals

TOTALS = ["interbank_assets", "interbank_liabilities"]
OLDEST_SHEET = pd.DateOffset(months=18)


def has_totals(sheets: pa.Table) -> bool:
    return any(sheets[name].null_count < len(sheets) for name in TOTALS)


def markets_of(edges: pa.Table, sheets: pa.Table, settings: Settings) -> list[Market]:
    """By network and date. Raises InputError."""
    books = _until_the_end(sheets, settings).sort_values(["date", "entity_id"])
    links = _until_the_end(edges.drop_columns("covariates"), settings)
    names, markets = edges["network"].unique().to_pylist(), []
    for network in settings.contagion.networks or ():
        if network not in names:
            raise InputError(
                f"The setting contagion.networks names {quoted(network)}, which edges lacks."
                f"{did_you_mean(network, names)}\nChoose from: {listed(names)}."
            )
        markets += [
            _given(*own, books) for own in _by_date(links[links.network == network], settings)
        ]
    with_totals = books[books[TOTALS].notna().any(axis=1)]
    reports = list(_by_date(with_totals, settings))
    for (earlier, some), (later, others) in pairwise(reports):
        if set(some.entity_id).isdisjoint(others.entity_id):
            raise InputError(
                f"{others.file.iloc[0]}: no bank has totals on both {earlier} and {later}.\n"
                "The banks of a market need the same reporting dates."
            )
    totals = (_of_totals(*own, settings.contagion.rest) for own in reports)
    return markets + [market for market in totals if market]


def scenarios_of(scenarios: pa.Table, markets: list[Market]) -> Mapping[str, Mapping[str, float]]:
    """Raises InputError."""
    banks = {bank for market in markets for bank in market.ids}
    found: dict[str, dict[str, float]] = {}
    for row in scenarios.sort_by(
        [("scenario", "ascending"), ("entity_id", "ascending")]
    ).to_pylist():
        if markets and row["entity_id"] not in banks:
            raise InputError(
                f"scenarios: {quoted(row['scenario'])} names {quoted(row['entity_id'])}, which has "
                f"no exposures.{did_you_mean(row['entity_id'], banks)}\nCorrect it, or remove it."
            )
        found.setdefault(row["scenario"], {})[row["entity_id"]] = row["loss"]
    return found


def _until_the_end(table: pa.Table, settings: Settings) -> pd.DataFrame:
    rows = table.to_pandas(date_as_object=False)
    return rows[~(rows.date > pd.Timestamp(settings.end_date))]


def _by_date(rows: pd.DataFrame, settings: Settings) -> Iterator[tuple[Date | None, pd.DataFrame]]:
    kept = rows[~(rows.date < pd.Timestamp(settings.start_date))]
    if (is_undated := kept.date.isna()).any() and not is_undated.all():
        raise InputError(
            f"{kept.file.iloc[0]}: some exposures of {quoted(kept.network.iloc[0])} have a date, "
            "and some have none.\nDate them all, or none."
        )
    for date, own in kept.groupby("date", dropna=False):
        yield None if pd.isna(date) else date.date(), own


def _given(date: Date | None, links: pd.DataFrame, books: pd.DataFrame) -> Market:
    """Each bank has its last sheet with equity, up to that date, unless that is too old."""
    links, on = links.sort_values(["source_id", "target_id"]), f" on {date}" if date else ""

    def refuse(is_wrong: pd.Series, cause: str) -> None:
        if is_wrong.any():
            row: Any = links[is_wrong].iloc[0]
            what = f"{quoted(row.source_id)} owes {quoted(row.target_id)} {row.weight:g}"
            raise InputError(f"{row.file}: in {quoted(row.network)}{on}, {what}.\n{cause}")

    refuse(links.weight < 0, "An exposure cannot be negative. Swap its borrower and its lender.")
    refuse(links.source_id == links.target_id, "A bank cannot lend to itself. Remove that row.")
    known = books[books.equity.notna() & ~(books.date > pd.Timestamp(date))]
    newest = pd.Timestamp(date) if date else known.date.max()
    known = known[~(known.date + OLDEST_SHEET < newest)]
    latest = known.drop_duplicates("entity_id", keep="last").set_index("entity_id")
    ids = pd.Index(sorted({*links.source_id, *links.target_id}))
    if len(unknown := ids.difference(latest.index)):
        hint = did_you_mean(unknown[0], latest.index.difference(ids))
        refuse(
            (links.source_id == unknown[0]) | (links.target_id == unknown[0]),
            f"balance_sheets gives no equity for {listed(map(quoted, unknown), 5)}"
            f" in the 18 months to {date or 'its last date'}.{hint} "
            "Add it, in the exposures' units.",
        )
    # A bank without exposures counts too, unless it has stopped reporting.
    ids = latest.index[latest.date >= latest.date[ids].min()].sort_values()
    borrowers, lenders = ids.get_indexer(links.source_id), ids.get_indexer(links.target_id)
    exposures = Links(links.network.iloc[0], borrowers, lenders, links.weight.to_numpy())
    return _market(date, latest.loc[ids].reset_index(), exposures)


def _of_totals(date: Date | None, sheets: pd.DataFrame, has_rest: bool) -> Market | None:
    def refuse(is_wrong: Any, cause: str) -> None:
        if is_wrong.any():
            row: Any = sheets[is_wrong].iloc[0]
            raise InputError(f"{row.file}: on {date}, {quoted(row.entity_id)} {cause}")

    for name in (*TOTALS, "equity"):
        refuse(sheets[name].isna(), f"has interbank totals, but no {name}.\nGive it, if only as 0.")
    refuse((sheets[TOTALS] < 0).any(axis=1), "has a negative interbank total.\nCorrect it.")
    totals = Totals(*sheets[TOTALS].to_numpy().T.copy())
    if not (totals.is_balanced or has_rest):
        raise InputError(
            f"{sheets.file.iloc[0]}: on {date} the interbank assets sum to "
            f"{totals.loans.sum():,.10g}, but the liabilities to {totals.debts.sum():,.10g}.\n"
            "If the difference is with banks outside the study, "
            "write `contagion: {rest: true}` in study.yml."
        )
    if not (totals.loans.any() and totals.debts.any() and len(sheets) > 1):
        return None
    refuse(
        (totals.overhangs > 0) & (not has_rest),
        "lends more than the other banks borrow, so it would lend to itself.\n"
        "Keep only its business with the banks of the study, or set contagion.rest.",
    )
    return _market(date, sheets, totals)


def _market(date: Date | None, sheets: pd.DataFrame, exposures: Links | Totals) -> Market:
    known_on = max(sheets.known_on.max().date(), date or Date.min)
    equity, assets = (np.array(sheets[name], float) for name in ("equity", "assets"))
    return Market(date, known_on, tuple(sheets.entity_id), equity, assets, exposures)
