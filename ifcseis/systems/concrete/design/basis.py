"""What the design of every member of a structure starts from."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ifcseis.actions.combinations.basic import BasicActions
from ifcseis.actions.frames.response import FrameResponse
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.arrays import Bools
from ifcseis.codes.editions import GB55002, GBJ11
from ifcseis.codes.systems import rc_grades, rc_sections, rc_walls
from ifcseis.codes.systems.rc_grades import Factors
from ifcseis.codes.systems.rc_sections import RealBarFactors
from ifcseis.design.reinforcement import Reinforcement
from ifcseis.design.vertical_leading import vertical_leading
from ifcseis.idealise.frames.frame_parts import Steps, overhanging
from ifcseis.idealise.frames.joints import Node
from ifcseis.model.storeys import Storey

STUB = 0.5  # a column with less clear height lies within a joint


@dataclass(frozen=True)
class Basis:
    loaded: LoadedStructure
    response: FrameResponse
    reinforcement: Reinforcement
    basic: BasicActions

    @cached_property
    def frame_grades(self) -> tuple[int, int]:
        """For forces, and for detailing."""
        return self.response.grades.frame, self.response.detailing.frame

    @cached_property
    def upright(self) -> FrameResponse:
        """With the bars' seismic forces for the combination in which the vertical action leads."""
        response = self.response
        upward = response.vertical.of_bar[:, None] * np.abs(response.gravity)
        return replace(response, seismic=vertical_leading(self.loaded.project.edition, response.seismic, upward))

    def wall_grades(self, storey: Storey) -> tuple[int, int]:
        forces, detailing = self.response.grades, self.response.detailing
        if self.is_strengthened(storey):
            return forces.strengthened, detailing.strengthened
        return forces.wall, detailing.wall

    @cached_property
    def cantilevers(self) -> list[tuple[Node, Steps]]:
        return list(overhanging(self.response.model, self.response.spans))

    def beam_grades(self, storey: Storey, couples: bool) -> tuple[int, int]:
        return self.wall_grades(storey) if couples else self.frame_grades

    @cached_property
    def held_up(self) -> Bools:
        """(bars, 2): whether the node at each end holds it up under gravity."""
        return self.response.gravity[:, [2, 8]] * np.sign(self.response.model.frame.bars.axes[:, 2, 2:]) > 0

    def bears(self, bar: int, node: Node) -> bool:
        return self.held_up.item(bar, self.response.model.segments[bar].nodes.index(node))

    def factors(self, grade: int) -> Factors:
        return rc_grades.factors(self.loaded.project.edition, grade, self.response.as_frame)

    def real_bar_factors(self, grade: int, *, couples: bool = False) -> RealBarFactors | None:
        """Where capacity design starts from the real bars: grade 1 in a frame structure, or at intensity 9."""
        edition = self.loaded.project.edition
        applies = self.loaded.hazard.intensity == 9 or edition is GBJ11 or (self.response.as_frame and not couples)
        return rc_sections.real_bar_factors(edition) if grade == 1 and applies else None

    @cached_property
    def details_transfers(self) -> bool:
        """Whether transfer members have minimums of their own: by GB 55008, or by JGJ 3 in a tall building."""
        return (self.loaded.project.edition is GB55002 or self.loaded.is_tall) and not self.is_bottom_frame

    @property
    def is_bottom_frame(self) -> bool:
        return self.loaded.structure.system == "bottom-frame-masonry"

    @cached_property
    def strengthened_levels(self) -> int:
        structure = self.loaded.structure
        tops = [level[0].top - structure.ground for level in structure.floors.levels]
        return rc_walls.strengthened_levels(tops, structure.height, structure.transfer_level)

    def is_strengthened(self, storey: Storey) -> bool:
        return storey.level < self.strengthened_levels

    def is_under_transfer(self, storey: Storey) -> bool:
        level = self.loaded.structure.transfer_level
        return level is not None and storey.level <= level
