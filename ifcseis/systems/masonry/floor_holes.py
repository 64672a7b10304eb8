"""Large openings in the floor over a masonry storey, and the walls that stand between two of them."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifcseis.arrays import Geometry
from ifcseis.geometry import plan
from ifcseis.idealise.walls.panels import Panel
from ifcseis.systems.masonry.wall_plan import WallPlan

_STEP = 0.25
_LEDGE = 0.3  # a strip of slab this narrow beside a wall holds nothing


def large_holes(wall_plan: WallPlan, least: float) -> list[Geometry]:
    """Room by room: a wall that runs under an opening parts it in two."""
    storey = wall_plan.storey
    floor = plan.union(figure for plate in storey.plates for figure in (plate.deck, plate.roofed))
    walls = plan.union(plan.strip(p.at(0), p.at(p.length), p.thickness) for p in wall_plan.panels)
    holes = (plan.filled(floor | walls) & wall_plan.envelope) - floor - walls
    inset = least / 2 - 1e-3
    return plan.polygons(plan.grown(plan.grown(holes, -inset), inset))


def between_holes(
    wall_plan: WallPlan, holes: list[Geometry], least: float
) -> Iterator[tuple[Panel, float, tuple[Geometry, Geometry]]]:
    """Each wall with a hole on both sides for `least` or more, with the middle of that stretch and the two holes."""
    if not wall_plan.panels:
        return
    tree = shapely.STRtree(holes)
    lines = shapely.linestrings([[panel.point(0), panel.point(panel.length)] for panel in wall_plan.panels])
    reach = [panel.thickness / 2 + _LEDGE + 0.01 for panel in wall_plan.panels]
    for panel in (wall_plan.panels[row] for row in np.unique(tree.query(lines, "dwithin", reach)[0])):
        stations = np.arange(_STEP / 2, panel.length, _STEP)
        points = panel.origin + np.outer(stations, panel.heading)
        aside = plan.left_of(panel.heading) * (panel.thickness / 2 + _LEDGE)
        sides = np.full((len(stations), 2), -1)
        for side, way in enumerate((aside, -aside)):
            inside, hole = tree.query(shapely.points(points + way), "within")
            sides[inside, side] = hole
        for pair in sorted({(left, right) for left, right in sides.tolist() if left >= 0 and right >= 0}):
            if len(own := stations[(sides == pair).all(axis=1)]) * _STEP >= least:
                yield panel, float(own.mean()), (holes[pair[0]], holes[pair[1]])
