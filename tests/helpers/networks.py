"""A study of networks alone, each of a kind that breaks some algorithm."""

from itertools import permutations

import numpy as np
import pandas as pd

from helpers.warehouses import Study

EXAMPLE = {"AB": 0.5, "AC": 0.2, "BC": 0.4, "CD": 0.5, "AD": -0.3}
PLANTED = {f"N{i:02}": i % 3 for i in range(18)}


def undirected(weights):
    return [(*ends, weight) for pair, weight in weights.items() for ends in (pair, pair[::-1])]


def edges_only() -> Study:
    rng = np.random.default_rng(10)
    static = {
        "example": undirected(EXAMPLE),
        "planted": [
            (a, b, rng.uniform(0.5, 1) * (0.05 if PLANTED[a] == PLANTED[b] else 0.001))
            for a, b in permutations(PLANTED, 2)
        ],
        "ragged": [
            (a, b, rng.normal(0.4, 0.6))
            for a, b in permutations("ABCDEFG", 2)
            if rng.random() < 0.7
        ],
        "split": undirected({"AB": 0.5, "CD": 0.2}),
        "twins": undirected({"AB": 0.5, "CD": 0.5}),
        "acyclic": [("A", "B", 0.5), ("B", "C", 0.5), ("A", "C", 1)],
        "negative": undirected({"AB": -0.5, "BC": -0.1}),
        "empty": [("A", "B", 0), ("B", "C", 0)],
        "constant": [(a, b, 0.1) for a, b in permutations("ABCD", 2)],
        "pair": [("A", "B", 0.3), ("B", "A", 0.1)],
        "alone": [("A", "A", 1)],
    }
    rows = [(name, None, *edge) for name, edges in static.items() for edge in edges]
    for name, step in (("daily", "B"), ("weekly", "W-FRI")):
        for date in pd.date_range("2024-01-01", "2024-03-15", freq=step):
            rows += [(name, date.date(), a, b, rng.random()) for a, b in permutations("ABC", 2)]
    return Study(
        {
            "edges": pd.DataFrame(
                rows, columns=["network", "date", "source_id", "target_id", "weight"]
            ),
            "entities": pd.DataFrame({"entity_id": [*"ABCD"], "country": [*"XXYY"]}),
        }
    )
