"""Shapes at their places."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import TypeVar

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometries, Geometry, Ints, objects
from ifcseis.geometry import plan
from ifcseis.geometry.axes import Form
from ifcseis.geometry.bulk import BulkProperty, lazy, split
from ifcseis.geometry.shape import Prism, Shape
from ifcseis.keeping import Shelf

__all__ = ["Prism", "Shape", "Solid", "SolidMaker", "lows_of"]

T = TypeVar("T")
_SHAPES, _FORMS = Shelf(most=100_000), Shelf(most=100_000)


def _moved(figures: Geometries, offsets: Floats) -> Geometries:
    """Each by its own offset in plan."""
    shifts = np.repeat(offsets.reshape(-1, 2), shapely.get_num_coordinates(figures), axis=0)
    moved: Geometries = shapely.transform(figures, lambda points: np.round(points + shifts, 5))
    for index in np.flatnonzero(~shapely.is_valid(moved)).tolist():
        moved[index] = plan.union(plan.polygons(shapely.make_valid(moved[index])))
    return moved


def _layers_in_place(places: Sequence["_Place"]) -> list[list[Geometry]]:
    stacks = Shape.prisms.of([place.shape for place in places])
    counts, figures = [len(stack) for stack in stacks], objects(prism.figure for stack in stacks for prism in stack)
    moved = _moved(figures, np.repeat([place.corner for place in places], counts, axis=0))
    shared = (place.figures for place, count in zip(places, counts, strict=True) for _ in range(count))
    return split(list(map(dict.setdefault, shared, shapely.to_wkb(moved), moved)), counts)


def _outlines_in_place(places: Sequence["_Place"]) -> list[Geometry]:
    layers = dict(zip(places, _Place.layers.of(places), strict=True))
    stepped = [place for place in places if len(layers[place]) != 1 or place.shape.has_slopes]
    outlines = objects(Shape.outline.of([place.shape for place in stepped]))
    moved = dict(zip(stepped, _moved(outlines, np.array([place.corner for place in stepped])), strict=True))
    return [moved[place] if place in moved else layers[place][0] for place in places]


class _Place:
    """A shape at a place in plan. Solids over one another share it, and so their figures."""

    layers = BulkProperty(_layers_in_place)
    outline = BulkProperty(_outlines_in_place)

    def __init__(self, figures: dict[bytes, Geometry], shape: Shape, corner: tuple[float, float]) -> None:
        """Equal figures become one object, out of `figures`, so that what is found of one need not be found again."""
        self.figures, self.shape, self.corner = figures, shape, corner


def _prisms_in_place(solids: Sequence["Solid"]) -> Iterator[list[Prism]]:
    raised = cache(lambda shape, z: [(round(z + low, 4), round(z + high, 4)) for low, high, _ in shape.prisms])
    for solid, figures in zip(solids, _Place.layers.of([solid.place for solid in solids]), strict=True):
        heights = raised(solid.shape, solid.bottom)
        yield [Prism(bottom, top, figures[layer]) for layer, (bottom, top) in enumerate(heights)]


class Solid:
    """A shape at its place."""

    prisms = BulkProperty(_prisms_in_place)
    outline: BulkProperty["Solid", Geometry] = BulkProperty(lambda own: _Place.outline.of([s.place for s in own]))

    def __init__(self, place: _Place, bottom: float) -> None:
        self.place: _Place = place
        self.shape = place.shape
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
        return _moved(objects([figure]), self.low[:2])[0]


def lows_of(solids: Sequence[Solid]) -> Floats:
    """The lowest corner of each, as (n, 3)."""
    corners = np.fromiter(chain.from_iterable(solid.place.corner for solid in solids), float).reshape(-1, 2)
    return np.column_stack([corners, [solid.bottom for solid in solids]])


class SolidMaker:
    """Makes solids, to a tenth of a millimetre, and lets equal ones share a shape."""

    def __init__(self, is_kept: bool = False) -> None:
        """If it `is_kept`, its measurements serve the workbench's next check too."""
        self._is_kept = is_kept
        self._shapes: dict[bytes, Shape] = {}
        self._forms: dict[Shape, Form] = {}
        self._places: dict[tuple[Shape, float, float], _Place] = {}
        self._figures: dict[bytes, Geometry] = {}

    def copy(self) -> "SolidMaker":
        """One that shares what this has made so far, and adds nothing to it."""
        other = SolidMaker(self._is_kept)
        other._shapes, other._forms = dict(self._shapes), dict(self._forms)
        for key, shape in self._shapes.items():  # they are in use, even if their solids are not made again
            self._kept(_SHAPES, key, shape)
        other._places, other._figures = dict(self._places), dict(self._figures)
        return other

    def __call__(self, vertices: Floats, faces: Ints) -> Solid:
        return self.several(vertices[None], faces)[0]

    def several(self, vertices: Floats, faces: Ints) -> list[Solid]:
        """For vertices of shape (solids, points, 3)."""
        lows, same_faces = np.minimum.reduce(vertices.transpose(1, 0, 2).copy()), faces.tobytes()
        local = np.round(vertices - lows[:, None], 4) + 0.0
        keys = [own.tobytes() for own in local]
        rows = dict(zip(keys, range(len(keys)), strict=True))
        shapes = {key: self._shape(key + same_faces, local[row], faces) for key, row in rows.items()}
        corners: list[list[float]] = lows.round(4).tolist()
        return [Solid(self._place(shapes[key], x, y), z) for key, (x, y, z) in zip(keys, corners, strict=True)]

    def form(self, shape: Shape) -> Form:
        self._forms[shape] = self._kept(_FORMS, shape, self._forms.get(shape) or Form(shape))
        return self._forms[shape]

    def _shape(self, key: bytes, vertices: Floats, faces: Ints) -> Shape:
        self._shapes[key] = self._kept(_SHAPES, key, self._shapes.get(key) or Shape(vertices.copy(), faces))
        return self._shapes[key]

    def _kept(self, shelf: Shelf, key: Hashable, own: T) -> T:
        """That of an earlier check, which is measured already, if there is one."""
        return shelf.kept(lambda: key, lambda: own) if self._is_kept else own

    def _place(self, shape: Shape, x: float, y: float) -> _Place:
        if (place := self._places.get((shape, x, y))) is None:
            place = self._places[shape, x, y] = _Place(self._figures, shape, (x, y))
        return place
