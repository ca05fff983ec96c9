"""DebtRank: how much distress a shock to some nodes adds up to, as each passes it on once."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tailhouse_models.core.arrays import Flags, Floats

SHOCK = 0.1


class Stage(NamedTuple):
    distress: Floats  # (shocks, nodes): h
    is_distressed: Flags  # about to pass its distress on; other nodes with h > 0 have done so
    is_running: Flags  # (shocks,): false for a shock that ended at an earlier stage


def stages(weights: Floats, shocked: Flags) -> Iterator[Stage]:
    """h_i ← min(1, h_i + Σ w_ji·h_j) over the distressed j, for each row of `shocked` at once.

    The first stage is the shock itself, and in the last no node is distressed.
    """
    impact = np.minimum(weights, 1)
    stage = Stage(np.where(shocked, SHOCK, 0.0), shocked, np.ones(len(shocked), dtype=bool))
    yield stage
    while stage.is_distressed.any():
        distress = np.minimum(stage.distress + (stage.distress * stage.is_distressed) @ impact, 1)
        newly_distressed = (distress > 0) & (stage.distress == 0)
        stage = Stage(distress, newly_distressed, stage.is_distressed.sum(axis=1) > 0)
        yield stage


def added_distress(stage: Stage, shocked: Flags, node_values: Floats) -> Floats:
    """Σ v·h − Σ v·h(start) for each shock: its DebtRank, if the stage is the last."""
    return (stage.distress - SHOCK * shocked) @ node_values


def debtrank(weights: Floats, shocked: Flags, node_values: Floats) -> Floats:
    for stage in stages(weights, shocked):
        last = stage
    return added_distress(last, shocked, node_values)
