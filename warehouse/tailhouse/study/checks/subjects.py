"""Check that each scenario and alert names a firm or a group that the study has."""

from collections.abc import Mapping

import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.settings.general import Settings
from tailhouse.settings.questions import FIRM, GROUP_KINDS, SYSTEM, subject_of
from tailhouse.text.hints import did_you_mean, listed, quoted


def check_subjects(given: Settings, tables: Mapping[str, pa.Table], system: str | None) -> None:
    asked = [
        (f"scenarios.{name}", own) for name, shocks in given.scenarios.items() for own in shocks
    ]
    for alert in given.alerts:
        try:
            if alert.as_row(system)["name"]:
                asked.append(("alerts", alert.of))
        except ValueError as error:
            raise InputError(f"The setting alerts: {error}") from None
    quoted_ids = (tables[name]["series_id"].unique().to_pylist() for name in ("prices", "returns"))
    known = {(FIRM, own): own for ids in quoted_ids for own in ids} | {(SYSTEM, SYSTEM): SYSTEM}
    for kind in GROUP_KINDS:
        names = tables["entities"][kind].drop_null().to_pylist()
        known |= {(kind, name): f"{kind}:{name}" for name in names}
    for setting, subject in asked:
        if subject_of(subject, system) not in known:
            choices = list(known.values())
            raise InputError(
                f"The setting {setting} names {quoted(subject)}, which is no firm or group of the "
                f"study.{did_you_mean(subject, choices)}\nChoose from: {listed(choices)}."
            )
