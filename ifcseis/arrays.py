"""Names for the array types that pass between packages, and a few ways between arrays and plain values."""

from collections.abc import Iterable, Sequence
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


def rounded(values: Sequence[float], digits: int) -> list[float]:
    """Each as `round` gives it, in a fraction of the time."""
    scaled = np.array(values, float) * 10**digits
    found: list[float] = (np.rint(scaled) / 10**digits).tolist()
    for row in np.flatnonzero(np.abs(np.modf(scaled)[0]) == 0.5).tolist():  # scaling may have made the tie
        found[row] = round(values[row], digits)
    return found
