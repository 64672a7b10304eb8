"""The protocol of a structural system."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.rule import RuleSet
from ifcseis.model.structure import Structure
from ifcseis.understand.recognition import Recogniser


class System(Recogniser, ABC):
    """How a system is recognised, analysed and checked.

    Every model meets every system's recognition. The rest is imported by the method that needs it, since loading all
    the systems takes longer than checking a small building.
    """

    @abstractmethod
    def takes(self, structure: Structure) -> bool:
        """Whether the structure is of this system."""

    @abstractmethod
    def analyse(self, loaded: LoadedStructure) -> Response:
        """It raises NotAnalysable where it can give no trustworthy analysis."""

    def case_of(self, loaded: LoadedStructure, response: Any, study: Any) -> AnalysedCase:
        """What the rules see, with the members designed. `response` is what `analyse` gave; `study` is passed on."""
        return AnalysedCase.of(loaded, response=response, study=study)

    @abstractmethod
    def rule_sets(self) -> Sequence[RuleSet[Any]]:
        """Its rules."""

    def has_rules_for(self, structure: Structure) -> bool:
        """A system widens this where some of its rules also hold for structures that it does not take."""
        return self.takes(structure)
