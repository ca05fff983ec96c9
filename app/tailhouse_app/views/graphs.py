"""A network's edges as a graph and as a matrix, for the pages that show one."""

from typing import Any

import pandas as pd

from tailhouse_app.canvas import Canvas
from tailhouse_app.charts import comparisons
from tailhouse_app.charts.graph import graph
from tailhouse_app.charts.style import PALETTE, Axis
from tailhouse_app.markup import when
from tailhouse_app.marts import Marts

MOST_IN_MATRIX = 50
STRENGTH = Axis("out_strength", "Weight sent")


def ring(marts: Marts, network: str) -> list[str]:
    """Every node that the network ever has, with each country's and sector's side by side."""
    rows = marts.query(
        """
        select entity_id
        from (select distinct entity_id from network_nodes where network = $network)
        left join entities using (entity_id)
        order by region, country, sector, entity_id
        """,
        network=network,
    )
    return list(rows.entity_id)


def edges_of(marts: Marts, key: dict[str, Any]) -> pd.DataFrame:
    rows = marts.rows("network_edges", "source_id, target_id, weight", **key)
    return rows[(rows.source_id != rows.target_id) & (rows.weight != 0)]


def with_groups(canvas: Canvas, marts: Marts, nodes: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """The nodes with a column to colour them by, and its name."""
    traits = marts.rows("entities", "entity_id, country, region, sector, kind")
    nodes = nodes.merge(traits, how="left")
    names = {"louvain": "Louvain community", "infomap": "Infomap community"}
    names = {name: label for name, label in names.items() if name in nodes}
    names |= {name: name.capitalize() for name in traits.columns[1:] if traits[name].notna().any()}
    telling = next((name for name in names if nodes[name].nunique() > 1), "kind")
    by = canvas.choose("colour", "Colour by", names, telling)
    groups = nodes[by].astype("string").fillna("unknown")
    common = groups.value_counts().index[: len(PALETTE) - 1]
    return nodes.assign(**{by: groups.where(groups.isin(common), "other")}), by


def draw_graph(
    canvas: Canvas,
    title: str,
    order: list[str],
    nodes: pd.DataFrame,
    edges: pd.DataFrame,
    by: str,
    size: Axis = STRENGTH,
    meaning: str = "",
) -> None:
    most = edge_limit(canvas)
    pairs = set(
        edges[["source_id", "target_id", "weight"]].round(9).itertuples(index=False, name=None)
    )
    is_directed = any((target, source, weight) not in pairs for source, target, weight in pairs)
    lines = edges if is_directed else edges[edges.source_id < edges.target_id]
    shown = lines.loc[lines.weight.abs().nlargest(most).index]
    reading = f"{meaning} ".lstrip()
    reading += when(
        len(shown) < len(lines), f"The {len(shown):,} strongest of {len(lines):,} links. "
    )
    reading += when(is_directed, "An arrow points to the firm affected. ")
    reading += when((shown.weight < 0).any(), "Red links are positive, and blue negative. ")
    reading += when(lines.empty, "There is no link. ")
    reading += f"A node's size is its {size.title.lower()}."
    canvas.figure(
        title, reading, graph(order, nodes, shown, size, by, is_directed), edges, half=True
    )


def edge_limit(canvas: Canvas) -> int:
    names = {count: f"Strongest {count:,}" for count in (30, 100, 300, 1000)}
    return int(canvas.choose("links", "Links", names, 100))


def draw_matrix(canvas: Canvas, title: str, order: list[str], edges: pd.DataFrame) -> None:
    if edges.empty:
        return
    ends = edges.melt("weight", ["source_id", "target_id"], value_name="id")
    busiest = set(ends.weight.abs().groupby(ends.id).sum().nlargest(MOST_IN_MATRIX).index)
    ids = order if len(order) <= MOST_IN_MATRIX else [i for i in order if i in busiest]
    shown = edges[edges.source_id.isin(ids) & edges.target_id.isin(ids)]
    sides = ("target_id", ids, "Target: affected"), ("source_id", ids, "Source: in distress")
    scale = comparisons.signed_scale(edges.weight)
    some = when(len(ids) < len(order), f" The {len(ids)} most linked of {len(order)} nodes.")
    canvas.figure(
        title,
        f"A dark row sends much risk, and a dark column receives much.{some}",
        comparisons.grid(shown, *sides, Axis("weight", "Weight", ".2g"), scale),
        edges,
        half=True,
    )
