"""Nodes on the level edges of walls that need only a few freedoms of their own.

A wall's stiffness in its plane needs every point on its edges. The rotations there, and the motion across the wall,
vary slowly along it, so most points can take those from a node on either side.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from ifcseis.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Ties:
    """Each node turns as the line between its two leaders does. No leader is itself tied.

    One that follows no floor also stays on that line in plan, and slides along it by the freedom that was its x.
    """

    nodes: Ints = field(default_factory=lambda: np.zeros(0, int))
    leaders: Ints = field(default_factory=lambda: np.zeros((0, 2), int))

    def taken(self, count: int) -> Bools:
        """(count, 6): the freedoms that nodes no longer have to themselves."""
        found = np.zeros((count, 6), bool)
        found[self.nodes, 3:] = found[self.nodes, 1] = True
        return found

    def applied(self, expansion: Any, xyz: Floats, on_floor: Bools) -> Any:
        """Fills in the rows that `taken` left empty, in a sparse map to all six freedoms of every node."""
        if not len(self.nodes):
            return expansion
        start, end = xyz[self.leaders.T, :2]
        lengths = np.linalg.norm(end - start, axis=1)
        along = (end - start) / lengths[:, None]
        share = ((xyz[self.nodes, :2] - start) * along).sum(axis=1) / lengths
        # Rounded, so that the ties of equal pieces are equal.
        share, along, slides = share.round(12), along.round(12), ~on_floor[self.nodes]
        normal, turns = along[:, ::-1] * (-1, 1), np.zeros((len(share), 6, 6))
        turns[:, 3, 3] = turns[:, 4, 4] = 1.0
        turns[slides, 5, 5], turns[slides, :2, :2] = 1.0, (normal[:, :, None] * normal[:, None])[slides]
        own = np.zeros_like(turns)
        own[slides, :2, 0] = along[slides] - (1, 0)
        values = np.array([own, (1 - share)[:, None, None] * turns, share[:, None, None] * turns])
        source, tie, row, column = np.nonzero(values)
        places = 6 * self.nodes[tie] + row, 6 * np.array([self.nodes, *self.leaders.T])[source, tie] + column
        change = sparse.csr_array((values[source, tie, row, column], places), shape=(6 * len(xyz),) * 2)
        return expansion + change @ expansion
