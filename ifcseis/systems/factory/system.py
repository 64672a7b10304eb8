"""Factories and halls, as a system."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.rule import RuleSet
from ifcseis.checks.system import System
from ifcseis.errors import NotAnalysable
from ifcseis.model.elements import Member
from ifcseis.model.structure import Structure
from ifcseis.settings.vocabulary import FACTORIES
from ifcseis.systems.factory.layout import FactoryLayout
from ifcseis.systems.factory.recognition import find_layout
from ifcseis.systems.factory.roofs import factory_part, factory_storey, has_stage, settle_roof
from ifcseis.text import english, msg
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.recognition import OwnLayout, Reading

if TYPE_CHECKING:
    from ifcseis.systems.factory.response import FactoryResponse


class Factory(System):
    def layout_of(
        self, reading: Reading, members: Sequence[Member], contacts: Contacts, base: float, spaces: Sequence[str]
    ) -> OwnLayout | None:
        stated = reading.project.building.system
        if stated not in (None, *FACTORIES):
            return None
        layout = find_layout(members, contacts, base, stated is not None)
        if layout is None:
            return None
        is_named = any(map(reading.mappings.words["hall"].search, spaces))
        layout.is_hall = (stated == "hall") if stated else (is_named or has_stage(layout))
        in_columns = {member for column in (*layout.columns.values(), *layout.others) for member in column.members}
        return OwnLayout(
            [factory_storey(layout, members)],
            lambda member: factory_part(layout, member, member in in_columns),
            partial(_settle, reading, layout),
        )

    def takes(self, structure: Structure) -> bool:
        return structure.is_factory

    def analyse(self, loaded: LoadedStructure) -> Response:
        from ifcseis.systems.factory.response import analyse_factory

        if not isinstance(layout := loaded.structure.layout, FactoryLayout):
            reason = msg("a factory or hall needs two rows of three columns or more, with a roof between them")
            raise NotAnalysable(reason)
        return analyse_factory(loaded, layout)

    def case_of(self, loaded: LoadedStructure, response: "FactoryResponse", study: Any) -> AnalysedCase:
        from ifcseis.systems.factory.case import FactoryCase

        for axis, own in enumerate(response.axes) if response.wind else ():
            own.storeys[loaded.structure.storeys[0]].wind_drifts = response.statics.wind_drifts(axis)
        return FactoryCase.of(loaded, response=response, study=study)

    def rule_sets(self) -> Sequence[RuleSet[Any]]:
        from ifcseis.systems.factory.rules import (
            annexes,
            arrangement,
            bracing,
            building,
            columns,
            halls,
            roof_layout,
            steel_bents,
        )

        return (
            building.RULES,
            arrangement.RULES,
            columns.RULES,
            steel_bents.RULES,
            bracing.RULES,
            roof_layout.RULES,
            halls.RULES,
            halls.GABLE_RULES,
            annexes.RULES,
        )


def _settle(reading: Reading, layout: FactoryLayout, structure: Structure) -> None:
    by_columns = {"concrete": "factory-rc", "steel": "factory-steel"}.get(layout.family, "factory-brick")
    structure.layout, structure.system_reason = layout, english(layout.reason)
    structure.found_system = "hall" if layout.is_hall else by_columns
    structure.system = reading.project.building.system or structure.found_system
    settle_roof(layout, structure.storeys[0], structure.members, reading.project.factory.roof, reading.assumptions)
