"""Plain dbt builds any mart, with all that it needs, on a new file."""

import pytest

from helpers import Warehouse, run_dbt, studies
from helpers.tables import assert_frames_close
from tailhouse.registry import FAMILIES

MART_OF = {
    "qr": "qr_coefficients", "qrf": "qrf_oob_loss", "nnqr": "nnqr_model_selection",
    "frm": "frm_fits", "cds": "cds_intensities", "social": "social_estimates", "srisk": "srisk",
    "fhs": "contribution_intervals", "cocaviar": "value_at_risk", "spillover": "spillovers",
    "default": "default_risk", "stress": "stress_segments", "contagion": "contagion",
}  # fmt: skip


@pytest.fixture(scope="module")
def dbt(tmp_path_factory):
    """`dbt(*command)` works on one path, so that dbt need not parse again."""
    scratch = tmp_path_factory.mktemp("selection")
    study, file = studies.complete().write(scratch / "study"), scratch / "tailhouse.duckdb"

    def dbt(*command, is_new=True):
        if is_new:
            file.unlink(missing_ok=True)
        finished = run_dbt(*command, scratch=scratch, TAILHOUSE_STUDY=study, TAILHOUSE_DB=file)
        assert finished.returncode == 0, finished.stdout[-3000:]
        return Warehouse(file)

    return dbt


@pytest.fixture(scope="module")
def whole(dbt):
    dbt("run")
    built = dbt("test", is_new=False)
    return {mart: built.rows(mart) for mart in MART_OF.values()}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_mart_of_each_family_is_as_in_a_whole_run(dbt, whole, family):
    mart = MART_OF[family]
    rows = dbt("build", f"--select=+{mart}").rows(mart)
    assert len(rows)
    assert_frames_close(rows, whole[mart], rtol=1e-9, atol=1e-12)
