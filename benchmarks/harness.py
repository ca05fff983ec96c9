"""Build a study in a process of its own, and measure its time, its memory and its stages."""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import Any

import psutil

PROJECT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("TAILHOUSE_SHARED", PROJECT.parent / "shared"))
GIGABYTE = 1e9


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_gigabytes: float  # of the process and its workers together


def real_study(name: str) -> Path:
    study = SHARED / "data" / name
    if not study.is_dir():
        print(f"Skipped: {study} is absent. TAILHOUSE_SHARED names the folder of real studies.")
        sys.exit(0)
    return study


@dataclass(frozen=True)
class Product:
    """Tailhouse from a checkout, with this environment's libraries."""

    variables: Mapping[str, str] = field(default_factory=dict)
    checkout: Path = PROJECT

    @classmethod
    def at(cls, commit: str | None, folder: Path) -> "Product":
        """That commit, or else the working tree, with no compiled kernels and nothing cached."""
        checkout = PROJECT if commit is None else folder / "checkout"
        if commit is not None:
            archive = subprocess.check_output(["git", "archive", commit], cwd=PROJECT)
            with tarfile.open(fileobj=BytesIO(archive)) as files:
                files.extractall(checkout, filter="data")
        roots = [str(checkout / root) for root in ("warehouse", "models_py", "app")]
        subprocess.run([sys.executable, "-m", "compileall", "-q", *roots], check=True)
        caches = {name: str(folder / name) for name in ("XDG_CACHE_HOME", "NUMBA_CACHE_DIR")}
        return cls({"PYTHONPATH": os.pathsep.join(roots), **caches}, checkout)

    def run(self, *arguments: str) -> Cost:
        """The whole command, from the interpreter's start to its exit."""
        return _measure([sys.executable, "-m", "tailhouse", *arguments], self.variables)

    def build(self, study: Path, out: Path, settings: Mapping[str, Any]) -> Cost:
        assignments = [f"--set={key}={json.dumps(value)}" for key, value in settings.items()]
        return self.run("build", str(study), f"--out={out}", *assignments)

    def dbt_build(self, study: Path, out: Path) -> Cost:
        """Plain dbt, with the project already parsed, as on any day but the first."""
        dbt = [str(Path(sys.executable).with_name("dbt")), "--quiet"]
        options = [f"--{name}-dir={self.checkout}" for name in ("project", "profiles")]
        options += [f"--{name}-path={out.parent}" for name in ("target", "log")]
        variables = {**self.variables, "TAILHOUSE_STUDY": str(study), "TAILHOUSE_DB": str(out)}
        _measure([*dbt, "parse", *options], variables)
        return _measure([*dbt, "build", *options], variables)


measure_build = Product().build


def _measure(command: list[str], variables: Mapping[str, str]) -> Cost:
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(
            command, stdout=output, stderr=output, cwd=PROJECT, env={**os.environ, **variables}
        )
        for tick in count(1):
            time.sleep(0.005)
            if process.poll() is not None:
                break
            if tick % 40 == 0:
                with suppress(psutil.Error):
                    family = [process, *process.children(recursive=True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
        if process.returncode != 0:
            output.seek(0)
            sys.exit(output.read())
    return Cost(time.perf_counter() - start, peak / GIGABYTE)


def warm_up(folder: Path) -> Path:
    """Compile the solvers and parse the project, which only a machine's first build does.

    That takes a build of the demo, whose folder is returned.
    """
    command = [sys.executable, "-m", "tailhouse", "demo", str(folder / "warm-up")]
    subprocess.run(command, check=True, capture_output=True)
    return folder / "warm-up"


def measure_models(
    study: Path, out: Path, settings: Mapping[str, Any]
) -> tuple[Cost, Counter[str]]:
    """A plain dbt build that runs one model at a time, and each one's seconds; the tests as one."""
    with tempfile.TemporaryDirectory() as folder:
        command = [str(Path(sys.executable).with_name("dbt")), "--quiet", "build", "--threads=1"]
        command += ["--exclude-resource-type=unit_test", f"--vars={json.dumps(settings)}"]
        command += [f"--target-path={folder}", f"--log-path={folder}"]
        variables = {"TAILHOUSE_STUDY": str(study), "TAILHOUSE_DB": str(out)}
        cost = _measure(command, variables)
        results = json.loads(Path(folder, "run_results.json").read_text())["results"]
    seconds: Counter[str] = Counter()
    for result in results:
        kind, _, name, *_ = result["unique_id"].split(".")
        seconds[name if kind == "model" else "data tests"] += result["execution_time"]
    return cost, seconds


def print_shares(seconds: Counter[str], shown: int = 8) -> None:
    largest = seconds.most_common(shown)
    total = sum(seconds.values())
    rest = (f"the other {len(seconds) - len(largest)}", total - sum(s for _, s in largest))
    for name, spent in [*largest, rest] if len(seconds) > shown else largest:
        print(f"  {name:<28}{spent:7.1f} s {spent / total:5.0%}")


def verdict(claim: str, holds: bool) -> bool:
    print(f"{'met   ' if holds else 'MISSED'} {claim}", flush=True)
    return holds
