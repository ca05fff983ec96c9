"""The settings that the statistics depend on. Their defaults and checks live with the product."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ForestOptions:
    trees: int
    refit_every: int
    pairwise_limit: int


@dataclass(frozen=True)
class Options:
    levels: tuple[float, ...]
    samples: tuple[str, ...]
    window: int
    var_window: int
    state_lag: int
    pairwise_limit: int
    seed: int
    distress_var: str
    qrf: ForestOptions

    @property
    def window_samples(self) -> tuple[str, ...]:
        return tuple(sample for sample in self.samples if sample != "full")
