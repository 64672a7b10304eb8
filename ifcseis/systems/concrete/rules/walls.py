"""Concrete wall piers: their thickness and axial load, and the steel that they need."""

from functools import partial

import numpy as np

from ifcseis.checks.concrete_measures import (
    PERCENT,
    ShearCase,
    per_metre,
    shear_checks,
    shear_limit,
    size_of,
    sizes_of,
    static_shear_limit,
    strengths_of,
    worst_shears,
)
from ifcseis.checks.measure import millimetres, square_millimetres
from ifcseis.checks.remedies import Dimension, larger, larger_or_stronger, too_small
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import combinations
from ifcseis.codes.editions import GB55002
from ifcseis.codes.systems import concrete, rc_detailing, rc_grades, rc_sections, rc_walls
from ifcseis.design.rows import Later, chosen, gathered, tabulated
from ifcseis.model.marks import PierFigures
from ifcseis.settings.vocabulary import Status
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.text import Text, labelled, listing, msg, numeral, symbols, translatable

RULES = RuleSet(
    "Concrete walls",
    FrameCase,
    lambda case: bool(case.design.walls),
    translatable("concrete with walls"),
    translatable("the solids and concrete grades"),
)


@RULES.rule(
    "wall.strengthened-zone",
    "6.1.10",
    "Strengthened zone",
    rc_walls.ZONE,
    rc_walls.REAL_MOMENT,
    rc_walls.GROUND_WALL_MOMENT,
)
def strengthened_zone(case: FrameCase) -> Verdicts:
    """States the storeys at the foot of the walls that take the stricter rules, and the walls' grade there.

    In a tall building, the moments of walls under a transfer are raised by 1.5, 1.3 or 1.1 by grade (JGJ 3 10.2.18).
    """
    levels, grades = case.structure.floors.levels[: case.design.basis.strengthened_levels], case.response.grades
    message = msg(
        "The walls are strengthened in {storeys}, at grade {grade}; above, at {above}.",
        storeys=listing(level[0].name for level in levels),
        grade=numeral(grades.strengthened),
        above=numeral(grades.wall),
    )
    yield Verdict("pass", message)


@RULES.rule(
    "wall.thickness", "6.4.1", "Wall thickness", rc_walls.THICKNESS, rc_walls.DUAL_THICKNESS, rc_walls.TALL_THICKNESS
)
def thickness(case: FrameCase) -> Verdicts:
    """By grade and zone, and by 6.5.1 beside frames. The size in mm shall be met, and the share of the height should.

    The height is the storey's, or the unsupported length in plan if that is less. Under GB 55002, tall buildings
    need 160 mm (GB 55008 4.4.4). Walls under masonry follow 7.5.3 instead.
    """
    if case.design.basis.is_bottom_frame:
        return
    is_dual = case.structure.system not in ("rc-wall", "rc-frame-supported-wall")
    mandatory = rc_walls.TALL_THICKNESS.values if case.is_tall and case.project.edition is GB55002 else 0.0
    walls, thick = case.design.walls, case.design.wall_table.section.b
    free = [min(wall.storey.top - wall.storey.floor_z, wall.limb.unsupported_length) for wall in walls]
    facts = zip(*((wall.grade, wall.strengthened, bool(wall.limb.flanges)) for wall in walls), strict=True)
    limit, breach, why = tabulated(partial(_least_thickness, is_dual, mandatory), *facts, thick, free)
    checks = sizes_of(case.all_piers, msg("The wall's thickness"), thick).at_least(limit, breach, why)
    yield from checks.remedied(too_small, "thickness")


def _least_thickness(
    is_dual: bool, mandatory: float, grade: int, strengthened: bool, flanged: bool, thick: float, free: float
) -> tuple[float, Status, Text]:
    """The limit that governs, what it is to break it, and what it follows from."""
    least, slenderness = rc_walls.least_thickness(grade, strengthened, flanged, is_dual)
    least, why = max(least, mandatory), msg("grade {grade}", grade=numeral(grade))
    if strengthened:
        why = msg("grade {grade}, strengthened zone", grade=numeral(grade))
    if thick < least - 1e-6 or least >= free / slenderness:
        return least, "fail", why
    formula = symbols("{free:.2f} m / {slenderness}", free=free, slenderness=slenderness)
    return round(free / slenderness, 3), "warn", labelled(why, formula)


@RULES.rule("wall.flat-slab-thickness", "6.6.2", "Walls beside flat slabs", rc_walls.SLAB_COLUMN_THICKNESS)
def flat_slab_thickness(case: FrameCase) -> Verdicts:
    """The walls of a slab-column building must be 180 mm thick, or 200 mm if it is over 12 m high."""
    if case.structure.system == "rc-slab-column-wall":
        is_low = case.structure.height <= rc_walls.SLAB_COLUMN.values["walls take all above"] + 1e-6
        least = rc_walls.SLAB_COLUMN_THICKNESS.values["low" if is_low else "over 12 m"]
        for wall in case.design.walls:
            yield too_small(
                size_of(wall, msg("The wall's thickness"), wall.section.b).at_least(least, "fail"), "thickness"
            )


@RULES.rule("wall.axial-ratio", "6.4.2", "Wall axial load ratio", rc_walls.AXIAL_RATIO, basis="strength")
def axial_ratio(case: FrameCase) -> Verdicts:
    """In grades 1 to 3, the design gravity load on each straight pier, with its end columns, over fc·A."""
    walls, table = case.design.walls, case.design.wall_table

    def limit_of(grade: int) -> tuple[float, Text]:
        limit = rc_walls.AXIAL_RATIO.values.get(rc_walls.row(grade, case.hazard.intensity), 0.0)
        return limit, msg("grade {grade}", grade=numeral(grade))

    limit, why = tabulated(limit_of, [wall.grade for wall in walls])
    what = msg("The pier's axial load ratio")
    measures = strengths_of(case.all_piers, what, table.axial_ratio, "{:.2f}", table.axial_formula)
    checks = measures.at_most(limit, "warn", why).where(limit > 0)
    yield from checks.remedied(larger_or_stronger, Dimension.THICKNESS, table.section.b, table.section.concrete.grade)


@RULES.rule(
    "wall.shear",
    "6.2.9",
    "Wall shear-compression limit",
    concrete.SHEAR_COMPRESSION,
    rc_grades.FACTORS,
    rc_walls.PULLED_PIER,
    basis="strength",
)
def shear(case: FrameCase) -> Verdicts:
    """ηvw times the combined shear against 0.20·fc·b·h0/γRE, or 0.15 if M/(V·h0) is 2 or less or under a transfer.

    Both piers of a two-pier wall take 1.25 times their forces when the earthquake puts one in tension (6.2.7).
    In grade 1 at intensity 9, a pier with known bars takes the shear that goes with its real strength (6.2.8).
    The basic combinations are held against 0.25·fc·b·h0.
    """
    is_supported = case.structure.system == "rc-frame-supported-wall"
    walls, table = case.design.walls, case.design.wall_table
    sections = [wall.section for wall in walls]
    is_slender = (table.shear_span > 2) & ~(is_supported & gathered(walls, "strengthened", bool))
    swaying = tabulated(shear_limit, sections, is_slender)
    static = tabulated(partial(static_shear_limit, in_wall=True), sections)
    cases = [
        ShearCase.of(table.shear, table.shear_formula, table.seismic_name, swaying, table.section),
        ShearCase.of(table.basic.shears[0], "", table.basic.name, static, table.section),
    ]
    what = msg("The design shear of a {length:.2f} m pier", length=table.section.h)
    yield from shear_checks(case.all_piers, what, worst_shears(cases), Dimension.THICKNESS)


@RULES.rule(
    "wall.steel",
    "6.4.5",
    "Boundary elements and wall steel",
    rc_walls.BOUNDARY_THRESHOLD,
    rc_walls.CONFINED,
    rc_walls.CONSTRUCTIONAL,
    rc_walls.WEB_STEEL,
    rc_walls.UPPER_MOMENT,
    rc_walls.CORE_CORNER,
    rc_sections.FLEXURE,
    rc_sections.SHEAR,
    rc_sections.STATIC_UPRIGHTS,
    *combinations.BASIC,
    basis="strength",
)
def steel(case: FrameCase) -> Verdicts:
    """The kind and length of each pier's boundary elements, and the bars that its ends and web need in any combination.

    A pier fails when the steel that its strength needs at one end passes 5% of a quarter of the pier with its column:
    the limit for columns, as the code sets none for walls. The corners of a core in grades 1 and 2 are confined over
    the whole height (6.7.2).
    """
    walls, table, rebar = case.design.walls, case.design.wall_table, case.design.basis.reinforcement.steel
    vertical = table.least_web * table.section.b
    need = table.edge_needs(rebar.fy, vertical * rebar.fy)
    edge = np.maximum(need.steel, gathered(walls, "boundary.steel"))
    horizontal = np.maximum(table.horizontal_needs(rebar).steel, vertical)
    axials, moments = chosen(need.name == table.seismic_name, table.actions, (need.axial, need.force))
    formula = msg(
        "As for N = {least:.0f} to {greatest:.0f} kN, M = {moment:.0f} kN·m, {steel}",
        least=axials.min(axis=0),
        greatest=axials.max(axis=0),
        moment=moments.max(axis=0),
        steel=rebar.name,
    )
    what = msg("The steel ratio at the ends of a {length:.2f} m pier", length=table.section.h)
    measures = strengths_of(case.all_piers, what, need.steel / gathered(walls, "edge_room"), PERCENT, formula)
    checks = measures.at_most(rc_detailing.COLUMN_STEEL.values["most"], "fail").under(need.name)
    checks = checks.remedied(larger, Dimension.THICKNESS, table.section.b, 1)
    text = Later(_needs, gathered(walls, "boundary", object), edge, horizontal, vertical)
    figures = PierFigures(edge, horizontal, table.axial_ratio)
    yield from checks.with_needs(
        text, figures, edge_mm2=edge, horizontal_mm2_per_m=horizontal, vertical_mm2_per_m=vertical
    )


def _needs(boundary: rc_walls.Boundary, edge: float, horizontal: float, vertical: float) -> Text:
    values = {
        "length": millimetres(boundary.confined_length),
        "edge": square_millimetres(edge),
        "diameter": boundary.hoop_diameter,
        "spacing": boundary.hoop_spacing,
        "horizontal": per_metre(horizontal),
        "vertical": per_metre(vertical),
    }
    if boundary.confined:
        return msg(
            "Confined (λv {lambda_v:.2f}) boundary elements of {length} with {edge} "
            "and hoops of at least {diameter} mm at {spacing} mm; web {horizontal} across, {vertical} upright.",
            lambda_v=boundary.hoop_value,
            **values,
        )
    return msg(
        "Constructional boundary elements of {length} with {edge} "
        "and hoops of at least {diameter} mm at {spacing} mm; web {horizontal} across, {vertical} upright.",
        **values,
    )
