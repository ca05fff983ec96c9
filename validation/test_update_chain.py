"""A long, random chain of single changes, each checked against a fresh build."""

import shutil

from helpers import Warehouse, run_dbt
from helpers.changes import ChangingStudy, differences


def test_after_each_change_by_either_command_every_mart_equals_a_fresh_builds(tmp_path):
    study, folder = ChangingStudy(seed=3), tmp_path / "study"
    by_dbt = Warehouse(tmp_path / "tailhouse.duckdb")
    shutil.copy(study.now().build(folder).path, by_dbt.path)
    for number, change in enumerate([*study.shuffled_changes(), lambda: study.append(-3)]):
        change()
        updated = study.now().build(folder)
        places = {"TAILHOUSE_STUDY": folder, "TAILHOUSE_DB": by_dbt.path}
        finished = run_dbt("build", "--exclude-resource-type=unit_test", scratch=tmp_path, **places)
        assert finished.returncode == 0, finished.stdout[-3000:]
        fresh = study.now().build(folder, tmp_path / f"{number}.duckdb")
        for warehouse in (updated, by_dbt):
            log = warehouse.query("from builds order by built_at desc").iloc[0]
            print(f"{change.__name__}: fitted {log.tasks_fitted} tasks, and kept {log.tasks_kept}")
            assert log.tasks_kept > 0
            assert not differences(warehouse, fresh), change.__name__
