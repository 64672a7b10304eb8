"""Solids that are given by their faces: faceted and tessellated ones, and surface models that are closed."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ifcseis.ifc.solids.placements import Unsupported
from ifcseis.ifc.solids.polyhedra.triangles import Loop, Point, Triangles, closed, joined, of_face


def of_faces(item: Any) -> Triangles:
    kind = item.is_a()
    if kind == "IfcFacetedBrep":
        return _shell(item.get_argument(0))
    if kind in ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"):
        return joined([_shell(shell) for shell in item.get_argument(0)])
    if kind not in ("IfcTriangulatedFaceSet", "IfcPolygonalFaceSet") or item.PnIndex:
        raise Unsupported
    numbers: dict[Point, int] = {}
    number = [0, *(numbers.setdefault(point, len(numbers)) for point in item.Coordinates.CoordList)]
    faces = [[face] for face in item.CoordIndex] if kind == "IfcTriangulatedFaceSet" else map(_loops_of, item.Faces)
    return _closed(list(numbers), [[[number[index] for index in loop] for loop in loops] for loops in faces])


def _shell(shell: Any) -> Triangles:
    numbers: dict[Point, int] = {}
    faces = []
    for face in shell.get_argument(0):
        if len(bounds := face.get_argument(0)) > 1:
            bounds = sorted(bounds, key=lambda bound: bound.is_a() != "IfcFaceOuterBound")
        loops = map(_points_round, bounds)
        faces.append([[numbers.setdefault(point.get_argument(0), len(numbers)) for point in loop] for loop in loops])
    return _closed(list(numbers), faces)


def _closed(points: list[Point], faces: Sequence[Sequence[Loop]]) -> Triangles:
    """Each face is an outer loop and its voids."""
    return closed(np.array(points), [triangle for loops in faces for triangle in of_face(points, loops)])


def _loops_of(face: Any) -> tuple[Loop, ...]:
    voids = face.get_argument(1) if len(face) > 1 else ()
    return face.get_argument(0), *voids


def _points_round(bound: Any) -> Any:
    if (loop := bound.get_argument(0)).is_a() != "IfcPolyLoop":
        raise Unsupported
    points, runs_forwards = loop.get_argument(0), bound.get_argument(1)
    return points if runs_forwards else points[::-1]
