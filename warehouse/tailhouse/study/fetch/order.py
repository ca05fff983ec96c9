"""What to fetch, and the ready lists."""

import re
from dataclasses import dataclass
from datetime import date

from tailhouse.errors import InputError
from tailhouse.text.hints import listed, quoted

DEFAULT_START = "2005-01-01"
# Each goes into a web address.
_SYMBOL = re.compile(r"[A-Z0-9^][A-Z0-9.^=&_-]{0,39}")
_CONTACT = re.compile(r"[ -~]{0,80}[!-~]@[A-Za-z0-9.-]+\.[A-Za-z]+")


@dataclass(frozen=True)
class Order:
    tickers: tuple[str, ...] = ()
    system: str | None = None
    fred: tuple[str, ...] = ()
    start: str | None = None
    contact: str | None = None  # that the SEC asks for; without one, no balance sheets are fetched

    def __post_init__(self) -> None:
        for symbol in (*self.symbols, *self.fred):
            if not _SYMBOL.fullmatch(symbol):
                raise InputError(f"{quoted(symbol)} is no ticker or series. Name each by itself.")
        if self.contact and not _CONTACT.fullmatch(self.contact):
            raise InputError(f"--contact needs an e-mail address, not {quoted(self.contact)}.")
        try:
            is_past = self.first_day < date.today()
        except ValueError:
            is_past = False
        if not is_past:
            raise InputError(f"--start needs a past date, as YYYY-MM-DD, not {self.start}.")

    @property
    def symbols(self) -> list[str]:
        return list(dict.fromkeys([*self.tickers, *filter(None, [self.system])]))

    @property
    def first_day(self) -> date:
        return date.fromisoformat(self.start or DEFAULT_START)

    @property
    def inputs(self) -> list[str]:
        quotes = ["prices", "returns", "market_caps"] if self.tickers else []
        quotes += ["balance_sheets"] if self.tickers and self.contact else []
        return [*quotes, "state_variables"] if self.fred else quotes


# The VIX, and the changes in the three-month bill's yield, the curve's slope and the credit spread.
# The papers' TED spread ended with LIBOR.
USUAL_TRANSFORMS = {"VIXCLS": "level", "DGS3MO": "diff", "T10Y3M": "diff", "BAA10Y": "diff"}

READY_LISTS = {
    "us": Order(
        ("JPM", "BAC", "C", "WFC", "GS", "MS", "USB", "PNC", "TFC", "COF", "STT", "NTRS"),
        "^GSPC",
        tuple(USUAL_TRANSFORMS),
    ),
    "euro": Order(
        (
            "BNP.PA",
            "ACA.PA",
            "GLE.PA",
            "DBK.DE",
            "SAN.MC",
            "BBVA.MC",
            "ISP.MI",
            "UCG.MI",
            "INGA.AS",
        ),
        "^STOXX50E",
        ("VIXCLS",),
    ),
    "uk": Order(
        ("HSBA.L", "BARC.L", "LLOY.L", "NWG.L", "STAN.L", "AV.L", "LGEN.L", "PRU.L"),
        "^FTSE",
        ("VIXCLS",),
    ),
    "japan": Order(
        ("8306.T", "8316.T", "8411.T", "8308.T", "8309.T", "8604.T", "8601.T", "8766.T"),
        "^N225",
        ("VIXCLS",),
    ),
}


def ready_list(name: str) -> Order:
    if name not in READY_LISTS:
        raise InputError(f"There is no list {quoted(name)}. Choose from: {listed(READY_LISTS)}.")
    return READY_LISTS[name]
