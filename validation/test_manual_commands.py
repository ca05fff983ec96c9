"""Every command of the manual, in a new copy of the project, with an environment of its own.

Services and clusters are our own, on the loopback address.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import curl_cffi.requests
import pandas as pd
import pytest
import yfinance

from helpers import CHECKOUT
from helpers.clusters import LOCAL
from helpers.manual import PAGES, blocks
from helpers.postgres import free_port
from helpers.services import LoopbackSession, mock_services
from tailhouse.cli import commands
from tailhouse.study.demo.market import simulate
from tailhouse.study.fetch.services import Services

TICKERS = {"KEYSTONE": "JPM", "COLOSSUS": "BAC", "LANTERN": "WFC", "INDEX": "SPX"}
FETCHES = re.compile(r"^tailhouse (?:fetch|demo --real).*", re.M)
SCRIPTS = {name: block for name, block in blocks("sh").items() if not FETCHES.search(block)}
# The manual's order, but that a study must exist before it is used.
ORDER = sorted(SCRIPTS, key=lambda name: not name.startswith(("README", "first-study")))


class Terminal:
    def __init__(self, home):
        self.folder, self.servers = home / "clone", []
        ours = ("TAILHOUSE_", "DBT_", "PYTHONPATH", "VIRTUAL_ENV")
        self.variables = {k: v for k, v in os.environ.items() if not k.startswith(ours)}
        self.variables["PATH"] = f"{self.folder}/.venv/bin:{os.environ['PATH']}"
        ports = {"8501": free_port(), "8786": free_port()}
        self.stand_ins = {old: str(port) for old, port in ports.items()}
        self.stand_ins |= {"10.0.0.1": "127.0.0.1", "~/": f"{home}/", "nworkers 8": "nworkers 1"}

    def run(self, script):
        for old, new in self.stand_ins.items():
            script = script.replace(old, new)
        waiting = []
        try:
            for line in [*script.splitlines(), None]:
                if line and not re.match(r"\S*(tailhouse app|dask) ", line):
                    waiting.append(line)
                    continue
                shell = ["bash", "-ec", "\n".join(waiting)]
                subprocess.run(shell, cwd=self.folder, env=self.variables, check=True)
                waiting.clear()
                if line:
                    self._serve(shlex.split(line, comments=True))
        finally:
            while self.servers:
                self.servers[-1].terminate()
                self.servers.pop().wait()

    def _serve(self, words):
        app_port = self.stand_ins["8501"]
        if words[0] == "dask":
            words += [*LOCAL, *[f"--port={self.stand_ins['8786']}"] * (words[1] == "scheduler")]
        elif "--port" not in words:
            words += ["--port", app_port]
        self.servers.append(subprocess.Popen(words, cwd=self.folder, env=self.variables))
        time.sleep(10)
        assert self.servers[-1].poll() is None
        if words[1] == "app":
            assert build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{app_port}").status == 200


def test_the_commands_run_in_a_new_copy(tmp_path):
    terminal = Terminal(tmp_path)
    made = shutil.ignore_patterns(
        ".venv", ".git", "target", "*.duckdb", "my-study", "tailhouse-demo"
    )
    shutil.copytree(CHECKOUT, terminal.folder, ignore=made)
    (downloads := tmp_path / "Downloads").mkdir()
    prices = simulate()["prices"].tail(560)
    for name, ticker in TICKERS.items():
        quotes = pd.DataFrame({"Date": prices.date, "Adj Close": prices[name], "Volume": 1000})
        quotes.to_csv(downloads / f"{ticker}.csv", index=False)
    for name, text in re.findall(
        r"```\w*\n(?:#|--) (my-project/\S+)\n(.*?)```", "".join(PAGES.values()), re.S
    ):
        (terminal.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (terminal.folder / name).write_text(text)

    # The study has no `inputs`, so the manual's server is named, and never called.
    terminal.stand_ins["db.example"] = f"127.0.0.1:{free_port()}"
    for name in ORDER:
        print(f"--- {name}", flush=True)
        if name == "first-study.md-0":
            (terminal.folder / "my-study" / "study.yml").write_text(blocks("yaml")[name])
        terminal.run(SCRIPTS[name])

    python = terminal.folder / ".venv" / "bin" / "python"
    for code in blocks("python").values():
        frames = "import pandas as pd, tailhouse\n"
        for name in ("prices", "entities"):
            frames += f"{name} = pd.read_csv('tailhouse-demo/{name}.csv')\n"
        subprocess.run(
            [python, "-c", frames + code], cwd=terminal.folder, env=terminal.variables, check=True
        )
    assert "JPM" in (terminal.folder / "report.html").read_text("utf-8")


def test_the_fetches_run_against_mocks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(curl_cffi.requests.Session, "request", lambda *_, **__: pytest.fail())
    yfinance.set_tz_cache_location(str(tmp_path / "cache"))
    with mock_services() as server:
        sec = f"{server.origin}/files/company_tickers.json", f"{server.origin}/companyfacts"
        services = Services(
            f"{server.origin}/fred", LoopbackSession(server.origin), 5, (0, 0), *sec
        )
        monkeypatch.setattr(commands, "Services", lambda: services)
        for line in "".join(set(blocks("sh").values()) - set(SCRIPTS.values())).splitlines():
            monkeypatch.setattr(sys, "argv", shlex.split(line, comments=True))
            with pytest.raises(SystemExit) as ending:
                commands.main()
            assert ending.value.code == 0, line
    assert {file.parent.name for file in Path().glob("*/prices.csv")} == {
        "tailhouse-real",
        "london",
        "spain",
    }
