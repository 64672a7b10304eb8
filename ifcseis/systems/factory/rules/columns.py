"""The concrete and brick columns of factories and halls."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ifcseis.actions.figures import as_fraction
from ifcseis.checks.concrete_measures import (
    KILONEWTONS,
    PERCENT,
    past_simplified_method,
    per_metre,
    shear_limit,
    size_of,
    static_shear_limit,
    strength_of,
    with_needs,
    worst_of,
)
from ifcseis.checks.measure import millimetres, square_millimetres
from ifcseis.checks.remedies import Dimension, advised, larger, larger_or_stronger
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import materials
from ifcseis.codes.systems import factory, masonry_statics, rc_detailing, rc_sections
from ifcseis.codes.systems.rc_sections import Concrete, RcSection
from ifcseis.codes.topics import rare
from ifcseis.codes.topics.cranes import TROLLEY
from ifcseis.codes.wind import ALONG_THE_WIND
from ifcseis.design.cages import Hoops
from ifcseis.model.marks import ColumnFigures
from ifcseis.systems.factory.case import FactoryCase
from ifcseis.systems.factory.design.actions import Action
from ifcseis.systems.factory.design.steps import StepDesign
from ifcseis.systems.factory.layout import BRICK
from ifcseis.text import msg, symbols, translatable

RULES = RuleSet("Factories and halls: columns", FactoryCase, needs=translatable("the solids and grades"))
_REBAR = translatable("bars, modelled or stated")
_TO_HOOP = 0.03


def _steps(case: FactoryCase, *families: str) -> Iterator[StepDesign]:
    return (design for design in case.steps if design.column.family in families)


@RULES.rule(
    "factory.column-flexure",
    "9.1.7",
    "Concrete columns in bending",
    rc_sections.FLEXURE,
    factory.EFFECTIVE_LENGTHS,
    TROLLEY,
    ALONG_THE_WIND,
    basis="strength",
)
def flexure(case: FactoryCase) -> Verdicts:
    """The steel that each step needs, with second-order effects: against its bars, or without them against 5%.

    No face needs less than 0.2%. An inner column is also taken with a crane on one side only. The basic combinations
    count too, with γRE = 1.
    """
    limits, across, along = rc_detailing.COLUMN_STEEL.values, case.layout.across, case.layout.along
    for own in _steps(case, "concrete"):
        least = limits["least on a side"] * own.area
        if rebar := own.cage.rebar:
            yield worst_of(_face_verdict(own, axis, *own.face_needed(axis, rebar.steel), least) for axis in (0, 1))
            continue
        (a, first), (b, second) = (own.face_needed(axis, case.reinforcement.steel) for axis in (across, along))
        a, b = max(a, least), max(b, least)
        total = 2 * (a + b) - min(a, b)
        governing, action = (across, first) if a >= b else (along, second)
        formula = msg("As for M = {moment:.0f} kN·m", moment=action.moment)
        measure = strength_of(own, msg("The steel ratio that the column needs"), total / own.area, PERCENT, formula)
        verdict = larger(measure.at_most(limits["most"], "fail"), Dimension.DEPTH, own.depth(governing), 2)
        needs = msg("It needs {area}.", area=square_millimetres(total))
        verdict.figures = ColumnFigures(a, b, total) if across == 1 else ColumnFigures(b, a, total)
        yield with_needs(verdict, needs, total_mm2=total, face_mm2=max(a, b)).under(action.combination)


def _face_verdict(own: StepDesign, axis: int, needed: float, action: Action, least: float = 0.0) -> Verdict:
    formula = msg("As for M = {moment:.0f} kN·m", moment=action.moment)
    measure = strength_of(own, msg("The steel that a face needs"), max(needed, least), square_millimetres, formula)
    return measure.provided(own.cage.faces[own.step.direction(axis)]).under(action.combination)


@RULES.rule("factory.column-shear", "9.1.7", "Concrete columns in shear", rc_sections.SHEAR, basis="strength")
def shear(case: FactoryCase) -> Verdicts:
    """The limit of 6.2.9 or GB 50010 6.3.1 on the web, and the hoops that it needs where they are known."""
    for own in _steps(case, "concrete"):
        yield worst_of(
            verdict.under(action.combination)
            for loading in own.loadings
            for axis, action in enumerate(loading)
            for verdict in _shear_verdicts(own, axis, action)
        )


def _shear_verdicts(own: StepDesign, axis: int, each: Action) -> Verdicts:
    web = own.web(axis)
    limit, formula = shear_limit(web, True) if each.is_seismic else static_shear_limit(web)
    measure = strength_of(own, msg("The design shear"), each.shear, KILONEWTONS, "V")
    yield larger_or_stronger(measure.at_most(limit, "fail", formula), Dimension.WIDTH, web.b, web.concrete.grade)
    if hoops := own.cage.hoops:
        gamma = rc_sections.GAMMA_RE.values["shear"] if each.is_seismic else 1.0
        parts = (web.column_shear if each.is_seismic else web.static_column_shear)(each.axial[0], 3)
        needed = rc_sections.shear_steel(gamma * each.shear, parts, hoops.steel.fy)
        formula = msg("Asv/s for V = {shear:.0f} kN", shear=each.shear)
        measure = strength_of(own, msg("The hoop steel that the shear needs"), needed, per_metre, formula)
        yield measure.provided(hoops.per_metre(own.step.direction(axis), hoops.wide))


@RULES.rule("factory.hoops", "9.1.20", "Hoops of factory columns", factory.HOOPS, factory.HOOP_ZONE, needs=_REBAR)
def hoops(case: FactoryCase) -> Verdicts:
    """Spacing, diameter and the distance between legs: at the head, the root, and up past the crane beam."""
    table, zone = factory.HOOPS.values, factory.HOOP_ZONE.values
    band = min(factory.site_band(case.hazard.detailing_intensity, case.hazard.site_class), 2)
    braced = {column for diagonal in case.members.diagonals for column in diagonal.columns}
    for own in _steps(case, "concrete"):
        if not (found := own.cage.hoops):
            continue
        least = max(table[place][band] for place in _hoop_places(case, own, own.column in braced))
        yield size_of(own, msg("The hoops' diameter"), found.diameter).at_least(least, "fail")
        length, spacing = max(_hoop_zones(case, own, found), key=lambda pair: pair[1])
        what = msg("The hoops' spacing within {length} of the ends", length=millimetres(length))
        yield size_of(own, what, spacing).at_most(zone["spacing"], "fail")
        sizes = own.step.section.width, own.step.section.depth
        apart = max((size - 2 * _TO_HOOP) / max(legs - 1, 1) for size, legs in zip(sizes, found.legs, strict=True))
        yield size_of(own, msg("The distance between legs"), round(apart, 3)).at_most(table["legs"][band], "fail")


def _hoop_zones(case: FactoryCase, own: StepDesign, found: Hoops) -> Iterator[tuple[float, float]]:
    """The length of each zone of close hoops, and the widest spacing in it."""
    zone, step, rail = factory.HOOP_ZONE.values, own.step, case.members.crane_level(own.column.row)
    yield zone["length"], found.spacing_at_ends(zone["length"])
    height, reaches = step.top - step.bottom, []
    if step.top > own.column.top - 0.01:
        reaches.append((height - max(zone["length"], step.section.greatest_side), height))
    if own.is_upper and rail and len(case.members.steps[own.column]) > 1:
        reaches.append((0.0, rail + zone["over the crane beam"] - step.bottom))
    for low, high in reaches:
        if gaps := [b - a for a, b in pairwise(found.stations) if low < (a + b) / 2 < high]:
            yield high - low, round(max(gaps), 3)


def _hoop_places(case: FactoryCase, own: StepDesign, is_braced: bool) -> Iterator[str]:
    """The rows of the table of hoops that apply to a step."""
    layout, column = case.layout, own.column
    if own.is_upper or is_braced:
        yield "corbel or braced root"
    if not own.is_upper:
        yield "root"
    if own.step.top > column.top - 0.01:
        if is_braced:
            yield "braced head"
        elif column.row in (0, len(layout.rows) - 1) and column.bent in (0, len(layout.bents) - 1):
            yield "corner head"
        else:
            yield "head"


@RULES.rule(
    "factory.rare-drift",
    "5.5.5",
    "Rare-earthquake drift of upper columns",
    factory.RARE_DRIFT,
    rare.ALPHA_MAX,
    needs=_REBAR,
    basis="forces",
)
def rare_drift(case: FactoryCase) -> Verdicts:
    """At intensity 8 on sites III and IV, and at 9: ηp times the elastic drift of the upper column, against 1/30.

    It is `not_checked` when ξy is below the table's 0.3 and the drift passes even so.
    """
    hazard, across, table = case.hazard, case.layout.across, factory.RARE_DRIFT.values
    if factory.site_band(hazard.intensity, hazard.site_class) < 2:
        return
    bents, spectrum = {bent.index: bent for bent in case.response.bents}, rare.rare_spectrum(case.spectrum, hazard.pga)
    for own in _steps(case, "concrete"):
        if not own.is_upper:
            continue
        if not (rebar := own.cage.rebar):
            message = msg(
                "The rare-earthquake drift of upper columns depends on their bars. Model them, or state them."
            )
            yield Verdict("not_checked", message, own.members)
            continue
        bent, each, section = bents[own.column.bent], own.loadings[0][across], own.concrete(across)
        scale = spectrum.alpha(bent.period) / case.response.basis.alpha(bent.period)
        face = own.cage.faces[own.step.direction(across)]
        strength = section.as_built.column_moment(each.standard[0], face, rebar.steel.fyk)
        coefficient = strength / (scale * each.seismic_moment / case.project.edition.gamma_eh)
        eta = 1.0
        if coefficient < 1:
            eta = float(np.interp(coefficient, rare.YIELD_COEFFICIENTS.values, table["amplification"]))
        elastic = scale * bent.drift(own.column, own.bottom)
        formula = msg(
            "ηp·Δue/h = {eta:.2f} × {elastic}, ξy = {coefficient:.2f}",
            eta=eta,
            elastic=as_fraction(elastic),
            coefficient=coefficient,
        )
        measure = strength_of(own, msg("The upper column's rare drift"), eta * elastic, as_fraction, formula)
        verdict = measure.at_most(table["limit"][0], "fail")
        if verdict.status == "pass" and coefficient < rare.YIELD_COEFFICIENTS.values[0]:
            yield past_simplified_method("xy"[across], coefficient, own.storey, own.members)
        else:
            yield larger(verdict, Dimension.DEPTH, own.depth(across), 3)


@RULES.rule(
    "factory.brick-columns",
    "9.3.8",
    "Brick columns",
    factory.BRICK_COLUMNS,
    masonry_statics.GREATEST_ECCENTRICITY,
    materials.MASONRY_F,
    basis="strength",
)
def brick_columns(case: FactoryCase) -> Verdicts:
    """Plain: the eccentricity within 0.9·y, and N within φ·f·A/γRE. A pilaster has its flange of wall.

    Under the basic combinations the limit is 0.6·y, and there is no γRE (GB 50003 5.1).
    With stated bars, it is a reinforced section with the masonry's strength throughout, and γRE = 0.85.
    """
    for own in _steps(case, *BRICK):
        yield worst_of(_brick_verdicts(own, case.layout.across))
        if not own.step.has_flange:
            yield worst_of(_brick_verdicts(own, case.layout.along))


def _brick_verdicts(own: StepDesign, axis: int) -> Verdicts:
    material = own.step.member.material
    tabulated = materials.masonry_f(material.unit, material.grade, material.mortar)
    f = 1000 * tabulated * materials.small_section_factor(own.area)
    if rebar := own.cage.rebar:
        depth = own.depth(axis)
        width = min(own.area / depth, own.step.member.section.least_side)
        reinforced, gamma = (
            RcSection(width, depth, 0.06, Concrete(0.0, f, 0.0)),
            factory.BRICK_COLUMNS.values["reinforced gamma"],
        )
        yield _face_verdict(own, axis, *own.face_needed(axis, rebar.steel, reinforced, gamma))
        return
    remedy = msg("Make it a reinforced column, and state its bars.")
    for each in (loading[axis] for loading in own.loadings):
        yield from (advised(v.under(each.combination), remedy) for v in _plain_brick(own, axis, each, f))


def _plain_brick(own: StepDesign, axis: int, each: Action, f: float) -> Verdicts:
    table, section, mortar = factory.BRICK_COLUMNS.values, own.step.section, own.step.member.material.mortar
    share = table["eccentricity"] if each.is_seismic else masonry_statics.GREATEST_ECCENTRICITY.values
    axial, moment = each.standard
    formula = symbols("M/N = {moment:.1f} kN·m / {axial:.0f} kN", moment=moment, axial=axial)
    measure = size_of(own, msg("The column's eccentricity"), moment / max(axial, 1e-6), formula=formula)
    yield measure.at_most(share * own.faces(axis)[0], "fail", symbols("{share:g}·y", share=share))
    depth = 3.5 * math.sqrt((section.iy, section.iz)[own.step.direction(axis)] / own.area)
    for force in each.axial:  # the lesser force has the greater eccentricity
        e_over_h = each.moment / max(force, 1e-6) / depth
        phi = float(masonry_statics.stability(own.lengths[axis] / depth, e_over_h, mortar or 5.0))
        measure = strength_of(own, msg("The column's design force"), force, KILONEWTONS, "N")
        if each.is_seismic:
            yield measure.at_most(phi * f * own.area / table["gamma"], "fail", msg("φ·f·A/γRE, φ {phi:.2f}", phi=phi))
        else:
            yield measure.at_most(phi * f * own.area, "fail", symbols("φ·f·A, φ = {phi:.2f}", phi=phi))
