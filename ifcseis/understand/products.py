"""From the products of the files to elements and their bodies."""

from collections.abc import Sequence
from functools import cache

from ifcseis.model.elements import Body, Element
from ifcseis.model.records import Product, Source
from ifcseis.model.sized_members import Redrawing
from ifcseis.settings.project import Correction
from ifcseis.text import Text, msg
from ifcseis.understand.bodies import BodyMaker
from ifcseis.understand.corrections import Stated
from ifcseis.understand.materials.names import MaterialReader, with_whole_core


def elements_of_files(sources: Sequence[Source], redrawing: Redrawing, stated: Stated) -> list[Element]:
    elements = [
        bare_element(product, index) for index, source in enumerate(sources) for product in source.contents.products
    ]
    for place, product in redrawing.products.items():
        elements[place].product = product
    for place, said in stated.items():
        elements[place].correction = Correction.model_validate(said)
    return elements


def bare_element(product: Product, source: int) -> Element:
    return Element(product, source, product.hint, _by_class(product.ifc_class))


@cache
def _by_class(ifc_class: str) -> Text:
    return msg("its class is {ifc_class}", ifc_class=ifc_class)


def bodies_of(elements: Sequence[Element], maker: BodyMaker, reader: MaterialReader) -> list[Body]:
    """Each element gets its first role, and those of the building's fabric their materials."""
    for element in elements:
        _give_first_role(element)
    fabric = [element for element in elements if _is_fabric(element)]
    bodies = maker.bodies(fabric)
    for element in fabric:
        element.material = reader.read(element)
        if body := bodies.get(element):
            element.material = with_whole_core(body)
        elif element.product.has_parts and not element.product.unreadable:
            element.role, element.reason = "assembly", msg("its parts stand for it")
        else:
            element.role, element.reason = "no-geometry", _why_no_solid(element.product)
    return list(bodies.values())


def _give_first_role(element: Element) -> None:
    product = element.product
    if element.correction.role:
        element.role, element.reason, element.role_given = element.correction.role, msg("set by the user"), True
    elif product.rods:
        element.role, element.reason = "reinforcement", msg("a bar, matched to members by its place")
    elif product.rods is not None:
        element.role, element.reason = "no-geometry", msg("a bar that is no swept disk or extruded circle")
    elif not product.hint:
        element.role = "ignored"
        element.reason = msg("an {ifc_class} is no part of the building's fabric", ifc_class=product.ifc_class)


def _is_fabric(element: Element) -> bool:
    return element.role != "ignored" and (element.role_given or element.product.rods is None)


def _why_no_solid(product: Product) -> Text:
    if product.unreadable:
        return msg("its solid cannot be meshed or placed")
    return msg("its solid encloses no volume") if product.mesh else msg("its solid is missing")
