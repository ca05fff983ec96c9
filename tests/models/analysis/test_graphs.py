"""The graph algorithms against networkx."""

import networkx as nx
import numpy as np
import pytest

from tailhouse_models.analysis.network import centrality, communities


def random_graphs(count):
    rng = np.random.default_rng(0)
    for _ in range(count):
        n = int(rng.integers(2, 40))
        weights = rng.exponential(size=(n, n)) * (rng.random((n, n)) < rng.choice([0.04, 0.2, 1]))
        np.fill_diagonal(weights, 0)
        if weights.any():
            yield weights


def test_pagerank_and_cycles_are_networkxs():
    acyclic = 0
    for weights in random_graphs(60):
        graph = nx.from_numpy_array(weights, create_using=nx.DiGraph)
        expected = list(nx.pagerank(graph, tol=1e-14, max_iter=1000).values())
        np.testing.assert_allclose(centrality.pagerank(weights), expected, atol=1e-11)
        has_none = nx.is_directed_acyclic_graph(graph)
        assert np.isnan(centrality.eigenvector(weights)).all() == has_none
        acyclic += has_none
    assert acyclic > 3


def test_louvain_finds_networkxs_communities():
    for seed, weights in enumerate(random_graphs(150)):
        graph = nx.from_numpy_array(weights + weights.T)
        expected = nx.community.louvain_communities(graph, seed=seed)
        labels, modularity = communities.louvain(weights, seed)
        found = [set(np.flatnonzero(labels == label)) for label in set(labels)]
        assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
        assert modularity == pytest.approx(nx.community.modularity(graph, expected), abs=1e-12)
