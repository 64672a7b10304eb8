"""Chimneys and rooftop towers."""

import math
from collections.abc import Sequence

from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.measure import Measure, assumed_grade, square_millimetres
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts, grouped_by
from ifcseis.codes import action, materials
from ifcseis.codes.systems import chimneys as code
from ifcseis.codes.systems import steel_members
from ifcseis.model.elements import Element, Member
from ifcseis.settings.rebar_notation import counted
from ifcseis.systems.chimney.stresses import Stresses, is_round, storey_of, stresses, wind_moments
from ifcseis.text import Text, msg, sentences, symbols, translatable

RULES = RuleSet(
    "Chimneys",
    AnalysedCase,
    systems=translatable("chimney, and any building with one on its roof"),
    needs=translatable("the solids and grades"),
)


@RULES.rule(
    "chimney.forces", "5.2.4", "Forces in a chimney", action.APPENDAGE_FACTOR, code.STEEL_DAMPING, basis="response"
)
def forces(case: AnalysedCase) -> Verdicts:
    """Gives the shear and moment at its foot, and what the higher modes or the building add. The report draws them.

    It is `not_checked`, for what else decides a shaft: heat, vertical action, openings, overall buckling and fixing.
    """
    for shaft in case.response.shafts:
        shear, moment = float(shaft.shears[:, 0].max()), float(shaft.moments[:, 0].max())
        at_foot = msg(
            "At its foot the shear is {shear:.1f} kN, and the moment {moment:.1f} kN·m.", shear=shear, moment=moment
        )
        if factor := shaft.amplification:
            compared = msg("That shear is {factor:.2f} times what it would be on the ground.", factor=factor)
        else:
            compared = msg("The first mode alone gives {share:.0%} of that shear.", share=shaft.first_mode_share)
        in_wind: Text = ""
        if wind := case.response.wind:
            in_wind = msg("The wind's moment there is {moment:.1f} kN·m.", moment=wind_moments(case, shaft, wind).max())
        left = msg(
            "Heat, second-order moments, vertical action, openings, overall buckling and its fixing are not checked."
        )
        yield Verdict("not_checked", sentences(at_foot, compared, in_wind, left), shaft.segments[:1], demand=moment)


@RULES.rule("chimney.stress", "5.4.2", "Stress in a chimney", code.GAMMA_RE, code.DIAGONAL_WIND, basis="strength")
def stress(case: AnalysedCase) -> Verdicts:
    """N/A + M/W on the gross section of each segment, against the design strength of concrete, brick or steel.

    It takes the worst of the earthquake and the wind, which may blow across the corners of a shaft that is not round.
    """
    for shaft in case.response.shafts:
        for at_foot in grouped_by(stresses(case, shaft), lambda each: each.segment):
            own = max(at_foot, key=lambda each: each.compression)
            about = [own.segment]
            if (strength := _strength(own.segment)) is None:
                yield Verdict("not_checked", msg("Only shafts of concrete, brick or steel are checked."), about)
                continue
            what, caveat = msg("The greatest compression"), assumed_grade(about)
            formula = "γRE·(N/A + M/W)" if own.is_seismic else "N/A + M/W"
            measure = Measure(what, own.compression, "{:.2f} MPa", about, own.storey, formula, caveat)
            verdict = measure.at_most(strength, "fail").under(own.combination)
            yield advised(verdict, msg("Make the shaft wider or thicker."))


def _strength(segment: Member) -> float | None:
    """In compression, in MPa."""
    material = segment.material
    if material.family == "concrete":
        return materials.fc(material.grade)
    if material.family == "masonry":
        return materials.masonry_f(material.unit, material.grade, material.mortar)
    if material.family == "steel":
        return steel_members.strengths(material.grade, _plate(segment)).f / 1000
    return None


def _plate(segment: Member) -> float:
    """The thickness of a tube."""
    return float(2 * segment.section.area / segment.outline.length)


@RULES.rule(
    "chimney.shell-buckling",
    "10.3.2",
    "Local buckling of a steel chimney",
    code.SHELL_BUCKLING,
    standard="GB 50051",
    basis="strength",
)
def shell_buckling(case: AnalysedCase) -> Verdicts:
    """N/A + M/W in a round steel shaft, against the stress at which its plate buckles.

    The steel is taken as cold, and as having no upright stiffeners and no allowance for corrosion.
    """
    for shaft in case.response.shafts:
        for at_foot in grouped_by(stresses(case, shaft), lambda each: each.segment):
            own = max(at_foot, key=lambda each: each.compression)
            segment, about = own.segment, [own.segment]
            if segment.material.family != "steel" or not is_round(segment):
                continue
            slenderness = segment.section.greatest_side / _plate(segment)
            fy = steel_members.strengths(segment.material.grade, _plate(segment)).fy
            limit = code.shell_buckling(slenderness, own.direct_share, fy, steel_members.MODULUS) / 1000
            what, why = msg("The greatest compression"), symbols("σcrt, D/t = {ratio:.0f}", ratio=slenderness)
            measure = Measure(what, own.compression, "{:.2f} MPa", about, own.storey, caveat=assumed_grade(about))
            verdict = measure.at_most(limit, "fail", why).under(own.combination)
            yield advised(verdict, msg("Make the shaft wider or thicker."))


@RULES.rule(
    "chimney.tension",
    "5.4.2",
    "Vertical steel in a chimney",
    code.ECCENTRICITY,
    code.WIND_ECCENTRICITY,
    needs=translatable("stated bars"),
    basis="strength",
)
def tension(case: AnalysedCase) -> Verdicts:
    """Even bars that would take the greatest tension of the gross section all round, against the stated `bars`.

    Without them, concrete is `not_checked`. Brick needs none while its eccentricity is within 0.9 of its half width,
    or 0.6 under wind, and is a warning past that.
    """
    for shaft in case.response.shafts:
        elements = [segment.element for segment in shaft.segments if segment.material.family in ("concrete", "masonry")]
        for element in dict.fromkeys(elements):
            own = [each for each in stresses(case, shaft) if each.segment.element is element]
            yield _tension_verdict(case, element, own)


def _tension_verdict(case: AnalysedCase, element: Element, own: Sequence[Stresses]) -> Verdict:
    fy, usual = materials.REBAR_FY.values, case.project.materials.rebar or "HPB300"
    rebar = counted(element.correction.bars) if element.correction.bars else []
    grade = min((each.grade or usual for each in rebar), key=fy.__getitem__, default=usual)
    worst = max(own, key=lambda each: each.tension * each.segment.section.area)
    needed = max(worst.tension, 0.0) * worst.segment.section.area / fy[grade]
    about, area = [element], square_millimetres(needed)
    if rebar:
        what = msg("The vertical steel that it needs")
        measure = Measure(what, needed, square_millimetres, about, worst.storey, "σt·A/fy")
        verdict = measure.provided(sum(each.number * math.pi * each.diameter**2 / 4 for each in rebar))
    elif element.material.family == "masonry":
        limits = {True: code.ECCENTRICITY.values, False: code.WIND_ECCENTRICITY.values}
        worst = max(own, key=lambda each: each.eccentricity / limits[each.is_seismic])
        measure = Measure(
            msg("The eccentricity over the half width"), worst.eccentricity, about=about, storey=worst.storey
        )
        remedy = msg("Provide {area} {steel}.", area=area, steel=grade)
        verdict = advised(measure.at_most(limits[worst.is_seismic], "warn"), remedy)
    elif needed:
        message = msg("It needs {area} of vertical {steel}. Give its bars.", area=area, steel=grade)
        verdict = Verdict("not_checked", message, about, worst.storey, needed)
    else:
        verdict = Verdict("pass", msg("No part of it is in tension."), about, worst.storey)
    if rebar or verdict.status != "pass":
        verdict.needs = {"total_mm2": 1e6 * needed}
    return verdict.under(worst.easing)


@RULES.rule("chimney.brick", "3.2.2", "Where a chimney may be of brick", code.BRICK, standard="GB 50051")
def brick(case: AnalysedCase) -> Verdicts:
    """A brick chimney that stands alone may be 60 m high. It is barred at intensity 9, and at 8 on site III or IV."""
    structure, hazard = case.structure, case.hazard
    if structure.system != "chimney" or not (own := _of_masonry(structure.chimneys[0])):
        return
    if code.allows_brick(hazard.intensity, hazard.site_class):
        measure = Measure(msg("The brick chimney's height"), structure.height, "{:.1f} m", own)
        verdict = measure.at_most(code.BRICK.values["height"], "fail")
    else:
        verdict = Verdict("fail", msg("A brick chimney is not allowed at this intensity and on this site."), own)
    yield advised(verdict, msg("Build it of reinforced concrete or steel."))


@RULES.rule("chimney.plain-masonry", "13.3.3", "Masonry chimneys on a roof", code.PLAIN_ON_ROOF)
def plain_masonry(case: AnalysedCase) -> Verdicts:
    """Masonry that rises over a roof should have vertical bars, whatever its stresses."""
    if case.structure.system == "chimney":
        return
    for segments in case.structure.chimneys:
        if plain := [element for element in _of_masonry(segments) if not element.correction.bars]:
            message = msg("This masonry chimney rises over the roof, and no vertical bars are stated.")
            remedy = msg("Give it vertical bars, and state them as bars.")
            yield Verdict("warn", message, plain, storey_of(case, segments[0]), remedy=remedy)


def _of_masonry(segments: Sequence[Member]) -> list[Element]:
    return list(dict.fromkeys(segment.element for segment in segments if segment.material.family == "masonry"))
