"""Names for the array types that pass between packages, and a choice that suits numbers and arrays alike."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Objects = NDArray[np.object_]
Values = Any  # one value, or an array with one for each member
Geometry = Any  # a shapely geometry
Geometries = NDArray[Any]


def either(condition: Values, value: Values, otherwise: Values) -> Values:
    """As `np.where`, but plain numbers give a number."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, value, otherwise)
    return value if condition else otherwise


def objects(items: Iterable[object]) -> Objects:
    """Far quicker than `np.array`, which asks of each item whether it is a sequence."""
    return np.fromiter(items, object)
