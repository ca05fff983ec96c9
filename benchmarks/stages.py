"""Group dbt's models into the stages that a user would name."""

from collections import Counter

# A model belongs to the first stage that has a word of its name.
BEYOND_THE_PAPERS = {
    "filtered methods": {"filtered"},
    "GARCH and SRISK": {"srisk", "garch"},
    "fhs": {"fhs"},
    "CoCAViaR": {"caviar", "cocaviar"},
    "spillovers": {"spillover", "spillovers"},
    "intervals": {"bootstrap", "intervals"},
    "scoreboard": {"scoreboard", "backtests", "backtest", "predictions", "figure"},
    "agreement": {"consensus", "rank", "headline"},
}
STAGES = BEYOND_THE_PAPERS | {
    "forests": {"qrf"},
    "neural": {"nnqr"},
    "risk meter": {"frm"},
    "quantile regression": {"qr"},
    "CDS": {"cds"},
    "social relations": {"social"},
    "networks": {"network", "graph", "graphs", "debtrank", "sociomatrix", "edges"},
    "data tests": {"data tests"},
}


def by_stage(seconds: Counter[str]) -> Counter[str]:
    stages: Counter[str] = Counter()
    for model, spent in seconds.items():
        matches = (stage for stage, words in STAGES.items() if words & set(model.split("_")))
        stages[next(matches, "returns, VaR and ranks")] += spent
    return stages
