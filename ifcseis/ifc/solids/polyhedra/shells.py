"""Items that are given by their flat faces: boundary representations, face sets and surface models."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ifcseis.ifc.solids.placements import Unsupported, finite
from ifcseis.ifc.solids.polyhedra.faces import plane_of
from ifcseis.ifc.solids.polyhedra.triangles import Loop, Point, Triangles, closed, edges_of, is_closed, of_face

SURFACE_MODELS = ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel")

_SAME_POINT = 1e-6  # m
_MOST_WARP = 1e-3  # m; past it, the shape of a face hangs on how it is divided

Faces = Sequence[Sequence[Loop]]  # each an outer loop and its voids


def of_faces(item: Any, unit: float) -> Triangles:
    """A solid must be closed. A surface model is taken as it is, which is what the kernel does too."""
    kind = item.is_a()
    if kind in ("IfcFacetedBrep", "IfcAdvancedBrep"):
        points, faces = _of_shells([item.get_argument(0)])
    elif kind in SURFACE_MODELS:
        points, faces = _of_shells(item.get_argument(0))
        if any(_warp(points, loops[0]) > _MOST_WARP / unit for loops in faces if len(loops[0]) > 3):
            raise Unsupported
    elif kind in ("IfcTriangulatedFaceSet", "IfcPolygonalFaceSet") and not item.PnIndex:
        points, faces = _of_face_set(item)
    else:
        raise Unsupported
    surface = finite(np.array(points)), np.array([each for loops in faces for each in of_face(points, loops)])
    if not is_closed(surface):
        surface = _welded(surface, _SAME_POINT / unit)
    return surface if kind in SURFACE_MODELS and not is_closed(surface) else closed(*surface)


def _warp(points: Sequence[Point], loop: Loop) -> float:
    a, b, c, _ = plane_of(points, edges_of(loop))
    heights = [a * x + b * y + c * z for x, y, z in (points[number] for number in loop)]
    return max(heights) - min(heights)


def _welded(surface: Triangles, step: float) -> Triangles:
    """Some exporters work out a corner anew for each face, to the last digit."""
    vertices, faces = surface
    numbers: dict[Point, int] = {}
    spots = map(tuple, np.rint(vertices / step + 0.123).tolist())  # round figures stay clear of the ties
    number = np.array([numbers.setdefault(spot, len(numbers)) for spot in spots])
    points, faces = np.empty((len(numbers), 3)), number[faces]
    points[number] = vertices
    if not len(faces := faces[(faces != faces[:, (1, 2, 0)]).all(axis=1)]):
        raise Unsupported
    return points, faces


def _of_face_set(item: Any) -> tuple[list[Point], Faces]:
    numbers: dict[Point, int] = {}
    number = [0, *(numbers.setdefault(point, len(numbers)) for point in item.Coordinates.CoordList)]
    faces = map(_loops_of, item.Faces) if item.is_a("IfcPolygonalFaceSet") else ([face] for face in item.CoordIndex)
    return list(numbers), [[[number[index] for index in loop] for loop in loops] for loops in faces]


def _loops_of(face: Any) -> tuple[Loop, ...]:
    voids = face.get_argument(1) if len(face) > 1 else ()
    return face.get_argument(0), *voids


def _of_shells(shells: Sequence[Any]) -> tuple[list[Point], Faces]:
    given = [face for shell in shells for face in shell.get_argument(0)]
    if any(len(face) > 1 and face.get_argument(1).is_a() != "IfcPlane" for face in given):
        raise Unsupported
    numbers: dict[Point, int] = {}
    faces = []
    for face in given:
        if len(bounds := face.get_argument(0)) > 1:
            bounds = sorted(bounds, key=lambda bound: bound.is_a() != "IfcFaceOuterBound")
        faces.append([[numbers.setdefault(point, len(numbers)) for point in _corners(bound)] for bound in bounds])
    return list(numbers), faces


def _corners(bound: Any) -> list[Point]:
    loop, runs_forwards = bound.get_argument(0), bound.get_argument(1)
    if (kind := loop.is_a()) == "IfcPolyLoop":
        points = loop.get_argument(0)
    elif kind == "IfcEdgeLoop":
        points = map(_start_of, loop.get_argument(0))
    else:
        raise Unsupported
    corners = [point.get_argument(0) for point in points]
    return corners if runs_forwards else corners[::-1]


def _start_of(oriented_edge: Any) -> Any:
    """Of a straight edge."""
    edge, runs_forwards = oriented_edge.get_argument(2), oriented_edge.get_argument(3)
    if (curve := edge.get_argument(2)).is_a() == "IfcTrimmedCurve":
        curve = curve.get_argument(0)
    if (kind := curve.is_a()) != "IfcLine" and not (kind == "IfcPolyline" and len(curve.get_argument(0)) == 2):
        raise Unsupported
    return edge.get_argument(0 if runs_forwards else 1).get_argument(0)
