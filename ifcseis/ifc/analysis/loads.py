"""Gravity loads onto the members of an analysis model, with an account of each action not taken as it stands."""

from collections import defaultdict
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.ifc.analysis.load_groups import LoadGroups
from ifcseis.ifc.analysis.members import Item
from ifcseis.ifc.analysis.spreads import Piece, Spread, Unreadable
from ifcseis.ifc.analysis.topology import Places
from ifcseis.ifc.entities import value_of
from ifcseis.ifc.units import Units
from ifcseis.model.records import AppliedLoad, Note, Product, Remark
from ifcseis.settings.vocabulary import Importance
from ifcseis.text import Text, msg

_NEGLIGIBLE = 0.01  # of a force
_MOMENTS = [kind + axis for kind in ("Moment", "LinearMoment") for axis in "XYZ"]


class _Fate(NamedTuple):
    outcome: str  # "left out", "in part" or "guessed"
    why: Text
    importance: Importance


class Loads:
    def __init__(self, items: dict[int, Item], places: Places, units: Units) -> None:
        """`items` are the members that have solids."""
        self._items, self._places, self._units, self._groups = items, places, units, LoadGroups()
        self._fates: dict[_Fate, dict[int, Product | None]] = defaultdict(dict)

    def give(self, model: Any, notes: list[Note]) -> None:
        targets = defaultdict(list)
        for link in model.by_type("IfcRelConnectsStructuralActivity"):
            if link.RelatedStructuralActivity and link.RelatingElement:
                targets[link.RelatedStructuralActivity.id()].append(link.RelatingElement)
        for action in model.by_type("IfcStructuralAction"):
            for target in dict.fromkeys(targets.get(action.id(), (None,))):
                self._apply(action, target)
        what = msg("Loads of the analysis model")
        for (outcome, why, importance), carriers in self._fates.items():
            value = _counted(outcome, len(carriers))
            products = {product.step_id: product for product in carriers.values() if product}
            for product in products.values():
                product.remarks += (Remark(what, value, why, msg("export again"), importance),)
            if not products:
                notes.append(Note(what, value, why, importance))
        factors = (value_of(case, "SelfWeightCoefficients") for case in model.by_type("IfcStructuralLoadGroup"))
        if (own := -sum(each[-1] for each in factors if each)) > 1 + _NEGLIGIBLE:
            why = msg("the load cases take it {factor:g} times", factor=own)
            notes.append(Note(msg("Self-weight of the analysis model"), msg("taken once"), why, "medium"))

    def _apply(self, action: Any, target: Any) -> None:
        item = self._items.get(target.id()) if target else None
        target_place = item.place if item else self._places.of(target) if target else None
        spread = Spread(action, target, target_place, self._places, self._units)
        carrier = item.product if item else self._carrier(target, spread.place.points)
        for fate in self._load(action, spread, carrier):
            self._fates[fate][action.id()] = carrier

    def _load(self, action: Any, spread: Spread, carrier: Product | None) -> list[_Fate]:
        factors = self._groups.factors(action)
        if not factors:
            return [_Fate("left out", msg("no load case says whether they are dead or live"), "high")]
        if factors.pop("other", None) is not None and not factors:
            return [_Fate("left out", msg("only dead, live and snow loads count"), "low")]
        try:
            pieces = spread.pieces()
        except Unreadable as error:
            return [_Fate("left out", error.args[0], "high")]
        if carrier is None:
            return [_Fate("left out", msg("no member with a solid carries them"), "high")]
        fates = [_Fate("guessed", why, "high") for why in spread.guesses]
        if "variable" in factors:
            factors.setdefault("live", factors.pop("variable"))
            fates.append(_Fate("guessed", msg("variable loads of no stated source are taken as live"), "medium"))
        if any(factor != 1 for factor in factors.values()):
            fates.append(_Fate("guessed", msg("the factors of their load groups and cases are applied"), "medium"))
        loads = [load for piece in pieces if (load := _downward(piece, factors))]
        carrier.loads += tuple(loads)
        is_turning = any(value_of(sample, name) for sample in spread.samples for name in _MOMENTS)
        if is_turning or any(_is_askew(piece.force * factor) for piece in pieces for factor in factors.values()):
            why = msg("only downward forces count, and not moments or forces that act sideways or upwards")
            fates.append(_Fate("in part" if loads else "left out", why, "high"))
        return fates

    def _carrier(self, target: Any, points: Floats) -> Product | None:
        """At a joint, the highest member, since one under it may be in a basement. Otherwise the nearest."""
        links = getattr(target, "ConnectsStructuralMembers", ())
        if joined := [item for link in links if (item := self._items.get(link.RelatingStructuralMember.id()))]:
            return max(joined, key=lambda item: item.place.points[:, 2].mean()).product
        if not len(points) or not self._items:
            return None
        tree, products = self._middles
        return products[tree.query(points.mean(axis=0))[1]]

    @cached_property
    def _middles(self) -> tuple[Any, list[Product]]:
        from scipy.spatial import KDTree  # few files need it, and it is slow to load

        items = self._items.values()
        return KDTree([item.place.points.mean(axis=0) for item in items]), [item.product for item in items]


def _downward(piece: Piece, factors: dict[str, float]) -> AppliedLoad | None:
    weights = [max(-float(piece.force[2]) * factors.get(kind, 0.0), 0.0) for kind in ("dead", "live", "snow")]
    dead, live, snow = weights
    is_weight = max(weights) > 1e-6 * np.linalg.norm(piece.force)
    return AppliedLoad(piece.points, dead, live, snow, piece.holes) if is_weight else None


def _is_askew(force: Floats) -> bool:
    return bool(max(np.linalg.norm(force[:2]), force[2]) > _NEGLIGIBLE * np.linalg.norm(force))


def _counted(outcome: str, count: int) -> Text:
    if outcome == "left out":
        return msg("{count} left out", count=count)
    if outcome == "in part":
        return msg("{count} taken in part", count=count)
    return msg("{count} taken by a guess", count=count)
