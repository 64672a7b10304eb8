"""A mesh, and the stack of vertical prisms that stands for it, on which plan geometry can work."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometries, Geometry, Ints, objects
from ifcseis.geometry import plan
from ifcseis.geometry.bulk import BulkProperty, owners
from ifcseis.geometry.slicing import cuts, shadow
from ifcseis.threads import side_by_side

_STEP = 0.25  # the height of the prisms that stand in for sloping faces
_MOST_STEPS = 16
_MOST_LEVELS = 300
_MOST_PROJECTED_FACES = 1500


class Prism(NamedTuple):
    bottom: float
    top: float
    figure: Geometry


class Surface(NamedTuple):
    face_areas: Floats
    normals: Floats
    volume: float  # negative if its faces look inward, and 0 if it is open
    has_slopes: bool


def _surfaces(shapes: Sequence["Shape"]) -> Iterator[Surface]:
    counts = [len(shape.faces) for shape in shapes]
    a, b, c = np.concatenate([shape.triangles for shape in shapes]).transpose(1, 0, 2)
    vectors = np.cross(b - a, c - a) / 2
    areas = np.linalg.norm(vectors, axis=1)
    normals = vectors / np.maximum(areas, 1e-15)[:, None]
    owner, tilt = owners(counts), np.abs(normals[:, 2])
    terms = (areas, areas * ((tilt > 0.002) & (tilt < 0.999999)), (a * vectors).sum(axis=1) / 3, *vectors.T)
    whole, sloping, volumes, *unclosed = (np.bincount(owner, term, len(shapes)) for term in terms)
    volumes = np.where(np.linalg.norm(unclosed, axis=0) < 1e-4 * whole, volumes, 0.0)
    rows = [slice(*pair) for pair in pairwise([0, *np.cumsum(counts).tolist()])]
    for own, volume, has_slopes in zip(rows, volumes.tolist(), (sloping > 1e-3 * whole).tolist(), strict=True):
        yield Surface(areas[own], normals[own], volume, has_slopes)


def _prisms(shapes: Sequence["Shape"]) -> list[list[Prism]]:
    Shape.surface.of(shapes)
    found = {}
    boxes = [shape for shape in shapes if len(shape.faces) <= 12 and shape.surface.volume and not shape.has_slopes]
    for box, hull in zip(boxes, _hulls(boxes), strict=True):
        if abs(hull.area * box.height / abs(box.surface.volume) - 1) < 1e-4:
            found[box] = [Prism(0.0, box.height, hull)]
    layers = {shape: _layers(shape) for shape in shapes if shape not in found}
    # The small offset keeps a cut clear of vertices at round heights.
    heights = [[(low + high) / 2 + 1e-7 for low, high in own] for own in layers.values()]
    figures = iter(cuts([shape.triangles for shape in layers], heights))
    for shape, own in layers.items():
        found[shape] = [Prism(low, high, figure) for low, high in own if (figure := next(figures)).area > 1e-8]
    return [found[shape] for shape in shapes]


def _hulls(shapes: Sequence["Shape"]) -> Geometries:
    return np.asarray(shapely.convex_hull(plan.through([shape.vertices for shape in shapes])))


def _layers(shape: "Shape") -> list[tuple[float, float]]:
    level = np.abs(shape.normals[:, 2]) > 0.999999
    heights = shape.triangles[level, 0, 2].round(4)
    if len(set(heights.tolist())) > _MOST_LEVELS:
        heights, index = np.unique(heights, return_inverse=True)
        heights = heights[np.argsort(-np.bincount(index, shape.face_areas[level]))[:_MOST_LEVELS]]
    breaks = {0.0, round(shape.height, 4), *heights.tolist()}
    if shape.has_slopes:
        count = min(max(math.ceil(shape.height / _STEP), 4), _MOST_STEPS)
        step = shape.height / count
        breaks.update([i * step for i in range(count) if all(abs(i * step - z) > 0.25 * step for z in breaks)])
    return list(pairwise(sorted(breaks)))


def _outlines(shapes: Sequence["Shape"]) -> list[Geometry]:
    Shape.prisms.of(shapes)
    upright = [shape for shape in shapes if not shape.has_slopes]
    stacks = objects(plan.union(prism.figure for prism in shape.prisms) for shape in upright)
    found = dict(zip(upright, shapely.simplify(stacks, 1e-4), strict=True))
    sloping = [shape for shape in shapes if shape.has_slopes]
    found.update(zip(sloping, side_by_side(_shadow_of_slopes, sloping), strict=True))
    return [found[shape] for shape in shapes]


def _shadow_of_slopes(shape: "Shape") -> Geometry:
    flat = shape.triangles[np.abs(shape.normals[:, 2]) * shape.face_areas > 1e-8, :, :2]
    return shadow(flat) if 0 < len(flat) <= _MOST_PROJECTED_FACES else _hulls([shape])[0]


class Shape:
    """A mesh with its lowest corner at the origin. Equal members share one, and so are measured once."""

    surface = BulkProperty(_surfaces)
    prisms = BulkProperty(_prisms)
    outline = BulkProperty(_outlines)  # the shadow on the ground
    rectangle: BulkProperty["Shape", plan.Rectangle] = BulkProperty(lambda own: plan.rectangles(Shape.outline.of(own)))

    def __init__(self, vertices: Floats, faces: Ints) -> None:
        self.vertices = vertices
        self.faces = faces
        self.size: Floats = vertices.max(axis=0)
        self.height = float(self.size[2])
        self.triangles: Floats = vertices[faces]

    @property
    def face_areas(self) -> Floats:
        return self.surface.face_areas

    @property
    def normals(self) -> Floats:
        return self.surface.normals

    @property
    def has_slopes(self) -> bool:
        return self.surface.has_slopes

    @property
    def facing(self) -> float:
        """1 if its faces look outward, −1 if inward, and 0 if it is open."""
        return float(np.sign(self.surface.volume))

    @cached_property
    def fill(self) -> float:
        """True volume over the prisms' volume, which only approximates a sloping solid."""
        ratio = abs(self.surface.volume) / self._stacked_volume if self.has_slopes and self.prisms else 1.0
        return ratio if 0.5 < ratio < 1.5 else 1.0

    @cached_property
    def volume(self) -> float:
        return self._stacked_volume * self.fill

    @cached_property
    def mean_top(self) -> float:
        """The height of the upper surface, averaged over the outline."""
        seen = self.prisms[-1].figure
        moment = seen.area * self.prisms[-1].top
        for prism in reversed(self.prisms[:-1]):
            wider = seen if seen.covers(prism.figure) else seen.union(prism.figure)
            moment += (wider.area - seen.area) * prism.top
            seen = wider
        return float(moment / seen.area)

    @cached_property
    def _stacked_volume(self) -> float:
        return float(sum((prism.top - prism.bottom) * prism.figure.area for prism in self.prisms))
