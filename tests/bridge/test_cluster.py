"""Dask's workers give the same marts as threads do."""

import os
import signal
import socket

import pytest
from distributed import Client

import tailhouse
from helpers import Warehouse, assert_refused, run_cli
from helpers.changes import differences
from helpers.clusters import dask_cluster
from tailhouse.fitting import cluster


def test_two_workers_give_the_same_marts_although_one_is_killed(changing, tmp_path):
    with dask_cluster(tmp_path, workers=2) as (address, workers), Client(address) as client:
        client.wait_for_workers(2, timeout=120)
        tasks_done, victim = [], workers[0].pid

        def die_in_the_next_task():
            if os.getpid() == victim:
                cluster.fit_all = lambda *_: os.kill(
                    victim, getattr(signal, "SIGKILL", signal.SIGTERM)
                )

        def kill_one_midway(step, *_):
            if step == "int_covar_qrf":
                done = client.run(lambda dask_worker: dask_worker.state.executed_count)
                tasks_done.extend(done.values())
                client.run(die_in_the_next_task)

        settings = {"scheduler": address}
        file = tailhouse.build(
            changing.path.parent, tmp_path / "w.duckdb", settings, progress=kill_one_midway
        )
        assert len(tasks_done) == 2 and min(tasks_done) > 0
        assert workers[0].poll() is not None and workers[1].poll() is None
    assert not differences(Warehouse(file), changing)


def test_an_unreachable_scheduler_is_refused_before_anything_is_built(tiny, tmp_path):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        out = ["--out", tmp_path / "w.duckdb", "--set", f"scheduler={address}"]
        finished = run_cli("build", tiny.path.with_name("study"), *out)
    assert_refused(finished, address, "dask scheduler")
    assert not list(tmp_path.iterdir())


def test_a_scheduler_without_workers_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECTING_SECONDS", 2)
    with (
        dask_cluster(tmp_path, workers=0) as (address, _),
        pytest.raises(tailhouse.InputError, match="no workers"),
    ):
        cluster.check_cluster(address)
