"""The graph of members and storeys, and the questions that later stages ask of it."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, Literal, get_args

import numpy as np

from ifcseis.arrays import Bools, Ints
from ifcseis.geometry import plan
from ifcseis.geometry.bulk import lazy, owners, ranges
from ifcseis.geometry.groups import grouped
from ifcseis.model.elements import Member
from ifcseis.model.member_arrays import MemberArrays
from ifcseis.model.storeys import Storey
from ifcseis.settings.vocabulary import STRUCTURAL

Kind = Literal["supports", "joins", "bounds", "in-storey"]
GROUND = "ground"
UPRIGHTS = ("column", "tie-column", "bearing-wall")
_KINK = 0.35  # the sine of the sharpest turn that a frame line may take
_REACHES_IN = 0.25
_WALL_GAP = 0.65  # a crossing wall or a tie column may interrupt a wall line by this much


@dataclass(frozen=True)
class FrameLine:
    """Beams that run on from one another at one floor, and the columns that carry them."""

    beams: list[Member]
    columns: list[Member]


class _Neighbours:
    """For each node, those at the other ends of its edges, in the order of the edges."""

    def __init__(self, nodes: Sequence[Any], near: Ints, far: Ints) -> None:
        self._all, self._near, self._far = nodes, near, far

    @lazy
    def _places(self) -> Ints:
        return self._far[np.argsort(self._near, kind="stable")]

    @lazy
    def _bounds(self) -> Ints:
        return np.append(0, np.cumsum(np.bincount(self._near, minlength=len(self._all))))

    @lazy
    def _lists(self) -> tuple[list[Any], list[int]]:
        return np.fromiter(self._all, object)[self._places].tolist(), self._bounds.tolist()

    def of(self, place: int | None) -> list[Any]:
        nodes, bounds = self._lists
        return [] if place is None else nodes[bounds[place] : bounds[place + 1]]

    def of_all(self, places: Ints) -> tuple[Ints, Ints]:
        """For each of their edges, which of them it is at, and the place of the node at its other end."""
        counts = self._bounds[places + 1] - self._bounds[places]
        return owners(counts), self._places[ranges(self._bounds[places], counts)]


class StructureGraph:
    """Directed edges of four kinds.

    supports: from what carries to what is carried, starting at GROUND.
    joins: both ways, between bars or walls that are built together.
    bounds: from a column, beam or wall to the wall or slab whose edge it forms.
    in-storey: from a member to each storey that it belongs to.
    """

    def __init__(self, nodes: Iterable[Any], edges: Mapping[Kind, Iterable[tuple[Any, Any]]]) -> None:
        self.nodes = [GROUND, *nodes]
        self.places = {node: place for place, node in enumerate(self.nodes)}
        self._edges: dict[Kind, Ints] = {}
        self._targets: dict[Kind, _Neighbours] = {}
        self._sources: dict[Kind, _Neighbours] = {}
        self._frame_lines: dict[Storey, list[FrameLine]] = {}
        for kind in get_args(Kind):
            self.link(kind, self.numbered(edges.get(kind, ())))

    def numbered(self, edges: Iterable[tuple[Any, Any]]) -> Ints:
        """As (n, 2) places among the nodes."""
        return np.array([self.places[node] for edge in edges for node in edge], int).reshape(-1, 2)

    def link(self, kind: Kind, edges: Ints) -> None:
        """Add numbered edges, while it is being built."""
        edges = np.vstack([self._edges[kind], edges]) if kind in self._edges else edges
        firsts = np.unique(edges[:, 0] * len(self.nodes) + edges[:, 1], return_index=True)[1]
        self._edges[kind] = edges = edges[np.sort(firsts)]
        self._targets[kind] = _Neighbours(self.nodes, edges[:, 0], edges[:, 1])
        self._sources[kind] = _Neighbours(self.nodes, edges[:, 1], edges[:, 0])

    def edges(self, kind: Kind) -> Ints:
        """As `numbered` gives them."""
        return self._edges[kind]

    @cached_property
    def layers(self) -> dict[Kind, Any]:
        """A networkx graph for each kind of edge."""
        import networkx as nx  # slow to import, and no check needs it

        layers = {kind: nx.DiGraph() for kind in self._edges}
        for kind, edges in self._edges.items():
            layers[kind].add_edges_from((self.nodes[a], self.nodes[b]) for a, b in edges.tolist())
        return layers

    def targets(self, kind: Kind, node: Any) -> list[Any]:
        return self._targets[kind].of(self.places.get(node))

    def sources(self, kind: Kind, node: Any) -> list[Any]:
        return self._sources[kind].of(self.places.get(node))

    def members_in(self, storey: Storey, *roles: str) -> list[Member]:
        return [member for member in self.sources("in-storey", storey) if member.role in roles]

    def storeys_of(self, member: Member) -> list[Storey]:
        return self.targets("in-storey", member)

    def is_grounded(self, member: Member) -> bool:
        return GROUND in self.sources("supports", member)

    def carriers(self, member: Member) -> list[Member]:
        return [other for other in self.sources("supports", member) if other is not GROUND]

    @cached_property
    def floating(self) -> frozenset[Member]:
        """Structural members from which no chain of supports reaches the ground."""
        is_carried, reached = np.zeros(len(self.nodes), bool), np.array([self.places[GROUND]])
        while len(reached):
            is_carried[reached] = True
            reached = self._targets["supports"].of_all(reached)[1]
            reached = np.unique(reached[~is_carried[reached]])
        loose = (self.nodes[place] for place in np.flatnonzero(~is_carried))
        return frozenset(node for node in loose if isinstance(node, Member) and node.role in STRUCTURAL)

    def is_transferred(self, member: Member) -> bool:
        """Whether a column or wall reaches the ground through beams or slabs, with no upright under most of it."""
        if member in self.floating or self.is_grounded(member):
            return False
        under = [other for other in self.carriers(member) if other.role in UPRIGHTS]
        if member.form == "column":
            return not under
        return plan.covered_length(map(member.span_of, under), 0, member.length) < 0.5 * member.length

    def wall_lines(self, storey: Storey, role: str = "bearing-wall") -> list[list[Member]]:
        """The walls of a storey, grouped into runs that lie in one plane."""
        own = dict.fromkeys(self.members_in(storey, role))
        # A spandrel that crosses a floor is part of the wall in both storeys.
        reaching = (
            other
            for wall in own
            for other in self.targets("joins", wall)
            if other not in own
            and other.role == role
            and min(other.top, storey.top) - max(other.bottom, storey.floor_z) > _REACHES_IN
            and other.is_parallel(wall, 0.05)
        )
        lines = self._chains([*own, *dict.fromkeys(reaching)], _walls_run_on)
        return [line for line in lines if any(wall in own for wall in line)]

    def frame_lines(self, storey: Storey) -> list[FrameLine]:
        """The lines that hold up a storey's floor and have at least two columns. Ground and landing beams make none."""
        if storey in self._frame_lines:
            return self._frame_lines[storey]
        middle = storey.cut_height
        columns = {column for column in self.members_in(storey, "column") if column.bottom < middle < column.top}
        lines = self._frame_lines[storey] = []
        at_floor = [beam for beam in self.members_in(storey, "beam") if beam.top > middle + 0.3]
        for beams in self._chains(at_floor, _beams_run_on):
            carrying = list(dict.fromkeys(c for beam in beams for c in self.carriers(beam) if c in columns))
            if len(carrying) >= 2:
                lines.append(FrameLine(beams, carrying))
        return lines

    def _chains(self, members: list[Member], run_on: Callable[[list[Member], Ints, Ints], Bools]) -> list[list[Member]]:
        """Groups of members that run on from one another, directly or across something that both are joined to."""
        if len(members) < 2:
            return [[member] for member in members]
        places = np.array([self.places[member] for member in members])
        links = self._targets["joins"].of_all(places), self._sources["bounds"].of_all(places)
        rows, hubs = np.hstack([(np.arange(len(members)), places), *links])
        # At each hub, a member that is the hub itself comes first. Each is paired with all that come after it.
        order = np.lexsort((rows, places[rows] != hubs, hubs))
        rows, hubs, following = rows[order], hubs[order], np.arange(1, len(rows) + 1)
        counts = np.searchsorted(hubs, hubs, "right") - following
        a, b = np.repeat(rows, counts), rows[ranges(following, counts)]
        return grouped(members, np.column_stack([a, b])[run_on(members, a, b)])


def _walls_run_on(walls: list[Member], a: Ints, b: Ints) -> Bools:
    found = np.abs(MemberArrays(walls).sines(a, b)) < 0.05
    runs_on = cache(lambda i, j: _are_in_line(walls[i], walls[j]))
    found[found] = list(map(runs_on, a[found].tolist(), b[found].tolist()))
    return found


def _are_in_line(a: Member, b: Member) -> bool:
    """Of parallel walls."""
    middle = a.middle.tolist()[:2]
    nearest = min((b.start, b.end), key=lambda point: math.dist(point.tolist()[:2], middle))
    if a.offset_of(nearest) >= max(a.section.width, b.section.width) / 2:
        return False
    start, end = a.span_of(b)
    return start < a.length + _WALL_GAP and end > -_WALL_GAP


def _beams_run_on(beams: list[Member], a: Ints, b: Ints) -> Bools:
    own = MemberArrays(beams)
    offsets = np.minimum(*(np.abs(own.offsets(a, ends, b)) for ends in (own.start, own.end)))
    return np.asarray((np.abs(own.sines(a, b)) < _KINK) & (offsets < 0.5))
