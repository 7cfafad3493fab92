"""Judges for the pieces of chapter 17. Each holds a claim against every tree of a small network.

A piece of a proof can be wrong in two ways. An unsound one is shown a tree that refutes it. A
sound but weak one is told that it is safe, and what it leaves undone.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from ..data import examples
from ..exact import all_moments, all_trees
from ..model.checks import Bools, Floats
from ..model.covariance import Covariance
from ..model.goal import Goal
from ..model.problem import Problem
from . import judges, own_proof
from .calling import Wrong
from .checker import Exercise
from .forms import plain, shown
from .own_proof import Edges
from .pieces import parts, piece

Trials = Callable[[], Iterator[judges.Case]]
ROUNDING = 1e-7
HALVES = (
    "Each half keeps its parent's stretch and both its lists, and adds the edge to one of them. "
    "A half that forgets a rule can meet the same trees for ever."
)


class Listed(Problem):
    """A small problem that knows all its trees.

    Costs are counted in multiples of `unit`. That changes no z, but divides every shortfall.
    """

    def __init__(self, nodes: int, edges: int, seed: int, unit: int = 1) -> None:
        problem = examples.random_problem(nodes, edges, seed=seed)
        network, goal = problem.network, problem.goal
        self.name = f"fr.examples.random_problem({nodes}, {edges}, seed={seed})"
        if unit != 1:
            loadings, sd = network.cov.root()
            network = network.replace(
                center=network.center / unit,
                left=network.left / unit,
                right=network.right / unit,
                cov=Covariance.factor(loadings / unit, sd / unit),
            )
            goal = Goal(goal.full / unit, goal.none / unit)
            self.name += f", with all costs and the goal divided by {unit:,},"
        super().__init__(network, goal, problem.level)

    def list_trees(self) -> "Listed":
        """Fill in `trees`, their rows `x` of zeros and ones, `mean`, `variance` and `scores`."""
        self.trees = list(all_trees(self.network))
        self.x = np.array([np.bincount(tree, minlength=self.network.m) for tree in self.trees])
        self.mean, self.variance = all_moments(self)
        self.scores = (self.g - self.mean) / np.sqrt(self.variance)
        return self

    def obeying(self, inside: Edges, outside: Edges) -> Bools:
        """Which trees hold all of `inside` and none of `outside`."""
        return np.asarray(self.x[:, inside].all(axis=1) & ~self.x[:, outside].any(axis=1))

    def least(self, values: Floats, among: Bools) -> tuple[float, Edges]:
        """The least value among some trees, and the tree that has it; inf if there are none."""
        place = np.where(among, values, np.inf).argmin()
        return (values[place], self.trees[place]) if among.any() else (np.inf, [])

    def edges(self, answer: Any, name: str) -> Edges:
        """A reader's list of edges."""
        if not isinstance(answer, list) or not all(
            isinstance(j, int | np.integer) and 0 <= j < self.network.m for j in answer
        ):
            raise Wrong(f"Give {name} as a list of edge indices. An array has .tolist().")
        for j in answer:
            if answer.count(j) > 1:
                raise Wrong(f"Edge {j} stands more than once in {name}. List each edge once.")
        return sorted(int(j) for j in answer)


@cache
def listed(seed: int) -> Listed:
    """Six towns and eleven links."""
    return Listed(6, 11, seed).list_trees()


def proof_piece(
    ours: Any,
    trials: Trials,
    audit: Callable[..., None],
    hint: str,
    reasoning: str,
    if_endless: str = "",
) -> Exercise:
    """A piece that `audit(yours, ours, *arguments)` judges, by raising Wrong or not."""

    def compare(case: str, yours: Any, right: Any, _: judges.Slips) -> None:
        try:
            audit(yours, right, *dict(trials())[case])
        except Wrong as fault:
            raise Wrong(f"Take {case}. {fault}") from None

    return piece(ours, trials, compare, (), hint, reasoning, if_endless)


def _number(value: Any, name: str) -> float:
    if isinstance(value := plain(value), bool) or not isinstance(value, int | float):
        raise Wrong(f"Give {name} as one number.")
    if np.isnan(value):
        raise Wrong(f"Your {name} is NaN.")
    return float(value)


def stretches() -> Iterator[judges.Case]:
    for g, z, lo, hi in (100, 2, 3, 7), (28, 0.5, 0, 4), (-5, 1.3, 2.5, 2.75):
        yield f"g = {g}, z = {z}, lo = {lo} and hi = {hi}", (g, z, lo, hi)


def audit_chord(yours: Any, _: Any, g: float, z: float, lo: float, hi: float) -> None:
    slope, height = (_number(value, "each") for value in parts(yours, "slope, height"))
    if slope < 0:
        raise Wrong("The slope says how steeply the chord falls, so it is positive.")
    sd = np.array([lo, (lo + hi) / 2, hi])
    line, curve = height - slope * sd**2, g - z * sd
    off = line - curve
    place = off.argmin() if off.min() < -ROUNDING else 2 * off[::2].argmax()
    told = (
        f"At the deviation {sd[place]:g}, which is the variance {sd[place] ** 2:g}, your line has "
        f"the mean {line[place]:.6g} and the curve {curve[place]:.6g}."
    )
    if off[place] < -ROUNDING:
        raise Wrong(f"{told} That is unsound: a better tree could hide between them.")
    if off[place] > ROUNDING:
        raise Wrong(f"{told} That is safe, but a chord meets the curve at both ends.")


def _rules(problem: Listed) -> Iterator[tuple[str, Edges, Edges]]:
    """No rules; rules that go against the costs; one tree; a cycle; a town cut off."""
    network = problem.network
    cheap, dear = (network.minimum_tree(sign * problem.c).tolist() for sign in (1, -1))
    barred = [j for j in cheap if j not in dear]
    at_0 = [j for j, ends in enumerate(network.edges) if 0 in ends]
    for inside, outside in (
        ([], []),
        (dear[:2], []),
        (dear[-1:], barred[:2]),
        (dear, []),
        ([*dear, barred[0]], []),
        ([], at_0),
    ):
        yield f"{problem.name} with inside = {inside} and outside = {outside}", inside, outside


def weighted_cases() -> Iterator[judges.Case]:
    for seed, shift, name in (0, 0, "problem.c"), (1, -1000, "problem.c - 1000"):
        problem = listed(seed)
        for told, inside, outside in _rules(problem):
            yield f"{told}, for the weights {name}", (problem, problem.c + shift, inside, outside)


def audit_lightest(
    yours: Any, _: Any, problem: Listed, weights: Floats, inside: Edges, outside: Edges
) -> None:
    tree, case = problem.edges(yours, "the tree"), problem.obeying(inside, outside)
    _, lightest = problem.least(problem.x @ weights, case)
    if tree == lightest:
        return
    if not lightest:
        raise Wrong(f"No tree obeys these rules, so return []. Yours is {tree}.")
    if tree and not (tree in problem.trees and case[problem.trees.index(tree)]):
        raise Wrong(f"Your {tree} is not a tree of this case. The lightest one is {lightest}.")
    raise Wrong(f"You return {tree}, and so overlook {lightest}. A bound built on that is unsound.")


def sloped_cases() -> Iterator[judges.Case]:
    for seed, slope in (0, 0.05), (1, 0.3):
        problem = listed(seed)
        for told, inside, outside in _rules(problem):
            yield f"{told}, at the slope {slope}", (problem, slope, inside, outside)


def audit_line(
    yours: Any, ours: Any, problem: Listed, slope: float, inside: Edges, outside: Edges
) -> None:
    b, weights, tree = parts(yours, "b, weights, tree")
    b, tree, case = (
        _number(b, "b"),
        problem.edges(tree, "the tree"),
        problem.obeying(inside, outside),
    )
    sums = problem.mean + slope * problem.variance
    least, witness = problem.least(sums, case)
    if b > least + ROUNDING:
        raise Wrong(
            f"Your bound is unsound. It promises mean + slope · variance ≥ {b:.6g}, but the tree "
            f"{witness} is in the case and has {least:.6g}."
        )
    if b < ours[0] - 0.05:
        raise Wrong(f"Your b = {b:.6g} is safe, but the same steps can prove {ours[0]:.6g}.")
    if not case.any():
        return
    if not isinstance(weights, np.ndarray) or weights.shape != problem.c.shape:
        raise Wrong("Give the weights as an array, with one for each edge.")
    totals = problem.x @ weights
    is_lightest = tree == problem.least(totals, case)[1]
    if not is_lightest or (sums < b + totals - weights[tree].sum() - ROUNDING)[case].any():
        raise Wrong("Your b is true, but the weights and tree must be the ones that prove it.")


def starts() -> Iterator[judges.Case]:
    """Each takes few cases. On the first, even a loop that splits down to single trees is quick."""
    for problem, rank, narrow in (
        (Listed(4, 5, 0).list_trees(), -3, None),
        (listed(0), -2, None),
        (listed(1), -20, None),
        (Listed(5, 8, 9).list_trees(), -2, None),  # its halves inherit both lists
        (listed(3), -20, own_proof.narrow),
        (Listed(4, 5, 0, unit=100_000).list_trees(), -3, None),  # a tiny shortfall still counts
    ):
        poor = problem.trees[problem.scores.argsort()[rank]]
        sd = np.sqrt(problem.variance)
        ends = np.linspace(0.99 * sd.min(), 1.01 * sd.max(), 3).tolist()
        cases: list[own_proof.Case] = [(lo, hi, [], []) for lo, hi in pairwise(ends)]
        yield f"{problem.name} from the tree {poor}", (problem, poor, cases, narrow)


def audit_record(
    yours: Any, ours: Any, problem: Listed, _: Edges, cases: list[own_proof.Case], narrow: object
) -> None:
    if not isinstance(yours, list) or not yours:
        raise Wrong("Yield a row for each case that you examine.")
    sd, closed = np.sqrt(problem.variance), np.zeros(len(problem.trees), dtype=bool)
    waiting = list(cases)
    for number, row in enumerate(yours, start=1):
        case, shortfall, edge, best = parts(row, "case, shortfall, edge, best")
        lo, hi, inside, outside = parts(case, "lo, hi, inside, outside")
        inside, outside = problem.edges(inside, "inside"), problem.edges(outside, "outside")
        waiting.remove(_origin(number, (lo, hi, inside, outside), waiting, narrow))
        if edge is not None:
            waiting += [(lo, hi, [*inside, edge], outside), (lo, hi, inside, [*outside, edge])]
        here = problem.obeying(inside, outside) & (lo <= sd) & (sd <= hi)
        z = problem.z(problem.edges(best, "the best tree"))
        above, witness = problem.least(problem.mean + z * sd - problem.g, here)
        if edge is None and above < -ROUNDING:
            raise Wrong(
                f"Case {number} is closed with a best z of {z:.3f}, yet it holds the tree "
                f"{witness}, with z = {problem.z(witness):.3f}. The proof is unsound."
            )
        if -above > _number(shortfall, "the shortfall") + ROUNDING:
            raise Wrong(
                f"Case {number} has the shortfall {shortfall:.4g}, but its tree {witness} lies "
                f"only {above:.4g} above the curve. That is unsound: the shortfall is height - b."
            )
        if edge is None and shortfall > ROUNDING and problem.obeying(inside, outside).sum() > 1:
            raise Wrong(
                f"Case {number} has several trees and a shortfall of {shortfall:.4g}. To close it "
                "is unsound, even if nothing better happens to be in it."
            )
        closed |= here & (edge is None)
    missed, witness = problem.least(-problem.scores, ~closed | (problem.scores > z + ROUNDING))
    if witness and (not narrow or -missed > z + ROUNDING):
        raise Wrong(
            f"The tree {witness} is in no closed case, so the proof is unsound. The two halves of "
            "a split must hold all its trees between them."
        )
    if len(yours) > 2 * (due := len(list(ours))):
        raise Wrong(
            f"Your proof is safe, but it takes {len(yours)} cases where {due} will do. Does each "
            "chord use the best z so far?"
        )


def _origin(
    number: int, case: own_proof.Case, waiting: list[own_proof.Case], narrow: object
) -> own_proof.Case:
    """The waiting case that this one is. Only `narrow` may have added to its lists."""
    lo, hi, inside, outside = case
    for origin in waiting:
        kept = set(origin[2]) <= set(inside) and set(origin[3]) <= set(outside)
        added = len(inside + outside) > len(origin[2] + origin[3])
        if origin[:2] == (lo, hi) and kept and (narrow or not added):
            return origin
    raise Wrong(
        f"Case {number} has inside = {inside} and outside = {outside}, and is no half of an "
        f"earlier case that still waits. {HALVES}"
    )


def solved_cases() -> Iterator[judges.Case]:
    for told, (problem, weights, inside, outside) in weighted_cases():
        if tree := own_proof.lightest(problem, weights, inside, outside):
            yield f"{told} and their tree {tree}", (problem, weights, tree, inside, outside)


def audit_reduced_costs(
    yours: Any, _: Any, problem: Listed, weights: Floats, tree: Edges, *rules: Edges
) -> None:
    if not isinstance(yours, np.ndarray) or yours.shape != weights.shape:
        raise Wrong("Return a NumPy array, with one number for each edge.")
    for j, claimed in enumerate(yours.tolist()):
        extra, witness = _overruled(problem, weights, tree, j, *rules)
        told, other = f"You give edge {j} the reduced cost {shown(claimed)}", _other_way(j, tree)
        if not claimed <= extra + ROUNDING:
            raise Wrong(
                f"{told}. That is unsound: {witness} is a tree of the case {other}, and weighs "
                f"only {shown(extra)} more."
            )
        if claimed < extra - ROUNDING:
            truth = f"weighs at least {shown(extra)} more" if witness else "breaks a rule: give inf"
            raise Wrong(f"{told}. That is safe but too low. Every tree {other} {truth}.")


def short_cases() -> Iterator[judges.Case]:
    for told, (problem, weights, tree, *rules) in solved_cases():
        for shortfall in 1, 3:
            yield (
                f"{told}, with the shortfall {shortfall}",
                (problem, weights, tree, shortfall, *rules),
            )


def audit_narrow(
    yours: Any,
    _: Any,
    problem: Listed,
    weights: Floats,
    tree: Edges,
    shortfall: float,
    *rules: Edges,
) -> None:
    inside, outside = parts(yours, "inside, outside")
    inside, outside = problem.edges(inside, "inside"), problem.edges(outside, "outside")
    if set(inside) - set(tree) or set(outside) & set(tree):
        raise Wrong("That is unsound: your rules shut out the lightest tree itself.")
    for j in sorted(range(problem.network.m), key=lambda j: j not in inside + outside):
        extra, witness = _overruled(problem, weights, tree, j, *rules)
        if j in inside + outside and extra < shortfall:
            raise Wrong(
                f"Deciding edge {j} is unsound. The tree {witness}, {_other_way(j, tree)}, weighs "
                f"only {shown(extra)} more, so it may lie below the chord."
            )
        if j not in inside + outside and extra >= shortfall:
            was_decided = any(j in rule for rule in rules)
            why = (
                "It was decided already." if was_decided else f"Its reduced cost is {shown(extra)}."
            )
            raise Wrong(f"You leave edge {j} free, which is safe but wasteful. {why}")


def _overruled(
    problem: Listed, weights: Floats, tree: Edges, j: int, inside: Edges, outside: Edges
) -> tuple[float, Edges]:
    """The lightest tree of the case that treats edge j the other way, and its extra weight."""
    among = problem.obeying(inside, outside) & (problem.x[:, j] != (j in tree))
    return problem.least(problem.x @ weights - weights[tree].sum(), among)


def _other_way(j: int, tree: Edges) -> str:
    return "without that edge" if j in tree else "with that edge"


def thresholds() -> Iterator[judges.Case]:
    """The first z is a hair above a tree's, so that tree lies between the curve and any chord.

    The last network has 100 million trees, which is too many to list.
    """
    small, large = Listed(4, 6, 1).list_trees(), Listed(10, 45, 1)
    for problem, z in (
        (small, round(np.sort(small.scores)[-3] + 1e-5, 5)),
        (listed(0), 0.645),
        (listed(2), 2),
        (listed(3), round(listed(3).scores.max() - 0.1, 2)),
        (large, 0.66),
    ):
        yield f"{problem.name} and z = {z}", (problem, z)


def audit_trees(yours: Any, ours: list[Edges], problem: Listed, z: float) -> None:
    if not isinstance(yours, list):
        raise Wrong("Return a list of trees.")
    trees = [problem.edges(tree, "each tree") for tree in yours]
    for tree in trees:
        if tree not in ours:
            raise Wrong(
                f"You list {tree}, which is not a tree with a higher z than that. A tree can lie "
                "below the chord and still above the curve, so score each one."
            )
        if trees.count(tree) > 1:
            raise Wrong(f"You list {tree} more than once. Do two of your cases overlap?")
    for tree in ours:
        if tree not in trees:
            raise Wrong(f"You miss {tree}, with z = {problem.z(tree):.3f}. Which case held it?")
