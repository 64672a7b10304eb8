"""Points along curves, in the file's units."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ifcseis.arrays import Floats
from ifcseis.ifc.solids.placements import Unsupported, axes_of, matrix, moved, triple

_TURN = 2 * math.pi


@dataclass(frozen=True)
class Curves:
    radians: float  # in the file's unit of angle
    step: float  # the angle between points on an arc

    def points(self, curve: Any) -> Floats:
        """(n, 3), in the curve's own sense. Of an endless line, one length of its vector."""
        if curve.is_a("IfcPolyline"):
            return np.array([triple(point) for point in curve.Points])
        if curve.is_a("IfcIndexedPolyCurve"):
            return self._indexed(curve)
        if curve.is_a("IfcCompositeCurve"):
            parts = (self.points(part.ParentCurve)[:: 1 if part.SameSense else -1] for part in curve.Segments)
            return np.concatenate(list(parts))
        if curve.is_a("IfcConic"):
            return self._arc(curve, 0.0, _TURN)
        if curve.is_a("IfcLine"):
            return np.array([_on_line(curve, 0.0), _on_line(curve, 1.0)])
        if curve.is_a("IfcOffsetCurve2D"):
            return to_the_left(self.points(curve.BasisCurve), curve.Distance)
        if curve.is_a("IfcTrimmedCurve"):
            return self._trimmed(curve)
        raise Unsupported

    def _indexed(self, curve: Any) -> Floats:
        points = np.array([(*point, 0.0)[:3] for point in curve.Points.CoordList])
        if not (segments := curve.Segments):
            return points
        parts = ((part.is_a("IfcArcIndex"), points.take([i - 1 for i in part.get_argument(0)], 0)) for part in segments)
        return np.concatenate([self._through(own) if is_arc else own for is_arc, own in parts])

    def _through(self, three: Floats) -> Floats:
        """The arc through three points. They stand for it themselves where the step is coarse."""
        if self.step > 0.5:
            return three
        u, v = three[1:] - three[0]
        normal = np.cross(u, v)
        if normal @ normal <= 1e-18 * (u @ u) * (v @ v):
            return three
        centre = three[0] + np.cross((u @ u) * v - (v @ v) * u, normal) / (2 * normal @ normal)
        x, end = three[0] - centre, three[2] - centre
        y = np.cross(normal, x) / np.linalg.norm(normal)
        angles = self._angles(0.0, math.atan2(end @ y, end @ x) % _TURN)
        return np.asarray(centre + np.outer(np.cos(angles), x) + np.outer(np.sin(angles), y))

    def _trimmed(self, curve: Any) -> Floats:
        basis, trims = curve.BasisCurve, (curve.Trim1, curve.Trim2)
        if not basis.is_a("IfcConic"):
            return np.array([_point_in(trim) or _on_line(basis, trim[0].wrappedValue) for trim in trims])
        start, end = (self._angle(basis, trim) for trim in trims)
        turn = (end - start) % _TURN or _TURN
        if not curve.SenseAgreement:
            turn = -turn if turn == _TURN else turn - _TURN
        return self._arc(basis, start, turn)

    def _angle(self, conic: Any, trim: Any) -> float:
        if point := _point_in(trim):
            x, y = np.linalg.solve(matrix(axes_of(conic.Position)), (*point, 1.0))[:2] / _semi_axes(conic)
            return math.atan2(y, x)
        return float(trim[0].wrappedValue * self.radians)

    def _angles(self, start: float, turn: float) -> Floats:
        return start + np.linspace(0, turn, 2 + int(abs(turn) / self.step))

    def _arc(self, conic: Any, start: float, turn: float) -> Floats:
        angles, (a, b) = self._angles(start, turn), _semi_axes(conic)
        flat = np.column_stack([a * np.cos(angles), b * np.sin(angles), 0 * angles])
        return moved(flat, matrix(axes_of(conic.Position)))


def to_the_left(points: Floats, distance: float) -> Floats:
    """A line in plan, offset. A negative distance lies to its right."""
    if not distance:
        return points
    line = shapely.offset_curve(shapely.LineString(points[:, :2]), distance, join_style="mitre")
    return np.pad(shapely.get_coordinates(line), ((0, 0), (0, 1)))


def _semi_axes(conic: Any) -> tuple[float, float]:
    return (conic.Radius, conic.Radius) if conic.is_a("IfcCircle") else (conic.SemiAxis1, conic.SemiAxis2)


def _point_in(trim: Any) -> tuple[float, ...] | None:
    return next((triple(value) for value in trim if value.is_a("IfcCartesianPoint")), None)


def _on_line(line: Any, parameter: float) -> Floats:
    way = np.array(triple(line.Dir.Orientation))
    return np.asarray(triple(line.Pnt) + way / np.linalg.norm(way) * line.Dir.Magnitude * parameter)
