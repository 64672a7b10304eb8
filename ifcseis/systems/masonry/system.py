"""Masonry buildings, as a system."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.rule import RuleSet
from ifcseis.checks.system import System
from ifcseis.model.structure import Structure

if TYPE_CHECKING:
    from ifcseis.systems.masonry.response import MasonryResponse


class Masonry(System):
    def takes(self, structure: Structure) -> bool:
        return structure.system == "masonry"

    def analyse(self, loaded: LoadedStructure) -> Response:
        from ifcseis.systems.masonry.response import analyse_masonry

        return analyse_masonry(loaded)

    def case_of(self, loaded: LoadedStructure, response: "MasonryResponse", study: Any) -> AnalysedCase:
        from ifcseis.systems.masonry.case import MasonryCase

        return MasonryCase.of(loaded, response=response, study=study)

    def rule_sets(self) -> Sequence[RuleSet[Any]]:
        from ifcseis.systems.masonry.rules import (
            appraisal,
            bans,
            layout,
            local_loads,
            piers,
            plan_shape,
            ring_beams,
            statics,
            ties,
        )

        return (
            layout.RULES,
            plan_shape.RULES,
            bans.RULES,
            piers.RULES,
            statics.RULES,
            local_loads.RULES,
            ties.RULES,
            ring_beams.RULES,
            appraisal.RULES,
        )

    def has_rules_for(self, structure: Structure) -> bool:
        return structure.system in ("masonry", "bottom-frame-masonry", "mixed")
