"""Everything that the stepper's script needs, as plain JSON values."""

import math
from typing import Any

from ..model.problem import NOISE, Problem
from ..model.quadratic import DenseQ, as_array
from ..search.trace import Trace
from . import story
from .layout import HEIGHT, MAX_NAMED, WIDTH, layout, short_name
from .style import SHORT_PHASES, phase_colours

MAX_MOVES = 20_000
MAX_WORK = 1e9  # moves times nodes times edges, for scoring the rivals of every move
MAX_GAME_NUMBERS = 250_000


def shown_moves(trace: Trace, first: int) -> range:
    """The moments that one stepper can hold, from `first` on."""
    network = trace.problem.network
    most = min(MAX_MOVES, int(MAX_WORK / (network.n * network.m)))
    return range(first, min(len(trace), first + most) + 1)


def script_data(trace: Trace, shown: range) -> dict[str, Any]:
    """The drawing, the state at the first shown moment, and a frame for each moment."""
    network, places = trace.problem.network, layout(trace.problem.network)
    frames: list[dict[str, Any]] = []
    step = None
    for state in trace.replay():
        if len(state) == shown.start:
            opening = state.now()
            frames.append(_opening_frame(state) | {"step": step})
        if len(state) == shown[-1]:
            break
        move = trace.moves[len(state)]
        step = move.steps[-1] if move.steps else step
        if len(state) >= shown.start:
            rivals = [[*r[:2], _json(round(r.z, 6)), r.mark] for r in story.rivals(state, move)]
            frames.append(
                {
                    "add": move.added,
                    "drop": move.removed,
                    "z": _json(move.z),
                    "tree": move.is_tree,
                    "best": move.new_best,
                    "phase": move.phase,
                    "tenure": move.tenure,
                    "step": step,
                    "via": sorted(set(move.steps)),
                    "counters": move.counters,
                    "says": story.sentence(state, move),
                    "rivals": rivals,
                }
            )
    note = ""
    if len(shown) <= len(trace):
        note = (
            f"Showing moves {shown.start:,} to {shown[-1]:,} of {len(trace):,}. "
            "Stepper(result, first=…) shows others."
        )
    return {
        "size": [WIDTH, HEIGHT],
        "names": [short_name(node) for node in network.nodes],
        "allNamed": network.n <= MAX_NAMED,
        "nodes": places.nodes.round(1).tolist(),
        "namePlaces": places.names.round(1).tolist(),
        "ends": list(zip(network.tail.tolist(), network.head.tolist(), strict=True)),
        "labels": [network.label(j) for j in range(network.m)],
        "curves": places.curves.round(1).tolist(),
        "middles": places.middles.round(1).tolist(),
        "first": shown.start,
        "edges": opening.edges,
        "bans": list(opening.tabu.items()),
        "residence": opening.residence.tolist(),
        "bestBefore": _json(opening.best.score.z) if opening.best else None,
        "bestOfAll": _json(trace.best.score.z) if trace.best else None,
        "frames": frames,
        "colours": list(phase_colours([frame["phase"] for frame in frames]).items()),
        "shortPhases": list(SHORT_PHASES.items()),
        "marks": story.MARKS,
        "steps": story.STEPS,
        "objective": _objective(trace.problem),
        "note": note,
    }


def _opening_frame(state: Trace) -> dict[str, Any]:
    current = state.current
    if current.is_tree:
        says = f"We begin with a tree whose z is {story.number(current.z)}."
    elif len(current.edges):
        says = f"We begin with {len(current.edges)} edges that are not a spanning tree."
    else:
        says = "No edge is chosen yet."
    blank: dict[str, Any] = dict.fromkeys(("add", "drop", "via", "counters", "rivals"), ())
    facts = {"z": _json(current.z), "tree": current.is_tree, "best": False, "tenure": 0}
    return blank | facts | {"phase": "start", "says": says}


def _objective(problem: Problem) -> dict[str, Any] | None:
    """g, c and Q, so that the script can score the reader's own moves."""
    Q, common = problem.Q, {"g": problem.g, "c": problem.c.tolist(), "noise": NOISE}
    if math.prod((Q.matrix if isinstance(Q, DenseQ) else Q.factors).shape) > MAX_GAME_NUMBERS:
        return None
    common["diagonal"] = Q.diagonal.tolist()
    if isinstance(Q, DenseQ):
        return common | {"matrix": Q.matrix.tolist()}
    return common | {"own": Q.own.tolist(), "factors": as_array(Q.factors).tolist()}


def _json(z: float) -> float | str:
    """JSON has no infinity, but JavaScript's Number() reads it from a string."""
    return z if math.isfinite(z) else "Infinity" if z > 0 else "-Infinity"
