"""Exporters number their elements, so most names differ only in digits, which few patterns tell apart."""

import re
from functools import cache

_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_COUNT = re.compile(r"(?<!\\)\{\d*,?\d*\}")
_TELLING = re.compile(r"[0-9]|\(\?P=|\\N")  # a digit, or what could stand for one


def unnumbered(name: str) -> bytes:
    """The same for names that differ only in which digits they have."""
    return name.encode("utf-8", "surrogatepass").translate(_ZEROS)


@cache
def tells_digits_apart(pattern: re.Pattern[str]) -> bool:
    """If not, it is found in all of such names or in none."""
    return bool(_TELLING.search(_COUNT.sub("", pattern.pattern)))


class NameSearch:
    """Whether a pattern is found in a name, asked once for all the names that it cannot tell apart."""

    def __init__(self, pattern: re.Pattern[str]) -> None:
        self._pattern, self._is_exact = pattern, tells_digits_apart(pattern)
        self._found: dict[str | bytes, bool] = {}

    def finds(self, name: str) -> bool:
        key = name if self._is_exact else unnumbered(name)
        if (found := self._found.get(key)) is None:
            found = self._found[key] = bool(self._pattern.search(name))
        return found
