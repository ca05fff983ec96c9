"""Compile the solvers that a study needs in worker processes, while dbt runs the first models.

numba compiles one function at a time, and holds the GIL. So a machine's first build would use one
core, and each worker process would compile the same solver again.
"""

import logging
import os
from concurrent.futures import Future, wait
from pathlib import Path
from typing import Any

from tailhouse.cache import cache_file, keep
from tailhouse.fitting.fingerprints import STATISTICS, code_version, imported_by, imports_in
from tailhouse.fitting.workers import worker_count, worker_processes
from tailhouse.project import project_folder
from tailhouse.registry import is_idle
from tailhouse.settings.general import ResolvedSettings
from tailhouse.store.hashing import fingerprint
from tailhouse_models.core.work import FEW_RETURNS

# Those of tailhouse_models.warming. Most fits need the first two; then come the slowest to compile.
SOLVERS = (
    "simplex", "garch", "expectile_path", "quantile_path", "neural", "forest", "moving_tails",
    "mixtures", "caviar", "student", "gibbs",
)  # fmt: skip

_compiling: dict[str, Future[Any]] = {}


def compile_ahead(settings: ResolvedSettings, quotes: int = 0) -> None:
    """A solver that this misses, or fails to compile, is compiled when it is first called."""
    if worker_count(settings) == 1 or settings.scheduler:
        return
    needed = needed_solvers(settings)
    for solver in needed:
        if not _record_of(solver).exists():
            _compiling[solver] = worker_processes(settings).submit(_warm, solver)
            _compiling[solver].add_done_callback(_log_compiling)
    _log_compiling()
    # Its fits run in the workers, whose imports can then overlap ours.
    if "garch" in needed and quotes > FEW_RETURNS and not _compiling:
        for _ in range(worker_count(settings)):
            worker_processes(settings).submit(_warm, "garch")


def _log_compiling(_finished: object = None) -> None:
    left = sum(not compiled.done() for compiled in list(_compiling.values()))
    logging.getLogger("tailhouse.compiling").debug("%d solvers are left to compile", left)


def wait_for_solvers(module: str) -> None:
    """Of a module that is about to fit."""
    if _compiling:
        wait([_compiling[solver] for solver in _solvers_of([module]) if solver in _compiling])


def needed_solvers(settings: ResolvedSettings) -> list[str]:
    folder, modules = project_folder() / "dbt_project" / "models", []
    for file in folder.rglob("*.py"):
        if not is_idle(file.stem, file.relative_to(folder).parts[:-1], settings.measures):
            modules += _imports_of(file)
    bridges = {name.split(".")[2] for name in modules if name.startswith(f"{__package__}.")}
    for bridge in bridges:
        modules += _imports_of(Path(__file__).with_stem(bridge))
    return _solvers_of([name for name in modules if name.startswith(STATISTICS.name)])


def _imports_of(file: Path) -> list[str]:
    return imports_in(file.read_text(encoding="utf-8"), "")


def _solvers_of(modules: list[str]) -> list[str]:
    imported = imported_by(modules)
    return [solver for solver in SOLVERS if _module_of(solver) in imported]


def _module_of(solver: str) -> str:
    return f"{STATISTICS.name}.solvers.{solver}"


def _record_of(solver: str) -> Path:
    """An empty file, which says that numba's cache has it."""
    places = str(STATISTICS), os.environ.get("NUMBA_CACHE_DIR")
    return cache_file(f"{fingerprint([code_version(_module_of(solver)), places]):016x}.compiled")


def _warm(solver: str) -> None:
    from tailhouse_models.warming import warm

    warm(solver)
    keep(_record_of(solver), b"", most=8 * len(SOLVERS))
