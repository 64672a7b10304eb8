"""Corridors along one side of a masonry storey, and open galleries, which 7.1.4 and 7.3.1 treat apart."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import shapely

from ifcseis.geometry import plan
from ifcseis.idealise.walls.panels import Panel
from ifcseis.systems.masonry.wall_plan import CORRIDOR, WallPlan

_NARROWEST = 1.1  # that people pass along
_MOST = 0.6  # of the building's length


@dataclass(frozen=True)
class SideCorridor:
    width: float
    outer: Panel
    inner: tuple[Panel, ...]


def side_corridors(wall_plan: WallPlan) -> list[SideCorridor]:
    """Passages between an outer and an inner longitudinal wall that no cross wall breaks."""
    found = []
    for across in wall_plan.transverse_axes:
        size, bays = plan.extents(wall_plan.envelope), wall_plan.bays(across)
        needed = max(_MOST * size[1 - across], 2 * CORRIDOR)
        narrow = [bay for bay in bays if _NARROWEST <= bay.width <= min(CORRIDOR + 0.01, size[across] - CORRIDOR - 0.3)]
        for outer in _outer_walls(wall_plan, 1 - across, needed):
            beside = [bay for bay in narrow if outer in bay.walls and all(bay.walls)]
            if sum(bay.area / bay.width for bay in beside) < needed:
                continue
            middle = median(bay.middle[across] for bay in beside)
            crossing = (p for p in wall_plan.panels if p.runs_along(across) and 0 < _station_at(p, middle) < p.length)
            stops = sorted([0.0, outer.length, *(outer.station_of(panel.at(0)) for panel in crossing)])
            if max(end - start for start, end in pairwise(stops)) >= needed:
                inner = dict.fromkeys(wall for bay in beside for wall in bay.walls if wall and wall is not outer)
                found.append(SideCorridor(median(bay.width for bay in beside), outer, tuple(inner)))
    return found


def _station_at(panel: Panel, coordinate: float) -> float:
    """Where it reaches a coordinate along its own axis."""
    axis = 0 if panel.runs_along(0) else 1
    return float((coordinate - panel.origin[axis]) / panel.heading[axis])


def has_access_deck(wall_plan: WallPlan) -> bool:
    """Whether the floor that the walls stand on runs on outside most of a long wall, with doors onto it."""
    if not (below := wall_plan.storey.below):
        return False
    deck = plan.union(plate.deck for plate in below.plates) - wall_plan.envelope
    size = plan.extents(wall_plan.envelope)
    for across in wall_plan.transverse_axes:
        needed = _MOST * size[1 - across]
        for panel in _outer_walls(wall_plan, 1 - across, needed):
            aside = plan.left_of(panel.heading) * (panel.thickness / 2 + _NARROWEST - 0.05)
            lines = [shapely.LineString([panel.at(0) + way, panel.at(panel.length) + way]) for way in (aside, -aside)]
            longest = shapely.length(shapely.get_parts(shapely.intersection(lines, deck))).max(initial=0.0)
            if longest >= needed and sum(opening.is_door for opening in panel.openings) >= 2:
                return True
    return False


def _outer_walls(wall_plan: WallPlan, axis: int, length: float) -> list[Panel]:
    return [p for p in wall_plan.panels if p.runs_along(axis) and p.length >= length and wall_plan.is_mostly_outer(p)]
