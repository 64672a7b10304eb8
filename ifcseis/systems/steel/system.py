"""Steel buildings, as a system."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.rule import RuleSet
from ifcseis.checks.system import System
from ifcseis.model.structure import Structure
from ifcseis.systems.steel.recognition import is_braced_concrete, is_hybrid, is_steel_tube

if TYPE_CHECKING:
    from ifcseis.actions.frames.response import FrameResponse


class Steel(System):
    def refine(self, structure: Structure) -> None:
        is_frame = structure.found_system in ("steel-frame", "steel-braced")
        if is_frame and is_steel_tube(structure, structure.floors.middle_storey):
            structure.found_system = "steel-tube"

    def takes(self, structure: Structure) -> bool:
        return structure.system.startswith("steel-") or is_hybrid(structure) or is_braced_concrete(structure)

    def analyse(self, loaded: LoadedStructure) -> Response:
        from ifcseis.actions.frames.response import analyse_frame
        from ifcseis.systems.steel.grades import with_steel_grades

        return with_steel_grades(loaded, analyse_frame(loaded))

    def case_of(self, loaded: LoadedStructure, response: "FrameResponse", study: Any) -> AnalysedCase:
        from ifcseis.systems.concrete.design.members import design
        from ifcseis.systems.steel.case import SteelCase
        from ifcseis.systems.steel.design import SteelDesign
        from ifcseis.systems.steel.storey_strength import record_strengths

        concrete = design(loaded, response)
        steel = SteelDesign(concrete.basis.basic)
        record_strengths(response, steel)
        return SteelCase.of(loaded, response=response, study=study, design=concrete, steel=steel)

    def rule_sets(self) -> Sequence[RuleSet[Any]]:
        from ifcseis.systems.steel.rules import bracing, building, frames, links, roofs

        return (building.RULES, frames.RULES, bracing.RULES, links.RULES, roofs.RULES)
