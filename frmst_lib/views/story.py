"""A trace told in words: a sentence for each move, and the moves that it was chosen over."""

import math
from typing import NamedTuple

import numpy as np

from ..model.network import Network
from ..search.moves import NO_EDGE, Candidates
from ..search.state import FORCED
from ..search.trace import Move, Trace

RIVALS = 5
MARKS = {"chosen": "✓ chosen", "tabu": "✕ tabu", "aspirated": "★ aspirated", "forced": "✓ forced"}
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
    """A move that was on offer."""

    add: int
    remove: int
    z: float
    mark: str  # "chosen", "tabu", "aspirated", "forced" (chosen though tabu) or ""


def number(z: float) -> str:
    """z as the stepper writes it."""
    return (f"{z:.3f}" if math.isfinite(z) else "∞" if z > 0 else "-∞").replace("-", "−")


def action(network: Network, added: tuple[int, ...], removed: tuple[int, ...]) -> str:
    """What a move does, such as "Add A–B and drop C–D"."""
    parts = [
        f"{verb} {network.label(edges[0]) if len(edges) == 1 else f'{len(edges)} edges'}"
        for verb, edges in (("add", added), ("drop", removed))
        if edges
    ]
    text = " and ".join(parts) or "change nothing"
    return text[0].upper() + text[1:]


def sentence(before: Trace, move: Move) -> str:
    """One sentence on the move that follows the state `before`."""
    old, outcome = before.current, ""
    if move.is_tree and old.is_tree and move.z != old.z:
        outcome = f"; z {'rises' if move.z > old.z else 'falls'} to {number(move.z)}"
    elif move.is_tree:
        outcome = f"; z of the tree is {number(move.z)}"
    why = f": {move.why.rstrip('.')}" if move.why else ""
    best = ", a new best" if move.new_best and before.best else ""
    return f"{action(old.network, move.added, move.removed)}{why}{outcome}{best}."


def rivals(before: Trace, move: Move) -> list[Rival]:
    """The best few moves of the same kind as `move`, by falling z. It is always among them."""
    moves = _offered(before, move)
    if moves is None:
        return []
    if move.among is not None:
        moves = moves.within(move.among + move.added + move.removed)
    made = (moves.add == (*move.added, NO_EDGE)[0]) & (moves.remove == (*move.removed, NO_EDGE)[0])
    if not made.any():
        return []
    chosen, last = int(made.argmax()), min(RIVALS, len(moves)) - 1
    top = np.argpartition(-moves.z, last)[: last + 1].tolist()
    top.sort(key=lambda i: (-moves.z[i], i != chosen, moves.mean[i], i))
    shown = moves.where(np.array(top if chosen in top else [*top[:last], chosen]))
    found, aspirated = [], move.new_best and move.why != FORCED
    for add, remove, z, wait in zip(
        shown.add, shown.remove, shown.z, before.tabu.wait(shown), strict=True
    ):
        if (add, remove) != (moves.add[chosen], moves.remove[chosen]):
            mark = "tabu" if wait else ""
        else:
            mark = "chosen" if not wait else "aspirated" if aspirated else "forced"
        found.append(Rival(int(add), int(remove), float(z), mark))
    return found


def _offered(before: Trace, move: Move) -> Candidates | None:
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
