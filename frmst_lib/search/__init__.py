"""The paper's tabu search (section VI): one file for each part, and the driver that joins them."""

from .driver import run_steps, tabu_search
from .improvement import best_improvement, first_improvement, improve
from .longterm import diversify, intensify
from .moves import Candidate, Candidates
from .oscillation import oscillate
from .parameters import Parameters
from .relinking import relink
from .result import Result
from .start import greedy_start, initial_solution
from .state import Search
from .subgraph import Subgraph
from .trace import Moment, Move, Trace

__all__ = [
    "Candidate",
    "Candidates",
    "Moment",
    "Move",
    "Parameters",
    "Result",
    "Search",
    "Subgraph",
    "Trace",
    "best_improvement",
    "diversify",
    "first_improvement",
    "greedy_start",
    "improve",
    "initial_solution",
    "intensify",
    "oscillate",
    "relink",
    "run_steps",
    "tabu_search",
]
