"""Wall piers that the code treats apart: those in tension, those as short as columns, and short-limb walls."""

from collections.abc import Sequence

from ifcseis.checks.concrete_measures import members_of_all, size_of, strength_of
from ifcseis.checks.measure import Measure
from ifcseis.checks.remedies import Dimension, advised, larger_or_stronger
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import materials
from ifcseis.codes.systems import concrete, rc_walls
from ifcseis.design.rows import at_row
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.concrete.design.walls.wall import WallDesign
from ifcseis.text import msg, numeral, symbols, translatable

RULES = RuleSet(
    "Special wall piers",
    FrameCase,
    lambda case: bool(case.design.walls),
    translatable("concrete with walls"),
    translatable("the solids and concrete grades"),
)
_LENGTHEN = msg("Lengthen some of the piers to over eight times their thickness.")


@RULES.rule("wall.tension", "6.2.7", "Piers in tension", basis="forces")
def tension(case: FrameCase) -> Verdicts:
    """A pier is pulled right through when its tension acts between the bars of its two ends, under favourable gravity.

    That fails in a wall that reaches the ground beside a transfer frame, and is a warning in a wall of two piers. A
    flange counts only when the whole section that it is cast into is in tension.
    """
    is_supported, passes = (
        case.structure.system == "rc-frame-supported-wall",
        msg("The pier's section is not in tension."),
    )
    for wall in case.design.walls:
        is_ground_wall = is_supported and case.design.basis.is_under_transfer(wall.storey)
        if not (is_ground_wall or wall.is_paired):
            continue
        if wall.tension is None:
            yield Verdict("pass", passes, wall.members, wall.storey)
            continue
        pull, moment = wall.tension
        formula = symbols("e0 = M/N = {moment:.0f} kN·m / {pull:.0f} kN", moment=moment, pull=pull)
        measure = size_of(wall, msg("The eccentricity of the pier's tension"), moment / pull, "{:.2f} m", formula)
        verdict = measure.at_least(wall.section.lever / 2, "fail" if is_ground_wall else "warn", symbols("h/2 − a"))
        yield advised(
            verdict, msg("Lengthen the pier, give it more gravity load, or make its coupling beams shallower.")
        )


@RULES.rule(
    "wall.column-like",
    "6.4.6",
    "Piers as short as columns",
    rc_walls.COLUMN_LIKE,
    concrete.AXIAL_RATIO,
    basis="strength",
)
def column_like(case: FrameCase) -> Verdicts:
    """A pier no longer than 3 thicknesses, or 4 in a tall building, is held to a column's axial ratio.

    That includes the earthquake, and over 1.05 fails. The pier needs a column's least steel, and close hoops over its
    whole height, which are `not_checked`.
    """
    piers = [wall for wall in case.design.walls if wall.kind == "column"]
    for wall in piers:
        axial, grade = float(wall.table.actions[0][:, wall.row].max()), wall.section.concrete.grade
        strength = 1000 * materials.fc(grade) * wall.section.b * wall.section.h
        formula = symbols("N/(fc·A) = {axial:.0f} / {strength:.0f} kN", axial=axial, strength=strength)
        measure = strength_of(wall, msg("The pier's axial load ratio as a column"), axial / strength, "{:.2f}", formula)
        if measure.value > concrete.AXIAL_RATIO_CEILING.values:
            verdict = measure.at_most(concrete.AXIAL_RATIO_CEILING.values, "fail")
        else:
            limit = concrete.axial_ratio_limit(case.project.edition, "with walls", wall.grade, wall.shear_span, grade)
            verdict = measure.at_most(limit, "warn", msg("grade {grade}", grade=numeral(wall.grade)))
        yield larger_or_stronger(verdict, Dimension.THICKNESS, wall.section.b, grade)
    if piers:
        message = msg("These piers are as short as columns. Give them a column's close hoops over their whole height.")
        yield Verdict("not_checked", message, members_of_all(piers))


@RULES.rule(
    "wall.short-limb",
    "7.2.2",
    "Short-limb walls",
    rc_walls.SHORT_LIMB,
    rc_walls.SHORT_LIMB_THICKNESS,
    rc_walls.SHORT_LIMB_DESIGN,
    rc_walls.STRAIGHT_LIMB,
    standard="JGJ 3",
    basis="strength",
)
def short_limb(case: FrameCase) -> Verdicts:
    """In a tall building, a wall up to 300 mm thick whose longest limb is 4 to 8 thicknesses, without deep spandrels.

    It must be 180 mm thick, or 200 mm in the strengthened zone. Its axial ratio should be within 0.45, 0.50 or 0.55 by
    grade, and 0.1 less without a flange. Its shear and its least steel are raised too.
    """
    for wall in case.design.walls:
        if wall.kind != "short-limb":
            continue
        measure = size_of(wall, msg("The short-limb wall's thickness"), wall.section.b)
        yield measure.at_least(rc_walls.SHORT_LIMB_THICKNESS.values[wall.strengthened], "fail")
        if wall.grade <= 3:
            limit = rc_walls.SHORT_LIMB_DESIGN.values[wall.grade][0]
            limit -= 0.0 if wall.limb.flanges else rc_walls.STRAIGHT_LIMB.values
            what = msg("The short-limb wall's axial load ratio")
            measure = strength_of(wall, what, wall.axial_ratio, "{:.2f}", at_row(wall.table.axial_formula, wall.row))
            verdict = measure.at_most(limit, "warn", msg("grade {grade}", grade=numeral(wall.grade)))
            yield larger_or_stronger(verdict, Dimension.THICKNESS, wall.section.b, wall.section.concrete.grade)


@RULES.rule(
    "wall.short-limb-share",
    "7.1.8",
    "The share of short-limb walls",
    rc_walls.SHORT_LIMB,
    rc_walls.SHORT_LIMB_SHARE,
    rc_walls.SHORT_LIMB_HEIGHT,
    standard="JGJ 3",
    basis="response",
)
def short_limb_share(case: FrameCase) -> Verdicts:
    """A tall wall building must not have only short limbs, and they should take at most half of the overturning.

    From 30% it is limited to 100 m at intensity 7, 80 m at 0.20g and 60 m at 0.30g, and is not allowed at intensity 9.
    """
    walls, limits = case.design.walls, rc_walls.SHORT_LIMB_SHARE.values
    if case.structure.system not in ("rc-wall", "rc-frame-supported-wall") or all(
        w.kind != "short-limb" for w in walls
    ):
        return
    if all(wall.kind != "wall" for wall in walls):
        message = msg("Every wall of this tall building is a short-limb wall.")
        yield Verdict("fail", message, members_of_all(w for w in walls if not w.storey.below), remedy=_LENGTHEN)
        return
    shares = [_short_share(case, walls, axis) for axis in (0, 1)]
    for name, share in zip("xy", shares, strict=True):
        what = msg("The short-limb walls' share of overturning along {axis}", axis=name)
        yield advised(
            Measure(what, share, "{:.0%}", formula="Σ Vs·h / Σ V·h").at_most(limits["most"], "warn"), _LENGTHEN
        )
    if max(shares) >= limits["many"] and (most := rc_walls.SHORT_LIMB_HEIGHT.values.get(case.hazard.pga)) is not None:
        measure = Measure(msg("The height"), round(case.structure.height, 3), "{:.2f} m")
        yield advised(measure.at_most(most, "fail", msg("with many short-limb walls")), _LENGTHEN)


def _short_share(case: FrameCase, walls: Sequence[WallDesign], axis: int) -> float:
    """The piers' shears are envelopes, which add up to more than the storey's, so they only divide the walls' part."""
    shears = {forces.limb: float(forces.seismic[0, 0]) for forces in case.response.limbs}
    moments = [shears[w.limb] * abs(float(w.limb.plane.panel.heading[axis])) * w.storey.height for w in walls]
    short = sum(moment for moment, wall in zip(moments, walls, strict=True) if wall.kind == "short-limb")
    by_frame = case.response.overturning_shares[axis] if case.structure.transfer_level is None else 0.0
    return short / max(sum(moments), 1e-9) * (1 - by_frame)
