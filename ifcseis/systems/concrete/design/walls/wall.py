"""One wall pier. Each straight pier is a rectangle, with its own share of the flanges' work."""

from dataclasses import dataclass, field

import numpy as np

from ifcseis.codes.systems.rc_sections import RcSection
from ifcseis.codes.systems.rc_walls import Boundary
from ifcseis.design.cages import Steel, WallCage, Web
from ifcseis.design.rows import at_row, taken
from ifcseis.idealise.walls.shells import Limb
from ifcseis.model.elements import Member
from ifcseis.model.marks import Trace
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.design.walls.kinds import PierKind
from ifcseis.systems.concrete.design.walls.needs import Walls
from ifcseis.text import english


@dataclass(eq=False, slots=True)
class WallDesign:
    limb: Limb
    members: list[Member]
    storey: Storey
    trace: Trace
    grade: int  # for detailing
    strengthened: bool
    section: RcSection
    axial_ratio: float
    boundary: Boundary
    least_web: float
    steel: Steel  # that its needs are given in
    cage: WallCage
    kind: PierKind
    is_paired: bool  # one of the two piers of a coupled wall
    tension: tuple[float, float] | None  # the pull at its foot and the moment there, if its whole section is pulled
    table: Walls = field(init=False)  # the forces of all, of which it has one row
    row: int = field(init=False)

    @property
    def axial_formula(self) -> str:
        return english(at_row(self.table.axial_formula, self.row))

    @property
    def actions(self) -> list[tuple[float, float]]:
        """Axial force and moment, with the earthquake."""
        axials, moments = (own[:, self.row].tolist() for own in self.table.actions)
        return list(zip(axials, moments, strict=True))

    @property
    def shear(self) -> float:
        return self.table.shear.item(self.row)

    @property
    def shear_formula(self) -> str:
        return english(at_row(self.table.shear_formula, self.row))

    @property
    def shear_span(self) -> float:
        return self.table.shear_span.item(self.row)

    @property
    def edge_room(self) -> float:
        """The concrete that can hold the rebar of one end: a quarter of the pier at least, and its column."""
        columns = [column.section.area for _, column in self.limb.columns]
        return max(self.boundary.length, self.section.h / 4) * self.section.b + min(columns, default=0.0)

    def web_force(self, steel: Steel, web: Web | None) -> float:
        """At yield, per metre. The web counts with its least vertical rebar, unless its own is known."""
        return web.per_metre * web.steel.fy if web else self.least_web * self.section.b * steel.fy

    def edge_needed(self, steel: Steel, web: Web | None = None) -> float:
        """For strength alone."""
        return taken(self.table, np.array([self.row])).edge_needs(steel.fy, self.web_force(steel, web)).steel.item()

    def horizontal_needed(self, steel: Steel) -> float:
        return self.table.horizontal_needs(steel).steel.item(self.row)

    def strength(self, gravity: float) -> float:
        """In shear, with its real rebar at its characteristic strength."""
        assert self.cage.horizontal
        by_concrete, length = self.section.as_built.wall_shear(gravity, self.shear_span)
        return by_concrete + self.cage.horizontal.steel.fyk * self.cage.horizontal.per_metre * length
