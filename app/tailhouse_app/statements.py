"""The SQL behind a data frame, which it carries through pandas in its `attrs`."""

import re
from collections.abc import Mapping
from datetime import date
from textwrap import dedent
from typing import Any

import pandas as pd


def written_out(sql: str, parameters: Mapping[str, Any]) -> str:
    """A query that runs as it stands."""
    return re.sub(r"\$(\w+)", lambda name: _literal(parameters[name[1]]), dedent(sql).strip())


def statements_of(data: pd.DataFrame) -> tuple[str, ...]:
    return tuple(data.attrs.get("sql", ()))


def traced(data: pd.DataFrame, *sources: pd.DataFrame) -> pd.DataFrame:
    """For data that pandas made anew from these, and so does not know the origin of."""
    every = [sql for source in sources for sql in statements_of(source)]
    data.attrs["sql"] = tuple(dict.fromkeys(every))
    return data


def joined(left: pd.DataFrame, right: pd.DataFrame, how: Any = "left") -> pd.DataFrame:
    return traced(left.merge(right, how=how), left, right)


def _literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, date):
        return f"date '{value:%Y-%m-%d}'"
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    return "null" if value is None else str(value)
