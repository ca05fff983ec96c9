"""Where an input comes from, if it is no file: a table or a query in a database."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, model_validator

from tailhouse.settings.types import Section, Text

PREFIX = "TAILHOUSE_CONNECTION_"
_NO_ADDRESS = (
    "A study never holds a server's address or password. Write `connection: NAME`, and put the "
    f"address in the variable {PREFIX}NAME."
)


def _a_name(text: str) -> str:
    if not re.fullmatch(r"\w+", text, re.ASCII):
        raise ValueError(_NO_ADDRESS)
    return text


def _a_path(text: str) -> str:
    if re.search(r"://|\b(host|password)\s*=|:.*@", text):
        raise ValueError(_NO_ADDRESS)
    return text


class Source(Section):
    database: Annotated[Text, AfterValidator(_a_path)] | None = None
    connection: Annotated[Text, AfterValidator(_a_name)] | None = None
    table: Text | None = None
    query: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, value: Any) -> Any:
        if not isinstance(value, Mapping) or value.keys() - cls.model_fields.keys():
            raise ValueError(
                "Write it like {database: FILE, table: NAME}, or with connection for database, or "
                "query for table. It takes nothing else."
            )
        return value

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if (self.database is None) == (self.connection is None):
            raise ValueError("Give either `database: FILE` or `connection: NAME`.")
        if self.table and self.query:
            raise ValueError("Give either `table` or `query`, not both.")
        return self

    @property
    def variable(self) -> str:
        return f"{PREFIX}{str(self.connection).upper()}"

    @property
    def label(self) -> str:
        return self.database or f"connection {self.connection}"
