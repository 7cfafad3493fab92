"""Fuzzy random minimum spanning trees: the model, the tabu search, and proofs.

``import frmst_lib as fr`` needs only NumPy and SciPy. Names that draw, do algebra or read tables
load their libraries when they are first used.
"""

from importlib import import_module
from typing import Any

from . import _moved  # noqa: F401
from .data import examples
from .data.modelling import add_uncertainty, largest_component, suggest_goal
from .exact import all_trees, count_trees
from .experiment import ablations, experiment, gains, shortfall
from .model.checks import InputError, TooLargeError
from .model.covariance import Covariance
from .model.fuzzy import FuzzyNumber
from .model.goal import Goal
from .model.network import Network
from .model.problem import Problem
from .model.shapes import SHAPES, Shape
from .objectives import best_level, degree_moments
from .reading import ReadingWarning, attach_positions, estimate_from_history, read_network
from .saving import export_links, load, save
from .search import Parameters, Result, Search, Subgraph, Trace, improve, tabu_search
from .search.baselines import restarted_local_search
from .solve import certify, solve
from .verify.simulation import Simulation, degrees, simulate

__version__ = "1.0.0"

_LAZY = {
    "Scratchpad": "views.scratchpad",
    "Stepper": "views.stepper",
    "as_goal": "verify.curves",
    "as_shape": "verify.curves",
    "check_steps": "verify.steps",
    "derive": "verify.derivation",
    "multiplied_out": "verify.derivation",
    "scalar": "verify.derivation",
    "verify_formula": "verify.formula",
}

__all__ = [
    "SHAPES",
    "Covariance",
    "FuzzyNumber",
    "Goal",
    "InputError",
    "Network",
    "Parameters",
    "Problem",
    "ReadingWarning",
    "Result",
    "Search",
    "Shape",
    "Simulation",
    "Subgraph",
    "TooLargeError",
    "Trace",
    "ablations",
    "add_uncertainty",
    "all_trees",
    "attach_positions",
    "best_level",
    "certify",
    "count_trees",
    "degree_moments",
    "degrees",
    "estimate_from_history",
    "examples",
    "experiment",
    "export_links",
    "gains",
    "improve",
    "largest_component",
    "load",
    "read_network",
    "restarted_local_search",
    "save",
    "shortfall",
    "simulate",
    "solve",
    "suggest_goal",
    "tabu_search",
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted([*__all__, *_LAZY])
