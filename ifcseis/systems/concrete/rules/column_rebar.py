"""Columns, joints and walls whose rebar is modelled or stated, and what follows once all of a storey's is known."""

from collections.abc import Iterator

import numpy as np

from ifcseis.actions.figures import as_fraction
from ifcseis.checks.concrete_measures import (
    KILONEWTONS,
    PERCENT,
    past_simplified_method,
    per_metre,
    size_of,
    strength_of,
    worst_of,
)
from ifcseis.checks.measure import Measure, square_millimetres
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes.systems import concrete, rc_grades, rc_sections, rc_walls
from ifcseis.codes.topics import rare
from ifcseis.design.rows import at_row, gathered
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.concrete.design.basis import STUB
from ifcseis.systems.concrete.design.columns.column import ColumnDesign
from ifcseis.systems.concrete.rules.columns import frame_columns_with_rebar
from ifcseis.text import msg, symbols, translatable

RULES = RuleSet("Bars in columns, joints and walls", FrameCase, needs=translatable("bars, modelled or stated"))


def _tall_enough(case: FrameCase) -> Iterator[ColumnDesign]:
    return (column for column in case.design.columns_with_rebar if column.lift.clear_height >= STUB)


@RULES.rule(
    "bars.column-flexure",
    "6.2.2",
    "Column strength in bending and compression",
    rc_sections.FLEXURE,
    rc_sections.SECOND_ORDER,
    rc_grades.FACTORS,
    rc_sections.REAL_BARS,
    basis="strength",
)
def flexure(case: FrameCase) -> Verdicts:
    """The steel that each direction needs, against that on the weaker face.

    It includes second-order moments. The seismic combinations take the strong-column factors, and a quarter more where
    the whole section is pulled.
    """
    what = msg("The steel that a face needs")
    for column in _tall_enough(case):
        if not (rebar := column.cage.rebar):
            continue
        verdicts = []
        for direction, has in enumerate(column.cage.faces):
            need = column.face_need(direction, rebar.steel)
            formula = msg("As for M = {moment:.0f} kN·m", moment=need.force)
            verdicts.append(
                strength_of(column, what, need.steel, square_millimetres, formula).provided(has).under(need.name)
            )
        yield worst_of(verdicts)


@RULES.rule(
    "bars.column-stability",
    "6.2.15",
    "Column strength against buckling",
    rc_sections.STABILITY,
    rc_sections.AXIAL,
    rc_sections.BUCKLING_LENGTH,
    standard="GB 50010",
    basis="strength",
)
def stability(case: FrameCase) -> Verdicts:
    """The greatest axial force against 0.9·φ·(fc·A + fy′·As′)/γRE, with φ by the more slender direction.

    In the basic combinations γRE is 1.
    """
    for column in _tall_enough(case):
        if (rebar := column.cage.rebar) and not column.lift.walls:
            table, row = column.table, column.row
            (axial, gamma, combination), phi = at_row(table.heaviest, row), table.stability.item(row)
            strength = rc_sections.axial_strength(column.area, rebar.area, table.fc.item(row), rebar.steel.fy, phi)
            why = symbols("l0/b = {ratio:.1f}, φ = {phi:.2f}", ratio=table.slenderness.item(row), phi=phi)
            measure = strength_of(column, msg("The column's axial force"), axial, KILONEWTONS)
            remedy = msg(
                "Enlarge or brace the column, or provide {amount}.",
                amount=square_millimetres(table.axial_needed(rebar.steel).item(row)),
            )
            yield advised(measure.at_most(strength / gamma, "fail", why).under(combination), remedy)


@RULES.rule(
    "bars.corner-column",
    "6.2.6",
    "Corner columns bent both ways",
    concrete.CORNER_COLUMN,
    rc_sections.FLEXURE,
    rc_sections.SECOND_ORDER,
    basis="strength",
)
def corner_column(case: FrameCase) -> Verdicts:
    """The steel that plane sections need under the design moment one way, with gravity and 30% of the earthquake's the
    other way, and under both moments of each basic combination. The bars are taken to be spread evenly.
    """
    what = msg("The steel that bending both ways needs")
    for column in frame_columns_with_rebar(case):
        if (rebar := column.cage.rebar) and column.is_biaxial:
            need = column.biaxial_need(rebar.steel, max(2, rebar.count // 4 + 1))
            yield strength_of(column, what, need.steel, square_millimetres).provided(rebar.area).under(need.name)


@RULES.rule(
    "bars.column-shear", "6.2.5", "Column shear strength", rc_sections.SHEAR, rc_sections.REAL_BARS, basis="strength"
)
def shear(case: FrameCase) -> Verdicts:
    """The hoops that each direction needs, at the least axial force, against those at the widest spacing."""
    what = msg("The hoop steel that the shear needs")
    for column in _tall_enough(case):
        if not (hoops := column.cage.hoops):
            continue
        verdicts = []
        for direction in (0, 1):
            need = column.hoop_need(direction, hoops.steel)
            measure = strength_of(
                column, what, need.steel, per_metre, msg("Asv/s for V = {shear:.0f} kN", shear=need.force)
            )
            verdicts.append(measure.provided(hoops.per_metre(direction, hoops.wide)).under(need.name))
        yield worst_of(verdicts)


@RULES.rule("bars.joint", "D.1.4", "Hoops in joints", rc_sections.SHEAR, rc_sections.REAL_BARS, basis="strength")
def joint_hoops(case: FrameCase) -> Verdicts:
    """The hoops that a joint's shear needs against those modelled in it, or the close hoops stated for its column.

    A joint with no hoops at all fails in every grade (GB 50010 9.3.9).
    """
    for column in dict.fromkeys(joint.below for joint in case.design.joints.with_rebar):
        if column.is_framing and column.cage.joint_hoops == 0:
            message, remedy = msg("The joint has no hoops."), msg("Carry the column's close hoops through the joint.")
            yield Verdict("fail", message, column.members, column.storey, remedy=remedy)
    what = msg("The hoop steel that the joint needs")
    for joint in case.design.joints.with_rebar:
        column, shears = joint.below, case.design.joint_shears
        if shears and column.cage.hoops and column.cage.joint_hoops is not None:
            formula = msg("Asv/s for Vj = {shear:.0f} kN", shear=shears.shear.item(joint.row))
            needed = shears.hoops_needed(column.cage.hoops.steel).item(joint.row)
            measure = strength_of(column, what, needed, per_metre, formula)
            yield measure.provided(column.cage.joint_hoops).under(column.seismic_name)


@RULES.rule("bars.strong-column", "6.2.2", "Strong columns by the real bars", rc_sections.REAL_BARS, basis="forces")
def strong_column(case: FrameCase) -> Verdicts:
    """In frame structures of grade 1, and grade 1 at intensity 9, the columns' design strength must reach 1.2·ΣMbua.

    Mbua is at characteristic strengths, and both sides include γRE. Roof joints and axial ratios under 0.15 are exempt.
    Slab bars beside the beam are not counted. Without the bars it is `not_checked`.
    """
    basis = case.design.basis
    if not (factors := basis.real_bar_factors(basis.frame_grades[0])):
        return
    what = msg("The columns' strength over the beams'")
    reinforced = [joint for joint in case.design.joints.with_rebar if joint.is_reinforced]
    for joint in reinforced:
        if joint.above and joint.needs_strong_columns and (beams := joint.real_moments):
            columns = joint.below.resistance(joint.direction) + joint.above.resistance(joint.direction_above)
            formula = symbols("ΣMc / ΣMbua = {columns:.0f} / {beams:.0f} kN·m", columns=columns, beams=beams)
            measure = strength_of(joint.below, what, columns / beams, "{:.2f}", formula)
            verdict = measure.at_least(factors.column_moment * joint.below.corner_factor, "fail")
            yield advised(verdict, msg("Give the columns more steel or a larger section, or the beams less steel."))
    if len(reinforced) < len(case.design.joints):
        message = msg(
            "In this grade, column moments and all design shears follow from the real bars. Where those are unknown, "
            "the factors of 6.2 stand in. Model the bars, or state them."
        )
        yield Verdict("not_checked", message)


@RULES.rule(
    "bars.wall-web", "6.4.3", "Bars in the webs of walls", rc_walls.WEB_STEEL, rc_sections.SHEAR, basis="forces"
)
def wall_web(case: FrameCase) -> Verdicts:
    """The least ratio each way, the spacing and the diameter; and horizontal bars enough for the design shear."""
    limits = rc_walls.WEB_STEEL.values
    vertical = msg("The vertical steel ratio"), msg("The vertical bars' spacing"), msg("The vertical bars' diameter")
    horizontal = (
        msg("The horizontal steel ratio"),
        msg("The horizontal bars' spacing"),
        msg("The horizontal bars' diameter"),
    )
    for wall in case.design.walls:
        widest = limits["supported spacing" if wall.least_web >= limits["supported"] else "spacing"]
        for web, (ratio, spacing, diameter) in ((wall.cage.vertical, vertical), (wall.cage.horizontal, horizontal)):
            if web:
                yield size_of(wall, ratio, web.per_metre / wall.section.b, PERCENT).at_least(wall.least_web, "fail")
                yield size_of(wall, spacing, web.spacing).at_most(widest, "warn")
                yield size_of(wall, diameter, web.diameter).at_least(limits["diameter"], "fail")
        if web := wall.cage.horizontal:
            what = msg("The horizontal steel that the shear needs")
            need = at_row(wall.table.horizontal_needs(web.steel), wall.row)
            formula = msg("Ash/s for V = {shear:.0f} kN", shear=need.force)
            yield strength_of(wall, what, need.steel, per_metre, formula).provided(web.per_metre).under(need.name)


@RULES.rule(
    "bars.wall-edge",
    "6.4.5",
    "Bars in the boundary elements of walls",
    rc_walls.CONFINED,
    rc_walls.CONSTRUCTIONAL,
    rc_sections.FLEXURE,
    basis="forces",
)
def wall_edge(case: FrameCase) -> Verdicts:
    """The bars at the weaker end against the pier's strength, and against the least for its boundary element.

    The hoops of boundary elements are `not_checked`.
    """
    walls = case.design.walls
    if not any(wall.cage.edge for wall in walls):
        return
    steels = [wall.cage.edge.steel if wall.cage.edge else wall.steel for wall in walls]
    webs = [wall.web_force(steel, wall.cage.vertical) for wall, steel in zip(walls, steels, strict=True)]
    needs = case.design.wall_table.edge_needs(gathered(steels, "fy"), np.array(webs))
    for wall in walls:
        if edge := wall.cage.edge:
            need = at_row(needs, wall.row)
            measure = strength_of(wall, msg("The steel that each end needs"), need.steel, square_millimetres)
            yield measure.provided(edge.area).under(need.name)
            measure = size_of(wall, msg("The steel in the boundary element"), edge.area, square_millimetres)
            yield measure.at_least(wall.boundary.steel, "warn")
    yield Verdict("not_checked", msg("The hoops of boundary elements are not checked. Each pier's needs are listed."))


@RULES.rule(
    "bars.rare-drift",
    "5.5.4",
    "Drift under the rare earthquake",
    rare.ALPHA_MAX,
    rare.AMPLIFICATION,
    rare.YIELD_COEFFICIENTS,
    rare.FRAME_DRIFT,
    basis="response",
)
def rare_drift(case: FrameCase) -> Verdicts:
    """From intensity 7, a frame storey whose yield coefficient ξy is under 0.5 must keep ηp·Δue within 1/50.

    So must every storey in category A, and in category B at intensity 9. ξy is the storey's shear capacity over its
    elastic shear in the rare earthquake. It is `not_checked` without all of a storey's bars, over 12 storeys, with a
    soft storey, or when ξy is below the table's 0.3 and the drift passes even so. Other systems are `not_checked` where
    5.5.2 asks for it. With enough real records, or bearings, `history.rare-drift` takes its place.
    """
    hazard, structure, system = case.hazard, case.structure, case.response.system
    if case.study.trusts_records or case.study.bearings:
        return
    always = hazard.category == "A" or (hazard.category == "B" and hazard.intensity == 9)
    if structure.system != "rc-frame":
        is_vulnerable = structure.system in ("rc-slab-column-wall", "bottom-frame-masonry")
        is_advised = hazard.intensity >= 7 and (hazard.category == "B" or is_vulnerable)
        if always or is_advised or structure.height > 150:
            message = msg(
                "5.5.2 asks for a nonlinear analysis of this building. Name records with [[record]], or "
                "set history.artificial."
            )
            yield Verdict("not_checked", message)
        return
    if not (system and (always or hazard.intensity >= 7)):
        return
    storeys = structure.floors.main_storeys
    for axis, response in enumerate(case.response.axes):
        period, own = case.response.period_factor * system.period_along(axis), response.storeys
        scale = rare.rare_spectrum(case.spectrum, hazard.pga).alpha(period) / case.spectrum.alpha(period)
        coefficients = {}
        for storey in storeys:
            if (capacity := own[storey].capacity) is not None:
                coefficients[storey] = capacity / (scale * own[storey].shear)
        if len(coefficients) < len(storeys):
            message = msg("It depends on the bars of every column of a storey. Model them, or state them.")
            yield Verdict("not_checked", message)
        is_regular = all((own[storey].stiffness_ratio or 1) >= 1 for storey in storeys)
        is_simple = is_regular and structure.storey_count <= max(rare.AMPLIFICATION.values)
        for storey, coefficient in coefficients.items():
            drifts = own[storey].drifts
            elastic = scale * float(drifts.max()) if is_simple and drifts is not None and coefficient else None
            yield _rare_drift(case, storey, "xy"[axis], coefficients, always, elastic)


def _rare_drift(
    case: FrameCase, storey: Storey, axis: str, coefficients: dict[Storey, float], always: bool, elastic: float | None
) -> Verdict:
    coefficient, (lowest, *_, highest) = coefficients[storey], rare.YIELD_COEFFICIENTS.values
    if coefficient >= highest and not always:
        message = msg(
            "The yield coefficient along {axis} is {coefficient:.2f}, so no check of the drift is needed.",
            axis=axis,
            coefficient=coefficient,
        )
        return Verdict("pass", message, storey=storey, demand=coefficient)
    if elastic is not None:
        beside = [coefficients[s] for s in (storey.below, *storey.main_above) if s in coefficients] or [coefficient]
        eta = rare.amplification(case.structure.storey_count, coefficient, max(float(np.mean(beside)), 1e-9))
        what = msg("The elasto-plastic drift along {axis}", axis=axis)
        formula = symbols("ηp·Δue/h = {eta:.2f} × {elastic}", eta=eta, elastic=as_fraction(elastic))
        measure = Measure(what, eta * elastic, as_fraction, case.uprights(storey), storey, formula)
        verdict = measure.at_most(rare.FRAME_DRIFT.values, "fail", symbols("ξy {xi_y:.2f}", xi_y=coefficient))
        if verdict.status == "fail" or coefficient >= lowest:
            return verdict
    return past_simplified_method(axis, coefficient, storey)
