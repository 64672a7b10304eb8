"""The releases and supports of an analysis model."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.ifc.analysis.members import Item
from ifcseis.ifc.analysis.topology import Places, axes_of
from ifcseis.ifc.entities import value_of
from ifcseis.ifc.units import Units
from ifcseis.model.records import Hinge, Product, Remark
from ifcseis.settings.vocabulary import Importance
from ifcseis.text import Text, msg

_PIN_JOINED = ("PIN_JOINED_MEMBER", "TENSION_MEMBER", "COMPRESSION_MEMBER", "CABLE")
_ALONG = 0.95  # the cosine within which an axis is one of the member's own
_NEAR_END = 0.15  # of the length
_AT_FOOT = 0.05
_LEAST_RISE = 0.3  # of a member that can have a foot


class _Stiffness(NamedTuple):
    """Along and about each axis, in the file's units: 0 where it is free, and infinite where it is held."""

    sliding: Floats
    turning: Floats


def _stiffness(condition: Any, unstated: float) -> _Stiffness:
    """IFC4 holds a freedom with true, and IFC2X3 with -1. Both leave one that is unknown empty."""
    values = [value_of(value, "wrappedValue", value) for value in tuple(condition)[1:7]]
    values += [None] * (6 - len(values))  # a face has no rotations
    numbers = np.array([unstated if value is None else -1.0 if value is True else float(value) for value in values])
    numbers[numbers < 0] = math.inf
    return _Stiffness(numbers[:3], numbers[3:])


def _is_spring(values: Floats) -> bool:
    return bool(((values > 0) & (values < math.inf)).any())


def _remark(product: Product, what: Text, value: Text, why: Text, key: str, importance: Importance) -> None:
    if (remark := Remark(what, value, why, key, importance)) not in product.remarks:
        product.remarks += (remark,)


def _on_release(product: Product, value: Text, why: Text, importance: Importance = "high") -> None:
    _remark(product, msg("Releases of the analysis model"), value, why, "override.releases", importance)


def _on_support(product: Product, value: Text, why: Text, importance: Importance = "high") -> None:
    _remark(product, msg("Supports of the analysis model"), value, why, "override.support", importance)


class Releases:
    def __init__(self, places: Places, units: Units) -> None:
        self._places = places
        moment = units.factor("FORCEUNIT", 1.0) * units.length
        self._spring_unit = units.factor("ROTATIONALSTIFFNESSUNIT", moment) / 1000

    def give(self, item: Item, links: Iterable[Any]) -> None:
        """`links` are those from the member to its connections."""
        product, place = item
        if product.predefined in _PIN_JOINED and not place.faces:
            ends = ((place.point_at(station), place.axes_at(station)) for station in (0.0, place.length))
            product.hinges += tuple(Hinge(point, axis) for point, axes in ends for axis in axes[1:])
        for link in links:
            if value_of(link, "AdditionalConditions"):
                _on_release(product, msg("left out"), msg("the analysis is linear, so no joint slips or fails"))
            if not (condition := link.AppliedCondition):
                continue
            stated = _stiffness(condition, math.nan)
            if not place.faces and np.isnan(stated.turning[1:]).any() and not np.isnan(stated).all():
                _on_release(product, msg("held"), msg("the model does not say whether they turn"))
            if np.isinf(stiffness := _stiffness(condition, math.inf)).all():
                continue
            if place.faces:
                _on_release(product, msg("left out"), msg("walls and slabs are taken as continuous"))
            else:
                self._release(item, link, stiffness)

    def _release(self, item: Item, link: Any, stiffness: _Stiffness) -> None:
        product, place = item
        joint = self._places.of(link.RelatedStructuralConnection).path
        station = place.station_of(joint[0]) if len(joint) == 1 else place.length / 2
        if _NEAR_END < station / place.length < 1 - _NEAR_END:
            _on_release(product, msg("left out"), msg("they are not at the end of a bar"))
            return
        if np.isfinite(stiffness.sliding).any():
            _on_release(product, msg("held"), msg("no bar is released in axial force or shear"))
        own, is_loose = place.axes_at(station), np.isfinite(stiffness.turning)
        cosines = np.abs(axes_of(link.ConditionCoordinateSystem))[is_loose]
        shares, spring = (cosines**2).sum(axis=0), stiffness.turning[is_loose] * self._spring_unit
        if ((shares > 1 - _ALONG**2) & (shares < _ALONG**2)).any():
            _on_release(product, msg("about the nearest axes"), msg("their axes are skew to the bar's"))
        if shares[0] > 0.5:
            _on_release(product, msg("held"), msg("no bar is released in torsion"), "low")
        for axis in (axis for axis in (1, 2) if shares[axis] > 0.49):
            hinge = Hinge(place.point_at(station), own[axis], float(spring[cosines[:, axis].argmax()]))
            product.hinges += (hinge,)
            if hinge.stiffness:
                why = msg("member checks take a joint as rigid, unless it is nearly a pin")
                _on_release(product, msg("springs in the 3D model alone"), why, "medium")


def give_supports(model: Any, items: dict[int, Item], places: Places) -> None:
    """Supports hold the feet of columns, braces and walls, whether a relation says so or they only lie there."""
    feet: dict[tuple[float, ...], list[Item]] = {}
    for item in items.values():
        points = item.place.points
        for point in points[points[:, 2] < points[:, 2].min() + _AT_FOOT]:
            feet.setdefault(_spot(point), []).append(item)
    for connection in model.by_type("IfcStructuralConnection"):
        # What is unknown holds nothing, or a condition with only a name would fix its joint in the ground.
        if not (condition := connection.AppliedCondition) or not np.any(stiffness := _stiffness(condition, 0.0)):
            continue
        place = places.of(connection)
        linked = (items.get(link.RelatingStructuralMember.id()) for link in connection.ConnectsStructuralMembers)
        met = [*filter(None, linked), *(item for point in place.points for item in feet.get(_spot(point), ()))]
        axes = axes_of(value_of(connection, "ConditionCoordinateSystem")) @ place.model_axes
        if len(place.path) > 1:
            axes = place.axes_at(0.0)
        upright = np.abs(axes[:, 2]).argmax()
        standing = [item for item in met if stiffness.sliding[upright] and _stands_on(item, place.points)]
        is_unsure = np.isnan(np.delete(_stiffness(condition, math.nan).turning, upright)).any()
        for item in standing:
            _support(item.product, stiffness, int(upright))
            if is_unsure and item.product.hint != "wall":
                _on_support(item.product, msg("pinned both ways"), msg("the model does not say whether they turn"))
        for item in () if standing else met:
            _on_support(item.product, msg("left out"), msg("only the feet of columns, braces and walls are supported"))


def _spot(point: Floats) -> tuple[float, ...]:
    return tuple(point.round(2).tolist())


def _stands_on(item: Item, points: Floats) -> bool:
    heights = item.place.points[:, 2]
    if item.product.hint == "slab" or np.ptp(heights) < _LEAST_RISE:
        return False
    # An eccentric connection lies a little way off the end.
    return not len(points) or bool(points[:, 2].max() < heights.min() + _NEAR_END * np.ptp(heights))


def _support(product: Product, stiffness: _Stiffness, upright: int) -> None:
    bending = np.delete(stiffness.turning, upright)
    # A row of pins still holds a wall in its plane.
    is_pinned = product.hint != "wall" and not bending.all()
    product.inputs = {"Support": "pinned" if is_pinned else "fixed", **product.inputs}
    if not stiffness.sliding.all():
        _on_support(product, msg("held"), msg("the model lets them slide"))
    if _is_spring(stiffness.sliding) or _is_spring(bending):
        _on_support(product, msg("rigid"), msg("the model gives them springs"))
    if is_pinned and bending.any():
        _on_support(product, msg("pinned both ways"), msg("the model frees them about one axis"), "medium")
