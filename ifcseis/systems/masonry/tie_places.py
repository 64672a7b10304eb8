"""The places at which tables 7.3.1 and 7.4.1 ask for a tie or core column."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, repeat

import numpy as np
import shapely

from ifcseis.arrays import Floats
from ifcseis.codes.editions import GBJ11
from ifcseis.codes.systems import masonry_limits as code
from ifcseis.codes.systems import masonry_shear
from ifcseis.idealise.walls.panels import Panel
from ifcseis.model.elements import Member
from ifcseis.systems.masonry import stair_wells
from ifcseis.systems.masonry.case import MasonryCase
from ifcseis.systems.masonry.corridors import side_corridors
from ifcseis.systems.masonry.extent import split_plates
from ifcseis.systems.masonry.wall_plan import Junction, WallPlan
from ifcseis.text import Text, msg

_SAME_PLACE = 0.45
_SMALL_PIER = 0.8  # the code gives no figure: this is 80% of the least pier of table 7.1.6


@dataclass(frozen=True)
class Place:
    kind: Text
    point: Floats
    panels: tuple[Panel, ...]

    @property
    def is_tied(self) -> bool:
        return any(panel.is_tied_at(panel.station_of(self.point)) for panel in self.panels)

    @property
    def walls(self) -> list[Member]:
        return [wall for panel in self.panels for wall in panel.walls_at(panel.station_of(self.point))]


def places_at(kind: Text, junctions: Iterable[Junction]) -> list[Place]:
    return [Place(kind, junction.point, junction.panels) for junction in junctions]


def distinct(places: Iterable[Place]) -> list[Place]:
    kept: dict[tuple[float, ...], Place] = {}
    for place in places:
        point = tuple(place.point.tolist())
        if min(map(math.dist, kept, repeat(point)), default=math.inf) > _SAME_PLACE:
            kept[point] = place
    return list(kept.values())


def tie_gaps(panel: Panel) -> list[tuple[float, float]]:
    """The stretches of a wall between its tie columns and its ends."""
    half = panel.thickness / 2
    return list(pairwise(sorted([half, *(station for station, _ in panel.ties), panel.length - half])))


@dataclass(frozen=True)
class TiePlaces:
    """`tier` is the row of the table, from 1."""

    case: MasonryCase
    wall_plan: WallPlan
    tier: int

    @property
    def is_block(self) -> bool:
        return self.case.row == "block"

    @property
    def is_1989(self) -> bool:
        return self.case.project.edition is GBJ11

    def required(self) -> list[Place]:
        junctions = self.wall_plan.junctions
        places = places_at(msg("outer corners"), (each for each in junctions if each.kind == "outer corner"))
        places += [*self._at_wells(), *self._at_split_levels(), *self._along_outer_walls()]
        if self.tier >= 3 and (not self.is_1989 or self.case.hazard.detailing_intensity == 9):
            places += places_at(msg("inner junctions"), (each for each in junctions if each.kind == "inner"))
        for panel in self.wall_plan.panels:
            places += self._within_block_wall(panel) if self.is_block else self._within_brick_wall(panel)
        return distinct(places)

    def _is_cross_wall(self, panel: Panel) -> bool:
        return any(map(panel.runs_along, self.case.response.transverse_axes))

    def _at_wells(self) -> Iterator[Place]:
        structure, wall_plan = self.case.structure, self.wall_plan
        wells = stair_wells.stair_wells(structure, wall_plan)
        corners = [corner for well in wells for corner in well]
        yield from places_at(msg("stair wells"), corners)
        yield from places_at(msg("lift wells"), (corner for shaft in stair_wells.shafts(wall_plan) for corner in shaft))
        if self.is_1989:
            return
        for point, panel in stair_wells.flight_ends(structure, wall_plan):
            yield Place(msg("the ends of stair flights"), point, (panel,))
        if self.tier == 1 and not self.is_block:
            across = self.case.response.transverse_axes[-1]
            axes = [corner.point[1 - across] for corner in corners]
            opposite = (
                junction
                for junction in wall_plan.junctions
                if junction.kind == "outer"
                and any(abs(junction.point[1 - across] - axis) < _SAME_PLACE for axis in axes)
                and any(p.runs_along(across) and not wall_plan.is_mostly_outer(p) for p in junction.panels)
            )
            yield from places_at(msg("junctions opposite a stair"), opposite)

    def _at_split_levels(self) -> Iterator[Place]:
        storey = self.wall_plan.storey
        for plate in split_plates(storey):
            step = plate.deck.buffer(0.5) & storey.plates[0].deck.buffer(0.5)
            on_step = (j for j in self.wall_plan.junctions if j.kind == "outer" and shapely.contains_xy(step, *j.point))
            yield from places_at(msg("split levels"), on_step)

    def _along_outer_walls(self) -> Iterator[Place]:
        """Both walls of a side corridor count as outer ones, and share the axes of the cross walls."""
        wall_plan = self.wall_plan
        met = {panel: [j for j in wall_plan.junctions if panel in j.panels] for panel in wall_plan.panels}
        outer = {panel: met[panel] for panel in wall_plan.panels if wall_plan.is_mostly_outer(panel)}
        for corridor in side_corridors(wall_plan) if self.case.has_side_corridor else ():
            wall = corridor.outer
            for panel in corridor.inner:
                outer[panel] = [replace(j, kind="outer corner") if j.kind == "outer" else j for j in met[panel]]
                yield from places_at(msg("outer corners"), (j for j in outer[panel] if j.kind == "outer corner"))
                stations = (wall.station_of(junction.point) for junction in met[panel])
                bare = (s for s in stations if all(abs(wall.station_of(j.point) - s) > _SAME_PLACE for j in met[wall]))
                outer[wall] = [*outer[wall], *(Junction(wall.at(s), (wall, wall), "outer") for s in bare)]
        for panel, junctions in outer.items():
            yield from self._along(panel, sorted(junctions, key=lambda junction: panel.station_of(junction.point)))

    def _along(self, panel: Panel, met: list[Junction]) -> Iterator[Place]:
        """Inner walls meeting an outer one: all, every second one, or one each 12 m; and those of large rooms."""
        stations = [panel.station_of(junction.point) for junction in met]
        is_gable = all(panel.runs_along(axis) for axis in self.case.response.transverse_axes)
        wide, spacing = code.FEW_CROSS_WALLS.values["wide"], code.TIE_PLACES.values["spacing"]
        last_index, last_station = -1, 0.0
        for index, junction in enumerate(met):
            place = Place(msg("junctions with outer walls"), junction.point, junction.panels)
            before = stations[index - 1] if index else 0.0
            after = stations[index + 1] if index + 1 < len(met) else panel.length
            beside_large_room = max(stations[index] - before, after - stations[index]) > wide + 0.01
            if is_gable:
                needed = self.tier >= (3 if self.is_block else 2)
            elif self.tier == 1:
                needed = after - last_station > spacing + 0.01 and not self.is_1989
            else:
                needed = self.tier >= 3 or index - last_index >= 2
            if junction.kind != "outer corner" and (needed or (beside_large_room and not is_gable)):
                yield place if needed else replace(place, kind=msg("large rooms"))
            if junction.kind == "outer corner" or needed or beside_large_room or place.is_tied:
                last_index, last_station = index, stations[index]

    def _within_brick_wall(self, panel: Panel) -> Iterator[Place]:
        is_outer = self.wall_plan.is_mostly_outer(panel)
        for opening in panel.openings:
            is_large = opening.width >= code.TIE_PLACES.values["large opening"] - 1e-3
            if is_large and not (is_outer and self._is_in_tied_bay(panel, (opening.start + opening.end) / 2)):
                yield from (Place(msg("large openings"), panel.at(station), (panel,)) for station in opening[:2])
        if self.tier >= 3 and not is_outer and not self.is_1989:
            for pier in panel.piers:
                if pier.before and pier.after and pier.whole_width < _SMALL_PIER - 1e-3:
                    yield Place(msg("small inner piers"), panel.at((pier.start + pier.end) / 2), (panel,))

    def _is_in_tied_bay(self, panel: Panel, station: float) -> bool:
        """The table's note eases large openings in an outer wall that has columns at the junctions on both sides."""
        stops = [panel.station_of(junction.point) for junction in self.wall_plan.junctions if panel in junction.panels]
        stops += [own for own, _ in panel.ties]
        before = max((stop for stop in stops if stop < station), default=0.0)
        after = min((stop for stop in stops if stop > station), default=panel.length)
        return not panel.ties or (panel.is_tied_at(before) and panel.is_tied_at(after))

    def _within_block_wall(self, panel: Panel) -> Iterator[Place]:
        """A stated share of filled cores stands for those between the junctions."""
        spacing, fill = code.TIE_PLACES.values["cores"], min(map(self.case.core_fill, panel.walls))
        if self.tier < 3 or self.is_1989 or fill * spacing >= masonry_shear.CORE.values["pitch"]:
            return
        for opening in panel.openings:
            yield from (Place(msg("the sides of openings"), panel.at(station), (panel,)) for station in opening[:2])
        if self.tier < 4 or not self._is_cross_wall(panel):
            return
        for start, end in tie_gaps(panel):
            for station in np.linspace(start, end, math.ceil((end - start - 0.01) / spacing) + 1)[1:-1].tolist():
                if not any(opening.start < station < opening.end for opening in panel.openings):
                    yield Place(msg("2 m centres in cross walls"), panel.at(station), (panel,))
