"""The design of a whole concrete structure."""

from dataclasses import dataclass
from functools import cached_property

from ifcseis.actions.combinations.basic import BasicActions
from ifcseis.actions.frames.response import FrameResponse
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.design.reinforcement import Reinforcement
from ifcseis.systems.concrete.design.basis import Basis
from ifcseis.systems.concrete.design.beams.beam import BeamDesign
from ifcseis.systems.concrete.design.beams.designs import beam_designs
from ifcseis.systems.concrete.design.beams.needs import Beams
from ifcseis.systems.concrete.design.columns.column import ColumnDesign
from ifcseis.systems.concrete.design.columns.designs import column_designs
from ifcseis.systems.concrete.design.columns.needs import Columns
from ifcseis.systems.concrete.design.joint_shears import JointDesign, JointShears, joint_shears
from ifcseis.systems.concrete.design.joints import Joints
from ifcseis.systems.concrete.design.real_bars import raise_to_real_bars, storey_strengths
from ifcseis.systems.concrete.design.walls.designs import wall_designs
from ifcseis.systems.concrete.design.walls.needs import Walls
from ifcseis.systems.concrete.design.walls.wall import WallDesign


@dataclass(frozen=True)
class Design:
    """Each member by itself, and a table of the forces in all of its kind, which is there only if any of them is.

    Our rules read the tables. Those of plugins may read each member's own forces and needs, which must stay.
    """

    basis: Basis
    beams: list[BeamDesign]
    columns: list[ColumnDesign]
    joints: Joints
    walls: list[WallDesign]

    @cached_property
    def beam_table(self) -> Beams:
        return Beams(self.beams)

    @property
    def column_table(self) -> Columns:
        return self.columns[0].table

    @property
    def wall_table(self) -> Walls:
        return self.walls[0].table

    @cached_property
    def joint_shears(self) -> JointShears | None:
        return joint_shears(self.basis, self.joints, self.beam_table) if self.joints else None

    @cached_property
    def joint_designs(self) -> list[JointDesign]:
        """Each joint with its own row of the shears."""
        return [JointDesign(joint, self.joint_shears) for joint in self.joints] if self.joint_shears else []

    @cached_property
    def beams_with_rebar(self) -> list[BeamDesign]:
        return [beam for beam in self.beams if not beam.cage.is_bare]

    @cached_property
    def columns_with_rebar(self) -> list[ColumnDesign]:
        return [column for column in self.columns if not column.cage.is_bare]


def design(loaded: LoadedStructure, response: FrameResponse) -> Design:
    """Records each storey's shear capacity in the response."""
    basic = BasicActions(loaded, response)
    basis = Basis(loaded, basic.seismic, Reinforcement(loaded), basic)
    beams = beam_designs(basis)
    columns = column_designs(basis, beams)
    joints, walls = Joints(beams, columns), wall_designs(basis)
    raise_to_real_bars(basis, columns, joints.with_rebar)
    for storey, capacity in storey_strengths(basis, columns, joints.with_rebar, walls).items():
        for axis, own in enumerate(response.axes):
            own.storeys[storey].capacity = float(capacity[axis])
    designed = Design(basis, beams, columns, joints, walls)
    if beams:
        designed.beam_table.tell_each_its_need()
    return designed
