"""The statistics' options at the product's defaults, for tests that build no warehouse."""

import pyarrow as pa

from tailhouse.dbt.fitting import options_of
from tailhouse.study.readers.schemas import INPUT_SCHEMAS
from tailhouse.study.resolve import resolve_settings
from tailhouse.study.settings_file import load_settings


def default_settings(**overrides):
    tables: dict[str, pa.Table] = {name: s.empty_table() for name, s in INPUT_SCHEMAS.items()}
    return resolve_settings(load_settings(None, overrides), tables, "study")[0]


def default_options(**overrides):
    return options_of(default_settings(**overrides))
