"""A network on a circle. Each node that it ever has keeps one place, whatever the date."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from tailhouse_app.charts.style import BLUE, INK, RED, Axis, colour

SIDE, REACH = 470, 1.36  # pixels; and the edge of the picture, in radii
MOST_LABELS = 130
ARROW_AT = 0.8  # of the way from source to target


def places(ring: Sequence[str]) -> pd.DataFrame:
    """Clockwise from the top."""
    angles = 2 * np.pi * np.arange(len(ring)) / max(len(ring), 1)
    return pd.DataFrame(
        {"x": np.sin(angles), "y": np.cos(angles), "angle": np.degrees(angles)}, ring
    )


def graph(
    ring: Sequence[str], nodes: pd.DataFrame, edges: pd.DataFrame, size: Axis, by: str, arrows: bool
) -> Any:
    spots = places(ring)
    nodes = nodes.join(spots, on="entity_id")
    edges = edges.join(spots[["x", "y"]], on="source_id")
    edges = edges.join(spots[["x", "y"]].add_suffix("2"), on="target_id")
    layers = [*_edge_layers(edges, arrows), _dots(nodes, size, by, len(ring))]
    if len(ring) <= MOST_LABELS:
        layers.append(_labels(nodes, len(ring)))
    return alt.layer(*layers).resolve_scale(size="independent").properties(width=SIDE, height=SIDE)


def _at(rows: pd.DataFrame) -> Any:
    scale = alt.Scale(domain=[-REACH, REACH], nice=False)
    return alt.Chart(rows).encode(
        alt.X("x:Q", axis=None, scale=scale), alt.Y("y:Q", axis=None, scale=scale)
    )


def _edge_layers(edges: pd.DataFrame, arrows: bool) -> list[Any]:
    sizes = edges.weight.abs()
    edges = edges.assign(strength=((sizes - sizes.min()) / (sizes.max() - sizes.min())).fillna(1))
    shade = alt.condition("datum.weight < 0", alt.value(BLUE), alt.value(RED))
    fade = alt.Opacity("strength:Q", legend=None, scale=alt.Scale(domain=[0, 1], range=[0.35, 0.9]))
    width = alt.StrokeWidth(
        "strength:Q", legend=None, scale=alt.Scale(domain=[0, 1], range=[0.7, 2.4])
    )
    tips = ["source_id:N", "target_id:N", alt.Tooltip("weight:Q", format=".3g")]
    lines = _at(edges).mark_rule().encode(fade, width, x2="x2", y2="y2", color=shade, tooltip=tips)
    if not arrows:
        return [lines]
    dx, dy = edges.x2 - edges.x, edges.y2 - edges.y
    heads = edges.assign(
        x=edges.x + ARROW_AT * dx, y=edges.y + ARROW_AT * dy, angle=np.degrees(np.arctan2(dx, dy))
    )
    marks = _at(heads).mark_point(shape="wedge", filled=True, size=380)
    return [lines, marks.encode(fade, alt.Angle("angle:Q", scale=None), color=shade, tooltip=tips)]


def _dots(nodes: pd.DataFrame, size: Axis, by: str, count: int) -> Any:
    largest = min(450, 11_000 / count)
    nodes = nodes.assign(area=nodes[size.field].abs().fillna(0))
    area = alt.Size("area:Q", legend=None, scale=alt.Scale(range=[largest / 6, largest]))
    shade = colour(by, sorted(nodes[by]), by.capitalize()).legend(
        columns=5 if max(map(len, nodes[by]), default=0) < 12 else 3
    )
    dots = _at(nodes).mark_circle(opacity=1, stroke="white", strokeWidth=0.7)
    return dots.encode(area, shade, tooltip=["entity_id:N", f"{by}:N", size.tip()])


def _labels(nodes: pd.DataFrame, count: int) -> Any:
    """Along the radius, and never upside down."""
    out = 1.09 if count < 50 else 1.05
    is_left = nodes.angle > 180
    turn = nodes.angle + np.where(is_left, 90, 270)
    labels = nodes.assign(x=out * nodes.x, y=out * nodes.y, angle=turn % 360, is_left=is_left)
    text = _at(labels).mark_text(
        align=alt.expr("datum.is_left ? 'right' : 'left'"),
        fontSize=10 if count < 70 else 8.5,
        color=INK,
        limit=75,
    )
    return text.encode(alt.Angle("angle:Q", scale=None), text="entity_id:N")
