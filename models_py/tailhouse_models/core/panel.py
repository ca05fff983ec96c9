"""A study's returns and state variables on one calendar, and who is paired with whom."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tailhouse_models.core.arrays import Flags, Floats, Ints

MEDIAN = 0.5
SOURCE, TARGET = 0, 1  # their places in the part of a pair
# Of daily data. A window fit takes a microsecond, so shorter blocks would be mostly overhead.
YEARS_IN_A_BLOCK = 4


@dataclass(frozen=True)
class Panel:
    """N entities and k state variables over T periods, the last of which is still to come.

    NaN is unknown. Entities are referred to by their position in `ids`.
    """

    dates: NDArray[np.datetime64]  # (T,)
    ids: tuple[str, ...]
    system: int | None
    institutions: tuple[int, ...]
    returns: Floats  # (N, T)
    is_alive: Flags  # (N, T)
    size_rank: Floats  # (N, T): 1 for the largest institution as the year began
    state_names: tuple[str, ...]
    states: Floats  # (T, k), already lagged
    # Where to hold a source, if another model says: (N, T) by level, MEDIAN too, and sample.
    distress: Mapping[tuple[float, str], Floats] = field(default_factory=dict)
    market_caps: Floats | None = None  # (N, T), on each date itself
    volatility: Floats | None = None  # (N, T), as known one period earlier
    # Further (N, T) figures by name, as known on each date. A planner puts them in its plans.
    figures: Mapping[str, Floats] = field(default_factory=dict)
    settled: int | None = None  # the periods that `full` and static fits see, if not all
    has_monthly_links: bool = False  # see `row_dates`

    def part(
        self, entities: Sequence[int], periods: slice, samples: Collection[str] | None = None
    ) -> "Panel":
        """What a fit may see: dates, ids, returns, states, distress points and volatility.

        Who is alive or large is settled as tasks are planned, so a part does not know.
        """
        cells = (list(entities), periods)
        returns = self.returns[cells]
        return Panel(
            dates=self.dates[periods],
            ids=tuple(self.ids[i] for i in entities),
            system=None,
            institutions=(),
            returns=returns,
            is_alive=np.empty((0, 0), bool),
            size_rank=np.empty((0, 0)),
            state_names=self.state_names,
            states=self.states[periods],
            distress={
                (level, sample): points[cells]
                for (level, sample), points in sorted(self.distress.items())
                if samples is None or sample in samples
            },
            volatility=None if self.volatility is None else self.volatility[cells],
        )

    @property
    def whole(self) -> slice:
        """The periods that `full` and static fits see."""
        return slice(0, max(len(self.dates) - 1, 0) if self.settled is None else self.settled)

    def month_ends(self) -> Ints:
        """The last quoted period of each month, the unfinished one too."""
        return self._month_ends

    @cached_property
    def _month_ends(self) -> Ints:
        return month_ends(self.dates[:-1])

    def blocks(self) -> list[range]:
        """The periods in runs of whole years, which stay the same as dates are added."""
        return self._blocks

    @cached_property
    def _blocks(self) -> list[range]:
        if len(self.dates) < 2:
            return []
        is_daily = np.median(np.diff(self.dates[:20]).astype(int)) < 5
        years = YEARS_IN_A_BLOCK if is_daily else 5 * YEARS_IN_A_BLOCK
        runs = self.dates.astype("datetime64[Y]").astype(int) // years
        bounds = [*np.unique(runs, return_index=True)[1].tolist(), len(self.dates)]
        return [range(start, stop) for start, stop in pairwise(bounds)]

    def distress_points(self, entity: int, level: float, sample: str) -> Floats:
        """The entity's (T,) given VaR or median, NaN where it has none."""
        if (level, sample) not in self.distress:
            return np.full(len(self.dates), np.nan)
        return self.distress[level, sample][entity]

    def is_among_largest(self, entity: int, limit: int) -> Flags:
        return self.size_rank[entity] <= limit

    def pair_dates(self, source: int, target: int, limit: int) -> Flags:
        """When a pair is fitted: always with the system, else while both are among the largest."""
        is_chosen = self.is_alive[source] & self.is_alive[target]
        if self.system in (source, target):
            return is_chosen
        return (
            is_chosen & self.is_among_largest(source, limit) & self.is_among_largest(target, limit)
        )

    def row_dates(self, source: int, target: int, limit: int, is_full: bool) -> Flags:
        """When a pair has rows, of the `full` sample or of the others.

        A monthly link between two firms has them at month ends, and on the sample's last date. The
        forecast of the next date counts too.
        """
        is_chosen = self.pair_dates(source, target, limit)
        if self.system in (source, target) or not self.has_monthly_links:
            return is_chosen
        is_due = np.zeros(len(self.dates), bool)
        is_due[self._month_ends] = True
        is_due[self.whole.stop - 1 if is_full else -1] = True
        return is_chosen & is_due

    def dated_pairs(self, limit: int) -> list[tuple[int, int]]:
        """Every (source, target) that is fitted on some date."""
        ever_large = [i for i in self.institutions if self.is_among_largest(i, limit).any()]
        return [pair for pair in self._pairs(ever_large) if self.pair_dates(*pair, limit).any()]

    def static_pairs(self, limit: int) -> list[tuple[int, int]]:
        """Every (source, target) of the static fits, which use the last choice of the largest."""
        return self._pairs([i for i in self.institutions if self.is_last_among_largest(i, limit)])

    def is_last_among_largest(self, entity: int, limit: int) -> bool:
        return bool(self.size_rank[entity, self.whole.stop - 1] <= limit)

    def common_returns(self, source: int, target: int) -> tuple[Floats, Floats]:
        """The two entities' returns on the dates that have both."""
        both = complete_rows(self.returns[source], self.returns[target])
        return self.returns[source, both], self.returns[target, both]

    @property
    def shortest_lived(self) -> str:
        """The first of the entities with the fewest returns."""
        return self.ids[int(np.isfinite(self.returns).sum(axis=1).argmin())]

    def pair_key(self, source: int, target: int) -> dict[str, str]:
        return {"source_id": self.ids[source], "target_id": self.ids[target]}

    def _pairs(self, linked: list[int]) -> list[tuple[int, int]]:
        pairs = [(source, target) for source in linked for target in linked if source != target]
        if self.system is not None:
            pairs += [(institution, self.system) for institution in self.institutions]
            pairs += [(self.system, institution) for institution in self.institutions]
        return sorted(pairs)


def month_ends(dates: NDArray[np.datetime64]) -> Ints:
    months = dates.astype("datetime64[M]")
    return np.searchsorted(months, np.unique(months), side="right") - 1


def complete_rows(*arrays: Floats) -> Ints:
    """The periods on which each of the (T,) or (T, k) arrays is known."""
    known = (np.isfinite(own) if own.ndim == 1 else np.isfinite(own).all(axis=1) for own in arrays)
    return np.flatnonzero(reduce(np.logical_and, known))


def as_sample(by_window_end: Floats, sample: str) -> Floats:
    """Move results from the period that their window ends on to the one that they speak of."""
    if sample != "forecast":
        return by_window_end
    return np.concatenate([np.full_like(by_window_end[:1], np.nan), by_window_end[:-1]])
