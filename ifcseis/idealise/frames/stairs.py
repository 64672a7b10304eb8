"""Stairs in the 3D model (GB 50011 6.1.15): each flight is two strips of slab from beam to beam, and braces its storey.

Each end of a flight runs on, over its landing or its floor, to the beams that cross its line. A stair with an end that
finds none is left out whole, so a doubtful one can neither brace the frame nor hang loose in it.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry
from ifcseis.geometry import plan
from ifcseis.geometry.flights import Flight, Platform, placed, stair_parts
from ifcseis.idealise.frames.joints import Node, Segment, ends_of, membrane_strip, slab_strip
from ifcseis.model.elements import Body, Member
from ifcseis.model.structure import Structure

_SAME_LEVEL = 0.5  # from the middle of a waist to the top of what it rests on
_AT_END = 0.5  # a beam this near the end of a flight is under it
_LONGEST_RUN_ON = 3.5
_BEARING = 0.3  # from the edge of a slab to the axis of its beam
_SAME_NODE = 0.31
_USUAL_SLAB = 0.12


@dataclass(frozen=True, eq=False)
class StairFlight:
    """Half the width of a flight: one strip down its middle would miss the stiff path beside the posts.

    `seats` take its weight, in `shares`, as a simple span. The ground is None.
    """

    body: Body
    figure: Geometry
    head: float
    seats: tuple[Node | None, Node | None]
    shares: tuple[float, float]
    strut: Segment | None  # None if it slides


@dataclass(frozen=True, eq=False)
class StairLanding:
    body: Body
    platform: Platform
    beams: list[Member]  # at its edges and under it


@dataclass(frozen=True)
class Stairs:
    flights: list[StairFlight] = field(default_factory=list)
    landings: list[StairLanding] = field(default_factory=list)
    left_out: list[Body] = field(default_factory=list)  # they only weigh, on the nearest members of the floors

    @property
    def bracing(self) -> list[StairFlight]:
        return [flight for flight in self.flights if flight.strut]


class _Crossing(NamedTuple):
    distance: float
    carrier: Segment
    share: float  # of the carrier's length

    @property
    def point(self) -> Floats:
        return self.carrier.point_at(self.share)


class _End(NamedTuple):
    """Where a flight ends, and the beams that it runs on to. On the ground it has none."""

    point: Floats
    crossings: list[_Crossing]
    thickness: float = 0.0  # of the slab that it runs on over
    landing: Platform | None = None


def with_stairs(structure: Structure, segments: list[Segment], sliding: bool) -> tuple[list[Segment], Stairs]:
    """The segments, cut where stairs rest on them, and then the strips of the stairs."""
    floor = structure.floors.ground_floor
    bodies = [b for b in structure.bodies if b.element.role in ("stair", "landing") and b.solid.top > floor + 0.6]
    if not bodies or structure.system.endswith("masonry"):
        return segments, Stairs()
    return _Builder(structure, segments, bodies).built(sliding)


def _apart_from(flights: list[Body], others: list[Body]) -> list[Body]:
    """Without the treads, stringers and finishes of those flights."""
    tree = shapely.STRtree([plan.grown(flight.solid.outline, _BEARING) for flight in flights])

    def is_on_flight(body: Body) -> bool:
        under = (flights[row].solid for row in tree.query(body.solid.outline, "within"))
        return any(solid.bottom < (body.solid.bottom + body.solid.top) / 2 < solid.top + _BEARING for solid in under)

    return [body for body in others if not is_on_flight(body)]


def _membrane(body: Body, landing: Platform, nodes: list[Node]) -> Iterator[Segment]:
    """One flight pushes as the other pulls. The landing passes that across in its plane."""
    nodes = list({tuple(node.xyz[:2].round(1)): node for node in nodes}.values())
    if len(nodes) < 2:
        return
    run = (nodes[1].xyz - nodes[0].xyz)[:2]
    start, end = plan.span_along(landing.figure, nodes[0].xyz, run / np.hypot(*run))
    for first, second in pairwise(sorted(nodes, key=lambda node: float(node.xyz[:2] @ run))):
        if math.dist(first.xyz[:2], second.xyz[:2]) > 0.02:
            yield membrane_strip(body, (first, second), landing.figure.area / (end - start), landing.thickness)


class _Builder:
    def __init__(self, structure: Structure, segments: list[Segment], bodies: Sequence[Body]) -> None:
        self._floors, self._segments = structure.floors, segments
        floating = structure.graph.floating
        self._beams = [
            s for s in segments if s.member.role == "beam" and s.member.is_level and s.member not in floating
        ]
        ends = ends_of(self._beams)
        self._heights, self._tree = ends[:, :, 2].mean(axis=1), shapely.STRtree(shapely.linestrings(ends[:, :, :2]))
        self._flights: dict[Body, list[Flight]] = {}
        self._platforms: list[tuple[Body, Platform]] = []
        parts_of = cache(stair_parts)
        for body in bodies:
            flights, platforms = placed(body.solid, parts_of(body.solid.shape))
            if body.element.role == "landing" and not flights:
                platforms = [Platform(body.solid.top, body.form.thickness, body.solid.outline)]
            if flights or not platforms:
                self._flights[body] = (
                    [h for f in flights for h in f.halves()] if body.element.material.family == "concrete" else []
                )
            self._platforms += [(body, platform) for platform in platforms]
        self._platform_tree = shapely.STRtree([platform.figure for _, platform in self._platforms])
        self._across: dict[Platform, Segment | None] = {}  # landings that span from side to side
        self._stops: dict[Segment, list[tuple[float, Node]]] = defaultdict(list)
        self._strips: list[Segment] = []
        self._pushing: dict[Platform, dict[Node, None]] = defaultdict(dict)  # where flights meet each landing

    def built(self, sliding: bool) -> tuple[list[Segment], Stairs]:
        stairs = Stairs()
        for body, flights in self._flights.items():
            ends = [(self._end(flight, 0), self._end(flight, 1)) for flight in flights]
            found = [(foot, head) for foot, head in ends if foot and head and self._rises(foot, head)]
            if not flights or len(found) < len(flights):
                stairs.left_out.append(body)
                continue
            stated = body.element.correction.sliding
            slides = sliding if stated is None else stated
            stairs.flights.extend(self._flight(body, *each, slides) for each in zip(flights, found, strict=True))
        left_out = set(stairs.left_out)
        for body, platform in self._platforms:
            carriers = [*self._beams_near(plan.grown(platform.figure, _BEARING), platform.top)]
            if (across := self._across.get(platform)) and across in self._stops:
                carriers.append(across)
            self._strips += _membrane(body, platform, list(self._pushing.get(platform, ())))
            if carriers and body not in left_out:
                stairs.landings.append(StairLanding(body, platform, list(dict.fromkeys(s.member for s in carriers))))
        stairs.left_out[:] = _apart_from([flight.body for flight in stairs.flights], stairs.left_out)
        whole = [*self._segments, *self._spanning_landings(), *self._strips]
        return [part for segment in whole for part in segment.divided(self._stops.get(segment, ()))], stairs

    @staticmethod
    def _rises(foot: _End, head: _End) -> bool:
        low = foot.crossings[0].point[2] if foot.crossings else foot.point[2]
        return bool(head.crossings and head.crossings[0].point[2] > low + _SAME_NODE)

    def _beams_near(self, figure: Geometry, z: float) -> list[Segment]:
        rows = np.sort(self._tree.query(figure, "intersects"))
        return [self._beams[row] for row in rows[np.abs(self._heights[rows] - z) <= _SAME_LEVEL]]

    def _crossings(self, point: Floats, way: Floats, reach: float, more: Sequence[Segment] = ()) -> list[_Crossing]:
        """Of a level line from a point, the nearest first. At a joint, one of its beams stands for all."""
        line, found = shapely.LineString([point[:2] - _AT_END * way, point[:2] + reach * way]), []
        for beam in (*self._beams_near(line.buffer(0.01, 1), point[2]), *more):
            start, run = (beam.ends[0] - point)[:2], (beam.ends[1] - beam.ends[0])[:2]
            if abs(sine := plan.cross(way, run)) > 0.5 * beam.length:
                share = min(max(plan.cross(start, way) / sine, 0.0), 1.0)
                found.append(_Crossing(plan.cross(start, run) / sine, beam, share))
        found.sort(key=lambda crossing: round(abs(crossing.distance), 3))
        return found[:1] + [b for a, b in pairwise(found) if b.distance > max(a.distance, 0.0) + _AT_END]

    def _end(self, flight: Flight, end: int) -> _End | None:
        point, run = flight.ends[end], (flight.ends[end] - flight.ends[1 - end])[:2]
        way = run / np.hypot(*run)
        crossings = self._crossings(point, way, _LONGEST_RUN_ON)
        beyond = shapely.Point(point[:2] + _AT_END * way)
        near = (self._platforms[row] for row in np.sort(self._platform_tree.query(beyond, "dwithin", 0.15)))
        body, landing = next((each for each in near if abs(each[1].top - point[2]) <= _SAME_LEVEL), (None, None))
        if body and landing and body.element.material.family == "concrete":
            reach = plan.span_along(landing.figure, point, way)[1] + _BEARING
            if within := [crossing for crossing in crossings if crossing.distance <= reach]:
                return _End(point, within, landing.thickness, landing)
            if across := self._spanning(body, landing, way):
                return _End(point, self._crossings(point, way, reach, [across]), landing.thickness, landing)
        if crossings and crossings[0].distance <= _AT_END:
            return _End(point, crossings[:1])
        if end == 0 and point[2] <= self._floors.ground_floor + _SAME_LEVEL:
            return _End(point, [])
        for plate in self._floors.plates if crossings else ():
            if abs(plate.z - point[2]) <= _SAME_LEVEL and plate.floor_type == "cast":
                line = shapely.LineString([beyond.coords[0], crossings[0].point[:2]])
                if (line - plate.deck).length <= _BEARING:
                    under = (slab.section.depth for slab in plate.slabs if slab.outline.intersects(line))
                    return _End(point, crossings[:1], next(under, _USUAL_SLAB))
        return None

    def _spanning(self, body: Body, landing: Platform, way: Floats) -> Segment | None:
        """A landing with no beam across the flights' line may span between beams at its sides."""
        if landing not in self._across:
            self._across[landing], side = None, plan.left_of(way)
            middle = np.append(shapely.get_coordinates(landing.figure.centroid)[0], landing.top)
            right, left = plan.span_along(landing.figure, middle, side)
            ends = self._crossings(middle, -side, _BEARING - right), self._crossings(middle, side, left + _BEARING)
            if all(ends) and ends[0][-1].carrier is not ends[1][-1].carrier:
                nodes = self._node(ends[0][-1]), self._node(ends[1][-1])
                points, width = np.array([each[-1].point for each in ends]), landing.figure.area / (left - right)
                self._across[landing] = slab_strip(body, nodes, points, width, landing.thickness)
        return self._across[landing]

    def _spanning_landings(self) -> Iterator[Segment]:
        return (strip for strip in self._across.values() if strip and strip in self._stops)

    def _node(self, crossing: _Crossing) -> Node:
        carrier, share = crossing.carrier, crossing.share
        stops = self._stops[carrier]
        known = [(0.0, carrier.nodes[0]), (1.0, carrier.nodes[1]), *stops]
        place, node = min(known, key=lambda stop: abs(stop[0] - share))
        clear = _SAME_NODE + (carrier.to_faces[int(place)] if place in (0.0, 1.0) else 0.0)
        if abs(place - share) * carrier.length > clear and not carrier.host():
            stops.append((share, node := carrier.node_at(share)))
        return node

    def _flight(self, body: Body, flight: Flight, ends: tuple[_End, _End], slides: bool) -> StairFlight:
        foot, head = (self._node(end.crossings[0]) if end.crossings else None for end in ends)
        middle = flight.ends.mean(axis=0)[:2]
        arms = [math.dist(middle, (end.crossings[0].point if end.crossings else end.point)[:2]) for end in ends]
        strut = None
        if not slides:
            (low, start), (high, stop) = (self._run_on(body, flight.width, end) for end in ends)
            strut = slab_strip(body, (low, high), np.array([start, stop]), flight.width, flight.waist)
            self._strips.append(strut)
            if low.support:
                low.members.append(strut.member)
        shares = arms[1] / sum(arms), arms[0] / sum(arms)
        return StairFlight(body, flight.figure, float(flight.ends[1, 2]), (foot, head), shares, strut)

    def _run_on(self, body: Body, width: float, end: _End) -> tuple[Node, Floats]:
        """Lays the level strips beyond an end, and gives the node and the point at which the slope starts."""
        if not end.crossings:
            point = np.append(end.point[:2], self._floors.ground_floor)
            return Node(point, support="fixed"), point
        stops = [(self._node(crossing), crossing.point) for crossing in end.crossings]
        if end.crossings[0].distance > _AT_END:
            crank = np.append(end.point[:2], stops[0][1][2])
            stops.insert(0, (Node(crank), crank))
        if end.landing:
            under = end.crossings[0].carrier.nodes if end.crossings[0].distance <= _AT_END else ()
            beside = (node for node in under if end.landing.figure.dwithin(shapely.Point(node.xyz[:2]), _AT_END))
            self._pushing[end.landing].update(dict.fromkeys((stops[0][0], *beside)))
        for (first, start), (second, stop) in pairwise(stops):
            if first is not second:
                self._strips.append(slab_strip(body, (first, second), np.array([start, stop]), width, end.thickness))
        return stops[0]
