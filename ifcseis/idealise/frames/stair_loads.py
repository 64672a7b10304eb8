"""The gravity load of flights and landings, on the beams that they rest on."""

from collections import defaultdict
from functools import cached_property

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Geometry, Ints
from ifcseis.geometry import plan
from ifcseis.idealise.floors.tributary import SPACING, PointLoads, place_key, to_nearest
from ifcseis.idealise.frames.bearers import Bearers
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.stairs import StairLanding
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Plate

_AT_WALL = 0.35
_AT_WELL = 0.6
_WALL_UNDER = 3.0  # how far under a landing the nearest points of its walls may lie


class StairLoads:
    """Of the stairs whose beams are all in the model. The others stay with the floors.

    Their loads are arrays with a row for each flight and landing.
    """

    def __init__(self, model: FrameModel, patches: LoadPatches) -> None:
        self._model, stairs = model, model.stairs
        self._bars_of: dict[Member, list[int]] = defaultdict(list)
        for bar, segment in enumerate(model.segments if stairs.landings else ()):
            self._bars_of[segment.member].append(bar)
        lost = {f.body for f in stairs.flights if any(seat and seat not in model.nodes for seat in f.seats)}
        lost |= {each.body for each in stairs.landings if not all(beam in self._bars_of for beam in each.beams)}
        self._flights = [each for each in stairs.flights if each.body not in lost]
        landings = [each for each in stairs.landings if each.body not in lost]
        self.landings = slice(len(self._flights), None)
        self._figures = [each.figure for each in self._flights] + [each.platform.figure for each in landings]
        tops = [each.head for each in self._flights] + [each.platform.top for each in landings]

        bodies = [each.body for each in self._flights] + [each.body for each in landings]
        row_of = {body: row for row, body in enumerate(dict.fromkeys(bodies))}
        self._of_part, self._of_patch = np.array([row_of[body] for body in bodies], int), patches.rows_among(row_of)
        areas = np.array([figure.area for figure in self._figures])
        self._shares = areas / np.bincount(self._of_part, areas)[self._of_part]
        self.patches: Bools = self._of_patch >= 0

        self.rising_to: dict[Plate, list[int]] = defaultdict(list)
        centres = shapely.get_coordinates(shapely.centroid(np.array(self._figures, object)))
        for row, (top, centre) in enumerate(zip(tops, centres, strict=True)):
            self.rising_to[model.structure.floors.holding(top, centre).plates[0]].append(row)
        self.bearers = [self._bearers_of(each) for each in landings]
        self._to_bearers = self._tributaries(self._figures[self.landings])

    def own_weights(self, weights: Floats) -> Floats:
        """From those of the patches."""
        by_body = np.bincount(self._of_patch[self.patches], weights[self.patches], len(self._of_part))
        return np.asarray(by_body[self._of_part] * self._shares)

    def figures_at(self, plate: Plate) -> list[Geometry]:
        """Of the stairs that rise to a floor. Their live load lies in its well."""
        return [self._figures[row] for row in self.rising_to[plate]]

    def are_beside(self, plate: Plate, points: Floats) -> Bools:
        """Which points of a floor lie at the edge of a stair's well, and so may rightly take no load."""
        if not (len(points) and self.rising_to[plate]):
            return np.zeros(len(points), bool)
        return np.asarray(shapely.intersects_xy(plan.grown(plan.union(self.figures_at(plate)), _AT_WELL), points))

    def on_seats(self, loads: Floats) -> Floats:
        """The flights' reactions, for each node of the frame. What rests on the ground is no load on it."""
        weights = np.zeros(len(self._model.frame.xyz))
        for flight, load in zip(self._flights, loads.tolist(), strict=False):
            for seat, share in zip(flight.seats, flight.shares, strict=True):
                if seat:
                    weights[self._model.nodes[seat]] += share * load
        return weights

    def on_landings(self, loads: Floats) -> list[Floats]:
        """What the `bearers` of each landing take."""
        return [load * shares for load, shares in zip(loads[self.landings], self._to_bearers, strict=True)]

    def _bearers_of(self, landing: StairLanding) -> Bearers:
        """Its beams, and the nodes of the walls under it."""
        (top, _, figure), (rows, tree) = landing.platform, self._wall_nodes
        near = rows[tree.query(figure, "dwithin", _AT_WALL)]
        below = top - self._model.frame.xyz[near, 2]
        bars = [bar for beam in landing.beams for bar in self._bars_of[beam]]
        return Bearers.of(self._model, bars, near[(below >= 0) & (below < _WALL_UNDER)].tolist())

    def _tributaries(self, figures: list[Geometry]) -> list[Floats]:
        """The share of each landing's load that each of its bearers takes."""
        keys = [(figure.wkb, place_key(own.points)) for figure, own in zip(figures, self.bearers, strict=True)]
        found = {}
        for key, figure, bearers in zip(keys, figures, self.bearers, strict=True):
            if key not in found:
                points = plan.sample(figure, SPACING)
                loads = PointLoads(points, np.full((len(points), 2), 1 / len(points)))
                found[key] = to_nearest(loads, bearers.points)[:, 0]
        return [found[key] for key in keys]

    @cached_property
    def _wall_nodes(self) -> tuple[Ints, shapely.STRtree]:
        rows = np.array([row for node, row in self._model.nodes.items() if node.planes], int)
        return rows, shapely.STRtree(shapely.points(self._model.frame.xyz[rows, :2]))
