"""Shapes at their places."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import chain

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometries, Geometry, Ints
from ifcseis.geometry import plan
from ifcseis.geometry.bulk import BulkProperty, as_array, lazy, split
from ifcseis.geometry.shape import Prism, Shape
from ifcseis.keeping import Shelf

__all__ = ["Prism", "Shape", "Solid", "SolidMaker", "lows_of"]


def _moved(figures: Geometries, offsets: Floats) -> Geometries:
    """Each by its own offset in plan."""
    shifts = np.repeat(offsets.reshape(-1, 2), shapely.get_num_coordinates(figures), axis=0)
    moved: Geometries = shapely.transform(figures, lambda points: np.round(points + shifts, 5))
    for index in np.flatnonzero(~shapely.is_valid(moved)).tolist():
        moved[index] = plan.union(plan.polygons(shapely.make_valid(moved[index])))
    return moved


def _layers_in_place(places: Sequence["_Place"]) -> list[list[Geometry]]:
    stacks = Shape.prisms.of([place.shape for place in places])
    counts, figures = [len(stack) for stack in stacks], as_array(prism.figure for stack in stacks for prism in stack)
    moved = _moved(figures, np.repeat([place.corner for place in places], counts, axis=0))
    # Equal figures become one object, so that what is found out about one need not be found again.
    shared: dict[bytes, Geometry] = {}
    return split(list(map(shared.setdefault, shapely.to_wkb(moved), moved)), counts)


def _outlines_in_place(places: Sequence["_Place"]) -> list[Geometry]:
    layers = dict(zip(places, _Place.layers.of(places), strict=True))
    stepped = [place for place in places if len(layers[place]) != 1 or place.shape.has_slopes]
    outlines = as_array(Shape.outline.of([place.shape for place in stepped]))
    moved = dict(zip(stepped, _moved(outlines, np.array([place.corner for place in stepped])), strict=True))
    return [moved[place] if place in moved else layers[place][0] for place in places]


class _Place:
    """A shape at a place in plan. Solids over one another share it, and so their figures."""

    layers = BulkProperty(_layers_in_place)
    outline = BulkProperty(_outlines_in_place)

    def __init__(self, shape: Shape, corner: tuple[float, float]) -> None:
        self.shape, self.corner = shape, corner


def _prisms_in_place(solids: Sequence["Solid"]) -> Iterator[list[Prism]]:
    raised = cache(lambda bottom, height: round(bottom + height, 4))
    for solid, figures in zip(solids, _Place.layers.of([solid.place for solid in solids]), strict=True):
        own, z = zip(solid.shape.prisms, figures, strict=True), solid.bottom
        yield [Prism(raised(z, bottom), raised(z, top), figure) for (bottom, top, _), figure in own]


class Solid:
    """A shape at its place."""

    prisms = BulkProperty(_prisms_in_place)
    outline: BulkProperty["Solid", Geometry] = BulkProperty(lambda own: _Place.outline.of([s.place for s in own]))

    def __init__(self, place: _Place, bottom: float) -> None:
        self.place, self.shape = place, place.shape
        self.bottom, self.top = bottom, bottom + place.shape.height

    @lazy
    def low(self) -> Floats:
        return np.array((*self.place.corner, self.bottom))

    @property
    def high(self) -> Floats:
        return self.low + self.shape.size

    @property
    def vertices(self) -> Floats:
        return self.shape.vertices + self.low

    def placed(self, figure: Geometry) -> Geometry:
        """A figure in its shape's coordinates, moved to this solid's place."""
        return _moved(as_array([figure]), self.low[:2])[0]


def lows_of(solids: Sequence[Solid]) -> Floats:
    """The lowest corner of each, as (n, 3)."""
    corners = np.fromiter(chain.from_iterable(solid.place.corner for solid in solids), float).reshape(-1, 2)
    return np.column_stack([corners, [solid.bottom for solid in solids]])


class SolidMaker:
    """Makes solids, to a tenth of a millimetre, and lets equal ones share a shape."""

    def __init__(self, shelf: Shelf | None = None) -> None:
        self._shelf = shelf
        self._shapes: dict[bytes, Shape] = {}
        self._place = cache(_Place)

    def __call__(self, vertices: Floats, faces: Ints) -> Solid:
        return self.several(vertices[None], faces)[0]

    def several(self, vertices: Floats, faces: Ints) -> list[Solid]:
        """For vertices of shape (solids, points, 3)."""
        lows, same_faces = np.minimum.reduce(vertices.transpose(1, 0, 2).copy()), faces.tobytes()
        local = np.round(vertices - lows[:, None], 4) + 0.0
        keys = [own.tobytes() for own in local]
        rows = dict(zip(keys, range(len(keys)), strict=True))
        shapes = {key: self._shape(key + same_faces, local[row], faces) for key, row in rows.items()}
        corners = np.round(lows, 4).T.tolist()
        return [Solid(self._place(shapes[key], (x, y)), z) for key, x, y, z in zip(keys, *corners, strict=True)]

    def _shape(self, key: bytes, vertices: Floats, faces: Ints) -> Shape:
        if key not in self._shapes:
            make = partial(Shape, vertices.copy(), faces)
            self._shapes[key] = self._shelf.kept(lambda: key, make) if self._shelf else make()
        return self._shapes[key]
