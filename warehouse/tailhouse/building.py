"""Build a study's warehouse."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from tailhouse.study import load_study
from tailhouse.swap import replacing
from tailhouse.warehouse import FILE_NAME


def build(
    study: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    *,
    full_refresh: bool = False,
    progress: Callable[[str, int, int], None] | None = None,
) -> Path:
    """Build the warehouse of the study in a folder, and return its path.

    Args:
        study: The study's folder.
        out: The file to write, in place of `tailhouse.duckdb` in that folder.
        settings: Settings that override `study.yml`; keys may be nested or dotted.
        full_refresh: Refit everything.
        progress: Called as each step starts, with its name, its number and how many there are.

    Raises:
        InputError: A file or a setting is wrong.
        BuildError: A model or a data test failed.

    After either error, the last warehouse is as it was.
    """
    loaded = load_study(Path(study), settings)
    warehouse = Path(out).resolve() if out is not None else loaded.folder / FILE_NAME
    with replacing(warehouse) as copy:
        # dbt takes seconds to import, which no refusal and no other command should wait for.
        from tailhouse.dbt.runner import run_dbt

        run_dbt(loaded, copy, full_refresh, progress)
    return warehouse
