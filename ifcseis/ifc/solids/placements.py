"""Matrices of placements, in the file's units. Attributes are read by position, which is several times faster."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from shapely.errors import GEOSException

from ifcseis.arrays import Floats
from ifcseis.ifc.entities import value_of

Axes = tuple[float, ...]  # the origin, the z axis and the x axis


class Unsupported(Exception):
    """Only the kernel can read it."""


# What reading an entity can raise, since a damaged one can hold anything.
UNREADABLE = (
    Unsupported,
    AttributeError,
    TypeError,
    ValueError,
    LookupError,
    ArithmeticError,
    RuntimeError,
    GEOSException,
)
_ORIGIN, _X, _Y, _Z = (0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


def triple(entity: Any, default: tuple[float, ...] = _ORIGIN) -> tuple[float, ...]:
    """The coordinates of a point or a direction."""
    return default if entity is None else (*entity.get_argument(0), 0.0)[:3]


def axes_of(placement: Any) -> Axes:
    if placement is None:
        return _ORIGIN + _Z + _X
    kind, get = placement.is_a(), placement.get_argument
    if kind == "IfcAxis2Placement2D":
        return triple(get(0)) + _Z + triple(get(1), _X)
    if kind != "IfcAxis2Placement3D":
        raise Unsupported
    z, x = triple(get(1), _Z), get(2)
    return triple(get(0)) + z + (default_x(z) if x is None else triple(x))


def default_x(z: tuple[float, ...]) -> tuple[float, ...]:
    """As the schema's IfcFirstProjAxis."""
    return _X if math.hypot(z[1], z[2]) > 1e-9 * abs(z[0]) else _Y


def matrices(axes: Sequence[Axes]) -> Floats:
    """(n, 4, 4). Axes that span no space give NaN."""
    origin, z, x = np.reshape(axes, (-1, 3, 3)).transpose(1, 0, 2)
    with np.errstate(invalid="ignore", divide="ignore"):
        z = z / np.linalg.norm(z, axis=1, keepdims=True)
        x = x - (x * z).sum(axis=1, keepdims=True) * z
        x = x / np.linalg.norm(x, axis=1, keepdims=True)
    found = np.tile(np.eye(4), (len(origin), 1, 1))
    found[:, :3] = np.stack([x, np.cross(z, x), z, origin], axis=2)
    return found


def matrix(axes: Axes) -> Floats:
    found = _turn(axes[3:]).copy()
    found[:3, 3] = axes[:3]
    return found


@lru_cache(4096)
def _turn(z_and_x: tuple[float, ...]) -> Floats:
    return np.asarray(matrices([_ORIGIN + z_and_x])[0])


def finite(values: Floats) -> Floats:
    if not math.isfinite(values.sum()):
        raise Unsupported
    return values


def in_world(placements: Sequence[Any]) -> Floats:
    """(n, 4, 4) for object placements; NaN for any but local ones, and for axes that span no space."""
    rows: dict[int, int] = {}
    own, parents, wanted = [axes_of(None)], [0], []
    for placement in placements:
        chain = []
        while placement is not None and placement.id() not in rows:
            chain.append(placement)
            placement = placement.get_argument(0) if placement.is_a() == "IfcLocalPlacement" else None
        row = 0 if placement is None else rows[placement.id()]
        for link in reversed(chain):
            try:
                # Some exporters give bare axes as the parent.
                own.append(axes_of(link.get_argument(1) if link.is_a() == "IfcLocalPlacement" else link))
            except (Unsupported, AttributeError, TypeError):
                own.append((np.nan,) * 9)
            parents.append(row)
            rows[link.id()] = row = len(parents) - 1
        wanted.append(row)
    found, above = matrices(own), np.array(parents)
    while above.any():  # each pass doubles the length of chain that is multiplied in
        found, above = found[above] @ found, above[above]
    return found[wanted]


def moved(points: Any, by: Floats) -> Floats:
    return np.asarray(np.reshape(points, (-1, 3)) @ by[:3, :3].T + by[:3, 3])


def of_mapped_item(item: Any) -> Floats:
    return np.asarray(mapping(item.get_argument(1)) @ matrix(axes_of(item.get_argument(0).get_argument(0))))


def mapping(operator: Any) -> Floats:
    """Any IfcCartesianTransformationOperator, which may scale and mirror."""
    found = np.eye(4)
    found[:3, :3], found[:3, 3] = base_axes(operator) * scales_of(operator), triple(operator.get_argument(2))
    return found


def scales_of(operator: Any) -> tuple[float, ...]:
    scale = operator.get_argument(3) or 1.0
    if not operator.is_a().endswith("nonUniform"):
        return scale, scale, scale
    return scale, operator.Scale2 or scale, value_of(operator, "Scale3") or scale


def base_axes(operator: Any) -> Floats:
    """The operator's axes as columns, by the schema's IfcBaseAxis."""
    get = operator.get_argument
    x, y = (None if axis is None else triple(axis) for axis in (get(0), get(1)))
    is_spatial = operator.is_a("IfcCartesianTransformationOperator3D")
    # An exporter that gives a plane operator an axis in space, against the schema, means the rule for space.
    if is_spatial or (x and len(get(0).get_argument(0)) == 3):
        z = triple(get(4), _Z) if is_spatial else _Z
        # With no second axis, y keeps to the side of (0, 1, 0), even if that makes a mirror.
        return _base_axes(z, x or default_x(z), y or _Y)
    return _base_axes(_Z, x or ((y[1], -y[0], 0.0) if y else _X), y or _ORIGIN)


@lru_cache(4096)
def _base_axes(z: tuple[float, ...], x: tuple[float, ...], side: tuple[float, ...]) -> Floats:
    found = matrix(_ORIGIN + z + x)[:3, :3]
    return found * (1, -1, 1) if found[:, 1] @ side < -1e-9 else found
