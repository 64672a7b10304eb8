"""Chimneys, as a system."""

from collections.abc import Sequence
from typing import Any

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.checks.rule import RuleSet
from ifcseis.checks.system import System
from ifcseis.model.elements import Body, Member, Placement
from ifcseis.model.structure import Structure
from ifcseis.systems.chimney.recognition import chimney_structure, foundation_of, free_lengths, stacks_of, stands_alone
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.recognition import Reading


class Chimney(System):
    def set_apart(
        self,
        reading: Reading,
        bodies: Sequence[Body],
        members: Sequence[Member],
        contacts: Contacts,
        placement: Placement,
    ) -> list[Structure]:
        """Those that stand by themselves."""
        stated, found = reading.project.building.ground_elevation, []
        ground = None if stated is None else reading.datum + stated
        for stack in stacks_of(bodies):
            if not stands_alone(stack, members):
                continue
            reading.defaults.complete(stack, [], contacts, False)
            if structure := chimney_structure(stack, foundation_of(stack, members), placement, ground, reading.datum):
                members = [member for member in members if member not in structure.members]
                found.append(structure)
        return found

    def refine(self, structure: Structure) -> None:
        structure.chimneys = free_lengths(structure)

    def takes(self, structure: Structure) -> bool:
        return structure.system == "chimney"

    def analyse(self, loaded: LoadedStructure) -> Response:
        from ifcseis.systems.chimney.response import analyse_chimney

        return analyse_chimney(loaded)

    def rule_sets(self) -> Sequence[RuleSet[Any]]:
        from ifcseis.systems.chimney import rules

        return (rules.RULES,)

    def has_rules_for(self, structure: Structure) -> bool:
        return self.takes(structure) or bool(structure.chimneys)
