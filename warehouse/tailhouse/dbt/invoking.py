"""Call dbt's Python interface, quietly, on the project as it was last parsed."""

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields
from importlib.metadata import version
from pathlib import Path
from typing import Any

from dbt.cli.main import dbtRunner
from dbt.contracts.graph.manifest import Manifest

from tailhouse.cache import cache_file, keep
from tailhouse.project import project_files, project_folder
from tailhouse.store.hashing import fingerprint


def invoke(
    command: list[str],
    scratch: Path,
    manifest: Any = None,
    on_event: Callable[[Any], None] | None = None,
) -> Any:
    """The command's result, in which nodes may have failed. dbt's files go in `scratch`."""
    options = [f"--project-dir={project_folder()}", f"--profiles-dir={project_folder()}"]
    options += ["--target=loaded", f"--target-path={scratch}", f"--log-path={scratch}"]
    options += ["--log-level=none", "--log-level-file=none"]
    # The site of `docs` is made of that JSON.
    options += ["--no-write-json"] * (command[0] != "docs")
    outcome = dbtRunner(manifest, [on_event] if on_event else []).invoke([*command, *options])
    if outcome.exception is not None:
        raise outcome.exception
    return outcome.result


def parse(scratch: Path) -> Any:
    """The manifest, which is cached by its files' content, since parsing takes seconds.

    dbt's own partial parsing would start afresh each time, as each build has a new database path.
    """
    packages = os.environ["TAILHOUSE_PACKAGES"]
    if packages:
        return invoke(["parse", "--no-partial-parse"], scratch)
    cached = manifest_file()
    with suppress(Exception):  # A damaged pickle can raise anything.
        return Manifest(**pickle.loads(cached.read_bytes()))
    manifest = invoke(["parse", "--no-partial-parse"], scratch)
    # The private fields are locks and lookups, which dbt makes again.
    public = [field.name for field in fields(manifest) if not field.name.startswith("_")]
    keep(cached, pickle.dumps({name: getattr(manifest, name) for name in public}), most=5)
    return manifest


def manifest_file() -> Path:
    files = [(str(file), file.read_text(encoding="utf-8")) for file in project_files()]
    libraries = [sys.version, version("dbt-core"), version("dbt-duckdb")]
    return cache_file(f"{fingerprint([files, libraries]):016x}.manifest")
