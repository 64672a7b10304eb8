"""Fresh memory for a recheck.

The last run leaves small gaps all over the heap, and Python fills those first. The members of a large model would lie
far apart, and every pass over them would wait for memory, which costs a recheck a tenth of its time.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

# CPython keeps small objects in pools, each for blocks of one size. Were it to differ, only the gain would be lost.
_POOL, _POOL_HEADER = 16384, 48  # bytes
_BLOCKS = range(32, 129, 16)  # the sizes of nearly all objects
_POOLS_AT_ONCE = 16


@contextmanager
def gaps_filled() -> Iterator[None]:
    """Objects that are made within it lie side by side."""
    most = sys.getallocatedblocks() // 2
    fillers = [_fillers(size, most) for size in _BLOCKS]
    yield
    fillers.clear()


def _fillers(size: int, most: int) -> list[object]:
    """Objects of one size, until some have a pool to themselves. An empty pool is taken only when no gap is left."""
    in_pool = (_POOL - _POOL_HEADER) // size
    length = size - sys.getsizeof(b"")
    blanks = np.zeros(_POOLS_AT_ONCE * in_pool, f"V{length}" if length > 0 else float)
    fillers: list[object] = []
    while len(fillers) < most:
        fillers += blanks.tolist()
        if in_pool in Counter(id(each) // _POOL for each in fillers[-2 * in_pool :]).values():
            break
    return fillers
