"""Rows of arrays that are alike, or that belong together."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ifcseis.arrays import Ints


def alike(*columns: NDArray[Any]) -> tuple[Ints, Ints]:
    """The first row of each kind, and the kind of each row. Rows are of one kind if they are equal in every column."""
    order = np.lexsort(columns[::-1])
    is_new = np.arange(len(order)) == 0
    for column in columns:
        ordered = column[order]
        is_new[1:] |= ordered[1:] != ordered[:-1]
    kinds = np.empty_like(order)
    kinds[order] = np.cumsum(is_new) - 1
    return order[is_new], kinds
