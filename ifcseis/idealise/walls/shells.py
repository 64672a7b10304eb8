"""Mid-planes as condensed shells, with the section cuts that give the forces in their piers and spandrels."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.idealise.frames.joints import Node
from ifcseis.idealise.moduli import moduli
from ifcseis.idealise.walls.condensing import Condenser
from ifcseis.idealise.walls.mid_planes import Junction, MidPlane
from ifcseis.idealise.walls.outlines import FOOT, LEFT, Outline, Spot, centimetres, millimetres, outline_of
from ifcseis.idealise.walls.panels import Panel, Pier
from ifcseis.idealise.walls.wall_points import WallPoints
from ifcseis.mechanics.blocks import Matrices
from ifcseis.mechanics.shell import Box, Cut, Key, Seam, Shell, Side
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey

Stop = tuple[float, Junction]  # a junction, after its station
_NARROW_PIER = 2.5


@dataclass(frozen=True, eq=False)
class Piece:
    """A mid-plane between two neighbouring junctions."""

    plane: MidPlane
    wall: Member
    origin: Floats
    shell: Shell
    nodes: list[Node]
    matrices: Matrices
    cuts: list[object]  # what each three gauges measure: (limb, 0 or 1) for its foot or head, or a spandrel
    edges: list[tuple[Node, Node]]  # the foot and head of each solid upright edge


@dataclass(frozen=True, eq=False)
class Limb:
    """A straight pier between openings or free ends, with the columns that are cast into it."""

    plane: MidPlane
    pier: Pier
    start: float
    end: float
    heights: tuple[float, float]  # of its two cuts

    @property
    def storey(self) -> Storey:
        return self.plane.panel.storey

    @property
    def wall(self) -> Member:
        return self.pier.walls[0]

    def _stops(self) -> list[Stop]:
        return [stop for stop in self.plane.stops if self.start - 0.01 <= stop[0] <= self.end + 0.01]

    @cached_property
    def columns(self) -> list[tuple[float, Member]]:
        return [(station, column) for station, junction in self._stops() for column in junction.columns]

    @property
    def area(self) -> float:
        """As modelled, so that its axial force over this is the stress."""
        return (self.end - self.start) * self.pier.thickness + sum(c.section.area for _, c in self.columns)

    @cached_property
    def flanges(self) -> list[tuple[float, Junction]]:
        """Table 6.4.5-3, note 1: cross walls three thicknesses long, and columns two thicknesses wide."""
        found, panel = [], self.plane.panel
        for station, junction in self._stops():
            across = (plane.panel for plane in junction.planes if plane.panel.sine_to(panel) > 0.5)
            is_flange = any(other.length >= 3 * other.thickness - 1e-3 for other in across)
            is_column = any(column.section.least_side >= 2 * self.pier.thickness - 1e-3 for column in junction.columns)
            if is_flange or is_column:
                found.append((station, junction))
        return found

    def is_flanged(self, end: int) -> bool:
        edge = self.end if end else self.start
        return any(abs(station - edge) <= junction.radius + 0.3 for station, junction in self.flanges)

    @property
    def unsupported_length(self) -> float:
        """The longest stretch between flanges; one that ends free counts twice."""
        if not (stations := [station for station, _ in self.flanges]):
            return np.inf
        return max(*np.diff(stations).tolist(), 2 * (stations[0] - self.start), 2 * (self.end - stations[-1]))


@dataclass(frozen=True, eq=False)
class Spandrel:
    """The wall over or under an opening, cut at the middle of its span."""

    plane: MidPlane
    box: Box

    @property
    def middle(self) -> float:
        return (self.box.start + self.box.end) / 2

    @property
    def walls(self) -> list[Member]:
        walls, box = self.plane.panel.walls_at(self.middle, 0.0), self.box
        return [wall for wall in walls if min(wall.top, box.top) - max(wall.bottom, box.bottom) > 0.05] or walls


def limbs_of(plane: MidPlane) -> Iterator[Limb]:
    for pier in plane.panel.piers:
        start = max(pier.start, plane.start) if pier.before else plane.start
        end = min(pier.end, plane.end) if pier.after else plane.end
        beside = [h for h in plane.holes if abs(h.end - pier.start) < 0.01 or abs(h.start - pier.end) < 0.01]
        foot = max((hole.bottom for hole in beside), default=plane.bottom)
        head = min((hole.top for hole in beside), default=plane.top)
        if end - start > 0.05:
            yield Limb(plane, pier, start, end, (foot, head) if head > foot + 0.1 else (plane.bottom, plane.top))


def spandrels_of(plane: MidPlane) -> Iterator[Spandrel]:
    for hole in (hole for hole in plane.holes if hole.start >= plane.start and hole.end <= plane.end):
        if hole.top < plane.top:
            yield Spandrel(plane, hole._replace(bottom=hole.top, top=plane.top))
        if hole.bottom > plane.bottom and not plane.grounded:
            yield Spandrel(plane, hole._replace(bottom=plane.bottom, top=hole.bottom))


class PieceMaker:
    def __init__(self, points: WallPoints, nodes: Sequence[Node], coupling_factor: float) -> None:
        self._points, self._nodes, self._coupling_factor = points, nodes, coupling_factor
        self._made: dict[tuple[Shell, float, float], tuple[Shell, Matrices]] = {}
        self._condenser = Condenser()
        self._edges = points.on_edge
        self._xyz: list[list[float]] = [node.xyz.tolist() for node in nodes]
        self._users: Counter[int] = Counter()
        for (plane, z), edge in self._edges.items():
            self._users.update([point for station, point in edge if not plane.is_open(station, z)])
        self.limbs = {plane: list(limbs_of(plane)) for plane in points.planes}
        self.spandrels = {plane: list(spandrels_of(plane)) for plane in points.planes}

    def pieces(self) -> list[Piece]:
        made = (self._piece(plane, *stops) for plane in self._points.planes for stops in pairwise(plane.stops))
        return [piece for piece in made if piece]

    def _piece(self, plane: MidPlane, left: Stop, right: Stop) -> Piece | None:
        (start, _), (end, _), bottom = left, right, plane.bottom

        def local(box: Box) -> Box:
            """To the centimetre, so that pieces that are drawn alike are equal."""
            first, last = min(max(box.start, start), end) - start, min(max(box.end, start), end) - start
            return Box(*map(centimetres, (first, last, box.bottom - bottom, box.top - bottom)))

        whole = local(Box(start, end, bottom, plane.top))
        holes = [local(hole) for hole in plane.holes if hole.start < end and hole.end > start]
        holes = [box for box in holes if box.end > box.start and box.top > box.bottom]
        chains = list(self._chains(plane, left, right))
        outline = outline_of(tuple(places for places, _ in chains), tuple(holes), whole)
        if len(outline.keys) < 3:
            return None
        points, wall = [point for _, own in chains for point in own], plane.panel.main_wall(start, end)
        modulus, shear = moduli(wall.material)
        cuts = {
            what: Cut(local(box), side, centimetres(pivot - start))
            for what, box, side, pivot in self._cuts(plane, start, end)
        }
        shell = Shell(
            length=whole.end,
            height=whole.top,
            thickness=wall.core_thickness,
            modulus=1000 * modulus,
            poisson=min(modulus / (2 * shear) - 1, 0.3),
            keys=tuple(self._keys(plane, start, outline, points)),
            seams=tuple(self._seams(plane, (left, right), outline, points)),
            holes=tuple(holes),
            cuts=tuple(cuts.values()),
            spandrel_factor=self._coupling_factor if holes and wall.material.family == "concrete" else 1.0,
        )
        nodes = [self._nodes[points[index]] for index in outline.keys.values()]
        uprights = (chains[edge][1] for edge in outline.solid_edges if edge >= LEFT)
        edges = [(self._nodes[own[0]], self._nodes[own[-1]]) for own in uprights]
        origin, (shell, matrices) = np.array([*plane.panel.point(start), bottom]), self._condensed(shell, plane.panel)
        return Piece(plane, wall, origin, shell, nodes, matrices, list(cuts), edges)

    def _chains(self, plane: MidPlane, left: Stop, right: Stop) -> Iterator[tuple[tuple[float, ...], list[int]]]:
        """For each edge in the order of an outline: how far along it its points lie, and their numbers."""
        (start, _), (end, _), bottom, top = left, right, plane.bottom, plane.top
        for z in (bottom, top):
            edge = self._edges[plane, z]
            own = edge[bisect_left(edge, (start, 0)) : bisect_left(edge, (end, len(self._nodes)))]
            yield tuple([centimetres(s - start) for s, _ in own]), [point for _, point in own]
        for _, junction in (left, right):
            own = [(z, point) for z, point in self._points.on_junction[junction].items() if bottom <= z <= top]
            yield tuple([centimetres(z - bottom) for z, _ in own]), [point for _, point in own]

    def _seams(self, plane: MidPlane, ends: Sequence[Stop], outline: Outline, points: list[int]) -> Iterator[Seam]:
        """A level edge is bonded to the ground, to a bar or to another wall. A free upright one has no seam."""
        nodes, users, is_free = self._nodes, self._users, [junction.is_free for _, junction in ends]
        bowing = [self._bowing_heights(plane, *stop) for stop in ends]
        for first, second, edge, i, j in outline.seams:
            a, b = points[i], points[j]
            if edge < LEFT:
                is_shared = (users[a] > 1 and users[b] > 1) or (edge == FOOT and plane.grounded)
                yield _seam(first, second, is_shared or bool(nodes[a].members or nodes[b].members))
            elif not is_free[edge - LEFT]:
                (low, high), middle = bowing[edge - LEFT], (self._xyz[a][2] + self._xyz[b][2]) / 2
                yield _seam(first, second, not low + 0.01 < middle < high - 0.01)

    def _bowing_heights(self, plane: MidPlane, station: float, junction: Junction) -> tuple[float, float]:
        """Between which a junction with a flange passes only vertical shear: at a wall's end, or in a narrow pier.

        Kept straight from key to key, it would lock the pier in bending, with a false shear that turns at each key.
        """
        if plane.meets_only_flanges(junction):
            if station in (plane.start, plane.end):
                return plane.bottom, plane.top
            for limb in self.limbs[plane]:
                if limb.start < station < limb.end and limb.end - limb.start < _NARROW_PIER + 1e-3:
                    return limb.heights
        return 0.0, 0.0

    def _keys(self, plane: MidPlane, start: float, outline: Outline, points: list[int]) -> Iterator[Key]:
        (x0, y0, dx, dy), grips = plane.panel.line, self._points.grips
        for spot, index in outline.keys.items():
            x, y, z = self._xyz[points[index]]
            along, across = start + spot[0] - (x - x0) * dx - (y - y0) * dy, (y - y0) * dx - (x - x0) * dy
            yield _key(spot, along, plane.bottom + spot[1] - z, across, grips.get((points[index], plane)))

    def _cuts(self, plane: MidPlane, start: float, end: float) -> Iterator[tuple[object, Box, Side, float]]:
        sides: tuple[Side, Side] = ("bottom", "top")
        for limb in (limb for limb in self.limbs[plane] if limb.start < end - 0.01 and limb.end > start + 0.01):
            for index, side in enumerate(sides):
                yield (limb, index), Box(limb.start, limb.end, *limb.heights), side, (limb.start + limb.end) / 2
        for spandrel in (spandrel for spandrel in self.spandrels[plane] if start <= spandrel.middle < end):
            yield spandrel, spandrel.box._replace(start=spandrel.middle), "start", spandrel.middle

    def _condensed(self, shell: Shell, panel: Panel) -> tuple[Shell, Matrices]:
        """With the first shell that was equal to it, so that only one is kept."""
        key = (shell, round(panel.line[2], 6), round(panel.line[3], 6))
        if (made := self._made.get(key)) is None:
            made = self._made[key] = shell, Matrices.turned(*self._condenser.condensed(shell), panel.heading.round(9))
        return made


@lru_cache(16384)
def _key(spot: Spot, along: float, up: float, across: float, grip: float | None) -> Key:
    """At the end of an arm from its node. An arm within the plane passes a moment, which only a firm grip can take."""
    along, up, across = millimetres(along), millimetres(up), millimetres(across)
    if grip is None:
        grip = 0.3 if math.hypot(along, up) > 0.012 else 0.0
    return Key(*spot, (along, up, across), grip)


_seam = lru_cache(4096)(Seam)
