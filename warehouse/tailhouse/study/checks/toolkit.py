"""Test the exposures, the scenarios and the segments of stress, before any build."""

from collections.abc import Mapping

import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.settings.general import Settings
from tailhouse.settings.sections import ContagionSettings, StressSettings
from tailhouse.study.exposures import markets_of, scenarios_of
from tailhouse.study.readers.files import ENOUGH_ALONE
from tailhouse.study.readers.schemas import Finding
from tailhouse.text.hints import did_you_mean, listed, quoted


def check_exposures(given: Settings, tables: Mapping[str, pa.Table]) -> list[Finding]:
    """Totals that merely came with the balance sheets do not stop the other measures."""
    try:
        markets = markets_of(tables["edges"], tables["balance_sheets"], given)
        scenarios_of(tables["scenarios"], markets)
    except InputError as error:
        is_asked = (
            given.measures or given.contagion != ContagionSettings() or len(tables["scenarios"])
        )
        if is_asked or not any(tables[name].num_rows for name in ENOUGH_ALONE):
            raise
        return [
            Finding(
                "left_out", f"The measure contagion is left out. {' '.join(str(error).split())}"
            )
        ]
    detail = "The measure contagion is left out: no exposure lies within the study's dates."
    return [] if markets else [Finding("left_out", detail)]


def check_segments(stress: StressSettings, tables: Mapping[str, pa.Table]) -> None:
    available = tables["state_variables"]["series_id"].unique().to_pylist()
    for segment, names in stress.segments.items():
        if unknown := [name for name in names if name not in available]:
            raise InputError(
                f"The setting stress.segments puts {quoted(unknown[0])} in {quoted(segment)}, "
                f"but it is no state variable.{did_you_mean(unknown[0], available)}\n"
                f"Choose from: {listed(available)}."
            )
    segments = stress.segments or ["system", "institutions", *["credit"] * bool(len(tables["cds"]))]
    if stress.weights and stress.weights.keys() != set(segments):
        raise InputError(
            f"The setting stress.weights names {listed(stress.weights)}.\n"
            f"Give a weight to each of: {listed(segments)}."
        )
