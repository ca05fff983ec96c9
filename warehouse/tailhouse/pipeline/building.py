"""Build a study's warehouse."""

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from tailhouse.dbt.cluster import check_cluster
from tailhouse.dbt.kernels import compiling_ahead
from tailhouse.dbt.own_project import own_files
from tailhouse.dbt.progress import Progress, Tracker
from tailhouse.errors import InputError
from tailhouse.pipeline.freshness import has_current_shape, mark_of, store_mark, stored_mark
from tailhouse.store.locking import sole_builder
from tailhouse.store.opening import FILE_NAME, attach
from tailhouse.store.own_models import stale_tables
from tailhouse.store.ownership import register_marts
from tailhouse.store.swap import replacing
from tailhouse.study.loading import Study, load_frames, load_study
from tailhouse.text.hints import listed


def build(
    study: str | PathLike[str] | Mapping[str, Any],
    out: str | PathLike[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    *,
    full_refresh: bool = False,
    progress: Progress | None = None,
    models: str | PathLike[str] | None = None,
) -> Path:
    """Build the warehouse of a study, and return its path.

    Only what has changed since the last build is fitted. If nothing has, the file is left alone.

    Args:
        study: The study's folder, or a data frame for each input, such as `{"prices": frame}`.
        out: The file to write, in place of `tailhouse.duckdb` in that folder, or in this one.
        settings: Settings that override `study.yml`; keys may be nested or dotted.
        full_refresh: Refit everything.
        progress: Called as each step starts, with its name, its number and how many there are.
        models: A folder of your own dbt models and tests, to build after the marts.

    Raises:
        InputError: A file or a setting is wrong, or another build or writer has the warehouse.
        BuildError: A model or a data test failed.

    After either error, the last warehouse is as it was.
    """
    if isinstance(study, Mapping):
        warehouse = warehouse_of(Path(), out)
        loaded = load_frames(study, warehouse.parent, settings)
    elif isinstance(study, str | PathLike):
        loaded = load_study(Path(study), settings)
        warehouse = warehouse_of(loaded.folder, out)
    else:
        raise InputError(
            f"A {type(study).__name__} is no study.\n"
            'Give a folder, or name each data frame: {"prices": frame}.'
        )
    own = None if models is None else Path(models)
    for warning in update(loaded, warehouse, full_refresh, Tracker(progress), own).warnings:
        warnings.warn(warning, stacklevel=2)
    return warehouse


def warehouse_of(study: Path, out: str | PathLike[str] | None) -> Path:
    return Path(study / FILE_NAME if out is None else out).resolve()


class Outcome(NamedTuple):
    was_built: bool
    warnings: list[str]


def update(
    study: Study, warehouse: Path, full_refresh: bool, tracker: Tracker, models: Path | None = None
) -> Outcome:
    """Bring the warehouse up to date. Models may read anything, so they always run."""
    if models is not None:
        own_files(models)  # to refuse a wrong folder before a long build
    mark, said = mark_of(study), []
    with sole_builder(warehouse) as scratch:
        has_marts = not full_refresh and stored_mark(warehouse) == mark
        if was_built := not has_marts or models is not None:
            if study.settings.scheduler and not has_marts:
                check_cluster(study.settings.scheduler)
            returns = len(study.tables["prices"]) + len(study.tables["returns"])
            with compiling_ahead(study.settings, returns), replacing(warehouse, scratch) as copy:
                # No refusal or other command should wait for these imports, or for dbt's.
                from tailhouse.dbt.runner import built_and_tested

                if not has_marts:
                    is_current = has_current_shape(copy)
                    with built_and_tested(study, copy, is_current, full_refresh, tracker) as built:
                        register_marts(built)
                        store_mark(built, mark)
                if models is not None:
                    from tailhouse.dbt.own_models import build_own_models

                    said = build_own_models(models, copy, mark, full_refresh)
                said += _staleness(copy, mark)
        else:
            said = _staleness(warehouse, mark)
    return Outcome(was_built, said)


def _staleness(warehouse: Path, mark: str) -> list[str]:
    with attach(warehouse) as connection:
        stale = stale_tables(connection, mark)
    remedy = "Build with --models DIR to renew them, or drop them."
    return [f"These tables of your own models are now stale: {listed(stale)}. {remedy}"] * bool(
        stale
    )
