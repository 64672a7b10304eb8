"""Members side by side in arrays."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain, count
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

    def floats(self, name: str) -> Floats:
        return np.fromiter(map(attrgetter(name), self._members), float, len(self._members))

    @lazy
    def start(self) -> Floats:
        return np.array([member.start for member in self._members]).reshape(-1, 3)

    @lazy
    def end(self) -> Floats:
        return np.array([member.end for member in self._members]).reshape(-1, 3)

    @lazy
    def way(self) -> Floats:
        return np.fromiter(chain.from_iterable(member.way for member in self._members), float).reshape(-1, 2)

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

    def offsets(self, a: Ints, points: Floats, b: Ints) -> Floats:
        """How far the point of each `b` lies to the left of the line of its `a`."""
        (u, v), (x0, y0, _), (x, y, _) = self.way.T, self.start.T, points.T
        return np.asarray(u[a] * (y[b] - y0[a]) - v[a] * (x[b] - x0[a]))
