"""Run `tailhouse` and `dbt` as a user does: each in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

from helpers.warehouses import CHECKOUT

Finished = subprocess.CompletedProcess[str]


def run_cli(*arguments: str | Path, **variables: str | Path) -> Finished:
    """Run `tailhouse`. Keywords are environment variables."""
    return _run("tailhouse", arguments, variables)


def run_dbt(
    *arguments: str | Path, scratch: Path, folder=CHECKOUT, **variables: str | Path
) -> Finished:
    """Run `dbt` from the checkout, with its own files in `scratch`."""
    paths = {"DBT_TARGET_PATH": scratch / "target", "DBT_LOG_PATH": scratch / "logs"}
    return _run("dbt", arguments, paths | variables, folder)


def assert_refused(finished: Finished, *phrases: str) -> None:
    """Exit 2, and a few lines that hold each phrase."""
    message = finished.stderr
    assert finished.returncode == 2, message
    assert "Traceback" not in finished.stdout + message, message
    assert len(message.splitlines()) <= 10, message
    for phrase in phrases:
        assert phrase in message, f"{phrase!r} is not in: {message}"


def _run(program, arguments, variables, folder=None) -> Finished:
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("TAILHOUSE_", "DBT_", "FORCE_COLOR"))
    }
    return subprocess.run(
        [Path(sys.executable).with_name(program), *arguments],
        env=inherited | {"COLUMNS": "200"} | {name: str(v) for name, v in variables.items()},
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
