"""The covariates that the social models know by name, and which of them a study can supply."""

from collections.abc import Mapping

import pyarrow as pa

from tailhouse.errors import InputError
from tailhouse.settings.sections import SocialSettings
from tailhouse.text.hints import did_you_mean, listed, quoted

_ENTITY_LABELS = ("country", "region", "sector")
LABELS = (*_ENTITY_LABELS, "community")
MATCHES = {f"same_{label}": label for label in LABELS}
DEFAULT_NODE_COVARIATES = ("log_size",)
DEFAULT_DYAD_COVARIATES = ("same_country", "same_community")

_NEEDS = {"log_size": "market_caps"} | {
    name: f"a {label} column in entities"
    for label in _ENTITY_LABELS
    for name in (label, f"same_{label}")
}


def check_covariates(social: SocialSettings, tables: Mapping[str, pa.Table]) -> None:
    """Refuse a covariate that the settings name and the study lacks."""
    entities = tables["entities"]
    labels = [name for name in _ENTITY_LABELS if entities[name].null_count < len(entities)]
    labels.append("community")
    sizes = ["log_size"] if tables["market_caps"].num_rows else []
    if social.node_covariates:
        available = [*sizes, *labels, *_numeric_columns(entities)]
        _check("node_covariates", social.node_covariates, available, "entities")
    if social.dyad_covariates:
        available = [*(f"same_{label}" for label in labels), *_numeric_columns(tables["edges"])]
        _check("dyad_covariates", social.dyad_covariates, available, "edges")


def _numeric_columns(table: pa.Table) -> list[str]:
    chunks = table["covariates"].chunks
    return sorted({name for chunk in chunks for name in chunk.keys.unique().to_pylist()})


def _check(setting: str, names: tuple[str, ...], available: list[str], source: str) -> None:
    for name in names:
        if name in available:
            continue
        suits_setting = name.startswith("same_") == (source == "edges")
        if name in _NEEDS and suits_setting:
            cause = f"needs {_NEEDS[name]}."
        else:
            cause = f"is not a numeric column of {source}.{did_you_mean(name, available)}"
        raise InputError(
            f"The setting social.{setting} names {quoted(name)}, which {cause}\n"
            f"Choose from: {listed(available)}."
        )
