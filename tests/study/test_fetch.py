"""`tailhouse fetch`, through the real yfinance, against a mock on the loopback address."""

import json
import sys
from itertools import repeat

import curl_cffi.requests
import numpy as np
import pandas as pd
import pytest
import yfinance

from helpers import Warehouse
from helpers.services import (
    ADJUSTED,
    CLOSES,
    DAYS,
    SPLIT_DAY,
    LoopbackSession,
    chart,
    mock_services,
    share_counts,
)
from tailhouse.cli import commands
from tailhouse.study.fetch import fred
from tailhouse.study.fetch.order import READY_LISTS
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
    urls = f"{server.origin}/files/company_tickers.json", f"{server.origin}/companyfacts"
    services = Services(f"{server.origin}/fred", LoopbackSession(server.origin), 0.5, (0, 0), *urls)
    monkeypatch.setattr(commands, "Services", lambda: services)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(curl_cffi.requests.Session, "request", lambda *_, **__: pytest.fail())
    yfinance.set_tz_cache_location(str(tmp_path_factory.mktemp("yfinance")))

    def fetch(*arguments, command="fetch"):
        monkeypatch.setattr(sys, "argv", ["tailhouse", command, str(study), *arguments])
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
    assert (code, list(table(study, "prices"))) == (0, ["AAA", "BBB", "SAN.MC"])
    assert "no longer asked for: BBB" in said
    assert contents(study)["market_caps.csv"] == before["market_caps.csv"]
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
    code, said = fetch("BBB", "--fred", "T10Y3M")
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


def test_a_retry_is_really_sent_and_a_lost_share_count_loses_nothing_else(fetch, study, server):
    server.faults["timeseries", "AAA"] = iter([(200, "<html>")])
    assert fetch("AAA", "BBB")[0] == 0
    before = table(study, "market_caps")
    assert list(before) == ["AAA", "BBB"]

    for ticker in ("BBB", "CCC"):
        server.faults["timeseries", ticker] = repeat((429, "Too Many Requests"))
    code, said = fetch("AAA", "BBB", "CCC")
    assert (code, list(table(study, "prices"))) == (0, ["AAA", "BBB", "CCC"])
    assert table(study, "market_caps").equals(before)
    assert "No new market cap for BBB" in said and "No market cap for CCC" in said


def test_london_caps_are_in_pounds(fetch, study):
    assert fetch("--list", "uk")[0] == 0
    assert table(study, "market_caps")["BARC.L"].iloc[-1] == CLOSES[-1] * 2100 / 100
    assert load_study(study).settings.system == "^FTSE"


@pytest.mark.parametrize(
    ("factors", "is_kept"),
    [
        (1 + 3e-7 * np.cos(np.arange(10)), True),
        (0.98, True),
        (1 + 0.01 * (np.arange(10) == 4), False),
    ],
    ids=["jitter", "a dividend", "a restated close"],
)
def test_stored_prices_are_kept_unless_a_return_was_restated(
    fetch, study, server, factors, is_kept
):
    fetch("AAA")
    before, adjusted = table(study, "prices").AAA, [*(factors * np.array(ADJUSTED)), 55]
    later = chart("AAA", pd.bdate_range(DAYS[0], periods=11), [*CLOSES, 60], adjusted)
    server.faults["chart", "AAA"] = repeat((200, json.dumps(later)))
    fetch()
    after = table(study, "prices").AAA
    assert after[:10].equals(before) == is_kept
    np.testing.assert_allclose(np.diff(np.log(after)), np.diff(np.log(adjusted)), atol=1e-6)


def test_balance_sheets_are_as_first_filed_and_the_secs_rules_are_kept(fetch, study, server):
    server.faults["companyfacts", "CIK0000000001.json"] = iter([(429, ""), (200, "{")])
    code, said = fetch("AAA", "BBB", "--contact", "desk@example.org")
    assert code == 0, said
    assert "The SEC has no balance sheets of BBB" in said
    sheets = load_study(study).tables["balance_sheets"].to_pandas().astype({"known_on": str})
    assert sheets[["assets", "equity", "known_on"]].to_numpy().tolist() == [
        [1e6, 1e5, "2023-11-01"],
        [2e6, 2e5, "2024-02-16"],
    ]
    assert np.diff(server.sec_times).min() > 0.1

    before = contents(study)
    server.faults["files", "company_tickers.json"] = repeat((403, "<html>"))
    code, said = fetch()
    assert (code, contents(study)) == (0, before)
    assert "The SEC did not send" in said and "status 403" in said


LONG = pd.bdate_range("2023-10-02", "2024-04-30")
WALK = pd.Series(80 * np.exp(np.random.default_rng(0).normal(0, 0.015, len(LONG)).cumsum()), LONG)
COUNTS = {LONG[0]: 1000, LONG[90]: 2000}


def serve(server, ticker, prices, counts=COUNTS, scale=1, **meta):
    closes = [None if np.isnan(close) else close for close in prices]
    reply = chart(ticker, prices.index, closes, [c and scale * c for c in closes], **meta)
    server.faults["chart", ticker] = repeat((200, json.dumps(reply)))
    server.faults["timeseries", ticker] = repeat((200, json.dumps(share_counts(counts))))


def serve_fred(server, name, values):
    server.faults["fred", name] = repeat((200, values.rename(name).to_csv(index_label="DATE")))


def times(factor, rows):
    changed = WALK.copy()
    changed.iloc[rows] *= factor
    return changed


@pytest.mark.parametrize(
    ("ticker", "sent"),
    [
        ("A.L", times(0.01, slice(-30, None))),
        ("A.L", times(0.01, slice(-1, None))),
        ("A.L", times(0.01, slice(0, 100))),
        ("A.L", times(0.01, slice(75, None))),
        ("A.L", times(100, 40)),
        ("A", times(0.01, slice(-30, None))),
        ("A", times(2, LONG < SPLIT_DAY)),
        ("A", times(0.5, LONG < SPLIT_DAY)),
    ],
)
def test_turns_of_unit_and_unapplied_splits_are_mended(fetch, study, server, ticker, sent):
    serve(server, ticker, sent)
    assert fetch(ticker)[0] == 0
    np.testing.assert_allclose(table(study, "prices")[ticker], WALK, rtol=1e-6)
    pounds = 100 if ticker == "A.L" else 1
    np.testing.assert_allclose(table(study, "market_caps")[ticker], 2000 * WALK / pounds, rtol=1e-6)


def test_a_real_crash_is_fetched_as_it_is(fetch, study, server):
    serve(server, "A", crashed := times(0.5, slice(100, None)))
    fetch("A")
    np.testing.assert_allclose(table(study, "prices").A, crashed, rtol=1e-6)


@pytest.mark.parametrize(
    "counts",
    [
        {"2023-10-02": 1000, "2024-01-22": 1000, "2024-03-01": 2000},
        {"2023-10-02": 1000, "2024-02-01": 1000},
        {"2023-10-02": 1000, "2024-01-03": 2000},
        {"2023-10-02": 1000, "2024-01-11": 2000, "2024-01-18": 1000, "2024-02-01": 2000},
        {"2024-01-22": 1000, "2024-03-01": 2000},
        {"2023-10-02": 2000, "2024-02-01": 2000, "2025-03-03": 2000},
        {"2023-10-02": 1000, "2024-02-01": 2e6, "2024-02-08": None, "2024-03-01": 2000},
    ],
    ids=["late", "still late", "early", "to and fro", "none before", "restated", "wild"],
)
def test_a_count_of_shares_need_not_turn_on_the_splits_day(fetch, study, server, counts):
    serve(server, "A", WALK, {pd.Timestamp(day): count for day, count in counts.items()})
    fetch("A")
    caps = table(study, "market_caps").A
    np.testing.assert_allclose(caps, 2000 * WALK[min(counts) :], rtol=1e-6)


def test_a_delisted_firm_stays_and_the_others_go_on(fetch, study, server):
    for ticker in "AB":
        serve(server, ticker, WALK[:100])
    fetch("A", "B")
    serve(server, "A", WALK[98:], scale=0.97)
    server.faults["chart", "B"] = repeat((404, '{"chart": {"result": null, "error": {}}}'))
    code, said = fetch()
    assert code == 0 and "No new prices for B" in said and f"{LONG[99]:%Y-%m-%d}" in said
    prices = table(study, "prices")
    np.testing.assert_allclose(prices.A, WALK, rtol=1e-6)
    np.testing.assert_allclose(prices.B.dropna(), WALK[:100], rtol=1e-6)
    assert load_study(study).tables["entities"]["entity_id"].to_pylist() == ["A", "B"]


def test_a_bad_tick_that_yahoo_corrects_is_replaced_and_recorded(fetch, study, server):
    serve(server, "A", times(3, 20))
    fetch("A")
    serve(server, "A", WALK)
    assert "corrected 2 value(s)" in fetch()[1]
    np.testing.assert_allclose(table(study, "prices").A, WALK, rtol=1e-6)
    np.testing.assert_allclose(table(study, "market_caps").A, 2000 * WALK, rtol=1e-6)
    old = pd.read_csv(study / ".fetch-replaced.csv").value
    assert list(old) == pytest.approx([3 * WALK.iloc[20], 6000 * WALK.iloc[20]])


def test_an_earlier_index_is_kept_and_is_no_institution(fetch, study):
    fetch("AAA", "--system", "OLD")
    fetch("--system", "NEW")
    loaded = load_study(study)
    assert loaded.settings.system == "NEW"
    assert loaded.tables["entities"]["kind"].to_pylist() == ["institution", "system", "system"]


@pytest.mark.parametrize("frequency", ["W-FRI", "MS", "QS"])
def test_a_series_that_is_dated_before_its_release_is_refused(fetch, study, server, frequency):
    serve_fred(
        server, "SLOW", pd.Series(range(8), pd.date_range("2020", periods=8, freq=frequency))
    )
    code, said = fetch("AAA", "--fred", "SLOW")
    assert (code, study.exists()) == (2, False)
    assert "before it was published" in said


def test_a_monthly_series_of_an_earlier_release_is_kept_unused(fetch, study, server, monkeypatch):
    serve_fred(server, "SLOW", pd.Series(range(8), pd.date_range("2023", periods=8, freq="MS")))
    with monkeypatch.context() as patch:
        patch.setattr(fred, "LONG_WEEKEND", pd.Timedelta(days=99))
        fetch("AAA", "--fred", "SLOW")
    assert load_study(study).settings.state_variables == {"SLOW": "level"}
    assert fetch()[0] == 0
    assert load_study(study).settings.state_variables == {}
    assert len(table(study, "state_variables")) == 8


FAILURES = [
    (404, ""),
    (429, ""),
    (500, "<html>"),
    (200, ""),
    (200, "{}"),
    (200, "[]"),
    (200, "1,2"),
]


def serve_oddly(server, ticker, prices, rng):
    cut = int(rng.integers(1, len(prices) - 1))
    is_later, is_some = np.arange(len(prices)) >= cut, rng.random(len(prices)) < 0.2
    replies = [
        {"prices": prices[-2:]},
        {"prices": prices[cut:], "scale": 0.9},
        {"prices": prices[:cut]},
        {"prices": prices[:0]},
        {"prices": prices.mask(is_some)},
        {"prices": prices.mask(is_some, 0)},
        {"prices": prices.mask(is_some, -1)},
        {"prices": pd.concat([prices, prices[is_some]]).sort_index()},
        {"prices": prices.mask(is_later, prices / 100)},
        {"prices": prices / 100},
        {"prices": prices.mask((prices.index == LONG[cut % 90]), 7 * prices)},
        {"prices": prices.mask(is_later & (prices.index < LONG[90])).ffill()},
        {"prices": prices * rng.lognormal(0, 0.02, len(prices))},
        {"prices": 0.8 * prices, "currency": "CHF"},
        {"prices": prices, "currency": None, "longName": None},
        {"prices": prices, "counts": {}},
        {"prices": prices, "counts": {LONG[0]: 0, LONG[5]: None}},
        {"prices": prices, "counts": {day: 1000 * count for day, count in COUNTS.items()}},
    ]
    serve(server, ticker, **replies[rng.integers(len(replies))])
    if rng.random() < 0.3:
        failure = FAILURES[rng.integers(len(FAILURES))]
        server.faults[rng.choice(["chart", "timeseries"]), ticker] = repeat(failure)


@pytest.mark.parametrize("seed", range(2))
def test_no_reply_loses_or_spoils_a_stored_value(fetch, study, server, seed):
    rng, tickers = np.random.default_rng(seed), ["AAA", "JPM", "BAC"]
    truth = {"prices": WALK, "market_caps": 2000 * WALK, "state_variables": WALK}

    def serve_well(dates):
        server.faults.clear()
        serve_fred(server, "VIXCLS", WALK[:dates])
        for ticker in tickers:
            serve(server, ticker, WALK[:dates])

    serve_well(100)
    fetch(*tickers, "--fred", "VIXCLS", "--contact", "desk@example.org")
    records = {name: contents(study)[name] for name in ("balance_sheets.csv", "entities.csv")}
    for dates in range(110, 150, 10):
        before = {name: table(study, name) for name in truth}
        serve_well(dates)
        for ticker in tickers:
            serve_oddly(server, ticker, WALK[:dates], rng)
        states = WALK[:dates]
        odd = [states[-3:], states[:9], 100 * states, states.mask(states > 75), states.repeat(2)]
        serve_fred(server, "VIXCLS", odd[rng.integers(len(odd))])
        for place in [("fred", "VIXCLS"), ("files", "company_tickers.json")] + [
            ("companyfacts", f"CIK{number:010}.json") for number in (1, 2, 3)
        ]:
            if rng.random() < 0.3:
                server.faults[place] = repeat(FAILURES[rng.integers(len(FAILURES))])
        code, said = fetch(*rng.permutation(tickers)[: rng.integers(2, 4)])
        assert code in (0, 1), said
        assert records.items() < contents(study).items()
        for name, stored in before.items():
            assert table(study, name).reindex_like(stored).where(stored.notna()).equals(stored), (
                said
            )

    # Nor has any of them kept the right values out.
    serve_well(len(LONG))
    fetch(*tickers)
    for name, right in truth.items():
        for column, values in table(study, name).items():
            np.testing.assert_allclose(values, right, rtol=1e-6, err_msg=f"{name} {column}")


def test_offline_the_real_demo_points_to_the_simulated_one(fetch, study, monkeypatch):
    def unplugged(*_, **__):
        raise ConnectionError

    monkeypatch.setattr(LoopbackSession, "send", unplugged)
    code, said = fetch("--real", command="demo")
    assert (code, len(said.splitlines()), study.exists()) == (1, 1, False)
    assert "`tailhouse demo` needs no network" in said


def test_the_real_demo_gives_srisk_and_one_more_date_refits_little(
    fetch, study, server, monkeypatch
):
    banks, days = ("JPM", "BAC", "C"), pd.bdate_range("2023-01-02", "2024-02-23")
    monkeypatch.setitem(READY_LISTS, "us", commands.Order(banks, "^GSPC"))
    study.mkdir()
    (study / "study.yml").write_text("measures: [srisk]\nwindow: 60\nsamples: [forecast]\n")
    rng = np.random.default_rng(0)
    moves = 0.01 * (rng.standard_t(6, len(days)) + rng.standard_t(6, (4, len(days))))
    closes = dict(zip([*banks, "^GSPC"], 50 * np.exp(moves.cumsum(axis=1)), strict=True))

    def run(dates):
        for ticker, own in closes.items():
            jittered = own[:dates] * rng.uniform(1 - 2e-7, 1 + 2e-7, dates)
            reply = chart(ticker, days[:dates], own[:dates], jittered)
            server.faults["chart", ticker] = repeat((200, json.dumps(reply)))
        code, said = fetch("--real", "--contact", "desk@example.org", command="demo")
        assert code == 0 and "SRISK" in said.partition("Built")[2], said
        return Warehouse(study / "tailhouse.duckdb")

    built = run(len(days) - 1)
    # BAC is the third filer. Its year's end is filed on the 16th, and so known for the 19th.
    for day, assets in [("2024-02-16", 3e6), ("2024-02-19", 6e6)]:
        row = built.row("srisk", entity_id="BAC", date=day)
        cap = 2100 * closes["BAC"][days.get_loc(day) - 1]
        assert row.srisk == pytest.approx(0.08 * 0.9 * assets - 0.92 * cap * 0.6**row.beta)

    fits = "select max(date) as last from main_intermediate.int_srisk_fits group by fit_key"
    fits += " having max(fitted_at) >= (select max(built_at) from builds) and last is not null"
    updated = run(len(days))
    assert updated.rows("builds").tasks_kept.max() > 0
    assert (updated.query(fits)["last"] >= days[-1]).all()
