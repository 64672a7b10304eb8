"""The least, and greatest, material grades."""

from collections.abc import Hashable, Iterable

from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.measure import Measure
from ifcseis.checks.measures import Measures
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts, for_all, grouped_by
from ifcseis.codes import materials
from ifcseis.codes.editions import GB55002
from ifcseis.codes.systems import rc_detailing
from ifcseis.design.cages import Layer
from ifcseis.design.rows import gathered
from ifcseis.model.elements import Member
from ifcseis.settings.vocabulary import STRUCTURAL
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.masonry.case import MasonryCase
from ifcseis.text import Text, msg, numeral, translatable

RULES = RuleSet("Materials", AnalysedCase, needs=translatable("grades"))


@RULES.rule("material.concrete", "3.9.2", "Least concrete grade", materials.MIN_CONCRETE, rc_detailing.STRONG_BARS)
def concrete_grade(case: AnalysedCase) -> Verdicts:
    """C25, or C30 in grades 1 and 2; under GB 50011-2010, C20, or C30 in grade 1 frames. C30 in transfer frames.

    Under GB 55002, members with bars of 500 MPa need C30 too (GB 55008 2.0.2).
    """
    graph, edition = case.structure.graph, case.project.edition
    beams = [beam for beam in case.design.beams if beam.span] if isinstance(case, FrameCase) else []
    framing = {m: beam.transfers for beam in beams if beam.framed_ends or beam.transfers for m in beam.members}
    strong = _with_strong_bars(case) if isinstance(case, FrameCase) and edition is GB55002 else set()
    concrete = (m for m in case.structure.members if m.role in STRUCTURAL and m.material.family == "concrete")

    def kind_of(member: Member) -> Hashable:
        material = member.material
        duty = framing.get(member), member in strong
        return member.role, material.grade, material.grade_assumed, duty, graph.storeys_of(member)[0]

    for group in grouped_by(concrete, kind_of):
        member, storey = group[0], graph.storeys_of(group[0])[0]
        grade, transfers = None, False
        if isinstance(case, FrameCase) and (member in framing or member.role == "column"):
            grade = case.response.detailing.frame
            transfers = framing.get(member, False) or case.design.basis.is_under_transfer(storey)
        elif isinstance(case, FrameCase) and member.role == "bearing-wall":
            grade = case.design.basis.wall_grades(storey)[1] if edition is GB55002 else None
            transfers = storey.level < case.frame_levels
        least = materials.min_concrete_grade(edition, grade, transfers)
        why: Text = msg("seismic grade {grade}", grade=numeral(grade)) if grade else ""
        if transfers:
            why = msg("in a transfer frame")
        elif member in strong and least < rc_detailing.STRONG_BARS.values["concrete"]:
            least, why = (
                int(rc_detailing.STRONG_BARS.values["concrete"]),
                msg("with bars of 500 MPa, by GB 55008 2.0.2"),
            )
        if member.material.grade_assumed:
            message = msg("The model gives no concrete grade. Name it in the material, or set materials.concrete.")
            yield Verdict("not_checked", message, group, limit=least)
        else:
            measure = Measure(msg("The concrete"), member.material.grade, "C{:g}", [member], storey)
            yield from for_all([measure.at_least(least, "fail", why)], group, len(group))


def _with_strong_bars(case: FrameCase) -> set[Member]:
    """By their own lengthwise bars where those are known, and else by the project's."""
    design = case.design
    found: set[Member] = set()

    def note(members: Iterable[Member], *layers: Layer | None) -> None:
        steels = [layer.steel for layer in layers if layer] or [design.basis.reinforcement.steel]
        if any(steel.fyk >= rc_detailing.STRONG_BARS.values["from"] for steel in steels):
            found.update(members)

    is_strong_by_default = design.basis.reinforcement.steel.fyk >= rc_detailing.STRONG_BARS.values["from"]
    for beam in design.beams if is_strong_by_default else design.beams_with_rebar:
        note(beam.members, *beam.cage.layers)
    for column in design.columns if is_strong_by_default else design.columns_with_rebar:
        note(column.members, column.cage.rebar)
    for wall in design.walls:
        note(wall.members, wall.cage.edge)
    return found


@RULES.rule(
    "material.concrete-ceiling", "3.9.3", "Greatest concrete grade", materials.MAX_CONCRETE, rc_detailing.WALL_CONCRETE
)
def concrete_ceiling(case: AnalysedCase) -> Verdicts:
    """Walls should not pass C60. Columns and beams should not pass C70 at intensity 8, nor C60 at intensity 9."""
    of_frames = materials.MAX_CONCRETE.values.get(case.hazard.intensity)
    limits = {"column": of_frames, "beam": of_frames, "bearing-wall": rc_detailing.WALL_CONCRETE.values}
    limited = case.members_as(*(role for role, limit in limits.items() if limit))
    if members := [own for own in limited if own.material.family == "concrete" and not own.material.grade_assumed]:
        grades, storeys = gathered(members, "material.grade"), [case.structure.graph.storeys_of(m)[0] for m in members]
        measures = Measures(msg("The concrete"), grades, "C{:g}", [[member] for member in members], storeys)
        yield from measures.at_most([limits[member.role] for member in members], "warn")


@RULES.rule("material.masonry", "3.9.2", "Least masonry grades", materials.MIN_MASONRY, materials.MIN_MASONRY_1989)
def masonry_grades(case: AnalysedCase) -> Verdicts:
    """Fired brick MU10 in M5, autoclaved MU15 in M5, block MU7.5 in Mb7.5; under GBJ 11-89, brick MU7.5 in M2.5."""
    for wall in _bearing_masonry(case):
        material, storey = wall.material, case.structure.graph.storeys_of(wall)[0]
        unit, mortar = materials.min_masonry_grades(case.project.edition, material.unit)
        if material.grade_assumed or material.mortar_assumed or material.family != "masonry":
            message = msg(
                "The model lacks the unit or mortar grade. Name them in the material, or set materials.masonry."
            )
            yield Verdict("not_checked", message, [wall])
        if material.grade and not material.grade_assumed:
            yield Measure(msg("The masonry unit"), material.grade, "MU{:g}", [wall], storey).at_least(unit, "fail")
        if material.mortar and not material.mortar_assumed:
            yield Measure(msg("The mortar"), material.mortar, "M{:g}", [wall], storey).at_least(mortar, "fail")


def _bearing_masonry(case: AnalysedCase) -> list[Member]:
    if isinstance(case, MasonryCase):
        return case.walls
    if not case.structure.is_factory:
        return []
    uprights = case.members_as("column", "bearing-wall")
    return [member for member in uprights if member.material.family == "masonry"]
