"""What to fetch, and the ready list."""

import re
from dataclasses import dataclass
from datetime import date

from tailhouse.errors import InputError
from tailhouse.text.hints import quoted

DEFAULT_START = "2005-01-01"
# Each goes into a web address.
_SYMBOL = re.compile(r"[A-Z0-9^][A-Z0-9.^=&_-]{0,39}")


@dataclass(frozen=True)
class Order:
    tickers: tuple[str, ...] = ()
    system: str | None = None
    fred: tuple[str, ...] = ()
    start: str | None = None

    def __post_init__(self) -> None:
        for symbol in (*self.symbols, *self.fred):
            if not _SYMBOL.fullmatch(symbol):
                raise InputError(f"{quoted(symbol)} is no ticker or series. Name each by itself.")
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
        return [*quotes, "state_variables"] if self.fred else quotes


# The VIX, and the changes in the three-month bill's yield, the curve's slope and the credit spread.
# The papers' TED spread ended with LIBOR.
USUAL_TRANSFORMS = {"VIXCLS": "level", "DGS3MO": "diff", "T10Y3M": "diff", "BAA10Y": "diff"}

US_BANKS = Order(
    tickers=("JPM", "BAC", "C", "WFC", "GS", "MS", "USB", "PNC", "TFC", "COF", "STT", "NTRS"),
    system="^GSPC",
    fred=tuple(USUAL_TRANSFORMS),
)
