"""The bodies that a snapshot may show, as arrays."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ifcseis.arrays import Floats, Ints
from ifcseis.geometry.solid import Shape
from ifcseis.model.elements import Placement
from ifcseis.model.structure import Structure
from ifcseis.outputs.bcf.raster import Mesh, batches, counting

Heights = tuple[float, float] | None  # of the slice that is shown
_MOST_FACES = 20_000  # at a time
_UNDERFOOT = ("floor", "ground-slab", "basement")
_OVERHEAD = ("floor", "roof", "finish", "roof-framing", "cladding", "mullion")


class Stage:
    """Those of some structures, in the axes of the first. Bodies of one `kind` have one shape, turned alike."""

    def __init__(self, structures: Sequence[Structure]) -> None:
        self.structures = structures
        self.axes = structures[0].placement if structures else Placement(np.zeros(3), 0.0)
        self.guids: list[str] = []
        roles, kinds, lows, points = [], [], [np.zeros((0, 3))], [np.zeros((0, 3))]
        shapes: list[Shape] = []
        for structure in structures:
            bodies = [body for body in structure.bodies if body.element.role != "site"]
            own: dict[Shape, int] = {}
            self.guids += [body.element.global_id for body in bodies]
            roles += [body.element.role for body in bodies]
            kinds += [own.setdefault(body.solid.shape, len(shapes) + len(own)) for body in bodies]
            shapes += own
            lows.append(np.array([body.solid.low for body in bodies]).reshape(-1, 3))
            points.append(np.concatenate([points[0], *(shape.vertices for shape in own)]))
            if structure.placement is not self.axes:
                lows[-1] = self.axes.to_local(structure.placement.to_world(lows[-1]))
                points[-1] = points[-1] @ structure.placement.rotation.T @ self.axes.rotation
        self.rows = defaultdict(list)
        for row, guid in enumerate(self.guids):
            self.rows[guid].append(row)
        self._roles, self._kind = np.array(roles, str), np.array(kinds, int)
        self._lows, self._points = np.concatenate(lows).T.copy(), np.concatenate(points).T.copy()
        self._faces = np.concatenate([np.zeros((0, 3), int), *(shape.faces for shape in shapes)]).T.copy()
        self._point_counts = np.array([len(shape.vertices) for shape in shapes], int)
        self._face_counts = np.array([len(shape.faces) for shape in shapes], int)
        self._first_points = self._point_counts.cumsum() - self._point_counts
        self._first_faces = self._face_counts.cumsum() - self._face_counts
        self._facing = np.array([shape.facing for shape in shapes])
        self._least, self._most = (
            self._lows + end.reduceat(self._points, self._first_points, axis=1)[:, self._kind]
            for end in (np.minimum, np.maximum)
        )
        self.bottom, self.top = self._least[2], self._most[2]

    def in_slice(self, heights: Heights) -> tuple[Ints, Ints]:
        """The rows of the bodies that it has in view, and of those that are taken off since they would cover them."""
        if not heights:
            return np.arange(len(self.guids)), np.zeros(0, int)
        foot, head = heights
        rows = np.flatnonzero((self.bottom < head - 0.03) & (self.top > foot + 0.03))
        rows = rows[np.isin(self._roles[rows], _UNDERFOOT) | (self.top[rows] > foot + 0.1)]
        is_cover = np.isin(self._roles[rows], _OVERHEAD) & (self.top[rows] > foot + 1.05)
        return rows[~is_cover], rows[is_cover]

    def off_the_ground(self, rows: Ints) -> Ints:
        return rows[self._roles[rows] != "ground-slab"]

    def box(self, rows: Ints, heights: Heights) -> Floats:
        """The least and the greatest corner round some bodies."""
        corners = np.array([self._least[:, rows].min(axis=1), self._most[:, rows].max(axis=1)])
        return _squashed(corners.T, heights).T

    def signature(self, rows: Ints, foot: float, *more: Any) -> bytes:
        """The same for equal bodies in the same places over `foot`, in any order."""
        table = np.array([self._kind[rows], *((self._lows[:, rows] - [[0], [0], [foot]]).round(3) + 0.0), *more])
        return table[:, np.lexsort(table)].tobytes()

    def points(self, rows: Ints, heights: Heights) -> tuple[Floats, Ints]:
        """The vertices of some bodies, as (3, n), and where those of each start."""
        kinds = self._kind[rows]
        counts = self._point_counts[kinds]
        points = self._points.take(counting(self._first_points[kinds], counts), axis=1)
        points += self._lows[:, rows].repeat(counts, axis=1)
        return _squashed(points, heights), counts.cumsum() - counts

    def meshes(self, rows: Ints, inks: Ints, heights: Heights) -> Iterator[Mesh]:
        for batch in batches(self._face_counts[self._kind[rows]], _MOST_FACES):
            (points, starts), kinds = self.points(rows[batch], heights), self._kind[rows[batch]]
            counts = self._face_counts[kinds]
            faces = self._faces.take(counting(self._first_faces[kinds], counts), axis=1)
            faces += starts.repeat(counts)
            yield Mesh(points, faces, self._facing[kinds].repeat(counts), inks[batch].repeat(counts))


def _squashed(points: Floats, heights: Heights) -> Floats:
    """In place, from the foot of the slice. Squashing an upright member into it looks the same as cutting it."""
    if heights:
        points[2] = points[2].clip(*heights) - heights[0]
    return points
