"""The steps of a factory's columns under their design forces."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely

from ifcseis.codes.systems import factory, rc_sections
from ifcseis.codes.systems.rc_sections import RcSection, rc_section
from ifcseis.design.cages import COVER, ColumnCage, Steel
from ifcseis.design.modelled_rebar import Room
from ifcseis.design.reinforcement import Reinforcement
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.systems.factory.design.actions import Action, Loading, loadings_of
from ifcseis.systems.factory.layout import BentColumn
from ifcseis.systems.factory.members import Step
from ifcseis.systems.factory.response import FactoryResponse

_UNDER_RAIL, _OVER_RAIL = 2.5, 0.5  # m from the top of a crane beam, or from a lower roof, to its corbel


@dataclass
class StepDesign:
    column: BentColumn
    step: Step
    storey: Storey
    rows: list[int]  # of its pieces among the column's
    bottom: float
    corbel: float
    is_upper: bool
    loadings: list[Loading]  # the first has the earthquake
    lengths: tuple[float, float]  # effective, in concrete or brick
    cage: ColumnCage

    @property
    def members(self) -> list[Member]:
        return [self.step.member]

    @property
    def foot(self) -> float:
        return self.column.members[0].bottom

    @property
    def area(self) -> float:
        return self.step.section.area

    def depth(self, axis: int) -> float:
        return (self.step.section.depth, self.step.section.width)[self.step.direction(axis)]

    def concrete(self, axis: int) -> RcSection:
        """An I counts as a rectangle of its own area."""
        depth = self.depth(axis)
        return rc_section(self.area / depth, depth, min(COVER, depth / 4), self.step.member.material.grade)

    def web(self, axis: int) -> RcSection:
        whole = self.concrete(axis)
        width = whole.b if self.step.direction(axis) else min(whole.b, self.step.section.web)
        return rc_section(width, whole.h, whole.cover, whole.concrete.grade)

    def face_needed(
        self, axis: int, steel: Steel, section: RcSection | None = None, gamma_re: float = 0.0
    ) -> tuple[float, Action]:
        """With the action that needs the most. γRE is that of concrete, unless it is given."""
        section = section or self.concrete(axis)
        actions = [own[axis] for own in self.loadings]
        forces = np.array([self._design_forces(own, axis, section, gamma_re) for own in actions])
        needs = section.column_steel(forces[..., 0], forces[..., 1], steel.fy).max(axis=1)
        return float(needs.max()), actions[needs.argmax()]

    def _design_forces(self, own: Action, axis: int, section: RcSection, gamma_re: float) -> list[tuple[float, float]]:
        """Each of its axial forces with the second-order moment, both times γRE."""
        gammas, least = rc_sections.GAMMA_RE.values, rc_sections.FLEXURE.values
        ea = max(least["least eccentricity"], least["of depth"] * section.h)
        found = []
        for axial in own.axial:
            ratio = axial / (section.concrete.fc * self.area)
            if not own.is_seismic:
                gamma = 1.0
            elif gamma_re:
                gamma = gamma_re
            elif axial < 0:
                gamma = gammas["shear"]
            elif ratio < 0.15:
                gamma = gammas["light column"]
            else:
                gamma = gammas["column"]
            e0 = own.moment / max(axial, 1e-6)
            eta = factory.second_order_factor(self.lengths[axis], section.h, section.h0, e0 + ea, ratio)
            found.append((gamma * axial, gamma * eta * own.moment))
        return found

    def faces(self, axis: int) -> tuple[float, float]:
        """The distances from its centre to its faces along an axis, the nearer first."""
        section, direction = self.step.section, self.step.direction(axis)
        if section.outline is None:
            return self.depth(axis) / 2, self.depth(axis) / 2
        bounds, centre = section.outline.bounds, shapely.get_coordinates(section.outline.centroid)[0, 1 - direction]
        near, far = sorted((centre - bounds[1 - direction], bounds[3 - direction] - centre))
        return float(near), float(far)


def step_designs(response: FactoryResponse, reinforcement: Reinforcement) -> Iterator[StepDesign]:
    basis, (storey,) = response.basis, response.basis.loaded.structure.storeys
    for column in basis.layout.columns.values():
        pieces = basis.stations.pieces[column]
        corbel, basic = _corbel(response, column), response.statics.design(column)
        parts: dict[tuple[Step, bool], list[int]] = defaultdict(list)
        for index, piece in enumerate(pieces):
            parts[piece.step, piece.bottom > corbel - 0.01].append(index)
        for (step, is_upper), own in parts.items():
            x, y = (_length(response, column, corbel, is_upper, axis) for axis in (0, 1))
            loadings = loadings_of(response, column, step, basic, own, [0, 1])
            cage = reinforcement.column([step.member], partial(_room, step), 0.0)
            yield StepDesign(column, step, storey, own, pieces[own[0]].bottom, corbel, is_upper, loadings, (x, y), cage)


def _corbel(response: FactoryResponse, column: BentColumn) -> float:
    """Where its upper part starts. A column of one section has one too, over its crane beams or a lower roof.

    Nothing holds a steel column at a splice, so only a change of section just under those counts.
    """
    basis = response.basis
    changes = [step.top for step in basis.members.steps[column][:-1]]
    breaks = [*basis.stations.more[column], *basis.layout.seats_at(column.row, column.bent)[:-1]]
    if column.family == "steel":
        changes = [z for z in changes if breaks and -_UNDER_RAIL < z - min(breaks) < _OVER_RAIL]
    return changes[0] if changes else basis.stations.nearest(column, min([*breaks, column.top]))


def _length(response: FactoryResponse, column: BentColumn, corbel: float, is_upper: bool, axis: int) -> float:
    """GB 50010 table 6.2.20-1, which brick follows too."""
    basis, heights = response.basis, response.basis.stations.of_column[column]
    is_held = bool(basis.members.diagonals_in(column.row)) or column.row in basis.members.long_walls
    if corbel < heights[-1] - 0.01:
        kind = "upper" if is_upper else "lower"
    else:
        kind = "one span" if len(basis.layout.spans) == 1 else "more spans"
    across, along_braced, along_free = factory.EFFECTIVE_LENGTHS.values[kind]
    along = along_braced if is_held else along_free
    own = heights[-1] - corbel if is_upper else corbel - heights[0]
    return (across if axis == basis.layout.across else along) * own


def _room(step: Step) -> Room:
    up = np.array([0.0, 0.0, 1.0])
    axes = np.array([up, step.local_y, np.cross(up, step.local_y)])
    return Room(
        np.append(step.centre, step.bottom), axes, step.top - step.bottom, step.section.width, step.section.depth
    )
