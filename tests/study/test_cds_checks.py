import pytest


def spreads(*values):
    names = ",".join(f"N{i}" for i in range(len(values)))
    return {"cds.csv": f"date,{names}\n2020-01-02,{','.join(map(str, values))}\n"}


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ((0.0085, 0.012), [(None, "decimals")]),
        ((0.85, 3.1, 12), [(None, "percent")]),
        ((85, 120, 0.9), [("N2", "percent")]),
        ((0.004,), [("N0", "decimals")]),
        ((3, 85, 120, 0), []),
    ],
)
def test_spreads_that_are_not_basis_points_get_a_warning(load, values, expected):
    findings = load(spreads(*values)).tables["findings"].to_pylist()
    assert [finding["entity_id"] for finding in findings] == [name for name, _ in expected]
    for finding, (_, unit) in zip(findings, expected, strict=True):
        assert f"looks like {unit}, not basis points" in finding["detail"]


@pytest.mark.parametrize("recovery", [1, -0.1, 40, "40%", float("nan"), True])
def test_a_recovery_outside_its_range_is_refused(refusal, recovery):
    assert "at least 0 and below 1" in refusal(spreads(85), {"cds.recovery": recovery})


@pytest.mark.parametrize(
    ("column", "rows", "expected"),
    [
        ("recovry", "N0,0.4", "Did you mean 'recovery'?"),
        ("recovery", "OTHER,0.4", "no recovery rate for N0"),
        ("recovery", "N0,1", "N0 has a recovery rate of 1"),
    ],
)
def test_a_bad_recovery_column_is_refused(refusal, column, rows, expected):
    files = spreads(85) | {"entities.csv": f"entity_id,recovery\n{rows}"}
    assert expected in refusal(files, {"cds.recovery": column})
