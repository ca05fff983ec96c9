"""Start the app in place of this process."""

import os
import socket
import sys
from pathlib import Path

from tailhouse.errors import InputError
from tailhouse.warehouse import attach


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
    command = [sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("main.py"))]
    command += [f"--{name}={value}" for name, value in options.items()]
    os.execve(sys.executable, command, os.environ | {"TAILHOUSE_DB": str(warehouse.absolute())})
