"""The statistics' options at the product's defaults, for tests that build no warehouse."""

import pyarrow as pa

from tailhouse.fitting.issues import as_json, issues_from
from tailhouse.study.readers.schemas import INPUT_SCHEMAS
from tailhouse.study.resolve import resolve_settings
from tailhouse.study.settings_file import load_settings
from tailhouse_models.core.notes import Note
from tailhouse_models.core.options import Options


def default_settings(**overrides):
    tables: dict[str, pa.Table] = {name: s.empty_table() for name, s in INPUT_SCHEMAS.items()}
    return resolve_settings(load_settings(None, overrides), tables, None, "study", [])[0]


def default_options(**overrides):
    return Options.of(default_settings(**overrides).model_dump())


def worded(results):
    """The notes among a job's results, as rows of `data_issues`."""
    notes = [as_json(item) for item in results if isinstance(item, Note)]
    return issues_from(notes, default_settings()).to_pandas()
