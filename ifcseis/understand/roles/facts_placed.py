"""The facts about an element within its structure that mappings/roles.toml may test."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

import shapely

from ifcseis.arrays import Geometry
from ifcseis.geometry import plan
from ifcseis.model.elements import Body, Member
from ifcseis.model.storeys import Floors, Storey
from ifcseis.understand.contacts import Contacts, side_gap
from ifcseis.understand.floors.levels import LEAST_STOREY, SAME_FLOOR, bearing_height
from ifcseis.understand.load_path.bearing_walls import LoadPath
from ifcseis.understand.load_path.tie_columns import MASONRY_LIKE, hosts_of
from ifcseis.understand.load_path.wall_pieces import WallPieces, share_along
from ifcseis.understand.recognition import OwnLayout
from ifcseis.understand.roles.diagonals import Diagonals
from ifcseis.understand.roles.facts_alone import flag_of
from ifcseis.understand.roles.facts_touching import Touching


class Placed(Touching):
    """Facts about an element within its structure."""

    def __init__(
        self,
        members: Sequence[Member],
        contacts: Contacts,
        floors: Floors,
        layout: OwnLayout | None,
        words: Mapping[str, re.Pattern[str]],
        stated: Callable[[Body], str | None],
    ) -> None:
        super().__init__(members, contacts)
        self._floors, self._layout = floors, layout
        self._pieces = WallPieces(contacts, floors)
        self.load_path = LoadPath(members, contacts, floors, self._pieces, words, stated, layout is not None)
        self._floor_slabs = {slab for plate in floors.plates for slab in plate.slabs}
        self._within: dict[int, bool] = {}
        self._covers: dict[tuple[float, bool], Geometry] = {}
        self._roofs = [member for member in members if member.form == "roof"]

    def below_base(self, body: Body) -> bool:
        """It ends at or below the fixed base; for a wall, at or below the ground floor."""
        level = self._floors.ground_floor if self._main(body).form == "wall" else self._floors.base
        return body.solid.top <= level + 0.3

    def in_shed(self, body: Body) -> str:
        """Its part in a factory or hall: `post`, `crane`, `roof`, `bracing`, `bearing` or `enclosure`; else empty."""
        return self._layout.part_of(self._main(body)) if self._layout else ""

    def in_basement(self, body: Body) -> bool:
        """The structure stands on a basement."""
        return self._floors.on_basement

    def on_ground(self, body: Body) -> bool:
        """It is no floor, and lies less than a storey above the base; if under 12 m², less than half a flight."""
        rise = LEAST_STOREY if self.area(body) >= 12 else 1.2
        return not self.is_floor(body) and body.solid.top < max(
            self._floors.base + rise, self._floors.ground_floor + 0.5
        )

    def outside(self, body: Body) -> bool:
        """Less than a third of it lies within the floors, in plan, and no chain of bars joins it to the frame."""
        return not self._is_within(body.solid.outline) and self._main(body) not in self._frame

    def _is_within(self, outline: Geometry) -> bool:
        if (known := self._within.get(id(outline))) is None:  # storeys share their outlines
            is_within = (
                self._footprint.contains(outline) or self._footprint.intersection(outline).area >= outline.area / 3
            )
            known = self._within[id(outline)] = bool(is_within)
        return known

    @cached_property
    def _frame(self) -> set[Member]:
        bars = [m for m in self._members if m.form in ("column", "beam", "brace") and m.top > self._floors.base + 0.3]
        groups = (group for group in self._contacts.groups(bars) if any(self._is_within(bar.outline) for bar in group))
        return {bar for group in groups for bar in group}

    def is_floor(self, body: Body) -> bool:
        """It is a slab of a floor plate."""
        return self._main(body) in self._floor_slabs

    def covered(self, body: Body) -> bool:
        """Most of it has a floor above it; for a level slab, a sloping roof will do."""
        solid, is_level = body.solid, self._main(body).form == "slab"
        cover = self._cover_above(solid.top + 0.5, True) if is_level else self._cover_above(solid.top - 0.5, False)
        return bool(plan.area_within(solid.outline, cover) > 0.501 * solid.outline.area)

    def full_height(self, body: Body) -> bool:
        """Alone or with the walls stacked in its plane, it fills a storey and reaches the floor or beam above."""
        return self._pieces.fills_storey(self._main(body))

    def spandrel(self, body: Body) -> bool:
        """It lies over or under an opening in a wall like itself, and is held at both ends."""
        return self._pieces.pier_of(self._main(body)) is not None

    def bears(self, body: Body) -> str:
        """Why the [load path](reading.md#the-load-path) takes a wall as bearing, in one word; empty if it does not."""
        return self._grounds.get(body, "")

    @cached_property
    def _grounds(self) -> dict[Body, str]:
        """A bent wall goes by its longest run."""
        return {wall.body: ground for wall, ground in self.load_path.grounds.items() if wall is self._main(wall.body)}

    def bridges_walls(self, body: Body) -> bool:
        """It lies at a floor between taller concrete walls in its plane, as the piece over an opening does."""
        wall = self._main(body)
        taller = (
            o
            for o in self._contacts.of(wall, "wall")
            if o.material.family == "concrete" and o.top - o.bottom > LEAST_STOREY
        )
        spans = [
            wall.span_of(other) for other in taller if wall.offset_of(other.middle) < 0.15 and other.is_parallel(wall)
        ]
        at_floor = any(abs(z - height) < 0.3 for z in (wall.bottom, wall.top) for height in self._floor_heights)
        return at_floor and any(start < -0.1 for start, _ in spans) and any(end > wall.length + 0.1 for _, end in spans)

    def on_open_roof(self, body: Body) -> bool:
        """It stands on a floor plate, with the sky above it."""
        wall = self._main(body)
        stands = any(
            plate.z - 0.8 < wall.bottom and plate.envelope.dwithin(wall.outline, 0.3) for plate in self._floors.plates
        )
        return stands and bool(
            plan.area_within(wall.outline, self._cover_above(wall.bottom + 0.8)) < 0.499 * wall.outline.area
        )

    def in_attic(self, body: Body) -> bool:
        """Its top is above every floor plate there."""
        member = self._main(body)
        over = (plate.z for plate in self._floors.plates if plate.envelope.dwithin(member.outline, 0.3))
        return member.top > max(over, default=self._floors.base) + 0.2

    def core_thickness(self, body: Body) -> float:
        """A wall's thickness without its finishing layers."""
        return self._main(body).core_thickness

    def framed(self, body: Body) -> bool:
        """A beam runs along most of the wall, or columns stand at both its ends."""
        return self.load_path.evidence.is_framed(self._main(body))

    def in_frame_storey(self, body: Body) -> bool:
        """Columns, not counting tie columns, stand under at least half of its storey."""
        return self._storey(body) in self.load_path.frame_columns

    def in_skeleton(self, body: Body) -> bool:
        """The floor of its storey stands on a frame, or on cast walls."""
        return self._storey(body) in self.load_path.skeletons

    def frame_flagged(self, body: Body) -> bool:
        """Most columns of its storey are flagged as bearing."""
        flags = [flag_of(column.body) for column in self.load_path.frame_columns.get(self._storey(body), ())]
        return 2 * flags.count("true") > len(flags)

    def others_flagged(self, body: Body) -> bool:
        """A fifth or more of the walls of its storey, by length, are flagged as bearing."""
        return self._storey(body) in self._storeys_with_flagged_walls

    def on_non_bearing(self, body: Body) -> bool:
        """Most of it stands on infill or partitions."""
        wall = self._main(body)
        return share_along(wall, (o for o in self._contacts.under(wall) if o.role in ("infill", "partition"))) > 0.5

    def carries_walls(self, body: Body) -> bool:
        """Walls stand on it, one upon another, up into a storey that has no frame."""
        stack = [self._main(body)]
        for wall in stack:
            above = (other for other in self._contacts.over(wall) if other.form == "wall" and other.is_parallel(wall))
            stack += [other for other in above if other not in stack and other.top - other.bottom > LEAST_STOREY]
            storey = self._storey(wall.body)
            if (
                wall is not stack[0]
                and storey not in self.load_path.frame_columns
                and not storey.rooftop
                and storey.main_above
            ):
                return True
        return False

    def in_wall(self, body: Body) -> bool:
        """A column touches a wall at its side; a beam runs within or along a wall."""
        member = self._main(body)
        walls = self._contacts.of(member, "wall")
        if member.form == "column":
            return any(min(wall.top, member.top) - max(wall.bottom, member.bottom) > 1.0 for wall in walls)
        return share_along(member, walls) > 0.3

    def hidden_in_wall(self, body: Body) -> bool:
        """A column of up to 0.5 m lies within the thickness of walls that may be masonry."""
        return bool(hosts_of(self._main(body), self._contacts))

    def carries_floor(self, body: Body) -> bool:
        """A column that is hidden in a wall carries the floor, and the wall only fills in."""
        return self._main(body) in self.load_path.hidden_frame

    def host_flag(self, body: Body) -> str:
        """The LoadBearing property of the wall that hides a column."""
        return next((flag_of(wall.body) for wall in hosts_of(self._main(body), self._contacts)), "unset")

    def beam_depth(self, body: Body) -> float:
        """The depth of the deepest beam that it touches."""
        return max((beam.section.depth for beam in self._contacts.of(self._main(body), "beam")), default=0.0)

    def at_floor(self, body: Body) -> bool:
        """A beam's top is within 0.6 m of a floor."""
        z = bearing_height(self._main(body))
        return any(abs(z - height) <= SAME_FLOOR for height in self._floor_heights)

    def clear_of_floor(self, body: Body) -> bool:
        """A beam touches no slab, and its top is 0.3 m or more from every floor."""
        beam = self._main(body)
        return not self._contacts.of(beam, "slab") and all(abs(beam.top - z) >= 0.3 for z in self._floor_heights)

    def touches_column(self, body: Body) -> bool:
        """It touches a column that is not a tie column."""
        return any(other.role == "column" for other in self._contacts.of(self._main(body), "column"))

    def along_masonry(self, body: Body) -> bool:
        """Most of a beam runs on or in bearing masonry."""
        beam = self._main(body)
        walls = [
            wall
            for wall in self._contacts.of(beam, "wall")
            if wall.role == "bearing-wall" and wall.bottom < beam.bottom - 0.3 and wall.material.family in MASONRY_LIKE
        ]
        return share_along(beam, walls) >= 0.6

    def crosses_storey(self, body: Body) -> bool:
        """It rises through 70% of a storey, below a level floor."""
        member, storey = self._main(body), self._storey(body)
        return member.top - member.bottom >= 0.7 * storey.height and member.top <= storey.top + 0.5

    def joint_to_joint(self, body: Body) -> bool:
        """A diagonal points from a column to another, or to a beam in its plane, even if gussets stop it short."""
        return self._diagonals.runs_between_joints(self._main(body), self._storey(body))

    @cached_property
    def _diagonals(self) -> Diagonals:
        return Diagonals(self._members, self._contacts)

    def on_rafters(self, body: Body) -> bool:
        """A level bar lies across the top of two or more rafters or trusses."""
        bar = self._main(body)
        sloping = (o for o in self._contacts.of(bar, "beam") if not o.is_level and not o.is_parallel(bar, 0.5))
        places = set()
        for rafter in sloping:
            rise = (bar.middle - rafter.start)[:2] @ rafter.heading * rafter.axis[2] / math.hypot(*rafter.axis[:2])
            if bar.middle[2] > rafter.start[2] + rise + rafter.section.depth / 4:
                places.add(round(bar.span_of(rafter)[0]))
        return bar.is_level and len(places) > 1

    def on_column_faces(self, body: Body) -> bool:
        """A light bar is fixed to the sides of the columns that it touches."""
        bar = self._main(body)
        columns = self._contacts.of(bar, "column")
        is_light = all(side_gap(bar, c) > -0.02 and bar.section.area < 0.3 * c.section.area for c in columns)
        return bool(columns) and is_light

    def slenderness(self, body: Body) -> float:
        """A bar's length over the greater side of its section."""
        bar = self._main(body)
        return bar.length / bar.section.greatest_side

    def touches_slab(self, body: Body) -> bool:
        """It touches a slab."""
        return bool(self._contacts.of(self._main(body), "slab"))

    def depth(self, body: Body) -> float:
        """The depth of a beam's section."""
        return self._main(body).section.depth

    def across_bay(self, body: Body) -> bool:
        """A bar runs askew to the beams at both its ends, as bracing in the plane of a floor does."""
        bar = self._main(body)
        beams = [other for other in self._contacts.of(bar, "beam") if other.section.area > bar.section.area]
        return bool(beams) and all(0.25 < abs(plan.cross(bar.heading, beam.heading)) < 0.97 for beam in beams)

    def _storey(self, body: Body) -> Storey:
        return self.load_path.storey_of(self._main(body))

    def _cover_above(self, z: float, with_roofs: bool = True) -> Geometry:
        key = (round(z, 1), with_roofs)
        if key not in self._covers:
            roofs = (roof.outline for roof in self._roofs if with_roofs and roof.top > z)
            floors = (
                plate.envelope for plate in self._floors.plates if plate.z > z and (with_roofs or not plate.pitched)
            )
            figures = {id(figure): figure for figure in (*roofs, *floors)}  # quicker than to compare them all
            self._covers[key] = plan.union(dict.fromkeys(figures.values()))
        return self._covers[key]

    @cached_property
    def _floor_heights(self) -> set[float]:
        return {self._floors.ground_floor, *(plate.z for plate in self._floors.plates)}

    @cached_property
    def _footprint(self) -> Geometry:
        roofs = (roof.outline for roof in self._roofs if roof.top > self._floors.base + LEAST_STOREY)
        footprint = plan.grown(plan.union([*roofs, *(storey.envelope for storey in self._floors.storeys)]), 0.6)
        shapely.prepare(footprint)
        return footprint

    def _by_storey(self, members: Iterable[Member]) -> dict[Storey, list[Member]]:
        found = defaultdict(list)
        for member in members:
            for storey in self._floors.spanned_by(member.bottom, member.top, member.middle):
                found[storey].append(member)
        return found

    @cached_property
    def _storeys_with_flagged_walls(self) -> set[Storey]:
        walls = self._by_storey(
            member for member in self._members if member.form == "wall" and member.core_thickness >= 0.125
        )
        return {
            storey
            for storey, group in walls.items()
            if sum(wall.length for wall in group if flag_of(wall.body) == "true")
            >= 0.2 * sum(wall.length for wall in group)
        }
