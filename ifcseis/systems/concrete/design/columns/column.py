"""One column: what it is, and how it is detailed. Direction 0 is sway along its section's depth, and 1 its width."""

from dataclasses import dataclass, field

from ifcseis.codes.systems import concrete, rc_detailing
from ifcseis.codes.systems.rc_detailing import HoopZone
from ifcseis.codes.systems.rc_sections import RcSection
from ifcseis.design.cages import TO_HOOP, ColumnCage, Hoops, Steel
from ifcseis.design.rows import at_row
from ifcseis.idealise.frames.frame_parts import Lift
from ifcseis.model.elements import Member
from ifcseis.model.marks import Trace
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.design.columns.lengths import Captive, Lengths
from ifcseis.systems.concrete.design.columns.needs import Columns, Sway
from ifcseis.systems.concrete.design.needs import Need
from ifcseis.text import english


@dataclass(eq=False, slots=True)
class ColumnDesign:
    lift: Lift
    members: list[Member]
    storey: Storey
    trace: Trace
    kind: str  # frame, with walls, transfer or bottom frame
    grade: int  # for detailing
    is_framing: bool  # it is part of a frame, and clear of walls
    is_end_column: bool  # it is cast into a wall, and carries a frame beam
    sections: tuple[RcSection, RcSection]
    lengths: tuple[Lengths, Lengths]
    least_ratio: float
    for_soft_site: float  # what a tall building on site IV adds to that
    steel: Steel  # that its needs are given in
    hoop_steel: Steel
    cage: ColumnCage
    is_at_base: bool
    is_at_9: bool
    has_transfer_minimums: bool
    captives: list[Captive]
    table: Columns = field(init=False)  # the forces of all, of which it has one row
    row: int = field(init=False)
    shear_span: float = field(init=False)  # the lesser

    @property
    def area(self) -> float:
        return self.lift.section.area

    @property
    def gravity(self) -> float:
        return self.table.gravity.item(self.row)

    @property
    def axial(self) -> tuple[float, float]:
        """The least and the greatest."""
        return at_row(self.table.axial, self.row)

    @property
    def axial_formula(self) -> str:
        return english(at_row(self.table.axial_formula, self.row))

    @property
    def axial_ratio(self) -> float:
        return self.table.axial_ratio.item(self.row)

    @property
    def seismic_name(self) -> str:
        return self.table.seismic_name[self.row]

    @property
    def sways(self) -> tuple[Sway, Sway]:
        return self.sway(0), self.sway(1)

    def sway(self, direction: int) -> Sway:
        own: Sway = at_row(self.table.sways[direction], self.row)
        return own._replace(section=self.sections[direction], shear_formula=english(own.shear_formula))

    @property
    def needed(self) -> tuple[float, float, float]:
        """On the faces for each direction, and in all."""
        return at_row(self.table.needed(self.steel)[:3], self.row)

    @property
    def corner_factor(self) -> float:
        return concrete.CORNER_COLUMN.values if self.lift.is_corner else 1.0

    @property
    def is_biaxial(self) -> bool:
        return self.lift.is_corner and self.is_framing and self.lift.section.kind in ("rectangle", "round")

    def face_need(self, direction: int, steel: Steel) -> Need:
        return at_row(self.table.face_needs(direction, steel), self.row)

    def face_needed(self, direction: int, steel: Steel) -> float:
        return self.face_need(direction, steel).steel

    def biaxial_need(self, steel: Steel, on_face: int) -> Need:
        return at_row(self.table.biaxial_needs(steel, on_face), self.row)

    def hoop_need(self, direction: int, steel: Steel) -> Need:
        return at_row(self.table.hoop_needs(direction, steel), self.row)

    def hoops_needed(self, direction: int, steel: Steel) -> float:
        return self.hoop_need(direction, steel).steel

    @property
    def is_short(self) -> bool:
        """Or detailed as if it were."""
        return self.shear_span <= 2 or self.kind in ("transfer", "bottom frame") or self.has_transfer_minimums

    @property
    def is_confined_throughout(self) -> bool:
        """6.3.9 item 1."""
        is_captive = any(captive.is_short for captive in self.captives)
        return self.is_short or is_captive or (self.lift.is_corner and self.grade <= 2)

    def legs_apart(self, hoops: Hoops) -> float:
        section = self.lift.section
        return max(hoops.legs_apart(0, section.width), hoops.legs_apart(1, section.depth))

    def hoop_volume(self, hoops: Hoops, spacing: float) -> float:
        section = self.lift.section
        sides = enumerate((section.width, section.depth))
        return sum(hoops.per_metre(direction, spacing) / (side - 2 * TO_HOOP) for direction, side in sides)

    def hoop_zone(self, end: int = 0) -> HoopZone:
        """At its foot, or its head."""
        hoops, smallest = self.cage.hoops, self.cage.rebar.smallest if self.cage.rebar else None
        zone = rc_detailing.column_hoops(
            self.grade,
            self.lift.section.greatest_side,
            self.lift.clear_height,
            smallest,
            at_base=self.is_at_base and end == 0,
            short=self.is_short,
            eased=bool(hoops and rc_detailing.eases_column(self.grade, hoops.diameter, self.legs_apart(hoops))),
        )
        return rc_detailing.of_transfer(zone, 0.0, smallest) if self.has_transfer_minimums else zone

    def hoop_volume_needed(self, steel: Steel) -> float:
        return rc_detailing.hoop_volume(
            self.grade,
            self.axial_ratio,
            self.sections[0].concrete.grade,
            steel.fy,
            short=self.shear_span <= 2,
            transfer=self.kind == "transfer" or self.has_transfer_minimums,
            at_9=self.is_at_9,
        )

    def strength(self, direction: int) -> tuple[float, float]:
        """Moment and shear, with its real rebar at its characteristic strength, under gravity."""
        hoops, table, section = self.cage.hoops, self.table, self.sections[direction].as_built
        assert self.cage.rebar and hoops
        by_concrete, length = section.column_shear(table.gravity[self.row], table.sways[direction].shear_span[self.row])
        shear = by_concrete + hoops.steel.fyk * hoops.per_metre(direction, hoops.wide) * length
        return table.strengths(direction).item(self.row), shear

    def resistance(self, direction: int) -> float:
        """The design moment that its real rebar takes."""
        return self.table.resistances(direction).item(self.row)
