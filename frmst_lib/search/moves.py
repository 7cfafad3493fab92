"""Moves that could be made, each with the z that it would lead to."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model.checks import Bools, Floats, InputError, Ints
from ..model.problem import Score

NO_EDGE = -1
MARGIN = 1e-11  # a predicted gain smaller than this, relatively, is rounding


class Candidate(NamedTuple):
    """One move: an edge to add, an edge to remove, or both, and the z and c.x after it."""

    add: int | None
    remove: int | None
    z: float
    mean: float


@dataclass(frozen=True, eq=False)
class Candidates:
    """Many moves as parallel arrays. Loop over it, or index it, to get each `Candidate`."""

    add: Ints  # NO_EDGE where a move only removes
    remove: Ints  # NO_EDGE where a move only adds
    z: Floats
    mean: Floats

    def __len__(self) -> int:
        return len(self.z)

    def __getitem__(self, i: int) -> Candidate:
        add, remove = int(self.add[i]), int(self.remove[i])
        return Candidate(
            None if add == NO_EDGE else add,
            None if remove == NO_EDGE else remove,
            float(self.z[i]),
            float(self.mean[i]),
        )

    def __iter__(self) -> Iterator[Candidate]:
        return (self[i] for i in range(len(self)))

    def where(self, keep: Bools | Ints) -> "Candidates":
        """The moves picked out by a mask, or by their positions."""
        return Candidates(self.add[keep], self.remove[keep], self.z[keep], self.mean[keep])

    def within(self, edges: Ints | tuple[int, ...]) -> "Candidates":
        """The moves that touch only these edges."""
        allowed = np.append(edges, NO_EDGE)
        return self.where(np.isin(self.add, allowed) & np.isin(self.remove, allowed))

    def best(self, allowed: Bools | None = None) -> Candidate:
        """The move to the highest z, of all or of those allowed. Ties go to the lower c.x."""
        if not (len(self) if allowed is None else allowed.any()):
            raise InputError("There is no move to choose from.")
        z = self.z if allowed is None else np.where(allowed, self.z, np.nan)
        tied = (z == np.fmax.reduce(z)).nonzero()[0]
        return self[tied[self.mean[tied].argmin()]]

    def beat(self, score: Score) -> Bools:
        """Which moves lead to something better than `score`."""
        cheaper = -score.minus_mean - MARGIN * abs(score.minus_mean)
        if math.isinf(score.z):
            return np.asarray((self.z > score.z) | ((self.z == score.z) & (self.mean < cheaper)))
        margin = MARGIN * (1 + abs(score.z))
        return (self.z > score.z + margin) | ((self.z >= score.z) & (self.mean < cheaper))
