"""Masonry piers without the earthquake: in compression, in slenderness, and in shear under wind."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import Any

from ifcseis.actions.combinations.by_kind import importance_factor
from ifcseis.checks.measure import Measure, assumed_grade
from ifcseis.checks.remedies import thicker_masonry
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import materials
from ifcseis.codes.combinations import PARTIAL, STOREY_REDUCTION, basic_factors, times_importance
from ifcseis.codes.systems import masonry_statics as code
from ifcseis.codes.table import Table
from ifcseis.systems.masonry.bearing_piers import BearingPier, Grades, bearing_piers, height_of
from ifcseis.systems.masonry.case import MasonryCase
from ifcseis.systems.masonry.rules.words import ASSUMED_MATERIAL
from ifcseis.text import clauses, msg, symbols, translatable

RULES = RuleSet("Masonry: gravity and wind", MasonryCase, needs=translatable("the solids, and unit and mortar grades"))
_UNITS, _MORTARS = (10.0, 15.0, 20.0, 25.0, 30.0), (5.0, 7.5, 10.0)
_MULLION = 0.24  # a narrower pier is less than one brick


def _piers(case: MasonryCase) -> Iterator[BearingPier]:
    return (own for own in case.shared(bearing_piers) if own.pier.walls[0].material.family == "masonry")


@RULES.rule(
    "masonry.compression",
    "5.1.1",
    "Piers in compression",
    PARTIAL,
    STOREY_REDUCTION,
    materials.MASONRY_F,
    materials.BLOCK_F,
    materials.SMALL_SECTION,
    code.STABILITY,
    code.SLENDERNESS_FACTOR,
    code.BEARINGS,
    code.FILLED_BLOCK,
    code.TIE_COLUMNS,
    standard="GB 50003",
    basis="strength",
)
def compression(case: MasonryCase) -> Verdicts:
    """N ≤ φ·f·A under the basic combinations: at the foot, and at the head with the floor's eccentric reaction.

    Tie columns and filled cores count, and so does what a longer wall that crosses the pier has to spare. Where a grade
    is unknown and a usual one would do, the pier is `not_checked`, with the grade that it needs. So is stone, and an
    overloaded pier under 240 mm wide, which a lintel may span past. A building whose piers need stronger units than
    those assumed is no pass until their grade is stated.
    """
    for own in case.shared(bearing_piers):
        pier = own.pier
        if pier.walls[0].material.family != "masonry":
            yield Verdict("not_checked", msg("Stone walls are not checked in compression."), pier.walls)
            continue
        verdict = _in_compression(own, own.grades)
        if verdict.status == "fail" and pier.whole_width < _MULLION - 1e-3:
            message = msg("These walls have piers under 240 mm wide. Check that their lintels span past them.")
            yield Verdict("not_checked", message, pier.walls, own.panel.storey)
        else:
            yield _settled(own, verdict, partial(_in_compression, own))


def _in_compression(own: BearingPier, grades: Grades) -> Verdict:
    pier, found = own.pier, own.compression(grades)
    what, caveat = msg("The design compression of a {width:.2f} m pier", width=pier.width), assumed_grade(pier.walls)
    measure = Measure(what, found.force, "{:.1f} kN", pier.walls, own.panel.storey, found.combination, caveat)
    measure.trace = own.panel.trace_of(pier)
    terms = symbols("{f:.0f} × {area:.4f}", f=1000 * found.f, area=pier.area)
    if found.ties:
        terms = msg("({terms} + tie columns {force:.1f})", terms=terms, force=found.ties)
    if found.flanges:
        terms = msg("{terms} + flanges {force:.1f}", terms=terms, force=found.flanges)
    figures = symbols("β = {beta:.1f}", beta=found.beta), symbols("e = {e:.0f} mm", e=1000 * found.eccentricity)
    formula = clauses([*figures, symbols("φ·f·A = {phi:.3f} × {terms}", phi=found.phi, terms=terms)])
    verdict = measure.at_most(found.capacity, "fail").with_limit_from(formula).under(found.combination)
    tables: list[tuple[Table[Any], object]] = [
        (materials.BLOCK_F, own.unit == "block"),
        (code.FILLED_BLOCK, own.unit == "block"),
        (code.TIE_COLUMNS, found.ties),
        (code.BEARINGS, found.eccentricity),
    ]
    verdict.unused = [table for table, is_used in tables if not is_used]
    return verdict


@RULES.rule(
    "masonry.slenderness",
    "6.1.1",
    "Height over thickness",
    code.HEIGHT_OVER_THICKNESS,
    code.SLENDERNESS_FACTOR,
    code.TIE_COLUMNS,
    standard="GB 50003",
)
def slenderness(case: MasonryCase) -> Verdicts:
    """H0/h ≤ μ1·μ2·μc·[β], for each length of bearing wall between cross walls. Floors hold its head and foot.

    Between cross walls that are nearer than that many thicknesses, it may have any height.
    """
    stretches = {(own.panel, own.held_at, own.pier.walls[0]): own for own in _piers(case)}
    for own in stretches.values():
        yield _settled(own, _in_slenderness(own, own.grades), partial(_in_slenderness, own))


def _in_slenderness(own: BearingPier, grades: Grades) -> Verdict:
    panel, pier, thickness = own.panel, own.pier, own.pier.thickness
    start, end = max(own.held_at[0], 0.0), min(own.held_at[1], panel.length)
    tall = (each for each in panel.openings if each.head - each.sill > height_of(panel, pier) / 5)
    mu_2 = code.opening_factor(sum(max(min(o.end, end) - max(o.start, start), 0) for o in tall) / (end - start))
    mu_1 = 1.0 if own.forces.strength.carries_floors else code.self_bearing_factor(thickness)
    ties = [tie for station, tie in panel.ties if start - 0.3 < station < end + 0.3]
    widths = sum(tie.section.area / thickness for tie in ties[1:] if tie.section.greatest_side > thickness - 1e-3)
    mu_c, allowed = (
        code.tie_column_factor(own.unit == "block", widths / (end - start)),
        code.allowed_slenderness(grades.mortar),
    )
    height, limit = own.effective_height, mu_1 * mu_2 * mu_c * allowed
    if own.spacing <= mu_1 * mu_2 * allowed * thickness:
        height = min(height, own.spacing)
    formula = symbols("H0/h = {height:.2f} / {thickness:.3f}", height=height, thickness=thickness)
    what, caveat = msg("The wall's height over its thickness"), assumed_grade(pier.walls)
    measure = Measure(what, height / thickness, "{:.1f}", pier.walls, panel.storey, formula, caveat)
    why = symbols(
        "{mu_1:.2f} × {mu_2:.2f} × {mu_c:.2f} × {allowed:g}", mu_1=mu_1, mu_2=mu_2, mu_c=mu_c, allowed=allowed
    )
    return measure.at_most(limit, "fail", why)


@RULES.rule(
    "masonry.wind-shear",
    "5.5.1",
    "Piers in shear under wind",
    materials.MASONRY_FV,
    code.SHEAR,
    code.FRICTION,
    standard="GB 50003",
    needs=translatable("[wind] in the project file"),
    basis="strength",
)
def wind_shear(case: MasonryCase) -> Verdicts:
    """γw·V against (fv + α·μ·σ0)·A, with the dead load alone on the pier.

    Piers share the wind as they do the earthquake.
    """
    for own in _piers(case) if case.response.wind else ():
        if own.pier.stiffness:
            yield _settled(own, _in_shear(case, own, own.grades), partial(_in_shear, case, own))


def _in_shear(case: MasonryCase, own: BearingPier, grades: Grades) -> Verdict:
    pier, edition, shear = own.pier, case.project.edition, case.wind_shear(own.forces)
    gamma, small = basic_factors(edition).wind, materials.small_section_factor(pier.whole_width * pier.thickness)
    fv, sigma_0 = small * materials.masonry_fv(edition, own.unit, grades.mortar), own.dead / pier.area / 1000
    strength = 1000 * code.shear_strength(own.unit == "block", fv, sigma_0, own.strength(grades))
    what = msg("The design shear of a {width:.2f} m pier", width=pier.width)
    gamma_0 = importance_factor(case)
    formula = symbols("{gamma:g} × {shear:.1f}", gamma=gamma_0 * gamma, shear=shear)
    measure = Measure(
        what, gamma_0 * gamma * shear, "{:.1f} kN", pier.walls, own.panel.storey, formula, assumed_grade(pier.walls)
    )
    measure.trace = own.panel.trace_of(pier)
    limit = symbols("(fv + α·μ·σ0)·A = {strength:.1f} × {area:.4f}", strength=strength, area=pier.area)
    verdict = measure.at_most(strength * pier.area, "fail").with_limit_from(limit)
    return verdict.under(times_importance(f"D + {gamma:g}W", gamma_0))


def _settled(own: BearingPier, verdict: Verdict, judge: Callable[[Grades], Verdict]) -> Verdict:
    """A failure gets its remedy. It is `not_checked` where a grade is unknown, and a usual one would do."""
    if verdict.status != "fail":
        return verdict
    (unit, mortar), stated = own.grades, [wall.material for wall in own.pier.walls]
    pairs = product([unit, *(each for each in _UNITS if each > unit)], [mortar, *(m for m in _MORTARS if m > mortar)])
    options, passes = list(map(Grades._make, pairs)), cache(lambda grades: judge(grades).status == "pass")
    knows_unit, knows_mortar = not all(m.grade_assumed for m in stated), not all(m.mortar_assumed for m in stated)
    for grades in options[1:]:  # the first is its own
        if not (knows_unit and grades.unit > unit) and not (knows_mortar and grades.mortar > mortar) and passes(grades):
            message = msg(
                "These piers need MU{unit:g} and M{mortar:g}, or better; their grades are unknown. "
                "Set materials.masonry.",
                **grades._asdict(),
            )
            # Other mortars are tried by the readings, but other units are not.
            hedged = verdict.changed(status="not_checked", message=message, caveat="", remedy="", hedged=True)
            return hedged.changed(withholds=grades.unit > unit)
    enough = next(filter(passes, options[1:]), None)
    instead = msg("MU{unit:g} and M{mortar:g} would meet this rule too.", **enough._asdict()) if enough else ""
    if any(material.family_assumed for material in stated):
        verdict = verdict.changed(status="warn", hedged=True, caveat=ASSUMED_MATERIAL)
    elif not knows_unit:
        verdict = verdict.changed(caveat=msg("The units' grade is unknown, and no usual one would be enough."))
    elif not knows_mortar:
        verdict = verdict.changed(caveat=msg("The mortar is assumed, but even M10 would not be enough."))
    return thicker_masonry(verdict, own.pier.thickness, verdict.ratio or 1.0, instead)
