"""Which member takes which of the sizes that the user states."""

from collections.abc import Iterator, Mapping, Sequence

from ifcseis.errors import InputError
from ifcseis.geometry.size import Size
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Element
from ifcseis.model.records import Product
from ifcseis.model.sized_members import SizedMember, sized_members
from ifcseis.model.structure import Model
from ifcseis.settings.as_typed import concrete_size
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.project import Override
from ifcseis.settings.vocabulary import LEFT_OUT
from ifcseis.text import Text, msg, term
from ifcseis.understand.corrections import selected_by, size_in_property_set
from ifcseis.understand.materials.designations import HOW_TO_WRITE_STEEL, designated

_HOW_TO_WRITE = {
    "column": msg('Give a column its sides along x and y in mm, as "600x600", or its diameter, as "D600".'),
    "beam": msg('Give a beam its width and depth in mm, as "300x700".'),
    "wall": msg('Give a wall its thickness in mm, as "250".'),
}


def states_sizes(products: Sequence[Product], overrides: Sequence[Override]) -> bool:
    return any(concrete_size(each.section) for each in overrides) or any(map(size_in_property_set, products))


def chosen_sizes(model: Model, overrides: Sequence[Override]) -> tuple[dict[SizedMember, Size], list[Element]]:
    """The members to draw anew, and those that were given only sizes which they cannot take.

    The last size that fits a member wins. An override whose size fits none of its elements is refused.
    """
    statements = list(_statements(model.elements, overrides))
    wanted = {own for _, _, selected in statements for each in selected for own in (each, each.copy_of or each)}
    sized = sized_members(model.structures, wanted)
    sizes: dict[SizedMember, Size] = {}
    named: dict[SizedMember, None] = {}
    for number, size, selected in statements:
        members = [member for element in selected if (member := _member_of(element, sized))]
        fitting = [member for member in members if member.takes(size)]
        if number and selected and not fitting:
            raise _fits_none(number, str(size), selected, sized)
        sizes.update(dict.fromkeys(fitting, size))
        named.update(dict.fromkeys(members))
    changed = {member: size for member, size in sizes.items() if not member.has(size)}
    return changed, [member.body.element for member in named if member not in sizes]


def note_unused_sections(
    model: Model, overrides: Sequence[Override], mappings: Mappings, assumptions: Assumptions, refuses: bool
) -> None:
    """What is no concrete size leaves all but steel as it is. If it `refuses`, a mistyped size is an error."""
    for number, override in enumerate(overrides, 1):
        if not override.section or concrete_size(override.section):
            continue
        selected = selected_by(override, model.elements)
        if not selected or any(element.material.family == "steel" for element in selected):
            continue
        if refuses and not designated(override.section, mappings):
            raise _fits_none(number, override.section, selected, sized_members(model.structures))
        what = msg("The section {text} of override {number}", text=override.section, number=number)
        why = msg("it is for steel, and none of the elements that it selects is read as steel")
        assumptions.note(what, msg("not used"), why, "override.material", "high", selected)


def _statements(
    elements: Sequence[Element], overrides: Sequence[Override]
) -> Iterator[tuple[int, Size, Sequence[Element]]]:
    """Each size with the number of its override, which is 0 for IfcSeis_Input, and the elements that it selects."""
    for element in elements:
        if size := size_in_property_set(element.product):
            yield 0, size, [element]
    for number, override in enumerate(overrides, 1):
        if size := concrete_size(override.section):
            yield number, size, selected_by(override, elements)


def _member_of(element: Element, sized: Mapping[Element, SizedMember]) -> SizedMember | None:
    """A duplicate stands for its original."""
    return sized.get(element) or sized.get(element.copy_of or element)


def _fits_none(number: int, text: str, selected: Sequence[Element], sized: Mapping[Element, SizedMember]) -> InputError:
    example = min(selected, key=lambda element: (_member_of(element, sized) is None, element.role in LEFT_OUT))
    cause = msg(
        "Override {number} gives the section {text!r}, which fits none of the elements that it selects, "
        "such as {name} ({global_id}), read as {role}, {material}.",
        number=number,
        text=text,
        name=example.label,
        global_id=example.global_id,
        role=term(example.role),
        material=example.material.label,
    )
    return InputError(cause, _remedy(example, _member_of(example, sized)))


def _remedy(element: Element, member: SizedMember | None) -> Text:
    if member and not member.is_prismatic:
        return msg("Its section varies along its length, so change it in the model.")
    if member:
        return _HOW_TO_WRITE[member.form]
    if element.material.family == "steel":
        return HOW_TO_WRITE_STEEL
    return msg(
        "Sizes are for concrete columns, beams and walls, and designations for steel bars. "
        "Select those, or state its role and material too."
    )
