"""What the rules see of a building that is analysed as a 3D frame."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ifcseis.actions.storeys import StoreyResponse
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.concrete_measures import Subjects
from ifcseis.codes.systems import concrete
from ifcseis.design.designed import Reinforced
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.text import Text, msg, translatable

if TYPE_CHECKING:
    from ifcseis.actions.frames.response import FrameResponse
    from ifcseis.systems.concrete.design.members import Design


@dataclass(frozen=True)
class FrameCase(AnalysedCase):
    response: "FrameResponse"
    design: "Design"

    systems = translatable("rc-*, steel-*, mixed, bottom-frame-masonry")

    @property
    def drift_limit(self) -> float:
        return concrete.drift_limit(self.project.edition, self.structure.system, self.project.analysis.infill_stiffness)

    def system_along(self, axis: str) -> str:
        """A frame, along an axis where the walls do little or nothing."""
        return self.response.systems_by_axis(self.structure.system)["xy".index(axis)]

    def drift_limit_along(self, axis: str) -> float:
        """A system that the user states keeps its own limit."""
        if self.project.building.system or (system := self.system_along(axis)) == self.structure.system:
            return self.drift_limit
        return concrete.drift_limit(self.project.edition, system, self.project.analysis.infill_stiffness)

    def concrete_responses(self) -> Iterator[tuple[Storey, str, StoreyResponse]]:
        """Without the masonry storeys over a bottom frame."""
        for storey, axis, response in self.storey_responses():
            if not self.frame_levels or storey.level < self.frame_levels:
                yield storey, axis, response

    @cached_property
    def all_beams(self) -> Subjects:
        return Subjects.of(self.design.beams)

    @cached_property
    def all_columns(self) -> Subjects:
        return Subjects.of(self.design.columns)

    @cached_property
    def all_piers(self) -> Subjects:
        return Subjects.of(self.design.walls)

    @property
    def reinforced(self) -> Sequence[Reinforced]:
        return [*self.design.beams, *self.design.columns, *self.design.walls]

    @property
    def left_to_designer(self) -> Text:
        return msg(
            "Anchorage, laps, slabs, torsion, deflection and cracking are not checked. Check them in the design."
        )

    def why_unchecked(self, member: Member) -> Text:
        if member.role == "brace" or (member.role in ("column", "beam") and member.material.family != "concrete"):
            return msg("Braces and members that are not concrete are in the analysis, but are not checked.")
        return ""
