"""Stairs in frames."""

from collections import defaultdict
from typing import TYPE_CHECKING

from ifcseis.checks.concrete_measures import per_metre
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes.systems import rc_sections
from ifcseis.model.elements import Element
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.text import msg, translatable

if TYPE_CHECKING:
    from ifcseis.idealise.frames.stairs import StairFlight

RULES = RuleSet(
    "Stairs", FrameCase, systems=translatable("rc-*, steel-*, mixed"), needs=translatable("stairs and their beams")
)


@RULES.rule("frame.stairs", "6.1.15", "Stairs in the frame", rc_sections.GAMMA_RE, basis="forces")
def stairs(case: FrameCase) -> Verdicts:
    """A stair that is cast with a frame must be counted in its analysis, or else slide (GB 55002 5.1.3).

    Flights that brace the frame are `not_checked`, with their greatest design tension in each storey and the bars that
    it needs. Their beams and posts are checked as members. Unless walls take half of the overturning, a stair that
    could not be put in the model is `not_checked` too, if it is not stated to slide.
    """
    model = case.response.model
    yield from _tensions(case, model.stairs.bracing)

    def slides(element: Element) -> bool:
        stated = element.correction.sliding
        return model.options.sliding_stairs if stated is None else stated

    stiff = (body.element for body in model.stairs.left_out if body.element.material.family in ("concrete", "steel"))
    unplaced = [element for element in stiff if not slides(element)]
    if unplaced and (case.response.as_frame or not model.pieces):
        message = msg(
            "These stairs are not in the 3D model, so any bracing by them is not counted. Model them as straight "
            "concrete flights with the beams that they rest on, or state that they slide with analysis.sliding_stairs."
        )
        yield Verdict("not_checked", message, unplaced)
    if any(slides(body.element) for body in (*model.stairs.left_out, *(each.body for each in model.stairs.flights))):
        yield Verdict("pass", msg("Stairs that are stated to slide add no stiffness."))


def _tensions(case: FrameCase, flights: "list[StairFlight]") -> Verdicts:
    response, steel = case.response, case.design.basis.reinforcement.steel
    struts, in_storey = {flight.strut for flight in flights}, defaultdict[Storey, list[int]](list)
    for bar, segment in enumerate(response.model.segments if struts else ()):
        if segment in struts:
            in_storey[response.model.storeys[bar]].append(bar)
    for storey, bars in in_storey.items():
        pulls = case.project.edition.worst(-response.gravity[bars, 0], response.seismic[bars, 0])
        tension = max(float((pulls / [response.model.segments[bar].section.width for bar in bars]).max()), 0.0)
        message = msg(
            "These flights brace the frame, with a design tension of up to {tension:.0f} kN/m. That needs {area} of "
            "{steel} in through bars, besides those for bending. Their strength is not checked.",
            tension=tension,
            area=per_metre(rc_sections.GAMMA_RE.values["shear"] * tension / steel.fy),
            steel=steel.name,
        )
        about = list(dict.fromkeys(response.model.segments[bar].member.element for bar in bars))
        yield Verdict("not_checked", message, about, storey, demand=tension)
