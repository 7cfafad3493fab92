"""Strategic oscillation (section VI.F): leave the spanning trees, and come back elsewhere."""

from .state import FORCED, Search


def oscillate(search: Search, depth: int, phase: str = "oscillation") -> None:
    """Add `depth` edges by the addition rule, then remove cycle edges by the remove rule."""
    search.phase, current = phase, search.current
    depth = min(depth, len(current.spare_edges()))
    # The bans must last until the way back, or removal would simply undo addition.
    tenure = max(search.setting("tenure"), 2 * depth)
    for _ in range(depth):
        move, wait = search.choose(current.additions(current.spare_edges()))
        why = "of the additions that are not tabu, it gives the highest z"
        search.take(move, FORCED if wait else why, tenure)
    for _ in range(depth):
        move, wait = search.choose(current.removals(current.cycle_edges()))
        why = "of the cycle edges that are not tabu, its removal gives the highest z"
        search.take(move, FORCED if wait else why, search.setting("tenure"))
