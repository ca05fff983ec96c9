"""Run one dbt command in a process of its own, and follow its events.

dbt keeps its flags, adapter and connection in globals, and cannot be run again after Ctrl-C.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tailhouse.errors import BuildError, InputError

SECONDS_TO_STOP = 5

_started: list[subprocess.Popen[str]] = []


class Result(NamedTuple):
    """What became of one node that failed or gave a warning."""

    name: str
    file: str
    status: str
    message: str
    wrong_rows: int | None  # of a test


def start_ahead() -> None:
    """Start the next command's process now, so that dbt's imports overlap the caller's work."""
    _started.append(_start())


def run_dbt(
    command: Sequence[str],
    database: Path,
    packages: Path | None = None,
    on_event: Callable[[str, list[Any]], None] | None = None,
) -> list[Result]:
    """Run it on a database that holds the sources. dbt's files go in that database's folder.

    `packages` is a folder of further dbt projects. child.py lists the events.
    """
    with _started.pop() if _started else _start() as child:
        assert child.stdin and child.stdout
        try:
            with suppress(BrokenPipeError):
                child.stdin.write(json.dumps([command, str(database), str(packages or "")]) + "\n")
                child.stdin.flush()
            for event, *details in map(json.loads, child.stdout):
                if event == "refused":
                    raise InputError(details[0])
                if event == "stopped":
                    raise BuildError(f"dbt stopped: {details[0]}")
                if event == "results":
                    return [Result(*row) for row in details]
                if on_event is not None:
                    on_event(event, details)
        finally:
            with suppress(BrokenPipeError):
                child.stdin.close()
            try:
                child.wait(SECONDS_TO_STOP)
            except subprocess.TimeoutExpired:
                child.kill()
    raise BuildError(f"dbt's process ended with the code {child.returncode}. Is memory short?")


def _start() -> subprocess.Popen[str]:
    return subprocess.Popen(
        # It kills its workers, and Python's tracker would complain as it clears up after them.
        [sys.executable, "-P", "-Wignore:resource_tracker", "-m", "tailhouse.dbt.child"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        env={name: value for name, value in os.environ.items() if not name.startswith("DBT_")},
        start_new_session=True,  # Ctrl-C reaches only this process, which then ends that one.
    )
