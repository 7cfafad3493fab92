"""Long-term memory (section VI.G): diversification by residence, intensification by elites."""

import numpy as np

from .start import add_best
from .state import Search


def diversify(search: Search) -> None:
    """Step 7: ban the longest-serving edges, and rebuild the tree from the least-used ones."""
    search.phase, current, residence = "diversification", search.current, search.residence
    longest_first = current.edges[np.argsort(-residence[current.edges], kind="stable")]
    removed = longest_first[: search.setting("diversify_edges")]
    for edge in removed:
        why = "no edge of the tree has been resident for longer"
        search.change(None, edge, why, search.setting("long_tenure"), among=edge)
    while not current.is_tree:
        joining = current.joining_edges()
        if len(fresh := np.setdiff1d(joining, removed)):
            least_used = fresh[residence[fresh] == residence[fresh].min()]
            why = "of the edges that fit, none has been resident for less time"
            add_best(search, why, least_used, search.setting("tenure"))
        else:
            add_best(search, "only an edge that was just removed can reconnect the tree", joining)


def intensify(search: Search) -> None:
    """Step 8: build a tree from the edges that the elite solutions agree on."""
    search.phase, current, elites = "intensification", search.current, search.elites.trees
    votes = np.zeros(search.problem.network.m, dtype=int)
    for tree in elites:
        votes[list(tree)] += 1
    search.jump([], "intensification starts from no edges at all")
    while not current.is_tree:
        joining = current.joining_edges()
        most = joining[votes[joining].argmax()]
        if 2 * votes[most] > len(elites):
            search.budget.spend(0)
            search.change(add=most, why="most of the elite trees hold it", among=most)
        elif votes[most]:
            why = "of the remaining elite edges, it gives the highest z"
            add_best(search, why, joining[votes[joining] > 0])
        else:
            add_best(search, "no elite edge fits, and of the others it gives the highest z")
