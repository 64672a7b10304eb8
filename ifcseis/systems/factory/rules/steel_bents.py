"""The steel columns and rigid rafters of factories and halls."""

from collections.abc import Sequence

from ifcseis.actions.figures import as_fraction
from ifcseis.checks.measure import Measure
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.checks.steel_measures import by_grade, plate_verdicts, slenderness_verdict, stress_verdict
from ifcseis.codes import wind
from ifcseis.codes.systems import factory, steel, steel_members
from ifcseis.design.steel_bars import SteelBar
from ifcseis.systems.factory.case import FactoryCase
from ifcseis.systems.factory.design.stays import stayed
from ifcseis.systems.factory.design.steel import lifted_bars, stay_spacing
from ifcseis.text import Text, msg, numeral, term, translatable

RULES = RuleSet("Factories and halls: steel bents", FactoryCase, needs=translatable("the solids and grades"))
_SPARE = 0.2  # m by which girts or purlins may be further apart than the stays that are offered


@RULES.rule(
    "factory.steel-members",
    "9.2.9",
    "Steel columns and rafters",
    steel_members.STRENGTHS,
    steel_members.CURVES,
    steel_members.BEAM_COLUMNS,
    factory.STEEL_DAMPING,
    factory.STAYS,
    basis="strength",
)
def steel_strength(case: FactoryCase) -> Verdicts:
    """Strength, shear and stability, section by section where a member tapers.

    They take the earthquake, and the basic combinations of dead load, roof live load or snow, cranes and wind.
    Under those, a prismatic column that is held at both ends buckles sideways with βt. Stays are not read from the
    model. Unless `factory.stay_spacing` is stated, a rafter is taken as held sideways every 3 m, and a column only
    where its row is braced. Under a light roof, a breach of a basic combination is then a warning if stays to the girts
    or purlins in the model would mend it.
    """
    rails, stated = case.rails, case.project.factory.stay_spacing
    if case.members.rafters:
        what, why = msg("Spacing of the rafters' stays"), msg("on every second purlin; columns are taken to have none")
        case.assumptions.default(stated, factory.STAYS.values, what, why, "factory.stay_spacing", "medium")
    may_stay = case.layout.roof == "light" and not stated
    for step, sections in case.sections_of_steps:
        verdict = stress_verdict(sections, term("column"))
        if verdict.status == "fail" and may_stay and rails.can_hold(step):
            verdict = _with_stays(verdict, sections, term("column"), rails.girt_gap(step))
        yield verdict
    for rafter, sections in case.sections_of_rafters:
        verdict = stress_verdict(sections, term("beam"))
        if verdict.status == "fail" and may_stay:
            verdict = _with_stays(verdict, sections, term("beam"), rails.purlin_gap(rafter))
        yield verdict


def _with_stays(failure: Verdict, sections: Sequence[SteelBar], name: Text, gap: float) -> Verdict:
    """Offers stays on every second girt or purlin, or on each. `gap` is the widest between those of the model."""
    for spacing in (factory.STAYS.values, factory.STAYS.values / 2):
        if stress_verdict(stayed(sections, spacing), name).status != "fail":
            remedy = msg(
                "Stay its inner flange every {spacing:g} m and state factory.stay_spacing, or make it stronger.",
                spacing=spacing,
            )
            seismic = stress_verdict([own for own in sections if own.forces.is_seismic], name)
            if gap <= spacing + _SPARE and seismic.status != "fail":
                return failure.changed(status="warn", remedy=remedy).followed_by(msg("Closer stays would do."))
            return advised(failure, remedy)
    return failure


@RULES.rule(
    "factory.uplift-stays",
    "7.1.6",
    "Rafters that the wind bends upward",
    factory.STAYS,
    standard="GB 51022",
    needs=translatable("[wind] in the project file"),
    basis="forces",
)
def uplift_stays(case: FactoryCase) -> Verdicts:
    """Where suction puts the lower flange in compression within the span, purlins do not hold it.

    The rafter passes if it needs no stay there. Otherwise it is `not_checked`, since stays are not read from the model.
    """
    for rafter in case.members.rafters.values() if case.response.wind else ():
        if not (sections := lifted_bars(case.response, rafter)):
            continue
        about, verdict = list(dict.fromkeys(own.member for own in sections)), stress_verdict(sections, term("beam"))
        if verdict.status == "fail":
            message = msg(
                "The wind puts {length:.0f} m of these rafters' lower flange in compression. "
                "It needs stays there too, which are taken as {spacing:g} m apart.",
                length=sections[0].unbraced,
                spacing=stay_spacing(case.response),
            )
            verdict = Verdict("not_checked", message, about, verdict.storey)
        yield verdict.changed(about=about)


@RULES.rule(
    "factory.wind-sway",
    "B.2.1",
    "Sway of steel bents under wind",
    wind.SHED_SWAY,
    standard="GB 50017",
    needs=translatable("[wind] in the project file"),
    basis="response",
)
def wind_sway(case: FactoryCase) -> Verdicts:
    """The columns' heads should sway no more than 1/150 of their height, or 1/400 with a crane.

    A portal under a light roof has 1/60; or 1/180 with a crane, and 1/240 with masonry walls (GB 51022 3.3.1).
    """
    layout, limits, columns = case.layout, wind.SHED_SWAY.values, list(case.layout.columns.values())
    has_crane = bool(layout.crane_beams or case.project.crane)
    parts = limits["other with a crane" if has_crane else "other"]
    if layout.roof == "light" and case.members.rafters:
        has_masonry = any(line.is_masonry for line in case.members.long_walls.values())
        parts = max(limits["with a crane" if has_crane else "light portal"], limits["with masonry"] * has_masonry)
    for storey, axis, own in case.storey_responses():
        if layout.family != "steel" or own.wind_drifts is None:
            continue
        what, worst = msg("The drift under wind along {axis}", axis=axis), float(own.wind_drifts.max())
        about = [
            m
            for column, drift in zip(columns, own.wind_drifts, strict=True)
            if drift * parts > 1
            for m in column.members
        ]
        remedy = msg("Make the storey {ratio:.2f} times as stiff along {axis}.", ratio=worst * parts, axis=axis)
        yield advised(Measure(what, worst, as_fraction, about, storey).at_most(1 / parts, "warn"), remedy)


@RULES.rule(
    "factory.steel-detailing",
    "9.2.13",
    "Slenderness and plates of steel bents",
    factory.STEEL_SLENDERNESS,
    factory.LIGHT_ROOF_PLATES,
    steel.COLUMN_PLATES,
)
def steel_detailing(case: FactoryCase) -> Verdicts:
    """Under a heavy roof the plates follow chapter 8, at grade 4, 3 or 2. Under a light one they stay elastic.

    Thinner plates under a light roof rely on their strength after buckling, and are `not_checked`.
    """
    limits, grade = factory.STEEL_SLENDERNESS.values, min(11 - case.hazard.detailing_intensity, 4)
    columns, rafters = (
        [[own for own in sections if own.forces.is_seismic] for sections in members]
        for members in (case.steel_columns, case.steel_rafters)
    )
    for sections in columns:
        loaded = max(sections, key=lambda bar: bar.axial_ratio)
        is_light = loaded.axial_ratio < limits["axial ratio"]
        limit = limits["light"] if is_light else limits["loaded"] * loaded.steel.epsilon
        yield slenderness_verdict(max(sections, key=lambda bar: max(bar.slenderness)), term("column"), limit, "warn")
    for sections in (*columns, *rafters):
        bar = max(sections, key=lambda each: (each.section.greatest_side, each.axial_ratio))
        if case.layout.roof == "light":
            yield from _plates_under_light_roof(bar)
        else:
            yield from _plates_under_heavy_roof(bar, grade)


def _plates_under_light_roof(bar: SteelBar) -> Verdicts:
    for verdict in plate_verdicts(bar, factory.LIGHT_ROOF_PLATES.values, msg("under a light roof")):
        if verdict.status == "fail":
            message = msg("These plates rely on their strength after buckling. Check them by GB 51022.")
            yield Verdict("not_checked", message, bar.members)
        else:
            yield verdict


def _plates_under_heavy_roof(bar: SteelBar, grade: int) -> Verdicts:
    if bar.member.form == "column":
        limits = by_grade(steel.COLUMN_PLATES.values, grade)
        limits["box web"] = limits["box"]
    else:
        web = steel.beam_web_limit(grade, bar.axial_ratio)
        limits = by_grade(steel.BEAM_PLATES.values, grade) | {"web": web, "box web": web}
    limits["pipe"] = steel.PIPE_COLUMNS.values[grade - 1]
    return plate_verdicts(bar, limits, msg("grade {grade}", grade=numeral(grade)))
