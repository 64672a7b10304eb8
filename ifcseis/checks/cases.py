"""What rules look at: one structure, with as much analysis as was possible."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar, cast

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.actions.storeys import StoreyResponse
from ifcseis.design.designed import Reinforced
from ifcseis.model.elements import Member
from ifcseis.model.hazard import Hazard
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Model
from ifcseis.settings.project import Project
from ifcseis.text import Text, translatable

if TYPE_CHECKING:
    from ifcseis.topics.dynamics.study import Study
    from ifcseis.topics.ground.subsoil import Subsoil

T = TypeVar("T")


@dataclass(frozen=True)
class ModelCase:
    systems: ClassVar[str] = translatable("all")

    model: Model
    project: Project
    hazard: Hazard


@dataclass(frozen=True)
class Case(LoadedStructure):
    systems: ClassVar[str] = translatable("all")  # those that give this type of case, for the list of rules

    @classmethod
    def of(cls, loaded: LoadedStructure, **more: Any) -> Self:
        return cls(**{each.name: getattr(loaded, each.name) for each in fields(LoadedStructure)}, **more)

    def shared(self, make: Callable[["Case"], T]) -> T:
        """What several rules need is made once."""
        made = vars(self).setdefault("_shared", {})
        if make not in made:
            made[make] = make(self)
        return cast(T, made[make])

    @property
    def subsoil(self) -> "Subsoil":
        """For rules of other packages, which cannot reach the topics."""
        from ifcseis.topics.ground.subsoil import subsoil_of

        return subsoil_of(self)

    @property
    def frame_levels(self) -> int:
        """How many storeys of frame lie under masonry."""
        structure = self.structure
        return 1 + (structure.transfer_level or 0) if structure.system == "bottom-frame-masonry" else 0

    def members_as(self, *roles: str) -> list[Member]:
        """In the structure's order."""
        members = self.structure.members
        return [members[row] for row in sorted(row for role in roles for row in self._rows_by_role.get(role, ()))]

    @cached_property
    def _rows_by_role(self) -> dict[str, list[int]]:
        rows = defaultdict(list)
        for row, member in enumerate(self.structure.members):
            rows[member.role].append(row)
        return rows

    def uprights(self, storey: Storey) -> list[Member]:
        if storey not in self._uprights:
            self._uprights[storey] = self.structure.graph.members_in(storey, "column", "bearing-wall")
        return list(self._uprights[storey])

    @cached_property
    def _uprights(self) -> dict[Storey, list[Member]]:
        return {}


@dataclass(frozen=True)
class UnanalysedCase(Case):
    reason: str


@dataclass(frozen=True)
class AnalysedCase(Case):
    response: Response
    study: "Study"

    systems = translatable("all that are analysed")

    @property
    def reinforced(self) -> Sequence[Reinforced]:
        """The concrete members that are designed."""
        return ()

    @property
    def left_to_designer(self) -> Text:
        """A sentence on the requirements that apply and are not checked."""
        return ""

    def why_unchecked(self, member: Member) -> Text:
        """For a member that carries load, but that no rule of this system looks at."""
        return ""

    def storey_responses(self) -> Iterator[tuple[Storey, str, StoreyResponse]]:
        for name, axis in zip("xy", self.response.axes, strict=True):
            for storey, response in axis.storeys.items():
                yield storey, name, response
