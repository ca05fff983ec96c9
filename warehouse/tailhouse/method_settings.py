"""The sections of the settings that belong to one method each."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from tailhouse.setting_types import Count, Positive, Section, Text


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
