"""The size of each element, in mm as an override gives it: the section of a bar, or the thickness of a wall."""

from collections.abc import Hashable, Sequence

from ifcseis.model.elements import Element, Member
from ifcseis.model.sized_members import SizedMember, sized_members
from ifcseis.model.structure import Structure


def sizes_of(structures: Sequence[Structure]) -> dict[Element, str]:
    sizes: dict[Element, str] = {}
    known: dict[Hashable, str] = {}
    for element, sized in sized_members(structures).items():
        sizes[element] = known.get(key := _likeness(sized)) or known.setdefault(key, str(sized.size))
    for member in (member for structure in structures for member in structure.members):
        if member.form in ("wall", "column", "beam", "brace") and member.element not in sizes:
            sizes[member.element] = _size_of(member)
    return sizes


def _likeness(sized: SizedMember) -> Hashable:
    """Bars of one shape have one size, if they became members of one section that is turned alike."""
    for member in sized.members if sized.form != "wall" else ():
        if member.form == sized.form:
            is_whole, section = member.outline is sized.body.solid.outline, member.section
            return sized.body.form, sized.form, is_whole, section, member.local_y.tobytes()
    return sized


def _size_of(member: Member) -> str:
    if member.form == "wall":
        return f"{1000 * member.core_thickness:.0f}"
    width, depth = 1000 * member.section.width, 1000 * member.section.depth
    return f"D{width:.0f}" if member.section.kind == "round" else f"{width:.0f}x{depth:.0f}"
