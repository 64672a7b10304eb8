"""One action of an analysis model, as forces that are each spread evenly over a point, a line or a polygon."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry
from ifcseis.geometry import plan
from ifcseis.ifc.analysis.topology import Face, Place, Places, axes_of
from ifcseis.ifc.entities import has, value_of
from ifcseis.ifc.units import Units
from ifcseis.text import Text, msg

_STRIPS = 12  # that a varying load is cut into, along a whole curve
_CELLS = 6  # and along each side of a face
_OVERRUN = 0.01  # of a curve's length
_ALONG = np.linspace(0, 1, _STRIPS + 1)
_SHAPES = {  # the share of the peak along the curve, and its exact mean
    "SINUS": (np.sin(np.pi * _ALONG), 2 / np.pi),
    "PARABOLA": (4 * _ALONG * (1 - _ALONG), 2 / 3),
}


class Unreadable(Exception):
    """Its one argument says why."""


class Piece(NamedTuple):
    force: Floats  # kN in all, along the world's axes
    points: Floats
    holes: tuple[Floats, ...] = ()


def _samples_of(action: Any) -> list[Any]:
    load = action.AppliedLoad
    return list(value_of(load, "Values") or (load, *value_of(action, "SubsequentAppliedLoads", ())))


class Spread:
    """An action lies where its own topology says, or else over all of the item that it acts on."""

    def __init__(self, action: Any, target: Any, target_place: Place | None, places: Places, units: Units) -> None:
        self._action, self._target, self._places, self._units = action, target, places, units
        self._under = target_place if target_place and len(target_place.points) else None
        self._own = places.of(action)
        self.place = self._own if len(self._own.points) or not self._under else self._under
        self._is_local = action.GlobalOrLocal == "LOCAL_COORDS"
        self._is_projected = value_of(action, "ProjectedOrTrue") == "PROJECTED_LENGTH" and not self._is_local
        self._shape = value_of(action, "PredefinedType")
        self.samples = _samples_of(action)
        self.guesses: list[Text] = []  # why it may not lie as the file meant

    def pieces(self) -> list[Piece]:
        samples, place, length = self.samples, self.place, self._units.length
        force = self._units.factor("FORCEUNIT", 1.0)
        if not len(place.points):
            raise Unreadable(msg("the file does not say where they act"))
        if all(has(sample, "ForceZ") for sample in samples):
            return list(self._at_points(_vectors(samples, "Force") * force))
        if all(has(sample, "LinearForceZ") for sample in samples) and len(place.path) > 1:
            per_length = self._units.factor("LINEARFORCEUNIT", force / length)
            return list(self._on_curve(_vectors(samples, "LinearForce") * per_length))
        if all(has(sample, "PlanarForceZ") for sample in samples) and place.faces:
            values = _vectors(samples, "PlanarForce") * self._units.factor("PLANARFORCEUNIT", force / length**2)
            return [piece for face in place.faces for piece in self._on_face(face, values)]
        raise Unreadable(msg("they are not forces of a kind that fits what they act on"))

    def _at_points(self, forces: Floats) -> Iterator[Piece]:
        place = self.place
        if place.faces:
            face, spots = place.faces[0], self._spots(place.faces[0], len(forces))
            if spots is None:
                spots = np.repeat(shapely.get_coordinates(face.figure.centroid), len(forces), axis=0)
            points = face.raised(spots)
        elif len(place.path) > 1:
            stations = self._stations(len(forces))
            if stations is None:
                self._guess_places()
                stations = place.length * np.arange(1, len(forces) + 1) / (len(forces) + 1)
            points = np.array([place.point_at(station) for station in stations])
        else:
            points = np.repeat(place.path, len(forces), axis=0)
        for force, point in zip(forces, points, strict=True):
            yield Piece(force @ self._axes(point), point[None])

    def _on_curve(self, values: Floats) -> Iterator[Piece]:
        place = self.place
        if len(values) > 1:
            stations = self._stations(len(values))
            if stations is None:
                if self._shape != "EQUIDISTANT" and len(values) > 2:
                    self._guess_places()
                stations = np.linspace(0, place.length, len(values))
        elif self._shape in _SHAPES:
            shares, mean = _SHAPES[self._shape]  # they are zero at both ends
            stations, values = _ALONG * place.length, np.outer(shares * mean * _STRIPS / shares.sum(), values[0])
        else:
            stations, values = np.array([0.0, place.length]), values[[0, 0]]
        order = np.argsort(stations, kind="stable")
        for (start, first), (end, last) in pairwise(zip(stations[order], values[order], strict=True)):
            strips = 1 if np.array_equal(first, last) else int(np.ceil(_STRIPS * (end - start) / place.length - 1e-6))
            bends = place.stations[(place.stations > start) & (place.stations < end)]
            for a, b in pairwise(np.union1d(np.linspace(start, end, strips + 1), bends)):
                points = np.array([place.point_at(a), place.point_at(b)])
                value = first + (last - first) * ((a + b) / 2 - start) / (end - start)
                force = value @ self._axes((points[0] + points[1]) / 2)
                length = np.linalg.norm((points[1] - points[0])[:2]) if self._is_projected else b - a
                yield Piece(force * length, points)

    def _on_face(self, face: Face, values: Floats) -> Iterator[Piece]:
        figure = face.figure - self._holes_under(face)
        gradient, middle, cells = np.zeros((2, 3)), np.zeros(2), [figure]
        if np.ptp(values, axis=0).any() and (spots := self._spots(face, len(values))) is not None:
            middle, cells = spots.mean(axis=0), _cells(figure)
            gradient = np.linalg.lstsq(spots - middle, values - values.mean(axis=0), rcond=None)[0]
            if not np.allclose(values.mean(axis=0) + (spots - middle) @ gradient, values, atol=0.01):
                self.guesses.append(msg("over a face, a load can only vary as a plane does"))
        axes = face.axes if self._is_local and not self._under else self._axes(face.loops[0].mean(axis=0))
        for part in (part for cell in cells for part in plan.polygons(cell)):
            value = values.mean(axis=0) + (shapely.get_coordinates(part.centroid)[0] - middle) @ gradient
            outer, *holes = (face.raised(shapely.get_coordinates(ring)[:-1]) for ring in shapely.get_rings(part))
            area = part.area * (abs(face.axes[2, 2]) if self._is_projected else 1.0)
            yield Piece(value @ axes * area, outer, tuple(holes))

    def _holes_under(self, face: Face) -> Geometry:
        """A load with an outline of its own does not act on its slab's holes."""
        others = self._under.faces if self._under and self._under is not self.place else ()
        return plan.union(shapely.make_valid(shapely.Polygon(face.flat(h))) for each in others for h in each.loops[1:])

    def _axes(self, point: Floats) -> Floats:
        """Local axes are those of what it acts on."""
        place = self._under or self.place
        if not self._is_local:
            return place.model_axes
        if place.faces:
            return min(place.faces, key=lambda face: abs((point - face.origin) @ face.axes[2])).axes
        if len(place.path) > 1:
            return place.axes_at(place.station_of(point))
        return axes_of(value_of(self._target, "ConditionCoordinateSystem")) @ place.model_axes

    def _stations(self, count: int) -> Floats | None:
        """How far along the curve each sample lies."""
        if located := self._located(count):
            return np.array([self.place.station_of(point) for point in located])
        locations = value_of(self._action.AppliedLoad, "Locations") or ()
        if len(locations) != count:
            return None
        stations = np.array([location[0] for location in locations]) * self._units.length
        within = np.clip(stations, 0, self.place.length)
        if np.abs(stations - within).max() > _OVERRUN * self.place.length:
            self.guesses.append(msg("they run past the end of their member"))
        return within

    def _spots(self, face: Face, count: int) -> Floats | None:
        """Where each sample lies, in the face's own x and y."""
        if located := self._located(count):
            return face.flat(np.array(located))
        locations = value_of(self._action.AppliedLoad, "Locations") or ()
        if len(locations) == count and all(len(location) == 2 for location in locations):
            return np.array(locations) * self._units.length
        self._guess_places()
        return None

    def _located(self, count: int) -> list[Floats]:
        """IFC2X3 gives the samples' places as the points of a shape aspect."""
        aspect = value_of(self._action, "VaryingAppliedLoadLocation")
        items = [item for shape in aspect.ShapeRepresentations for item in shape.Items] if aspect else []
        points = [
            value_of(item, "VertexGeometry", item) for each in items for item in value_of(each, "Elements", (each,))
        ]
        if len(points) != count or not all(point.is_a("IfcCartesianPoint") for point in points):
            return []
        return [
            self._places.in_world(self._action if self._action.ObjectPlacement else self._target, p) for p in points
        ]

    def _guess_places(self) -> None:
        self.guesses.append(msg("the places of their values cannot be read, so they are spread evenly"))


def _vectors(samples: list[Any], name: str) -> Floats:
    """In thousands of the file's unit, which makes kN of N."""
    return np.array([[value_of(sample, name + axis) or 0.0 for axis in "XYZ"] for sample in samples]) / 1000


def _cells(figure: Geometry) -> list[Geometry]:
    if figure.is_empty:
        return []
    xs, ys = np.linspace(figure.bounds[:2], figure.bounds[2:], _CELLS + 1).T
    return [figure & shapely.box(x0, y0, x1, y1) for (x0, x1), (y0, y1) in product(pairwise(xs), pairwise(ys))]
