"""Answer a market scenario from what a warehouse stores."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date as Date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from tailhouse.errors import InputError
from tailhouse.registry import SAMPLES
from tailhouse.settings.questions import FIRM, GROUP_KINDS, SYSTEM, subject_of
from tailhouse.text.hints import did_you_mean, listed, quoted
from tailhouse_models.analysis.scenarios.backtest import band, weights_of
from tailhouse_models.analysis.scenarios.conditioning import (
    ContradictionError,
    Expectation,
    Market,
    Shock,
)

COLUMNS = ["date", "kind", "entity_id", "expected_return", "lower", "upper"]
COLUMNS += ["loss", "capital_left", "srisk"]
TOO_SHORT = "A scenario needs the firms' betas, and so half a year of prices or returns"


class Stored(NamedTuple):
    capital: DuckDBPyRelation
    returns: DuckDBPyRelation
    entities: DuckDBPyRelation
    errors: DuckDBPyRelation

    @classmethod
    def of(cls, warehouse: DuckDBPyConnection) -> "Stored":
        names = ("int_capital", "int_returns", "int_entities", "int_scenario_errors")
        return cls(*(warehouse.table(f"main_intermediate.{name}") for name in names))

    def standing(self) -> DuckDBPyRelation:
        """The rows of `capital` in the headline's sample."""
        samples = {sample for (sample,) in self.capital.select("sample").distinct().fetchall()}
        preferred = next((sample for sample in SAMPLES if sample in samples), None)
        return self.capital.filter(f"sample = '{preferred}' and beta is not null")


@dataclass(frozen=True)
class Day:
    """All that a scenario takes from one date."""

    date: Date
    firms: pd.DataFrame  # by id
    returns: pd.DataFrame  # by date, up to the close that the date knows
    system: str
    market: Market
    errors: pd.DataFrame  # of the scenarios that had ended by then

    @classmethod
    def of(cls, stored: Stored, settings: Mapping[str, Any], date: Date | None = None) -> "Day":
        """The last date, or the last up to `date`."""
        rows = stored.standing()
        [(day, first)] = rows.aggregate(
            f"max(date) filter (date <= '{date or Date.max}'), min(date)"
        ).fetchall()
        if day is None:
            raise InputError(f"{TOO_SHORT}{f': the first date is {first}' if first else ''}.")
        labels = stored.entities.select(f"entity_id, {', '.join(GROUP_KINDS)}")
        firms = rows.filter(f"date = '{day}'").join(labels, "entity_id").order("entity_id").df()
        firms, system = firms.set_index("entity_id"), settings["system"] or "SYSTEM"
        close = firms.known_on.iloc[0].date()
        returns = stored.returns.filter(f"date <= '{close}'").df()
        returns = returns.pivot(index="date", columns="entity_id", values="period_return")
        arrays = returns[firms.index].to_numpy().T, returns[system].to_numpy()
        market = Market.of(*arrays, firms.beta.to_numpy(), settings["frequency"])
        errors = stored.errors.filter(f"known_from <= '{close}'").df()
        return cls(day, firms, returns, system, market, errors)

    def answer(self, shocks: Sequence[tuple[str, float]]) -> pd.DataFrame:
        """A row for each firm, the worst first, then for each group, and for all."""
        return self.rows_of(self.expect(shocks))

    def expect(self, shocks: Sequence[tuple[str, float]]) -> Expectation:
        chosen: dict[tuple[str, str | None], Shock] = {}
        try:
            for text, size in shocks:
                subject = subject_of(text, self.system)
                shock = chosen.setdefault(subject, Shock(text, size, self._weights(text, *subject)))
                if shock.simple_return != size:
                    raise ContradictionError(text)
            return self.market.expect(list(chosen.values()))
        except ContradictionError as error:
            raise InputError(
                f"The shocks contradict each other: the others leave {error} no room to move as "
                "asked.\nLeave one out, or change its size."
            ) from None

    def rows_of(self, expected: Expectation) -> pd.DataFrame:
        seen = self.errors.standardised_error.to_numpy(), self.errors.date.to_numpy()
        firms, (lower, upper) = self.firms, band(expected, *seen)
        left, ratio = np.exp(expected.returns) * firms.market_cap, firms.capital_ratio
        firms = firms.assign(
            expected_return=np.expm1(expected.returns),
            lower=lower,
            upper=upper,
            loss=firms.market_cap - left,
            capital_left=(left / (firms.debt + left)).where(firms.debt >= 0),
            srisk=ratio * firms.debt - (1 - ratio) * left,
        )
        groups = [
            {"kind": kind, "entity_id": f"{kind}:{name}", **_sums(own)}
            for kind in GROUP_KINDS
            for name, own in firms.groupby(kind)
        ]
        groups.append({"kind": "all", "entity_id": "all", **_sums(firms)})
        firms = firms.sort_values("expected_return", kind="stable").reset_index().assign(kind=FIRM)
        rows = pd.concat([firms, pd.DataFrame(groups)], ignore_index=True)
        return rows.assign(date=self.date)[COLUMNS]

    @property
    def past_errors_in_words(self) -> str:
        rows = self.errors
        if rows.empty:
            return "No fall of 10% in a quarter has tested it yet, so its bands are a wide guess."
        ours, naive = (
            (rows[own] - rows.actual_return).abs().mean() for own in ("expected_return", "fall")
        )
        inside = rows.actual_return.between(rows.lower, rows.upper).mean()
        return (
            f"Given the true falls after {rows.date.nunique()} past month ends, it missed a firm's "
            f"return by {100 * ours:.1f} points on average, against {100 * naive:.1f} if all "
            f"fell alike, and its 90% bands held {inside:.0%} of the returns."
        )

    def _weights(self, text: str, scope: str, name: str | None) -> Any:
        if scope == SYSTEM:
            return None
        firms = self.firms
        members = np.asarray((firms.index if scope == FIRM else firms[scope]) == name, bool)
        if not members.any():
            groups = (f"{kind}:{own}" for kind in GROUP_KINDS for own in firms[kind].dropna())
            known = [SYSTEM, *dict.fromkeys(groups), *firms.index]
            raise InputError(
                f"{quoted(text)} is no firm or group with a beta on {self.date}."
                f"{did_you_mean(text, known)}\nChoose from: {listed(known)}."
            )
        return weights_of(members, firms.market_cap.to_numpy())


def _sums(firms: pd.DataFrame) -> dict[str, float]:
    weights = weights_of(np.ones(len(firms), bool), firms.market_cap.to_numpy())
    whole = firms.dropna(subset="capital_left")
    left = (whole.market_cap - whole.loss).sum()
    return {
        "expected_return": weights @ firms.expected_return,
        "loss": firms.loss.sum(min_count=1),
        "capital_left": left / (left + whole.debt.sum()) if len(whole) else np.nan,
        "srisk": firms.srisk.clip(lower=0).sum(min_count=1),
    }
