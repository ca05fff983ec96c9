"""Contagion against NetworkRiskMeasures, bands against frequencyConnectedness, and August 2008."""

import numpy as np
import pandas as pd

from tailhouse_models.methods.spillover.frequency import shares_by_band


def test_each_failure_in_turn(build_real, shared):
    expected = pd.read_csv(shared / "reference" / "interbank" / "failures.csv")
    found = build_real("interbank").rows("contagion")
    both = expected.merge(found, on=["method", "entity_id"], suffixes=("", "_ours"))
    assert len(both) == len(expected) == 3 * 125
    print((both.impact - both.impact_ours).abs().groupby(both.method).max())
    print(found.groupby("method")[["impact", "others_failed"]].mean())
    np.testing.assert_allclose(both.impact_ours, both.impact, rtol=0, atol=1e-9)
    assert both.others_failed.equals(both.others_failed_ours)


def test_the_bands_of_diebold_and_yilmaz(shared):
    folder = shared / "reference" / "published"
    expected = pd.read_csv(folder / "dy2012_frequency.csv").set_index(["band", "receiver"])
    values = pd.read_csv(folder / "dy2012.csv")[expected.columns].to_numpy().T
    found = 100 * np.vstack(list(shares_by_band(values, 4).values()))
    print(np.abs(found - expected.to_numpy()).max())
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-6)


def test_before_lehman_failed(us_financials):
    nearest = us_financials.rows("default_risk", date="2008-08-29").nsmallest(
        5, "distance_to_default"
    )
    premia = us_financials.rows("distress_premium", date="2008-08-29")
    stress = us_financials.rows("systemic_indices", index_name="stress").set_index("date").value
    print(nearest.to_string(), premia.nlargest(5, "share").to_string(), stress.idxmax(), sep="\n")
    print(
        us_financials.query(
            "select max(total_error / total), median(total_error / total) from distress_premium"
        )
    )
    assert {"LEH", "FNMA", "FMCC"} <= set(nearest.entity_id)
    assert pd.Timestamp("2007-08-01") < stress.idxmax() < pd.Timestamp("2009-06-30")
