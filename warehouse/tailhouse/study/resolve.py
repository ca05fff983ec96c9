"""Settle from the data each setting that the user left open, and test the others against them."""

from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.registry import FAMILIES, METHODS, families_of, filling
from tailhouse.settings.general import DEFAULT_HORIZONS, DEFAULT_WINDOWS, ResolvedSettings, Settings
from tailhouse.settings.types import Frequency, Transform
from tailhouse.study.checks.cds import check_recovery_column
from tailhouse.study.checks.covariates import check_covariates
from tailhouse.study.checks.subjects import check_subjects
from tailhouse.study.checks.toolkit import check_exposures, check_segments
from tailhouse.study.exposures import has_totals
from tailhouse.study.readers.schemas import Finding
from tailhouse.study.size import market_size, settled_by_size
from tailhouse.text.hints import did_you_mean, listed, quoted

Tables = Mapping[str, pa.Table]

# From finest to coarsest: the most days that the dates of each frequency typically lie apart.
_WIDEST_SPACING: dict[Frequency, int] = {"daily": 4, "weekly": 10, "monthly": 45}
# These name the other terms of a regression, in the same column as the state variables.
_RESERVED_TERMS = ("intercept", "source")


def resolve_settings(
    given: Settings, tables: Tables, system: str | None, folder_name: str, exposures: Sequence[str]
) -> tuple[ResolvedSettings, list[Finding]]:
    """The settings with nothing left open, and what was noticed in settling them.

    `exposures` are the networks whose files say that they are.
    """
    if given.contagion.networks is None and exposures:
        contagion = given.contagion.model_copy(update={"networks": tuple(dict.fromkeys(exposures))})
        given = given.model_copy(update={"contagion": contagion})
    check_covariates(given.social, tables)
    check_subjects(given, tables, system)
    families, left_out = _families(given, tables)
    frequency = _frequency(given, tables)
    if "contagion" in families and (faults := check_exposures(given, tables)):
        families, left_out = [name for name in families if name != "contagion"], left_out + faults
    if "stress" in families:
        check_segments(given.stress, tables)
    if {"cds", "default"} & {*families} and isinstance(given.cds.recovery, str):
        check_recovery_column(given.cds.recovery, tables["entities"], tables["cds"])
    window = given.window or DEFAULT_WINDOWS[frequency]
    settled = {
        "name": given.name or folder_name or "study",
        "measures": families,
        "frequency": frequency,
        "system": system,
        "window": window,
        "var_window": given.var_window or window,
        "horizons": DEFAULT_HORIZONS[frequency] if given.horizons is None else given.horizons,
        "state_variables": _state_variables(given, tables["state_variables"]),
        **settled_by_size(given, market_size(tables, given, frequency, system), frequency, window),
    }
    resolved = ResolvedSettings.model_validate(given.model_dump() | settled)
    return resolved.with_sections_settled(), left_out


def _distinct(table: pa.Table, column: str) -> list[str]:
    return table[column].unique().to_pylist()


def _families(given: Settings, tables: Tables) -> tuple[list[str], list[Finding]]:
    """Those that were asked for and have an input, after any that they cannot do without."""
    present = {name for name, table in tables.items() if table.num_rows}
    if given.contagion.networks or has_totals(tables["balance_sheets"]):
        present.add("exposures")
    possible = [name for name, family in FAMILIES.items() if family.can_use(present)]
    by_default = [name for name in possible if FAMILIES[name].is_default]
    asked = by_default if given.measures is None else given.measures
    headline = families_of(m for m in filling("covar") if m.method == given.headline_method)
    asked = list(dict.fromkeys([*asked, *headline]))
    findings = [
        Finding("left_out", f"The measure {name} needs {FAMILIES[name].needs}.")
        for name in asked
        if name not in possible
    ]
    chosen = [name for name in asked if name in possible]
    vars_used = {method.var for method in METHODS if method.family in chosen}
    needed = families_of(method for method in filling("var") if method.method in vars_used)
    with_networks = families_of(filling("static_covar"))
    has_network = tables["edges"].num_rows or set(with_networks) & set(chosen)
    if not has_network and any(FAMILIES[name].needs_network for name in chosen):
        needed.append(with_networks[0])
    return [*dict.fromkeys(name for name in needed if name not in chosen), *chosen], findings


def _frequency(given: Settings, tables: Tables) -> Frequency:
    name = next((name for name in ("prices", "returns", "cds") if tables[name].num_rows), None)
    if name is None:
        return given.frequency or "daily"
    files = listed(tables[name]["file"].chunk(0).dictionary.to_pylist())
    dates = np.sort(tables[name]["date"].unique().to_numpy(zero_copy_only=False))
    kept = _between(dates, given, files)
    if len(kept) < 2:
        return given.frequency or "daily"

    spacing = np.median(np.diff(kept).astype(int))
    possible = [frequency for frequency, days in _WIDEST_SPACING.items() if spacing <= days]
    apart = f"{files}: the dates are typically {spacing:g} days apart"
    if not possible:
        raise InputError(f"{apart}.\nSupply daily, weekly or monthly data.")
    if given.frequency and given.frequency not in possible:
        raise InputError(
            f"{apart}, too far for frequency: {given.frequency}.\n"
            f"Set frequency to {' or '.join(possible)}, or supply finer data."
        )
    return given.frequency or possible[0]


def _between(dates: np.ndarray, given: Settings, files: str) -> np.ndarray:
    start = np.datetime64(given.start_date) if given.start_date else dates[0]
    end = np.datetime64(given.end_date) if given.end_date else dates[-1]
    kept = dates[(start <= dates) & (dates <= end)]
    if not kept.size:
        cuts = given.model_dump(include={"start_date", "end_date"}, exclude_none=True)
        asked = " and ".join(f"{name}: {day}" for name, day in cuts.items())
        raise InputError(
            f"{files}: no quote is left with {asked}.\n"
            f"The quotes run from {dates[0]} to {dates[-1]}: choose dates that take some in."
        )
    return kept


def _state_variables(given: Settings, table: pa.Table) -> dict[str, Transform]:
    available = _distinct(table, "series_id")
    files = listed(_distinct(table, "file"))
    chosen = given.state_variables
    if chosen is None:
        chosen = dict.fromkeys(available, "level")
    for name in chosen:
        if not available:
            raise InputError(
                f"The setting state_variables names {quoted(name)}, but the study has none.\n"
                "Add state_variables.csv, or remove the setting."
            )
        if name not in available:
            raise InputError(
                f"The setting state_variables names {quoted(name)}, which has no values in "
                f"{files}.{did_you_mean(name, available)}\nChoose from: {listed(available)}."
            )
        if name in _RESERVED_TERMS:
            raise InputError(
                f"{files}: a state variable cannot be named {quoted(name)}, "
                "which is a term of every regression.\nRename it."
            )
    return chosen
