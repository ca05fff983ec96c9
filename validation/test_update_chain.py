"""A long, random chain of single changes, each checked against a fresh build."""

from helpers.changes import ChangingStudy, differences


def test_after_each_change_every_mart_equals_a_fresh_builds(tmp_path):
    study, folder = ChangingStudy(seed=3), tmp_path / "study"
    study.now().build(folder)
    for number, change in enumerate(study.shuffled_changes() + study.shuffled_changes()):
        change()
        updated = study.now().build(folder)
        fresh = study.now().build(folder, tmp_path / f"{number}.duckdb")
        log = updated.query("from builds order by built_at desc").iloc[0]
        print(f"{change.__name__}: fitted {log.tasks_fitted} tasks, and kept {log.tasks_kept}")
        print(
            f"  {updated.path.stat().st_size / fresh.path.stat().st_size:.1f}× a fresh file's size"
        )
        assert not differences(updated, fresh), change.__name__
