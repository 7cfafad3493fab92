"""The chapters' small widgets: some controls over one picture."""

from .base import Explorer
from .fuzzy import degrees_explorer, fuzzy_cost_explorer
from .hull import hull_explorer
from .models import best_tree_explorer, measures_explorer
from .simulation import simulation_explorer
from .trees import edge_picker

__all__ = [
    "Explorer",
    "best_tree_explorer",
    "degrees_explorer",
    "edge_picker",
    "fuzzy_cost_explorer",
    "hull_explorer",
    "measures_explorer",
    "simulation_explorer",
]
