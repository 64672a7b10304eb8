"""What lies under one structure, each part when it is first asked for."""

from dataclasses import dataclass, replace
from functools import cached_property

from ifcseis.actions.combinations.by_kind import STANDARD, Combinations, crane_companion
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.checks.cases import AnalysedCase, Case
from ifcseis.model.elements import Body, Element
from ifcseis.text import msg
from ifcseis.topics.dynamics.bearings import modelled_bearings
from ifcseis.topics.ground.foundations import Foundation, footings_in, foundations_of, piles_in
from ifcseis.topics.ground.liquefaction import Liquefaction
from ifcseis.topics.ground.piles import Pile


@dataclass(frozen=True)
class Subsoil:
    loaded: LoadedStructure
    response: Response | None
    base_weight: float = 0.0  # of the floor on the bearings, in an isolated building

    @cached_property
    def footings(self) -> list[Body]:
        """The floor on the bearings is no raft, however thick."""
        structure = self.loaded.structure
        if not self.base_weight:
            return footings_in(structure)
        bearings = {element for _, element in modelled_bearings(self.loaded)}
        if tops := [body.solid.top for body in structure.bodies if body.element in bearings]:
            return [body for body in footings_in(structure) if body.solid.top < max(tops)]
        return [
            b
            for b in footings_in(structure)
            if b.element.role == "footing" or b.solid.top < structure.floors.base - 0.2
        ]

    @cached_property
    def depth(self) -> float | None:
        """Of the deepest footing or cap, below the outside ground."""
        structure, stated = self.loaded.structure, self.loaded.project.soil.foundation_depth
        depths = (max(structure.ground - body.solid.bottom, 0.0) for body in self.footings)
        return max(depths, default=None) if stated is None else stated

    @cached_property
    def liquefaction(self) -> Liquefaction:
        loaded, soil = self.loaded, self.loaded.project.soil
        water = soil.water_depth
        if water is None and loaded.hazard.borehole.layers:
            why = msg("the worst case for liquefaction")
            loaded.assumptions.note(msg("Depth of the water table"), "0 m", why, "soil.water_depth", "high")
        is_piled = bool(piles_in(loaded.structure) or soil.pile_capacity)
        return Liquefaction(loaded.hazard, water or 0.0, None if is_piled else self.depth)

    @cached_property
    def foundations(self) -> tuple[list[Foundation], list[Element]]:
        """The foundations, and the members that stand on none."""
        loaded, soil = self.loaded, self.loaded.project.soil
        if not (self.response and loaded.project.has_soil):
            return [], []
        from ifcseis.topics.ground.supports import reactions_of

        if (reactions := reactions_of(loaded, self.response, self.base_weight)) is None:
            return [], []
        share = self.response.upward_force / sum(lump.weight for lump in loaded.weights.of_storey.values())
        return foundations_of(loaded.structure, self.footings, reactions, soil, share)

    @property
    def on_soil(self) -> list[Foundation]:
        """Those that bear on it. With a pile capacity and no bearing capacity, all are caps."""
        soil = self.loaded.project.soil
        return [
            own for own in self.foundations[0] if not own.piles and (soil.bearing_capacity or not soil.pile_capacity)
        ]

    @property
    def caps(self) -> list[tuple[Foundation, list[Pile]]]:
        return [(cap, [self.pile(cap, body) for body in cap.piles]) for cap in self.foundations[0] if cap.piles]

    @cached_property
    def combinations(self) -> Combinations:
        """The standard ones, without the earthquake."""
        by_kind = dict(self.foundations[0][0].reactions.by_kind)
        return Combinations.for_(STANDARD, by_kind, crane_companion(self.loaded.project))

    @cached_property
    def bearing_factor(self) -> float:
        what, why = msg("Seismic bearing factor"), msg("the least of table 4.2.3; dense or stiff soil has up to 1.5")
        stated = self.loaded.project.soil.bearing_factor
        return self.loaded.assumptions.default(stated, 1.0, what, why, "soil.bearing_factor", "medium")

    def depth_of(self, foundation: Foundation) -> float:
        stated = self.loaded.project.soil.foundation_depth
        return max(self.loaded.structure.ground - foundation.bottom, 0.0) if stated is None else stated

    def pile(self, cap: Foundation, body: Body) -> Pile:
        head, length = self.depth_of(cap), max(cap.bottom - body.solid.bottom, 0.01)
        return Pile(body, head, head + length, self.liquefaction, self.loaded.project.soil.pile_capacity)


def subsoil_of(case: Case) -> Subsoil:
    return case.shared(_subsoil)


def _subsoil(case: Case) -> Subsoil:
    """12.2.9, and GB 55002 5.1.10: isolation does not ease the action on the foundations."""
    loaded = Case.of(case)  # the case keeps its subsoil, which must not keep the case in memory in turn
    if not isinstance(case, AnalysedCase):
        return Subsoil(loaded, None)
    if case.study.bearings:
        return Subsoil(
            replace(case.study.loaded, assumptions=case.assumptions), case.study.response, case.study.base_weight
        )
    # Under bearings that are not described, the weight of the base is unknown.
    return Subsoil(loaded, None if modelled_bearings(case) else case.response)
