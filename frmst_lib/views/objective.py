"""A walk seen under an objective of the reader's own, in place of z."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.checks import Bools, Floats, InputError, Ints, number, numbers
from ..search.moves import MARGIN, Candidates
from ..search.trace import Move, Trace
from . import story


@dataclass(frozen=True, eq=False)
class Objective:
    """What a walk minimised, and the floor that it kept to or crossed. It is for `Stepper`.

    A move is scored by ``value + weight * shortfall**power``, where the shortfall is how far
    the constrained quantity lies below the floor.

    Parameters
    ----------
    measure : function
        Takes an array with one spanning tree in each row, as edge indices. Returns two arrays
        with one number for each tree: the value to minimise, and the constrained quantity.
    floor : float
        A tree is feasible if its constrained quantity is at least this.
    weights : float or sequence of float
        The penalty's weight when each move was chosen, or one weight for all. The default,
        infinity, bars the trees below the floor.
    names : (str, str)
        What to call the value and the constrained quantity. Short names fit best.
    power : float

    Examples
    --------
    >>> problem = fr.examples.villages()
    >>> trace = fr.Trace(problem, problem.network.mean_cost_tree())
    >>> def cost_and_chance(trees):
    ...     return problem.c[trees].sum(axis=1), [problem.probability(tree) for tree in trees]
    >>> objective = Objective(cost_and_chance, floor=0.5, names=("cost", "chance"))
    >>> objective.formula(2.5)
    'cost + 2.5 × shortfall'
    >>> fr.Stepper(trace, objective=objective)
    <Stepper at move 0 of 0>
    """

    measure: Callable[[Ints], Any]
    floor: float
    weights: float | Sequence[float] | Floats = math.inf
    names: tuple[str, str] = ("value", "constraint")
    power: float = 1

    def __post_init__(self) -> None:
        if not callable(self.measure):
            raise InputError(f"measure must be a function of many trees, not {self.measure!r}.")
        number("floor", self.floor)
        if number("power", self.power) <= 0:
            raise InputError(f"power must be above 0, not {self.power!r}.")
        if not isinstance(self.names, tuple | list) or [*map(type, self.names)] != [str, str]:
            raise InputError(f'names must be two, like ("variance", "mean"), not {self.names!r}.')

    def of(self, trees: Ints) -> Floats:
        """What `measure` says of these trees, as two rows."""
        found = numbers("What measure returns", self.measure(trees))
        if found.shape != (2, len(trees)):
            raise InputError(
                f"measure got {len(trees)} trees, so it must return two arrays of {len(trees)} "
                f"numbers: the values and the constrained quantities. It gave shape {found.shape}."
            )
        return found

    def is_below(self, held: Floats) -> Bools:
        """Which quantities lie below the floor by more than rounding."""
        return held < self.floor - MARGIN * abs(self.floor)

    def formula(self, weight: float) -> str:
        """The objective in use under this weight."""
        if math.isinf(weight):
            return f"{self.names[0]}, above the floor"
        raised = "" if self.power == 1 else "²" if self.power == 2 else f"^{self.power:g}"
        return f"{self.names[0]} + {float(f'{weight:.3g}'):g} × shortfall{raised}"


class Walk:
    """A trace measured by an objective. Its arrays have an entry for the start and for each move.

    Where the edges are not a spanning tree, `value` and `held` are NaN.
    """

    def __init__(self, trace: Trace, objective: Objective) -> None:
        self.objective, self.weight = objective, _weights(objective.weights, len(trace))
        trees = {len(s): s.current.edges for s in trace.replay() if s.current.is_tree}
        if not trees:
            raise InputError("An objective measures spanning trees, and this trace has none.")
        measured = np.full((2, len(trace) + 1), math.nan)
        measured[:, list(trees)] = objective.of(np.array(list(trees.values())))
        self.value, self.held = measured
        self.below = objective.is_below(self.held)
        self.best = np.fmin.accumulate(np.where(self.below, math.nan, self.value))
        earlier = np.append(math.nan, self.best[:-1])
        self.new_best = ~np.isnan(self.best) & ~(self.best >= earlier - MARGIN * abs(earlier))
        self.digits = [_digits(self.value), _digits(self.held)]

    def title(self, index: int) -> str:
        """The objective by which a move was chosen."""
        return f"Minimise {self.objective.formula(self.weight[index])}"

    def opening(self, index: int) -> str:
        """A sentence on the tree at the first moment shown."""
        (name, held), side = self.objective.names, "below" if self.below[index] else "not below"
        return (
            f"We begin with a tree whose {name} is {self._written(index)[0]}. "
            f"Its {held} is {self._written(index)[1]}, which is {side} the floor."
        )

    def sentence(self, before: Trace, move: Move) -> str:
        """One sentence on the move that follows the state `before`."""
        now, outcome = len(before) + 1, ""
        if move.is_tree:
            value, held = self._written(now)
            change = self.value[now] - self.value[now - 1]
            verb = "rises to" if change > 0 else "falls to" if change < 0 else "is"
            outcome = f"; {self.objective.names[0]} {verb} {value}"
            if self.new_best[now]:
                outcome += ", the best so far"
            if self.below[now]:
                verb = "is still" if self.below[now - 1] else "crosses"
                outcome += f"; {self.objective.names[1]} {verb} below the floor, at {held}"
            elif self.below[now - 1]:
                outcome += f"; {self.objective.names[1]} is back above the floor, at {held}"
        return f"{story.deed(before, move)}{outcome}."

    def rivals(self, before: Trace, move: Move) -> list[list[Any]]:
        """The best few exchanges as [add, remove, score, mark, constrained quantity, is below]."""
        now, tree = len(before) + 1, before.current
        moves = story.offered(before, move) if tree.is_tree and move.is_tree else None
        if moves is None:
            return []
        trees = np.where(tree.edges == moves.remove[:, None], moves.add[:, None], tree.edges)
        score, held = self.objective.of(np.sort(trees, axis=1))
        below, barring = self.objective.is_below(held), math.isinf(self.weight[now])
        if not barring:
            shortfall = np.where(below, self.objective.floor - held, 0)
            score = score + self.weight[now] * shortfall**self.objective.power
        scored = Candidates(moves.add, moves.remove, -score, -held)
        rows = []
        for i, mark in story.shortlist(before, move, scored, bool(self.new_best[now])):
            shown = mark or ("barred" if barring and below[i] else "")
            edges = int(moves.add[i]), int(moves.remove[i])
            rows.append([*edges, float(score[i]), shown, float(held[i]), bool(below[i])])
        return rows

    def _written(self, index: int) -> list[str]:
        pairs = zip((self.value, self.held), self.digits, strict=True)
        return [story.number(series[index], digits) for series, digits in pairs]


def _weights(weights: Any, moves: int) -> Floats:
    """A weight for each moment. The start takes that of the first move."""
    try:
        given = np.array(weights, dtype=float)
    except (TypeError, ValueError):
        given = np.array(math.nan)
    if not (given >= 0).all():
        raise InputError("weights must be numbers, 0 or more. math.inf bars a crossing.")
    if given.ndim == 0:
        return np.full(moves + 1, given)
    if given.shape != (moves,):
        raise InputError(
            f"There are {given.size:,} weights, but the trace has {moves:,} moves. "
            "Give a list with the weight under which each move was chosen, or one number for all."
        )
    return np.append(given[0] if moves else math.inf, given)


def _digits(values: Floats) -> int:
    """Decimals that give a typical value four figures."""
    typical = np.nanmedian(abs(values)) or np.nanmax(abs(values)) or 1
    return min(max(3 - math.floor(math.log10(typical)), 0), 8)
