"""Yahoo and FRED, as a mock on the loopback address, with replies in the shapes of their own."""

import json
import threading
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


def _seconds(day):
    return int((day + pd.Timedelta(hours=9.5)).tz_localize(ZONE).timestamp())


def chart(symbol):
    """With a last bar for today, on which trading goes on."""
    today = pd.Timestamp.now(ZONE).tz_localize(None).normalize()
    closes = [*CLOSES, 99.0]
    about = {"symbol": symbol, "longName": f"{symbol}, Inc.", "instrumentType": "EQUITY"}
    about |= {"currency": "EUR" if "." in symbol else "USD", "exchangeTimezoneName": ZONE}
    split = {"date": _seconds(SPLIT_DAY), "numerator": 2, "denominator": 1, "splitRatio": "2:1"}
    quote = dict.fromkeys(["open", "high", "low", "close"], closes) | {"volume": [100] * 11}
    result = {
        "meta": about | {"validRanges": ["1d", "5d", "max"]},
        "timestamp": [_seconds(day) for day in [*DAYS, today]],
        "events": {"splits": {str(split["date"]): split}},
        "indicators": {"quote": [quote], "adjclose": [{"adjclose": [*ADJUSTED, 99.0]}]},
    }
    return {"chart": {"result": [result], "error": None}}


def _ordinary_reply(kind, symbol):
    if symbol == "NOPE":
        error = {"code": "Not Found", "description": "No data found, symbol may be delisted"}
        return 404, json.dumps({"chart": {"result": None, "error": error}})
    if kind == "chart":
        return 200, json.dumps(chart(symbol))
    if kind == "timeseries":
        counts = {"timestamp": list(map(_seconds, SHARES)), "shares_out": list(SHARES.values())}
        return 200, json.dumps({"timeseries": {"result": [{} if symbol == "FUND" else counts]}})
    if kind == "fred":
        rows = [f"{day:%Y-%m-%d},{'' if n == 3 else n + 0.5}" for n, day in enumerate(DAYS)]
        return 200, "\n".join([f"observation_date,{symbol}", *rows])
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
        server.origin = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
