"""The plates of a steel section, from its outline."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely

from ifcseis.arrays import Geometry
from ifcseis.geometry import plan

Kind = Literal["I", "box", "pipe", "channel", "angle", "tee", "other"]
_HOLLOW = 1.05  # of its area, with its holes filled


@dataclass(frozen=True)
class Profile:
    """`depth` runs along the web and `width` along the flanges, whichever way the section is turned."""

    kind: Kind
    depth: float = 0.0
    width: float = 0.0
    web: float = 0.0
    flange: float = 0.0
    is_upright: bool = True  # whether the web runs along the section's own depth

    @property
    def web_height(self) -> float:
        return self.depth - (1 if self.kind in ("angle", "tee") else 2) * self.flange

    @property
    def outstand(self) -> float:
        """Of a flange, from the face of the web; for a box, the flange between its webs."""
        return (
            (self.width - self.web) / 2
            if self.kind in ("I", "tee")
            else self.width - (2 if self.kind == "box" else 1) * self.web
        )

    @property
    def web_area(self) -> float:
        return self.web_height * self.web * (2 if self.kind == "box" else 1)

    @property
    def shear_centre(self) -> tuple[float, float]:
        """Of a tee or a channel of thin plates: its distance from the centroid, and the warping constant."""
        if self.kind == "tee":
            stem = self.web_height * self.web
            return stem * self.depth / 2 / (stem + self.width * self.flange), 0.0
        b, h = self.width - self.web / 2, self.depth - self.flange
        flange, web = b * self.flange, h * self.web
        offset = 3 * b * flange / (6 * flange + web) + b * flange / (2 * flange + web)
        return offset, flange * (b * h) ** 2 / 12 * (3 * flange + 2 * web) / (6 * flange + web)

    def outline(self) -> Geometry:
        """About the middle of its box, without fillets."""
        h, b, tw, tf = self.depth / 2, self.width / 2, self.web, self.flange
        if self.kind == "pipe":
            return shapely.Point(0, 0).buffer(h, 32) - shapely.Point(0, 0).buffer(h - tw, 32)
        if self.kind == "box":
            return shapely.box(-b, -h, b, h) - shapely.box(tw - b, tf - h, b - tw, h - tf)
        web = shapely.box(-tw / 2, -h, tw / 2, h) if self.kind in ("I", "tee") else shapely.box(-b, -h, tw - b, h)
        flanges = [shapely.box(-b, h - tf, b, h), shapely.box(-b, -h, b, tf - h)]
        return shapely.union_all([web, *flanges[: 1 if self.kind in ("angle", "tee") else 2]])


def profile_of(figure: Geometry) -> Profile:
    """Plates are measured clear of the corners, so fillets and tapers do not count."""
    ring = shapely.get_coordinates(max(plan.polygons(figure), key=lambda part: part.area).exterior)
    run = max(np.diff(ring, axis=0), key=lambda edge: float(np.hypot(*edge)))
    way = run / np.hypot(*run)
    if abs(way[1]) > abs(way[0]):
        way = plan.left_of(way)
    turned = shapely.transform(figure, lambda points: points @ np.array([way, plan.left_of(way)]).T)
    (width, depth), outer = plan.extents(turned).tolist(), plan.filled(figure)
    if is_pipe(figure, outer.area):
        diameter = 2 * float(shapely.minimum_bounding_radius(figure))
        wall = diameter / 2 * (1 - math.sqrt(1 - figure.area / outer.area))
        return _rounded(Profile("pipe", diameter, diameter, wall, wall))
    if outer.area > _HOLLOW * figure.area:
        webs, flanges = _chords(turned, 0, 0.5), _chords(turned, 1, 0.5)
        if len(webs) == len(flanges) == 2:
            return _rounded(Profile("box", depth, width, min(b - a for a, b in webs), min(b - a for a, b in flanges)))
        return Profile("other")
    swapped = shapely.transform(turned, lambda points: points[:, ::-1])
    upright, flat = _open_profile(turned), replace(_open_profile(swapped), is_upright=False)
    return _rounded(
        flat if upright.kind == "other" or (flat.kind == "angle" and flat.depth > upright.depth) else upright
    )


def is_pipe(figure: Geometry, filled_area: float) -> bool:
    is_hollow = filled_area > _HOLLOW * figure.area
    return bool(is_hollow and filled_area > 0.9 * np.pi * shapely.minimum_bounding_radius(figure) ** 2)


def _open_profile(figure: Geometry) -> Profile:
    """With its web upright."""
    (width, depth), webs = plan.extents(figure).tolist(), _chords(figure, 0, 0.5)
    if len(webs) != 1 or (web := webs[0][1] - webs[0][0]) > 0.4 * width:
        return Profile("other")
    place = sum(webs[0]) / 2 / width
    is_central = abs(place - 0.5) < 0.1
    sides = [_chords(figure, 1, share) for share in ((0.25, 0.75) if is_central else (0.55 if place < 0.5 else 0.45,))]
    count, thinnest = len(sides[0]), min((b - a for side in sides for a, b in side), default=depth)
    are_alike = all(len(side) == count and abs(side[0][0] - sides[0][0][0]) < 0.1 * depth for side in sides if side)
    if count not in (1, 2) or thinnest > 0.4 * depth or not are_alike:
        return Profile("other")
    kinds: tuple[Kind, Kind] = ("tee", "I") if is_central else ("angle", "channel")
    return Profile(kinds[count - 1], depth, width, web, thinnest)


def _chords(figure: Geometry, axis: int, share: float) -> list[tuple[float, float]]:
    """Where a line along an axis, at a share of the size across it, lies in the figure; from the figure's edge."""
    low, high = np.reshape(figure.bounds, (2, 2))
    ends = np.array([low - 1, high + 1])
    ends[:, 1 - axis] = low[1 - axis] + share * (high - low)[1 - axis]
    parts = (part for part in shapely.get_parts(figure & shapely.LineString(ends)) if part.length > 1e-5)
    return plan.merged_intervals((part.bounds[axis] - low[axis], part.bounds[2 + axis] - low[axis]) for part in parts)


def _rounded(profile: Profile) -> Profile:
    depth, width, web, flange = np.round([profile.depth, profile.width, profile.web, profile.flange], 4).tolist()
    return replace(profile, depth=depth, width=width, web=web, flange=flange)


def section_moduli(figure: Geometry, axis: int, inertia: float) -> tuple[float, float]:
    """The elastic and the plastic modulus, for stress that varies along an axis."""
    bounds, centre = np.reshape(figure.bounds, (2, 2)), shapely.get_coordinates(figure.centroid)[0]

    def part(below: float) -> Geometry:
        return figure & shapely.box(*(bounds[0] - 1), *np.where(np.arange(2) == axis, below, bounds[1] + 1))

    low, high = bounds[:, axis]
    while abs((half := part((low + high) / 2)).area / figure.area - 0.5) > 1e-6 and high - low > 1e-9:
        low, high = ((low + high) / 2, high) if half.area < figure.area / 2 else (low, (low + high) / 2)
    return inertia / float(np.abs(bounds[:, axis] - centre[axis]).max()), float(
        figure.area * (centre - half.centroid.coords[0])[axis]
    )
