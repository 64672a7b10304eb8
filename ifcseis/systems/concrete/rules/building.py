"""Concrete buildings as wholes."""

import numpy as np

from ifcseis.actions.figures import as_fraction
from ifcseis.actions.frames.dual_action import DUAL
from ifcseis.checks.cases import Case
from ifcseis.checks.measure import Measure, assumed_grade
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import action
from ifcseis.codes.systems import concrete, rc_grades, rc_walls, steel
from ifcseis.codes.topics import regularity
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.text import Text, category_name, msg, numeral, sentences, site_class_name, symbols, term, translatable

HEIGHT_RULES = RuleSet("Concrete buildings", Case, systems=translatable("rc-*"))
RULES = RuleSet("Concrete and steel buildings: the analysis", FrameCase)


@HEIGHT_RULES.rule("concrete.height", "6.1.1", "Greatest height", concrete.MAX_HEIGHT, concrete.MAX_HEIGHT_1989)
def height(case: Case) -> Verdicts:
    """From the outside ground to the main roof, by system and acceleration. Category A counts one intensity up.

    The weaker direction governs. Where the frame takes over 80% of the overturning along an axis, or half of the
    storeys have no wall that way, the limit is a frame's. From 50% to 80% it falls evenly to a frame's, and a height
    over a frame's is a warning (JGJ 3 8.1.3).
    """
    structure, pga = case.structure, pga_for_height(case)
    if structure.system not in concrete.MAX_HEIGHT.values:
        return
    limit, of_frame = greatest_height(case, pga), concrete.max_height(case.project.edition, "rc-frame", pga)
    measure = Measure(msg("The height"), round(structure.height, 3), "{:.2f} m")
    if not (weaker := _weaker_axis(case)):
        yield measure.at_most(limit, "fail", msg("{system} at {pga:.2f}g", system=term(structure.system), pga=pga))
        return
    why = msg("at {pga:.2f}g, with the frame taking most of the overturning along {axis}", pga=pga, axis=weaker[0])
    verdict = measure.at_most(limit, "fail", why) if measure.value > limit else measure.at_most(of_frame, "warn", why)
    yield advised(verdict, msg("Add walls along {axis} over the whole height, or build lower.", axis=weaker[0]))


def pga_for_height(case: Case) -> float:
    hazard = case.hazard
    return max(hazard.pga, action.PGA.values[hazard.measures_intensity][0]) if hazard.category == "A" else hazard.pga


def _weaker_axis(case: Case) -> tuple[str, float] | None:
    """The axis along which a building with walls leans on its frame for over half, and the frame's share there."""
    if not (isinstance(case, FrameCase) and case.structure.system in DUAL):
        return None
    axis, share = max(zip("xy", case.response.frame_reliance, strict=True), key=lambda pair: pair[1])
    return (axis, share) if share > rc_grades.FRAME_SHARE.values["graded as frame"] else None


def greatest_height(case: Case, pga: float) -> float:
    own, of_frame = (concrete.max_height(case.project.edition, s, pga) for s in (case.structure.system, "rc-frame"))
    if not (weaker := _weaker_axis(case)):
        return own
    shares = rc_grades.FRAME_SHARE.values
    return round(float(np.interp(weaker[1], (shares["graded as frame"], shares["frame"]), (own, of_frame))), 1)


@HEIGHT_RULES.rule("concrete.beyond-grade-1", "6.1.3", "Measures beyond grade 1", concrete.MAX_HEIGHT)
def beyond_grade_1(case: Case) -> Verdicts:
    """`not_checked` where the code asks for more than its tables give (GB 55002 2.3.2, 5.2.1).

    That is categories A and B at intensity 9, and a building too high for the intensity that its category or site
    raises it to.
    """
    hazard, height = case.hazard, round(case.structure.height, 3)
    if case.structure.system not in concrete.MAX_HEIGHT.values:
        return
    raised = max(hazard.measures_intensity, hazard.detailing_intensity)
    limit = greatest_height(case, action.PGA.values[raised][0])
    if hazard.intensity == 9 and hazard.category in "AB":
        cause = msg(
            "Category {category} at intensity 9 needs more than the tables give.",
            category=category_name(hazard.category),
        )
    elif raised > hazard.intensity and height > limit:
        cause = msg(
            "Its measures are those of intensity {intensity}, where the grades end at {limit:.0f} m.",
            intensity=raised,
            limit=limit,
        )
    else:
        return
    needs = msg("It shall be detailed beyond grade 1, as by the special grade of JGJ 3 3.10. That is not checked.")
    yield Verdict("not_checked", sentences(cause, needs))


@RULES.rule("frame.seismic-grade", "6.1.2", "Seismic grade", concrete.FRAME_GRADE, rc_grades.GRADES)
def seismic_grade(case: FrameCase) -> Verdicts:
    """States the grade for member forces, by category, and the grade for detailing, which also follows the site."""
    hazard, response = case.hazard, case.response
    if not response.has_grade:
        return
    values = {
        "grade": numeral(response.grades.frame),
        "intensity": hazard.measures_intensity,
        "category": category_name(hazard.category),
        "detailing": numeral(response.detailing.frame),
        "detailing_intensity": hazard.detailing_intensity,
        "site_class": site_class_name(hazard.site_class),
    }
    if response.limbs:
        message = msg(
            "Seismic grade {grade} and {wall_grade} for walls (intensity {intensity} for category {category}); "
            "for detailing {detailing} and {wall_detailing} for walls "
            "(intensity {detailing_intensity} on site {site_class}).",
            wall_grade=numeral(response.grades.wall),
            wall_detailing=numeral(response.detailing.wall),
            **values,
        )
    else:
        message = msg(
            "Seismic grade {grade} (intensity {intensity} for category {category}); "
            "for detailing {detailing} (intensity {detailing_intensity} on site {site_class}).",
            **values,
        )
    yield Verdict("pass", message)


@RULES.rule(
    "frame.drift",
    "5.5.1",
    "Elastic storey drift",
    concrete.DRIFT,
    steel.DRIFT,
    concrete.DRIFT_1989,
    action.ALPHA_MAX,
    action.TG,
    action.LONGEST_PERIOD,
    basis="response",
)
def drift(case: FrameCase) -> Verdicts:
    """The largest drift at any column or wall edge, scaled for the least storey shear and for P-delta.

    The limit is 1/250 for steel, 1/550 for concrete frames, 1/1000 for walls, tubes and transfers, and 1/800 for other
    systems. Along an axis where the walls do little or nothing, it is a frame's.
    """
    for storey, axis, own in case.concrete_responses():
        drifts, limit = own.design_drifts, case.drift_limit_along(axis)
        if drifts is None or own.drifts is None or case.response.system is None:
            message = msg("Nothing runs from floor to floor here, so the drift is unknown.")
            yield Verdict("not_checked", message, storey=storey)
            continue
        probes, worst = case.response.system.probes[storey], int(np.argmax(own.drifts))
        flagged = probes.members
        if drifts[worst] > limit:
            flagged = [members for members, value in zip(probes.members, drifts, strict=True) if value > limit]
        columns = [member for members in flagged for member in members]
        height_mm = 1000 * probes.heights[worst]
        formula = symbols(
            "Δu/h = {factor:.2f} × {drift:.2f} mm / {height:.0f} mm",
            factor=drifts[worst] / own.drifts[worst],
            drift=own.drifts[worst] * height_mm,
            height=height_mm,
        )
        what = msg("The drift along {axis}", axis=axis)
        measure = Measure(what, float(drifts[worst]), as_fraction, columns, storey, formula, assumed_grade(columns))
        remedy = msg("Make the storey {ratio:.2f} times as stiff along {axis}.", ratio=measure.value / limit, axis=axis)
        yield advised(measure.at_most(limit, "fail"), remedy)


@RULES.rule(
    "frame.min-shear",
    "5.2.5",
    "Least storey shear",
    action.MIN_SHEAR,
    concrete.PERIOD_REDUCTION,
    concrete.RIGID_ZONE,
    action.TOP_FORCE_1989,
    basis="response",
)
def min_shear(case: FrameCase) -> Verdicts:
    """Shear-to-weight against λ. A shortfall is a warning, and forces and drifts are scaled up to comply."""
    for storey, axis, own in case.storey_responses():
        if not own.least_shear_coefficient:
            continue
        what, shear = msg("Shear-to-weight along {axis}", axis=axis), own.shear * own.force_factor
        formula = symbols("V/ΣG = {shear:.1f} / {weight:.0f} kN", shear=shear, weight=own.carried)
        measure = Measure(what, shear / own.carried, "{:.2%}", storey=storey, formula=formula)
        why: Text = ""
        if own.min_shear_factor > 1 + 1e-9:
            why = msg("forces and drifts are scaled by {factor:.2f}", factor=own.min_shear_factor)
        yield measure.at_least(own.least_shear_coefficient, "warn", why)


@RULES.rule("frame.p-delta", "3.6.3", "P-delta", action.P_DELTA, basis="response")
def p_delta(case: FrameCase) -> Verdicts:
    """Past θ = 0.1 is a warning, and the storey's forces and drifts are amplified by 1/(1−θ). From 0.5 it fails."""
    for storey, axis, own in case.concrete_responses():
        if own.theta is None:
            continue
        formula = symbols(
            "θ = ΣG/(K·h) = {weight:.0f} / ({stiffness:.0f} × {height:.2f})",
            weight=own.carried,
            stiffness=own.stiffness,
            height=storey.height,
        )
        what = msg("The stability coefficient along {axis}", axis=axis)
        measure = Measure(what, own.theta, "{:.3f}", storey=storey, formula=formula)
        why = msg("effects are amplified by {factor:.2f}", factor=own.p_delta_factor) if own.p_delta_factor > 1 else ""
        yield measure.at_most(action.P_DELTA.values, "fail" if own.theta >= 0.5 else "warn", why)


@RULES.rule(
    "frame.second-order", "5.4.3", "Second-order effects", action.SECOND_ORDER, standard="JGJ 3", basis="response"
)
def second_order(case: FrameCase) -> Verdicts:
    """States the factors on a tall concrete building with stiffness-to-weight under 20, or 2.7 with walls."""
    for storey, axis, own in case.concrete_responses():
        if own.cracked_p_delta_factor > 1:
            message = msg(
                "For second-order effects along {axis}, drifts are raised by {drifts:.2f} and forces by {forces:.2f}.",
                axis=axis,
                drifts=own.p_delta_factor,
                forces=own.cracked_p_delta_factor,
            )
            yield Verdict("pass", message, storey=storey, demand=own.cracked_p_delta_factor)


@RULES.rule(
    "frame.stiffness-to-weight",
    "5.4.4",
    "Stiffness-to-weight",
    regularity.STIFFNESS_TO_WEIGHT,
    steel.STIFFNESS_TO_WEIGHT,
    regularity.TALL,
    standard="JGJ 3",
    basis="response",
)
def stiffness_to_weight(case: FrameCase) -> Verdicts:
    """Tall frames (10 storeys, or over 24 m) need K·h/ΣG of at least 10, with G = 1.2 dead + 1.4 live.

    Along an axis with walls, the whole needs EJd/(H²·ΣG) of at least 1.4. Steel needs 5, or 0.7 with bracing (JGJ 99).
    """
    if not case.is_tall:
        return
    is_steel, of_steel = case.structure.system.startswith("steel-"), steel.STIFFNESS_TO_WEIGHT.values
    as_frames = [axis for axis in "xy" if case.system_along(axis) in ("rc-frame", "steel-frame")]
    least = of_steel["braced"] if is_steel else rc_walls.STABILITY.values
    for axis, ratio in zip("xy", case.response.stability, strict=True):
        if axis not in as_frames:
            what = msg("Stiffness-to-weight along {axis}", axis=axis)
            yield Measure(what, ratio, formula="EJd/(H²·ΣG)").at_least(least, "fail")
    least = of_steel["frame"] if is_steel else regularity.STIFFNESS_TO_WEIGHT.values["least"]
    for storey, axis, own in case.concrete_responses():
        if own.stiffness_to_weight is None or axis not in as_frames:
            continue
        formula = symbols(
            "K·h/ΣG = {stiffness:.0f} × {height:.2f} / {weight:.0f}",
            stiffness=own.stiffness,
            height=storey.height,
            weight=(own.stiffness or 0) * storey.height / own.stiffness_to_weight,
        )
        what = msg("Stiffness-to-weight along {axis}", axis=axis)
        yield Measure(what, own.stiffness_to_weight, "{:.1f}", storey=storey, formula=formula).at_least(least, "fail")


@RULES.rule(
    "frame.period-ratio",
    "3.4.5",
    "Period ratio",
    regularity.PERIOD_RATIO,
    regularity.WITH_TRANSFER,
    regularity.TALL,
    standard="JGJ 3",
    basis="response",
)
def period_ratio(case: FrameCase) -> Verdicts:
    """In tall buildings, the first torsional period over the first swaying one must be within 0.9.

    With a transfer, it must be within 0.85.
    """
    if not (case.is_tall and case.response.system):
        return
    if (ratio := case.response.system.period_ratio) is None:
        message = msg("No mode is mainly torsion, so there is no period ratio. Check each tower by itself.")
        yield Verdict("not_checked", message)
    else:
        most = (
            regularity.WITH_TRANSFER.values["period ratio"]
            if case.has_tall_transfer
            else regularity.PERIOD_RATIO.values
        )
        yield Measure(msg("The period ratio"), ratio, formula="Tt/T1").at_most(most, "fail")


@RULES.rule("frame.mass-ratio", "3.5.6", "Mass ratio", regularity.MASS_RATIO, regularity.TALL, standard="JGJ 3")
def mass_ratio(case: FrameCase) -> Verdicts:
    """In tall buildings, a floor should weigh no more than 1.5 times the one below."""
    if not case.is_tall:
        return
    for storey in case.structure.storeys:
        if ratio := case.weights.mass_ratio(storey):
            weight = case.weights.of_storey[storey].weight
            formula = symbols("{weight:.0f} / {below:.0f} kN", weight=weight, below=weight / ratio)
            measure = Measure(msg("The mass ratio"), ratio, storey=storey, formula=formula)
            yield measure.at_most(regularity.MASS_RATIO.values, "warn")


@RULES.rule("frame.concrete-infill", "3.7.4", "Concrete walls taken as infill")
def concrete_infill(case: FrameCase) -> Verdicts:
    """Warns of concrete walls that were left out of the model for their flag, their name or their company."""
    for wall in case.members_as("infill"):
        if wall.material.family == "concrete" and not (wall.element.role_stated or wall.material.family_assumed):
            message = msg(
                "These concrete walls are taken as not bearing, so only their weight is counted. If they "
                "are cast against the frame they act as shear walls, and this analysis does not hold. "
                "State their role."
            )
            yield Verdict("warn", message, [wall], case.structure.graph.storeys_of(wall)[0])
