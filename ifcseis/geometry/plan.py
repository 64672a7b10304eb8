"""Measures of plane figures."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometries, Geometry, objects
from ifcseis.geometry.bulk import owners, remembered

EMPTY = shapely.Polygon()
# However large a figure is, it gets no more points than these. Their spacing grows instead.
_MOST_ON_GRID, _MOST_ON_LINE = 1_000_000, 20_000


@dataclass(frozen=True)
class Rectangle:
    """The smallest rectangle round a figure. `direction` runs along its length, towards +x (or +y)."""

    centre: Floats
    direction: Floats
    length: float
    width: float


def rectangle(figure: Geometry) -> Rectangle:
    return rectangles([figure])[0]


def rectangles(figures: Iterable[Geometry]) -> list[Rectangle]:
    envelopes = shapely.oriented_envelope(objects(figures))
    is_whole = shapely.get_num_coordinates(envelopes) == 5
    corners = shapely.get_coordinates(envelopes[is_whole]).reshape(-1, 5, 2)
    sides, rows = corners[:, 1:3] - corners[:, :2], np.arange(len(corners))
    lengths = np.hypot(sides[..., 0], sides[..., 1])
    # A square takes the side nearer to x, so that the answer does not hang on rounding.
    long = np.argmax(lengths + 1e-4 * np.abs(sides[..., 0]) / lengths, axis=1)
    length, width = lengths[rows, long], lengths[rows, 1 - long]
    directions = map(forward, sides[rows, long] / length[:, None])
    whole = map(Rectangle, corners[:, :4].mean(axis=1), directions, length.tolist(), width.tolist())
    return [next(whole) if has_area else _flat(each) for each, has_area in zip(envelopes, is_whole, strict=True)]


def _flat(envelope: Geometry) -> Rectangle:
    return Rectangle(shapely.get_coordinates(envelope).mean(axis=0), np.array([1.0, 0.0]), 0.0, 0.0)


def through(points: Sequence[Floats]) -> Geometries:
    """A line through each set of points, which has their hull and is far quicker to make than a multipoint."""
    if not points:
        return np.empty(0, object)
    indices = owners([len(own) for own in points])
    return np.asarray(shapely.linestrings(np.concatenate(points)[:, :2], indices=indices))


def forward(direction: Floats) -> Floats:
    """The direction or its opposite, whichever points towards +x (or +y when it runs along y)."""
    return direction if direction[0] + 1e-3 * direction[1] > 0 else -direction


def left_of(direction: Floats) -> Floats:
    return np.array([-direction[1], direction[0]])


def cross(a: Floats, b: Floats) -> float:
    return float(a[0] * b[1] - a[1] * b[0])


def strip(start: Floats, end: Floats, width: float) -> Geometry:
    return _strip(*start.tolist()[:2], *end.tolist()[:2], width)


@lru_cache(2000)
def _strip(x0: float, y0: float, x1: float, y1: float, width: float) -> Geometry:
    """Those over one another come out as one object."""
    if not (length := math.hypot(x1 - x0, y1 - y0)) or width <= 0:
        return EMPTY
    u, v = (y0 - y1) * width / 2 / length, (x1 - x0) * width / 2 / length
    return shapely.polygons([(x1 + u, y1 + v), (x1 - u, y1 - v), (x0 - u, y0 - v), (x0 + u, y0 + v)])


def polygons(figure: Geometry) -> list[Geometry]:
    """The polygons of any geometry, without the lines and points that overlays leave behind."""
    if isinstance(figure, shapely.Polygon):
        return [figure] if figure.area > 1e-9 else []
    parts = shapely.get_parts(figure)
    if not isinstance(figure, shapely.MultiPolygon):
        parts = shapely.get_parts(parts)
    return list(parts[shapely.area(parts) > 1e-9])


def union(figures: Iterable[Geometry]) -> Geometry:
    return _union_of(*figures)


@remembered
def _union_of(*figures: Geometry) -> Geometry:
    """Equal storeys ask for the same union even where they share no figures, so large ones are compared in full."""
    parts = objects(figures)
    if len(parts) == 1 and isinstance(parts[0], shapely.Polygon) and not parts[0].is_empty:
        return parts[0]
    return _large_union(b"".join(shapely.to_wkb(parts)), _Opaque(parts)) if len(parts) > 20 else _union(parts)


@dataclass(frozen=True)
class _Opaque:
    parts: Geometries = field(compare=False)


@lru_cache(64)
def _large_union(key: bytes, figures: _Opaque) -> Geometry:
    return _union(figures.parts)


def _union(parts: Geometries) -> Geometry:
    merged = shapely.union_all(parts)
    return shapely.MultiPolygon(polygons(merged)) if isinstance(merged, shapely.GeometryCollection) else merged


@remembered
def grown(figure: Geometry, distance: float) -> Geometry:
    with np.errstate(divide="ignore", invalid="ignore"):  # GEOS raises the flags on parallel edges, and then copes
        return figure.buffer(distance, join_style="mitre")


@remembered
def within_distance(figure: Geometry, distance: float) -> Geometry:
    """Grown with round corners."""
    return figure.buffer(distance)


@remembered
def common(one: Geometry, other: Geometry) -> Geometry:
    """The polygons that two figures share."""
    return union(polygons(one & other))


@remembered
def overlap(one: Geometry, other: Geometry) -> float:
    """The area that two figures share."""
    return float(one.intersection(other).area)


@remembered
def area_within(figure: Geometry, cover: Geometry) -> float:
    """As `overlap`, but quicker where one cover holds many figures whole."""
    shapely.prepare(cover)
    return float(figure.area) if cover.covers(figure) else overlap(cover, figure)


@remembered
def corners_of(figure: Geometry) -> list[list[float]]:
    return list(shapely.get_coordinates(figure)[:-1].tolist())  # the last repeats another


def closed(figure: Geometry, gap: float) -> Geometry:
    """The figure with gaps and holes narrower than `gap` filled."""
    return grown(grown(figure, gap / 2), -gap / 2)


@remembered
def filled(figure: Geometry) -> Geometry:
    """The figure without its holes."""
    return union(shapely.polygons(shapely.get_exterior_ring(part)) for part in polygons(figure))


def enclosed(figures: Iterable[Geometry], gap: float) -> Geometry:
    """What lines of walls or beams surround, when gaps up to `gap` do not count as ways out."""
    return grown(filled(grown(union(figures), gap / 2)), -gap / 2)


def hull(figures: Iterable[Geometry]) -> Geometry:
    return _hull_of(*figures)


@remembered
def _hull_of(*figures: Geometry) -> Geometry:
    points = shapely.get_coordinates(objects({id(figure): figure for figure in figures}.values()))
    return shapely.convex_hull(shapely.linestrings(points) if len(points) > 1 else shapely.MultiPoint(points))


def extents(figure: Geometry) -> Floats:
    left, bottom, right, top = figure.bounds
    return np.array([right - left, top - bottom])


def moments(figures: Geometries) -> tuple[Floats, Floats, Floats]:
    """Areas, centroids (n, 2), and central second moments (n, 3) as ∫x², ∫y² and ∫xy."""
    centroids = shapely.get_coordinates(shapely.centroid(figures))
    parts, owner = shapely.get_parts(shapely.orient_polygons(figures), return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    index = owner[part[ring]]
    points = points - centroids[index]
    edge = ring[:-1] == ring[1:]
    (x0, y0), (x1, y1), index = points[:-1][edge].T, points[1:][edge].T, index[:-1][edge]
    twice = x0 * y1 - x1 * y0
    terms = (x0**2 + x0 * x1 + x1**2, y0**2 + y0 * y1 + y1**2, x0 * y0 + x1 * y1 + (x0 * y1 + x1 * y0) / 2)
    second = np.stack([np.bincount(index, twice * term / 12, len(figures)) for term in terms], axis=1)
    return shapely.area(figures), centroids, np.asarray(second, float)


def sample(figure: Geometry, spacing: float) -> Floats:
    """Points that each stand for an equal part of the figure."""
    return samples(np.array([figure]), spacing)[0]


def samples(figures: Geometries, spacing: float) -> list[Floats]:
    """Those of each of many figures."""
    bounds = shapely.bounds(figures)
    is_small = (bounds[:, 2:] - bounds[:, :2]).max(axis=1) <= 2 * spacing
    is_wide = ~is_small & (shapely.area(figures) > spacing * shapely.length(figures))
    centroids = shapely.get_coordinates(shapely.centroid(figures[is_small]))
    found = dict(zip(np.flatnonzero(is_small).tolist(), centroids[:, None], strict=True))
    for row in np.flatnonzero(is_wide).tolist():
        if len(points := _on_grid(figures[row], bounds[row], spacing)):
            found[row] = points
    # A grid would miss a narrow figure, so take it along its edges.
    if narrow := [row for row in range(len(figures)) if row not in found]:
        found.update(zip(narrow, _along_edges(figures[narrow], spacing), strict=True))
    return [found[row] for row in range(len(figures))]


def _on_grid(figure: Geometry, bounds: Floats, spacing: float) -> Floats:
    size = bounds[2:] - bounds[:2]
    step = max(spacing, math.sqrt(size.prod() / _MOST_ON_GRID))
    counts = np.clip(np.ceil(size / step - 1e-6), 1, _MOST_ON_LINE).astype(int).tolist()
    xs, ys = (bounds[axis] + (np.arange(count) + 0.5) * size[axis] / count for axis, count in enumerate(counts))
    points = np.column_stack([np.tile(xs, len(ys)), np.repeat(ys, len(xs))])
    if figure.area > (1 - 1e-12) * size.prod():
        return points
    shapely.prepare(figure)
    return np.asarray(points[shapely.intersects_xy(figure, points)])


def _along_edges(figures: Geometries, spacing: float) -> Iterator[Floats]:
    parts, of_part = shapely.get_parts(figures, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)
    is_solid = shapely.area(parts) > 1e-9
    rings, of_ring = shapely.get_rings(parts[is_solid], return_index=True)
    corners, of_corner = shapely.get_coordinates(rings, return_index=True)
    owner, is_edge = of_part[inner[is_solid][of_ring]], of_corner[:-1] == of_corner[1:]
    ends, runs = corners[1:][is_edge], np.diff(corners, axis=0)[is_edge]
    lengths = np.linalg.norm(runs, axis=1)
    ways = runs / np.maximum(lengths, 1e-300)[:, None]
    perimeters = np.bincount(owner, shapely.length(rings), len(figures)).tolist()
    bounds = np.searchsorted(owner[of_corner[1:][is_edge]], np.arange(len(figures) + 1)).tolist()
    for perimeter, (first, last) in zip(perimeters, pairwise(bounds), strict=True):
        count = min(2 * math.ceil(perimeter / spacing / 2), _MOST_ON_LINE)
        passed, reached = lengths[first:last].cumsum(), (np.arange(count) + 0.5) / max(count, 1) * perimeter
        edge = passed.searchsorted(reached)
        yield ends[first + edge] - (passed[edge] - reached)[:, None] * ways[first + edge]


def stations(length: float, spacing: float) -> Floats:
    """Mid-points, as fractions, of equal parts no longer than `spacing`, unless that makes too many."""
    count = min(max(1, math.ceil(length / spacing - 1e-6)), _MOST_ON_LINE)
    return (np.arange(count) + 0.5) / count


def scanlines(figure: Geometry, axis: int, spacing: float) -> Geometries:
    """Evenly spaced lines along an axis, across the whole of the figure."""
    bounds = np.reshape(figure.bounds, (2, 2))
    low, high = bounds[:, 1 - axis]
    offsets = low + stations(high - low, spacing) * (high - low)
    ends = np.empty((len(offsets), 2, 2))
    ends[:, :, axis], ends[:, :, 1 - axis] = bounds[:, axis] + (-1, 1), offsets[:, None]
    return np.asarray(shapely.linestrings(ends))


def merged_intervals(intervals: Iterable[tuple[float, float]], gap: float = 0.0) -> list[tuple[float, float]]:
    merged: list[tuple[float, float]] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1] + gap:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((start, end))
    return merged


def covered_length(intervals: Iterable[tuple[float, float]], low: float, high: float) -> float:
    return sum(max(0.0, min(end, high) - max(start, low)) for start, end in merged_intervals(intervals))


def span_along(figure: Geometry, origin: Floats, direction: Floats) -> tuple[float, float]:
    along = ((shapely.get_coordinates(figure) - origin[:2]) @ direction).tolist()
    return min(along), max(along)
