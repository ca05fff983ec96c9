"""The sections of the settings that belong to one method each."""

from math import nan
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from tailhouse.setting_types import Count, Positive, Section, Text, Window


def _one_name_is_a_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Names = Annotated[tuple[Text, ...], BeforeValidator(_one_name_is_a_list)]


class ForestSettings(Section):
    trees: Positive = Field(default=50, description="The trees in a forest.")
    refit_every: Positive | None = Field(
        default=None,
        description="The periods that a forecasting forest serves. Default: as window.",
        examples=[250],
    )
    pairwise_limit: Count = Field(
        default=10,
        description="Dated forest linkages are fitted among this many of the largest institutions.",
    )


def _rate_or_column(value: Any) -> float | str:
    try:
        rate = float(value)
    except (TypeError, ValueError):
        if isinstance(value, str) and not value.endswith("%"):
            return value
        rate = nan
    if not 0 <= rate < 1:
        raise ValueError("A recovery rate is at least 0 and below 1: write 40% as 0.4.")
    return rate


class CdsSettings(Section):
    recovery: Annotated[float | str, BeforeValidator(_rate_or_column)] = Field(
        default=0.4,
        description="The share of a debt that is recovered on default, or a column of entities.",
    )
    rate: float = Field(default=0, gt=-1, lt=1, description="The interest rate: 0.02 is 2%.")
    frequency: Literal["daily", "weekly"] = Field(
        default="weekly", description="How spreads are sampled: daily or weekly."
    )
    window: Window = Field(default=50, description="The periods behind the split's correlations.")
    basis: Literal["changes", "levels"] = Field(
        default="changes", description="What the split correlates: changes or levels of spreads."
    )
    pairs: Literal["min", "median"] = Field(
        default="min", description="How a layer combines its pairs' shared risk: min or median."
    )
    network_window: Window = Field(default=75, description="The changes behind a CDS network.")
    significance: Literal["normal", "resample"] = Field(
        default="normal",
        description="Which correlations become edges: those beyond the normal approximation's 95% "
        "limits (normal), or beyond those of 10,000 shuffles (resample).",
    )


class NetworkSettings(Section):
    debtrank_weights: Literal["equal", "market_cap"] = Field(
        default="equal",
        description="What a node's distress counts for in DebtRank: 1 (equal), or its share of "
        "the network's market cap (market_cap).",
    )


class SocialSettings(Section):
    node_covariates: Names | None = Field(
        default=None,
        description="Traits of senders and receivers: log_size, country, region, sector, "
        "community, or numeric columns of entities. Default: log_size, where it is known.",
        examples=[["log_size", "country"]],
    )
    dyad_covariates: Names | None = Field(
        default=None,
        description="Traits of pairs: same_country, same_region, same_sector, same_community, or "
        "numeric columns of edges. Default: same_country and same_community, where they vary.",
        examples=[["same_country"]],
    )
    rank: Positive = Field(default=2, description="The dimensions of the ame model's latent space.")
