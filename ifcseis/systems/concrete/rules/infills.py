"""What masonry infill does to a concrete frame, and what it needs itself."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.actions.storeys import stiffness_above
from ifcseis.checks.concrete_measures import KILONEWTONS, PERCENT, shear_limit, strength_of
from ifcseis.checks.measure import Measure
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes.systems import concrete, infill, rc_detailing, rc_sections
from ifcseis.codes.topics import regularity
from ifcseis.geometry import plan
from ifcseis.idealise.frames.infills import infill_stiffness
from ifcseis.idealise.walls.openings import HAIRLINE
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.concrete.design.columns.forces import infill_shear
from ifcseis.systems.concrete.rules.columns import frame_columns
from ifcseis.text import Text, msg, symbols, translatable

RULES = RuleSet("Infill", FrameCase, needs=translatable("modelled infill"))


class _Tie(NamedTuple):
    """What is said of the size of wall that calls for one kind of tie."""

    what: Text
    why: Text
    not_modelled: Text


_TIE_COLUMN = _Tie(
    msg("The infill's free length"),
    msg("past it, add a tie column"),
    msg("The length of these walls calls for a tie column, and the model has no ties. Check the design."),
)
_TIE_BEAM = _Tie(
    msg("The infill's free height"),
    msg("past it, add a tie beam"),
    msg("The height of these walls calls for a tie beam, and the model has no ties. Check the design."),
)


@RULES.rule("infill.soft-storey", "3.7.4", "Soft storeys that infill makes", regularity.STIFFNESS, basis="response")
def soft_storey(case: FrameCase) -> Verdicts:
    """The limits of 3.4.3 on each storey's stiffness with that of its infill added, as struts between the columns.

    It runs when `analysis.infill_stiffness` is off. When that is on, the rule on soft storeys sees the infill itself.
    """
    model = case.response.model
    if not model.infills or model.options.infill_stiffness:
        return
    for axis, response in enumerate(case.response.axes):
        infilled = {
            storey: (own.stiffness or 0.0) + infill_stiffness(model.infills, storey, axis)
            for storey, own in response.storeys.items()
        }
        what = msg("With infill, the stiffness ratio along {axis}", axis="xy"[axis])
        for storey, own in response.storeys.items():
            stiffness = infilled[storey]
            ratio = regularity.stiffness_ratio(stiffness, stiffness_above(storey, infilled))
            if own.stiffness and ratio and (own.stiffness_ratio or 0.0) >= 1:
                formula = symbols("{own:.0f} / {needed:.0f} kN/m", own=stiffness, needed=stiffness / ratio)
                why = msg("set analysis.infill_stiffness to see its effect") if ratio < 1 else ""
                yield Measure(what, ratio, "{:.2f}", case.uprights(storey), storey, formula).at_least(1.0, "warn", why)


@RULES.rule("infill.short-column", "6.3.9", "Short columns that infill makes", infill.CAPTIVE)
def short_column(case: FrameCase) -> Verdicts:
    """A wall that stops below the beam, or a window at the column's face, should leave 4 column depths free."""
    what = msg("The column's free height over its depth")
    why = msg("a short column needs close hoops over its whole height")
    for column in frame_columns(case):
        for free, depth, walls in column.captives:
            formula = symbols("{free:.2f} m / {depth:.2f} m", free=free, depth=depth)
            measure = Measure(what, free / depth, "{:.1f}", [column.lift.member, *walls], column.storey, formula)
            yield measure.at_least(infill.CAPTIVE.values + 1e-3, "warn", why)


@RULES.rule(
    "infill.captive-shear",
    "3.7.4",
    "Shear in columns that infill makes short",
    infill.CAPTIVE,
    concrete.SHEAR_COMPRESSION,
    rc_sections.SHEAR,
    rc_detailing.LEAST_VOLUME,
    basis="forces",
)
def captive_shear(case: FrameCase) -> Verdicts:
    """Such a column's end moments over its free height, against the limit of 6.2.9 and against its hoops.

    The shear span ratio is that of the free height, at least 1. Up to 2, the hoops should reach 1.2% by volume. These
    are warnings, since they come from the commentary on GB 55002 5.1.3.
    """
    what = msg("The shear over the column's free height")
    remedy = msg("Part the wall from the column with a flexible joint, or design the column as a short one.")
    for column in frame_columns(case):
        if not column.captives or not (short := [captive for captive in column.captives if captive.is_short]):
            continue
        captive, hoops = min(short, key=lambda each: each.free / each.depth), column.cage.hoops
        direction = int(abs(float(column.lift.member.local_y[:2] @ captive.walls[0].heading)) > 0.7)
        sway = column.sway(direction)
        free = min(max(captive.free, 2 * sway.section.h0), sway.lengths.clear)
        shear, shear_span = sway.shear * sway.lengths.clear / free, concrete.shear_span_ratio(free, sway.section.h0)
        strength, _ = shear_limit(sway.section, shear_span > 2)
        if hoops:
            by_concrete, length = sway.section.column_shear(column.table.axial[0][column.row], shear_span)
            by_hoops = rc_sections.hoop_strength(hoops.steel.fy) * hoops.per_metre(direction, hoops.wide) * length
            strength = min(strength, (by_concrete + by_hoops) / rc_sections.GAMMA_RE.values["shear"])
        sizes = {"shear": sway.shear, "clear": sway.lengths.clear, "free": free}
        formula = symbols("{shear:.0f} kN × {clear:.2f} m / {free:.2f} m", **sizes)
        yield advised(strength_of(column, what, shear, KILONEWTONS, formula).at_most(strength, "warn"), remedy)
        if hoops and shear_span <= 2:
            measure = strength_of(
                column, msg("The hoops' volume ratio"), column.hoop_volume(hoops, hoops.wide), PERCENT
            )
            yield advised(measure.at_least(rc_detailing.LEAST_VOLUME.values["short"], "warn"), remedy)


@RULES.rule("infill.detailing", "13.3.4", "Ties and grades of infill", infill.DETAILING)
def detailing(case: FrameCase) -> Verdicts:
    """Mortar needs M5, and units MU2.5, or MU3.5 if hollow. A wall over 8 m long or twice its storey's height should
    have a tie column, and one over 4 m high a tie beam.

    Where the model has no tie columns at all, those walls are `not_checked`. So are ties to columns and beams.
    """
    limits, members, graph = infill.DETAILING.values, case.structure.members, case.structure.graph
    walls = [wall for wall in case.members_as("infill") if wall.material.family == "masonry"]
    if not walls:
        return
    cross = [m for m in members if m.form in ("column", "wall") or m.role in ("lintel", "ring-beam", "beam")]
    tree, has_ties = shapely.STRtree([member.outline for member in cross]), any(m.role == "tie-column" for m in members)
    lines = (line for storey in reversed(case.structure.storeys) for line in graph.wall_lines(storey, "infill"))
    line_of = {wall: line for line in lines for wall in line}
    for wall in walls:
        storey, material, line = graph.storeys_of(wall)[0], wall.material, line_of[wall]
        near = [cross[index] for index in set(tree.query([piece.outline for piece in line], "dwithin", 0.05)[1])]
        length, height = _free_length(wall, line, near, storey), _free_height(wall, line, near, storey)
        longest = min(limits["tie column"], limits["storeys"] * storey.height)
        for tie, size, limit in ((_TIE_COLUMN, length, longest), (_TIE_BEAM, height, limits["tie beam"])):
            if size > limit + 1e-6 and not has_ties:
                yield Verdict("not_checked", tie.not_modelled, [wall], storey)
            else:
                yield Measure(tie.what, size, "{:.2f} m", [wall], storey).at_most(limit, "warn", tie.why)
        if material.mortar:
            measure = Measure(msg("The infill's mortar"), material.mortar, "M{:g}", [wall], storey)
            yield measure.at_least(limits["mortar"], "fail")
        if material.grade:
            least = limits["hollow unit" if material.unit in ("block", "perforated") else "solid unit"]
            yield Measure(msg("The infill's unit"), material.grade, "MU{:g}", [wall], storey).at_least(least, "warn")
    message = msg(
        "Infill needs M5 mortar, two 6 mm ties to its columns every 600 mm, and top ties if over 5 m long. "
        "Check the design."
    )
    yield Verdict("not_checked", message)


def _free_length(wall: Member, line: list[Member], near: list[Member], storey: Storey) -> float:
    """Of the stretch that a wall is a piece of."""
    crossing = (m for m in near if m.form == "column" or (m.form == "wall" and not m.is_parallel(wall, 0.5)))
    held = [wall.span_of(member) for member in crossing if member.bottom < storey.cut_height < member.top]
    runs = plan.merged_intervals(map(wall.span_of, line), HAIRLINE)
    start, end = next(run for run in runs if run[0] <= wall.length / 2 <= run[1])
    start = max([start, *(high for _, high in held if high < HAIRLINE)])
    end = min([end, *(low for low, _ in held if low > wall.length - HAIRLINE)])
    return _longest_gap(held, start, end)


def _free_height(wall: Member, line: list[Member], near: list[Member], storey: Storey) -> float:
    def lies_along(member: Member, share: float) -> bool:
        return plan.covered_length([wall.span_of(member)], 0.0, wall.length) > share * min(wall.length, 4.0)

    beams = (m for m in near if m.form == "beam" and m.is_parallel(wall) and lies_along(m, 0.4))
    stack = [piece for piece in line if lies_along(piece, 0.4)]
    low, high = min(piece.bottom for piece in stack), max(piece.top for piece in stack)
    return _longest_gap([(beam.bottom, beam.top) for beam in beams], max(low, storey.floor_z), min(high, storey.top))


def _longest_gap(held: list[tuple[float, float]], low: float, high: float) -> float:
    stops = plan.merged_intervals([(-np.inf, low), *held, (high, np.inf)])
    return round(max((after[0] - before[1] for before, after in pairwise(stops)), default=0.0), 3)


@RULES.rule("infill.column-forces", "7.2.9", "Forces that infill adds to columns", basis="response")
def column_forces(case: FrameCase) -> Verdicts:
    """States each storey's greatest panel shear at the frame's drift, up to its sliding strength.

    With `analysis.infill_stiffness`, the columns beside each panel are designed for its shear too. Without it they
    already take all of the storey's shear, and nothing is added.
    """
    greatest: dict[Storey, tuple[float, float]] = {}
    for panel in case.response.model.infills:
        shear, (most_shear, most_axial) = infill_shear(case.design.basis, panel), greatest.get(panel.storey, (0.0, 0.0))
        greatest[panel.storey] = max(most_shear, shear), max(most_axial, shear * panel.storey.height / panel.span)
    for storey, (shear, axial) in greatest.items():
        if case.response.model.options.infill_stiffness:
            message = msg(
                "A panel adds up to {shear:.0f} kN of shear and {axial:.0f} kN of axial force to its columns.",
                shear=shear,
                axial=axial,
            )
        else:
            message = msg(
                "A panel could take up to {shear:.0f} kN. "
                "The columns are designed for all of the storey's shear instead.",
                shear=shear,
            )
        yield Verdict("pass", message, storey=storey, demand=shear)
