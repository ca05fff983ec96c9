"""An ensemble of small networks for the q-quantile of y given x, in the data's own units."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tailhouse_models.core.arrays import Floats
from tailhouse_models.core.options import Options
from tailhouse_models.solvers import neural
from tailhouse_models.solvers.lanes import FIVE, LANES
from tailhouse_models.solvers.neural import BATCH, Networks, Singles, Training

CACHE_LINE = 64


@dataclass(frozen=True)
class Spec:
    """The objective is the mean tick loss + penalty·((1 − l2_share)·‖θ‖₁ + l2_share·‖θ‖²)."""

    members: int
    layers: tuple[int, ...]
    activation: str
    epochs: int
    dropout: float
    penalty: float = 0.001
    l2_share: float = 0.25
    optimiser: str = "adam"
    batch: int = BATCH

    @classmethod
    def of(cls, chosen: Options) -> "Spec":
        return cls(**{name: getattr(chosen, name) for name in CHOSEN})


# The options that shape a network.
CHOSEN = ("members", "layers", "activation", "epochs", "dropout", "penalty", "optimiser", "batch")
SPEC_SETTINGS = tuple(f"nnqr.{name}" for name in CHOSEN)


@dataclass(frozen=True)
class Scale:
    """How columns are standardised. A constant one becomes 0, whatever it later holds."""

    mean: Floats
    sd: Floats
    inverse_sd: Floats

    @classmethod
    def of(cls, values: Floats) -> "Scale":
        sd = np.where((values != values[0]).any(axis=0), values.std(axis=0), 0)
        return cls(values.mean(axis=0), sd, 1 / np.where(sd > 0, sd, np.inf))

    def standardise(self, values: Floats) -> Singles:
        return np.ascontiguousarray((values - self.mean) * self.inverse_sd, np.float32)


@dataclass(frozen=True)
class Ensemble:
    """Each row's reading depends on that row alone. A row with a NaN reads as NaN."""

    groups: list[Networks]
    members: int
    inputs: Scale
    target: Scale

    def predict(self, x: Floats) -> Floats:
        """The (n,) quantiles at the rows of x."""
        return self.target.mean + self.target.sd * self._read(x, 1)[:, 0]

    def predict_with_effects(self, x: Floats) -> tuple[Floats, Floats]:
        """Those, and their (n, k) derivatives by x."""
        readings = self.target.sd * self._read(x, 1 + x.shape[1])
        return self.target.mean + readings[:, 0], readings[:, 1:] * self.inputs.inverse_sd

    def _read(self, x: Floats, columns: int) -> Floats:
        points, sums = self.inputs.standardise(x), np.zeros((len(x), columns))
        for group, networks in enumerate(self.groups):
            neural.read(networks, min(LANES, self.members - group * LANES), points, sums)
        sums[np.isnan(x).any(axis=1)] = np.nan
        return sums / self.members


def train(x: Floats, y: Floats, level: float, spec: Spec, rng: np.random.Generator) -> Ensemble:
    """Fit on (n, k) inputs and (n,) targets, all finite."""
    return trainer(x, y, level)(spec, rng)


def trainer(x: Floats, y: Floats, level: float) -> Callable[[Spec, np.random.Generator], Ensemble]:
    """For any number of ensembles on the same data."""
    inputs, target = Scale.of(x), Scale.of(y)
    points, targets = inputs.standardise(x), target.standardise(y)
    unconditional = np.sort(targets)[int(level * len(y))]

    def fit(spec: Spec, rng: np.random.Generator) -> Ensemble:
        groups = []
        for _ in range(math.ceil(spec.members / LANES)):
            networks = new_networks(x.shape[1], spec, unconditional, rng)
            training = new_training(networks, len(y), level, spec, rng)
            neural.train(networks, training, points, targets)
            groups.append(networks)
        return Ensemble(groups, spec.members, inputs, target)

    return fit


def new_networks(inputs: int, spec: Spec, output_bias: float, rng: np.random.Generator) -> Networks:
    """Glorot's uniform weights, and hidden biases of 0."""
    sizes = (inputs, *spec.layers, 1)
    width = FIVE * math.ceil((max(sizes) + 1) / FIVE)
    weights = _zeros(len(sizes) - 1, max(sizes[1:]), width, LANES)
    values, slopes = _zeros(2, len(sizes), width, BATCH, LANES)
    for layer, (below, units) in enumerate(pairwise(sizes)):
        reach = math.sqrt(6 / (below + units))
        weights[layer, :units, :below] = rng.uniform(-reach, reach, (units, below, LANES))
        values[layer, below] = 1
    weights[-1, 0, sizes[-2]] = output_bias
    return Networks(np.array(sizes, np.int64), spec.activation == "tanh", weights, values, slopes)


def new_training(
    networks: Networks, rows: int, level: float, spec: Spec, rng: np.random.Generator
) -> Training:
    gradient, mean, square = _zeros(3, *networks.weights.shape)
    return Training(
        level=level,
        epochs=spec.epochs,
        batch=spec.batch,
        is_adadelta=spec.optimiser == "adadelta",
        dropout=float(spec.dropout),
        l1=float(spec.penalty * (1 - spec.l2_share)),
        l2=float(spec.penalty * spec.l2_share),
        gradient=gradient,
        mean=mean,
        square=square,
        order=np.arange(rows, dtype=np.int64),
        order_seed=int(rng.integers(2**32)),
        streams=rng.integers(2**32, size=(1, 1, networks.sizes[0], LANES), dtype=np.uint32),
    )


def _zeros(*shape: int) -> Singles:
    """Aligned, because lanes that straddle two cache lines take twice as long to load."""
    size = 4 * math.prod(shape)
    memory = np.zeros(size + CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return memory[start : start + size].view(np.float32).reshape(shape)
