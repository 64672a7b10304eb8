"""The gravity load on every masonry pier, taken down storey by storey."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.errors import NotAnalysable
from ifcseis.geometry import plan
from ifcseis.idealise.floors.tributary import SPACING, PointLoads, loads_on_plates, to_nearest
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.idealise.walls.panels import MASONRY, Panel, Pier
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.systems.masonry.beam_bearings import bearings_of
from ifcseis.text import msg

_BEAM_ON_BEAM = 4  # how many times a load may pass from one beam to another
_NO_LOADS = PointLoads(np.zeros((1, 2)), np.zeros((1, 3)))


class Seat(NamedTuple):
    """Where a beam rests on a wall, at a station along the beam."""

    storey: Storey
    beam: Member
    station: float
    wall: Member

    @property
    def place(self) -> Floats:
        return np.asarray(self.beam.start[:2] + self.station * self.beam.heading)


@dataclass(frozen=True)
class PierLoads:
    """Loads at mid-height, in three columns: all, the part from floors, and the part from the storey's own floor."""

    on_pier: dict[Pier, Floats]
    applied: float
    reaching_ground: float
    on_seat: dict[Seat, Floats]


def take_down(structure: Structure, panels: Mapping[Storey, Sequence[Panel]], patches: LoadPatches) -> PierLoads:
    on_plates = loads_on_plates(patches)
    passed: dict[Storey, PointLoads] = {}
    on_pier: dict[Pier, Floats] = {}
    on_seat: dict[Seat, Floats] = {}
    for storey in reversed(structure.storeys):
        own = (PointLoads(on_plates[plate].points, on_plates[plate].weights[:, [0, 1, 1]]) for plate in storey.plates)
        from_above = (PointLoads(passed[s].points, passed[s].weights * (1, 1, 0)) for s in storey.above)
        loads = sum((*own, *from_above), _NO_LOADS)
        stations = [plan.stations(panel.length, SPACING) * panel.length for panel in panels[storey]]
        on_walls = [
            panel.origin + np.outer(s, panel.heading) for panel, s in zip(panels[storey], stations, strict=True)
        ]
        others = structure.graph.members_in(storey, "column", "bearing-wall")
        on_others = [_along(m) for m in others if m.material.family not in MASONRY or m.form == "column"]
        uprights = np.vstack([np.zeros((0, 2)), *on_walls, *on_others])
        if len(uprights) == 0:
            if storey.below is None:
                raise NotAnalysable(msg("{storey} has no bearing walls or columns", storey=storey.title))
            passed[storey] = loads
            continue
        taken, seats = _through_beams(structure, storey, loads, uprights)
        on_seat |= seats
        passed[storey] = PointLoads(uprights, taken)
        offset = 0
        for panel, along in zip(panels[storey], stations, strict=True):
            # The wall over an opening spans to the piers on either side.
            divides = [(left.end + right.start) / 2 for left, right in zip(panel.piers, panel.piers[1:], strict=False)]
            reach = np.clip((np.array([*divides, np.inf])[:, None] - along) / (panel.length / len(along)) + 0.5, 0, 1)
            totals = np.diff(reach @ taken[offset : offset + len(along)], axis=0, prepend=0)
            on_pier.update(zip(panel.piers, totals, strict=True))
            offset += len(along)
    applied = sum(float(loads.weights[:, 0].sum()) for loads in on_plates.values())
    reaching_ground = sum(float(passed[s].weights[:, 0].sum()) for s in structure.storeys if s.below is None)
    return PierLoads(on_pier, applied, reaching_ground, on_seat)


def _along(member: Member) -> Floats:
    flat = (member.end - member.start)[:2]
    return member.start[:2] + np.outer(plan.stations(float(np.hypot(*flat)), SPACING), flat)


def _through_beams(
    structure: Structure, storey: Storey, loads: PointLoads, uprights: Floats
) -> tuple[Floats, dict[Seat, Floats]]:
    """What each wall point and column takes, once beams have passed their loads on as simple spans; and each seat."""
    graph = structure.graph
    beams = [b for b in graph.members_in(storey, "beam") if b.top > storey.top - 1.0 and b not in graph.floating]
    bearings = {beam: found for beam in beams if (found := bearings_of(structure, beam))}
    points = {beam: _along(beam) for beam in bearings}
    taken = to_nearest(loads, np.vstack([uprights, *points.values()]))
    starts = np.cumsum([len(uprights), *map(len, points.values())])
    pending = {
        beam: PointLoads(points[beam], taken[a:b]) for beam, a, b in zip(points, starts, starts[1:], strict=False)
    }
    reactions, on_seat = _NO_LOADS, dict[Seat, Floats]()
    for remaining in range(_BEAM_ON_BEAM, -1, -1):
        moving, pending = pending, {}
        for beam, carried in moving.items():
            stations = [station for station, _ in bearings[beam]]
            along = (carried.points - beam.start[:2]) @ beam.heading
            for (station, carrier), unit in zip(bearings[beam], np.eye(len(stations)), strict=True):
                place = beam.start[:2] + station * beam.heading
                reaction = PointLoads(place[None], (np.interp(along, stations, unit) @ carried.weights)[None])
                if carrier in bearings and remaining:
                    pending[carrier] = pending[carrier] + reaction if carrier in pending else reaction
                else:
                    reactions += reaction
                if carrier.form == "wall":
                    seat = Seat(storey, beam, station, carrier)
                    on_seat[seat] = on_seat.get(seat, 0.0) + reaction.weights[0]
    return taken[: len(uprights)] + to_nearest(reactions, uprights), on_seat
