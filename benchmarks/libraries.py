"""What a library would cost where Tailhouse has code of its own. Give it a built warehouse."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import networkx as nx
from statsmodels.tsa.stattools import adfuller

import tailhouse
from harness import PROJECT, Product
from tailhouse.fitting.graphs import graph_work
from tailhouse_models.analysis.network import analysis, centrality
from tailhouse_models.analysis.unit_root import dickey_fuller

EVERY = 10  # of the graphs, so many count as one
PUBLIC_NUMBA = """
from functools import partial
from numba import njit

_jit = partial(njit, error_model="numpy", fastmath={"contract"}, no_cfunc_wrapper=True)
inner = partial(_jit, no_cpython_wrapper=True)
kernel, inlined = inner(), inner(forceinline=True)
reduction = inner(fastmath={"contract", "reassoc"})
entry_point = partial(_jit, nogil=True, cache=True)
"""


def core_seconds(function: Callable[[Any], object], inputs: Sequence[Any]) -> float:
    start = time.thread_time()
    for item in inputs:
        function(item)
    return time.thread_time() - start


def by_networkx(weights: Any) -> None:
    graph = nx.from_numpy_array(weights, create_using=nx.DiGraph)
    with suppress(nx.NetworkXException):
        nx.pagerank(graph, tol=1e-12, max_iter=1000)
        nx.eigenvector_centrality(graph, weight="weight", tol=1e-10, max_iter=1000)


def first_demo(folder: Path, compiling: str | None) -> float:
    """With nothing compiled, and that code in place of solvers/compiling.py."""
    product = Product.at(None, folder)
    if compiling:
        copy = shutil.copytree(PROJECT / "models_py", folder / "models_py")
        (copy / "tailhouse_models/solvers/compiling.py").write_text(compiling)
        path = os.pathsep.join([str(copy), product.variables["PYTHONPATH"]])
        product = Product({**product.variables, "PYTHONPATH": path})
    return product.run("demo", str(folder / "demo")).seconds


def main() -> None:
    with tailhouse.connect(sys.argv[1]) as warehouse:
        graphs = graph_work(analysis.node_rows, warehouse.table("main_intermediate.int_graphs"))
        query = "select list(period_return order by date) from returns group by entity_id"
        series = [values for (values,) in warehouse.sql(query).fetchall()]
    weights = [graph.positive_weights() for graph in graphs.tasks[::EVERY]]
    ours = EVERY * core_seconds(
        lambda w: (centrality.pagerank(w), centrality.eigenvector(w)), weights
    )
    theirs = EVERY * core_seconds(by_networkx, weights)
    print(f"centralities: {ours:.1f} core seconds, and networkx {theirs:.1f}")
    ours = core_seconds(dickey_fuller, series)
    theirs = core_seconds(lambda values: adfuller(values, result_object=True), series)
    print(f"ADF of the returns: {ours:.1f} core seconds, and with statsmodels' lags {theirs:.1f}")
    with tempfile.TemporaryDirectory() as name:
        private, public = (
            first_demo(Path(name, "a"), None),
            first_demo(Path(name, "b"), PUBLIC_NUMBA),
        )
    print(f"a first demo: {private:.0f} s, and by numba's public interface {public:.0f} s")


if __name__ == "__main__":
    main()
