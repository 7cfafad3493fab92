"""Ready-made problems. docs/examples.md explains each one's figures."""

import zlib
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from ..model.checks import InputError, whole
from ..model.covariance import Covariance
from ..model.goal import Goal
from ..model.network import Network
from ..model.problem import Problem
from .families import contractors, districts, hedged_pairs
from .generators import random_network, random_problem
from .modelling import flattened

__all__ = [
    "contractors",
    "districts",
    "germany50",
    "hedged_pairs",
    "nobel_eu",
    "polska",
    "random_network",
    "random_problem",
    "rugged",
    "villages",
]


def villages(measure: str = "possibility", level: float = 0.5) -> Problem:
    """Five villages and seven independent links, small enough to work by hand."""
    links = {  # centre, left spread, right spread, deviation of the centre
        ("A", "B"): (23, 4, 2, 2),
        ("A", "C"): (22, 2, 6, 8),
        ("B", "C"): (20, 2, 2, 5),
        ("B", "D"): (19, 4, 2, 4),
        ("C", "D"): (23, 4, 2, 1),
        ("C", "E"): (24, 2, 2, 2),
        ("D", "E"): (22, 4, 2, 8),
    }
    center, left, right, sd = np.transpose(list(links.values()))
    places = {"A": (0, 1), "B": (1.6, 2), "C": (2, 0), "D": (3.8, 1.9), "E": (4.4, 0.2)}
    cov = Covariance.independent(sd)
    network = Network(links, center, left, right, cov, positions=places, name="villages")
    return Problem(network, Goal(full=80, none=100), level, measure)


def rugged(seed: int, nodes: int = 8, edges: int = 14) -> Problem:
    """Up to 26 lettered nodes with dense correlation: small, but with local optima."""
    nodes = whole("nodes", nodes)
    if nodes > len(ascii_uppercase):
        raise InputError(f"{nodes} nodes need more than 26 letters. Use random_problem instead.")
    problem = random_problem(nodes, edges, "dense", seed)
    network, letter = problem.network, ascii_uppercase[:nodes]
    pairs = [(letter[u], letter[v]) for u, v in zip(network.tail, network.head, strict=True)]
    name = f"rugged({seed})" if (nodes, edges) == (8, 14) else f"rugged({seed}, {nodes}, {edges})"
    lettered = network.replace(edges=pairs, nodes=letter, positions=None, name=name)
    return problem.replace(network=lettered)


class Contract(NamedTuple):
    """A way to get a link. All figures but the first are shares of the link's mean cost."""

    price: float  # for one kilometre
    left: float
    right: float
    own_sd: float
    market_sd: float  # one rent index moves all leased links
    regional_sd: float  # wages in the west, or in the east


CONTRACTS = {
    "leased": Contract(0.80, left=0.02, right=0.04, own_sd=0.10, market_sd=0.40, regional_sd=0),
    "dug": Contract(0.95, left=0.12, right=0.16, own_sd=0.08, market_sd=0, regional_sd=0.05),
    "fixed": Contract(1.00, left=0.02, right=0.02, own_sd=0.03, market_sd=0, regional_sd=0),
}


def polska(measure: str = "possibility", level: float = 0.7) -> Problem:
    """The Polish backbone from SNDlib: 12 cities, 18 links. The costs are invented."""
    return Problem(_backbone("polska", 453), Goal(full=1500, none=1850), level, measure)


def nobel_eu(measure: str = "possibility", level: float = 0.7) -> Problem:
    """A European backbone from SNDlib: 28 cities, 41 links. The costs are invented."""
    return Problem(_backbone("nobel-eu", 326), Goal(full=9000, none=12_000), level, measure)


def germany50(measure: str = "possibility", level: float = 0.7) -> Problem:
    """A German backbone from SNDlib: 50 cities, 88 links. The costs are invented."""
    return Problem(_backbone("germany50", 161), Goal(full=3400, none=4300), level, measure)


def _backbone(name: str, deal: int) -> Network:
    """A real topology with real lengths. `deal` picks which link gets which contract."""
    import topohub

    data = topohub.get(f"sndlib/{name}", use_names=True)
    places = {node["id"]: node["pos"] for node in data["nodes"]}
    edges = [(link["source"], link["target"]) for link in data["edges"]]
    # A checksum of the names, unlike a random generator, is the same in every NumPy.
    kinds = [list(CONTRACTS)[zlib.crc32(f"{deal} {u} {v}".encode()) % 3] for u, v in edges]
    price, left, right, own, market, regional = np.transpose([CONTRACTS[kind] for kind in kinds])
    center = np.round(price * [link["dist"] for link in data["edges"]])

    longitude = np.array([places[u][0] + places[v][0] for u, v in edges])
    east = longitude > np.median(longitude)
    shared = center[:, None] * np.column_stack([market, regional * ~east, regional * east])
    # When prices rise, the overrun on the right grows with them.
    loadings = np.vstack([shared, 0 * shared, right[:, None] * shared])
    sd = np.concatenate([own * center, 0.1 * left * center, 0.1 * right * center])
    network = Network(
        edges,
        center,
        left * center,
        right * center,
        Covariance.factor(loadings, sd),
        groups=kinds,
        name=name,
        notes=["Cities, links and lengths are from SNDlib; prices and uncertainty are invented."],
    )
    on_map = flattened(np.array([places[node] for node in network.nodes]))
    return network.replace(positions=dict(zip(network.nodes, on_map, strict=True)))
