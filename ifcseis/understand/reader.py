"""One reading, pass by pass: from elements to their roles, and to structures with graphs."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import shapely

from ifcseis.arrays import Geometry
from ifcseis.codes.materials import min_concrete_grade
from ifcseis.geometry import plan
from ifcseis.geometry.solid import Solid, SolidMaker
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.doubts import Doubt
from ifcseis.model.elements import Body, Element, Member
from ifcseis.model.records import Source
from ifcseis.model.sized_members import Redrawing
from ifcseis.model.storeys import Floors
from ifcseis.model.structure import Model, Structure
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.project import Project
from ifcseis.settings.vocabulary import FORM_OF_ROLE, LEFT_OUT, WEIGHTLESS
from ifcseis.text import english, msg, term
from ifcseis.understand.bodies import BodyMaker, members_of
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.duplicates import count_once, drop_duplicates
from ifcseis.understand.extent import require_modest_extent, require_modest_storeys, require_modest_walls
from ifcseis.understand.floors.finder import FloorFinder
from ifcseis.understand.fusion import fuse_walls
from ifcseis.understand.graph import build_graph
from ifcseis.understand.load_path.bearing_walls import LoadPath
from ifcseis.understand.materials.defaults import DefaultMaterials
from ifcseis.understand.materials.designations import give_named_sections
from ifcseis.understand.materials.names import MaterialReader
from ifcseis.understand.products import bodies_of
from ifcseis.understand.questions.framing import column_doubts, floor_doubts, proxy_doubts
from ifcseis.understand.questions.gathering import numbered, of_all_structures
from ifcseis.understand.questions.grades import grade_doubts
from ifcseis.understand.questions.walls import WallDoubts
from ifcseis.understand.recast import low_walls_as_beams, unite_columns
from ifcseis.understand.recognition import OwnLayout, Reading, Recogniser
from ifcseis.understand.remarks import note_remarks
from ifcseis.understand.roles.attachments import find_attachments
from ifcseis.understand.roles.facts_alone import Alone
from ifcseis.understand.roles.facts_placed import Placed
from ifcseis.understand.roles.facts_touching import Touching
from ifcseis.understand.roles.piles import settle_piles
from ifcseis.understand.roles.rules import RoleRules
from ifcseis.understand.roles.stubs import rejoin_stubs
from ifcseis.understand.roles.void_formers import find_void_formers
from ifcseis.understand.sections import find_upstands, restore_sections, square_short_walls
from ifcseis.understand.separation import standing_parts
from ifcseis.understand.systems import recognise_system, settle_floor_types

_UNPLACED = {"wall": "partition", "slab": "ground-slab"}
_UNBOUNDED = WEIGHTLESS - {"footing"}  # nothing is laid over these, so they may be of any size


@dataclass
class _Part:
    """The members of one structure, and whatever else it carries."""

    members: list[Member]
    base: float
    on_basement: bool
    others: list[Body] = field(default_factory=list)


class Reader:
    def __init__(
        self,
        sources: Sequence[Source],
        project: Project,
        mappings: Mappings,
        assumptions: Assumptions,
        systems: Sequence[Recogniser],
        earlier: Model | None,
    ) -> None:
        """The solids of an `earlier` reading of the same files serve again."""
        self.sources, self.project, self.mappings, self.assumptions = sources, project, mappings, assumptions
        self.materials = MaterialReader(mappings, project.materials, assumptions)
        self.defaults = DefaultMaterials(self.materials, project, assumptions)
        levels = sorted(
            (level for source in sources for level in source.contents.levels), key=lambda level: level.elevation
        )
        self.datum = sources[0].contents.datum
        self.finder = FloorFinder(levels, self.datum, project.building, mappings, assumptions)
        self.systems, self.reading = systems, Reading(project, mappings, assumptions, self.defaults, self.datum)
        self.solids = earlier.solids.copy() if earlier else SolidMaker(is_kept=True)
        self.placed = earlier.placed if earlier else None
        self.doubts: dict[Structure, list[Doubt]] = {}

    def model(self, elements: list[Element], redrawing: Redrawing, whole: Sequence[Element] = ()) -> Model:
        """Elements that are only a part of a `whole` keep its axes."""
        maker = BodyMaker(self.solids, elements, whole, self.placed)
        bodies = bodies_of(elements, maker, self.materials)
        RoleRules(self.mappings.alone, Alone(), self.mappings, self.assumptions).apply(bodies)
        on_proxies = list(proxy_doubts(bodies))
        rejoin_stubs(bodies)
        soil = self.datum + min(0.0, self.project.building.base_elevation or 0.0)
        settle_piles(bodies, soil, [level.elevation for level in self.finder.levels], self.assumptions)
        for copy, original in redrawing.copies.items():
            count_once(elements[copy], elements[original], self.assumptions)
        bodies = drop_duplicates([body for body in bodies if body.element.role not in LEFT_OUT], self.assumptions)
        members, contacts = _in_contact(bodies)
        RoleRules(self.mappings.touching, Touching(members, contacts), self.mappings, self.assumptions).apply(bodies)
        contacts.remove([member for member in members if member.role not in FORM_OF_ROLE])
        members = [member for member in members if member.role in FORM_OF_ROLE]
        for member in (member for member in members if member.role == "roof"):
            member.form = "roof"
        apart: list[Structure] = []
        for system in self.systems:
            apart += system.set_apart(self.reading, bodies, members, contacts, maker.placement)
        if taken := {body for structure in apart for body in structure.bodies}:
            contacts.remove([member for member in members if member.body in taken])
            members, bodies = [m for m in members if m.body not in taken], [b for b in bodies if b not in taken]
        parts = self._parts(members, bodies, contacts)
        structures = [s for part in parts if (s := self._structure(part, maker, contacts, len(parts) > 1))] + apart
        for number, structure in enumerate(structures, 1):
            structure.name = english(msg("Structure {number}", number=number))
            _name_storeys_of_elements(structure)
            structure.reinforcement = [element for element in elements if element.role == "reinforcement"]
        for element in elements:
            if element.copy_of:
                element.storeys, element.material = element.copy_of.storeys, element.copy_of.material
            elif element.role in _UNPLACED:
                element.role = _UNPLACED[element.role]
                element.reason = msg("is part of nothing that carries a floor or roof")
        find_attachments(elements, self.mappings)
        note_remarks(elements, structures, self.assumptions)
        on_grades = grade_doubts(elements, min_concrete_grade(self.project.edition, None))
        doubts = numbered([*on_proxies, *of_all_structures(self.doubts), *on_grades])
        unplaced = [] if structures else bodies
        solids = self.solids, maker.placed
        return Model(self.sources, elements, structures, self.datum, [], unplaced, doubts, redrawing, *solids)

    def _parts(self, members: list[Member], bodies: list[Body], contacts: Contacts) -> list[_Part]:
        """Split into structures, then again above each base, since structures may share a raft or a basement."""
        if not members:
            return []
        parts = []
        for group in standing_parts(members, contacts):
            base, on_basement = self.finder.base_of(group, contacts)
            above = [member for member in group if member.top > base + 1.0 and member.form != "footing"]
            towers = standing_parts(above, contacts)
            if len(towers) == 1:
                parts.append(_Part(group, base, on_basement))
                continue
            split = [
                _Part(tower, base if on_basement else self.finder.base_of(tower, contacts)[0], on_basement)
                for tower in towers
            ]
            taken = set(above)
            buried = [member for member in group if member not in taken]
            for member, part in zip(buried, _nearest(split, [member.body for member in buried]), strict=True):
                part.members.append(member)
            parts += split
        others = [body for body in bodies if body.element.role not in FORM_OF_ROLE]
        for body, part in zip(others, _nearest(parts, others), strict=False):
            part.others.append(body)
        return parts

    def _structure(self, part: _Part, maker: BodyMaker, contacts: Contacts, one_of_many: bool) -> Structure | None:
        members, others = part.members, part.others
        framing = list(dict.fromkeys(member.body for member in members))
        if one_of_many:  # it gets axes of its own, and loses touch with its neighbours
            maker = BodyMaker(self.solids, [b.element for b in (*framing, *others)], [b.element for b in framing])
            framing, others = (list(maker.bodies([b.element for b in own]).values()) for own in (framing, others))
            members, contacts = _in_contact(framing)
        spaces = [(name, maker.solid(mesh)) for source in self.sources for name, mesh in source.contents.spaces]
        names = [name for name, _ in spaces]
        layouts = (system.layout_of(self.reading, members, contacts, part.base, names) for system in self.systems)
        layout = next(filter(None, layouts), None)
        floors = self.finder.floors_of(members, contacts, part.base, part.on_basement, layout)
        if not floors.storeys:
            return None
        limits = self.project.limits
        require_modest_extent([body for body in framing if body.solid.top > part.base + 1.0], self.sources, limits)
        require_modest_storeys(floors.storeys, self.sources[framing[0].element.source], limits)
        path = self._place(framing, members, contacts, floors, layout)
        _leave_out_strays(others, floors)
        carried = [body for body in (*framing, *others) if body.element.role not in _UNBOUNDED]
        require_modest_extent(carried, self.sources, limits)
        if not layout:
            low_walls_as_beams(members, contacts, floors)
        find_void_formers(others, members)
        self.defaults.complete([*framing, *others], members, contacts, layout is not None)
        on_walls = list(WallDoubts(members, path, floors, self.project, layout is not None))  # before bars are fused
        give_named_sections(members, self.mappings, self.assumptions)
        restore_sections(members, contacts, self.assumptions)
        if not layout:
            members = unite_columns(fuse_walls(members, contacts, floors), contacts)
        require_modest_walls(members, floors.storeys, self.sources, limits)
        structure = Structure(
            name="",
            placement=maker.placement,
            floors=floors,
            members=members,
            bodies=[*framing, *others],
            graph=build_graph(members, contacts, floors, self.datum, self.assumptions),
            ground=self.finder.ground_of(floors, members),
            spaces=spaces,
        )
        recognise_system(structure, self.project.building, self.systems, layout is not None)
        settle_floor_types(structure, self.project.building, self.assumptions)
        if layout:
            layout.settle(structure)
        self.doubts[structure] = [*on_walls, *column_doubts(structure), *floor_doubts(structure, self.project.building)]
        return structure

    def _place(
        self, bodies: list[Body], members: list[Member], contacts: Contacts, floors: Floors, layout: OwnLayout | None
    ) -> LoadPath:
        evidence = Placed(members, contacts, floors, layout, self.mappings.words, lambda body: rules.stated_wall(body))
        rules: RoleRules = RoleRules(self.mappings.placed, evidence, self.mappings, self.assumptions)
        by_form: dict[str, list[Body]] = {}
        for body in sorted(bodies, key=lambda body: body.solid.bottom):  # a wall's role may hang on the wall under it
            by_form.setdefault(FORM_OF_ROLE[body.element.role], []).append(body)
        for form in ("slab", "roof", "column", "wall"):
            rules.apply(by_form.get(form, ()))
        self.defaults.name_walls(members, contacts, len(floors.levels), evidence.in_skeleton if not layout else None)
        self.defaults.name_bars(members, contacts)
        rules.apply([*by_form.get("beam", ()), *by_form.get("brace", ())])
        for member in (member for member in members if member.role == "brace"):
            member.form = "brace"
        return evidence.load_path


def _in_contact(bodies: Sequence[Body]) -> tuple[list[Member], Contacts]:
    members = members_of(bodies)
    contacts = Contacts(members)
    square_short_walls(members, contacts)
    find_upstands(members, contacts)
    return members, contacts


def _nearest(parts: Sequence[_Part], bodies: Sequence[Body]) -> list[_Part]:
    if len(parts) <= 1 or not bodies:
        return list(parts) * len(bodies)
    plans = [plan.union(m.outline.convex_hull for m in part.members if m.top > part.base + 1.0) for part in parts]
    nearest = shapely.STRtree(plans).nearest([body.solid.outline.centroid for body in bodies])
    return [parts[index] for index in nearest]


def _leave_out_strays(bodies: Sequence[Body], floors: Floors) -> None:
    """Take the weight off what lies under the base or well clear of the building."""
    footprint = plan.grown(plan.union(storey.envelope for storey in floors.storeys), 2.5)
    shapely.prepare(footprint)
    for body in bodies:
        if (element := body.element).role == "bearing":
            continue
        if floors.on_basement and body.solid.top <= floors.base and element.role != "equipment":
            element.role, element.reason = "basement", msg("a {role} below the fixed base", role=term(element.role))
        elif not element.role_given and not _reaches(body.solid, footprint):
            element.role, element.reason = "site", msg("stands outside every floor of the building")


def _reaches(solid: Solid, figure: Geometry) -> bool:
    """A prism is at hand, and mostly spares the outline of a sloping solid."""
    return bool(figure.intersects(solid.prisms[0].figure) or figure.intersects(solid.outline))


def _name_storeys_of_elements(structure: Structure) -> None:
    floors = structure.floors
    for member in structure.members:
        names = member.element.storeys
        names += [storey.name for storey in structure.graph.storeys_of(member) if storey.name not in names]
    for body in (body for body in structure.bodies if not body.element.storeys):
        solid = body.solid
        if solid.top > floors.base and body.element.role not in ("site", "basement", "pile"):
            middle = (solid.low + solid.high) / 2
            spanned = floors.spanned_by(solid.bottom, solid.top, middle) or [floors.holding(float(middle[2]), middle)]
            body.element.storeys += [storey.name for storey in spanned]
