"""Where the items of an analysis model lie, and their local axes: in m, in world coordinates."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry
from ifcseis.geometry import plan
from ifcseis.ifc.entities import value_of
from ifcseis.ifc.solids.placements import in_world, triple

_FACET = np.radians(10)  # of an arc
_SAME_POINT = 1e-4


@dataclass(frozen=True)
class Face:
    loops: tuple[Floats, ...]  # the outer one, then the holes
    origin: Floats
    axes: Floats  # its rows are the local x, y and z

    def flat(self, points: Floats) -> Floats:
        return ((points - self.origin) @ self.axes.T)[:, :2]

    def raised(self, xy: Floats) -> Floats:
        return self.origin + xy @ self.axes[:2]

    @cached_property
    def figure(self) -> Geometry:
        outer, *holes = (shapely.make_valid(shapely.Polygon(self.flat(loop))) for loop in self.loops)
        return outer - plan.union(holes) if holes else outer

    @property
    def warp(self) -> float:
        return float(np.ptp(self.loops[0] @ self.axes[2]))


@dataclass(frozen=True)
class Place:
    """A vertex, the path of an edge, or faces."""

    path: Floats
    faces: tuple[Face, ...]
    model_axes: Floats  # its rows are the x, y and z that the item calls global
    z_hint: Floats | None  # towards a curve's local z
    is_straightened: bool  # it has a curve that only its chord stands for

    @cached_property
    def points(self) -> Floats:
        return np.vstack([self.path, *(face.loops[0] for face in self.faces)])

    @cached_property
    def stations(self) -> Floats:
        return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(self.path, axis=0), axis=1)))

    @property
    def length(self) -> float:
        return float(self.stations[-1])

    def point_at(self, station: float) -> Floats:
        return np.array([np.interp(station, self.stations, column) for column in self.path.T])

    def station_of(self, point: Floats) -> float:
        """Of the nearest point of the path."""
        runs, lengths = np.diff(self.path, axis=0), np.diff(self.stations)
        shares = np.clip(((point - self.path[:-1]) * runs).sum(axis=1) / lengths**2, 0, 1)
        nearest = np.linalg.norm(self.path[:-1] + shares[:, None] * runs - point, axis=1).argmin()
        return float(self.stations[nearest] + shares[nearest] * lengths[nearest])

    def axes_at(self, station: float) -> Floats:
        """Rows of x along the curve, y, and z."""
        piece = min(max(int(np.searchsorted(self.stations, station)) - 1, 0), len(self.path) - 2)
        return self.axes_along(self.path[piece + 1] - self.path[piece])

    def axes_along(self, run: Floats) -> Floats:
        """With no stated axis, z points up from a beam, and along the model's x from a column."""
        x = unit(run)
        hints = (self.z_hint, self.model_axes[2], self.model_axes[0])
        y = unit(next(y for z in hints if z is not None and math.hypot(*(y := _cross(z, x))) > 1e-3))
        return np.array([x, y, _cross(x, y)])


def unit(vector: Any) -> Floats:
    return np.asarray(vector, float) / (math.hypot(*vector) or 1.0)


def _cross(u: Any, v: Any) -> tuple[float, float, float]:
    """For one pair, which numpy takes twenty times as long over."""
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def axes_of(placement: Any) -> Floats:
    """The rows x, y and z of an IfcAxis2Placement, or of none."""
    z = unit(triple(value_of(placement, "Axis"), (0.0, 0.0, 1.0)))
    hints = (triple(value_of(placement, "RefDirection")), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
    y = unit(next((y for x in hints if math.hypot(*(y := _cross(z, x))) > 1e-9), (0.0, 1.0, 0.0)))
    return np.array([_cross(y, z), y, z])


class Places:
    def __init__(self, length_unit: float) -> None:
        self.length_unit = length_unit
        self._places: dict[int, Place] = {}
        self._matrices: dict[int, Floats] = {0: np.eye(4)}

    def of(self, item: Any) -> Place:
        if item.id() not in self._places:
            self._places[item.id()] = _Topology(self._matrix(item), self.length_unit).place(item)
        return self._places[item.id()]

    def in_world(self, item: Any, point: Any) -> Floats:
        return _Topology(self._matrix(item), self.length_unit).in_world(np.array(triple(point)))

    def _matrix(self, item: Any) -> Floats:
        key = placement.id() if (placement := item.ObjectPlacement) else 0
        if key not in self._matrices:
            self._matrices[key] = in_world([placement])[0]
        return self._matrices[key]


class _Topology:
    """The reading of one item."""

    def __init__(self, matrix: Floats, length_unit: float) -> None:
        self._turn, self._shift, self._unit = matrix[:3, :3].T, matrix[:3, 3], length_unit
        self._is_straightened = False

    def in_world(self, points: Floats) -> Floats:
        return (points @ self._turn + self._shift) * self._unit

    def place(self, item: Any) -> Place:
        shapes = own.Representations if (own := item.Representation) else ()
        topologies = [shape for shape in shapes if shape.is_a("IfcTopologyRepresentation")]
        topologies.sort(key=lambda shape: shape.RepresentationIdentifier != "Reference")
        items = topologies[0].Items if topologies and np.isfinite(self._turn).all() else ()
        bounded = [face for each in items for face in value_of(each, "CfsFaces", (each,)) if face.is_a("IfcFace")]
        edges = [edge for each in items for edge in value_of(each, "EdgeList", (each,)) if edge.is_a("IfcEdge")]
        vertices = [_vertex(each) for each in items if each.is_a("IfcVertexPoint")]
        path = self._chain(edges) if edges else self.in_world(np.reshape(vertices[:1], (-1, 3)))
        faces = tuple(filter(None, map(self._face, bounded)))
        stated = value_of(item, "Axis") or value_of(item, "AxisDirection")
        # IFC2X3 lets each item have a placement of its own. One that is tilted is not the model's.
        model_axes = self._turn if self._turn[2, 2] > 0.999 else np.eye(3)
        z_hint = unit(triple(stated)) @ self._turn if stated else None
        return Place(path, faces, model_axes, z_hint, self._is_straightened)

    def _chain(self, edges: Any) -> Floats:
        points = self.in_world(np.vstack([self._edge(edge) for edge in edges]))
        return points[np.append(True, np.linalg.norm(np.diff(points, axis=0), axis=1) > _SAME_POINT)]

    def _edge(self, edge: Any) -> Floats:
        if edge.is_a("IfcOrientedEdge"):
            return self._edge(edge.EdgeElement)[:: 1 if edge.Orientation else -1]
        ends = np.array([_vertex(edge.EdgeStart), _vertex(edge.EdgeEnd)])
        curve, forwards = value_of(edge, "EdgeGeometry"), value_of(edge, "SameSense", True)
        if curve is not None and curve.is_a("IfcTrimmedCurve"):
            curve, forwards = curve.BasisCurve, forwards == curve.SenseAgreement
        if curve is None or curve.is_a("IfcLine"):
            return ends
        if curve.is_a("IfcCircle"):
            return _arc(curve, ends) if forwards else _arc(curve, ends[::-1])[::-1]
        if curve.is_a("IfcPolyline"):
            corners = np.array([triple(point) for point in curve.Points])[:: 1 if forwards else -1]
            if np.allclose(corners[[0, -1]], ends, rtol=0, atol=0.001 / self._unit):
                return corners
            if len(corners) == 2:
                return ends
        self._is_straightened = True
        return ends

    def _loop(self, bound: Any) -> Floats:
        loop = bound.Bound
        if loop.is_a("IfcPolyLoop"):
            points = self.in_world(np.array([triple(point) for point in loop.Polygon]))
        else:
            points = self._chain(loop.EdgeList) if loop.is_a("IfcEdgeLoop") else np.zeros((0, 3))
        if len(points) > 1 and np.linalg.norm(points[0] - points[-1]) < _SAME_POINT:
            points = points[:-1]
        return points if bound.Orientation else points[::-1]

    def _face(self, face: Any) -> Face | None:
        loops = [loop for loop in map(self._loop, face.Bounds) if len(loop) > 2]
        loops.sort(key=lambda loop: -float(np.ptp(loop, axis=0).sum()))
        spokes = loops[0] - loops[0][0] if loops else np.zeros((1, 3))
        normal = np.sum([_cross(*pair) for pair in pairwise([(0.0, 0.0, 0.0), *spokes.tolist()])], axis=0)
        if np.linalg.norm(normal) < 1e-9:
            return None
        z, x, origin = unit(normal), spokes[np.linalg.norm(spokes, axis=1) > _SAME_POINT][0], loops[0][0]
        surface = value_of(face, "FaceSurface")
        if surface is not None and surface.is_a("IfcPlane"):
            stated = axes_of(surface.Position) @ self._turn
            if abs(stated[2] @ z) > 0.99:  # the corners are surer than a plane that they do not lie in
                z, x = z * np.sign(stated[2] @ z), stated[0]
                located = self.in_world(np.array(triple(surface.Position.Location)))
                origin = located - z * ((located - origin) @ z)
        y = unit(_cross(z, x))
        return Face(tuple(loops), origin, np.array([_cross(y, z), y, z]))


def _vertex(vertex: Any) -> tuple[float, ...]:
    return triple(vertex.VertexGeometry)


def _arc(circle: Any, ends: Floats) -> Floats:
    """Anticlockwise about the circle's axis, and all the way round if the ends are one."""
    centre, axes = np.array(triple(circle.Position.Location)), axes_of(circle.Position)
    x, y, _ = axes @ (ends - centre).T
    start, end = np.arctan2(y, x)
    sweep = (end - start) % (2 * np.pi) or 2 * np.pi
    angles = np.linspace(start, start + sweep, int(np.ceil(sweep / _FACET - 1e-3)) + 1)[1:-1]
    between = centre + circle.Radius * np.column_stack([np.cos(angles), np.sin(angles)]) @ axes[:2]
    return np.vstack([ends[0], between, ends[1]])
