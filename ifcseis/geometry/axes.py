"""Axes and sections of members, from their solids alone."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometries, Geometry, objects
from ifcseis.geometry import plan
from ifcseis.geometry.bulk import BulkProperty, split
from ifcseis.geometry.section import Section, rectangular, sections_of
from ifcseis.geometry.shape import Shape
from ifcseis.geometry.slicing import cuts
from ifcseis.geometry.taper import Taper, taper_of

UP = np.array([0.0, 0.0, 1.0])
_LEDGE = 0.15  # a sill or shelf this shallow is no part of a wall's plan
_PLACES = (0.15, 0.3, 0.5, 0.7, 0.85)  # of a bar's sections, along it


@dataclass(frozen=True, eq=False)
class Run:
    """A straight length of a member. A wall's runs lie at its foot, with its thickness as the section's width."""

    start: Floats
    end: Floats
    local_y: Floats
    section: Section


def _principal_directions(forms: Sequence["Form"], areas: Sequence[Floats]) -> Floats:
    """For each, as rows, from the direction that the least of these face areas look in to that of the most."""
    tensors = [(form.shape.normals.T * own) @ form.shape.normals for form, own in zip(forms, areas, strict=True)]
    return np.linalg.eigh(np.array(tensors))[1].transpose(0, 2, 1)


def _normals(forms: Sequence["Form"]) -> Floats:
    surfaces = Shape.surface.of([form.shape for form in forms])
    return _principal_directions(forms, [surface.face_areas for surface in surfaces])[:, 2]


def _axes(forms: Sequence["Form"]) -> Iterator[Floats]:
    surfaces = Shape.surface.of([form.shape for form in forms])
    rough = _principal_directions(forms, [surface.face_areas for surface in surfaces])[:, 0]
    # The second pass leaves out the ends, which may be mitred.
    areas = [own.face_areas * (np.abs(own.normals @ axis) < 0.25) for own, axis in zip(surfaces, rough, strict=True)]
    for axis in _principal_directions(forms, areas)[:, 0]:
        if abs(axis[2]) > 0.9999:
            yield UP
        elif abs(axis[2]) < 0.01:
            yield np.array((*plan.forward(axis[:2] / np.hypot(axis[0], axis[1])), 0.0))
        else:
            yield axis * np.sign(axis[2])


def _sides(forms: Sequence["Form"]) -> Iterator[tuple[float, float, float]]:
    frames = _frames(np.array(Form.axis.of(forms)))
    local = [form.shape.vertices @ frame.T for form, frame in zip(forms, frames, strict=True)]
    for points, across in zip(local, plan.rectangles(plan.through(local)), strict=True):
        yield float(points[:, 2].max() - points[:, 2].min()), across.length, across.width


def _column_runs(forms: Sequence["Form"]) -> list[list[Run]]:
    axes = [f.axis if f.shape.has_slopes and f.kind.endswith("bar") and f.slope > 45 else UP for f in forms]
    return [[run] for run in _bars(forms, axes, turn=True)]


def _beam_runs(forms: Sequence["Form"]) -> list[list[Run]]:
    bent, axes = {}, {}
    for form, box in zip(forms, Shape.rectangle.of([form.shape for form in forms]), strict=True):
        shape, is_bent = form.shape, _is_bent(form.shape.outline, box)
        if is_bent and (pieces := _strips(shape.outline)):
            bent[form] = [_plan_run(start, end, shape.height / 2, width, shape.height) for start, end, width in pieces]
        elif shape.has_slopes and form.kind == "sloping-bar" and not is_bent:
            axes[form] = form.axis
        else:
            axes[form] = np.array((*box.direction, 0.0))
    straight = iter(_bars(list(axes), list(axes.values())))
    return [bent.get(form) or [next(straight)] for form in forms]


class Form:
    """What a shape is like: its main directions, its proportions and its runs."""

    axis = BulkProperty(_axes)  # the direction that most of the surface runs along
    normal = BulkProperty(_normals)  # the direction that the broadest faces look in
    sides = BulkProperty(_sides)  # the length along the axis, then the greater and the lesser size across it
    column_runs = BulkProperty(_column_runs)
    beam_runs = BulkProperty(_beam_runs)

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self._tapers: dict[Run, Taper | None] = {}

    @cached_property
    def slope(self) -> float:
        """Degrees between the axis and the horizontal."""
        return float(np.degrees(np.arcsin(min(1.0, self.axis[2]))))

    @cached_property
    def pitch(self) -> float:
        """Degrees between the upper and lower faces and the horizontal, averaged over their shadow."""
        tilt = np.minimum(np.abs(self.shape.normals[:, 2]), 1.0)
        shadow = self.shape.face_areas * tilt
        return float(np.degrees(np.arccos(tilt)) @ shadow / max(shadow.sum(), 1e-12))

    @cached_property
    def thickness(self) -> float:
        """A plate's thickness, however it is bent: volume over half the surface, less the edges."""
        broad = np.abs(self.shape.normals @ self.normal) > 0.5
        return min(self.sides[2], 2 * self.shape.volume / max(float(self.shape.face_areas[broad].sum()), 1e-12))

    @cached_property
    def kind(self) -> str:
        length, greater, lesser = self.sides
        if greater >= 0.9 and greater >= 4 * lesser:
            upright = abs(self.normal[2]) < 0.2
            return "upright-plate" if upright else "level-plate" if self.pitch < 6 else "sloping-plate"
        if length >= 2.5 * greater:
            return "upright-bar" if self.slope > 70 else "level-bar" if self.slope < 3 else "sloping-bar"
        return "block"

    @cached_property
    def wall_runs(self) -> list[Run]:
        outline, box, height = self.shape.outline, self.shape.rectangle, self.shape.height
        tall = [prism.figure for prism in self.shape.prisms if prism.top - prism.bottom >= _LEDGE]
        is_ledged = 0 < len(tall) < len(self.shape.prisms) and not self.shape.has_slopes
        if is_ledged and (body := plan.union(tall)).convex_hull.area < 0.7 * outline.convex_hull.area:
            outline, box = body, plan.rectangle(body)
        if _is_bent(outline, box) and (pieces := _strips(outline)):
            return [_plan_run(start, end, 0.0, width, height) for start, end, width in pieces]
        reach = box.direction * box.length / 2
        return [_plan_run(box.centre - reach, box.centre + reach, 0.0, _usual_width(outline, box), height)]

    def taper(self, run: Run) -> Taper | None:
        """How the section varies along its one run as a column or a beam, if it does."""
        if run not in self._tapers:
            self._tapers[run] = taper_of(self.shape.triangles, run.start, run.end, run.local_y)
        return self._tapers[run]


def _bars(forms: Sequence[Form], axes: Sequence[Floats], turn: bool = False) -> list[Run]:
    """One run along each axis, with the median of five sections, so that a notch or a corbel does not count."""
    if not forms:
        return []
    frames = _frames(np.array(axes))
    meshes = [form.shape.triangles @ frame.T for form, frame in zip(forms, frames, strict=True)]
    ends = [(float(mesh[:, :, 2].min()), float(mesh[:, :, 2].max())) for mesh in meshes]
    heights = [
        [low + place * (high - low) + 1e-7 for place in (_PLACES if len(mesh) > 12 else (0.5,))]
        for mesh, (low, high) in zip(meshes, ends, strict=True)
    ]
    figures = objects(map(_median_cut, split(list(cuts(meshes, heights)), map(len, heights)), meshes))
    ways = _width_directions(figures) if turn else np.tile([1.0, 0.0], (len(forms), 1))
    cos, sin = np.repeat(ways, shapely.get_num_coordinates(figures), axis=0).T
    x, y = shapely.get_coordinates(figures).T
    turned = shapely.set_coordinates(figures.copy(), np.column_stack([x * cos + y * sin, y * cos - x * sin]))
    centres = np.repeat(shapely.get_coordinates(shapely.centroid(figures))[:, None], 2, axis=1)
    points, across = np.dstack([centres, ends]) @ frames, (ways[:, None] @ frames[:, :2])[:, 0]
    return list(map(Run, points[:, 0], points[:, 1], across, sections_of(turned)))


def _median_cut(figures: list[Geometry], mesh: Floats) -> Geometry:
    """Among equal areas the middle cut sorts first."""
    figures.insert(0, figures.pop(len(figures) // 2))
    whole = sorted((figure for figure in figures if figure.area > 1e-8), key=lambda figure: figure.area)
    return whole[len(whole) // 2] if whole else shapely.multipoints(mesh.reshape(-1, 3)[:, :2]).envelope


def _frames(axes: Floats) -> Floats:
    """For each axis, as rows: a level direction across it, the direction across both, and the axis."""
    sides = np.where(axes[:, 2:] > 0.9999, (1.0, 0.0, 0.0), np.cross(UP, axes))
    sides = sides / np.linalg.norm(sides, axis=1, keepdims=True)
    return np.stack([sides, np.cross(axes, sides), axes], axis=1)


def _width_directions(figures: Geometries) -> Floats:
    """The direction of each column's sides, or its principal axis where the section is lopsided."""
    ways = np.array([box.direction for box in plan.rectangles(figures)])
    (cos, sin), (xx, yy, xy) = ways.T, plan.moments(figures)[2].T
    is_lopsided = np.abs((yy - xx) * cos * sin + xy * (cos**2 - sin**2)) > 0.02 * (xx + yy)
    ways[is_lopsided] = np.linalg.eigh(np.array([[xx, xy], [xy, yy]]).T[is_lopsided])[1][:, :, 1]
    return ways


def _usual_width(outline: Geometry, box: plan.Rectangle) -> float:
    """Across a straight wall, clear of its ends."""
    if outline.area > (1 - 1e-9) * box.length * box.width:
        return box.width
    side = plan.left_of(box.direction) * box.width
    middles = box.centre + np.outer(np.linspace(-0.8, 0.8, 7), box.direction * box.length / 2)
    chords = shapely.length(outline.intersection(shapely.linestrings(np.stack([middles - side, middles + side], 1))))
    return float(np.median(chords[chords > 1e-4])) if chords.max() > 1e-4 else box.width


def _plan_run(start: Floats, end: Floats, z: float, width: float, depth: float) -> Run:
    (x0, y0), (x1, y1) = start.tolist(), end.tolist()
    across = np.array([y0 - y1, x1 - x0, 0.0]) / math.hypot(x1 - x0, y1 - y0)
    return Run(np.array([x0, y0, z]), np.array([x1, y1, z]), across, rectangular(round(width, 3), depth))


def _is_bent(outline: Geometry, box: plan.Rectangle) -> bool:
    """Whether an outline is much wider overall than a straight strip of its area and perimeter."""
    half = outline.length / 2
    width = (half - math.sqrt(max(half**2 - 4 * outline.area, 0.0))) / 2
    return bool(box.width > max(1.6 * width, width + 0.15))


def _strips(outline: Geometry) -> list[tuple[Floats, Floats, float]]:
    """Straight strips that cover a curved, bent or branching outline: each long edge, moved in by half the width."""
    simple = shapely.orient_polygons(shapely.simplify(outline, 0.02))
    rings = [shapely.get_coordinates(ring) for part in plan.polygons(simple) for ring in shapely.get_rings(part)]
    edges = [edge for ring in rings for edge in pairwise(ring)]
    strips: list[tuple[Floats, Floats, float]] = []
    covered = plan.EMPTY
    for a, b in sorted(edges, key=lambda edge: -float(np.linalg.norm(edge[1] - edge[0]))):
        length = float(np.linalg.norm(b - a))
        inward = plan.left_of((b - a) / length)
        width = min(_depth_from(outline, a + share * (b - a), inward) for share in (0.25, 0.5, 0.75))
        start, end = a + inward * width / 2, b + inward * width / 2
        if 0.02 < width < 1.5 * length and shapely.LineString([start, end]).difference(covered).length > length / 2:
            strips.append((start, end, width) if plan.forward(end - start) @ (end - start) > 0 else (end, start, width))
            covered = covered.union(plan.strip(start, end, width))
    # A nib or a sliver beside the main strips is no member of its own.
    return [strip for strip in strips if strip[2] > 0.45 * strips[0][2]]


def _depth_from(outline: Geometry, point: Floats, inward: Floats) -> float:
    """The length of the first stretch of the outline that a ray meets."""
    ray = shapely.LineString([point - 0.05 * inward, point + outline.length * inward])
    pieces = [piece for piece in shapely.get_parts(outline.intersection(ray)) if piece.length > 1e-6]
    return float(min(pieces, key=shapely.Point(point).distance).length) if pieces else np.inf
