"""Which of a product's shapes are its body, by their contexts and identifiers."""

from collections.abc import Iterable, Iterator
from typing import Any

from ifcseis.ifc.entities import value_of

_NOT_BODIES = {
    *("axis", "footprint", "box", "annotation", "profile", "clearance", "cog", "lighting", "reference"),
    "surveypoints",
}
_NOT_SOLID_TYPES = {
    *("boundingbox", "point", "pointcloud", "curve", "curve2d", "curve3d", "geometriccurveset", "annotation2d"),
    *("fillarea", "text", "lightsource", "segment"),
}
_IDENTIFIERS = {"body": 0, "body-fallback": 1, "facetation": 1}
_UNKNOWN_IDENTIFIER = 2
_VIEWS = {"MODEL_VIEW": 0, None: 1, "NOTDEFINED": 1, "USERDEFINED": 2, "SKETCH_VIEW": 3}  # the others are drawings
_NO_VOLUME = ("IfcCurve", "IfcPoint", "IfcPlacement", "IfcGeometricSet", "IfcTextLiteral", "IfcStyledItem")

Rank = tuple[bool, bool, int, int, float]


def shapes_of(product: Any) -> list[Any]:
    if (representation := product.get_argument(6)) is None:
        return []
    return [shape for shape in representation.get_argument(2) or () if shape.is_a() == "IfcShapeRepresentation"]


def bodies_of(product: Any) -> list[Any]:
    """The shapes that together are the body."""
    return next(iter(choices_of(product)), [])


def choices_of(product: Any) -> list[list[Any]]:
    """Each way in which the body is given, the best first. Shapes of one rank are parts; others are alternatives."""
    shapes = [shape for shape in shapes_of(product) if _may_be_body(shape)]
    if len(shapes) < 2:
        return [shapes] if shapes else []
    ranked: dict[Rank, list[Any]] = {}
    for shape in dict.fromkeys(shapes):
        ranked.setdefault(_rank(shape), []).append(shape)
    return [ranked[rank] for rank in sorted(ranked)]


def references_of(opening: Any) -> list[Any]:
    """The shapes of an opening that the exporter has cut from its host already."""
    return [shape for shape in shapes_of(opening) if _identifier(shape) == "reference"]


def items_of(shapes: Iterable[Any]) -> list[Any]:
    return list({item.id(): item for shape in shapes for item in shape.get_argument(3) or ()}.values())


def own_solids(shapes: Iterable[Any]) -> list[Any]:
    """The items that should have a volume."""
    return [item for item in items_of(shapes) if not any(map(item.is_a, _NO_VOLUME))]


def solids_in(shapes: Iterable[Any]) -> Iterator[Any]:
    """The same, with those inside mapped items in their place."""
    for item in own_solids(shapes):
        if item.is_a() == "IfcMappedItem" and (source := item.get_argument(0)) and (inner := source.get_argument(1)):
            yield from solids_in([inner])
        else:
            yield item


def _identifier(shape: Any) -> str:
    own = shape.get_argument(1) or value_of(shape.get_argument(0), "ContextIdentifier")
    return str(own or "").strip().casefold()


def _may_be_body(shape: Any) -> bool:
    return _identifier(shape) not in _NOT_BODIES and str(shape.get_argument(2)).casefold() not in _NOT_SOLID_TYPES


def _rank(shape: Any) -> Rank:
    context, identifier = shape.get_argument(0), _identifier(shape)
    view = value_of(context, "TargetView")
    is_drawing = view not in _VIEWS or str(value_of(context, "ContextType")).casefold() == "plan"
    detail = value_of(context, "TargetScale") or 1.0
    named = _IDENTIFIERS.get(identifier, _UNKNOWN_IDENTIFIER)
    return is_drawing, identifier == "surface", _VIEWS.get(view, 0), named, -detail
