"""Mend a series in study.yml, and leave its download as it is."""

import json
from collections.abc import Mapping
from datetime import date as Date
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tailhouse.settings.types import Day, Section, Text


class Correction(Section):
    """One of `drop`, `keep` and `multiply` names the series. With no date, it is all of it."""

    drop: Text | None = None
    keep: Text | None = None
    multiply: Text | None = None
    by: float | None = Field(default=None, gt=0, allow_inf_nan=False)
    date: Day | None = None
    start_date: Day | None = None
    end_date: Day | None = None
    input: (
        Literal["prices", "returns", "market_caps", "cds", "state_variables", "balance_sheets"]
        | None
    ) = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if [self.drop, self.keep, self.multiply].count(None) != 2:
            raise ValueError("Name the series once, after drop, keep or multiply.")
        if (self.multiply is None) != (self.by is None):
            raise ValueError("multiply and by go together, as in {multiply: ALPHA, by: 0.5}.")
        if self.date and (self.start_date or self.end_date):
            raise ValueError("Give either date, or start_date and end_date.")
        if self.first > self.last:
            raise ValueError("start_date is after end_date. Swap them.")
        return self

    @property
    def series(self) -> str:
        return str(self.drop or self.keep or self.multiply)

    @property
    def first(self) -> Date:
        return self.date or self.start_date or Date.min

    @property
    def last(self) -> Date:
        return self.date or self.end_date or Date.max


def correction_line(*corrections: Mapping[str, object]) -> str:
    """The line of study.yml that makes these corrections, each with its action first."""

    def written(key: str, value: object) -> str:
        if key in ("drop", "keep", "multiply"):
            return json.dumps(value, ensure_ascii=False)
        # Some readers of YAML take 1e-06 for text.
        return (
            np.format_float_positional(value, 10, fractional=False, trim="-")
            if isinstance(value, float)
            else str(value)
        )

    items = (", ".join(f"{key}: {written(key, own[key])}" for key in own) for own in corrections)
    return f"corrections: [{', '.join(f'{{{item}}}' for item in items)}]"
