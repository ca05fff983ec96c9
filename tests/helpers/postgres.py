"""A real PostgreSQL server of the tests' own, on loopback."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import psycopg
import pytest

USER, PASSWORD = "keeper", "hunter2-secret"
TYPES = {"f": "float8", "i": "bigint", "M": "date"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def postgres_server():
    """Yield the address of a superuser, who may do all that a study must not."""
    on_debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if not (initdb := shutil.which("initdb") or (on_debian and on_debian[-1])):
        pytest.skip("PostgreSQL is not installed.")
    # It refuses to run as root.
    owner = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as name:
        folder, port = Path(name), free_port()
        (folder / "password").write_text(PASSWORD)
        if owner:
            shutil.chown(folder, owner)

        def run(program, *arguments):
            command = [Path(initdb).resolve().with_name(program), "-D", folder / "data", *arguments]
            subprocess.run(command, user=owner, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "-N", "-U", USER, "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8")
        with (folder / "data" / "postgresql.conf").open("a") as settings:
            settings.write(f"port={port}\nlisten_addresses='127.0.0.1'\nfsync=off\n")
            settings.write("unix_socket_directories=''\ntimezone='America/Chicago'\n")
        run("pg_ctl", "-w", "-l", "log", "start")
        try:
            yield f"postgresql://{USER}:{PASSWORD}@127.0.0.1:{port}/postgres"
        finally:
            run("pg_ctl", "-w", "-m", "immediate", "stop")


def copy_to_postgres(address, name, frame: pd.DataFrame):
    columns = ", ".join(
        f'"{column}" {TYPES.get(kind.kind, "text")}' for column, kind in frame.dtypes.items()
    )
    with psycopg.connect(address) as server:
        server.execute(f'drop table if exists "{name}"; create table "{name}" ({columns})')
        with server.cursor().copy(f'copy "{name}" from stdin') as copy:
            for row in frame.astype(object).where(frame.notna(), None).itertuples(index=False):
                copy.write_row(row)
