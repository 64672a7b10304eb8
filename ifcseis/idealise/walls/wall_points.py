"""The points that pieces of wall share with each other, with floors and with bars."""

import math
from bisect import insort
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.geometry import plan
from ifcseis.idealise.frames.centre_lines import AT_FLOOR, CentreLine, centre_line
from ifcseis.idealise.walls.levels import Edge, Level, Place, Stations, filled
from ifcseis.idealise.walls.mid_planes import Junction, MidPlane, mid_planes_of
from ifcseis.model.elements import Member
from ifcseis.model.structure import Structure

_UP_JUNCTION = 0.8  # the widest spacing of points
_BESIDE_JAMB = 0.16
_CLEAR_OF_FLOOR = 0.35  # any nearer, and a point would count as part of the floor


class WallPoints:
    """Points are numbered. Those at one height that nearly coincide are one, whichever storey or wall asks for them."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self.xyz: list[tuple[float, float, float]] = []
        self.anchors: list[tuple[int, Member]] = []  # the bars that are joined to each point
        self.grips: dict[tuple[int, MidPlane], float] = {}  # how far round a point a wall takes a bar's moment
        self._levels: dict[float, Level] = defaultdict(Level)
        self._numbers: dict[float, list[int]] = defaultdict(list)  # of the points of each level
        self.planes = [plane for storey in structure.storeys for plane in mid_planes_of(structure, storey)]
        meetings = [meeting for plane in self.planes for meeting in self._meetings(plane)]
        junctions = dict.fromkeys(junction for plane in self.planes for _, junction in plane.stops)
        self.on_junction = {
            junction: self._fill_junction(junction)
            for junction in sorted(junctions, key=lambda junction: not junction.columns)
        }
        self.on_edge: dict[tuple[MidPlane, float], Stations] = {}
        wanted: dict[float, list[Place]] = defaultdict(list)
        edged: dict[float, list[MidPlane]] = defaultdict(list)
        for plane in self.planes:
            jambs = [plane.panel.point(s) for hole in plane.holes for s in hole[:2] if plane.start < s < plane.end]
            for z in (plane.bottom, plane.top):
                wanted[z] += jambs
                edged[z].append(plane)
        for plane, _, z, stations, _ in meetings:
            wanted[z] += map(plane.panel.point, stations)
        for z, places in wanted.items():
            self._fill_level(z, places, edged[z])
        for meeting in meetings:
            self._anchor(*meeting)

    def _fill_level(self, z: float, wanted: list[Place], planes: list[MidPlane]) -> None:
        """With points at the places that are wanted, and along the edges that some mid-planes have at that height."""
        numbers = self._numbers[z]
        in_level = {point: own for own, point in enumerate(numbers)}
        edges = [
            _edge(plane, z, tuple([(s, in_level[self.on_junction[junction][z]]) for s, junction in plane.stops]))
            for plane in planes
        ]
        added, along = filled(tuple(self._levels[z].places), tuple(wanted), tuple(edges))
        numbers += range(len(self.xyz), len(self.xyz) + len(added))
        self.xyz += [(x, y, float(z)) for x, y in added]
        for plane, own in zip(planes, along, strict=True):
            self.on_edge[plane, z] = [(station, numbers[point]) for station, point in own]

    def _point(self, place: Place, z: float) -> int:
        numbers, point = self._numbers[z], self._levels[z].point(place)
        if point == len(numbers):
            numbers.append(len(self.xyz))
            self.xyz.append((*place, float(z)))
        return numbers[point]

    def _fill_junction(self, junction: Junction) -> dict[float, int]:
        """A free edge needs points only where a floor or beam meets it, or where the wall ends below its top."""
        heights = sorted({z for plane in junction.planes for z in (plane.bottom, plane.top)})
        least = 0.5 if junction.columns else _CLEAR_OF_FLOOR
        storey = junction.planes[0].panel.storey
        plates = [*storey.plates, *storey.below.plates] if storey.below else storey.plates
        wanted = [
            *(
                p.z
                for p in plates
                if heights[0] < p.z < heights[-1] and p.deck.dwithin(shapely.Point(junction.xy), 0.6)
            ),
            *junction.heights,
        ]
        is_free = junction.is_free
        for plane in (plane for plane in junction.planes if plane.holes):
            station, reach = plane.panel.station_of(junction.xy), -0.02 if is_free else 0.5
            wanted += [z for hole in plane.holes if hole.start - reach < station < hole.end + reach for z in hole[2:]]
        for z in wanted:
            if min(abs(z - other) for other in heights) >= least - 1e-3:
                insort(heights, round(z, 3))
        if not is_free:
            for low, high in list(pairwise(heights)):
                count = min(math.ceil((high - low) / _UP_JUNCTION - 1e-3), int((high - low) / least + 1e-3))
                heights += [round(low + (high - low) * step / count, 3) for step in range(1, count)]
        xy = junction.xy.item(0), junction.xy.item(1)
        points = {z: self._point(xy, z) for z in sorted(heights)}
        for column in junction.columns:
            self.anchors += [
                (p, column) for z, p in points.items() if column.bottom - AT_FLOOR <= z <= column.top + 0.9
            ]
        return points

    def _meetings(self, plane: MidPlane) -> Iterator[tuple[MidPlane, Member, float, list[float], bool]]:
        """Each bar that a wall carries or stands on: its height, its stations, and if it is fixed in the plane."""
        graph, panel = self._structure.graph, plane.panel
        touching = (o for wall in panel.walls for o in (*graph.targets("supports", wall), *graph.carriers(wall)))
        at_junctions = {column for _, junction in plane.stops for column in junction.columns}
        bars = (other for other in touching if other.role in ("beam", "brace", "column") and other not in at_junctions)
        for bar in dict.fromkeys(bars):
            line = centre_line(bar, self._structure.floors)
            if bar.form == "column":
                for z, end in ((plane.top, bar.bottom), (plane.bottom, bar.top)):
                    station = panel.station_of(line.at(line.station_at_height(z)))
                    if abs(end - z) <= AT_FLOOR and plane.start - 0.4 < station < plane.end + 0.4:
                        yield plane, bar, z, [min(max(station, plane.start), plane.end)], True
                continue
            stations = _stations_on(plane, line, bar)
            in_plane = abs(float(bar.heading @ panel.heading)) > 0.3
            groups = [stations] if bar.is_level else [[station] for station in stations]
            for group in groups:
                z = float(line.at(line.station_over(panel.point(group[0])))[2]) if group else np.inf
                floor = min((plane.bottom, plane.top), key=lambda edge: abs(edge - z))
                if abs(floor - z) <= (_CLEAR_OF_FLOOR if bar.is_level else AT_FLOOR):
                    yield plane, bar, floor, group, in_plane
                elif plane.bottom < z < plane.top:
                    for station in group:
                        plane.junction_at(station).heights.append(z)
                    yield plane, bar, round(z, 3), group, in_plane

    def _anchor(self, plane: MidPlane, bar: Member, z: float, stations: list[float], in_plane: bool) -> None:
        if z in (plane.bottom, plane.top):
            points = [(s, point) for s, point in self.on_edge[plane, z] if not plane.is_open(s, z)]
        else:
            junctions = ((s, self.on_junction[junction]) for s, junction in plane.stops)
            points = [(s, own[min(own, key=lambda height: abs(height - z))]) for s, own in junctions]
        ends = [min(points, key=lambda place: abs(place[0] - station)) for station in stations if points]
        if not ends or any(abs(s - station) > AT_FLOOR for (s, _), station in zip(ends, stations, strict=True)):
            return
        self.anchors += [(point, bar) for s, point in points if ends[0][0] <= s <= ends[-1][0]]
        if in_plane and (z != plane.bottom or bar.form != "beam"):
            for _, point in ends:
                self.grips[point, plane] = max(self.grips.get((point, plane), 0.0), round(bar.section.depth, 2))


def _edge(plane: MidPlane, z: float, junctions: tuple[tuple[float, int], ...]) -> Edge:
    start, end = plane.start, plane.end
    beside = [jamb + way * _BESIDE_JAMB for hole in plane.holes for jamb in hole[:2] for way in (-1, 1)]
    wanted = tuple([station for station in beside if start < station < end])
    return Edge(tuple(plane.panel.line), plane.panel.thickness, junctions, wanted, plane.gaps_at(z))


def _stations_on(plane: MidPlane, line: CentreLine, bar: Member) -> list[float]:
    """Where a beam crosses a mid-plane, or both ends of the stretch along which it lies in it."""
    panel = plane.panel
    sine = plan.cross(panel.heading, bar.heading)
    if abs(sine) > 0.25:
        station = plan.cross(line.at(0.0)[:2] - panel.origin, bar.heading) / sine
        return [min(max(station, plane.start), plane.end)] if plane.start - 0.7 < station < plane.end + 0.7 else []
    low, high = sorted(panel.station_of(line.at(station)) for station in (0.0, line.length))
    if high < plane.start - 0.7 or low > plane.end + 0.7:
        return []
    low, high = (min(max(station, plane.start), plane.end) for station in (low, high))
    if high - low > 0.3:
        return [low, high]
    # It only reaches into the wall, so it is held at the edge that it comes from.
    return [low if panel.station_of(bar.middle) < low else high]
