"""Which walls and columns bear, judged for the structure as a whole.

Those that certainly bear are set up first. Then each floor, from the top down, takes the doubtful walls that it cannot
stand without, the likeliest first. Last, the walls that keep company with those are let in too.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import compress
from typing import Literal

from ifcseis.geometry import plan
from ifcseis.model.elements import Body, Member
from ifcseis.model.storeys import Floors, Storey
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.load_path.cores import cores_among
from ifcseis.understand.load_path.floor_support import (
    LONGEST_CANTILEVER,
    OVERHANG,
    FloorSupport,
    makes_frame,
)
from ifcseis.understand.load_path.tie_columns import could_be_either, hidden_frame, hosts_of
from ifcseis.understand.load_path.wall_evidence import (
    MASONRY,
    WallEvidence,
    face_area,
    is_brick_sized,
    is_thick,
    makes_envelope,
)
from ifcseis.understand.load_path.wall_pieces import WallPieces, is_in_plane, share_along, storeys_filled
from ifcseis.understand.separation import FRAME_BEAM_DEPTH

Ground = Literal["stated", "concrete", "core", "walled", "floor", "sway", "beams", "above", "company", "spandrel"]

_LEAST_FALLEN = (10.0, 0.05)  # m², and the share of a floor; less is a porch or a flaw in the drawing
_MOST_FALLEN = 0.15  # of a floor that concrete walls are said to hold
_UNDER_FALLEN = 0.3  # of a wall's length
_STRAYS = 0.25  # of the walls; so few without a material were only forgotten


class LoadPath:
    """`stated` gives the role that the user's overrides or rules have for a body, if any."""

    def __init__(
        self,
        members: Sequence[Member],
        contacts: Contacts,
        floors: Floors,
        pieces: WallPieces,
        words: Mapping[str, re.Pattern[str]],
        stated: Callable[[Body], str | None],
        is_factory: bool,
    ) -> None:
        self._members, self._contacts, self._floors, self._pieces = members, contacts, floors, pieces
        self._stated, self._is_factory = stated, is_factory
        standing = [m for m in members if m.form == "wall" and m.top > floors.ground_floor + 0.3]
        self._low = [wall for wall in standing if not pieces.fills_storey(wall)]
        self._walls = [wall for wall in standing if pieces.fills_storey(wall)]
        self._walls_in = self._by_storey(self._walls)
        self.evidence = WallEvidence(self._walls, contacts, floors, pieces, words)
        self._grounds: dict[Member, Ground] = {}

    @cached_property
    def hidden_frame(self) -> set[Member]:
        """The columns within walls that carry floors."""
        found: set[Member] = set()
        for storey, (own, hidden) in self._hiding([m for m in self._members if m.role == "column"]).items():
            if hidden:
                free = [column for column in own if column not in hidden]
                concrete = [wall for wall in self._walls_in[storey] if self._is_seismic_concrete(wall)]
                support = FloorSupport(storey, [*free, *concrete], self._contacts, makes_frame(storey, free))
                found.update(hidden_frame(hidden, free, support, self.evidence, self._contacts))
        return found

    @cached_property
    def frame_columns(self) -> dict[Storey, list[Member]]:
        """Of the storeys that stand on a frame. The columns must have their roles by now."""
        return {storey: own for storey, own in self._columns_in.items() if makes_frame(storey, own)}

    @cached_property
    def skeletons(self) -> set[Storey]:
        """The storeys whose floors stand on a frame or on cast walls, and so need no masonry."""
        return {s for s in self._floors.storeys if s in self.frame_columns or self._stands_on_cast_walls(s)}

    @cached_property
    def grounds(self) -> dict[Member, Ground]:
        """Why each bearing wall bears."""
        grounds = self._grounds
        stated = {wall: role for wall in self._walls if (role := self._stated(wall.body))}
        doubtful = dict.fromkeys(wall for wall in self._walls if wall not in stated and self.evidence.could_bear(wall))
        grounds.update({wall: "stated" for wall, role in stated.items() if role == "bearing-wall"})
        grounds.update({wall: ground for wall in doubtful if (ground := self._certain(wall))})
        for storey in reversed(self._floors.storeys):
            self._settle(storey, [wall for wall in self._walls_in[storey] if wall in doubtful])
        self._admit_strays(list(doubtful))
        self._admit_kinds(list(doubtful))
        for wall in self._low:
            if self._pieces.pier_of(wall) in grounds and not self.evidence.is_disowned(wall):
                grounds[wall] = "spandrel"
        return grounds

    def hidden_columns_in_doubt(self) -> dict[Member, list[Member]]:
        """With their walls, where they are most of a storey's columns and either they or the walls could carry it."""
        evidence, found = self.evidence, {}
        columns = [m for m in self._members if m.form == "column" and m.role in ("column", "tie-column")]
        for own, hidden in self._hiding(columns).values():
            if len(hidden) >= max(4, 0.75 * len(own)) and could_be_either(hidden, evidence, self._contacts):
                found.update(hidden)
        return found

    def _hiding(self, columns: Sequence[Member]) -> dict[Storey, tuple[list[Member], dict[Member, list[Member]]]]:
        """Each storey's columns that are not named as ties, and the walls of those that are hidden, if any is."""
        if not (hosts := {column: walls for column in columns if (walls := hosts_of(column, self._contacts))}):
            return {}
        storeys = self._by_storey(column for column in columns if not self.evidence.is_named(column, "tie"))
        return {storey: (own, {c: hosts[c] for c in own if c in hosts}) for storey, own in storeys.items()}

    def fills_storey(self, wall: Member) -> bool:
        return self._pieces.fills_storey(wall)

    def pier_of(self, wall: Member) -> Member | None:
        return self._pieces.pier_of(wall)

    def storey_of(self, member: Member) -> Storey:
        return self._floors.holding(min(member.bottom + 1.5, (member.bottom + member.top) / 2), member.middle)

    def _certain(self, wall: Member) -> Ground | None:
        evidence, product, family = self.evidence, wall.element.product, wall.material.family
        if product.ifc_class.startswith("IfcStructural") or (product.hint == "column" and family not in MASONRY):
            return "stated"
        if evidence.is_disowned(wall):
            return None
        if is_thick(wall) and family not in MASONRY and evidence.is_named(wall, "shear_wall"):
            return "stated"
        if is_thick(wall) and family == "concrete":
            return None if self._concrete_is_infill and self.storey_of(wall) in self.frame_columns else "concrete"
        if not evidence.is_claimed(wall):
            return None
        if (storey := self.storey_of(wall)) not in self.skeletons:
            if is_thick(wall):
                return "stated"
            is_loaded = evidence.is_under_floor(wall) and not evidence.is_outer_leaf(wall)
            return "stated" if is_loaded and evidence.partitions_flagged else None
        fills_in = evidence.is_framed(wall) and (family in MASONRY or storey in self._claimed_facades)
        return None if fills_in or not is_thick(wall) or evidence.stands_on_disowned(wall) else "stated"

    def _settle(self, storey: Storey, walls: list[Member]) -> None:
        evidence, grounds = self.evidence, self._grounds
        is_skeleton = storey in self.skeletons or self._is_factory

        def admit(test: Callable[[Member], bool], ground: Ground) -> None:
            grounds.update(dict.fromkeys([wall for wall in walls if wall not in grounds and test(wall)], ground))

        if not is_skeleton:
            admit(lambda wall: is_thick(wall) and not evidence.is_disowned(wall), "walled")
        elif storey not in self.frame_columns:
            admit(set(self._cast_walls(storey)).__contains__, "walled")
        if self._is_factory or all(wall in grounds for wall in walls):
            return
        admit(self._cores(storey, walls).__contains__, "core")
        admit(lambda wall: self._carries_walls(wall, is_skeleton), "above")
        if is_skeleton:
            admit(lambda wall: self._carries_beams(wall, storey), "beams")
        admit(self._needed_by_floor(storey, walls, is_skeleton).__contains__, "floor")
        if not is_skeleton:
            admit(self._needed_at_edges(storey, walls).__contains__, "floor")
            admit(self._needed_against_sway(storey, walls).__contains__, "sway")

    def _stands_on_cast_walls(self, storey: Storey) -> bool:
        cast = self._cast_walls(storey)
        if not cast or len(cast) == len(self._walls_in[storey]):
            return False
        support = FloorSupport(storey, [*cast, *self._columns_in.get(storey, ())], self._contacts, False)
        return support.fallen_area < _MOST_FALLEN * storey.area

    def _cast_walls(self, storey: Storey) -> list[Member]:
        """Those said to be concrete. With no materials, those that rise to the floor where many stop under beams."""
        evidence, walls = self.evidence, self._walls_in[storey]
        if concrete := [wall for wall in walls if self._is_seismic_concrete(wall)]:
            return concrete
        unknown = [wall for wall in walls if wall.material.family == "unknown" and is_thick(wall)]
        rising = [wall for wall in unknown if not evidence.stops_under_frame_beam(wall)]
        is_infilled = face_area(rising) < 0.8 * face_area(unknown) and not any(map(is_brick_sized, rising))
        return [wall for wall in rising if not evidence.is_disowned(wall)] if is_infilled else []

    def _support(self, storey: Storey, more: Iterable[Member] = ()) -> FloorSupport:
        bearing = (wall for wall in self._walls_in[storey] if wall in self._grounds)
        uprights = [*self._columns_in.get(storey, ()), *bearing, *more]
        return FloorSupport(storey, uprights, self._contacts, storey in self.frame_columns)

    def _needed_by_floor(self, storey: Storey, walls: list[Member], is_skeleton: bool) -> set[Member]:
        evidence, ranks = self.evidence, defaultdict(list)
        for wall in (wall for wall in walls if wall not in self._grounds):
            # Within a frame, a wall on a cantilever holds nothing, and one under columns only hides a missing column.
            could_help = not is_skeleton or (evidence.is_founded(wall) and not evidence.is_under_columns(wall))
            if could_help and evidence.is_under_floor(wall):
                ranks[not is_thick(wall), evidence.is_disowned(wall), -round(wall.core_thickness, 2)].append(wall)
        support = self._support(storey)
        needed: list[Member] = []
        for (is_thin, *_), candidates in sorted(ranks.items()):
            helping = list(compress(candidates, support.fallen_shares(candidates) >= _UNDER_FALLEN))
            if not helping or support.fallen_area < max(_LEAST_FALLEN[0], _LEAST_FALLEN[1] * storey.area):
                continue
            helped = self._support(storey, [*needed, *helping])
            # A thin skin round a hall whose frame is not drawn leaves most of the floor to fall even so.
            if not is_thin or helped.fallen_area < 0.6 * support.fallen_area:
                needed, support = [*needed, *helping], helped
        return set(needed)

    def _needed_at_edges(self, storey: Storey, walls: list[Member]) -> set[Member]:
        """Outer walls without which a slab would have a long free edge, or a free corner."""
        evidence, support = self.evidence, self._support(storey)
        if not any(wall in self._grounds for wall in walls):
            return set()
        outer = support.at_free_edges([wall for wall in walls if wall not in self._grounds])
        return {
            w for w in outer if evidence.is_founded(w) and evidence.is_under_floor(w) and not evidence.is_outer_leaf(w)
        }

    def _needed_against_sway(self, storey: Storey, walls: list[Member]) -> set[Member]:
        """Where the walls run one way only, the thickest of those across them."""
        bearing = [wall for wall in self._walls_in[storey] if wall in self._grounds]
        if not bearing:
            return set()
        needed: set[Member] = set()
        for axis, size in enumerate(plan.extents(storey.envelope)):
            if sum(wall.length for wall in bearing if abs(wall.way[axis]) > 0.5) < 0.25 * size:
                across = [wall for wall in walls if abs(wall.way[axis]) > 0.7 and self.evidence.is_founded(wall)]
                thickest = max((wall.core_thickness for wall in across if wall not in self._grounds), default=0.0)
                needed.update(wall for wall in across if wall.core_thickness > thickest - 0.01)
        return needed

    def _carries_walls(self, wall: Member, is_skeleton: bool) -> bool:
        evidence, grounds = self.evidence, self._grounds
        over = [o for piece in self._pieces.stack(wall) for o in self._contacts.over(piece) if o in grounds]
        if share_along(wall, over) < 0.3:
            return False
        if not is_skeleton:
            return is_thick(wall) or not evidence.is_under_beam(wall)
        # A stair head of blocks does not make a shear wall of every partition under it.
        goes_on = any(grounds[other] != "walled" or self._has_storeys_over(other) for other in over)
        is_infill = evidence.is_disowned(wall) or evidence.stops_under_frame_beam(wall)
        return goes_on and (
            (self._may_be_cast(wall) and is_thick(wall) and not is_infill) or not evidence.is_framed(wall)
        )

    def _has_storeys_over(self, wall: Member) -> bool:
        storeys = self._floors.spanned_by(wall.bottom, wall.top, wall.middle) or [self._pieces.storey_of(wall)]
        return any(not storey.rooftop and storey.main_above for storey in storeys)

    def _carries_beams(self, wall: Member, storey: Storey) -> bool:
        """A floor beam ends on it and on nothing else, or it stands in the place of a frame's beam."""
        evidence = self.evidence
        if not is_thick(wall) or evidence.is_under_beam(wall) or not evidence.is_founded(wall):
            return False
        at_floor = (b for b in self._contacts.of(wall, "beam") if b.top > storey.top - 0.6 and b.section.depth >= 0.2)
        if any(self._rests_on(beam, wall) for beam in at_floor if beam.material.family != "timber"):
            return True
        if not self._may_be_cast(wall) or len(columns := evidence.end_columns(wall)) < 2:
            return False
        beams = (beam for column in columns for beam in self._contacts.of(column, "beam"))
        return any(beam.section.depth >= FRAME_BEAM_DEPTH and is_in_plane(wall, beam) for beam in beams)

    def _rests_on(self, beam: Member, wall: Member) -> bool:
        start, end = beam.span_of(wall)
        others = self._contacts.of(beam, "column", "beam", "wall")
        holding = [
            other for other in others if other.role == "column" or other.form == "beam" or other in self._grounds
        ]
        is_held = any(low < end + 0.3 and high > start - 0.3 for low, high in map(beam.span_of, holding))
        reach = LONGEST_CANTILEVER if any(other.form != "beam" for other in holding) else OVERHANG
        hosts = [wall] if holding else self._contacts.of(beam, "wall")
        is_lintel = share_along(beam, hosts) > 0.5 or self.evidence.is_named(beam, "lintel")
        return (start < 0.3 or end > beam.length - 0.3) and beam.length > reach and not is_held and not is_lintel

    def _cores(self, storey: Storey, walls: list[Member]) -> set[Member]:
        """A shaft of no material is concrete only under a flat slab: a frame with beams has no need of it."""
        columns = self.frame_columns.get(storey, ())
        is_flat_slab = 2 * sum(not self._contacts.of(column, "beam") for column in columns) > len(columns)
        cast = (w for w in walls if self._may_be_cast(w) and (is_flat_slab or w.material.family == "concrete"))
        return cores_among(filter(self.evidence.is_founded, cast), storey, self._contacts)

    def _admit_strays(self, walls: list[Member]) -> None:
        """A few walls of no material that join concrete walls as thick as themselves."""
        unknown = [wall for wall in walls if wall.material.family == "unknown" and is_thick(wall)]
        if face_area(unknown) >= _STRAYS * face_area(walls):
            return
        for wall in unknown:
            if wall in self._grounds or self.evidence.is_disowned(wall) or self.evidence.stops_under_frame_beam(wall):
                continue
            joined = (other for other in self._contacts.of(wall, "wall") if self._grounds.get(other) == "concrete")
            if any(wall.core_thickness > other.core_thickness - 0.02 for other in joined):
                self._grounds[wall] = "company"

    def _admit_kinds(self, walls: list[Member]) -> None:
        """A kind of wall that mostly bears does so everywhere, except as infill under a beam."""
        evidence, grounds, kinds = self.evidence, self._grounds, defaultdict(list)
        for wall in walls:
            names = tuple(name for name, _ in wall.element.product.layers)
            thickness = "thick" if is_thick(wall) else round(wall.core_thickness, 2)
            kinds[wall.material.family, names, evidence.is_disowned(wall), thickness].append(wall)
        for own in kinds.values():
            bearing = [wall for wall in own if wall in grounds]
            if not bearing or 2 * face_area(bearing) < face_area(own):
                continue
            thinnest = min(wall.core_thickness for wall in bearing)
            for wall in (wall for wall in own if wall not in grounds and wall.core_thickness > thinnest - 0.01):
                is_masonry = wall.material.family in MASONRY
                is_under_beam = evidence.is_under_beam(wall) if is_masonry else evidence.stops_under_frame_beam(wall)
                is_infill = is_under_beam and self.storey_of(wall) in self.skeletons
                if evidence.is_founded(wall, grounds) and not is_infill:
                    grounds[wall] = "company"

    def _may_be_cast(self, wall: Member) -> bool:
        family = wall.material.family
        return family == "unknown" or (family == "concrete" and not self._concrete_is_infill)

    def _is_seismic_concrete(self, wall: Member) -> bool:
        return wall.material.family == "concrete" and is_thick(wall) and not self.evidence.is_disowned(wall)

    @cached_property
    def _concrete_is_infill(self) -> bool:
        """Where a frame's envelope and its thin partitions are all concrete of no grade, the word only means solid."""
        concrete = [wall for wall in self._walls if wall.material.family == "concrete"]
        if any(wall.material.grade and not wall.material.grade_assumed for wall in filter(is_thick, concrete)):
            return False
        thin = [wall for wall in concrete if not is_thick(wall)]
        if not self.frame_columns or face_area(thin) <= 0.15 * face_area(concrete) or self.evidence.flags_tell:
            return False
        storey, columns = next(iter(self.frame_columns.items()))
        return makes_envelope(filter(self._is_seismic_concrete, self._walls_in[storey]), columns)

    @cached_property
    def _claimed_facades(self) -> set[Storey]:
        """The framed storeys in which the flag marks the whole facade, and so tells outer walls from inner ones."""
        return {
            storey
            for storey, columns in self.frame_columns.items()
            if makes_envelope(filter(self.evidence.is_claimed, self._walls_in[storey]), columns)
        }

    @cached_property
    def _columns_in(self) -> dict[Storey, list[Member]]:
        return self._by_storey(member for member in self._members if member.role == "column")

    def _by_storey(self, members: Iterable[Member]) -> dict[Storey, list[Member]]:
        found = defaultdict(list)
        for member in members:
            spanned = storeys_filled(member, self._contacts, self._floors)
            if not spanned and member.form == "wall":
                around = self._pieces.storey_of(member)
                spanned = [around] if around.is_near(member.middle) else []
            for storey in spanned:
                found[storey].append(member)
        return found
