"""Bearing walls on their mid-planes, from floor to floor, with their junctions with each other and with columns."""

from bisect import insort
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.geometry import plan
from ifcseis.idealise.frames.centre_lines import AT_FLOOR, centre_line
from ifcseis.idealise.walls.panels import Panel, panel_of, piers_of
from ifcseis.mechanics.shell import Box
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure

_ONE_JUNCTION = 0.3  # mid-planes that cross this near to each other meet at one junction
_BEYOND = 0.7  # how far past its end a wall may be taken to reach a junction
_STUB = 0.13  # a wall that runs no further than this past a face ends at the junction
_LEAST_PIECE = 0.15
_LONG_PIECE = 6.0
_LEAST_LINTEL = 0.15


@dataclass(eq=False)
class Junction:
    """A vertical line on which pieces of wall end. `radius` is half the width of what stands there."""

    xy: Floats
    radius: float = 0.0
    columns: list[Member] = field(default_factory=list)
    planes: list["MidPlane"] = field(default_factory=list)
    heights: list[float] = field(default_factory=list)  # at which beams meet it

    @property
    def is_free(self) -> bool:
        return not self.columns and len(self.planes) == 1 and self.planes[0].is_edge(self)


@dataclass(eq=False)
class MidPlane:
    """A wall line of one storey. Stations are those of its panel, and heights those of the model."""

    panel: Panel
    bottom: float
    top: float
    grounded: bool
    holes: list[Box]
    stops: list[tuple[float, Junction]] = field(default_factory=list)
    _gaps: dict[float, tuple[tuple[float, float], ...]] = field(default_factory=dict, init=False)  # by height

    @property
    def start(self) -> float:
        return self.stops[0][0]

    @property
    def end(self) -> float:
        return self.stops[-1][0]

    def junction_at(self, station: float) -> Junction:
        """The junction that stands there, or a new one."""
        place, junction = min(self.stops, key=lambda stop: abs(stop[0] - station), default=(np.inf, None))
        if junction is None or abs(place - station) >= _LEAST_PIECE:
            junction = Junction(self.panel.at(station), planes=[self])
            insort(self.stops, (station, junction), key=lambda stop: stop[0])
        return junction

    def is_edge(self, junction: Junction) -> bool:
        """Whether the wall ends at a junction, or goes on only beyond a gap."""
        station = self.panel.station_of(junction.xy)
        gap = any(
            self.is_open(station + way, self.bottom) and self.is_open(station + way, self.top) for way in (-0.03, 0.03)
        )
        return gap or junction in (self.stops[0][1], self.stops[-1][1])

    def meets_only_flanges(self, junction: Junction) -> bool:
        others = (plane.panel for plane in junction.planes if plane is not self)
        return not junction.columns and all(other.sine_to(self.panel) > 0.6 for other in others)

    def is_open(self, station: float, z: float) -> bool:
        return bool(self.holes) and any(start < station < end for start, end in self.gaps_at(z))

    def gaps_at(self, z: float) -> tuple[tuple[float, float], ...]:
        if (gaps := self._gaps.get(z)) is None:
            holes = (hole for hole in self.holes if hole.bottom - 1e-3 <= z <= hole.top + 1e-3)
            gaps = self._gaps[z] = tuple([(hole.start + 0.01, hole.end - 0.01) for hole in holes])
        return gaps


def mid_planes_of(structure: Structure, storey: Storey) -> list[MidPlane]:
    planes = [_mid_plane(structure, storey, walls) for walls in structure.graph.wall_lines(storey)]
    planes = [plane for plane in planes if plane.top > plane.bottom + 0.5]
    for junction in _junctions(structure, storey, planes):
        for plane in list(junction.planes):
            station = plane.panel.station_of(junction.xy)
            is_clear = all(abs(station - other) >= _LEAST_PIECE for other, _ in plane.stops)
            if is_clear and -_BEYOND <= station <= plane.panel.length + _BEYOND:
                insort(plane.stops, (station, junction), key=lambda stop: stop[0])
            else:
                junction.planes.remove(plane)
    for plane in planes:
        _add_own_junctions(plane)
    for plane in (plane for plane in planes if len(plane.stops) == 1):
        plane.stops[0][1].planes.remove(plane)
    return [plane for plane in planes if len(plane.stops) > 1]


def _mid_plane(structure: Structure, storey: Storey, walls: list[Member]) -> MidPlane:
    panel = panel_of(structure, storey, walls)
    foot, head = min(wall.bottom for wall in walls), max(wall.top for wall in walls)
    grounded = any(structure.graph.is_grounded(w) and structure.graph.storeys_of(w)[0] is storey for w in walls)
    bottom = foot if grounded and foot > storey.bottom + AT_FLOOR else storey.bottom
    higher = (plate.z for plate in storey.plates if not storey.above and plate.z < head + AT_FLOOR)
    top = max([storey.top, *higher])
    clear = panel.ceiling - storey.floor_z
    # A strip that is missing at the head of a wall is where its beam lies.
    panel.openings = [o for o in panel.openings if o.sill < 0.6 * clear or o.head < clear - 0.05]
    panel.piers = list(piers_of(panel))
    holes = []
    for opening in panel.openings:
        sill, lintel = storey.floor_z + opening.sill, storey.floor_z + opening.head
        has_lintel = lintel < min(panel.ceiling - 0.05, top - _LEAST_LINTEL)
        start = opening.start if opening.start > 0.01 else -_BEYOND
        end = opening.end if opening.end < panel.length - 0.01 else panel.length + _BEYOND
        low = bottom if opening.is_door else max(sill, bottom)
        holes.append(Box(start, end, low, lintel if has_lintel else top))
    return MidPlane(panel, round(bottom, 3), round(top, 3), grounded, holes)


def _junctions(structure: Structure, storey: Storey, planes: list[MidPlane]) -> list[Junction]:
    """At columns first, then where walls cross or meet end to end."""
    graph, order = structure.graph, {plane: index for index, plane in enumerate(planes)}
    plane_of = {wall: plane for plane in planes for wall in plane.panel.walls}
    found = []
    for wall, plane in plane_of.items():
        for column in graph.sources("bounds", wall):
            if column.role == "column" and column.bottom < storey.cut_height < column.top:
                line = centre_line(column, structure.floors)
                xy = line.at(line.station_at_height(storey.cut_height))[:2]
                found.append(Junction(xy, column.section.greatest_side / 2, [column], [plane]))
        for other in (plane_of[joined] for joined in graph.targets("joins", wall) if joined in plane_of):
            if order[other] > order[plane]:
                radius = max(plane.panel.thickness, other.panel.thickness) / 2
                found.append(Junction(_meeting(plane.panel, other.panel), radius, planes=[plane, other]))
    found.sort(key=lambda junction: not junction.columns)
    x, y = np.reshape([junction.xy for junction in found], (-1, 2)).T
    junctions: list[Junction] = []
    taken: set[int] = set()
    for index, junction in enumerate(found):
        if index not in taken:
            is_near = (x - x[index]) ** 2 + (y - y[index]) ** 2 <= max(_ONE_JUNCTION, 1.2 * junction.radius) ** 2
            near = [other for other in is_near.nonzero()[0].tolist() if other not in taken]
            taken.update(near)
            junction.planes = list(dict.fromkeys(plane for other in near for plane in found[other].planes))
            junction.columns = list(dict.fromkeys(column for other in near for column in found[other].columns))
            junctions.append(junction)
    return junctions


def _meeting(a: Panel, b: Panel) -> Floats:
    """Where two mid-planes cross; for walls that run on from each other, between an end and the other wall."""
    if abs(sine := plan.cross(a.heading, b.heading)) > 0.25:
        return a.at(plan.cross(b.origin - a.origin, b.heading) / sine)
    ends = [(own.at(station), other) for own, other in ((a, b), (b, a)) for station in (0.0, own.length)]
    pairs = ((end, other.at(min(max(other.station_of(end), 0.0), other.length))) for end, other in ends)
    return np.asarray(np.mean(min(pairs, key=lambda pair: round(float(np.hypot(*(pair[0] - pair[1]))), 3)), axis=0))


def _add_own_junctions(plane: MidPlane) -> None:
    """At free ends, where the section changes, and often enough to keep the pieces small."""
    panel = plane.panel
    if not plane.stops or plane.start > plane.stops[0][1].radius + _STUB:
        plane.junction_at(0.0)
    if panel.length - plane.end > plane.stops[-1][1].radius + _STUB:
        plane.junction_at(panel.length)
    for hole in plane.holes:  # a gap from floor to floor parts the wall
        if hole.bottom <= plane.bottom + 1e-3 and hole.top >= plane.top - 1e-3:
            for jamb in (hole.start, hole.end):
                if plane.start < jamb < plane.end:
                    plane.junction_at(jamb)
    walls = (wall for wall in panel.standing if not wall.is_fused)
    spans = sorted((w.span_along(panel.origin, panel.heading), w.core_thickness, w.material.label) for w in walls)
    wanted = [((a[0][1] + b[0][0]) / 2, 0.4) for a, b in pairwise(spans) if a[1:] != b[1:]]
    for pier in panel.piers:
        wanted += [
            (pier.start + share * pier.width, _LONG_PIECE / 2)
            for share in plan.stations(pier.width, _LONG_PIECE).tolist()
        ]
    for station, clearance in wanted:
        in_pier = all(not hole.start - 0.1 < station < hole.end + 0.1 for hole in plane.holes)
        if in_pier and plane.start < station < plane.end and all(abs(station - s) > clearance for s, _ in plane.stops):
            plane.junction_at(station)
