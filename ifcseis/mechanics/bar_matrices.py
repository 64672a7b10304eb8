"""From the displacements of nodes to the forces in bars. Equal bars, as on typical storeys, share their matrices."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from ifcseis.arrays import Floats, Ints
from ifcseis.mechanics.bars import Bars, batches

_DIGITS = 12  # of a length in m; any beyond are only the rounding of coordinates


class BarMatrices:
    def __init__(self, bars: Bars, node_xyz: Floats) -> None:
        arms, runs = (bars.ends - node_xyz[bars.nodes]).reshape(-1, 6), bars.ends[:, 1] - bars.ends[:, 0]
        shapes = np.hstack([arms, runs, bars.local_y]).round(_DIGITS) + 0.0
        rigidities = bars.ea, bars.gj, bars.ei_y, bars.ei_z, bars.ga_y, bars.ga_z
        rows = np.column_stack([shapes, *rigidities, bars.springs.reshape(-1, 4)])
        keys = np.ascontiguousarray(rows).view(f"V{rows.shape[1] * rows.itemsize}").ravel()
        _, first, self._kind = np.unique(keys, return_index=True, return_inverse=True)
        # Each kind is drawn from the origin, so that its matrices do not depend on which of its bars comes first.
        start_arm, end_arm, run, local_y = np.hsplit(shapes[first], 4)
        ends, nodes = np.stack([np.zeros_like(run), run], axis=1), np.arange(2 * len(first)).reshape(-1, 2)
        self._distinct = replace(bars.of_rows(first), nodes=nodes, ends=ends, local_y=local_y)
        self._xyz = np.hstack([-start_arm, run - end_arm]).reshape(-1, 3)
        self._local = np.empty((len(first), 12, 12))
        for batch in batches(len(first)):
            own = self._distinct.of_rows(batch)
            np.matmul(own.stiffness, own.transformation(self._xyz), out=self._local[batch])

    def forces(self, at_ends: Floats, bars: Ints | slice) -> Floats:
        """(bars, 12, cases): local forces on the flexible ends, from the displacements of each bar's two nodes."""
        kinds, forces = self._kind[bars], np.empty(at_ends.shape)
        for batch in batches(len(kinds)):
            np.matmul(self._local[kinds[batch]], at_ends[batch], out=forces[batch])
        return forces

    def on_nodes(self, freedoms: Ints, size: int) -> Any:
        """Sparse map from all `size` freedoms to the global forces on each bar's twelve `freedoms`."""
        whole = np.empty_like(self._local)
        for batch in batches(len(whole)):
            turning = self._distinct.of_rows(batch).transformation(self._xyz).transpose(0, 2, 1)
            np.matmul(turning, self._local[batch], out=whole[batch])
        columns, starts = np.tile(np.arange(12, dtype=np.int32), 12 * len(whole)), np.arange(0, whole.size + 1, 12)
        distinct = sparse.csr_array((whole.ravel(), columns, starts.astype(np.int32)), shape=(12 * len(whole), 12))
        distinct.eliminate_zeros()  # most are, where bars follow the axes
        own = distinct[(12 * self._kind[:, None] + np.arange(12)).ravel()]
        first = np.repeat(12 * np.arange(len(freedoms)), np.diff(own.indptr[::12]))
        columns = freedoms.astype(own.indices.dtype).ravel()[first + own.indices]
        return sparse.csr_array((own.data, columns, own.indptr), shape=(own.shape[0], size))
