"""What the user says about elements, in the BIM tool or in the project file."""

import re
from collections.abc import Sequence

from ifcseis.geometry.size import Size
from ifcseis.model.elements import Element
from ifcseis.model.records import Product
from ifcseis.settings.as_typed import concrete_size
from ifcseis.settings.base import matcher
from ifcseis.settings.project import Correction, Override
from ifcseis.settings.toml_file import validated
from ifcseis.text import Text, msg, statements

Stated = dict[int, dict[str, object]]  # by the place of a product among those of all the files
_KEYS = {key.replace("_", ""): key for key in Correction.model_fields}


def corrections_of(
    products: Sequence[Product], overrides: Sequence[Override], storeys: Sequence[Sequence[str]] | None
) -> tuple[Stated, list[Text]]:
    """What is stated of the products, and a message for each override that matched nothing.

    Later overrides win over earlier ones, and all of them over IfcSeis_Input. `storeys` gives each product's
    storey names; while it is None, overrides that select by storey wait.
    """
    with_inputs = (place for place, product in enumerate(products) if product.inputs)
    stated = {place: stated_without_size(_from_property_set(products[place])) for place in with_inputs}
    unmatched = []
    for position, override in enumerate(overrides):
        said, ids = stated_without_size(override), set(override.global_id)
        named = (place for place, product in enumerate(products) if not ids or product.global_id in ids)
        selected = [place for place in named if _selects(override, products[place], storeys[place] if storeys else ())]
        for place in selected:
            stated.setdefault(place, {}).update(said)
        if not selected:
            unmatched.append(_unmatched(position, override))
    return {place: stated[place] for place in sorted(stated) if stated[place]}, unmatched


def selected_by(override: Override, elements: Sequence[Element]) -> list[Element]:
    """Of a model that has been read, so that its elements know their storeys."""
    ids = set(override.global_id)
    named = (element for element in elements if not ids or element.product.global_id in ids)
    return [element for element in named if _selects(override, element.product, element.storeys)]


def size_in_property_set(product: Product) -> Size | None:
    return concrete_size(_from_property_set(product).section) if product.inputs else None


def stated_without_size(correction: Correction) -> dict[str, object]:
    """What it states but a concrete size, which changes the solid and not how that is read."""
    return {key: value for key, value in correction.stated().items() if key != "section" or not concrete_size(value)}


def _unmatched(position: int, override: Override) -> Text:
    selectors = (
        f"{key} = {', '.join(texts)}"
        for key in ("global_id", "name", "type", "storey")
        if (texts := getattr(override, key))
    )
    return msg(
        "Override {number} ({selectors}) matches no element, so it changed nothing. "
        "A pattern must match the whole name; * stands for any text.",
        number=position + 1,
        selectors=statements(selectors),
    )


def _from_property_set(product: Product) -> Correction:
    inputs = {_KEYS.get(re.sub(r"[\s_]", "", name).lower(), name): value for name, value in product.inputs.items()}
    label = product.name or product.ifc_class
    source = msg("IfcSeis_Input of {name} ({global_id})", name=label, global_id=product.global_id)
    return validated(Correction, inputs, source)


def _selects(override: Override, product: Product, storeys: Sequence[str]) -> bool:
    """By its patterns."""
    classes = (product.ifc_class, product.ifc_class.removesuffix("StandardCase"))
    tests = (
        (override.name, (product.name,)),
        (override.type, (product.type_name, *classes)),
        (override.storey, storeys),
    )
    return all(any(matcher(patterns).match(text) for text in texts) for patterns, texts in tests if patterns)
