"""The process that running.py starts. It ends as soon as its input closes.

Its input is one line: the command, the database and the folder of packages, as a JSON list.
Each line of its output is one event, as a JSON list:

    ["planned", schema, name, file]      a relation that a package's node is about to make
    ["started", name, total]             a model or a test, and how many there are
    ["compiling", solvers]               how many numba has yet to compile
    ["fitted", name, done, missing, kept]
    ["finished", name]
    ["results", ...], ["refused", why] or ["stopped", why] at the end
"""

import gc
import json
import logging
import os
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from threading import Lock, Thread
from typing import Any, NoReturn, TextIO

import psutil

from tailhouse.errors import InputError


class Events(logging.Handler):
    """Passes on dbt's events, and our own log, in which a logger is named after its event."""

    def __init__(self, output: TextIO) -> None:
        super().__init__()
        self._output, self._writing = output, Lock()

    def send(self, *event: Any) -> None:
        with self._writing, suppress(OSError):
            print(json.dumps(event), file=self._output, flush=True)

    def emit(self, record: logging.LogRecord) -> None:
        self.send(record.name.removeprefix("tailhouse."), *record.args or ())

    def on_dbt_event(self, event: Any) -> None:
        if event.info.name == "LogStartLine":
            self.send("started", event.data.node_info.node_name, event.data.total)
        elif event.info.name == "NodeFinished":
            self.send("finished", event.data.node_info.node_name)


def main() -> None:
    # Imports make a million objects that all stay, and each collection would visit them again.
    gc.set_threshold(100_000)
    # A thread that feeds DuckDB waits this long for the GIL, each time.
    sys.setswitchinterval(0.001)
    events = Events(os.fdopen(os.dup(1), "w", encoding="utf-8"))
    os.dup2(2, 1)  # What a model prints must not be taken for an event.
    # On Windows, a library cannot load while another thread waits on the standard input.
    parent = os.fdopen(os.dup(0), encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    request: SimpleQueue[str] = SimpleQueue()
    Thread(target=_listen, args=[parent, request], daemon=True).start()
    log = logging.getLogger("tailhouse")
    log.handlers, log.propagate = [events], False
    log.setLevel(logging.DEBUG)
    try:
        events.send("results", *_run(request, events))
    except InputError as error:
        events.send("refused", str(error))
    except Exception as error:
        events.send("stopped", str(error))
    _exit()


def _run(request: SimpleQueue[str], events: Events) -> list[tuple[Any, ...]]:
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager

    from tailhouse.dbt.invoking import invoke, parse

    import_module("tailhouse.dbt.plugin")  # while the request may be still to come
    command, database, packages = json.loads(request.get())
    os.environ |= {"TAILHOUSE_DB": database, "TAILHOUSE_PACKAGES": packages}
    scratch = Path(database).parent
    manifest = parse(scratch)
    for node in manifest.nodes.values():
        if node.package_name != "tailhouse" and node.is_refable and not node.is_ephemeral:
            events.send("planned", node.schema, node.alias, node.original_file_path)
        # No selector of dbt's finds hooks, and a view that has one must run in every build.
        if node.resource_type == "model" and (node.config.pre_hook or node.config.post_hook):
            node.tags.append("hooked")
    outcome = invoke(command, scratch, manifest, events.on_dbt_event)
    DuckDBConnectionManager.env().close()
    return [
        (
            result.node.name,
            result.node.original_file_path,
            result.status,
            str(result.message).strip(),
            result.failures if result.node.resource_type == "test" else None,
        )
        for result in getattr(outcome, "results", [])
        if command[0] != "docs" and result.status in ("error", "fail", "warn")
    ]


def _listen(parent: TextIO, request: SimpleQueue[str]) -> None:
    for line in parent:
        request.put(line)
    _exit()


def _exit() -> NoReturn:
    """End the worker processes too. Their resource trackers then clear up, and end."""
    for worker in psutil.Process().children():
        with suppress(psutil.Error):
            if "resource_tracker" not in " ".join(worker.cmdline()):
                worker.kill()
    os._exit(0)


if __name__ == "__main__":
    main()
