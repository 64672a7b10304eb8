"""The number from which the instances that we append count."""

import numpy as np
from numpy.typing import NDArray

from ifcseis.ifc import step

_BATCH = 1 << 20  # bytes
_MOST_DIGITS = 9


def first_free_id(text: bytes) -> int:
    """The greatest number after a # is nearly always a name, and then the tokenizer need not look at the others."""
    codes = np.frombuffer(text, np.uint8)
    number, place = max(_greatest_number(codes, start) for start in range(0, len(codes), _BATCH))
    is_name = step.highest_id(text[place : place + 2 * _MOST_DIGITS]) == number
    return 1 + (number if is_name else step.highest_id(text))


def _greatest_number(codes: NDArray[np.uint8], start: int) -> tuple[int, int]:
    """Of those whose # lies in one batch, with the place of that."""
    places = start + np.flatnonzero(codes[start : start + _BATCH] == ord("#"))
    numbers, goes_on, greatest = np.zeros(len(places), np.int32), np.ones(len(places), bool), (0, 0)
    for offset in range(1, _MOST_DIGITS + 1):
        digits = codes.take(places + offset, mode="clip") - np.uint8(ord("0"))
        goes_on &= digits < 10
        if not goes_on.any():
            return greatest
        numbers = (10 * numbers + digits) * goes_on
        greatest = max(greatest, (int(numbers.max()), int(places[numbers.argmax()])))
    return 10**_MOST_DIGITS, 0  # one may be longer, which leaves it to the tokenizer
