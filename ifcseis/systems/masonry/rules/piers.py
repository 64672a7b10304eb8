"""Masonry piers in shear: GB 50011 7.2."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ifcseis.actions.combinations.by_kind import wind_with_earthquake
from ifcseis.checks.measure import Measure, assumed_grade, rests_on
from ifcseis.checks.remedies import thicker_masonry
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import materials
from ifcseis.codes.action import ALPHA_MAX
from ifcseis.codes.systems import masonry_shear as code
from ifcseis.codes.table import Table
from ifcseis.idealise.walls.panels import Panel, small_opening_factor
from ifcseis.model.elements import Member
from ifcseis.systems.masonry.case import MasonryCase
from ifcseis.systems.masonry.pier_capacity import PierStrength
from ifcseis.text import Text, listing, msg, sentences, symbols, translatable

RULES = RuleSet("Masonry: strength", MasonryCase, needs=translatable("the solids, and unit and mortar grades"))
_COMMON = (
    ALPHA_MAX,
    code.ZETA_N,
    code.ZETA_N_1989,
    code.OPENING_FACTOR,
    code.GAMMA_RE,
    materials.MASONRY_FV,
    materials.MASONRY_E_OVER_F,
)
_STRONGER_MORTARS = (5.0, 7.5, 10.0)
_ENLARGEMENTS = [1.02**step for step in range(153)]  # up to 20 times


@RULES.rule(
    "masonry.pier-shear",
    "7.2.7",
    "Shear capacity of brick piers",
    *_COMMON,
    code.ZETA_S,
    code.MID_COLUMNS,
    materials.BRICK_FV_1989,
    materials.MASONRY_F,
    basis="strength",
)
def brick_piers(case: MasonryCase) -> Verdicts:
    """γEh·V against fvE·A/γRE, plus stated bed-joint steel and modelled mid-wall tie columns.

    Wind joins where 5.4.1 asks. Piers more than 4 times as high as wide take no shear. Where the mortar is unknown, a
    pier that passes in the weakest mortar allowed passes, one that fails even in M10 fails, and one in between is
    `not_checked`, with the grade that it needs.
    """
    return _piers(case, block=False)


@RULES.rule(
    "masonry.block-shear",
    "7.2.8",
    "Shear capacity of block piers",
    *_COMMON,
    code.CORE_ZETA_C,
    code.CORE,
    materials.BLOCK_F,
    basis="strength",
)
def block_piers(case: MasonryCase) -> Verdicts:
    """As for brick, plus modelled core or tie columns, or the stated share of filled cores."""
    return _piers(case, block=True)


def _piers(case: MasonryCase, block: bool) -> Verdicts:
    edition = case.project.edition
    with_wind = wind_with_earthquake(edition, case.response.wind)
    for storey, piers in case.response.piers.items():
        unused = _unused_by_stiffness(case.response.plans[storey].panels)
        for forces in piers:
            pier, material = forces.strength.pier, forces.strength.pier.walls[0].material
            if not pier.stiffness or (materials.strength_row(material.unit) == "block") != block:
                continue
            demand = edition.combine(0.0, forces.shear)
            what = msg("The design shear of a {width:.2f} m pier", width=pier.width)
            formula = symbols("{gamma_eh:g} × {shear:.1f}", gamma_eh=edition.gamma_eh, shear=forces.shear)
            if with_wind:
                wind = case.wind_shear(forces)
                demand += with_wind * wind
                formula = symbols("{seismic} + {gamma:g} × {wind:.1f}", seismic=formula, gamma=with_wind, wind=wind)
            # Another grade of its columns may be tried with the forces held.
            capacity = forces.strength.capacity() if forces.capacity.columns else forces.capacity
            caveat = _assumed_grades(pier.walls, capacity.columns)
            measure = Measure(what, demand, "{:.1f} kN", pier.walls, storey, formula, caveat)
            measure.trace = forces.strength.panel.trace_of(pier)
            verdict = measure.at_most(capacity.shear, "fail").with_limit_from(capacity.formula)
            verdict.helped_by = capacity.columns
            verdict.unused = unused if forces.strength.has_bed_joint_steel else [*unused, code.ZETA_S]
            yield _failure(verdict, forces.strength, demand) if verdict.status == "fail" else verdict


def _assumed_grades(walls: Sequence[Member], columns: Sequence[Member]) -> Text:
    if not (concrete := next((each.material for each in columns if each.material.grade_assumed), None)):
        return assumed_grade(walls)
    masonry = (each.material for each in walls if each.material.grade_assumed or each.material.mortar_assumed)
    in_columns = msg("{material} in the pier's columns", material=concrete.label)
    return rests_on(listing([next((each.label for each in masonry), ""), in_columns]))


def _unused_by_stiffness(panels: Sequence[Panel]) -> list[Table[Any]]:
    """The tables whose unconfirmed parts do not touch the way that a storey's piers share its shear."""
    unused: list[Table[Any]] = []
    if all((small_opening_factor(panel) or 1.0) >= code.OPENING_FACTOR.values[1][-2] for panel in panels):
        unused.append(code.OPENING_FACTOR)
    kinds = {(w.material.unit, w.material.grade, w.material.mortar) for panel in panels for w in panel.walls}
    is_fired = all(materials.strength_row(unit) == "brick" and mortar >= 5 for unit, _, mortar in kinds)
    if is_fired or len(kinds) == 1:  # one modulus for all cancels out
        unused += [materials.MASONRY_E_OVER_F, materials.BLOCK_F]
    return unused


def _failure(verdict: Verdict, strength: PierStrength, demand: float) -> Verdict:
    """With its remedy; or `not_checked`, where the mortar is unknown and may be strong enough."""
    mortar = next((grade for grade in _STRONGER_MORTARS if strength.capacity(grade).shear >= demand), None)
    if all(wall.material.mortar_assumed for wall in strength.pier.walls):
        if mortar:
            message = msg(
                "These piers need M{mortar:g} mortar or better; its grade is unknown. Set materials.masonry.",
                mortar=mortar,
            )
            return verdict.changed(status="not_checked", message=message, caveat="", remedy="", hedged=True)
        verdict = verdict.changed(caveat=msg("The mortar is assumed, but even M10 would not be enough."))
    return _with_remedy(verdict, strength, demand, mortar)


def _with_remedy(verdict: Verdict, strength: PierStrength, demand: float, mortar: float | None) -> Verdict:
    """A larger pier has less stress on it, and so less strength for its area."""

    def is_enough(size: float) -> bool:
        return size * replace(strength, axial=strength.axial / size).capacity(plain=True).shear >= demand

    size = _ENLARGEMENTS[bisect_left(_ENLARGEMENTS, True, hi=len(_ENLARGEMENTS) - 1, key=is_enough)]
    length, instead = size * strength.pier.width, []
    if length <= strength.panel.length:
        instead.append(msg("A pier {length:.2f} m long would meet this rule too.", length=length))
    if mortar:
        instead.append(msg("M{mortar:g} mortar would meet this rule too.", mortar=mortar))
    return thicker_masonry(verdict, strength.pier.thickness, size, sentences(*instead))
