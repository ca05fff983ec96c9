"""A supervisor's standing questions: the shocks of a scenario, and the thresholds of alerts."""

import math
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from tailhouse.registry import INDICES
from tailhouse.settings.types import Section, Text
from tailhouse.text.hints import did_you_mean, listed

SYSTEM, FIRM = "system", "firm"
GROUP_KINDS = ("country", "region", "sector")
FIRM_FIGURES = ("loss_share", "capital_left", "srisk", "contribution", "exposure")


def _number(value: Any) -> float:
    """From a number, or from text such as -20%."""
    text = str(value).strip().replace("−", "-")
    try:
        number = float(text[:-1] + "e-2" if text.endswith("%") else text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError("Write a number, such as -0.2 or -20%.")
    return number


def shock_size(value: Any) -> float:
    if not -1 < (size := _number(value)) <= 1:
        raise ValueError(
            "A shock is a simple return: a fall of under 100%, or a rise of at most 100%. "
            "Write -0.2 or -20% for a fall of a fifth."
        )
    return size


def subject_of(text: str, system: str | None) -> tuple[str, str | None]:
    """The scope and the name in `system`, `country:Italy` or a firm's id. `country` has no name."""
    if text.lower() == SYSTEM or text == system:
        return SYSTEM, SYSTEM
    scope, _, name = text.partition(":")
    if (scope := scope.strip().lower()) in (FIRM, *GROUP_KINDS):
        return scope, name.strip() or None
    return FIRM, text


ShockSize = Annotated[float, BeforeValidator(shock_size)]
Threshold = Annotated[float, BeforeValidator(_number)]


class Alert(Section):
    figure: Text
    of: Text = Field(default=FIRM)
    above: Threshold | None = None
    below: Threshold | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.above is None) == (self.below is None):
            raise ValueError("Give either above or below, as in {figure: srisk, above: 50000}.")
        return self

    def as_row(self, system: str | None) -> dict[str, Any]:
        """Raises ValueError if its subject has no such figure."""
        scope, name = subject_of(self.of, system)
        known = {SYSTEM: tuple(INDICES), FIRM: FIRM_FIGURES}.get(scope, (*FIRM_FIGURES, "var"))
        if self.figure not in known:
            hint = did_you_mean(self.figure, known)
            raise ValueError(f"A {scope} has no {self.figure}.{hint} Choose from: {listed(known)}.")
        is_above = self.above is not None
        threshold = self.above if is_above else self.below
        rule = f"{self.figure} {'above' if is_above else 'below'} {threshold:.12g}"
        row = {"rule": rule, "scope": scope, "name": name, "figure": self.figure}
        return row | {"threshold": threshold, "is_above": is_above}
