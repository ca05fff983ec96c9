"""How far to trust a ranking, in the words that the summary, the app and the report share."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

VERDICTS = {
    "passes": "passes its backtests",
    "fails": "fails its backtests",
    "too_early": "has too few forecasts for a verdict",
    "not_backtested": "is not backtested",
}

EVIDENCE = """
    select rankings.method, level, verdict, hit_rate, figure_hit_rate, caveat, correlation,
        best_naive, correlation - difference, difference_p
    from rankings
    left join ranking_backtests as tests
        on tests.measure = 'delta_covar_quarter_mean' and outcome = 'system_loss'
            and rankings.measure = 'delta_covar' and rankings.method = tests.method
    where is_headline
"""


@dataclass(frozen=True)
class Evidence:
    method: str
    level: float
    verdict: str
    hit_rate: float | None
    figure_hit_rate: float | None
    caveat: str | None
    foresight: float | None
    naive: str | None
    naive_foresight: float | None
    difference_p: float | None

    @classmethod
    def of_headline(cls, connection: DuckDBPyConnection) -> "Evidence":
        return cls(*connection.execute(EVIDENCE).fetchall()[0])

    @property
    def in_words(self) -> str:
        sentence = f"{self.method} {VERDICTS[self.verdict]}{self._breaches}{self._against_naive}."
        return f"{sentence} {self.caveat}" if self.caveat else sentence

    @property
    def _breaches(self) -> str:
        rates = {"CoVaR": self.figure_hit_rate, "quantile": self.hit_rate}
        known = [(name, rate) for name, rate in rates.items() if rate is not None]
        if not known:
            return ""
        (name, rate), *others = known
        said = f": its {name} was breached {rate:.1%} of the time, against {100 * self.level:g}%"
        if others and self.verdict == "fails":  # either test may be the cause
            said += f" (and its quantile {others[0][1]:.1%})"
        elif self.verdict == "passes" and not 2 / 3 < rate / self.level < 3 / 2:
            said += ", a wide gap that could still be chance"
        return said

    @property
    def _against_naive(self) -> str:
        if self.foresight is None or self.naive_foresight is None:
            return "; the ranking itself is untested"
        is_clear = self.difference_p is not None and self.difference_p < 0.05
        better = "better" if self.foresight >= self.naive_foresight else "worse"
        return (
            f"; its ranking foretold the next year {better} than plain {self.naive} did "
            f"(rank correlation {self.foresight:.2f} against {self.naive_foresight:.2f}"
            f"{'' if is_clear else ', not a clear gap'})"
        )
