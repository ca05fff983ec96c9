"""Hand the indicators of stress to their composite."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.fitting.arrow import stream
from tailhouse.fitting.jobs import read_panel, with_figures
from tailhouse.fitting.schemas import DATE, TEXT, numbers
from tailhouse.settings.general import ResolvedSettings
from tailhouse.text.sql import literal
from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.options import Options
from tailhouse_models.methods.stress.composite import segment_rows

SCHEMA = pa.schema(
    {"method": TEXT, "segment": TEXT, "date": DATE, **numbers("stress", "weight", "contribution")}
)


def stress_segments(
    cells: DuckDBPyRelation,
    terms: DuckDBPyRelation,
    variables: DuckDBPyRelation,
    settings: ResolvedSettings,
) -> pa.Table:
    if "stress" not in settings.measures:
        return SCHEMA.empty_table()
    panel = with_figures(read_panel(cells, settings), terms.select("entity_id, date, spread"))

    def as_known(name: str) -> Floats:
        """As quoted, with no transform and no lag."""
        own = variables.filter(f"series_id = {literal(name)}").order("date").fetchnumpy()
        quoted = own["date"].astype("datetime64[D]")
        latest = np.searchsorted(quoted, panel.dates, side="right") - 1
        is_fresh = (latest >= 0) & (panel.dates <= own["usable_until"][latest])
        return np.where(is_fresh, own["value"][latest], np.nan)

    named = {name: list(map(as_known, own)) for name, own in settings.stress.segments.items()}
    rows = segment_rows(panel, Options.of(settings.model_dump()), named, settings.stress.weights)
    return stream(rows, SCHEMA).read_all()
