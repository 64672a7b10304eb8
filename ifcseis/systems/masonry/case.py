"""What the rules see of a masonry building."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ifcseis.checks.cases import AnalysedCase
from ifcseis.codes.editions import GB50011, GBJ11
from ifcseis.codes.systems import bottom_frame, masonry_limits
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.systems.masonry.corridors import has_access_deck, side_corridors
from ifcseis.systems.masonry.extent import Extent, extent_of
from ifcseis.systems.masonry.stair_wells import stairs_of
from ifcseis.text import Text, category_name, msg, translatable

if TYPE_CHECKING:
    from ifcseis.systems.masonry.response import MasonryResponse, PierForces


@dataclass(frozen=True)
class MasonryCase(AnalysedCase):
    response: "MasonryResponse"

    systems = translatable("masonry, bottom-frame-masonry")

    @cached_property
    def masonry_storeys(self) -> list[Storey]:
        """Without rooftop rooms."""
        return [storey for storey in self.response.plans if not storey.rooftop]

    @cached_property
    def walls(self) -> list[Member]:
        plans = (self.response.plans[storey] for storey in self.masonry_storeys)
        return list(dict.fromkeys(wall for plan in plans for panel in plan.panels for wall in panel.walls))

    @cached_property
    def typical_wall(self) -> Member:
        """One of the commonest unit and thickness, by length."""
        lengths: dict[tuple[str, float], float] = {}
        for wall in self.walls:
            kind = (wall.material.unit, wall.core_thickness)
            lengths[kind] = lengths.get(kind, 0.0) + wall.length
        return max(self.walls, key=lambda wall: lengths[wall.material.unit, wall.core_thickness])

    @property
    def row(self) -> str:
        return masonry_limits.height_row(self.typical_wall.material.unit, self.typical_wall.core_thickness)

    @property
    def is_weak_autoclaved(self) -> bool:
        """In ordinary mortar, autoclaved brick has 70% of the shear strength of fired brick."""
        return self.typical_wall.material.unit == "autoclaved"

    @cached_property
    def scarcity(self) -> int:
        """7.1.2: few cross walls (1) if any storey has few, very few (2) if every storey has."""
        storeys = [storey for storey in self.masonry_storeys if storey not in self.response.unbraced]
        found = [min(map(self.response.plans[storey].scarcity, self.response.transverse_axes)) for storey in storeys]
        if not any(found):
            return 0
        return 2 if min(found) == 2 else 1

    def core_fill(self, wall: Member) -> float:
        """The share of its cores that are said to be filled."""
        stated = wall.element.correction.core_fill
        return self.project.masonry.core_fill if stated is None else stated

    @cached_property
    def extent(self) -> Extent:
        return extent_of(self)

    @cached_property
    def height_cuts(self) -> list[Text]:
        """The reason for each step down from table 7.1.2."""
        hazard, edition = self.hazard, self.project.edition
        may_strengthen = edition is GB50011 and hazard.intensity <= 7 and hazard.category in "CD"
        cuts: list[Text] = []
        if hazard.category in "AB" and edition is not GBJ11:
            cuts.append(msg("category {category}", category=category_name(hazard.category)))
        if self.is_weak_autoclaved:
            cuts.append(msg("autoclaved brick"))
        if self.scarcity == 2:
            cuts.append(msg("very few cross walls"))
        elif self.scarcity == 1 and not (may_strengthen and self.project.masonry.strengthened):
            cuts.append(msg("few cross walls"))
        return cuts

    @property
    def limits(self) -> tuple[float, int]:
        """The greatest height and number of storeys."""
        hazard, cuts = self.hazard, len(self.height_cuts)
        if self.frame_levels:
            height, storeys = bottom_frame.height_limit(self.row, hazard.pga, cuts)
        else:
            edition = self.project.edition
            height, storeys = masonry_limits.height_limit(edition, self.row, hazard.intensity, hazard.pga, cuts)
        return height, max(0, storeys - (self.scarcity == 2))

    @cached_property
    def has_side_corridor(self) -> bool:
        """Or an open gallery, in half of the storeys. Beside two rows of rooms with inner stairs, it is a balcony."""
        if (stated := self.project.masonry.side_corridor) is not None:
            return stated
        plans = [self.response.plans[storey] for storey in self.masonry_storeys]
        found = 2 * sum(bool(side_corridors(own)) for own in plans) >= len(plans)
        decked = [own for own in plans if has_access_deck(own)]
        if decked and 2 * len(decked) >= len(plans) - 1:
            own, least = decked[0], masonry_limits.LAYOUT.values["inner wall"]
            is_shallow = any(own.inner_wall_share(1 - across) < least for across in own.transverse_axes)
            stairs = (body.solid for body in stairs_of(self.structure) if body.solid.top > own.storey.floor_z - 0.5)
            found = found or is_shallow or any(not own.envelope.contains(stair.outline.centroid) for stair in stairs)
        if found or decked:
            what = msg("Side corridor or open gallery")
            why = msg("with one, the tie columns are those of a building one storey higher; a balcony is none")
            self.assumptions.default(None, found, what, why, "masonry.side_corridor", "medium")
        return found

    def wind_shear(self, forces: "PierForces") -> float:
        """Characteristic, in a pier."""
        if (wind := self.response.wind) is None:
            return 0.0
        return float(max(forces.shares * [own.shear(forces.strength.panel.storey) for own in wind.axes]))

    @property
    def left_to_designer(self) -> Text:
        return msg(
            "Bars in tie columns and ring beams, wall ties, the bearings and ties of floors, the bands, treads and "
            "balustrades of stairs (7.3), pads, the bearings of steel and timber beams, the eccentricity limit under "
            "slabs, and walls in bending across their plane are not checked. Check them in the design."
        )

    def why_unchecked(self, member: Member) -> Text:
        is_other_wall = member.role == "bearing-wall" and member.material.family not in ("masonry", "stone")
        if member.role == "column" or is_other_wall:
            return msg("These carry gravity only here: the masonry takes all the shear. They are not checked.")
        return ""
