"""Which things hang together."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

T = TypeVar("T", bound=Hashable)


def group_labels(count: int, pairs: ArrayLike) -> list[int]:
    """A label for each of 0 to count − 1, shared by those that a chain of pairs links. They count up from 0."""
    first, second = np.asarray(pairs, int).reshape(-1, 2).T
    lowest = np.arange(count)  # that each is known to be linked to
    while len(first):
        np.minimum.at(lowest, np.maximum(first, second), np.minimum(first, second))
        while (lowest != (further := lowest[lowest])).any():
            lowest = further
        are_apart = lowest[first] != lowest[second]
        first, second = lowest[first[are_apart]], lowest[second[are_apart]]
    return list((np.cumsum(lowest == np.arange(count)) - 1)[lowest].tolist())


def linked_groups(things: Iterable[T], pairs: Iterable[tuple[T, T]]) -> list[list[T]]:
    """Of the things, and of any others that the pairs name. All come in the order in which they are first named."""
    places = {thing: place for place, thing in enumerate(dict.fromkeys(things))}
    links = [places.setdefault(thing, len(places)) for pair in pairs for thing in pair]
    return grouped(list(places), links)


def grouped(things: Sequence[T], pairs: ArrayLike) -> list[list[T]]:
    """`pairs` are of places in `things`, whose order the groups keep."""
    if not np.size(pairs):
        return [[thing] for thing in things]
    groups = defaultdict(list)
    for thing, label in zip(things, group_labels(len(things), pairs), strict=True):
        groups[label].append(thing)
    return list(groups.values())
