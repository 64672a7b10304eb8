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
        share, along, sliding = share.round(12), along.round(12), ~on_floor[self.nodes]
        normal, every = along[:, ::-1] * (-1, 1), np.ones(len(share))
        # What a freedom takes from one of the leaders', and then from the node's own slide.
        turns = [(3, 3, every), (4, 4, every), (5, 5, sliding)]
        turns += [(row, column, sliding * normal[:, row] * normal[:, column]) for row in (0, 1) for column in (0, 1)]
        parts = [
            (weight * factor, 6 * self.nodes + row, 6 * leader + column)
            for leader, weight in zip(self.leaders.T, (1 - share, share), strict=True)
            for row, column, factor in turns
        ]
        parts += [(sliding * (along[:, row] - (row == 0)), 6 * self.nodes + row, 6 * self.nodes) for row in (0, 1)]
        values, rows, columns = map(np.concatenate, zip(*parts, strict=True))
        acts = values != 0
        change = sparse.csr_array((values[acts], (rows[acts], columns[acts])), shape=(6 * len(xyz),) * 2)
        return expansion + change @ expansion
