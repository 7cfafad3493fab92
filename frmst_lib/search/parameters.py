"""The search's settings. The paper names most of them and gives a value for none."""

import math
from dataclasses import dataclass, fields, replace
from typing import Any

from ..model.checks import InputError, whole
from ..model.graph import Graph

STARTS = ("greedy", "random", "cheapest")


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """Settings for `tabu_search`. A field left at None is scaled to the graph.

    Examples
    --------
    >>> settings = fr.Parameters(tenure=5, path_relinking=False)
    >>> settings.scaled(fr.examples.polska().network).small_depth
    2
    """

    start: str | None = None  #: VI.A, "greedy", "random" or "cheapest" (the lowest c.x)
    tenure: int | None = None  #: VI.D, how many moves an edge stays in TabuList
    patience: int | None = None  #: VI.C, fruitless moves that end best improvement
    small_depth: int | None = None  #: a1, edges added by a small oscillation
    large_depth: int | None = None  #: a2, edges added by a large oscillation
    max_small: int = 3  #: MAX_Small, the limit for NISmall
    max_large: int = 2  #: MAX_Large, the limit for NILarge
    max_k: int = 2  #: Max_k, diversifications between two intensifications
    diversify_edges: int | None = None  #: a3, edges removed by diversification
    long_tenure: int | None = None  #: Step 7, the "long tabu tenure" of those edges
    elite_size: int = 8  #: VI.G, how many elite solutions are kept
    max_iter: int = 4  #: Max_Iter, the limit for UNRIter

    first_improvement: bool = True  #: VI.C
    best_improvement: bool = True  #: VI.C
    tabu_list: bool = True  #: VI.D
    aspiration: bool = True  #: VI.E
    small_oscillation: bool = True  #: VI.F, Steps 2 and 3
    large_oscillation: bool = True  #: VI.F, Steps 4 and 5
    diversification: bool = True  #: VI.G, Step 7
    intensification: bool = True  #: VI.G, Step 8
    path_relinking: bool = True  #: VI.H, Step 9
    prorated_goal: bool = False  #: not in the paper, score k edges against k / (n - 1) of the goal

    def __post_init__(self) -> None:
        if self.start is not None and self.start not in STARTS:
            raise InputError(f"Unknown start {self.start!r}. Choose {', '.join(STARTS)}.")
        for field in fields(self):
            name, value = field.name, getattr(self, field.name)
            if isinstance(field.default, bool):
                if value not in (True, False):
                    raise InputError(f"{name} is a switch: give True or False, not {value!r}.")
            elif name != "start" and not (value is None and field.default is None):
                least = 0 if name.startswith("max_") or name.endswith("tenure") else 1
                object.__setattr__(self, name, whole(name, value, least))
        if self.large_depth and self.large_depth <= (self.small_depth or 1):
            raise InputError(
                f"The paper asks for a1 < a2, but small_depth is {self.small_depth or 1} "
                f"and large_depth is {self.large_depth}."
            )

    def scaled(self, graph: Graph) -> "Parameters":
        """A copy with every None replaced by its default for this graph."""
        spare = int(graph.usable.sum()) - (graph.n - 1)
        room = min(graph.n - 1, spare)  # the most edges in which two trees can differ
        small = self.small_depth or min(2, (self.large_depth or 3) - 1)
        shaken = self.diversify_edges or max(2, min(room // 2, 50))
        tenure = max(1, min(round(math.sqrt(room)), room // 2))
        defaults: dict[str, Any] = {
            "start": "greedy" if graph.n <= 500 else "cheapest",
            "tenure": tenure,
            "patience": min(10 + room, 100),
            "small_depth": small,
            "large_depth": max(small + 1, min(room // 3, 30)),
            "diversify_edges": shaken,
            "long_tenure": 3 * (shaken + (self.tenure or tenure)),
        }
        return replace(self, **{k: v for k, v in defaults.items() if getattr(self, k) is None})
