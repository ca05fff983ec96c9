"""Build a study's warehouse."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from tailhouse.dbt.cluster import check_cluster
from tailhouse.dbt.kernels import compiling_ahead
from tailhouse.dbt.progress import Progress, Tracker
from tailhouse.pipeline.freshness import has_current_shape, is_up_to_date, mark_up_to_date
from tailhouse.store.locking import sole_builder
from tailhouse.store.opening import FILE_NAME
from tailhouse.store.ownership import register_marts
from tailhouse.store.swap import replacing
from tailhouse.study.loading import Study, load_study


def build(
    study: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    *,
    full_refresh: bool = False,
    progress: Progress | None = None,
) -> Path:
    """Build the warehouse of the study in a folder, and return its path.

    Only what has changed since the last build is fitted. If nothing has, the file is left alone.

    Args:
        study: The study's folder.
        out: The file to write, in place of `tailhouse.duckdb` in that folder.
        settings: Settings that override `study.yml`; keys may be nested or dotted.
        full_refresh: Refit everything.
        progress: Called as each step starts, with its name, its number and how many there are.

    Raises:
        InputError: A file or a setting is wrong, or another build or writer has the warehouse.
        BuildError: A model or a data test failed.

    After either error, the last warehouse is as it was.
    """
    loaded = load_study(Path(study), settings)
    warehouse = warehouse_of(loaded.folder, out)
    update(loaded, warehouse, full_refresh, Tracker(progress))
    return warehouse


def warehouse_of(study: Path, out: str | PathLike[str] | None) -> Path:
    return Path(study / FILE_NAME if out is None else out).resolve()


def update(study: Study, warehouse: Path, full_refresh: bool, tracker: Tracker) -> bool:
    """Bring the warehouse up to date, and say whether that took a build."""
    with sole_builder(warehouse) as scratch:
        if not full_refresh and is_up_to_date(warehouse, study):
            return False
        if study.settings.scheduler:
            check_cluster(study.settings.scheduler)
        with compiling_ahead(study.settings), replacing(warehouse, scratch) as copy:
            # dbt takes seconds to import, which no refusal and no other command should wait for.
            from tailhouse.dbt.runner import built_and_tested

            is_current = has_current_shape(copy)
            with built_and_tested(study, copy, is_current, full_refresh, tracker) as connection:
                register_marts(connection)
                mark_up_to_date(connection, study)
    return True
