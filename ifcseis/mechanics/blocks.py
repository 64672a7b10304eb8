"""Elements on any number of nodes, given by their matrices: condensed walls, and infill."""

from dataclasses import dataclass

import numpy as np

from ifcseis.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Matrices:
    """On the six global freedoms of each node. `gauges` turn displacements into the forces that are asked for."""

    stiffness: Floats
    gauges: Floats

    @classmethod
    def turned(cls, stiffness: Floats, gauges: Floats, heading: Floats) -> "Matrices":
        """From a wall's own axes (s, z, n), where s runs along `heading` in plan."""
        axes = np.array([[*heading, 0.0], [0.0, 0.0, 1.0], [heading[1], -heading[0], 0.0]])

        def turn(matrix: Floats) -> Floats:
            return (matrix.reshape(-1, 3) @ axes).reshape(matrix.shape)

        return cls(turn(turn(stiffness).T), turn(gauges))


@dataclass(frozen=True)
class Block:
    nodes: Ints
    matrices: Matrices  # shared between equal blocks

    @property
    def freedoms(self) -> Ints:
        return (6 * self.nodes[:, None] + np.arange(6)).ravel()

    def read(self, displacements: Floats) -> Floats:
        """(gauges, cases), for node displacements of shape (nodes, 6, cases)."""
        return self.matrices.gauges @ displacements[self.nodes].reshape(6 * len(self.nodes), -1)


def shear_panel(corners: Floats, stiffness: float) -> Matrices:
    """A panel that resists only racking, between nodes at its lower left, lower right, upper right and upper left.

    `stiffness` is its shear per unit of drift, and its one gauge is that shear.
    """
    racking = np.zeros((4, 6))
    diagonals = corners[2] - corners[0], corners[3] - corners[1]
    run = (diagonals[0] - diagonals[1])[:2] / 2
    # One diagonal lengthens as the other shortens; a rigid motion or a squash changes neither's share.
    for (start, end), diagonal, sign in zip(((0, 2), (1, 3)), diagonals, (1, -1), strict=True):
        racking[end, :3] = sign * diagonal / (2 * np.hypot(*run))
        racking[start, :3] = -racking[end, :3]
    row = racking.reshape(1, 24)
    return Matrices(stiffness * row.T @ row, stiffness * row)


def strut(ends: Floats, rigidity: float) -> Matrices:
    """A bar that only stretches, of E·A `rigidity`. Its one gauge is its tension."""
    run = ends[1] - ends[0]
    length = np.linalg.norm(run)
    row = np.concatenate([-run, np.zeros(3), run, np.zeros(3)])[None] / length
    return Matrices(rigidity / length * row.T @ row, rigidity / length * row)
