"""A real Dask cluster on the loopback address, started as the manual says."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

LOCAL = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


@contextmanager
def dask_cluster(folder, workers):
    """Yields the scheduler's address, and each worker's process."""
    started, card = [], folder / "scheduler.json"

    def start(*arguments):
        command = [Path(sys.executable).with_name("dask"), *arguments, *LOCAL]
        started.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))
        return started[-1]

    try:
        scheduler = start("scheduler", "--port=0", f"--scheduler-file={card}")
        while not (card.exists() and card.read_text().rstrip().endswith("}")):
            assert scheduler.poll() is None, "The scheduler did not start."
            time.sleep(0.1)
        address = json.loads(card.read_text())["address"]
        options = ["--no-nanny", "--nthreads=1", f"--local-directory={folder}"]
        yield address, [start("worker", address, *options) for _ in range(workers)]
    finally:
        for process in started:
            process.kill()
            process.wait()
