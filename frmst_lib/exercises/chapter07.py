"""Greedy and local search."""

from ..search import Search
from . import judges
from .checker import Exercise
from .starts import mean_cost_starts


def _climb_timidly(search: Search) -> None:
    while better := (moves := search.exchanges()).where(moves.beat(search.current.score)):
        search.take(better[int(better.z.argmin())])


EXERCISES = {
    "7.1": Exercise(
        judges.formula(
            lambda: "2 * q_f + Q_ff",
            slips=[
                ("Q_ff", "The new edge also varies together with the ones already chosen."),
                ("q_f + Q_ff", "The new edge brings a row of Q and a column."),
            ],
        ),
        "Strike out every term of the exchange's delta that mentions e.",
        "x'Qx gains a row and a column, each summing to q_f, and the corner entry Q_ff.",
        "variance_added = 2 * q_f + Q_ff",
    ),
    "7.2": Exercise(
        judges.number(
            lambda: (45 - 9) * 2,
            tolerance=0,
            slips=[
                (36, "That counts the edges that can enter. Each closes a cycle with some choice."),
                (
                    108,
                    "The entering edge lies on the cycle too, but it cannot be the one to leave.",
                ),
                (324, "Only the edges on the cycle may leave."),
            ],
        ),
        "How many edges are outside the star, and how long is the path between two outer nodes?",
        "45 - 9 = 36 edges can enter, and each closes a triangle with two edges of the star.",
        "star_neighbours = 36 * 2",
    ),
    "7.3": Exercise(
        judges.same_moves(_climb_timidly, mean_cost_starts),
        "List the moves whose z is above search.current.z. While there are any, take the min.",
        "It needs many more moves than the other climbs, and like them ends at a local optimum.",
        """
        def climb_timidly(search):
            while better := [move for move in search.exchanges() if move.z > search.current.z]:
                search.take(min(better, key=by_z), why="it is the smallest improvement")
        """,
    ),
}
