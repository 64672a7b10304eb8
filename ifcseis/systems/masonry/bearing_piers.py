"""Masonry piers as they carry gravity: what holds them, where the floors bear, and their strength in compression."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.actions.combinations.by_kind import Combinations, gravity_by_kind, importance_factor
from ifcseis.arrays import Floats, Geometries, objects
from ifcseis.checks.cases import Case
from ifcseis.codes import materials
from ifcseis.codes.combinations import basic_factors
from ifcseis.codes.systems import masonry_statics as code
from ifcseis.geometry import plan
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.idealise.walls.panels import Panel, Pier
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.systems.masonry.case import MasonryCase
from ifcseis.systems.masonry.pier_loads import PierLoads, Seat, take_down
from ifcseis.systems.masonry.response import PierForces

_BONDED = 0.02


class Grades(NamedTuple):
    unit: float
    mortar: float


class Compression(NamedTuple):
    """At the worse of a pier's head and foot. `flanges` is what the walls bonded to it have to spare."""

    combination: str
    force: float
    eccentricity: float
    beta: float
    phi: float
    f: float
    ties: float
    flanges: float
    capacity: float


@dataclass(eq=False)
class BearingPier:
    """`dead` is characteristic, at mid-height. `head`, `foot` and `from_floor` are design loads, by combination."""

    forces: PierForces
    combinations: Sequence[str]
    dead: float
    head: Floats
    foot: Floats
    from_floor: Floats
    held_at: tuple[float, float]  # the stations of the cross walls on either side of it
    is_outer: bool
    beam_depth: float  # of the deepest that bears on it
    seats: dict[Seat, Floats]  # the design reactions of the beams on it
    flanges: list[tuple["BearingPier", float]] = field(default_factory=list)  # and the share of each that it has

    @cached_property
    def pier(self) -> Pier:
        return self.forces.strength.pier

    @cached_property
    def panel(self) -> Panel:
        return self.forces.strength.panel

    @cached_property
    def unit(self) -> str:
        return materials.strength_row(self.pier.walls[0].material.unit)

    @cached_property
    def grades(self) -> Grades:
        own = [wall.material for wall in self.pier.walls]
        return Grades(min(each.grade for each in own), min(each.mortar for each in own))

    @property
    def spacing(self) -> float:
        return self.held_at[1] - self.held_at[0]

    @cached_property
    def effective_height(self) -> float:
        return code.effective_height(height_of(self.panel, self.pier), self.spacing)

    def strength(self, grades: Grades) -> float:
        """f in MPa, with γa for the section that it makes with its flanges."""
        f = code.strength(self.unit, *grades, self._core_fill)
        return f * materials.small_section_factor(self._area_with_flanges)

    @cached_property
    def _area_with_flanges(self) -> float:
        return self.pier.whole_width * self.pier.thickness + sum(share * own.pier.area for own, share in self.flanges)

    @cached_property
    def _core_fill(self) -> float:
        return self.forces.strength.core_fill

    def compression(self, grades: Grades) -> Compression:
        pier, f = self.pier, self.strength(grades)
        forces, spare = np.array([self.head, self.foot]), self._from_flanges
        eccentricities = np.zeros_like(forces)
        eccentricities[0] = self.from_floor * self._bearing_offset(f) / np.maximum(self.head, 1e-6)
        phi, ties = code.stability(self._beta, eccentricities / pier.thickness, grades.mortar), self._ties(f)
        capacities = phi * (1000 * f * pier.area + ties) + spare
        worst = int((forces / capacities).argmax())
        combination = worst % len(self.combinations)
        figures = forces.item(worst), eccentricities.item(worst), self._beta, phi.item(worst), f, ties
        return Compression(self.combinations[combination], *figures, spare.item(combination), capacities.item(worst))

    @cached_property
    def _from_flanges(self) -> Floats:
        return sum((share * own.spare for own, share in self.flanges), np.zeros(len(self.foot)))

    @cached_property
    def spare(self) -> Floats:
        """What more its foot could take by itself, by combination."""
        phi = code.stability(self._beta, 0.0, self.grades.mortar)
        return np.asarray(np.maximum(1000 * phi * self.strength(self.grades) * self.pier.area - self.foot, 0.0))

    @cached_property
    def _beta(self) -> float:
        """A pier that is narrower than thick buckles along the wall, between its sill and its lintel."""
        pier, is_filled = self.pier, self._core_fill >= code.FILLED_BLOCK.values["least fill"]
        along = 0.0 if self.flanges else min(pier.height, self.effective_height) / pier.whole_width
        factor = 1.0 if is_filled and self.unit == "block" else code.SLENDERNESS_FACTOR.values[self.unit]
        return factor * max(self.effective_height / pier.thickness, along)

    def _bearing_offset(self, f: float) -> float:
        """Of the floor's reaction from the wall's middle. On an inner wall those of the two sides cancel."""
        thickness, table = self.pier.thickness, code.BEARINGS.values
        if not self.is_outer:
            return 0.0
        if self.beam_depth:
            length = code.beam_bearing(self.beam_depth, f)
        else:
            length = thickness if self.panel.storey.plates[0].floor_type == "cast" else table["slab"]
        return thickness / 2 - table["resultant"] * min(length, thickness)

    def _ties(self, f: float) -> float:
        """What its tie columns carry beyond the masonry that they replace, without their bars."""
        pier = self.pier
        columns = [column for station, column in self.panel.ties if pier.start <= station <= pier.end]
        if not (area := min(sum(column.section.area for column in columns), pier.area)):
            return 0.0
        share = code.tie_column_share(pier.area / area)
        return 1000 * area * max(share * min(materials.fc(column.material.grade) for column in columns) - f, 0.0)


def height_of(panel: Panel, pier: Pier) -> float:
    return panel.ceiling - max(panel.storey.bottom, min(wall.bottom for wall in pier.walls))


def bearing_piers(case: Case) -> list[BearingPier]:
    assert isinstance(case, MasonryCase)
    structure, response = case.structure, case.response
    every = [forces for piers in response.piers.values() for forces in piers]

    seats = list(response.gravity_loads.on_seat)

    def rows_of(loads: PierLoads) -> Floats:
        """The piers, and then the seats of beams."""
        return np.array([*(loads.on_pier[forces.strength.pier] for forces in every), *map(loads.on_seat.get, seats)])

    def carry(patches: LoadPatches) -> Floats:
        return rows_of(take_down(structure, response.panels, patches))

    floors = {
        s: max((higher.level - s.level for higher in s.stack() if not higher.rooftop), default=0)
        for s in response.piers
    }
    carried = [floors[forces.strength.panel.storey] for forces in every] + [0] * len(seats)
    loads = gravity_by_kind(case, rows_of(response.gravity_loads), carry, carried)
    combinations = Combinations.for_(basic_factors(case.project.edition), loads).times(importance_factor(case))
    design, row_of = combinations.apply(loads), {forces.strength.pier: row for row, forces in enumerate(every)}
    on_wall: dict[tuple[Storey, Member], dict[Seat, Floats]] = defaultdict(dict)
    for row, seat in enumerate(seats, len(every)):
        on_wall[seat.storey, seat.wall][seat] = design[:, row, 0]
    found = []
    for storey, piers in response.piers.items():
        crossings, own, figures = _crossings(case, storey), [], objects(map(_figure, piers))
        middles = [(forces.strength.pier.start + forces.strength.pier.end) / 2 for forces in piers]
        are_outer = response.plans[storey].are_outer([forces.strength.panel for forces in piers], middles).tolist()
        depths = _beam_depths(case, storey, piers, figures)
        for forces, middle, is_outer, depth in zip(piers, middles, are_outer, depths, strict=True):
            panel, pier = forces.strength.panel, forces.strength.pier
            row = row_of[pier]
            weight = pier.walls[0].material.density * pier.width * panel.thickness * height_of(panel, pier)
            (total, _, from_floor), half = design[:, row].T, combinations.factors[:, 0] * weight / 2
            before = max((station for station in crossings[panel] if station <= middle), default=-math.inf)
            after = min((station for station in crossings[panel] if station > middle), default=math.inf)
            sections = np.maximum(total - half, from_floor), total + half, from_floor
            dead = float(loads["D"][0, row, 0])
            on_it = {
                seat: reaction
                for wall in pier.walls
                for seat, reaction in on_wall[storey, wall].items()
                if pier.start <= panel.station_of(seat.place) <= pier.end
            }
            own.append(
                BearingPier(forces, combinations.names, dead, *sections, (before, after), is_outer, depth, on_it)
            )
        _bond(own, figures)
        found += own
    return found


def _crossings(case: MasonryCase, storey: Storey) -> dict[Panel, list[float]]:
    found = defaultdict(list)
    for junction in case.response.plans[storey].junctions:
        for panel in junction.panels:
            found[panel].append(panel.station_of(junction.point))
    return found


def _figure(forces: PierForces) -> shapely.Geometry:
    panel, pier = forces.strength.panel, forces.strength.pier
    return plan.strip(panel.at(pier.start), panel.at(pier.end), pier.thickness)


def _beam_depths(case: MasonryCase, storey: Storey, piers: Sequence[PierForces], figures: Geometries) -> list[float]:
    beams = [beam for beam in case.structure.graph.members_in(storey, "beam") if beam.top > storey.top - 1.0]
    depths = [0.0] * len(piers)
    for row, index in shapely.STRtree([beam.outline for beam in beams]).query(figures, "dwithin", _BONDED).T.tolist():
        if not beams[index].is_parallel(piers[row].strength.pier.walls[0], 0.25):
            depths[row] = max(depths[row], beams[index].section.depth)
    return depths


def _bond(piers: Sequence[BearingPier], figures: Geometries) -> None:
    """GB 50003 4.2.8: a crossing wall is a flange over a third of its height. Longer piers need none, and lend them."""
    for first, second in shapely.STRtree(figures).query(figures, "dwithin", _BONDED).T.tolist():
        own, other = piers[first], piers[second]
        if other.pier.width > own.pier.width and abs(plan.cross(own.panel.heading, other.panel.heading)) > 0.5:
            own.flanges.append((other, min(0.5, height_of(other.panel, other.pier) / 3 / other.pier.width)))
