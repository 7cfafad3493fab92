"""Everything that the stepper's script needs, as plain JSON values."""

import math
from collections.abc import Iterable
from typing import Any

from ..model.checks import InputError, listing
from ..model.problem import NOISE, Problem
from ..model.quadratic import DenseQ, as_array
from ..search.trace import Move, Trace
from . import story
from .layout import HEIGHT, MAX_NAMED, WIDTH, layout, short_name
from .objective import Walk
from .style import BAND_NAMES, phase_colours

MAX_MOVES = 20_000
MAX_WORK = 1e9  # moves times nodes times edges, for scoring the rivals of every move
MAX_GAME_NUMBERS = 250_000
EXTRAS = ("phases", "steps", "residence", "your move")


def shown_moves(trace: Trace, first: int) -> range:
    """The moments that one stepper can hold, from `first` on."""
    network = trace.problem.network
    most = min(MAX_MOVES, int(MAX_WORK / (network.n * network.m)))
    return range(first, min(len(trace), first + most) + 1)


def chosen_extras(trace: Trace, asked: Iterable[str] | None, by_z: bool = True) -> list[str]:
    """The optional parts to show: those asked for, or else those that the trace has a use for."""
    phases, steps = {move.phase for move in trace.moves}, any(move.steps for move in trace.moves)
    if asked is None:
        named = bool(phases - {"search"})
        useful = named, steps, steps or "diversification" in phases, by_z
        return [name for name, wanted in zip(EXTRAS, useful, strict=True) if wanted]
    names = list(asked) if isinstance(asked, Iterable) and not isinstance(asked, str) else [asked]
    if unknown := [repr(name) for name in names if name not in EXTRAS]:
        raise InputError(
            f"extras can contain {listing(map(repr, EXTRAS))}, not {listing(unknown)}."
        )
    if "your move" in names and not by_z:
        raise InputError('"your move" is scored by z, so it cannot go with another objective.')
    return [name for name in EXTRAS if name in names and (steps or name != "steps")]


def script_data(
    trace: Trace, shown: range, extras: Iterable[str] | None = None, walk: Walk | None = None
) -> dict[str, Any]:
    """The drawing, the state at the first shown moment, and a frame for each moment.

    A frame's "value" is z, or what the objective of `walk` puts in its place.
    """
    network, places = trace.problem.network, layout(trace.problem.network)
    extras = chosen_extras(trace, extras, by_z=walk is None)
    frames: list[dict[str, Any]] = []
    step = None
    for state in trace.replay():
        if len(state) == shown.start:
            opening = state.now()
            frames.append(_opening_frame(state, walk) | {"step": step})
        if len(state) == shown[-1]:
            break
        move = trace.moves[len(state)]
        step = move.steps[-1] if move.steps else step
        if len(state) >= shown.start:
            frames.append(_frame(state, move, "phases" in extras, walk) | {"step": step})
    if walk:
        bests = [walk.best[shown.start], walk.best[-1]]
    else:
        bests = [best.score.z if best else math.nan for best in (opening.best, trace.best)]
    note = ""
    if len(shown) <= len(trace):
        note = (
            f"Showing moves {shown.start:,} to {shown[-1]:,} of {len(trace):,}. "
            "Stepper(result, first=…) shows others."
        )
    return {
        "size": [WIDTH, HEIGHT],
        "names": [short_name(node) for node in network.nodes],
        "fullNames": [str(node) for node in network.nodes],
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
        "bestBefore": _json(bests[0]),
        "bestOfAll": _json(bests[1]),
        "frames": frames,
        "colours": list(phase_colours([frame["phase"] for frame in frames]).items()),
        "bandNames": list(BAND_NAMES.items()),
        "marks": story.MARKS,
        "steps": story.STEPS,
        "extras": extras,
        "objective": _objective(trace.problem) if "your move" in extras else None,
        "constraint": _constraint(walk) if walk else None,
        "note": note,
    }


def _frame(before: Trace, move: Move, phases: bool, walk: Walk | None) -> dict[str, Any]:
    facts = {
        "add": move.added,
        "drop": move.removed,
        "tree": move.is_tree,
        "phase": move.phase,
        "tenure": move.tenure,
        "via": sorted(set(move.steps)),
        "counters": move.counters,
    }
    if walk:
        told = {"says": walk.sentence(before, move), "rivals": walk.rivals(before, move)}
        return facts | told | _measured(walk, len(before) + 1)
    return facts | {
        "value": _json(move.z),
        "best": move.new_best,
        "title": story.heading(before, move, phases),
        "says": story.sentence(before, move),
        "rivals": [[*r[:2], _json(round(r.z, 6)), r.mark] for r in story.rivals(before, move)],
    }


def _opening_frame(state: Trace, walk: Walk | None) -> dict[str, Any]:
    current = state.current
    if current.is_tree and walk:
        says = walk.opening(len(state))
    elif current.is_tree:
        says = f"We begin with a tree whose z is {story.number(current.z)}."
    elif len(current.edges):
        says = f"We begin with {len(current.edges)} edges that are not a spanning tree."
    else:
        says = "No edge has been chosen yet."
    frame: dict[str, Any] = dict.fromkeys(("add", "drop", "via", "counters", "rivals"), ())
    frame |= _measured(walk, len(state)) if walk else {"value": _json(current.z), "title": "start"}
    facts = {"tree": current.is_tree, "best": False, "tenure": 0}
    return frame | facts | {"phase": "start", "says": says}


def _measured(walk: Walk, index: int) -> dict[str, Any]:
    return {
        "value": _json(walk.value[index]),
        "held": _json(walk.held[index]),
        "below": bool(walk.below[index]),
        "weight": _json(walk.weight[index]),
        "best": bool(walk.new_best[index]),
        "title": walk.title(index),
    }


def _constraint(walk: Walk) -> dict[str, Any]:
    objective = walk.objective
    return {"names": list(objective.names), "floor": float(objective.floor), "digits": walk.digits}


def _objective(problem: Problem) -> dict[str, Any] | None:
    """g, c and Q, so that the script can score the reader's own moves."""
    Q, common = problem.Q, {"g": problem.g, "c": problem.c.tolist(), "noise": NOISE}
    if math.prod((Q.matrix if isinstance(Q, DenseQ) else Q.factors).shape) > MAX_GAME_NUMBERS:
        return None
    common["diagonal"] = Q.diagonal.tolist()
    if isinstance(Q, DenseQ):
        return common | {"matrix": Q.matrix.tolist()}
    return common | {"own": Q.own.tolist(), "factors": as_array(Q.factors).tolist()}


def _json(z: float) -> float | str | None:
    """JSON has no infinity, but JavaScript's Number() reads it from a string."""
    if math.isnan(z):
        return None
    return float(z) if math.isfinite(z) else "Infinity" if z > 0 else "-Infinity"
