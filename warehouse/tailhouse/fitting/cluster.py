"""Run fits on the workers of a Dask cluster."""

import pickle
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from typing import Any

from threadpoolctl import threadpool_limits

from tailhouse.errors import BuildError, InputError
from tailhouse.fitting.fingerprints import code_version
from tailhouse_models.core.notes import Results
from tailhouse_models.core.work import Work, fit_all, run_in_order

CONNECTING_SECONDS = 5
# Long enough for a worker that has died to be started again.
SECONDS_WITHOUT_WORKERS = 60
BATCHES_AHEAD = 8  # for each thread of the cluster
_WITHOUT_IT = "or build on this machine with --set scheduler="


def check_cluster(address: str) -> None:
    """Refuse a cluster that could not fit anything, before a build has begun."""
    with _client(address) as client:
        try:
            client.wait_for_workers(1, timeout=CONNECTING_SECONDS)
        except TimeoutError:
            raise InputError(
                f"The Dask scheduler at {address} has no workers.\n"
                f"Start one with `dask worker {address}`, {_WITHOUT_IT}"
            ) from None
        try:
            client.run(version, "tailhouse")
        except ImportError as error:
            raise InputError(
                f"A worker at {address} cannot run Tailhouse: {error}.\n"
                "Install the same version on every worker."
            ) from None


def fit_on_cluster(work: Work, address: str) -> Iterator[Results]:
    with _client(address) as client:
        # The panel is a task's result, not scattered data. So each worker fetches it once, and the
        # scheduler can make it again if every worker that held it is lost.
        parcel = pickle.dumps(replace(work, tasks=()))
        shared = client.submit(pickle.loads, parcel, pure=False)
        code = code_version(work.fit.__module__)

        def submit(tasks: Sequence[Any]) -> _Watched:
            # As bytes, which Dask does not search for futures.
            return _Watched(client.submit(_fit, shared, pickle.dumps(tasks), code, pure=False))

        threads = max(1, sum(client.nthreads().values()))
        yield from run_in_order(submit, work, ahead=BATCHES_AHEAD * threads)


@contextmanager
def _client(address: str) -> Iterator[Any]:
    try:
        import dask
        from distributed import Client
    except ImportError:
        raise InputError(
            "The setting scheduler needs Dask.\nInstall Tailhouse with its `distributed` extra."
        ) from None
    dask.config.set({"distributed.admin.large-graph-warning-threshold": "100 GB"})
    try:
        client = Client(address, timeout=CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {address}.\n"
            f"Start one with `dask scheduler`, {_WITHOUT_IT}"
        ) from None
    try:
        yield client
    finally:
        client.close()


@dataclass(frozen=True)
class _Watched:
    """A future that does not wait for ever on a cluster with no workers."""

    future: Any

    def result(self) -> list[Results]:
        last_seen = time.monotonic()
        while time.monotonic() - last_seen < SECONDS_WITHOUT_WORKERS:
            try:
                return self.future.result(timeout=CONNECTING_SECONDS)
            except TimeoutError:
                if self.future.status == "error":
                    raise
                if self.future.client.nthreads():
                    last_seen = time.monotonic()
        raise BuildError("The Dask cluster has lost all its workers.")


def _fit(work: Work, tasks: bytes, code: int) -> list[Results]:
    """What a worker runs."""
    module = work.fit.__module__
    if code_version(module) != code:
        raise BuildError(
            f"A Dask worker has another version of {module}, or of a library that it uses. "
            "Install the same versions on every worker, and start them again."
        )
    _use_one_blas_thread(module)
    return fit_all(work.fit, [work.arguments_of(task) for task in pickle.loads(tasks)])


@cache
def _use_one_blas_thread(after_importing: str) -> None:
    threadpool_limits(1)
