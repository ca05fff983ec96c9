"""`tailhouse fetch`, through the real yfinance, against a mock on the loopback address."""

import sys
from itertools import repeat

import curl_cffi.requests
import pandas as pd
import pytest
import yfinance

from helpers.services import ADJUSTED, CLOSES, DAYS, LoopbackSession, mock_services
from tailhouse.cli import commands
from tailhouse.study.fetch.services import Services
from tailhouse.study.loading import load_study
from tailhouse.study.scaffold import init_study


@pytest.fixture
def server():
    with mock_services() as server:
        yield server


@pytest.fixture
def study(tmp_path):
    return tmp_path / "the user's study"


@pytest.fixture
def fetch(server, study, tmp_path_factory, monkeypatch, capsys):
    """Run the command, and return its exit code and what it printed."""
    services = Services(f"{server.origin}/fred", LoopbackSession(server.origin), 0.5, (0, 0))
    monkeypatch.setattr(commands, "Services", lambda: services)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(curl_cffi.requests.Session, "request", lambda *_, **__: pytest.fail())
    yfinance.set_tz_cache_location(str(tmp_path_factory.mktemp("yfinance")))

    def fetch(*arguments):
        yfinance.data.YfData.cache_get.cache_clear()
        monkeypatch.setattr(sys, "argv", ["tailhouse", "fetch", str(study), *arguments])
        with pytest.raises(SystemExit) as ending:
            commands.main()
        return ending.value.code, "".join(capsys.readouterr())

    return fetch


def contents(study):
    return {file.name: file.read_bytes() for file in study.iterdir()}


def table(study, name):
    return pd.read_csv(study / f"{name}.csv", index_col=0, parse_dates=True)


def test_one_command_gives_a_study_of_us_banks(fetch, study):
    code, said = fetch()
    assert code == 0, said
    assert "prices.csv: 13 series, 2024-01-02 to 2024-01-15" in said
    loaded = load_study(study)
    assert loaded.settings.system == "^GSPC"
    assert loaded.settings.state_variables["BAA10Y"] == "diff"
    assert loaded.tables["market_caps"].num_rows == 12 * 8
    assert "JPM, Inc." in loaded.tables["entities"]["name"].to_pylist()


def test_prices_are_adjusted_and_caps_are_not_moved_by_a_split(fetch, study):
    code, said = fetch("aaa", "FUND", "--fred", "vixcls")
    assert code == 0, said
    assert list(table(study, "prices").index) == list(DAYS)
    assert list(table(study, "prices").AAA) == pytest.approx(ADJUSTED)
    caps = [
        close * shares for close, shares in zip(CLOSES[2:], [2000] * 6 + [2100] * 2, strict=True)
    ]
    assert table(study, "market_caps").to_dict("list") == {"AAA": caps}
    assert "No market cap for FUND" in said
    assert list(table(study, "state_variables").VIXCLS) == [n + 0.5 for n in range(10) if n != 3]


def test_a_later_fetch_keeps_what_it_is_not_told_to_change(fetch, study, server):
    init_study(study)
    fetch("AAA", "BBB", "--fred", "DGS3MO")
    before = contents(study)
    assert fetch()[0] == 0
    assert server.asked["fred", "DGS3MO"] == 2
    assert contents(study) == before

    code, said = fetch("AAA", "SAN.MC")
    assert "mix the currencies EUR" in said
    assert (code, list(table(study, "prices"))) == (0, ["AAA", "SAN.MC"])
    assert not (study / "market_caps.csv").exists()
    assert "Every setting is optional" in (study / "study.yml").read_text()
    assert load_study(study).settings.state_variables == {"DGS3MO": "diff"}


def test_the_users_own_files_are_never_replaced(fetch, study):
    study.mkdir()
    own = {"Prices.CSV": b"date,X\n2024-01-02,1\n", "study.yml": b"window: 100\n"}
    for name, content in own.items():
        (study / name).write_bytes(content)
    code, said = fetch("AAA")
    assert (code, contents(study)) == (2, own)
    assert "Prices.CSV was not fetched" in said

    code, said = fetch("--fred", "DGS3MO")
    assert code == 0
    assert '"DGS3MO": diff' in said
    assert own.items() < contents(study).items()

    (study / "state_variables.csv").write_text("date,DGS3MO\n2024-01-02,1\n")
    assert "has been edited since" in fetch()[1]


@pytest.mark.parametrize(
    ("where", "reply", "phrase"),
    [
        (("chart", "BBB"), (429, "Too Many Requests"), "limiting the rate"),
        (("timeseries", "BBB"), (429, "Too Many Requests"), "limiting the rate"),
        (("chart", "BBB"), (200, ""), "reply was empty"),
        (("chart", "BBB"), (200, '{"chart": {"result": [], "error": null}}'), "held no price"),
        (("chart", "BBB"), (500, "<html>Error</html>"), "could not be read"),
        (("chart", "BBB"), "silence", "did not answer in time"),
        (("fred", "T10Y3M"), (429, ""), "limiting the rate"),
        (("fred", "T10Y3M"), (200, ""), "reply was empty"),
        (("fred", "T10Y3M"), (200, "<html>\n<p>Sorry</p>"), "no table"),
        (("fred", "T10Y3M"), (200, "DATE,T10Y3M\n2024-01-02,.\n"), "no value"),
        (("fred", "T10Y3M"), (503, ""), "status 503"),
        (("fred", "T10Y3M"), "silence", "did not answer in time"),
    ],
)
def test_a_failure_says_why_and_changes_nothing(fetch, study, server, where, reply, phrase):
    fetch("BBB", "--fred", "VIXCLS")
    before = contents(study)
    server.asked.clear()
    server.faults[where] = repeat(reply)
    code, said = fetch("AAA", "BBB", "--fred", "T10Y3M")
    assert code == 1
    assert phrase in said
    assert where[1] in said
    assert server.asked[where] <= 6  # yfinance asks twice for each of our three tries
    assert contents(study) == before


def test_a_passing_failure_is_tried_again(fetch, study, server):
    server.faults["chart", "AAA"] = iter([(429, "")] * 2)
    server.faults["fred", "VIXCLS"] = iter([(503, ""), (429, "")])
    assert fetch("AAA", "--fred", "VIXCLS")[0] == 0
    assert len(table(study, "prices")) == len(DAYS)


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["AAA", "NOPE"], "Yahoo knows no ticker NOPE"),
        (["--fred", "NOPE"], "FRED has no series NOPE"),
        (["AAA,BBB"], "Name each by itself"),
        (["--start", "1/2/2020"], "YYYY-MM-DD"),
    ],
)
def test_a_wrong_name_is_refused(fetch, study, arguments, phrase):
    code, said = fetch(*arguments)
    assert code == 2
    assert phrase in said
    assert not study.exists()


def test_without_the_extra_it_says_what_to_install(fetch, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "yfinance", None)
        code, said = fetch("AAA")
    assert code == 2
    assert "[yfinance]" in said
