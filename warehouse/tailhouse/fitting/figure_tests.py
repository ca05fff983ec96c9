"""Hand the forecasts of CoVaR, ES and MES to their tests, a series at a time and then pooled."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.fitting.calendar import Calendar, where
from tailhouse.fitting.schemas import COUNT, FLAG, NUMBER, PAIR, TEXT, numbers
from tailhouse.registry import filling
from tailhouse_models.analysis import figure_tests as tests
from tailhouse_models.analysis.figure_tests import PairForecasts
from tailhouse_models.core.arrays import Floats, Rows
from tailhouse_models.core.options import Options
from tailhouse_models.core.seeds import generator_for

SCHEMA = pa.schema(
    {
        **dict.fromkeys(["measure", "method"], TEXT),
        **PAIR,
        "level": NUMBER,
        **dict.fromkeys(["n", "violations"], COUNT),
        **numbers("expected_violations", "mean_error", "kupiec_lr", "statistic", "p_value"),
        **numbers("hit_rate_low", "hit_rate_high", "loss_ratio_low", "loss_ratio_high"),
        "passes": FLAG,
        "date": pa.date32(),  # only in the rows that keep a past result
    }
)

Ends = tuple[str | None, str | None]  # source and target; None stands for all the institutions


@dataclass(frozen=True)
class FigureTests:
    """At one level. Every relation has the columns `method`, `level`, `sample` and `date`."""

    calendar: Calendar
    options: Options
    system: str
    level: float

    def of_covar(self, covar: DuckDBPyRelation, points: DuckDBPyRelation) -> Iterator[Rows]:
        """For each method whose distress is at or below the VaR, and each two of them."""
        by_method: dict[str, dict[Ends, PairForecasts]] = {}
        for entry in (m for m in filling("covar") if m.distress == "at_or_below"):
            var = dict(self._read(points, "entity_id", "var", method=entry.var))
            kept = by_method[entry.method] = {}
            pairs = self._read(covar, "source_id, target_id", "covar", method=entry.method)
            for (source, target), [figures] in pairs:
                returns = self.calendar.returns[source], self.calendar.returns[target]
                own = PairForecasts(*(row[None] for row in (*returns, *var[source,], figures)))
                row = tests.joint_breach(own, self.level)
                yield from self._labelled("joint_breach", entry.method, (source, target), row)
                if self.system in (source, target):
                    kept[source, target] = own
            for ends, pooled in self._pooled(kept):
                row = tests.joint_breach(pooled, self.level)
                yield from self._labelled("joint_breach", entry.method, ends, row)
                if self.level == self.options.levels[0]:
                    yield from self._so_far(entry.method, ends, pooled)

        levels = self.options.source_level_of(self.level, "at_or_below"), self.level
        for method, rival in permutations(by_method, 2):
            shared = by_method[method].keys() & by_method[rival].keys()
            sides = [{ends: by_method[name][ends] for ends in shared} for name in (method, rival)]
            ours, theirs = (side | dict(self._pooled(side)) for side in sides)
            for ends in ours:
                row = tests.fissler_hoga(ours[ends], theirs[ends], *levels)
                yield from self._labelled(f"versus_{rival}", method, ends, row)

    def of_es(self, var: DuckDBPyRelation) -> Iterator[Rows]:
        for (method, entity), figures in self._read(var, "method, entity_id", "var", "es"):
            arrays = (row[None] for row in (self.calendar.returns[entity], *figures))
            returns, quantiles, means = arrays
            row = tests.shortfall(returns, quantiles, means, self.level, self._rng(method, entity))
            yield from self._labelled("es", method, (None, entity), row)

    def of_mes(self, mes: DuckDBPyRelation) -> Iterator[Rows]:
        firms: dict[str, dict[str | None, Floats]] = defaultdict(dict)
        columns = "mes", "volatility", "system_var"
        for (method, entity), (*figures, var) in self._read(mes, "method, entity_id", *columns):
            margin = self.calendar.returns[self.system] - var
            firms[method][entity] = np.array([self.calendar.returns[entity], *figures, margin])
        for method, own in firms.items():
            groups = {entity: arrays[:, None] for entity, arrays in own.items()}
            groups[None] = np.stack([own[entity] for entity in sorted(own, key=str)], axis=1)
            for firm, (returns, means, volatility, margin) in groups.items():
                rng = self._rng(method, firm)
                row = tests.marginal_shortfall(returns, means, volatility, margin, self.level, rng)
                yield from self._labelled("mes", method, (self.system, firm), row)

    def _so_far(self, method: str, ends: Ends, pooled: PairForecasts) -> Iterator[Rows]:
        months = self.calendar.month_ends
        past = tests.joint_breach_so_far(pooled, self.level, months)
        for date, row in zip(self.calendar.dates[months].tolist(), past, strict=True):
            yield from self._labelled("joint_breach", method, ends, row and row | {"date": date})

    def _read(
        self, rows: DuckDBPyRelation, key: str, *columns: str, **equal_to: str | None
    ) -> Iterator[tuple[tuple[str, ...], list[Floats]]]:
        chosen = where(rows, sample="forecast", level=self.level, **equal_to)
        return self.calendar.series(chosen, key, *columns)

    def _pooled(self, pairs: dict[Ends, PairForecasts]) -> Iterator[tuple[Ends, PairForecasts]]:
        """All contributions, and all exposures."""
        for side, ends in enumerate([(self.system, None), (None, self.system)]):
            if own := [pairs[key] for key in sorted(pairs, key=str) if key[side] == self.system]:
                yield ends, PairForecasts(*map(np.concatenate, zip(*own, strict=True)))

    def _labelled(self, test: str, method: str, ends: Ends, row: Rows | None) -> Iterator[Rows]:
        if row is not None:
            name = f"{test}_pooled" if None in ends and test != "es" else test
            key = {"source_id": ends[0], "target_id": ends[1], "level": self.level}
            yield {"measure": name, "method": method, **key, **row}

    def _rng(self, *key: str | None) -> np.random.Generator:
        return generator_for(self.options.seed, "figure test", self.level, *key)
