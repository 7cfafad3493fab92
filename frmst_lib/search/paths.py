"""The paths of a spanning tree, as a table that finds many cycles at once."""

import numpy as np

from ..model.checks import Bools, Ints, TooLargeError
from ..model.graph import Graph

MAX_NODES = 20_000  # the table takes n * n bytes


def require_searchable(graph: Graph) -> None:
    """Refuse a graph whose table of paths would not fit."""
    if graph.n > MAX_NODES:
        raise TooLargeError(
            f"The tabu search takes up to {MAX_NODES:,} nodes, and this network has {graph.n:,}. "
            "Use fr.solve, which needs no search to find a good tree."
        )


class Paths:
    """Hang a spanning tree from node 0; `above[v, i]` says that `edges[i]` lies above node v.

    The path between two nodes is then the edges above exactly one of them: an exclusive-or.
    """

    def __init__(self, graph: Graph, connected: Ints) -> None:
        """Pick a spanning tree from edges that connect all the nodes."""
        require_searchable(graph)
        self.tail, self.head = graph.tail, graph.head
        touching: list[list[tuple[int, int]]] = [[] for _ in range(graph.n)]
        ends = self.tail[connected].tolist(), self.head[connected].tolist()
        for edge, u, v in zip(connected.tolist(), *ends, strict=True):
            touching[u].append((v, edge))
            touching[v].append((u, edge))
        self.above: Bools = np.zeros((graph.n, graph.n - 1), dtype=bool)
        edges: list[int] = []
        reached, queue = {0}, [0]
        for parent in queue:
            for child, edge in touching[parent]:
                if child not in reached:
                    self.above[child] = self.above[parent]
                    self.above[child, len(edges)] = True
                    edges.append(edge)
                    reached.add(child)
                    queue.append(child)
        self.edges: Ints = np.array(edges, dtype=np.intp)

    def closed_by(self, outside: Ints) -> Bools:
        """For each edge outside the tree, a row that marks the tree edges on its cycle."""
        rows = self.above.take(self.tail[outside], axis=0)
        rows ^= self.above.take(self.head[outside], axis=0)
        return rows

    def exchanges(self, outside: Ints) -> tuple[Ints, Ints]:
        """Every pair of an edge outside the tree and a tree edge on its cycle, as two arrays."""
        cells = self.closed_by(outside).ravel().nonzero()[0]
        rows = cells // len(self.edges)
        cells -= rows * len(self.edges)
        return outside.take(rows), self.edges.take(cells)

    def exchange(self, entering: int, slot: int) -> None:
        """Put an edge in the place of `edges[slot]`, which must lie on its cycle."""
        detour = self.above[self.tail[entering]] ^ self.above[self.head[entering]]
        detour[slot] = False
        # Nodes that hung from the leaving edge now go up the other way round the cycle.
        self.above[self.above[:, slot].nonzero()[0][:, None], detour.nonzero()[0]] ^= True
        self.edges[slot] = entering
