"""Beams, coupling beams and spandrels whose rebar is modelled or stated."""

from ifcseis.checks.concrete_measures import (
    KILONEWTONS,
    MOMENT,
    PERCENT,
    hoop_verdicts,
    per_metre,
    size_of,
    strength_of,
    worst_of,
)
from ifcseis.checks.measure import square_millimetres
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import combinations
from ifcseis.codes.systems import rc_detailing, rc_grades, rc_sections
from ifcseis.codes.systems.rc_sections import NO_FLANGE, Flange
from ifcseis.design.cages import Hoops, Layer, rebar_area
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.concrete.design.beams.beam import BeamDesign, Loading
from ifcseis.text import Text, msg, numeral, symbols, translatable

RULES = RuleSet("Bars in beams", FrameCase, needs=translatable("bars, modelled or stated"))


@RULES.rule(
    "bars.beam-flexure",
    "5.4.2",
    "Beam bending strength",
    rc_sections.FLEXURE,
    rc_sections.GAMMA_RE,
    rc_sections.FLANGE,
    *combinations.BASIC,
    combinations.REDISTRIBUTION,
    basis="strength",
)
def flexure(case: FrameCase) -> Verdicts:
    """Hogging at each face, and sagging at each face and at its peak in the span, against Mu/γRE.

    The basic combinations are redistributed, and are held against Mu with a cast slab as the flange.
    A modelled bar counts at a face if it runs from within the support to 0.3 m into the span. Anchorage is not checked.
    """
    for beam in case.design.beams_with_rebar:
        if verdicts := [v for own in beam.sections for loading in own.loadings for v in _bending(own, loading)]:
            yield worst_of(verdicts)


def _bending(beam: BeamDesign, loading: Loading) -> Verdicts:
    top, bottom, names = beam.cage.top, beam.cage.bottom, loading.names
    places: list[tuple[Text, float, str, Layer, Layer | None, Flange]] = []
    for end in (0, 1):
        upper, lower = top[end] if top else None, bottom[2 * end] if bottom else None
        if upper:
            places.append(
                (msg("The hogging moment"), loading.hogging[end], names.hogging[end], upper, lower, NO_FLANGE)
            )
        if lower:
            sags = msg("The sagging moment")
            places.append((sags, loading.sagging[2 * end], names.sagging[2 * end], lower, upper, loading.flange))
    if bottom:
        peaks = msg("The greatest sagging moment in the span")
        places.append((peaks, loading.sagging[1], names.sagging[1], bottom[1], None, loading.flange))
    section, gamma = beam.section, loading.gamma("beam")
    for what, moment, name, layer, pressed, flange in (place for place in places if place[1] > 0):
        as_rectangle = section.beam_moment(layer.force, pressed.force if pressed else 0.0, layer.steel.fy)
        strength = max(as_rectangle, section.flanged_moment(layer.force, layer.steel.fy, flange)) / gamma
        why = msg("{area} of {steel}", area=square_millimetres(layer.area), steel=layer.steel.name)
        verdict = strength_of(beam, what, moment, MOMENT).at_most(strength, "fail", why).under(name)
        if verdict.status != "pass":
            needed = section.flanged_steel(gamma * moment, layer.steel.fy, flange)[0]
            verdict = advised(verdict, msg("Provide {amount}.", amount=square_millimetres(needed)))
        yield verdict


@RULES.rule(
    "bars.beam-shear",
    "6.2.4",
    "Beam shear strength",
    rc_sections.SHEAR,
    rc_sections.STATIC_SHEAR,
    rc_grades.FACTORS,
    rc_sections.REAL_BARS,
    basis="strength",
)
def shear(case: FrameCase) -> Verdicts:
    """The close hoops against the design shear at the face, and the widest against that at the end of the zone."""
    for beam in case.design.beams_with_rebar:
        if hoops := beam.cage.hoops:
            yield worst_of(v for own in beam.sections for each in own.loadings for v in _shears(own, each, hoops))


def _shears(beam: BeamDesign, loading: Loading, hoops: Hoops) -> Verdicts:
    (by_concrete, length), zone = loading.resistance(beam.section, beam.couples_deeply), beam.hoop_zone(0.0).length
    places = (
        (msg("The design shear at the face"), loading.shear, hoops.spacing_at_ends(zone)),
        (msg("The design shear in the span"), beam.shear_past(zone, loading), hoops.wide),
    )
    for what, force, spacing in places:
        by_hoops = rc_sections.hoop_strength(hoops.steel.fy) * hoops.per_metre(0, spacing) * length
        why = msg("concrete {concrete:.0f} kN, hoops {hoops:.0f} kN", concrete=by_concrete, hoops=by_hoops)
        strength = (by_concrete + by_hoops) / loading.gamma("shear")
        verdict = strength_of(beam, what, force, KILONEWTONS).at_most(strength, "fail", why)
        if verdict.status != "pass":
            verdict = advised(verdict, msg("Provide {amount}.", amount=per_metre(beam.hoops_needed(hoops.steel))))
        yield verdict.under(loading.names.shear)


@RULES.rule(
    "bars.beam-ratios",
    "6.3.3",
    "Beam steel ratios",
    rc_detailing.ZONE_DEPTH,
    rc_detailing.BOTTOM_OVER_TOP,
    rc_detailing.LEAST_BEAM_STEEL,
    rc_detailing.END_STEEL,
    rc_detailing.LEAST_STATIC_STEEL,
    rc_detailing.TRANSFER_BEAMS,
)
def ratios(case: FrameCase) -> Verdicts:
    """The least steel; and where a beam meets a frame, the compression zone, bottom over top steel, and 2.5% at most.

    Cantilevers and secondary beams need 0.2% where they are in tension, and transfer beams more (GB 55008 4.4.10).
    """
    for beam in case.design.beams_with_rebar:
        yield from _least_steel(beam)
        top, bottom, section = beam.cage.top, beam.cage.bottom, beam.section
        if not (top and beam.framed_ends):
            continue
        measure = size_of(beam, msg("The top steel ratio"), _top_ratio(beam), PERCENT)
        yield measure.at_most(rc_detailing.END_STEEL.values, "warn")
        if bottom and not beam.couples and beam.grade < 4:
            ends = [(top[end], bottom[2 * end]) for end in beam.framed_ends]
            depth = max(section.zone_depth(upper.force, lower.force) for upper, lower in ends)
            measure = strength_of(beam, msg("The compression zone x/h0"), depth, "{:.2f}")
            yield measure.at_most(rc_detailing.ZONE_DEPTH.values[beam.grade - 1], "fail")
            share = min(lower.area / upper.area if upper.area else 1.0 for upper, lower in ends)
            measure = size_of(beam, msg("Bottom over top steel"), share, "{:.2f}")
            yield measure.at_least(rc_detailing.BOTTOM_OVER_TOP.values[beam.grade - 1], "fail")


def _least_steel(beam: BeamDesign) -> Verdicts:
    top, bottom, places = beam.cage.top, beam.cage.bottom, []
    hogged = [end for end in (0, 1) if beam.hogging[end] > 0 and not beam.loadings[0].eased[end]]
    if top and (ends := beam.framed_ends or hogged):
        weakest = min((top[end] for end in ends), key=lambda layer: layer.area)
        places.append((msg("The top steel"), weakest, "span" if beam.couples else "support"))
    if bottom and (beam.loadings[0].sways or beam.sagging[1] > 0):
        places.append((msg("The mid-span steel"), bottom[1], "span"))
    for what, layer, place in places:
        measure = size_of(beam, what, layer.area, square_millimetres)
        yield measure.at_least(beam.least(place, layer.steel), "fail", _as_transfer(beam))


def _as_transfer(beam: BeamDesign) -> Text:
    return msg("a transfer beam, by GB 55008 4.4.10") if beam.has_transfer_minimums else ""


def _top_ratio(beam: BeamDesign) -> float:
    return max((layer.area for layer in beam.cage.top or ()), default=0.0) / (beam.section.b * beam.section.h0)


@RULES.rule("bars.beam-through", "6.3.4", "Bars along the whole of a beam", rc_detailing.THROUGH_BARS)
def through(case: FrameCase) -> Verdicts:
    """Each face of a frame beam needs two 12 mm bars throughout; in grades 1 and 2, two of 14 mm and a quarter of the
    steel at its ends.
    """
    for beam in case.design.beams_with_rebar:
        cage, (diameter, share) = beam.cage, rc_detailing.THROUGH_BARS.values[beam.grade - 1]
        if beam.couples or not (beam.framed_ends and cage.top and cage.top_in_span and cage.bottom):
            continue
        faces = (
            (msg("The top steel that runs through"), cage.top_in_span, cage.top),
            (msg("The bottom steel that runs through"), cage.bottom[1], cage.bottom),
        )
        for what, middle, layers in faces:
            least = max(2 * rebar_area(diameter), share * max(layer.area for layer in layers))
            why = msg("grade {grade}", grade=numeral(beam.grade))
            yield size_of(beam, what, middle.area, square_millimetres).at_least(least, "fail", why)


@RULES.rule(
    "bars.beam-hoops",
    "6.3.3",
    "Close hoops in beams",
    rc_detailing.BEAM_HOOPS,
    rc_detailing.STOUT_HOOPS,
    rc_detailing.BEAM_LEGS,
    rc_detailing.TRANSFER_HOOPS,
    rc_detailing.TRANSFER_BEAMS,
)
def hoops(case: FrameCase) -> Verdicts:
    """Diameter, spacing and distance between legs, over the zone at each end that meets a frame.

    In a coupling beam that is all of it. A transfer beam needs 10 mm at 100 mm, and a least ratio (GB 55008 4.4.10).
    """
    for beam in case.design.beams_with_rebar:
        if not ((own := beam.cage.hoops) and beam.confined_ends):
            continue
        zone = beam.hoop_zone(_top_ratio(beam))
        spacing = own.wide if beam.couples else max(own.spacing_at(end, zone.length) for end in beam.confined_ends)
        yield from hoop_verdicts(beam, beam.grade, own, zone, spacing)
        apart, diameters = rc_detailing.BEAM_LEGS.values[beam.grade - 1]
        measure = size_of(beam, msg("The distance between legs"), own.legs_apart(0, beam.section.b))
        yield measure.at_most(max(apart, diameters * own.diameter), "warn")
        if beam.has_transfer_minimums:
            yield _hoop_ratio(beam, own, spacing, beam.least_hoops(own.steel, at_ends=True), _as_transfer(beam))


@RULES.rule(
    "bars.beam-span-hoops",
    "11.3.9",
    "Hoops along beams",
    rc_detailing.SPAN_HOOPS,
    rc_detailing.STATIC_HOOPS,
    standard="GB 50010",
    basis="forces",
)
def span_hoops(case: FrameCase) -> Verdicts:
    """Along a frame beam, Asv/(b·s) must reach 0.26 to 0.30 times ft/fyv, within twice the spacing allowed at its ends.

    Other beams need 0.24 times, where the concrete alone cannot take their shear (9.2.9).
    """
    for beam in case.design.beams_with_rebar:
        if beam.couples or not (own := beam.cage.hoops):
            continue
        if beam.framed_ends or beam.hoops_needed(own.steel):
            yield _hoop_ratio(beam, own, own.wide, beam.least_hoops(own.steel), "")
        if beam.framed_ends:
            widest = round(2 * beam.hoop_zone(0.0).spacing, 3)
            yield size_of(beam, msg("The hoops' widest spacing"), own.wide).at_most(widest, "warn")


def _hoop_ratio(beam: BeamDesign, hoops: Hoops, spacing: float, least: float, why: Text) -> Verdict:
    width, area = beam.section.b, hoops.per_metre(0, spacing)
    formula = symbols("Asv/(b·s) = {area} / {width:.0f} mm", area=per_metre(area), width=1000 * width)
    measure = strength_of(beam, msg("The ratio of hoop steel"), area / width, "{:.3%}", formula)
    return advised(measure.at_least(least / width, "fail", why), msg("Provide {amount}.", amount=per_metre(least)))
