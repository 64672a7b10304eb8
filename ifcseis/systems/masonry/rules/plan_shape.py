"""The shape of a masonry plan, and where its walls, windows and stairs lie: GB 50011 7.1.7."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import shapely

from ifcseis.checks.measure import Measure
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes.systems import masonry_limits as code
from ifcseis.geometry import plan
from ifcseis.geometry.recesses import deepest_recess
from ifcseis.idealise.walls.openings import Opening
from ifcseis.idealise.walls.panels import Panel
from ifcseis.model.elements import Member
from ifcseis.settings.vocabulary import WALLS
from ifcseis.systems.masonry.case import MasonryCase
from ifcseis.systems.masonry.floor_holes import between_holes, large_holes
from ifcseis.systems.masonry.rules.bans import banned
from ifcseis.systems.masonry.stair_wells import shaft_holes, stair_plans, stair_wells
from ifcseis.systems.masonry.wall_plan import Junction, WallPlan
from ifcseis.text import msg, symbols

RULES = RuleSet("Masonry: the plan", MasonryCase)
_ONE_ROOM = 8.0  # a plan no wider than this has no middle to put a wall in
_NO_PIER = 0.25  # from the corner's centre to an opening: less leaves only the other wall's thickness
_LOWEST_EAVES = 2.1
_LIFT_WELL = 9.0  # m²; a larger walled hole is a room without a floor
_OPEN_CORNER = (0.4, 3.0)  # how far walls stop short of a corner that is glazed from floor to ceiling


@RULES.rule("masonry.recess", "7.1.7", "Recesses in the plan", code.LAYOUT)
def recess(case: MasonryCase) -> Verdicts:
    """A recess in the outer walls may not pass half of the plan's size. Past a quarter it is a warning."""
    limits = code.LAYOUT.values
    for storey in case.masonry_storeys:
        depth, size = deepest_recess(case.response.plans[storey].envelope)
        formula = symbols("{depth:.2f} m / {size:.2f} m", depth=depth, size=size)
        measure = Measure(msg("The deepest recess"), depth / size, "{:.0%}", storey=storey, formula=formula)
        verdict = measure.at_most(limits["recess"], "fail")
        if verdict.status == "pass" and measure.value > limits["plain recess"]:
            verdict = measure.at_most(limits["plain recess"], "warn", msg("past it the corners need strengthening"))
        remedy = msg("Make it shallower, or part the wings by a seismic joint.")
        yield banned(case, advised(verdict, remedy), case.walls)


@RULES.rule("masonry.corner-windows", "7.1.7", "Corner windows")
def corner_windows(case: MasonryCase) -> Verdicts:
    """No opening may take away an outer corner, or leave only a post between two openings there."""
    for storey in case.masonry_storeys:
        wall_plan = case.response.plans[storey]
        corners = (j for j in wall_plan.junctions if j.kind == "outer corner" and _is_opened(wall_plan, j))
        walls = [wall for j in corners for panel in j.panels for wall in panel.walls_at(panel.station_of(j.point))]
        if walls := [*walls, *_short_of_corners(case, wall_plan)]:
            message = msg("An opening wraps the corner of these walls, so that no pier stands there.")
            remedy = msg("Keep the openings back from the corner, by the end piers of table 7.1.6.")
            yield banned(case, Verdict("fail", message, walls, storey, remedy=remedy), walls)
        else:
            yield Verdict("pass", msg("No opening wraps a corner."), storey=storey)


def _is_opened(wall_plan: WallPlan, corner: Junction) -> bool:
    around = shapely.Point(corner.point).buffer(1.0)
    if around.intersection(wall_plan.envelope).area > 0.6 * around.area:  # a re-entrant corner
        return False
    piers = []
    for panel in corner.panels:
        station = panel.station_of(corner.point)
        openings = (opening for opening in panel.openings if not _is_sky(panel, opening))
        piers.append(min((max(o.start - station, station - o.end) for o in openings), default=np.inf))
    return min(piers) < 0 or max(piers) < _NO_PIER


def _is_sky(panel: Panel, opening: Opening) -> bool:
    """Where a wall's top steps down to a lower roof, the space over it is no window."""
    return opening.sill > _LOWEST_EAVES and opening.head > panel.ceiling - panel.storey.floor_z - 0.01


def _short_of_corners(case: MasonryCase, wall_plan: WallPlan) -> Iterator[Member]:
    """Pairs of outer walls that both end in the open before the corner of the floor."""
    storey = wall_plan.storey
    walls = [wall for wall in case.structure.graph.members_in(storey, *WALLS) if wall.material.family != "light"]
    tree = shapely.STRtree([wall.outline for wall in walls])
    outer = [
        (panel, end) for panel in filter(wall_plan.is_mostly_outer, wall_plan.panels) for end in (0.0, panel.length)
    ]
    points = shapely.points(np.reshape([panel.point(station) for panel, station in outer], (-1, 2)))
    met = {row for row, wall in tree.query(points, "dwithin", 0.4).T.tolist() if walls[wall] not in outer[row][0].walls}
    ends = [end for row, end in enumerate(outer) if row not in met]
    for (first, a), (second, b) in combinations(ends, 2):
        if abs(plan.cross(first.heading, second.heading)) < 0.95:
            continue
        corner = first.at(first.station_of(second.at(b)))
        gaps = [(p.station_of(corner) - end) * (1 if end else -1) for p, end in ((first, a), (second, b))]
        is_floored = storey.envelope.dwithin(shapely.Point(corner), 0.1)
        if is_floored and all(_OPEN_CORNER[0] < gap < _OPEN_CORNER[1] for gap in gaps):
            yield from (*first.walls_at(a), *second.walls_at(b))


@RULES.rule("masonry.inner-wall", "7.1.7", "Inner longitudinal wall", code.LAYOUT)
def inner_wall(case: MasonryCase) -> Verdicts:
    """A building of several storeys and over 8 m wide must have one, and its piers should fill 60% of the length.

    Slender piers do not count. Having none fails, except in the top storey.
    """
    if case.structure.storey_count == 1:
        return
    for storey in case.masonry_storeys:
        wall_plan = case.response.plans[storey]
        size = plan.extents(wall_plan.envelope)
        if wall_plan.envelope.area / size.max() <= _ONE_ROOM or storey.plates[0].pitched:
            continue
        along = max((1 - across for across in case.response.transverse_axes), key=wall_plan.inner_wall_share)
        share, what = wall_plan.inner_wall_share(along), msg("The share of the length with an inner longitudinal wall")
        measure = Measure(what, share, "{:.0%}", storey=storey)
        verdict = measure.at_least(
            code.LAYOUT.values["inner wall"], "warn" if share or not storey.main_above else "fail"
        )
        yield banned(case, advised(verdict, msg("Add a longitudinal wall near the middle of the width.")), case.walls)


@RULES.rule("masonry.stair-position", "7.1.7", "Stairs at an end or corner")
def stair_position(case: MasonryCase) -> Verdicts:
    """A stair well should not lie at an outer corner, nor against a gable."""
    for storey in case.masonry_storeys:
        wall_plan, transverse = case.response.plans[storey], case.response.transverse_axes
        for well in stair_wells(case.structure, wall_plan) if storey.main_above else ():
            outer = [p for corner in well for p in corner.panels if wall_plan.is_mostly_outer(p)]
            gables = [panel for panel in outer if all(map(panel.runs_along, transverse))]
            if gables or any(corner.kind == "outer corner" for corner in well):
                walls = [wall for panel in gables or outer for wall in panel.walls]
                message = msg("The stair well lies at an end or corner of the building.")
                yield Verdict("warn", message, walls, storey, remedy=msg("Move it inwards, or strengthen its walls."))
            else:
                yield Verdict("pass", msg("The stair well lies clear of the ends and corners."), storey=storey)


@RULES.rule("masonry.slab-openings", "7.1.7", "Large openings in floors", code.SLAB_OPENINGS)
def slab_openings(case: MasonryCase) -> Verdicts:
    """Large openings may not lie on both sides of a wall, and should not pass 30% of the floor's width.

    An opening is large from 1 m each way. Stair and lift wells have columns of their own (7.3.1), so their size is
    free, and a wall between two openings is only a warning if one of them is a stair well, or both are lift wells.
    """
    limits = code.SLAB_OPENINGS.values
    for storey in case.masonry_storeys:
        wall_plan, plate = case.response.plans[storey], storey.plates[0]
        if not storey.main_above or not (holes := large_holes(wall_plan, limits["large"])):
            continue
        stairs, lifts = plan.union(stair_plans(case.structure, storey)), shaft_holes(wall_plan)
        wells = [hole for hole in holes if (hole & stairs).area > 1.0]
        small = [hole for hole in holes if hole.area < _LIFT_WELL and any(map(hole.intersects, lifts))]
        across = case.response.transverse_axes[0]
        width = float(plan.extents(wall_plan.envelope)[across])
        for hole in (each for each in holes if each not in wells and each not in small):
            size = float(plan.extents(hole)[across])
            formula = symbols("{depth:.2f} m / {size:.2f} m", depth=size, size=width)
            what = msg("The share of the floor's width in an opening")
            verdict = Measure(what, size / width, "{:.0%}", plate.slabs, storey, formula).at_most(
                limits["width"], "warn"
            )
            yield advised(verdict, msg("Make the opening smaller, or model the stair that it is for."))
        for panel, station, pair in between_holes(wall_plan, holes, limits["large"]):
            are_wells = any(hole in wells for hole in pair) or all(hole in small for hole in pair)
            message = msg("The floor is open on both sides of this wall, so nothing holds its head.")
            remedy, walls = msg("Keep the floor on one side of it."), panel.walls_at(station)
            yield banned(case, Verdict("warn" if are_wells else "fail", message, walls, storey, remedy=remedy), walls)
