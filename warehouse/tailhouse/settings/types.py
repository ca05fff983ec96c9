"""The kinds of value that a setting may take."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from tailhouse.registry import FAMILIES, filling
from tailhouse.text.hints import did_you_mean, listed

COVAR_METHODS = [method.method for method in filling("covar")]

Frequency = Literal["daily", "weekly", "monthly"]
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
Transform = Literal["level", "diff", "log_return", "simple_return"]


def _known_family(name: str) -> str:
    if name not in FAMILIES:
        hint = did_you_mean(name, FAMILIES)
        raise ValueError(f"There is no such measure.{hint} Choose from: {listed(FAMILIES)}.")
    return name


def _known_method(name: str) -> str:
    if name not in COVAR_METHODS:
        hint = did_you_mean(name, COVAR_METHODS)
        raise ValueError(f"It gives no ΔCoVaR.{hint} Choose from: {listed(COVAR_METHODS)}.")
    return name


def _tail_probability(level: float) -> float:
    level = round(level, 10)
    if 0 < level < 0.5:
        return level
    share = level / 100 if 1 <= level < 100 else level
    meant = round(min(share, 1 - share), 10)
    hint = f" Did you mean {meant}?" if 0 < meant < 0.5 else ""
    raise ValueError(f"A level is a tail probability, above 0 and below 0.5.{hint}")


def _iso_date(value: Any) -> date:
    # Left to itself, pydantic reads a bare number as seconds since 1970.
    try:
        return date.fromisoformat(str(value))
    except ValueError:
        raise ValueError("Write a date that exists, as YYYY-MM-DD.") from None


def _no_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("True and false do not fit here. Put a name such as NO or ON in quotes.")
    return value


def _one_value_is_a_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


def _some(values: Any) -> Any:
    if not values:
        raise ValueError("Give at least one.")
    return values


Listed = BeforeValidator(_one_value_is_a_list)
Distinct = AfterValidator(lambda values: tuple(dict.fromkeys(values)))
NotEmpty = AfterValidator(_some)

Text = Annotated[str, Field(min_length=1, coerce_numbers_to_str=True), BeforeValidator(_no_boolean)]
Count = Annotated[int, Field(ge=0, lt=2**31), BeforeValidator(_no_boolean)]
Positive = Annotated[Count, Field(ge=1)]
Window = Annotated[Count, Field(ge=2)]
Day = Annotated[date, BeforeValidator(_iso_date)]
Level = Annotated[float, AfterValidator(_tail_probability)]
CovarMethod = Annotated[Text, AfterValidator(_known_method)]
Family = Annotated[Text, AfterValidator(_known_family)]


class Section(BaseModel):
    """A group of settings. A field whose type is a Section is a nested part of study.yml."""

    model_config = ConfigDict(frozen=True, extra="forbid")


@dataclass(frozen=True)
class Otherwise:
    """Marks a setting of a section whose default follows from the study's other settings."""

    default: Callable[[Any], Any]
