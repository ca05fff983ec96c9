"""What each measure, method and index is called, and what would fill an empty view."""

from typing import NamedTuple

from tailhouse_app.charts.style import Axis


class Measure(NamedTuple):
    name: str
    unit: str
    format: str
    meaning: str

    def axis(self, field: str = "value") -> Axis:
        return Axis(field, f"{self.name}, {self.unit}", self.format)


class Network(NamedTuple):
    name: str
    link: str


RETURN = "return", ".2%"
MEASURES = {
    "delta_covar": Measure(
        "ΔCoVaR", *RETURN, "How much further the system's tail falls when the firm is in distress."
    ),
    "exposure_delta_covar": Measure(
        "Exposure",
        *RETURN,
        "How much further the firm's tail falls when the system is in distress.",
    ),
    "srisk": Measure(
        "SRISK", "in the files' currency", ",.0f", "The capital that it would lack in a crisis."
    ),
    "mes": Measure("MES", "loss", ".2%", "Its mean loss in the system's worst periods."),
    "lrmes": Measure("LRMES", "loss", ".1%", "The share of its value that a crisis would take."),
    "covar": Measure("CoVaR", *RETURN, "The system's tail return when the firm is in distress."),
    "var": Measure("VaR", *RETURN, "The firm's own tail return."),
    "shi": Measure("Hazard", "index", ".3g", "How strongly its losses reach the others."),
    "sfi": Measure("Fragility", "index", ".3g", "How strongly the others' losses reach it."),
    "frm": Measure(
        "Risk meter", "lasso penalty", ".3g", "How tightly its tail is tied to the rest."
    ),
    "spillover_to": Measure(
        "Spillover", "% of variance", ".1f", "Its shares in the others' forecast errors, summed."
    ),
    "intensity": Measure(
        "Default intensity", "a year", ".2%", "The rate of default that its CDS spread implies."
    ),
}

INDICES = {
    "delta_covar": Measure(
        "Mean ΔCoVaR", *RETURN, "The mean contribution to the system's tail. Lower is worse."
    ),
    "srisk": Measure(
        "Total SRISK",
        "in the files' currency",
        ",.0f",
        "The capital that firms would lack in a crisis.",
    ),
    "frm": Measure(
        "Risk meter", "mean penalty", ".3g", "It rises as the firms' tails move together."
    ),
    "snri": Measure("Network risk", "index", ".3g", "The neural network's spillovers, summed."),
    "diebold_yilmaz": Measure(
        "Spillover", "% of variance", ".1f", "The share of forecast errors that comes from others."
    ),
    "absorption_ratio": Measure(
        "Absorption ratio", "share of variance", ".0%", "How much a few common factors explain."
    ),
}

METHODS = {
    "qr": "quantile regression",
    "qr_filtered": "filtered regression",
    "filtered": "filtered history",
    "qrf": "quantile forest",
    "nnqr": "neural network",
    "dcc": "GARCH with DCC",
    "garch": "GARCH",
    "historical": "plain history",
    "gaussian": "normal",
    "cornish_fisher": "Cornish-Fisher",
    "monte_carlo": "Student t",
    "quantile": "quantile lasso",
    "expectile_lasso": "expectile lasso",
    "diebold_yilmaz": "Diebold-Yilmaz",
}

SAMPLES = {"forecast": "out of sample", "rolling": "rolling window", "full": "whole sample"}

_TAIL_LINK = "how much further the target's tail falls when the source is in distress"
_NEURAL_LINK = "the source's marginal effect on the target's neural CoVaR"
_LASSO_LINK = "the source's slope in the target's lasso"

# Any other network is the user's own.
NETWORKS = {
    **{
        f"delta_covar_{method}{kind}": Network(f"{name} ({method})", _TAIL_LINK)
        for method in ("qr", "qr_filtered", "qrf", "dcc")
        for kind, name in {
            "": "ΔCoVaR",
            "_static": "Static ΔCoVaR",
            "_static_with_system": "Static ΔCoVaR with the system",
        }.items()
    },
    "nnqr": Network("Neural spillovers", _NEURAL_LINK),
    "nnqr_adjusted": Network("Neural spillovers, weighted by risk", _NEURAL_LINK),
    "frm_quantile": Network("Risk meter's slopes (quantile)", _LASSO_LINK),
    "frm_expectile": Network("Risk meter's slopes (expectile)", _LASSO_LINK),
    "cds_raw": Network(
        "CDS correlations", "a significant rank correlation of changes in CDS spreads"
    ),
    "cds_idiosyncratic": Network(
        "Idiosyncratic CDS correlations",
        "a significant rank correlation of changes in the banks' own risk",
    ),
    "diebold_yilmaz": Network(
        "Diebold-Yilmaz spillovers", "the source's share in the target's forecast errors"
    ),
    "granger": Network(
        "Granger leads", "a significant lead of the source's returns over the target's"
    ),
}


def network_name(network: str) -> str:
    return NETWORKS[network].name if network in NETWORKS else network


def link_meaning(network: str) -> str:
    return f"A link is {NETWORKS[network].link}." if network in NETWORKS else ""


def method_name(method: str) -> str:
    return f"{METHODS[method]} ({method})" if method in METHODS else method


def needs(what: str, measure: str, more: str = "") -> str:
    """The remedy for a view that needs returns and a measure."""
    return (
        f"There {what}. That takes prices or returns, {measure} in the setting measures{more}, and "
        "enough dates for the setting window. Data › Findings says what was left out, and why."
    )


NO_RETURNS = "There are no returns. Add prices.csv or returns.csv to the study, and build it again."
NO_CDS = "There are no CDS quotes. Add cds.csv to the study; if you set measures, include cds."
NO_NETWORK = (
    "There is no network. Add edges.csv, or prices or CDS quotes of two or more institutions, with "
    "a measure that links them, such as qr or cds."
)
NO_FORECASTS = (
    "There are no forecasts to score. That takes prices or returns, forecast in the setting "
    "samples, and at least 20 more dates than the setting window."
)
