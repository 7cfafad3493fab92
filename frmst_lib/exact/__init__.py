"""Proofs, which the paper lacks: enumeration, the hull method and a bound."""

from .bound import Bound, convex_bound, unreachable_bound
from .enumeration import all_moments, all_trees, best_by_enumeration, count_trees
from .hull import best_on_hull

__all__ = [
    "Bound",
    "all_moments",
    "all_trees",
    "best_by_enumeration",
    "best_on_hull",
    "convex_bound",
    "count_trees",
    "unreachable_bound",
]
