"""Small studies, each with one trait of a real file, against their right values."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from tailhouse.errors import InputError
from tailhouse.study.loading import load_study

INPUT_OF = {"cds_intensities": "cds"}


def read_wrongly(case, folder, expected):
    try:
        tables = load_study(folder).tables
    except InputError as error:
        return None if case.outcome != "read" and "study.yml" in str(error) else str(error)
    rows = tables[INPUT_OF.get(case.table, case.table)].to_pandas()
    rows = rows.rename(columns={"series_id": "entity_id"}).astype({"entity_id": str})
    if set(rows.entity_id) != set(case.ids.split("|")):
        return f"the ids are {set(rows.entity_id)}"
    for wanted in expected.itertuples():
        own = rows[rows.entity_id == wanted.id].set_index("date").sort_index()
        values = own[wanted.column if wanted.column in own else "value"]
        if wanted.column == "period_return" and case.table == "prices":
            values = np.log(values).diff()
        found = values.get(date.fromisoformat(wanted.date), np.nan)
        if found != pytest.approx(wanted.value, rel=1e-6, nan_ok=True):
            return f"{wanted.id} has {found} on {wanted.date}, for {wanted.value}"
    return None


UNREAD = pytest.mark.xfail(strict=True, reason="The readers do not yet know these nine layouts.")


@pytest.mark.parametrize(("are_known", "count"), [(True, 42), pytest.param(False, 9, marks=UNREAD)])
def test_every_case_gives_its_right_values_or_an_allowed_refusal(shared, are_known, count):
    cases = pd.read_csv(shared / "cases" / "cases.csv")
    cases = cases[(cases.today == "right") == are_known]
    expected = pd.read_csv(shared / "cases" / "expected.csv", dtype={"id": str})
    faults = {
        case.case: read_wrongly(
            case, shared / "cases" / case.case, expected[expected.case == case.case]
        )
        for case in cases.itertuples()
    }
    assert len(faults) >= count
    assert not "\n".join(f"{name}: {fault}" for name, fault in faults.items() if fault)
