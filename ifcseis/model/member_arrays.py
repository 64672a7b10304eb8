"""Members side by side in arrays."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count
from operator import attrgetter

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.geometry.bulk import lazy
from ifcseis.model.elements import Member


class MemberArrays:
    """For tests on many pairs of members at once. `a` and `b` are places among them."""

    def __init__(self, members: Sequence[Member]) -> None:
        self._members = members
        self._codes: dict[str, tuple[list[str], Ints]] = {}

    def floats(self, name: str, width: int = 1) -> Floats:
        values = map(attrgetter(name), self._members)
        if width == 1:
            return np.fromiter(values, float, len(self._members))
        return np.array(list(values), float).reshape(-1, width)

    @lazy
    def start(self) -> Floats:
        return self.floats("start", 3)

    @lazy
    def end(self) -> Floats:
        return self.floats("end", 3)

    @lazy
    def way(self) -> Floats:
        return self.floats("way", 2)

    @lazy
    def bottom(self) -> Floats:
        return self.floats("bottom")

    @lazy
    def top(self) -> Floats:
        return self.floats("top")

    def having(self, name: str) -> Callable[..., Bools]:
        """A test of which of them have one of some words as this attribute."""
        if name not in self._codes:
            codes: dict[str, int] = defaultdict(count().__next__)
            own = np.fromiter(map(codes.__getitem__, map(attrgetter(name), self._members)), int, len(self._members))
            self._codes[name] = list(codes), own
        known, own = self._codes[name]
        return lambda *words: np.array([word in words for word in known], bool)[own]

    def sines(self, a: Ints, b: Ints) -> Floats:
        """Of the angle in plan from each `a` to its `b`."""
        x, y = self.way.T
        return np.asarray(x[a] * y[b] - y[a] * x[b])

    def offsets(self, a: Ints, points: Floats) -> Floats:
        """How far each point lies to the left of the line of its `a`."""
        (u, v), (x, y, _) = self.way[a].T, (points - self.start[a]).T
        return np.asarray(u * y - v * x)
