"""Yahoo, FRED and the SEC, as a mock on the loopback address, with replies shaped as theirs."""

import json
import re
import threading
import time
from collections import Counter
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, unquote, urlsplit

import pandas as pd
import requests

ZONE = "America/New_York"
DAYS = pd.bdate_range("2024-01-02", periods=10)
CLOSES = [50.0 + n for n in range(10)]
ADJUSTED = [0.9 * close + 0.01 * n for n, close in enumerate(CLOSES)]
SPLIT_DAY = DAYS[6]  # two for one
SHARES = {DAYS[2]: 1000, DAYS[8]: 2100}
FILERS = ("AAA", "JPM", "BAC", "C")


def _seconds(day):
    return int((day + pd.Timedelta(hours=9.5)).tz_localize(ZONE).timestamp())


def chart(symbol, days=DAYS, closes=CLOSES, adjusted=ADJUSTED, **meta):
    """With a last bar for today, on which trading goes on."""
    today = pd.Timestamp.now(ZONE).tz_localize(None).normalize()
    closes, currency = [*closes, 99.0], {"": "USD", "L": "GBp"}.get(symbol.partition(".")[2], "EUR")
    about = {"symbol": symbol, "longName": f"{symbol}, Inc.", "instrumentType": "EQUITY"}
    about |= {"currency": currency, "exchangeTimezoneName": ZONE, "regularMarketPrice": closes[-1]}
    split = {"date": _seconds(SPLIT_DAY), "numerator": 2, "denominator": 1, "splitRatio": "2:1"}
    quote = dict.fromkeys(["open", "high", "low", "close"], closes) | {
        "volume": [100] * len(closes)
    }
    result = {
        "meta": about | {"validRanges": ["1d", "5d", "max"]} | meta,
        "timestamp": [_seconds(day) for day in [*days, today]],
        "events": {"splits": {str(split["date"]): split}},
        "indicators": {"quote": [quote], "adjclose": [{"adjclose": [*adjusted, 99.0]}]},
    }
    return {"chart": {"result": [result], "error": None}}


def share_counts(by_day):
    counts = {"timestamp": list(map(_seconds, by_day)), "shares_out": list(by_day.values())}
    return {"timeseries": {"result": [counts if by_day else {}]}}


def company_facts(assets):
    """Two quarters; the first is restated with the second, and equity goes back further."""

    def facts(*rows):
        keys = "end", "val", "form", "filed"
        return {"units": {"USD": [dict(zip(keys, row, strict=True)) for row in rows]}}

    first, second = ("2023-09-30", "10-Q", "2023-11-01"), ("2023-12-31", "10-K", "2024-02-16")
    concepts = {
        name: facts(
            (first[0], 7 * amount, *second[1:]),
            (first[0], amount, *first[1:]),
            (second[0], 3 * amount, "8-K", "2024-01-12"),
            (second[0], 2 * amount, *second[1:]),
            *[("2020-12-31", 1, *second[1:])] * (name != "Assets"),
        )
        for name, amount in [("Assets", assets), ("StockholdersEquity", assets / 10)]
    }
    return {"cik": 1, "entityName": "A bank", "facts": {"dei": {}, "us-gaap": concepts}}


def _ordinary_reply(kind, symbol):
    if symbol == "NOPE":
        error = {"code": "Not Found", "description": "No data found, symbol may be delisted"}
        return 404, json.dumps({"chart": {"result": None, "error": error}})
    if kind == "chart":
        return 200, json.dumps(chart(symbol))
    if kind == "timeseries":
        return 200, json.dumps(share_counts({} if symbol == "FUND" else SHARES))
    if kind == "fred":
        rows = [f"{day:%Y-%m-%d},{'' if n == 3 else n + 0.5}" for n, day in enumerate(DAYS)]
        return 200, "\n".join([f"observation_date,{symbol}", *rows])
    if kind == "files":
        firms = [{"cik_str": n, "ticker": t, "title": t} for n, t in enumerate(FILERS, 1)]
        return 200, json.dumps(dict(enumerate(firms)))
    if kind == "companyfacts":
        number = re.fullmatch(r"CIK(\d{10})\.json", symbol)
        return (200, json.dumps(company_facts(1e6 * int(number[1])))) if number else (404, "")
    if kind == "quote":
        return 200, json.dumps({"quoteResponse": {"result": [], "error": None}})
    return 200, "crumb"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        *_, kind, symbol = unquote(f"/{address.path}").split("/")
        if symbol in ("fred", "quote"):
            kind, symbol = symbol, parse_qs(address.query).get("id", [""])[0]
        self.server.asked[kind, symbol] += 1
        reply = next(self.server.faults.get((kind, symbol), iter([])), None)
        if kind in ("files", "companyfacts"):
            self.server.sec_times.append(time.monotonic())
            is_hasty = sum(at > time.monotonic() - 1 for at in self.server.sec_times) > 10
            if is_hasty or "@" not in self.headers["User-Agent"]:
                reply = 403, "<html>Your Request Originates from an Undeclared Automated Tool"
        if reply == "silence":
            self.server.closing.wait()
            return
        status, text = reply or _ordinary_reply(kind, symbol)
        with suppress(OSError):
            self.send_response(status)
            self.end_headers()
            self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


class LoopbackSession(requests.Session):
    """It sends every request to the mock, whichever host yfinance names."""

    def __init__(self, origin):
        super().__init__()
        self.origin, self.trust_env = origin, False

    def send(self, request, **options):
        request.url = self.origin + request.path_url
        return super().send(request, **options)


@contextmanager
def mock_services():
    """`faults[kind, symbol]` yields replies to give first: a status and a text, or "silence"."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.asked, server.faults, server.closing = Counter(), {}, threading.Event()
        server.sec_times = []
        server.origin = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
