"""The beams, columns and joints of steel frames."""

import math
from collections.abc import Hashable, Mapping

from ifcseis.checks.measure import assumed_grade, millimetres
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts, for_all, grouped_by
from ifcseis.checks.steel_measures import (
    by_grade,
    of_bar,
    plate_verdicts,
    slenderness_verdict,
    stress_verdict,
    stronger,
)
from ifcseis.codes import combinations
from ifcseis.codes.systems import steel, steel_members
from ifcseis.design.steel_bars import SteelBar
from ifcseis.idealise.frames.panel_zones import panel_sizes
from ifcseis.systems.steel.case import SteelCase
from ifcseis.systems.steel.design import SteelJoint
from ifcseis.text import Text, msg, numeral, symbols, term, translatable

RULES = RuleSet(
    "Steel frames", SteelCase, systems=translatable("steel-*, mixed"), needs=translatable("the solids and steel grades")
)
_MEMBER_TABLES = (steel.GAMMA_RE, steel_members.STRENGTHS, steel_members.CURVES, steel_members.BEAM_COLUMNS)
_IN_BASIC = "ΣMb/Vp ≤ 4/3·fv"


def _of_grade(grade: int) -> Text:
    return msg("grade {grade}", grade=numeral(grade))


@RULES.rule(
    "steel.plates",
    "8.3.2",
    "Plates of frame beams and columns",
    steel.COLUMN_PLATES,
    steel.BEAM_PLATES,
    steel.BEAM_WEBS,
)
def plates(case: SteelCase) -> Verdicts:
    """Width over thickness, by grade and times εk, for columns and the beams that are fixed to them.

    Fillets are ignored.
    """
    yield from _frame_plates(case, of_pipes=False)


@RULES.rule("steel.pipes", "8.3.2", "Walls of round frame members", steel.PIPE_COLUMNS)
def pipes(case: SteelCase) -> Verdicts:
    """Diameter over wall, by grade and times εk². Table 8.3.2 has no row for them, so JGJ 99 gives the limit."""
    yield from _frame_plates(case, of_pipes=True)


def _frame_plates(case: SteelCase, of_pipes: bool) -> Verdicts:
    grades = case.steel.grades
    if not grades.apply:
        return

    def kind_of(bar: SteelBar) -> Hashable:
        web = steel.beam_web_limit(grades.of(bar), bar.axial_ratio) if bar.member.form == "beam" else None
        return id(bar.section), bar.member.material, bar.storey, grades.of(bar), web

    framing = (*case.steel.frame_columns, *case.steel.frame_beams)
    bars = (max(bar.cuts, key=lambda cut: cut.section.area, default=bar) for bar in framing)
    for group in grouped_by((bar for bar in bars if (bar.section.profile.kind == "pipe") == of_pipes), kind_of):
        bar, grade = group[0], grades.of(group[0])
        if bar.member.form == "beam":
            web = steel.beam_web_limit(grade, bar.axial_ratio)
            limits = by_grade(steel.BEAM_PLATES.values, grade) | {"web": web, "box web": web}
        else:
            limits = by_grade(steel.COLUMN_PLATES.values, grade)
            limits["box web"] = limits["box"]
        limits["pipe"] = steel.PIPE_COLUMNS.values[grade - 1]
        about = [member for each in group for member in each.members]
        yield from for_all(plate_verdicts(bar, limits, _of_grade(grade)), about, len(group))


@RULES.rule("steel.column-slenderness", "8.3.1", "Column slenderness", steel.COLUMN_SLENDERNESS)
def column_slenderness(case: SteelCase) -> Verdicts:
    """Between what holds it in each direction, with the sway length of GB 50017 8.3.1 unless braces or walls act."""
    grades = case.steel.grades
    for column in case.steel.frame_columns if grades.apply else ():
        limit = steel.COLUMN_SLENDERNESS.values[grades.of(column) - 1] * column.steel.epsilon
        yield slenderness_verdict(column, term("column"), limit, "fail", _of_grade(grades.of(column)))


@RULES.rule(
    "steel.ungraded",
    "3.5.1",
    "Steel members with no seismic grade",
    steel_members.ELASTIC_PLATES,
    steel_members.STRUT_PLATES,
    steel_members.SLENDERNESS,
    standard="GB 50017",
)
def ungraded(case: SteelCase) -> Verdicts:
    """Secondary beams, cantilevers and posts, and every member of a building that has no grade.

    Plates that buckle before they yield are `not_checked`, since stresses are found on gross sections. Without a grade,
    the slenderness of columns should be within 150, and that of struts within 200 (7.4.6).
    """
    design, limits = case.steel, steel_members.SLENDERNESS.values
    graded = {id(bar) for bar in (*design.frame_columns, *design.frame_beams) if design.grades.apply}
    bars = [bar for bar in (*design.columns, *design.beams.values()) if id(bar) not in graded]
    if not design.grades.apply:
        struts = [brace for brace in design.braces.values() if not design.is_tension_only(brace)]
        for bar in (*design.frame_columns, *struts):
            yield slenderness_verdict(bar, term(bar.member.form), limits[bar.member.form], "warn")
        bars += struts
    message = msg("These plates buckle before they yield. Check them on their effective sections.")
    for group in grouped_by(bars, lambda bar: (id(bar.section), bar.member.material, bar.member.form, bar.storey)):
        bar, about = min(group, key=lambda bar: max(bar.slenderness)), [m for bar in group for m in bar.members]
        plates: Mapping[str, float] = steel_members.ELASTIC_PLATES.values
        if bar.member.form != "beam":
            in_strut = steel_members.strut_plates(max(bar.slenderness))
            plates = in_strut if bar.member.form == "brace" else {**plates, **_column_webs(in_strut)}
        if any(verdict.status == "fail" for verdict in plate_verdicts(bar, plates, "")):
            yield Verdict("not_checked", message, about, bar.storey)


def _column_webs(in_strut: Mapping[str, float]) -> dict[str, float]:
    """They may be pressed over their whole height."""
    uniform = steel_members.ELASTIC_PLATES.values["box"]
    return {"web": max(in_strut["web"], uniform), "box web": uniform}


@RULES.rule("steel.hinge-bracing", "8.3.3", "Side supports at beam hinges", steel.HINGE_SLENDERNESS)
def hinge_bracing(case: SteelCase) -> Verdicts:
    """Both flanges must be held where a frame beam yields (GB 55002 5.3.2). Closed sections need nothing.

    A beam that crosses an opening in a modelled slab is held against the slenderness of GB 50017 10.4.2, from its fixed
    end to the next member from the side. Elsewhere the flange braces or stiffeners are `not_checked`.
    """
    design, model = case.steel, case.response.model
    span_of = {bar: span for span in case.response.spans for bar in span.bars}
    has_open_sections = False
    for joint in design.joints if design.grades.apply else ():
        for (bar, end), (beam, _) in zip(joint.ends, joint.beams, strict=True):
            if beam.section.profile.kind in ("box", "pipe"):
                yield Verdict("pass", msg("Closed sections do not twist at their hinges."), beam.members, beam.storey)
                continue
            has_open_sections = True
            if bar not in design.beam_lengths.in_voids:
                continue
            span = span_of[bar]
            free = min(design.beam_lengths.sideways(bar) - model.segments[bar].to_faces[end], span.clear_length)
            fall = 1 if model.frame.bars.hinged[span.bars].any() else 2  # of the moment along the span, in Mp
            limit = steel.hinge_slenderness(1 - fall * free / span.clear_length) * beam.steel.epsilon
            radius = beam.section.least_radius
            formula = symbols("l1/iy = {length:.2f} m / {radius}", length=free, radius=millimetres(radius))
            measure = of_bar(beam, msg("The beam's slenderness beside its hinge"), free / radius, "{:.0f}", formula)
            yield advised(measure.at_most(limit, "fail"), msg("Hold both its flanges from the side, or make it a box."))
    if has_open_sections:
        message = msg(
            "Frame beams need both flanges held at their hinges, by slabs with knee braces or stiffeners. "
            "Check those in the design."
        )
        yield Verdict("not_checked", message)


@RULES.rule(
    "steel.members",
    "5.4.2",
    "Strength and stability of steel members",
    *_MEMBER_TABLES,
    steel.TRANSFER_COLUMN,
    steel.TRANSFER_BEAM,
    steel_members.COMPOSITE_FLANGE,
    *combinations.BASIC,
    basis="strength",
)
def members(case: SteelCase) -> Verdicts:
    """Axial force with both moments, shear, and buckling, on gross sections with βm = 1. The worst is given.

    The seismic combinations are held against f/γRE, and the basic ones against f.
    A beam under a concrete slab cannot buckle sideways; others can, between the members that meet them from the
    side, or over twice the length of a free cantilever. A beam takes the thrust of the braces that rise to it. Beams
    that carry columns, and the columns under them, take 1.5 times the earthquake. Composite action is not counted,
    but a beam under a cast slab is only a warning if it would carry the basic loads with full shear connection
    (GB 50017 14.2.1).
    A tapered or haunched member is checked section by section.
    """
    for column in case.steel.columns:
        yield _stresses(column, term("column"))
    for beam in case.steel.beams.values():
        verdict = _stresses(beam, term("beam"))
        yield _unless_composite(case, beam, verdict) if verdict.status == "fail" else verdict


def _stresses(bar: SteelBar, name: Text) -> Verdict:
    return stress_verdict(bar.cuts or [bar], name)


def _unless_composite(case: SteelCase, beam: SteelBar, failure: Verdict) -> Verdict:
    composite = case.steel.as_composite(beam)
    if composite is None or _stresses(composite, term("beam")).status == "fail":
        return failure
    doubt = msg("It stands only if it acts with its slab, and the model does not show the studs.")
    remedy = msg("Check it as a composite beam, or choose a section {ratio:.2f} times as strong.", ratio=failure.ratio)
    return failure.followed_by(doubt).changed(status="warn", remedy=remedy)


@RULES.rule("steel.strong-column", "8.2.5", "Strong columns", steel.STRONG_FACTORS, steel.STRONG_COLUMN, basis="forces")
def strong_column(case: SteelCase) -> Verdicts:
    """ΣWpc·(fyc − N/Ac) against η·ΣWpb·fyb in grades 1 to 3.

    Exempt are roof joints, joints with a brace, axial ratios up to 0.4, columns that carry the axial force of twice the
    earthquake, and storeys 25% stronger in that direction than the one above.
    """
    grade = case.steel.grades.forces
    if grade == 4:
        return
    eta, why = steel.STRONG_FACTORS.values[grade - 1], _of_grade(grade)
    bars_of = {id(column): lift.bars for lift, column in case.steel.framing}
    for joint in case.steel.joints:
        if joint.above is None:
            continue
        column, columns = joint.below, (joint.below, joint.above)
        if _is_exempt(case, joint, columns) or all(_stands_twice(case, each, bars_of[id(each)]) for each in columns):
            caveat = assumed_grade(column.members)
            yield Verdict("pass", msg("These joints are exempt."), column.members, column.storey, caveat=caveat)
            continue
        held = sum(_reduced_moment(each, joint.direction) for each in columns)
        beams = sum(beam.plastic_moment(0) for beam, _ in joint.beams)
        formula = symbols("ΣWpc·(fyc − N/Ac) / ΣWpb·fyb = {columns:.0f} / {beams:.0f} kN·m", columns=held, beams=beams)
        measure = of_bar(column, msg("The columns' strength over the beams'"), held / beams, "{:.2f}", formula)
        yield stronger(measure.at_least(eta, "fail", why))


def _is_exempt(case: SteelCase, joint: SteelJoint, columns: tuple[SteelBar, SteelBar]) -> bool:
    limits = steel.STRONG_COLUMN.values
    lower, upper = (case.response.axes[joint.axis].storeys[column.storey].capacity or 0.0 for column in columns)
    return (
        max(column.axial_ratio for column in columns) <= limits["exempt ratio"]
        or any(member.form == "brace" for member in joint.node.members)
        or lower >= limits["exempt strength"] * upper > 0
    )


def _stands_twice(case: SteelCase, column: SteelBar, bars: list[int]) -> bool:
    """N2 ≤ φ·Ac·f."""
    return case.steel.forces.of(bars, earthquakes=2.0).compression <= min(column.buckling_factors) * column.squash


def _reduced_moment(column: SteelBar, direction: int) -> float:
    """Wpc·(fyc − N/Ac)."""
    wpc = column.section.moduli[direction][1]
    return wpc * max(column.steel.fy - column.forces.axial / column.section.area, 0.0)


@RULES.rule("steel.panel-zone", "8.2.5", "Panel zones", steel.PANEL, steel.PANEL_VOLUME, basis="forces")
def panel_zone(case: SteelCase) -> Verdicts:
    """The web within a joint, against the beams' plastic moments, their design moments, and (hb + hc)/90.

    The first needs a seismic grade. The basic combinations have no γRE (GB 50017 12.3.3). Doubler plates are not read
    from the model; state them with `override.panel_thickness`.
    """
    grades = case.steel.grades
    psi, gamma_re = steel.PANEL.values[grades.forces - 1] if grades.apply else 0.0, steel.GAMMA_RE.values["strength"]
    for joint in case.steel.joints:
        column, profile = joint.below, joint.below.section.profile
        hc, effective = panel_sizes(column.section, joint.direction)
        if not hc or (profile.kind == "I" and profile.is_upright != (joint.direction == 0)):
            continue
        plate = effective / steel.PANEL_VOLUME.values.get(profile.kind, 1.0)
        thickness = max(plate, column.member.element.correction.panel_thickness or 0.0)
        hb = max(beam.section.depth - beam.section.profile.flange for beam, _ in joint.beams)
        vp_over_tw = hb * hc * effective / plate
        mpb = sum(beam.plastic_moment(0) for beam, _ in joint.beams)
        mb = sum(moment for _, moment in joint.beams)
        needs = {
            "ψ·ΣMpb/Vp ≤ 4/3·0.58·fy": psi * mpb / (vp_over_tw * 4 / 3 * 0.58 * column.steel.fy),
            "ΣMb/Vp ≤ 4/3·fv/γRE": mb * gamma_re / (vp_over_tw * 4 / 3 * column.steel.fv),
            _IN_BASIC: joint.unbalanced[0] / (vp_over_tw * 4 / 3 * column.steel.fv),
            "tw ≥ (hb + hc)/90": (hb + hc) / 90,
        }
        formula = max(needs, key=needs.__getitem__)
        measure = of_bar(column, msg("The panel zone's thickness"), thickness, _plate_thickness, formula)
        size = math.ceil(1000 * needs[formula])
        remedy = msg("Thicken it to {size} mm, and state that with override.panel_thickness.", size=size)
        verdict = advised(measure.at_least(needs[formula], "fail"), remedy)
        yield verdict.under(joint.unbalanced[1]) if formula == _IN_BASIC else verdict


def _plate_thickness(metres: float) -> Text:
    return symbols("{size:.1f} mm", size=1000 * metres)


@RULES.rule("steel.connections", "8.2.8", "Connections of steel members")
def connections(case: SteelCase) -> Verdicts:
    """Bolts, welds, splices, bases and stiffeners are not checked, nor are steel plate walls."""
    message = msg(
        "Connections, splices, column bases, stiffeners and deflection are not checked. Check them in the design."
    )
    yield Verdict("not_checked", message)
    if walls := [piece.wall for piece in case.response.model.pieces if piece.wall.material.family == "steel"]:
        yield Verdict("not_checked", msg("Steel plate walls are in the analysis, but are not checked."), walls)
