"""From rough knowledge to a model: add uncertainty, place the nodes, pick a goal."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.special import ndtri

from ..model.checks import Floats, InputError, listing, number, per_edge
from ..model.covariance import Covariance
from ..model.goal import Goal
from ..model.network import Network
from ..model.problem import Problem


def add_uncertainty(
    network: Network,
    left: ArrayLike | None = None,
    right: ArrayLike | None = None,
    sd: ArrayLike | None = None,
    correlation: float | None = None,
) -> Network:
    """Give plain costs spreads and randomness. Whatever you leave out stays as it is.

    Parameters
    ----------
    network : Network
    left, right, sd : float or array of length m, optional
        The spreads, and the deviation of the centre, as shares of each cost: 0.1 is 10%.
        A new `sd` keeps the correlations that the network has.
    correlation : float, optional
        Between 0 and 1, for the centres of any two links in the same group. It replaces all
        other correlation. In a network without groups, all links form one group.

    Examples
    --------
    >>> plain = fr.Network([("A", "B"), ("B", "C")], center=[10, 20])
    >>> net = fr.add_uncertainty(plain, left=0.1, right=0.3, sd=0.2, correlation=0.5)
    >>> net.right.tolist(), net.cov.block(1).round(9).tolist()
    ([3.0, 6.0], [[4.0, 4.0], [4.0, 16.0]])
    """
    given = {"left": left, "right": right, "sd": sd}
    shares = {
        name: per_edge(name, share, network.m, signed=False)
        for name, share in given.items()
        if share is not None
    }
    changes: dict[str, Any] = {k: share * np.abs(network.center) for k, share in shares.items()}
    said = [
        f"{name} {share[0] * 100:g}% of each cost" if np.ptp(share) == 0 else f"{name} link by link"
        for name, share in shares.items()
    ]
    deviations = network.cov.deviations()
    deviations[0] = changes.pop("sd", deviations[0])
    if correlation is not None:
        groups = network.groups or ["all"] * network.m
        changes["cov"] = group_covariance(deviations, groups, correlation)
        where = "within each group" if network.groups else "between all links"
        said.append(f"correlation {correlation:g} {where}")
    elif sd is not None:
        changes["cov"] = network.cov.rescaled(deviations)
    notes = [*network.notes, *(["Assumed: " + ", ".join(said) + "."] if said else [])]
    return network.replace(**changes, notes=notes)


def group_covariance(deviations: Floats, groups: Sequence[str], correlation: float) -> Covariance:
    """One shared risk for each named group, with the given 3 x m standard deviations."""
    rho = require_correlation(correlation)
    member = np.flatnonzero([bool(group) for group in groups])
    column: dict[str, int] = {}
    columns = [column.setdefault(groups[j], len(column)) for j in member.tolist()]
    shared = math.sqrt(rho) * deviations[0, member]
    own = deviations.ravel().copy()
    own[member] *= math.sqrt(1 - rho)
    where = member, np.array(columns, dtype=np.intp)
    return Covariance.factor(sparse.csr_array((shared, where), shape=(own.size, len(column))), own)


def require_correlation(correlation: float) -> float:
    """Check a correlation within groups."""
    if not 0 <= (rho := number("correlation", correlation)) <= 1:
        raise InputError(f"The correlation within a group must lie in [0, 1], not {rho:g}.")
    return rho


def attach_positions(
    network: Network, positions: Mapping[Any, ArrayLike], *, lonlat: bool = False
) -> Network:
    """Place the nodes for drawing, from a mapping of each node to its (x, y).

    With `lonlat`, the pairs are degrees of longitude and latitude, and are flattened onto a map.
    """
    placed = network.replace(positions=positions)
    if not lonlat:
        return placed
    points = np.array(list((placed.positions or {}).values()))
    if np.abs(points[:, 1]).max() > 90:
        raise InputError("A latitude lies beyond 90 degrees. Give (longitude, latitude).")
    points[:, 0] *= math.cos(math.radians(points[:, 1].mean()))
    return network.replace(positions=dict(zip(network.nodes, points, strict=True)))


def largest_component(network: Network) -> Network:
    """The connected part with the most nodes. Its edges are numbered anew, in the same order."""
    part = network.components()
    inside = part == np.bincount(part).argmax()
    if inside.all():
        return network
    kept = inside[network.tail].nonzero()[0]
    lost = [node for node, keep in zip(network.nodes, inside, strict=True) if not keep]
    note = f"Only the largest part is kept. Left out, with their links: {listing(lost, 20)}."
    nodes = [node for node, keep in zip(network.nodes, inside, strict=True) if keep]
    return network.of_edges(kept, nodes=nodes, notes=[*network.notes, note])


def suggest_goal(
    network: Network,
    level: float = 0.7,
    measure: str = "possibility",
    chance: float = 0.75,
    **shapes: Any,
) -> Goal:
    """A linear goal that the mean-cost tree meets with probability `chance`.

    It is a place to start when no budget is given. From `full` to `none` is two standard
    deviations of that tree's cost, or a tenth of the cost if nothing is random. `shapes` may
    hold the problem's ``left_shape`` and ``right_shape``.

    Examples
    --------
    >>> net = fr.examples.polska().network
    >>> problem = fr.Problem(net, fr.suggest_goal(net, chance=0.6))
    >>> round(problem.probability(net.mean_cost_tree()), 6)
    0.6
    """
    if not 0 < number("chance", chance) < 1:
        raise InputError(f"chance is a probability strictly between 0 and 1, not {chance:g}.")
    trial = Problem(network, Goal(0, 1), level, measure, **shapes)
    mean, variance = trial.moments(network.mean_cost_tree())
    sd = math.sqrt(variance)
    width = max(2 * sd, 1e-6 * abs(mean)) if sd else abs(mean) / 10 or 1
    g = mean + (float(ndtri(chance)) * sd if sd else width / 2)
    return Goal(full=g - (1 - level) * width, none=g + level * width)
