"""Properties of a cross-section, from its outline."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometries, Geometry, objects
from ifcseis.geometry import plan
from ifcseis.geometry.profile import Profile, is_pipe, profile_of, section_moduli

_SCANLINES = 9


@dataclass(frozen=True)
class Section:
    """`width` lies along local y and `depth` along local z; `iy` resists bending in the plane of the depth."""

    kind: str  # rectangle, round, thin-walled or other
    width: float
    depth: float
    area: float
    iy: float
    iz: float
    torsion: float
    shear_y: float
    shear_z: float
    web: float  # the typical width, without flanges
    outline: Geometry = field(default=None, compare=False)  # unless it is a rectangle or round

    @cached_property
    def profile(self) -> Profile:
        return Profile("other") if self.outline is None else profile_of(self.outline)

    @cached_property
    def moduli(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Elastic and plastic, for bending in the plane of the depth and then of the width."""
        if self.outline is not None:
            return section_moduli(self.outline, 1, self.iy), section_moduli(self.outline, 0, self.iz)
        shape_factor = 1.5 if self.kind == "rectangle" else 16 / (3 * np.pi)
        a, b = 2 * self.iy / self.depth, 2 * self.iz / self.width
        return (a, shape_factor * a), (b, shape_factor * b)

    @cached_property
    def least_radius(self) -> float:
        """Of gyration, about the weak principal axis. That of an angle or a Z is askew to its plates."""
        product = 0.0 if self.outline is None else float(plan.moments(np.array([self.outline]))[2][0, 2])
        return math.sqrt(((self.iy + self.iz) / 2 - math.hypot((self.iy - self.iz) / 2, product)) / self.area)

    @property
    def least_side(self) -> float:
        return min(self.width, self.depth)

    @property
    def greatest_side(self) -> float:
        return max(self.width, self.depth)


def rectangular(width: float, depth: float) -> Section:
    area, (short, long) = width * depth, sorted((width, depth))
    torsion = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
    shear = area * 5 / 6
    return Section(
        "rectangle", width, depth, area, area * depth**2 / 12, area * width**2 / 12, torsion, shear, shear, width
    )


def circular(diameter: float) -> Section:
    area, inertia = np.pi * diameter**2 / 4, np.pi * diameter**4 / 64
    return Section("round", diameter, diameter, area, inertia, inertia, 2 * inertia, 0.9 * area, 0.9 * area, diameter)


def section_of(figure: Geometry) -> Section:
    """The section of a figure drawn with local y as its x, and local z as its y."""
    return sections_of([figure])[0]


def sections_of(outlines: Iterable[Geometry]) -> list[Section]:
    figures = objects(outlines)
    bounds = shapely.bounds(figures)
    sizes = (bounds[:, 2:] - bounds[:, :2]).tolist()
    solid = [_solid_section(figure, width, depth) for figure, (width, depth) in zip(figures, sizes, strict=True)]
    if all(solid):
        return list(filter(None, solid))
    others = figures[[section is None for section in solid]]
    shaped = map(_shaped_section, others, plan.moments(others)[2].tolist(), _typical_widths(others).tolist())
    return [section or next(shaped) for section in solid]


def _solid_section(figure: Geometry, width: float, depth: float) -> Section | None:
    if (area := figure.area) > 0.97 * width * depth:  # chamfers do not make another shape
        return rectangular(round(width, 3) or width, round(depth, 3) or depth)
    diameter = 2 * float(shapely.minimum_bounding_radius(figure))
    if area > 0.93 * np.pi * diameter**2 / 4:  # a mesh's polygon lies inside the true circle
        return circular(round(diameter, 3) or diameter)
    return None


def _typical_widths(figures: Geometries) -> Floats:
    """The median of what evenly spaced level lines cut from each."""
    left, low, right, high = shapely.bounds(figures).T[..., None]
    heights = low + (np.arange(_SCANLINES) + 0.5) / _SCANLINES * (high - low)
    ends = np.stack(np.broadcast_arrays(left - 1, heights, right + 1, heights), axis=2).reshape(-1, _SCANLINES, 2, 2)
    chords = shapely.intersection(figures[:, None], shapely.linestrings(ends))
    return np.asarray(np.median(shapely.length(chords), axis=1))


def _shaped_section(figure: Geometry, moments: list[float], typical_width: float) -> Section:
    (width, depth), (iz, iy, _), area = plan.extents(figure).tolist(), moments, float(figure.area)
    thickness, web = 2 * area / figure.length, round(typical_width, 4) or width
    if thickness > 0.05 or area > 0.55 * figure.convex_hull.area:
        torsion = area**4 / (40 * (iy + iz))  # Saint-Venant's estimate for compact sections
        return Section("other", width, depth, area, iy, iz, torsion, area * 5 / 6, area * 5 / 6, web, figure)
    torsion, outer = area * thickness**2 / 3, plan.filled(figure).area
    if outer > 1.2 * area:  # a tube, by Bredt's formula
        torsion = 4 * (outer - area / 2) ** 2 * thickness / (figure.length / 2)
    # Plates carry shear in their own plane, so each direction takes the plates that run its way.
    shear_z = area / 2 if is_pipe(figure, outer) else min(max(web * depth, 0.1 * area), 0.9 * area)
    return Section("thin-walled", width, depth, area, iy, iz, torsion, area - shear_z, shear_z, web, figure)
