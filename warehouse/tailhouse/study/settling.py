"""From the tables as they were read to the tables and settings that a build uses."""

import pyarrow as pa

from tailhouse.settings.general import ResolvedSettings, Settings
from tailhouse.study.amounts import in_one_currency
from tailhouse.study.doubts.cleaning import cleaned
from tailhouse.study.doubts.closes import refuse_mixed_closes
from tailhouse.study.doubts.comovement import comovement
from tailhouse.study.doubts.indices import likely_indices
from tailhouse.study.doubts.remarks import remarks
from tailhouse.study.doubts.rulings import Rulings
from tailhouse.study.doubts.sizes import refuse_odd_sheets
from tailhouse.study.doubts.strangers import refuse_strangers
from tailhouse.study.quotes import usable_series
from tailhouse.study.readers.schemas import Finding
from tailhouse.study.resolve import resolve_settings
from tailhouse.study.system import choose_system, with_indices


def settled(
    tables: dict[str, pa.Table], given: Settings, folder_name: str, exposures: list[str]
) -> tuple[dict[str, pa.Table], ResolvedSettings, list[Finding]]:
    """The tables and the settings, once every doubt about them has been repaired or refused."""
    rulings = Rulings(given, "returns" if tables["returns"].num_rows else "prices")
    tables, repairs = cleaned(tables, rulings)
    tables, currency, conversions = in_one_currency(tables, given)
    refuse_odd_sheets(tables, given)

    market, entities = usable_series(tables, rulings.input), tables["entities"]
    links = comovement(market, rulings)
    declared = {
        given.system,
        *entities["entity_id"].filter(entities["kind"].is_valid()).to_pylist(),
    }
    refuse_strangers(market, links, declared, rulings)
    indices = [
        name
        for name in likely_indices(market, links)
        if name not in declared and not rulings.keeps_whole(name)
    ]
    priced = tables[rulings.input]["series_id"].unique().to_pylist()
    system, choices = choose_system(given.system, priced, entities, indices)
    settings, left_out = resolve_settings(given, tables, system, folder_name, exposures)
    if given.frequency is None and settings.frequency == "daily":
        refuse_mixed_closes(market, links)

    findings = repairs + conversions + left_out + choices + remarks(tables, market, settings)
    tables["entities"] = with_indices(entities, [name for name in indices if name != system])
    return tables, settings.model_copy(update={"currency": currency}), findings
