"""Floors, roofs and landings as what passes load to points of support. Equal ones are worked out once."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Geometry, Ints
from ifcseis.geometry import plan
from ifcseis.idealise.floors.one_way import spanned, spanning_key
from ifcseis.idealise.floors.tributary import SPACING, UnitLoads, place_key
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.model.elements import Member


@dataclass(frozen=True, eq=False)
class Deck:
    patches: Ints
    fractions: Floats  # of each of those
    supports: Floats  # in plan
    stairs: Sequence[Geometry] = ()  # each takes the floor load over it that is not on `solid`
    solid: Geometry = plan.EMPTY
    one_way: list[Member] = field(default_factory=list)
    lines: Floats = field(default_factory=lambda: np.zeros((0, 2, 2)))  # that one-way slabs span to

    @property
    def layout(self) -> Hashable:
        """All that decides where a load goes."""
        wells = tuple(figure.wkb for figure in (*self.stairs, self.solid)) if self.stairs else ()
        return place_key(self.supports), wells, spanning_key(self.one_way, self.lines)


class Tributaries(NamedTuple):
    """Where a unit load on each of some figures goes. The last axis of each is the figure."""

    to_supports: Any  # sparse
    to_nearest: Any  # the same, were no slab to span one way
    to_stairs: Floats
    stranded: Floats  # too far from any support for a slab to carry it


class LoadedDeck(NamedTuple):
    deck: Deck
    tributaries: Tributaries
    figure: Ints  # of each of its patches, among those of `tributaries`

    def on_figures(self, weights: Floats) -> Floats:
        """From the weight of every patch of the structure."""
        own = np.maximum(weights[self.deck.patches], 0.0) * self.deck.fractions
        return np.asarray(np.bincount(self.figure, own, len(self.tributaries.stranded)), float)


def loaded_decks(decks: Sequence[Deck], patches: LoadPatches) -> list[LoadedDeck]:
    equal = defaultdict(list)
    for deck in decks:
        equal[deck.layout].append(deck)
    # A figure counts twice if it has both the load of a floor and the weight of something that stands on one.
    kinds = 2 * patches.figures.of_patch + (patches.pinned >= 0)
    found: dict[Deck, LoadedDeck] = {}
    for own in equal.values():
        present = np.unique(kinds[np.concatenate([deck.patches for deck in own])])
        tributaries = _tributaries(own[0], patches.samples(present // 2, SPACING), present % 2 == 1)
        found |= {deck: LoadedDeck(deck, tributaries, np.searchsorted(present, kinds[deck.patches])) for deck in own}
    return [found[deck] for deck in decks]


def _tributaries(deck: Deck, samples: Sequence[Floats], is_floor: Bools) -> Tributaries:
    loads, count = UnitLoads.of(samples, is_floor), len(samples)
    to_stairs = np.zeros((len(deck.stairs), count))
    for row, stair in enumerate(deck.stairs):
        in_well = loads.is_floor & _are_in_well(loads.spots, stair, deck.solid)[loads.spot_of]
        to_stairs[row], loads = loads.only(in_well).totals(count), loads.only(~in_well)
    to_supports = to_nearest = loads.on_supports(deck.supports, count)
    stranded = loads.stranded(deck.supports).totals(count)
    if deck.one_way:
        to_supports = spanned(loads, deck.one_way, deck.lines).on_supports(deck.supports, count)
    return Tributaries(to_supports, to_nearest, to_stairs, stranded)


def _are_in_well(points: Floats, stair: Geometry, solid: Geometry) -> Bools:
    (x, y), (left, front, right, back) = points.T, stair.bounds
    found = (left <= x) & (x <= right) & (front <= y) & (y <= back)
    found[found] = shapely.intersects_xy(stair, points[found]) & ~shapely.intersects_xy(solid, points[found])
    return np.asarray(found)
