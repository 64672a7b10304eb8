"""Timoshenko bars in space, all at once, with rigid end offsets and hinges.

Local x runs from start to end. The 12 freedoms are (ux, uy, uz, rx, ry, rz) at the start, then at the end.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import accumulate

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints

# Bending freedoms in each plane, and the sign that makes the rotation the slope of the deflection.
_XY = (np.array([1, 5, 7, 11]), np.array([1.0, 1.0, 1.0, 1.0]))
_XZ = (np.array([2, 4, 8, 10]), np.array([1.0, -1.0, 1.0, -1.0]))
_BATCH = 500


def batches(count: int) -> Iterator[slice]:
    """Of so many bars: few enough at a time that what is worked out for them stays in the processor's cache."""
    return (slice(start, start + _BATCH) for start in range(0, count, _BATCH))


@dataclass(frozen=True)
class Bars:
    nodes: Ints  # (n, 2)
    ends: Floats  # (n, 2, 3): where the flexible length starts and stops; rigid links join these to the nodes
    local_y: Floats  # (n, 3)
    ea: Floats
    gj: Floats
    ei_y: Floats  # bending about local y, so deflection along z
    ei_z: Floats
    ga_y: Floats  # shear along local y
    ga_z: Floats
    hinged: Bools  # (n, 2): both bending moments released at that end
    # (n, 2, 2): how stiffly each end is held about local y and z; 0 is a hinge. Where given, it replaces `hinged`.
    end_springs: Floats | None = None

    def __len__(self) -> int:
        return len(self.nodes)

    def of_rows(self, rows: Ints | slice) -> "Bars":
        columns = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(self, **{name: own[rows] for name, own in columns.items() if own is not None})

    @cached_property
    def lengths(self) -> Floats:
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    @cached_property
    def axes(self) -> Floats:
        """(n, 3, 3): rows are the local axes."""
        x = (self.ends[:, 1] - self.ends[:, 0]) / self.lengths[:, None]
        z = np.cross(x, self.local_y)
        z /= np.linalg.norm(z, axis=1, keepdims=True)
        return np.stack([x, np.cross(z, x), z], axis=1)

    @cached_property
    def springs(self) -> Floats:
        if self.end_springs is not None:
            return self.end_springs
        return np.where(self.hinged[:, :, None], 0.0, np.full(2, np.inf))

    @cached_property
    def stiffness(self) -> Floats:
        """(n, 12, 12) in local axes, hinges included."""
        return self._release @ self._rigid_jointed if np.isfinite(self.springs).any() else self._rigid_jointed

    def transformation(self, node_xyz: Floats) -> Floats:
        """(n, 12, 12): global node displacements to local displacements of the flexible ends."""
        matrix = np.zeros((len(self), 12, 12))
        for end in (0, 1):
            at = 6 * end
            arm = self.ends[:, end] - node_xyz[self.nodes[:, end]]
            matrix[:, at : at + 3, at : at + 3] = matrix[:, at + 3 : at + 6, at + 3 : at + 6] = self.axes
            matrix[:, at : at + 3, at + 3 : at + 6] = np.cross(arm[:, None, :], self.axes)
        return matrix

    def on_nodes(self, node_xyz: Floats, loads: Floats) -> Floats:
        """(n, 12): the global forces on the nodes, of local ones on the flexible ends."""
        turned = loads.reshape(-1, 4, 3) @ self.axes
        turned[:, 1::2] += np.cross(self.ends - node_xyz[self.nodes], turned[:, ::2])
        return turned.reshape(-1, 12)

    def equivalent_loads(self, bar: Ints, position: Floats, weight: Floats, way: Floats | None = None) -> Floats:
        """(n, 12) local end loads that stand for point loads at fractions of the flexible lengths.

        They act downward, or else each is its weight times the vector `way`.
        """
        # The end loads are cubics of the position, so four sums along each bar are all that they depend on.
        powers = accumulate([position] * 3, np.multiply, initial=weight)
        whole, t1, t2, t3 = (np.bincount(bar, power, len(self)) for power in powers)
        along = -self.axes[:, :, 2] if way is None else self.axes @ way
        summed = np.zeros((len(self), 12))
        summed[:, 0], summed[:, 6] = along[:, 0] * (whole - t1), along[:, 0] * t1
        for (dofs, signs), axis, phi in ((_XY, 1, self._phi[0]), (_XZ, 2, self._phi[1])):
            far = (3 * t2 - 2 * t3 + phi * t1) / (1 + phi)
            near_slope = self.lengths * ((t1 - t2) * (1 + phi / 2) - (t2 - t3)) / (1 + phi)
            far_slope = -self.lengths * ((t1 - t2) * phi / 2 + (t2 - t3)) / (1 + phi)
            summed[:, dofs] = along[:, axis, None] * signs * np.stack([whole - far, near_slope, far, far_slope], axis=1)
        rows, released = self._released
        if len(rows):
            summed[rows] = np.einsum("nij,nj->ni", released._release, summed[rows])
        return summed

    @cached_property
    def _released(self) -> tuple[Ints, "Bars"]:
        """Those with a hinge or a spring."""
        rows = np.flatnonzero(np.isfinite(self.springs).any(axis=(1, 2)))
        return rows, self.of_rows(rows)

    @cached_property
    def _phi(self) -> tuple[Floats, Floats]:
        squared = self.lengths**2
        return 12 * self.ei_z / (self.ga_y * squared), 12 * self.ei_y / (self.ga_z * squared)

    @cached_property
    def _rigid_jointed(self) -> Floats:
        length = self.lengths
        k = np.zeros((len(self), 12, 12))
        spring = np.array([[1.0, -1.0], [-1.0, 1.0]])
        k[:, 0::6, 0::6] = (self.ea / length)[:, None, None] * spring
        k[:, 3::6, 3::6] = (self.gj / length)[:, None, None] * spring
        for (dofs, signs), ei, phi in ((_XY, self.ei_z, self._phi[0]), (_XZ, self.ei_y, self._phi[1])):
            v, m = np.full(len(self), 12.0), 6 * length
            near, far = (4 + phi) * length**2, (2 - phi) * length**2
            block = np.array([[v, m, -v, m], [m, near, -m, far], [-v, -m, v, -m], [m, far, -m, near]])
            block = np.moveaxis(block * ei / ((1 + phi) * length**3), 2, 0)
            k[:, dofs[:, None], dofs] = block * np.outer(signs, signs)
        return k

    @cached_property
    def _release(self) -> Floats:
        """The operator that condenses hinged and sprung rotations out of end forces."""
        operator = np.tile(np.eye(12), (len(self), 1, 1))
        for end, dof in ((0, 4), (0, 5), (1, 10), (1, 11)):
            spring = self.springs[:, end, dof % 2]
            rows = np.isfinite(spring)
            column = (operator[rows] @ self._rigid_jointed[rows])[:, :, dof]
            operator[rows] -= (column / (column[:, dof] + spring[rows])[:, None])[:, :, None] * operator[rows][
                :, None, dof
            ]
        return operator
