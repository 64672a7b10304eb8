"""Concrete buildings, as a system."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.rule import RuleSet
from ifcseis.checks.system import System
from ifcseis.model.structure import Structure
from ifcseis.settings.vocabulary import FACTORIES, HOUSES
from ifcseis.systems.concrete.recognition import refine_walled
from ifcseis.understand.systems import WALLED

if TYPE_CHECKING:
    from ifcseis.actions.frames.response import FrameResponse


class Concrete(System):
    def refine(self, structure: Structure) -> None:
        if structure.found_system in WALLED:
            refine_walled(structure)

    def takes(self, structure: Structure) -> bool:
        return structure.system.startswith("rc-")

    def analyse(self, loaded: LoadedStructure) -> Response:
        from ifcseis.actions.frames.response import analyse_frame

        return analyse_frame(loaded)

    def case_of(self, loaded: LoadedStructure, response: "FrameResponse", study: Any) -> AnalysedCase:
        from ifcseis.systems.concrete.case import FrameCase
        from ifcseis.systems.concrete.design.members import design

        return FrameCase.of(loaded, response=response, study=study, design=design(loaded, response))

    def rule_sets(self) -> Sequence[RuleSet[Any]]:
        from ifcseis.systems.concrete.rules import (
            arrangement,
            beam_rebar,
            beams,
            building,
            column_detailing,
            column_rebar,
            columns,
            infills,
            joints,
            special_piers,
            wall_systems,
            walls,
        )

        return (
            building.HEIGHT_RULES,
            building.RULES,
            arrangement.RULES,
            wall_systems.RULES,
            beams.RULES,
            columns.RULES,
            walls.RULES,
            special_piers.RULES,
            beam_rebar.RULES,
            column_rebar.RULES,
            column_detailing.RULES,
            joints.RULES,
            infills.RULES,
        )

    def has_rules_for(self, structure: Structure) -> bool:
        """Steel buildings, mixtures and bottom frames have concrete members too."""
        return structure.system not in ("masonry", "chimney", *HOUSES, *FACTORIES)
