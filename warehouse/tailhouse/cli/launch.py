"""Run the app and the report, which are programs of their own."""

import os
import socket
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

from tailhouse.errors import InputError
from tailhouse.store.opening import attach


def serve(warehouse: Path, host: str, port: int) -> None:
    attach(warehouse).close()
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}.\nTry --port N."
        ) from None
    options = {
        "server.address": host,
        "server.port": port,
        # Or Streamlit asks a web service for this machine's address.
        "browser.serverAddress": host,
        "server.headless": not sys.stdout.isatty(),
        "server.showEmailPrompt": False,
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": False,
        "runner.magicEnabled": False,
        "client.toolbarMode": "minimal",
        "theme.base": "light",
        "theme.primaryColor": "#0072b2",
    }
    script = files("tailhouse_app") / "main.py"
    command = [sys.executable, "-m", "streamlit", "run", str(script)]
    command += [f"--{name}={value}" for name, value in options.items()]
    os.execve(sys.executable, command, os.environ | {"TAILHOUSE_DB": str(warehouse.absolute())})


def write_report(warehouse: Path, out: Path) -> None:
    command = [sys.executable, "-P", "-m", "tailhouse_app.report", str(warehouse), str(out)]
    finished = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if finished.returncode:
        raise InputError(finished.stderr.strip() or "The report was stopped before it was done.")
