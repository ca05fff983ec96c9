"""One network on one date."""

from dataclasses import dataclass

import numpy as np

from tailhouse_models.core.arrays import Floats, Ints, Rows


@dataclass(frozen=True)
class Graph:
    key: Rows  # network, level, sample and date
    ids: tuple[str, ...]
    sources: Ints  # positions in `ids`, one for each edge
    targets: Ints
    weights: Floats
    node_values: Floats  # what each node's distress counts for; NaN if unknown
    groups: dict[tuple[str, str], list[int]]  # (kind, name) -> its nodes
    keeps_node_shocks: bool  # whether each single node's DebtRank stages are stored
    holds_amounts: bool  # DebtRank needs weights that are shares, so such a graph has none

    def positive_weights(self) -> Floats:
        """(n, n) by source and target, with 0 for absent and negative edges and self-loops."""
        matrix = np.zeros((len(self.ids), len(self.ids)))
        matrix[self.sources, self.targets] = np.maximum(self.weights, 0)
        np.fill_diagonal(matrix, 0)
        return matrix
