"""Earth, timber and stone houses, as a system."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ifcseis.actions import base_shear
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.actions.storeys import AxisResponse, StoreyResponse
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.rule import RuleSet
from ifcseis.checks.system import System
from ifcseis.model.structure import Structure
from ifcseis.settings.vocabulary import HOUSES
from ifcseis.text import msg


class Rural(System):
    def takes(self, structure: Structure) -> bool:
        has_walls = any(member.role == "bearing-wall" for member in structure.members)
        return structure.system in HOUSES and has_walls != (structure.system == "timber")

    def analyse(self, loaded: LoadedStructure) -> Response:
        """Chapter 11 asks for no calculation. The storey shears are given for the design of the bracing or walls."""
        forces = base_shear.storey_forces(loaded.structure.storeys, loaded.weights, loaded.spectrum.alpha_max)
        storeys = {}
        for storey, shear in base_shear.storey_shears(forces).items():
            carried, factor = loaded.weights.carried[storey].weight, base_shear.appendage_factor(storey)
            storeys[storey] = StoreyResponse(shear, np.array([shear]), carried, force_factor=factor)
        axis = AxisResponse(storeys, np.eye(1), np.zeros(0))
        method = msg("base shear method; members by the prescriptive rules of chapter 11")
        return Response(method=method, axes=(axis, axis))

    def case_of(self, loaded: LoadedStructure, response: Response, study: Any) -> AnalysedCase:
        from ifcseis.systems.rural.case import HouseCase

        return HouseCase.of(loaded, response=response, study=study)

    def rule_sets(self) -> Sequence[RuleSet[Any]]:
        from ifcseis.systems.rural.rules import layout, timber_houses, walled_houses

        return (layout.RULES, walled_houses.EARTH, timber_houses.RULES, timber_houses.MIXED, walled_houses.STONE)

    def has_rules_for(self, structure: Structure) -> bool:
        return structure.system in (*HOUSES, "mixed")
