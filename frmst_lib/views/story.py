"""A trace told in words: a sentence for each move, and the moves that it was chosen over."""

import math
from typing import NamedTuple

import numpy as np

from ..model.checks import Bools
from ..model.network import Network
from ..search.moves import NO_EDGE, Candidates
from ..search.state import FORCED
from ..search.trace import Move, Trace

RIVALS = 5
MARKS = {
    "chosen": "✓ chosen",
    "tabu": "✕ tabu",
    "aspirated": "★ aspirated",
    "forced": "✓ forced",
    "barred": "✕ barred",
}
# A trace keeps its reasons, in a saved file too. These are told in plainer words.
PLAINER = {
    "the first edge is drawn at random": "the first edge is chosen at random",
    "no other edge that closes no cycle gives a higher z": (
        "of the edges that join two components, it gives the highest z"
    ),
    FORCED: "every move is tabu, and the tabu status of this one expires first",
    "it is the first improving move that the scan met": (
        "it is the first improving move that was found"
    ),
    "it is tabu, but aspiration admits it because it beats the best tree so far": (
        "it is tabu, but it meets the aspiration criterion"
    ),
    "patience has run out, so the walk returns to its best tree": (
        "too many moves gave no improvement, so the tabu search returns to its best tree"
    ),
    "no edge of the tree has been resident for longer": (
        "of the remaining edges, it has the highest residence frequency"
    ),
    "of the edges that fit, none has been resident for less time": (
        "of the edges that join two components, it has the lowest residence frequency"
    ),
    "only an edge that was just removed can reconnect the tree": (
        "only an edge that was just removed can join two components"
    ),
    "intensification starts from no edges at all": "intensification builds a new tree edge by edge",
    "most of the elite trees hold it": "most of the elite trees contain it",
    "of the remaining elite edges, it gives the highest z": (
        "of the elite trees' edges that join two components, it gives the highest z"
    ),
    "no elite edge fits, and of the others it gives the highest z": (
        "no edge of an elite tree joins two components, and of the others it gives the highest z"
    ),
    "this was the best tree between the two elites": (
        "this was the best tree on the path between the two elite trees"
    ),
}
# These phases choose among only some of the moves, and they ignore tabu status.
GUIDED = ("diversification", "intensification", "path relinking")
STEPS = [
    "initial solution",
    "improvement",
    "small oscillation",
    "new best tree?",
    "large oscillation",
    "new best tree?",
    "k > Max_k?",
    "diversification",
    "intensification",
    "path relinking",
]


class Rival(NamedTuple):
    """A candidate move."""

    add: int
    remove: int
    z: float
    mark: str  # "chosen", "tabu", "aspirated", "forced" (chosen though tabu) or ""


def number(z: float, digits: int = 3) -> str:
    """z as the stepper writes it."""
    return (f"{z:.{digits}f}" if math.isfinite(z) else "∞" if z > 0 else "-∞").replace("-", "−")


def action(network: Network, added: tuple[int, ...], removed: tuple[int, ...]) -> str:
    """What a move does, such as "Add A–B and remove C–D"."""
    parts = [
        f"{verb} {network.label(edges[0]) if len(edges) == 1 else f'{len(edges)} edges'}"
        for verb, edges in (("add", added), ("remove", removed))
        if edges
    ]
    text = " and ".join(parts) or "keep the same edges"
    return text[0].upper() + text[1:]


def deed(before: Trace, move: Move) -> str:
    """What a move does and why, with no full stop."""
    why = f": {PLAINER.get(move.why, move.why).rstrip('.')}" if move.why else ""
    return action(before.current.network, move.added, move.removed) + (why or _effect(before, move))


def _effect(before: Trace, move: Move) -> str:
    """What adding or removing a single edge does to the graph, for a move that gives no reason."""
    if len(changed := move.added + move.removed) != 1:
        return ""
    network, edge = before.current.network, changed[0]
    parts = network.components(before.current.edges[before.current.edges != edge])
    if parts[network.tail[edge]] == parts[network.head[edge]]:
        return ", which creates a cycle" if move.added else ", which breaks a cycle"
    return ", which joins two components" if move.added else ", which splits a component in two"


def heading(before: Trace, move: Move, phases: bool) -> str:
    """The move's phase, if phases are shown. Otherwise, whether z rose or fell."""
    old, kind = before.current, ""
    if move.is_tree and old.is_tree:
        kind = "improving" if move.z > old.z else "worsening" if move.z < old.z else "neutral"
    is_jump = move.among == () or max(len(move.added), len(move.removed)) > 1
    kind = "jump to a tree" if is_jump and move.is_tree else kind and f"{kind} move"
    if not phases or move.phase == "search":
        if kind or not before.best:
            return kind or "building a tree"
        return "back to a spanning tree" if move.is_tree else "not a spanning tree"
    if move.phase == "best improvement":  # the paper's name, though most of its moves lower z
        return f"tabu search, {kind}" if kind else "tabu search"
    return "initial solution" if move.phase == "start" else move.phase


def sentence(before: Trace, move: Move) -> str:
    """One sentence on the move that follows the state `before`."""
    old, outcome = before.current, ""
    if move.is_tree and old.is_tree and move.z != old.z:
        outcome = f"; z {'rises' if move.z > old.z else 'falls'} to {number(move.z)}"
    elif move.is_tree:
        outcome = f"; the {'' if old.is_tree else 'resulting '}tree has z = {number(move.z)}"
    best = ", the best so far" if move.new_best and before.best else ""
    return f"{deed(before, move)}{outcome}{best}."


def rivals(before: Trace, move: Move) -> list[Rival]:
    """The best few moves of the same kind as `move`, by falling z. It is always among them."""
    moves = offered(before, move)
    if moves is None:
        return []
    return [
        Rival(int(moves.add[i]), int(moves.remove[i]), float(moves.z[i]), mark)
        for i, mark in shortlist(before, move, moves, move.new_best)
    ]


def offered(before: Trace, move: Move) -> Candidates | None:
    """The moves that `move` was chosen from, or None if it had no rivals."""
    moves = _of_its_kind(before, move)
    if moves is not None and (move.among is not None or move.phase in GUIDED):
        moves = moves.within((move.among or ()) + move.added + move.removed)
    return moves if moves is not None and _is_made(moves, move).any() else None


def shortlist(
    before: Trace, move: Move, moves: Candidates, new_best: bool
) -> list[tuple[int, str]]:
    """Where the highest few of `moves` stand, and `move` itself, each with its mark."""
    chosen, last = int(_is_made(moves, move).argmax()), min(RIVALS, len(moves)) - 1
    top = np.argpartition(-moves.z, last)[: last + 1].tolist()
    top.sort(key=lambda i: (-moves.z[i], i != chosen, moves.mean[i], i))
    shown = top if chosen in top else [*top[:last], chosen]
    despite = "aspirated" if new_best and move.why != FORCED else "forced"
    waits = before.tabu.wait(moves.where(np.array(shown))) * (move.phase not in GUIDED)
    return [
        (i, (despite if wait else "chosen") if i == chosen else "tabu" if wait else "")
        for i, wait in zip(shown, waits, strict=True)
    ]


def _is_made(moves: Candidates, move: Move) -> Bools:
    add, remove = (*move.added, NO_EDGE)[0], (*move.removed, NO_EDGE)[0]
    return np.asarray((moves.add == add) & (moves.remove == remove))


def _of_its_kind(before: Trace, move: Move) -> Candidates | None:
    """All moves of this kind; None for a jump, which has no rivals."""
    if move.among == ():
        return None
    current = before.current
    match len(move.added), len(move.removed):
        case 1, 1 if current.is_tree:
            return current.exchanges()
        case 1, 0:
            fitting = current.spare_edges() if current.is_connected else current.joining_edges()
            return current.additions(fitting)
        case 0, 1:
            has_cycles = current.is_connected and not current.is_tree
            return current.removals(current.cycle_edges() if has_cycles else current.edges)
    return None
