"""Elements on any number of nodes, given by their matrices: condensed walls, and infill."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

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


def gauge_rows(blocks: Sequence[Block], wanted: Ints, size: int) -> Any:
    """Sparse map from `size` displacements to some gauges, which are numbered on from block to block."""
    kinds = {matrices: kind for kind, matrices in enumerate(dict.fromkeys(block.matrices for block in blocks))}
    # The gauges of each kind of block, one under the other, on that block's own freedoms.
    starts = np.cumsum([0, *(len(matrices.gauges) for matrices in kinds)])
    stacked = np.zeros((starts[-1], max(len(matrices.stiffness) for matrices in kinds)))
    for matrices, start in zip(kinds, starts, strict=False):
        stacked[start : start + len(matrices.gauges), : len(matrices.stiffness)] = matrices.gauges
    kind = np.array([kinds[block.matrices] for block in blocks])
    firsts = np.append(0, np.diff(starts)[kind].cumsum())
    owners = firsts.searchsorted(wanted, "right") - 1
    rows = sparse.csr_array(stacked)[starts[kind[owners]] + wanted - firsts[owners]]
    freedoms = (6 * np.concatenate([block.nodes for block in blocks])[:, None] + np.arange(6)).ravel().astype(np.int32)
    offsets = np.cumsum([0, *(6 * len(block.nodes) for block in blocks)], dtype=np.int32)
    columns = freedoms[offsets[owners].repeat(np.diff(rows.indptr)) + rows.indices]
    return sparse.csr_array((rows.data, columns, rows.indptr), (len(wanted), size))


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
