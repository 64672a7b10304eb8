"""Arrangements of frames and walls that the code bans or discourages."""

import numpy as np

from ifcseis.actions.frames.dual_action import ALONG, DUAL, TUBES, greatest_frame_share, levels_without_walls
from ifcseis.checks.measure import Measure
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes.editions import GB55002
from ifcseis.codes.systems import concrete, rc_grades, rc_walls
from ifcseis.model.elements import Member
from ifcseis.model.graph import FrameLine, StructureGraph
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.text import listing, msg, translatable
from ifcseis.understand.separation import hull_of

RULES = RuleSet(
    "Concrete buildings: the arrangement",
    FrameCase,
    lambda case: case.structure.system.startswith("rc-"),
    translatable("rc-*"),
)
_BESIDE = 0.5  # m; a wall this near to a column is its wing, and a column this near to the outline is on it

Places = dict[Member, tuple[float, float]]  # in plan, to 0.1 m


@RULES.rule("frame.single-span", "6.1.5", "Single-span frames", concrete.SINGLE_SPAN_HEIGHT)
def single_span(case: FrameCase) -> Verdicts:
    """Frames must run both ways. Single spans throughout one direction fail in categories A and B, and over 24 m.

    Other buildings get a warning. A direction is exempt where walls take half of its overturning, and so is the top
    storey of a multi-storey building.
    """
    if case.structure.system not in ("rc-frame", *DUAL) or not case.response.lifts:
        return
    half = rc_grades.FRAME_SHARE.values["graded as frame"]
    walls, places = set(case.members_as("bearing-wall")), _places_of(case.members_as("column"))
    for axis, share in enumerate(case.response.frame_reliance):
        if share > half:
            unwalled = levels_without_walls(case.response.model, axis)
            for storey in case.structure.floors.main_storeys:
                yield from _spans(case, storey, axis, storey.level not in unwalled, walls, places)


def _places_of(columns: list[Member]) -> Places:
    x, y, _ = np.reshape([column.middle for column in columns], (-1, 3)).round(1).T.tolist()
    return dict(zip(columns, zip(x, y, strict=True), strict=True))


def _spans(case: FrameCase, storey: Storey, axis: int, has_walls: bool, walls: set[Member], places: Places) -> Verdicts:
    graph, name = case.structure.graph, "xy"[axis]
    lines = graph.frame_lines(storey)
    along = [line for line in lines if abs(max(line.beams, key=lambda beam: beam.length).way[axis]) > ALONG]
    spans = max((_spans_of(graph, line, walls, places) for line in along), default=0)
    if not (spans or has_walls):
        message = msg("No frame runs along {axis}: the columns are not joined by beams that way.", axis=name)
        yield Verdict(
            "fail", message, case.uprights(storey), storey, remedy=msg("Join the columns with beams that way.")
        )
    elif spans and (storey.main_above or storey.below is None):
        strict = case.hazard.category in "AB" or case.structure.height > concrete.SINGLE_SPAN_HEIGHT.values + 1e-6
        columns = [column for line in along for column in line.columns] if spans == 1 else []
        what = msg("The most spans in any frame along {axis}", axis=name)
        yield Measure(what, spans, "{:g}", columns, storey).at_least(2, "fail" if strict else "warn")


def _spans_of(graph: StructureGraph, line: FrameLine, walls: set[Member], places: Places) -> int:
    """Pieces of one column stand at one place, and count once. Walls that carry it away from its columns add a span."""
    carrying = walls.intersection(carrier for beam in line.beams for carrier in graph.carriers(beam)) if walls else ()
    apart = any(all(wall.outline.distance(column.outline) > _BESIDE for column in line.columns) for wall in carrying)
    return len({places[column] for column in line.columns}) - 1 + apart


@RULES.rule("dual.walls-both-ways", "6.1.5", "Walls in both directions")
def walls_both_ways(case: FrameCase) -> Verdicts:
    """A building that relies on walls must have them on the ground both ways, and should in every storey but the top.

    A frame that takes over half of the overturning both ways is a frame with a few walls (6.1.3). It gets a warning,
    and a frame's limits. So does a single storey that is a frame one way.
    """
    structure, shares = case.structure, case.response.overturning_shares
    if structure.system == "rc-frame" or not case.design.walls:
        return
    by_frame = max(shares) if structure.storey_count == 1 else min(shares)
    is_frame = structure.system in DUAL and by_frame > rc_grades.FRAME_SHARE.values["graded as frame"]
    for axis, name in enumerate("xy"):
        bare = levels_without_walls(case.response.model, axis)
        remedy = msg("Add walls along {axis}, from the foundation to the roof.", axis=name)
        if 0 in bare:
            storey = structure.storeys[0]
            message = msg("No concrete wall along {axis} reaches the ground.", axis=name)
            yield Verdict("warn" if is_frame else "fail", message, case.uprights(storey), storey, remedy=remedy)
        elif names := [structure.floors.levels[level][0].name for level in bare if level + 1 < structure.storey_count]:
            message = msg("No concrete wall runs along {axis} in {storeys}.", axis=name, storeys=listing(names))
            yield Verdict("warn", message, remedy=remedy)
        else:
            yield Verdict("pass", msg("Walls along {axis} run up from the ground.", axis=name))


@RULES.rule("dual.edge-beams", "6.6.2", "Beams round the edge")
def edge_beams(case: FrameCase) -> Verdicts:
    """The outer columns of a slab-column building must be joined by beams, as must those round a core."""
    if case.structure.system not in ("rc-slab-column-wall", *TUBES):
        return
    graph = case.structure.graph
    for storey in case.structure.floors.main_storeys:
        standing = [member for member in case.uprights(storey) if member.bottom < storey.cut_height < member.top]
        if not (columns := [member for member in standing if member.role == "column"]):
            continue
        edge = hull_of(standing).boundary
        if bare := [c for c in columns if edge.dwithin(c.outline, _BESIDE) and not _is_framed(graph, c)]:
            message = msg("These outer columns have no beam along the edge of the floor.")
            yield Verdict("fail", message, bare, storey, remedy=msg("Join the outer columns with beams."))
        else:
            yield Verdict("pass", msg("The outer columns are joined by beams or walls."), storey=storey)


def _is_framed(graph: StructureGraph, column: Member) -> bool:
    beside = (other for kind in ("joins", "supports", "bounds") for other in graph.targets(kind, column))
    return any(other.role in ("beam", "bearing-wall") for other in beside)


@RULES.rule("dual.core-frame", "6.7.1", "The frame round a core", rc_walls.CORE_FRAME, basis="response")
def core_frame(case: FrameCase) -> Verdicts:
    """In some storey the frame should take 10% of the base shear. If not, it is designed for 15% in every storey.

    GB 55002 5.2.3 makes the second line of defence a "shall", so under it a shortfall fails over 60 m. A lower
    building may be designed as a frame-wall building.
    """
    if case.structure.system not in TUBES:
        return
    limits = rc_walls.CORE_FRAME.values
    strict = case.project.edition is GB55002 and case.structure.height > limits["as frame-wall"] + 1e-6
    why = msg("below it, the frame is designed for 15%, and the core needs stronger boundary elements")
    for name, axis in zip("xy", case.response.axes, strict=True):
        what = msg("The frame's greatest share of the base shear along {axis}", axis=name)
        measure = Measure(what, greatest_frame_share(axis), "{:.1%}", formula="Vf,max / V0")
        verdict = measure.at_least(limits["least"], "fail" if strict else "warn", why)
        yield advised(verdict, msg("Stiffen the outer columns and their beams."))
