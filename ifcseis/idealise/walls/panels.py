"""Walls as panels, one for each wall line of a storey, cut into piers at the openings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry
from ifcseis.codes.materials import masonry_modulus
from ifcseis.codes.systems import masonry_shear
from ifcseis.geometry import plan
from ifcseis.geometry.groups import linked_groups
from ifcseis.idealise.walls.openings import Opening, SolidBlock, openings_between
from ifcseis.keeping import Shelf
from ifcseis.mechanics.piers import PierModel, in_series
from ifcseis.model.elements import Member
from ifcseis.model.marks import Trace
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure

MASONRY = ("masonry", "stone")
_LEAST_PIER = 0.05
_FACET_GAP, _FACET_TURN = 0.15, 0.45  # m, and the sine of the angle
_OPENINGS = Shelf(most=20_000)


@dataclass(eq=False)
class Pier:
    start: float
    end: float
    height: float
    walls: list[Member]  # the weakest first
    before: Opening | None
    after: Opening | None
    stiffness: float = 0.0  # kN/m, as it acts within its panel
    beyond: float = 0.0  # how far a curved wall runs on past the ends of this facet, without an opening

    @property
    def width(self) -> float:
        return self.end - self.start

    @property
    def whole_width(self) -> float:
        return self.width + self.beyond

    @property
    def thickness(self) -> float:
        return self.walls[0].core_thickness

    @property
    def area(self) -> float:
        return self.width * self.thickness


@dataclass(eq=False)
class Panel:
    """Stations run from `origin` along `heading`, from 0 to `length`."""

    storey: Storey
    walls: list[Member]
    origin: Floats
    heading: Floats
    length: float
    ceiling: float  # the top of its walls, or of its storey
    openings: list[Opening]
    ties: list[tuple[float, Member]]  # concrete columns in its plane, by station
    piers: list[Pier] = field(default_factory=list)

    def at(self, station: float) -> Floats:
        return np.array(self.point(station))

    def point(self, station: float) -> tuple[float, float]:
        x, y, u, v = self.line
        return x + station * u, y + station * v

    def trace_of(self, pier: Pier) -> Trace:
        return Trace("wall", self.point(pier.start), self.point(pier.end), self.thickness)

    def station_of(self, point: Floats | Sequence[float]) -> float:
        x, y, u, v = self.line
        return (float(point[0]) - x) * u + (float(point[1]) - y) * v

    def sine_to(self, other: "Panel") -> float:
        """Of the angle between them, without its sign."""
        (_, _, u, v), (_, _, other_u, other_v) = self.line, other.line
        return abs(u * other_v - v * other_u)

    @cached_property
    def line(self) -> list[float]:
        """Its origin and heading as plain numbers, which are much quicker one at a time."""
        return [*self.origin.tolist(), *self.heading.tolist()]

    @cached_property
    def thickness(self) -> float:
        return max(wall.section.width for wall in self.walls)

    @cached_property
    def standing(self) -> list[Member]:
        """Its walls, without the pieces that lie only over or under openings."""
        z = (self.storey.floor_z + self.ceiling) / 2
        return [wall for wall in self.walls if wall.bottom < z + 0.3 and wall.top > z - 0.3] or self.walls

    def runs_along(self, axis: int) -> bool:
        return bool(abs(self.heading[axis]) > 0.707 + (1e-3 if axis else -1e-3))

    def walls_at(self, station: float, reach: float = 0.3) -> list[Member]:
        if len(self.walls) == 1:
            return self.walls
        spans = ((wall, wall.span_along(self.origin, self.heading)) for wall in self.walls)
        return [wall for wall, (start, end) in spans if start - reach <= station <= end + reach] or self.walls

    def main_wall(self, start: float, end: float) -> Member:
        """The one that fills most of a stretch; of equals, the thinnest."""
        if len(self.walls) == 1:
            return self.walls[0]

        def filled(wall: Member) -> tuple[float, float]:
            low, high = wall.span_along(self.origin, self.heading)
            height = min(wall.top, self.storey.top) - max(wall.bottom, self.storey.bottom)
            return round((min(high, end) - max(low, start)) * height, 2), -wall.core_thickness

        return max(self.walls, key=filled)

    def is_tied_at(self, station: float) -> bool:
        return any(abs(place - station) <= 0.45 for place, _ in self.ties)


def panels_of(structure: Structure, storey: Storey, model: PierModel, families: Sequence[str] = MASONRY) -> list[Panel]:
    panels = []
    for line in structure.graph.wall_lines(storey):
        if walls := [wall for wall in line if wall.material.family in families]:
            panel = panel_of(structure, storey, walls)
            panel.piers = list(piers_of(panel))
            panels.append(panel)
    panels = [panel for panel in panels if panel.piers]
    _join_facets(panels)
    for panel in panels:
        _give_stiffness(panel, model)
    return panels


def _join_facets(panels: list[Panel]) -> None:
    """The facets of a curved wall are short, but hold each other against bending as one pier."""
    ends = [(p, pier, p.point(pier.start)) for p in panels for pier in p.piers[:1] if pier.before is None]
    ends += [(p, pier, p.point(pier.end)) for p in panels for pier in p.piers[-1:] if pier.after is None]
    points = shapely.points(np.reshape([point for *_, point in ends], (-1, 2)))
    near = shapely.STRtree(points).query(points, "dwithin", _FACET_GAP).T.tolist()
    joined = [(ends[i][1], ends[j][1]) for i, j in near if i < j and ends[i][0].sine_to(ends[j][0]) < _FACET_TURN]
    for piers in linked_groups((), joined):
        whole = round(sum(pier.width for pier in piers), 3)
        for pier in piers:
            pier.beyond = whole - pier.width


def panel_of(structure: Structure, storey: Storey, walls: list[Member]) -> Panel:
    main = max(walls, key=lambda wall: wall.length)
    origin, heading = main.start[:2], main.heading
    blocks = [
        SolidBlock(*plan.span_along(part, origin, heading), prism.bottom, prism.top)
        for wall in walls
        for prism in wall.prisms
        if prism.top > storey.floor_z and prism.bottom < storey.top
        for part in plan.polygons(prism.figure)
    ] or [SolidBlock(*main.span_of(main), main.bottom, main.top)]
    ceiling = min(storey.top, max(block.top for block in blocks))
    # A wall that is trimmed at a crossing wall or a column runs on through it, however the modeller joined them.
    line = (*origin.tolist(), *heading.tolist())
    band = min(b.start for b in blocks) - 0.65, max(b.end for b in blocks) + 0.65, main.section.width / 2
    ties = []
    middle = (storey.floor_z + ceiling) / 2
    graph = structure.graph
    touching = (other for wall in walls for other in (*graph.targets("joins", wall), *graph.sources("bounds", wall)))
    for other in dict.fromkeys(touching):
        crosses = other.form == "column" or (other.role == "bearing-wall" and not other.is_parallel(main, 0.5))
        if crosses and other.bottom < middle < other.top and (span := _span_in_band(other.outline, line, *band)):
            start, end = span
            blocks.append(SolidBlock(start, end, other.bottom, other.top))
            if other.form == "column" and other.material.family == "concrete":
                ties.append(((start + end) / 2, other))
    first, last = min(block.start for block in blocks), max(block.end for block in blocks)
    blocks = [block._replace(start=round(block.start - first, 3), end=round(block.end - first, 3)) for block in blocks]
    elevation = tuple(blocks), storey.floor_z, ceiling
    openings = list(_OPENINGS.kept(lambda: elevation, lambda: openings_between(*elevation)))
    stations = sorted(((station - first, tie) for station, tie in ties), key=lambda tie: tie[0])
    return Panel(storey, walls, origin + first * heading, heading, round(last - first, 3), ceiling, openings, stations)


@lru_cache(2048)
def _span_in_band(
    outline: Geometry, line: tuple[float, ...], start: float, end: float, width: float
) -> tuple[float, float] | None:
    """Where a figure lies in a band along a line, which is an origin and a heading. Typical storeys ask the same."""
    origin, heading = np.reshape(line, (2, 2))
    cut = outline & plan.strip(origin + heading * start, origin + heading * end, width)
    return plan.span_along(cut, origin, heading) if cut.area > 1e-4 else None


def piers_of(panel: Panel) -> Iterator[Pier]:
    storey = panel.storey
    spans = {wall: wall.span_along(panel.origin, panel.heading) for wall in panel.walls}
    for before, after in pairwise([None, *panel.openings, None]):
        start = before.end if before else 0.0
        end = after.start if after else panel.length
        overlap = {wall: min(end, high) - max(start, low) for wall, (low, high) in spans.items()}
        if end - start < _LEAST_PIER or max(overlap.values()) < 0.01:
            continue
        if beside := {wall: length for wall, length in overlap.items() if length > 0.01 and wall in panel.standing}:
            overlap = beside
        longest = max(overlap.values())
        walls = [w for w, length in overlap.items() if length > 0.2 * longest or (length > 0.1 and w.is_fused)]
        walls.sort(key=lambda wall: (wall.core_thickness, wall.material.mortar))
        height = min((side.head - side.sill for side in (before, after) if side), default=storey.height)
        yield Pier(start, end, height, walls, before, after)


def _give_stiffness(panel: Panel, model: PierModel) -> None:
    """Piers side by side, in series with the bands under the windows and over the openings (7.2.3)."""

    def stiffness(like: Pier, height: float, width: float) -> float:
        material = like.walls[0].material
        modulus, whole = 1000 * masonry_modulus(material.unit, material.grade, material.mortar), width + like.beyond
        return modulus * model.stiffness(height, whole, like.thickness) * width / whole

    groups: list[list[Pier]] = []
    for pier in panel.piers:
        if not groups or pier.before is None or pier.before.is_door:
            groups.append([])
        groups[-1].append(pier)
    effective = []
    for group in groups:
        sills = [side.sill for pier in group for side in (pier.before, pier.after) if side and not side.is_door]
        last = group[-1]
        width = (last.after.end if last.after and not last.after.is_door else last.end) - group[0].start
        bands = [stiffness(group[0], min(sills) + panel.storey.floor_z - panel.storey.bottom, width)] if sills else []
        effective += in_series([stiffness(pier, pier.height, pier.width) for pier in group], [k for k in bands if k])
    widest = max(panel.piers, key=lambda pier: pier.width)
    highest_head = max((opening.head for opening in panel.openings), default=np.inf)
    spandrel = panel.storey.top - panel.storey.floor_z - highest_head
    bands = [stiffness(widest, spandrel, panel.length)] if spandrel > 0.05 else []
    effective = in_series(effective, [k for k in bands if k])
    if (factor := small_opening_factor(panel)) and sum(effective):
        whole = factor * stiffness(widest, panel.storey.height, panel.length)
        effective = [whole * part / sum(effective) for part in effective]
    for pier, value in zip(panel.piers, effective, strict=True):
        pier.stiffness = value


def small_opening_factor(panel: Panel) -> float | None:
    """Table 7.2.3, where it applies: tie columns at both ends, and few, low openings."""
    if not (panel.openings and panel.is_tied_at(0) and panel.is_tied_at(panel.length)):
        return None
    limits, height = masonry_shear.SMALL_OPENING.values, panel.storey.top - panel.storey.floor_z
    holes = plan.merged_intervals((opening[:2] for opening in panel.openings), limits["pier"] - 1e-3)
    ratio = sum(end - start for start, end in holes) / panel.length
    doors = [o for o in panel.openings if o.is_door or o.head - o.sill > limits["window"] * height + 1e-3]
    has_tall_door = any(door.head > limits["door head"] * height + 1e-3 for door in doors)
    if ratio > masonry_shear.OPENING_FACTOR.values[0][-1] or has_tall_door:
        return None
    off_centre = any(abs((start + end - panel.length) / 2) > panel.length / 4 for start, end in holes)
    return masonry_shear.opening_factor(ratio, off_centre)
