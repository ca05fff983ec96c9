"""Amounts with their currency and unit, such as €170bn."""

from collections.abc import Mapping
from typing import Any, NamedTuple

SIZES = {"ones": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
SUFFIXES = {"tn": 1e12, "bn": 1e9, "m": 1e6, "k": 1e3, "": 1.0}
SYMBOLS = {"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥", "INR": "₹", "KRW": "₩"}


class Money(NamedTuple):
    currency: str | None
    amounts_in: str | None

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> "Money":
        return cls(settings["currency"], settings["amounts_in"])

    @property
    def unit(self) -> str:
        """Of the stored figures, as an axis names it."""
        if self.amounts_in is None:
            return "in the files' unit"
        parts = [self.amounts_in] * (self.amounts_in != "ones") + [self.currency or ""]
        return "in " + (" of ".join(filter(None, parts)) or "the files' currency")

    @property
    def remark(self) -> str:
        if self.amounts_in:
            return ""
        return "Amounts are in the files' unit: name it in the settings amounts_in and currency."

    def signed(self, amount: float) -> str:
        return ("+" if amount > 0 else "") + self.text(amount)

    def text(self, amount: float) -> str:
        """To three figures. Without a unit it has no currency either, which would mislead."""
        sign = "−" if amount < 0 else ""
        if self.amounts_in is None:
            return f"{sign}{abs(amount):,.0f}"
        size = float(f"{abs(amount) * SIZES[self.amounts_in]:.3g}")
        suffix = next((name for name, least in SUFFIXES.items() if size >= least), "")
        symbol = SYMBOLS.get(self.currency, f"{self.currency} ") if self.currency else ""
        return f"{sign}{symbol}{size / SUFFIXES[suffix]:,g}{suffix}"
