"""The settings that the statistics depend on. Their defaults and checks live with the product."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class ForestOptions:
    trees: int
    refit_every: int
    pairwise_limit: int


@dataclass(frozen=True)
class NeuralOptions:
    refit_every: int
    members: int
    layers: tuple[int, ...]
    activation: str
    epochs: int
    dropout: float


@dataclass(frozen=True)
class FrmOptions:
    size: int
    window: int
    levels: tuple[float, ...]
    max_steps: int
    max_predictors: int
    scale_states: bool


@dataclass(frozen=True)
class SriskOptions:
    refit_every: int


@dataclass(frozen=True)
class SpilloverOptions:
    size: int
    lags: int
    horizon: int


@dataclass(frozen=True)
class BootstrapOptions:
    draws: int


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
    nnqr: NeuralOptions
    frm: FrmOptions
    srisk: SriskOptions
    spillover: SpilloverOptions
    bootstrap: BootstrapOptions

    @property
    def window_samples(self) -> tuple[str, ...]:
        return tuple(sample for sample in self.samples if sample != "full")

    def only(self, names: Iterable[str]) -> "Options":
        """A copy that lacks every other option, so that no fit can read one unannounced."""
        chosen = object.__new__(Options)
        for name in names:
            section, _, option = name.partition(".")
            value = getattr(self, section)
            if option:
                part = vars(chosen).setdefault(section, object.__new__(type(value)))
                vars(part)[option] = getattr(value, option)
            else:
                vars(chosen)[section] = value
        return chosen
