"""Nothing that is printed depends on the console's code page, or on who calls the app."""

import socket

import pytest

from helpers import run_cli
from helpers.browser import serving
from tailhouse.cli.launch import allowed_hosts

UPGRADE = (
    "GET /_stcore/stream HTTP/1.1\r\nHost: {0}\r\nOrigin: http://{0}\r\nConnection: Upgrade\r\n"
    "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
)


@pytest.mark.parametrize(("form", "shown"), [("table", "dCoVaR \\u65e5"), ("csv", "ΔCoVaR 日")])
def test_on_a_cp1252_console(tiny, form, shown):
    query = "select 'ΔCoVaR 日' as x"
    finished = run_cli("sql", tiny.path, query, "--format", form, PYTHONIOENCODING="cp1252")
    assert shown in finished.stdout, finished.stderr


def test_the_app_answers_only_to_its_own_names(tiny):
    with serving(tiny.path) as address:
        port = int(address.rpartition(":")[2])

        def status(name):
            with socket.create_connection(("127.0.0.1", port)) as app:
                app.sendall(UPGRADE.format(f"{name}:{port}").encode())
                return app.recv(100).split()[1]

        names = ("127.0.0.1", "localhost", "[::1]", "rebound.example")
        assert list(map(status, names)) == [b"101", b"101", b"101", b"403"]


def test_listening_everywhere_allows_this_machines_names_and_those_given():
    allowed = allowed_hosts("0.0.0.0", ["risk.example"])
    assert {socket.gethostname(), "risk.example"} <= set(allowed)
    assert socket.gethostname() not in set(allowed_hosts("127.0.0.1", [])) - {"localhost"}
