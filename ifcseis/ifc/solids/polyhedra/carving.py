"""Taking convex solids out of a closed mesh.

What lies inside the cutter is found by clipping at its planes in turn, and its faces are added inside out. The one
test of geometry is on which side of a plane a point lies, so the mesh stays closed however the rounding falls.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count, pairwise

import numpy as np

from ifcseis.ifc.solids.placements import UNREADABLE, Unsupported
from ifcseis.ifc.solids.polyhedra.faces import (
    Face,
    Plane,
    cancelled,
    merged,
    plane_of,
    triangles_of,
    turned_over,
)
from ifcseis.ifc.solids.polyhedra.tidying import knitted, straightened
from ifcseis.ifc.solids.polyhedra.triangles import Edge, Point, Triangles, closed

Faces = dict[int, Face]
Convex = Sequence[Plane]  # what lies below them all; it need not be bounded

_MOST_PARTS = 100
_FINEST = 2e-4  # of a solid's size; it bounds the tolerance, since a mapped item may be drawn at any scale


class Carving:
    """Of a closed mesh. A point within `tolerance` of a plane lies on it.

    Planes are given about `origin`, to keep figures small.
    """

    def __init__(self, solid: Triangles, tolerance: float) -> None:
        vertices, triangles = solid
        self.origin = vertices[0]
        self._points: list[Point] = (vertices - self.origin).tolist()
        self._tolerance = min(tolerance, _FINEST * float(np.abs(vertices - self.origin).max()))
        sides = ([(a, b), (b, c), (c, a)] for a, b, c in triangles.tolist())
        self._faces = dict(enumerate(merged(self._points, sides, self._tolerance)))
        self._numbers = count(len(self._faces))
        self._splits: dict[Edge, int] = {}

    def take_out(self, cutter: Convex) -> bool:
        """Whether it took anything."""
        inner, self._splits = self._faces, {}
        for plane in cutter:
            if not (inner := self._below(inner, plane)):
                return False
        corners, faces = _corners(inner), dict(self._faces)
        for number, face in self._faces.items():
            if not self._splits.keys().isdisjoint(face):
                stops = ((start, *self._stops(start, end, corners), end) for start, end in face)
                faces[number] = [edge for own in stops for edge in pairwise(own)]
        for number, face in inner.items():
            faces[number] = cancelled(faces.get(number, []) + turned_over(face))
        self._faces = {number: face for number, face in faces.items() if face}
        return True

    def triangles(self) -> Triangles | None:
        """None if nothing is left."""
        faces = merged(self._points, self._faces.values(), self._tolerance)
        try:
            return self._triangles(faces)
        except UNREADABLE:
            return self._triangles(knitted(self._points, faces, self._tolerance))

    def _triangles(self, faces: list[Face]) -> Triangles | None:
        if not faces:
            return None
        points = self._points
        faces = straightened(points, faces, self._tolerance)
        corners = [corner for face in faces for triangle in triangles_of(points, face) for corner in triangle]
        numbers = {corner: number for number, corner in enumerate(dict.fromkeys(corners))}
        vertices = np.array([points[corner] for corner in numbers]) + self.origin
        return closed(vertices, np.reshape([numbers[corner] for corner in corners], (-1, 3)))

    def convex_parts(self) -> list[Convex]:
        """Each part is halved at the plane of any face that it reaches past."""
        waiting, parts = [self._faces], list[Convex]()
        while waiting:
            faces, self._splits = waiting.pop(), {}
            planes = [plane for face in faces.values() if any(plane := plane_of(self._points, face))]
            corners = np.array([(*self._points[corner], 1.0) for corner in _corners(faces)])
            reaches = (corners @ np.transpose(planes)).max(axis=0)
            if reaches.max() <= self._tolerance:
                parts.append(planes)
            elif len(waiting) + len(parts) < _MOST_PARTS:
                plane = planes[reaches.argmax()]
                halves = self._below(faces, plane), self._below(faces, [-part for part in plane])
                if not all(halves):  # it is inside out, or has no thickness
                    raise Unsupported
                waiting += halves
            else:
                raise Unsupported
        return parts

    def _below(self, faces: Faces, plane: Plane) -> Faces:
        """The part of a solid that lies below a plane, closed by a new face in it."""
        heights = self._heights(_corners(faces), plane)
        if min(heights.values(), default=0) >= 0:
            return {}
        if max(heights.values()) <= 0:
            return faces
        found, rim = {}, []
        for number, face in faces.items():
            kept, in_plane = self._clipped(face, heights)
            if not kept and not any(heights[start] for start, _ in face) and self._looks_up(face, plane):
                in_plane = face
            if kept or in_plane:
                found[number] = kept + in_plane
                rim += in_plane
        if cap := cancelled(turned_over(rim)):
            found[next(self._numbers)] = cap
        return found

    def _heights(self, corners: set[int], plane: Plane) -> dict[int, float]:
        (a, b, c, d), points, tolerance, heights = plane, self._points, self._tolerance, {}
        for corner in corners:
            x, y, z = points[corner]
            height = a * x + b * y + c * z + d
            heights[corner] = 0.0 if -tolerance <= height <= tolerance else height
        return heights

    def _looks_up(self, face: Face, plane: Plane) -> bool:
        return sum(a * b for a, b in zip(plane_of(self._points, face)[:3], plane, strict=False)) > 0

    def _clipped(self, face: Face, heights: dict[int, float]) -> tuple[Face, Face]:
        """Its edges below the plane, and those in the plane that close them."""
        kept = []
        arrivals: dict[int, int] = defaultdict(int)  # at each point in the plane, less the departures
        for edge in face:
            start, end = edge
            if heights[start] < 0:
                if heights[end] < 0:
                    kept.append(edge)
                else:
                    stop = self._split(start, end, heights) if heights[end] else end
                    kept.append((start, stop))
                    arrivals[stop] += 1
            elif heights[end] < 0:
                stop = self._split(end, start, heights) if heights[start] else start
                kept.append((stop, end))
                arrivals[stop] -= 1
            elif not heights[start]:
                arrivals[start] += 0
        return kept, self._closing(arrivals) if kept and arrivals else []

    def _closing(self, arrivals: dict[int, int]) -> Face:
        """The edges along one line that lead from where others arrive to where they depart."""
        stops = list(arrivals)
        if len(stops) > 2:
            along = max(zip(*(self._points[stop] for stop in stops), strict=True), key=lambda own: max(own) - min(own))
            stops = [stop for _, stop in sorted(zip(along, stops, strict=True))]
        edges, open_ends = list[Edge](), 0
        for start, end in pairwise(stops):
            open_ends += arrivals[start]
            edges += [(start, end) if open_ends > 0 else (end, start)] * abs(open_ends)
        return edges

    def _split(self, low: int, high: int, heights: dict[int, float]) -> int:
        """The point at which an edge crosses the plane, which both its faces share."""
        if (low, high) not in self._splits:
            (ax, ay, az), (bx, by, bz) = self._points[low], self._points[high]
            share = heights[low] / (heights[low] - heights[high])
            self._splits[low, high] = self._splits[high, low] = len(self._points)
            self._points.append((ax + share * (bx - ax), ay + share * (by - ay), az + share * (bz - az)))
        return self._splits[low, high]

    def _stops(self, start: int, end: int, corners: set[int]) -> list[int]:
        """Those of the corners that an edge was split at, in their order along it."""
        if (middle := self._splits.get((start, end))) is None:
            return []
        own = [middle] if middle in corners else []
        return [*self._stops(start, middle, corners), *own, *self._stops(middle, end, corners)]


def _corners(faces: Faces) -> set[int]:
    return {start for face in faces.values() for start, _ in face}
