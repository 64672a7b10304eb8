"""An IfcStructuralAnalysisModel as solids, so that it takes the same road as a physical model."""

from typing import Any

import numpy as np

from ifcseis.ifc.analysis.conditions import Releases, give_supports
from ifcseis.ifc.analysis.loads import Loads
from ifcseis.ifc.analysis.members import Item, give_bar, give_surface
from ifcseis.ifc.analysis.sections import Sections, simplified
from ifcseis.ifc.analysis.topology import Place, Places
from ifcseis.ifc.attributes import Attributes
from ifcseis.ifc.limits import structural_members
from ifcseis.ifc.units import Units
from ifcseis.model.records import Note, Product
from ifcseis.text import msg

_SAME_END = 0.05


def analysis_products(model: Any, attributes: Attributes, units: Units, notes: list[Note]) -> list[Product]:
    why = msg("the file has no physical members with solids")
    notes.append(Note(msg("Geometry"), msg("the analysis model"), why))
    places, sections = Places(units.length), Sections(model, attributes, units)
    releases, products, items = Releases(places, units), [], {}
    for member in sorted(structural_members(model), key=lambda member: member.id()):
        product = attributes.describe(member, "member")
        products.append(product)
        if product.has_parts:  # a varying member, for which its parts stand
            continue
        place = sections.oriented(member, places.of(member))
        _give_solid(product, member, place, sections)
        if product.mesh:
            items[member.id()] = Item(product, place)
            inherited = _links_at_ends(attributes.whole_of(member), place, places)
            releases.give(items[member.id()], [*member.ConnectedBy, *inherited])
    give_supports(model, items, places)
    Loads(items, places, units).give(model, notes)
    return products


def _give_solid(product: Product, member: Any, place: Place, sections: Sections) -> None:
    if member.is_a("IfcStructuralSurfaceMember"):
        if place.faces and (thickness := sections.thickness(member, product)) > 0:
            give_surface(product, place, thickness)
    elif len(place.path) > 1 and (ends := sections.of_bar(member, product)):
        give_bar(product, place, ends)
    if place.is_straightened:
        simplified(product, msg("straight"), msg("only lines, polylines and arcs are read as their edges"))
    product.load_bearing, product.unreadable = True, product.mesh is None


def _links_at_ends(whole: Any, place: Place, places: Places) -> list[Any]:
    """The connections of a varying member that lie at the ends of one of its parts."""
    return [
        link
        for link in getattr(whole, "ConnectedBy", ())
        for point in places.of(link.RelatedStructuralConnection).path[:1]
        if np.linalg.norm(place.points[[0, -1]] - point, axis=1).min() < _SAME_END
    ]
