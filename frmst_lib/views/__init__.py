"""Figures and widgets. This is the only part of the library that draws."""

from .explorers import (
    Explorer,
    best_tree_explorer,
    degrees_explorer,
    edge_picker,
    fuzzy_cost_explorer,
    hull_explorer,
    measures_explorer,
    simulation_explorer,
)
from .explorers.base import slider
from .explorers.fuzzy import draw_degree
from .flowchart import draw_flow_chart
from .layout import can_draw
from .objective import Objective
from .plots import compare_trees, draw_network, plot_run
from .scratchpad import Scratchpad
from .stepper import Stepper
from .style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, use_style
from .upload import Upload

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "INK",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "Explorer",
    "Objective",
    "Scratchpad",
    "Stepper",
    "Upload",
    "best_tree_explorer",
    "can_draw",
    "compare_trees",
    "degrees_explorer",
    "draw_degree",
    "draw_flow_chart",
    "draw_network",
    "edge_picker",
    "fuzzy_cost_explorer",
    "hull_explorer",
    "measures_explorer",
    "plot_run",
    "simulation_explorer",
    "slider",
    "use_style",
]
