"""Assumptions for what a file says of an element that is not taken as it stands, and for feet with no support."""

from collections.abc import Sequence

from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Element
from ifcseis.model.structure import Structure
from ifcseis.settings.vocabulary import LEFT_OUT, WEIGHTLESS
from ifcseis.text import msg

_WITH_A_FRAME_MODEL = ("rc-", "steel-", "mixed")


def note_remarks(elements: Sequence[Element], structures: Sequence[Structure], assumptions: Assumptions) -> None:
    remarked = [element for element in elements if element.product.remarks or element.product.loads]
    carried = {body.element for structure in structures for body in structure.bodies} if remarked else set()
    for element in remarked:
        for remark in element.product.remarks:
            assumptions.note(*remark, [element])
        is_lost = element.role in LEFT_OUT or (element not in carried and element.role not in WEIGHTLESS)
        if element.product.loads and is_lost:
            what, why = msg("Loads of the analysis model"), msg("the members that carry them are left out")
            assumptions.note(what, msg("left out"), why, "override.role", "high", [element])
    for structure in structures:
        released = [member.element for member in structure.members if member.element.product.hinges]
        if released and not structure.system.startswith(_WITH_A_FRAME_MODEL):
            what, why = msg("Releases of the analysis model"), msg("this system has a model with joints of its own")
            assumptions.note(what, msg("left out"), why, "building.system", "high", released)
        if not structure.floors.on_basement and (unsupported := _unsupported(structure)):
            what, why = msg("Feet with no support"), msg("the analysis model gives them none")
            assumptions.note(what, msg("fixed in the ground"), why, "override.support", "high", unsupported)


def _unsupported(structure: Structure) -> list[Element]:
    return [
        member.element
        for member in structure.members
        if member.form in ("column", "wall")
        and member.element.product.ifc_class.startswith("IfcStructural")
        and member.role in ("column", "bearing-wall")
        and not member.element.correction.support
        and structure.graph.is_grounded(member)
    ]
