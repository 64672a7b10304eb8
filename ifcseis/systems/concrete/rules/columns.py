"""Concrete columns and joints: their sizes and axial load, and the steel that they need."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ifcseis.arrays import Bools, objects
from ifcseis.checks.concrete_measures import (
    KILONEWTONS,
    PERCENT,
    ShearCase,
    members_of_all,
    per_metre,
    shear_checks,
    shear_limit,
    size_of,
    static_shear_limit,
    strengths_of,
    worst_shears,
)
from ifcseis.checks.measure import millimetres, square_millimetres
from ifcseis.checks.remedies import Dimension, each_too_small, larger, larger_or_stronger
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts, for_all, grouped_by
from ifcseis.codes import combinations, materials
from ifcseis.codes.editions import GB55002
from ifcseis.codes.systems import bottom_frame, concrete, rc_detailing, rc_grades, rc_sections, rc_walls
from ifcseis.design.cages import rebar_area
from ifcseis.design.rows import Later, at_row, gathered, tabulated
from ifcseis.model.marks import ColumnFigures
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.concrete.design.basis import STUB
from ifcseis.systems.concrete.design.columns.column import ColumnDesign
from ifcseis.text import Text, msg, numeral, plural, statements, symbols, translatable

RULES = RuleSet(
    "Concrete columns and joints",
    FrameCase,
    lambda case: bool(case.design.columns),
    needs=translatable("the solids and concrete grades"),
)


def frame_columns(case: FrameCase) -> Iterator[ColumnDesign]:
    return (column for column in case.design.columns if column.is_framing)


def frame_columns_with_rebar(case: FrameCase) -> Iterator[ColumnDesign]:
    return (column for column in case.design.columns_with_rebar if column.is_framing)


def _are_tall_enough(case: FrameCase) -> Bools:
    return gathered(case.design.columns, "lift.clear_height") >= STUB


@RULES.rule(
    "frame.axial-ratio",
    "6.3.6",
    "Column axial load ratio",
    concrete.AXIAL_RATIO,
    concrete.AXIAL_RATIO_1989,
    concrete.AXIAL_RATIO_CEILING,
    rc_detailing.CONFINED_CORE,
    materials.CONCRETE,
    bottom_frame.COLUMNS,
    basis="strength",
)
def axial_ratio(case: FrameCase) -> Verdicts:
    """By system and detailing grade, 0.05 less for short columns. Over the table is a warning, and over 1.05 fails.

    Known hoops of 12 mm at 100 mm throughout, with legs within 200 mm, allow 0.10 more; core steel allows nothing.
    Under masonry, the limits of 7.5.6 apply.
    """
    columns, table, ceiling = case.design.columns, case.design.column_table, concrete.AXIAL_RATIO_CEILING.values
    grades, is_past = [column.lift.member.material.grade for column in columns], table.axial_ratio > ceiling
    facts = (gathered(columns, name, object) for name in ("kind", "grade", "shear_span"))
    limit, why = tabulated(partial(_axial_limit, case), *facts, grades, map(_has_confined_core, columns), is_past)
    what = msg("The axial load ratio")
    measures = strengths_of(case.all_columns, what, table.axial_ratio, "{:.2f}", table.axial_formula)
    checks = measures.at_most(limit, np.where(is_past, "fail", "warn"), why).under(table.seismic_name)
    checks = checks.remedied(larger_or_stronger, Dimension.SQUARE, np.sqrt(table.area), np.array(grades), 2)
    yield from checks.where(~table.is_in_wall)


def _axial_limit(
    case: FrameCase, kind: str, grade: int, shear_span: float, strength: float, is_confined: bool, is_past: bool
) -> tuple[float, Text]:
    """The limit, and what it follows from. `is_past` is for a ratio over the ceiling."""
    ceiling = concrete.AXIAL_RATIO_CEILING.values
    why: Text = "7.5.6"
    if kind == "bottom frame":
        limit = bottom_frame.by_intensity(bottom_frame.COLUMNS.values["axial"], case.hazard.intensity)
    else:
        limit = concrete.axial_ratio_limit(case.project.edition, kind, grade, shear_span, strength)
        if is_confined:
            limit = min(limit + rc_detailing.CONFINED_CORE.values["gain"], ceiling)
            why = msg("grade {grade}, with close hoops throughout", grade=numeral(grade))
        elif shear_span <= 2:
            why = msg("grade {grade}, short column", grade=numeral(grade))
        else:
            why = msg("grade {grade}", grade=numeral(grade))
    return limit, statements((why, msg("nothing allows more than {ceiling}", ceiling=ceiling) if is_past else ""))


def _has_confined_core(column: ColumnDesign) -> bool:
    hoops, needs = column.cage.hoops, rc_detailing.CONFINED_CORE.values
    if not hoops or min(hoops.legs) < 4 or hoops.diameter < needs["diameter"]:
        return False
    return hoops.wide <= needs["spacing"] and column.legs_apart(hoops) <= needs["legs"]


@RULES.rule(
    "frame.column-size", "6.3.5", "Column size", concrete.COLUMN_SIZE, concrete.COLUMN_SHAPE, concrete.MANDATORY_SIZE
)
def column_size(case: FrameCase) -> Verdicts:
    """Sides should reach 400 mm (round 450), or 300 (350) in grade 4 or up to two storeys, and be within 3 to 1.

    Under GB 55002, less than 300 mm (round 350) fails (GB 55008 4.4.4).
    """
    for group in grouped_by(frame_columns(case), lambda c: (id(c.lift.section), c.grade, c.storey)):
        yield from for_all(each_too_small(_sizes(case, group[0]), "lesser side"), members_of_all(group), len(group))


def _sizes(case: FrameCase, column: ColumnDesign) -> Verdicts:
    section, storeys = column.lift.section, case.structure.storey_count
    is_round = section.kind == "round"
    if section.kind not in ("rectangle", "round") and section.area < 0.75 * section.width * section.depth:
        message = msg("L, T and cross columns fall under JGJ 149, which is not covered.")
        yield Verdict("not_checked", message, column.members, column.storey)
        return
    lesser, greater = section.least_side, section.greatest_side
    size = size_of(column, msg("The column's diameter") if is_round else msg("The column's lesser side"), lesser)
    mandatory = concrete.MANDATORY_SIZE.values["diameter" if is_round else "side"]
    limit = concrete.min_column_size(column.grade, storeys, is_round)
    if case.project.edition is GB55002 and lesser < mandatory - 1e-6:
        yield size.at_least(limit, "fail", msg("GB 55008 4.4.4 makes {size} mandatory", size=millimetres(mandatory)))
    else:
        why = plural(
            "grade {grade}, {count} storey", "grade {grade}, {count} storeys", storeys, grade=numeral(column.grade)
        )
        yield size.at_least(limit, "warn", why)
    formula = symbols("{greater} / {lesser}", greater=millimetres(greater), lesser=millimetres(lesser))
    sides = size_of(column, msg("The ratio of the column's sides"), greater / lesser, "{:.2f}", formula)
    yield sides.at_most(concrete.COLUMN_SHAPE.values["sides"], "warn")


@RULES.rule("frame.short-column", "6.3.5", "Short columns", concrete.COLUMN_SHAPE)
def short_column(case: FrameCase) -> Verdicts:
    """The shear span ratio Hn/(2·h0) should pass 2. Hn is the clear height between beams, landing beams included.

    A beam shortens a column only along itself, and a cantilever not at all.
    """
    why = msg("a short column needs close hoops over its whole height")
    for group in grouped_by(
        frame_columns(case), lambda c: (id(c.lift.member.section), round(c.shear_span, 6), c.storey)
    ):
        column = group[0]
        direction = np.argmin([sway.shear_span[column.row] for sway in column.table.sways])
        clear, h0 = column.lengths[direction].clear, column.sections[direction].h0
        formula = symbols("Hn/(2·h0) = {hn:.2f} / (2 × {h0:.2f})", hn=clear, h0=h0)
        measure = size_of(column, msg("The shear span ratio"), column.shear_span, "{:.2f}", formula)
        verdict = measure.at_least(concrete.COLUMN_SHAPE.values["shear span"], "warn", why)
        yield from for_all([verdict], members_of_all(group), len(group))


@RULES.rule(
    "frame.column-shear",
    "6.2.9",
    "Column shear-compression limit",
    concrete.SHEAR_COMPRESSION,
    rc_grades.FACTORS,
    rc_grades.BASE_1989,
    concrete.CORNER_COLUMN,
    rc_walls.TRANSFER_COLUMNS,
    rc_sections.REAL_BARS,
    basis="strength",
)
def column_shear(case: FrameCase) -> Verdicts:
    """The combined shear times ηc·ηvc, and 1.1 at corners, against 0.20·fc·b·h0/γRE, or 0.15 for short columns.

    ηc is left out at roof joints and below an axial ratio of 0.15, but never at the base. In grade 1 frame structures
    and at intensity 9, known bars give V = 1.2·ΣMcua/Hn. With `analysis.infill_stiffness`, the push of infill is added.
    The basic combinations are held against 0.25·fc·b·h0.
    """
    columns, table, cases = case.design.columns, case.design.column_table, []
    is_transfer, basic = gathered(columns, "kind", object) == "transfer", table.basic
    for direction, sway in enumerate(table.sways):
        sections = [column.sections[direction] for column in columns]
        swaying = tabulated(shear_limit, sections, (sway.shear_span > 2) & ~is_transfer)
        static = tabulated(static_shear_limit, sections)
        cases.append(ShearCase.of(sway.shear, sway.shear_formula, table.seismic_name, swaying, sway.section))
        cases.append(ShearCase.of(basic.shears[direction], "", basic.name, static, sway.section))
    what = msg("The column's design shear")
    checks = shear_checks(case.all_columns, what, worst_shears(cases), Dimension.WIDTH_ACROSS_SHEAR)
    yield from checks.where(_are_tall_enough(case))


@RULES.rule(
    "frame.column-steel",
    "6.3.8",
    "Steel that columns need",
    rc_detailing.COLUMN_STEEL,
    rc_detailing.LEAST_COLUMN_STEEL,
    rc_detailing.SOFT_SITE,
    rc_sections.FLEXURE,
    rc_sections.SECOND_ORDER,
    rc_sections.STABILITY,
    rc_sections.BUCKLING_LENGTH,
    rc_sections.SHEAR,
    rc_sections.STATIC_UPRIGHTS,
    *combinations.BASIC,
    basis="strength",
)
def column_steel(case: FrameCase) -> Verdicts:
    """The bars and hoops that the seismic combinations need, with the strong-column factors, and the basic ones.

    Each direction is designed by itself with equal faces, at the least and the greatest axial force, tension included.
    Slender columns take their second-order moment and φ, and corner columns are also bent both ways at once. Over 5%
    fails.
    """
    columns, table, reinforcement = case.design.columns, case.design.column_table, case.design.basis.reinforcement
    along_depth, along_width, total, governing = table.needed(reinforcement.steel)
    face, zones = np.maximum(along_depth, along_width), [column.hoop_zone() for column in columns]
    for_shear = (table.hoop_needs(direction, reinforcement.hoop_steel).steel for direction in (0, 1))
    hoops = np.max([[2 * rebar_area(zone.diameter) / zone.spacing for zone in zones], *for_shear], axis=0)
    formula = Later(_steel_formula, objects(columns), governing)
    what = msg("The steel ratio that the column needs")
    measures = strengths_of(case.all_columns, what, total / table.area, PERCENT, formula)
    checks = measures.at_most(rc_detailing.COLUMN_STEEL.values["most"], "fail").under(governing)
    checks = checks.remedied(larger, Dimension.SQUARE, np.sqrt(table.area), 3).where(_are_tall_enough(case))
    text = Later(_needs, objects(columns), total, face, hoops)
    x, y, _ = np.abs([column.lift.member.local_y for column in columns]).T
    along_x, along_y = np.where(x >= y, (along_depth, along_width), (along_width, along_depth))
    figures = ColumnFigures(along_x, along_y, total, hoops)
    yield from checks.with_needs(text, figures, total_mm2=total, face_mm2=face, hoops_mm2_per_m=hoops)


def _needs(column: ColumnDesign, total: float, face: float, hoops: float) -> Text:
    length = column.lift.clear_height / 2 if column.is_confined_throughout else column.hoop_zone().length
    return msg(
        "In all {total}, on a face {face}, hoops {hoops} and {volume:.2%} by volume over {length} at each end.",
        total=square_millimetres(total),
        face=square_millimetres(face),
        hoops=per_metre(hoops),
        volume=column.hoop_volume_needed(column.hoop_steel),
        length=millimetres(length),
    )


def _steel_formula(column: ColumnDesign, governing: str) -> Text:
    """With the forces of the combination that governs."""
    table, row = column.table, column.row
    axials, (moments, upright) = list(column.axial), at_row(table.moments, row)
    if (governs := table.basic.name[:, row] == governing).any():
        axials, moments = table.basic.axial[governs, row], [own[governs.argmax(), row] for own in table.basic.moments]
    elif governing == table.upright_name:
        axials, moments = [table.upright_axial[row]], upright
    return msg(
        "As/A for N = {least:.0f} to {greatest:.0f} kN, M = {along_depth:.0f} and {along_width:.0f} kN·m, {steel}",
        least=min(axials),
        greatest=max(axials),
        along_depth=moments[0],
        along_width=moments[1],
        steel=column.steel.name,
    )


@RULES.rule(
    "frame.joint-shear",
    "D.1.3",
    "Joint shear limit",
    rc_sections.JOINT,
    rc_grades.FACTORS,
    rc_sections.REAL_BARS,
    basis="strength",
)
def joint_shear(case: FrameCase) -> Verdicts:
    """In grades 1 to 3, the shear from the beams' design moments against 0.30·ηj·fc·bj·hj/γRE. It flags the column.

    In grade 1 frame structures and at intensity 9, known bars give the shear from 1.15·ΣMbua.
    """
    if not (shears := case.design.joint_shears):
        return
    below, table = case.design.joints.below, case.design.column_table
    columns, hoops = case.all_columns.at(below), shears.hoops_needed(case.design.basis.reinforcement.hoop_steel)
    side, grade = np.sqrt(table.area[below]), gathered(case.design.columns, "lift.member.material.grade")[below]
    measures = strengths_of(columns, msg("The joint's design shear"), shears.shear, KILONEWTONS, shears.formula)
    checks = measures.at_most(shears.limit, "fail").under(table.seismic_name[below])
    checks = checks.remedied(larger_or_stronger, Dimension.SQUARE_OF_COLUMN, side, grade, 2)
    yield from checks.with_needs(msg("Hoops for shear {hoops}.", hoops=per_metre(hoops)), joint_hoops_mm2_per_m=hoops)
