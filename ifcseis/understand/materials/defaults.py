"""What an element is taken to be made of when the model does not say."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache

from ifcseis.codes.editions import Edition
from ifcseis.codes.materials import min_masonry_grades
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Body, Material, Member, material_name
from ifcseis.model.records import Remark
from ifcseis.settings.project import Project
from ifcseis.settings.vocabulary import FORM_OF_ROLE, STRUCTURAL, WALLS, WEIGHTLESS
from ifcseis.text import Text, msg, term
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.materials.company import bar_materials, slab_materials, wall_materials
from ifcseis.understand.materials.names import MaterialReader

ASSUMED_CONCRETE, ASSUMED_STEEL = 30, 235
_PANEL_STEEL = 0.01  # m of steel in a wall or slab that is drawn solid
_BY_ROLE = {
    **dict.fromkeys(("infill", "partition", "parapet", "attic-wall"), "hollow block"),
    **dict.fromkeys(("lining", "finish", "casing"), "screed"),
    **dict.fromkeys(("mullion", "cladding"), "aluminium"),
}


class DefaultMaterials:
    def __init__(self, reader: MaterialReader, project: Project, assumptions: Assumptions) -> None:
        self._reader, self._assumptions = reader, assumptions
        self._edition: Edition = project.edition
        self._masonry = project.materials.masonry
        self._named, self._graded = cache(self._name), cache(self._grade)

    def name(self, bodies: Iterable[Body], name: str, why: Text) -> None:
        """Give a material to those that have none."""
        if name == "brick" and self._masonry and self._reader.entry(self._masonry).family == "masonry":
            name = self._masonry
        for element in (body.element for body in bodies if body.element.material.family == "unknown"):
            named, remark = self._named(element.material, element.role, name, why)
            element.material, element.assumed_material = self._reader.graded(element, named), name
            self._assumptions.note(*remark, [element])

    def _name(self, material: Material, role: str, name: str, why: Text) -> tuple[Material, Remark]:
        entry = self._reader.entry(name)
        weight = entry.unit_weight or 0.0
        named = replace(material, family=entry.family, unit=entry.unit, unit_weight=weight, family_assumed=True)
        key = "materials.walls" if role in WALLS else "override.material"
        what = msg("Material of {role} elements", role=term(role))
        value = msg("{material}, {weight:g} kN/m³", material=material_name(name), weight=weight)
        return named, Remark(what, value, why, key, "high" if role in STRUCTURAL else "medium")

    def name_walls(
        self, members: Sequence[Member], contacts: Contacts, storeys: int, is_framed: Callable[[Body], bool] | None
    ) -> None:
        for wall, (name, why) in wall_materials(members, contacts, storeys, is_framed).items():
            self.name([wall.body], name, why)

    def name_bars(self, members: Sequence[Member], contacts: Contacts) -> None:
        for bar, (name, why) in bar_materials(members, contacts).items():
            self.name([bar.body], name, why)

    def complete(self, bodies: Sequence[Body], members: Sequence[Member], contacts: Contacts, is_factory: bool) -> None:
        """Settle every material and grade that is still open."""
        for slab, (name, why) in slab_materials(members, contacts).items():
            self.name([slab.body], name, why)
        why = msg("the usual material for the role")
        for body in bodies:
            element, role = body.element, body.element.role
            if role == "equipment":
                self._weigh_equipment(body)
            elif role not in WEIGHTLESS:
                if element.material.family == "unknown":
                    is_fastener = element.product.ifc_class.endswith("Fastener")
                    self.name([body], "steel" if is_fastener else _BY_ROLE.get(role, "concrete"), why)
                self._weigh(body)
                needs_grade = role in STRUCTURAL or (is_factory and role in ("infill", "roof-framing"))
                if needs_grade and (assumed := self._graded(element.material, role)):
                    element.material, remark = assumed
                    self._assumptions.note(*remark, [element])

    def _weigh(self, body: Body) -> None:
        element, material = body.element, body.element.material
        if weight := element.correction.weight:
            element.material = replace(
                material, unit_weight=weight / body.solid.shape.volume, core_share=1.0, layers_weight=0.0
            )
        elif element.correction.unit_weight is not None:
            element.material = replace(material, unit_weight=element.correction.unit_weight)
        elif (
            material.family == "steel"
            and body.form.kind.endswith("plate")
            and body.form.thickness > 0.05
            and element.role not in ("column", "beam", "brace")
        ):
            element.material = replace(
                material, core_share=min(_PANEL_STEEL / body.form.thickness, material.core_share)
            )
            why = msg("a steel wall, slab or panel is drawn solid but is not")
            what, value = msg("Weight of steel panels"), msg("10 mm plate")
            self._assumptions.note(what, value, why, "override.unit_weight", "low", [element])

    def _weigh_equipment(self, body: Body) -> None:
        """Its solid is a casing, and says nothing of its weight."""
        element = body.element
        element.material = replace(element.material, unit_weight=0.0, layers_weight=0.0)
        if element.correction.weight or element.correction.unit_weight is not None:
            self._weigh(body)
        else:
            why = msg("the model does not give it, so only the floor's live load stands for it")
            self._assumptions.note(msg("Weight of equipment"), "0 kN", why, "override.weight", "medium", [element])

    def _grade(self, material: Material, role: str) -> tuple[Material, Remark] | None:
        """With the grade that is assumed, if it lacks one."""
        if material.family == "concrete" and not material.grade:
            graded = replace(material, grade=ASSUMED_CONCRETE, grade_assumed=True)
            what, why = msg("Concrete grade"), msg("the model gives no grade")
            return graded, Remark(what, f"C{ASSUMED_CONCRETE}", why, "materials.concrete", "high")
        is_bar = FORM_OF_ROLE.get(role, "column") in ("column", "beam", "brace")
        if material.family == "steel" and not material.grade and is_bar:
            graded = replace(material, grade=ASSUMED_STEEL, grade_assumed=True)
            why = msg("the model gives no grade, and a stronger steel needs thicker plates")
            return graded, Remark(msg("Steel grade"), f"Q{ASSUMED_STEEL}", why, "materials.steel", "high")
        if material.family == "masonry" and not (material.grade and material.mortar):
            unit, mortar = min_masonry_grades(self._edition, material.unit)
            graded = replace(
                material,
                grade=material.grade or unit,
                mortar=material.mortar or mortar,
                grade_assumed=not material.grade,
                mortar_assumed=not material.mortar,
            )
            why = msg("the model gives no grade, so the least that the code allows is taken")
            return graded, Remark(msg("Masonry grades"), graded.label, why, "materials.masonry", "high")
        return None
