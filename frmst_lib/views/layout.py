"""Where nodes, edges and names go. The stepper and the figures share these places."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import networkx as nx
import numpy as np

from ..model.checks import Floats, TooLargeError
from ..model.network import Network

WIDTH, HEIGHT = 520, 400  # the canvas; y grows downwards
MAX_NODES, MAX_EDGES = 300, 2_000
MAX_NAMED = 30  # with more nodes, names would cover the drawing
MAX_NAME = 18
LETTER, LINE = 8.6, 17  # the size of a name's letters on the canvas


class Layout(NamedTuple):
    """Places on the canvas."""

    nodes: Floats  # (n, 2)
    names: Floats  # (n, 2): the middle of each name
    curves: Floats  # (m, 4, 2): each edge as a cubic Bezier curve
    middles: Floats  # (m, 2): where an edge's label goes


def short_name(node: object) -> str:
    """A node's name, cut to fit a drawing."""
    name = str(node)
    return name if len(name) <= MAX_NAME else name[: MAX_NAME - 1] + "…"


def can_draw(network: Network) -> bool:
    """Whether the network is small enough to draw."""
    return network.n <= MAX_NODES and network.m <= MAX_EDGES


@lru_cache(maxsize=16)
def layout(network: Network) -> Layout:
    """Use the network's positions if it has them, and spread the nodes out if not."""
    if not can_draw(network):
        raise TooLargeError(
            f"A network of {network.n:,} nodes and {network.m:,} edges is too large to draw: the "
            f"limit is {MAX_NODES} nodes and {MAX_EDGES:,} edges. Read the result's summary, or "
            "network.table(result.tree), instead."
        )
    widths = np.array([LETTER * len(short_name(node)) for node in network.nodes])
    margin = np.array([min(24 + widths.max() / 3, 60), 28])
    if network.positions:
        nodes = _fitted(np.array(list(network.positions.values())), margin)
    else:
        nodes = _spread_out(network, margin)
    curves = _curves(network, nodes)
    names = _names(nodes, curves, widths)
    letters = names[:, None] + widths[:, None, None] * np.array([(-0.4, 0), (0, 0), (0.4, 0)])
    return Layout(nodes, names, curves, _middles(curves, letters.reshape(-1, 2)))


def _middles(curves: Floats, taken: Floats) -> Floats:
    """Halfway along each edge, unless a name, a label or another edge is there already."""
    t = np.array([0.5, 0.38, 0.62, 0.28, 0.72])[:, None]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    start, along = curves[:, 0], curves[:, 3] - curves[:, 0]
    length = np.linalg.norm(along, axis=1, keepdims=True)
    # A label would hide a short edge, so it goes beside it.
    aside = np.where(length < 42, 14 * along[:, ::-1] * [1, -1] / np.maximum(length, 1), 0)
    places = np.vstack([np.full((len(curves), 2), -1e6), taken])
    for j, options in enumerate(weights @ curves + aside[:, None]):
        room = np.linalg.norm(options[:, None] - places, axis=2).min(axis=1)
        others = np.delete(_distances(options, start, along), j, axis=1).min(axis=1, initial=WIDTH)
        places[j] = options[(np.minimum(room, 26) + np.minimum(others, 12)).argmax()]
    return places[: len(curves)]


def _distances(points: Floats, start: Floats, along: Floats) -> Floats:
    """From each point to each straight edge."""
    offset = points[:, None] - start
    share = np.clip((offset * along).sum(axis=2) / ((along**2).sum(axis=1) + 1e-9), 0, 1)
    return np.asarray(np.linalg.norm(offset - share[..., None] * along, axis=2))


def _spread_out(network: Network, margin: Floats) -> Floats:
    """Places for nodes that have none. For a small network, the clearest of several tries."""
    graph: nx.Graph[int] = nx.empty_graph(network.n)
    graph.add_edges_from(zip(network.tail.tolist(), network.head.tolist(), strict=True))
    tries = [nx.kamada_kawai_layout(graph) if nx.is_connected(graph) else nx.circular_layout(graph)]
    if network.n <= MAX_NAMED:
        tries += [nx.spring_layout(graph, k=4 / network.n**0.5, seed=seed) for seed in range(30)]
    options = []
    for places in tries:
        points = np.array([places[i] for i in range(network.n)])
        points -= points.mean(axis=0)
        options.append(_fitted(points @ np.linalg.svd(points)[2].T, margin))  # longest side across
    return max(options, key=lambda points: _clearance(network, points))


def _clearance(network: Network, points: Floats) -> float:
    """High when no node lies near another's edge, and the edges are short."""
    start, along = points[network.tail], points[network.head] - points[network.tail]
    distance = _distances(points, start, along)
    distance[network.tail, range(network.m)] = distance[network.head, range(network.m)] = WIDTH
    return float(distance.min() / (np.linalg.norm(along, axis=1).mean() + 1))


def _fitted(points: Floats, margin: Floats) -> Floats:
    """Fill the canvas, stretching one direction by at most two fifths."""
    canvas, extent = np.array([WIDTH, HEIGHT]), np.ptp(points, axis=0)
    scale = (canvas - 2 * margin) / np.maximum(extent, 1e-9 * extent.max() or 1)
    scale = np.minimum(scale, 1.4 * scale.min()) * [1, -1]
    return np.asarray((points - points.min(axis=0) - extent / 2) * scale + canvas / 2)


def _curves(network: Network, nodes: Floats) -> Floats:
    """Straight lines, except that parallel edges fan out and a self-loop is a small loop."""
    pairs = [(min(u, v), max(u, v)) for u, v in zip(network.tail, network.head, strict=True)]
    total, seen = Counter(pairs), Counter[tuple[int, int]]()
    curves = np.empty((network.m, 4, 2))
    for j, pair in enumerate(pairs):
        start, end = nodes[list(pair)]
        along = end - start
        if pair[0] == pair[1]:
            reach = 28 + 8 * seen[pair]
            curves[j] = start + np.array([(0, 0), (-reach, -reach), (reach, -reach), (0, 0)])
        else:
            across = along[::-1] * [1, -1] / (np.linalg.norm(along) or 1)
            bend = across * (seen[pair] - (total[pair] - 1) / 2) * min(36, 150 / total[pair])
            curves[j] = start, start + along / 3 + bend, end - along / 3 + bend, end
        seen[pair] += 1
    return curves


def _names(nodes: Floats, curves: Floats, widths: Floats) -> Floats:
    """Put each name on the side of its node where it hides the least."""
    share = np.append(np.linspace(0.03, 0.97, 21), [0.45, 0.5, 0.55] * 3)[
        :, None, None
    ]  # labels too
    on_edges = (curves[:, 0] * (1 - share) + curves[:, 3] * share).reshape(-1, 2)
    on_edges = on_edges[:: 1 + len(on_edges) // 3000]  # a sample will do in a crowd
    sides = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -0.7), (-1, -0.7), (1, 0.7), (-1, 0.7)])
    halves = np.column_stack([widths / 2, np.full(len(widths), LINE / 2)])
    places = np.full_like(nodes, -1e6)
    for i in [*range(len(nodes))] * 2:  # the second pass knows where the later names went
        places[i] = -1e6
        options = nodes[i] + sides * (halves[i] + 8)

        def hidden(points: Floats, room: Floats, options: Floats = options) -> Floats:
            return np.asarray((np.abs(options[:, None] - points) < room).all(axis=2).sum(axis=1))

        outside = ((options < halves[i]) | (options > [WIDTH, HEIGHT] - halves[i])).any(axis=1)
        cost = hidden(on_edges, halves[i] + 5) + 12 * hidden(nodes, halves[i] + 5)
        places[i] = options[
            (cost + 30 * hidden(places, halves[i] + halves) + 99 * outside).argmin()
        ]
    return places
