"""Masonry on a bottom frame, as a system."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.rule import RuleSet
from ifcseis.checks.system import System
from ifcseis.model.structure import Structure

if TYPE_CHECKING:
    from ifcseis.systems.bottom_frame.response import BottomFrameResponse


class BottomFrame(System):
    def takes(self, structure: Structure) -> bool:
        return structure.system == "bottom-frame-masonry"

    def analyse(self, loaded: LoadedStructure) -> Response:
        from ifcseis.systems.bottom_frame.response import analyse_bottom_frame

        return analyse_bottom_frame(loaded)

    def case_of(self, loaded: LoadedStructure, response: "BottomFrameResponse", study: Any) -> AnalysedCase:
        from ifcseis.systems.bottom_frame.case import BottomFrameCase
        from ifcseis.systems.concrete.design.members import design

        return BottomFrameCase.of(loaded, response=response, study=study, design=design(loaded, response))

    def rule_sets(self) -> Sequence[RuleSet[Any]]:
        from ifcseis.systems.bottom_frame import rules, transition

        return (rules.RULES, transition.RULES)
