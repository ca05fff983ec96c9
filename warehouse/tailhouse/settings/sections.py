"""The sections of the settings that belong to one family of methods each."""

from math import nan
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from tailhouse.settings.types import (
    Count,
    Distinct,
    Level,
    Listed,
    NotEmpty,
    Otherwise,
    Positive,
    Section,
    Text,
    Window,
)


def _one_or_two(layers: tuple[int, ...]) -> tuple[int, ...]:
    if len(layers) not in (1, 2):
        raise ValueError("Give the units of one or two hidden layers, such as [5] or [5, 2].")
    return layers


def _level_or_median(level: float) -> float:
    if not 0 < level <= 0.5:
        raise ValueError("A level is a tail probability, above 0 and at most 0.5.")
    return round(level, 10)


Names = Annotated[tuple[Text, ...], Listed]
Layers = Annotated[tuple[Positive, ...], Listed, AfterValidator(_one_or_two)]
FrmLevel = Annotated[float, AfterValidator(_level_or_median)]
FrmLevels = Annotated[tuple[FrmLevel, ...], Listed, Distinct, NotEmpty]


class ForestSettings(Section):
    trees: Positive = Field(default=50, description="The trees in a forest.")
    refit_every: Annotated[Positive | None, Otherwise(lambda study: study.window)] = Field(
        default=None,
        description="The periods that a forecasting forest serves. Default: as window.",
        examples=[250],
    )
    pairwise_limit: Count = Field(
        default=10,
        description="Each date's forest links are among this many of the largest institutions.",
    )
    engine: Literal["kernel", "library"] = Field(
        default="kernel",
        description="Who grows the trees: Tailhouse's kernel, or the far slower quantile-forest.",
    )


class NeuralSettings(Section):
    refit_every: Positive = Field(
        default=21, description="The periods that an ensemble serves. The paper refits each one."
    )
    members: Positive = Field(default=16, description="The networks that an ensemble averages.")
    layers: Layers = Field(default=(5,), description="The units of one or two hidden layers.")
    activation: Literal["relu", "tanh"] = Field(default="relu", description="relu or tanh.")
    epochs: Positive = Field(default=50, description="The passes over the training window.")
    dropout: float = Field(
        default=0.1, ge=0, lt=1, description="The chance that training hides an input."
    )
    penalty: float = Field(default=0.001, ge=0, le=1, description="The elastic net's weight.")
    optimiser: Literal["adam", "adadelta"] = Field(
        default="adam", description="adam, or the paper's adadelta."
    )
    batch: Annotated[Positive, Field(le=25)] = Field(
        default=25, description="The dates in a step of training, up to 25. The paper has 1."
    )
    model_selection: bool = Field(
        default=False,
        description="Whether to compare 30 designs of network each year, in nnqr_model_selection.",
    )


class FrmSettings(Section):
    size: Window = Field(default=100, description="How many of the largest institutions take part.")
    window: Window = Field(default=63, description="The periods behind each lasso.")
    levels: Annotated[FrmLevels | None, Otherwise(lambda study: study.levels[:1])] = Field(
        default=None,
        description="The meter's levels, above 0 and at most 0.5. Default: the headline level.",
        examples=[[0.05, 0.25]],
    )
    max_steps: Positive = Field(default=25, description="The steps along each lasso's path.")
    max_predictors: Positive | None = Field(
        default=None,
        description="The most institutions in an expectile lasso. Default: as many as its steps "
        "reach.",
        examples=[15],
    )
    scale_states: bool = Field(
        default=True,
        description="Whether the quantile lasso scales state variables to the size of returns.",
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
        description="The share of a debt that is recovered on default, from 0 to below 1; or the "
        "column of entities that holds it.",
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
    network_limit: Window = Field(
        default=200,
        description="The most names in a CDS network: the largest by market cap, and then those "
        "quoted for longest.",
    )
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


def _quarter_window(study: Any) -> int:
    return max(1, int(study.window) // 4)


class SriskSettings(Section):
    market_fall: float = Field(
        default=0.4, gt=0, lt=1, description="The market's fall in a crisis: 0.4 is 40%."
    )
    capital_ratio: float = Field(
        default=0.08,
        gt=0,
        lt=1,
        description="The share of its assets that a firm must hold, unless the column "
        "capital_ratio of entities gives its own.",
    )
    beta: Literal["lasting", "dcc"] = Field(
        default="lasting",
        description="The beta of LRMES, SRISK and capital left: lasting, or dcc as V-Lab has it.",
    )
    refit_every: Annotated[Positive | None, Otherwise(_quarter_window)] = Field(
        default=None,
        description="The periods that GARCH and DCC parameters serve. "
        "Default: a quarter of window.",
        examples=[62],
    )
    simulate: bool = Field(
        default=False, description="Whether to simulate LRMES too, at each month's end. It is slow."
    )
    horizon: Annotated[Positive, Field(le=1000)] = Field(
        default=22, description="The periods of a simulated path. V-Lab has 126."
    )
    simulated_fall: float = Field(
        default=0.1,
        gt=0,
        lt=1,
        description="The system's fall that makes a path a crisis. V-Lab has 0.4.",
    )
    paths: Annotated[Count, Field(ge=100, le=1_000_000)] = Field(
        default=10_000, description="The simulated paths, of which 100 must be crises."
    )


class RefitSettings(Section):
    refit_every: Annotated[Positive | None, Otherwise(_quarter_window)] = Field(
        default=None,
        description="The periods that its parameters serve. Default: a quarter of window.",
        examples=[62],
    )


class SpilloverSettings(Section):
    size: Window = Field(
        default=10, description="How many of the largest institutions enter the autoregression."
    )
    lags: Positive = Field(default=2, description="The lags of the autoregression.")
    horizon: Positive = Field(default=10, description="The periods over which shocks are traced.")
    variants: Annotated[
        tuple[Literal["frequency", "time_varying", "tail"], ...], Listed, Distinct
    ] = Field(
        default=("frequency",),
        description="Further kinds of spillover: frequency, and the slower time_varying and tail.",
    )
    level: Annotated[Level | None, Otherwise(lambda study: study.levels[0])] = Field(
        default=None,
        description="The tail probability of the quantile VAR. Default: the headline level.",
        examples=[0.05],
    )


Share = Annotated[float, Field(ge=0, le=1)]


class ContagionSettings(Section):
    networks: Annotated[Names, Distinct] | None = Field(
        default=None,
        description="The networks of edges whose weights are what the source owes the target. "
        "Default: those of files with the columns borrower and lender.",
        examples=[["interbank"]],
    )
    loss_given_default: Share = Field(
        default=1, description="The share of its debts that a failed bank does not pay."
    )
    outside_recovery: Share = Field(
        default=1,
        description="In clearing, the share of its outside assets that a defaulter realises.",
    )
    interbank_recovery: Share = Field(
        default=1, description="In clearing, the share of its receipts that a defaulter realises."
    )
    rest: bool = Field(
        default=False,
        description="Whether a party that never fails balances interbank totals that differ.",
    )
    draws: Positive = Field(default=10, description="The networks drawn by minimum density.")


class DefaultSettings(Section):
    rate: float = Field(default=0, gt=-1, lt=1, description="Merton's interest rate: 0.02 is 2%.")
    threshold: Share = Field(
        default=0.1, description="The share of all debt whose loss the premium insures against."
    )
    size: Window = Field(
        default=50, description="How many of the largest with CDS enter the premium."
    )
    draws: Annotated[Count, Field(ge=100, le=2_000_000)] = Field(
        default=50_000, description="The simulated years behind each premium."
    )


class StressSettings(Section):
    segments: dict[Text, Annotated[Names, NotEmpty]] = Field(
        default={},
        description="The CISS's segments, each a list of state variables that rise with stress. "
        "Default: segments from the study's own returns and CDS.",
        examples=[{"money": ["TED"], "equity": ["VIX", "BANK_VOLATILITY"]}],
    )
    weights: dict[Text, Annotated[float, Field(gt=0, lt=1e9)]] = Field(
        default={},
        description="The weight of every segment. Default: equal.",
        examples=[{"money": 0.4, "equity": 0.6}],
    )
    warm_up_years: float = Field(
        default=3, ge=0, le=100, description="The years that a segment is ranked before it counts."
    )
    size: Window = Field(default=100, description="How many of the largest enter turbulence.")


class BootstrapSettings(Section):
    draws: Count = Field(
        default=500, description="The resamples behind each interval. 0 leaves intervals out."
    )
