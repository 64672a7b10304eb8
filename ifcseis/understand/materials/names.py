"""Materials and grades from names."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ifcseis.errors import InputError
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Body, Element, Material
from ifcseis.model.records import Clue, Remark
from ifcseis.settings.mappings import Mappings, MaterialName
from ifcseis.settings.project import Materials
from ifcseis.text import Text, msg
from ifcseis.understand.materials.grades import Grades
from ifcseis.understand.numbered_names import NameSearch, tells_digits_apart, unnumbered

_STRUCTURAL = ("concrete", "masonry", "stone", "steel", "timber", "earth")
_GRADED = ("concrete", "steel", "masonry")
_UNKNOWN = MaterialName.model_validate({"match": "", "family": "unknown"})
_BARE_GRADE = re.compile(r"[A-Za-zВ] ?\d\d")
_UNKNOWN_LAYER_WEIGHT = 10.0  # kN/m³, between insulation and mortar
_USUAL_WEIGHT = {"concrete": 25.0, "masonry": 19.0, "stone": 24.0, "steel": 78.5, "timber": 5.0, "earth": 18.0}
_GRADES_OF_KEY = {"concrete": ("concrete",), "masonry": ("unit", "mortar"), "steel": ("steel",), "walls": ()}

_material = cache(Material)


class _Core(NamedTuple):
    name: str  # or its category, where the name says nothing
    share: float  # of the thickness
    others: float  # the weight of the other layers, per m³ of the whole
    layer: int | None


class _Said(NamedTuple):
    """All that is said of what an element is made of, but for its names."""

    layers: tuple[tuple[str, float], ...]
    clues: tuple[Clue, ...]
    hint: str
    material: str | None  # by the user
    grade: str | None


class MaterialReader:
    def __init__(self, mappings: Mappings, defaults: Materials, assumptions: Assumptions) -> None:
        self._mappings, self._defaults, self._assumptions = mappings, defaults, assumptions
        self._is_precast = NameSearch(mappings.words["precast"]).finds
        self._by_digits = {i: each for i, each in enumerate(mappings.material) if tells_digits_apart(each.match)}
        self._by_words: dict[bytes, list[int]] = {}
        self.entry, self._core, self._grades = cache(self._find_entry), cache(self._find_core), Grades(mappings)
        self._material, self._needs_names = cache(self._find_material), cache(self._could_names_tell)
        self._clues_of = cache(self._find_clues)
        for key, kinds in _GRADES_OF_KEY.items():
            text = getattr(defaults, key)
            if text and self.entry(text).family == "unknown" and not self._grades.is_in(text, kinds):
                raise _unreadable(f"materials.{key}", text)

    def read(self, element: Element) -> Material:
        """The family comes from the user, the core layer, the properties or the names, in that order."""
        said, names = self._said_of(element), (element.product.type_name, element.product.name)
        precast = self._is_precast(names[0]) or self._is_precast(names[1])
        return self._noted(element, *self._material(said, names if self._needs_names(said) else ("", ""), precast))

    def graded(self, element: Element, material: Material) -> Material:
        """The material with the grades that the user, the file or the project's defaults give, in that order."""
        return self._noted(element, *self._graded(self._said_of(element), material))

    def _said_of(self, element: Element) -> _Said:
        product, material, grade = element.product, element.correction.material, element.correction.grade
        if material and self.entry(material).family == "unknown":
            what = msg("The material of {name} ({global_id})", name=element.label, global_id=element.global_id)
            raise _unreadable(what, material)
        if grade and not self._grades.is_in(grade, ("concrete", "unit", "mortar", "steel")):
            what = msg("The grade of {name} ({global_id})", name=element.label, global_id=element.global_id)
            raise _unreadable(what, grade)
        return _Said(product.layers, product.clues, product.hint, material, grade)

    def _noted(self, element: Element, material: Material, remarks: Sequence[Remark]) -> Material:
        for remark in remarks:
            self._assumptions.note(*remark, [element])
        return material

    def _find_entry(self, name: str) -> MaterialName:
        plain, entries = unicodedata.normalize("NFKC", name).replace("_", " "), self._mappings.material
        if (key := unnumbered(plain)) not in self._by_words:
            places = (i for i in range(len(entries)) if i not in self._by_digits)
            self._by_words[key] = [i for i in places if entries[i].match.search(plain)]
        places = (i for i, entry in self._by_digits.items() if entry.match.search(plain))
        matching = [entries[i] for i in sorted([*self._by_words[key], *places])] or [_UNKNOWN]
        substance = next((entry for entry in matching if not entry.yields), _UNKNOWN)
        if substance.family in _STRUCTURAL:
            return substance
        # "Default insulation" is no placeholder.
        return next((entry for entry in matching if entry.family != "unknown"), matching[0])

    def _could_names_tell(self, said: _Said) -> bool:
        """Whether the family or a grade is left open."""
        if (first := self._deciding(said, self._texts(said))) is None:
            return True
        family = self.entry(first).family
        return family in _GRADED and not self._grades.are_named(family, self._clues_of(said, family))

    def _texts(self, said: _Said, *more: str | None) -> list[str]:
        notes = [clue.text for clue in said.clues if clue.kind == "material" and clue.layer is None]
        return [text for text in (said.material, self._core(said.layers, said.clues).name, *notes, *more) if text]

    def _deciding(self, said: _Said, texts: Sequence[str]) -> str | None:
        """A name such as "tiled roof" tells of the surface, and must not outvote a core of unknown material."""
        sure = (said.material, self._core(said.layers, said.clues).name)
        known = (text for text in texts if self.entry(text).family != "unknown")
        return next((text for text in known if text in sure or self._is_structural(text)), None)

    def _find_material(self, said: _Said, names: tuple[str, str], precast: bool) -> tuple[Material, list[Remark]]:
        _, share, others, core = self._core(said.layers, said.clues)
        wall_default = self._defaults.walls if said.hint == "wall" else None
        texts = self._texts(said, *names, wall_default)
        if (first := self._deciding(said, texts)) is None and not said.layers:
            first = next((text for text in texts if self.entry(text).family != "unknown"), None)
        entry = self.entry(first) if first else _UNKNOWN
        weight = entry.unit_weight if entry.unit_weight is not None else _USUAL_WEIGHT.get(entry.family, 0.0)
        precast = precast or any(map(self._is_precast, texts if core is None else [*texts, said.layers[core][0]]))
        material = _material(entry.family, entry.unit, weight, core_share=share, layers_weight=others, precast=precast)
        if entry.family not in _GRADED:
            return material, []
        # A mark such as "C25" on a column is no grade, so a name counts only if it also names the material.
        unmarked = [self._without_marks(name) if entry.family == "concrete" else name for name in names]
        titles = [
            Clue("title", name, rank=rank)
            for name, rank in zip((*unmarked, wall_default), (1, 0, 1), strict=True)
            if name and self._names_material(name)
        ]
        material, remarks = self._graded(said, material, titles)
        if entry.family != "steel" and self._lacks_widths(said):
            what, why = msg("Layers of no stated thickness"), msg("the file lists their materials alone")
            remarks = [
                Remark(what, msg("all of the structural material"), why, msg("export again"), "medium"),
                *remarks,
            ]
        return material, remarks

    def _graded(self, said: _Said, material: Material, titles: Sequence[Clue] = ()) -> tuple[Material, list[Remark]]:
        if material.family not in _GRADED:
            return material, []
        clues, default = (*self._clues_of(said, material.family), *titles), getattr(self._defaults, material.family)
        return self._grades.settled(material, (said.grade, said.material), clues, default)

    def _find_clues(self, said: _Said, family: str) -> tuple[Clue, ...]:
        """A screed's grade is not its slab's. But mortar is a part of masonry, and a plain list has no sure core."""
        core = self._core(said.layers, said.clues)
        own = [clue for clue in said.clues if clue.layer in (None, core.layer)]
        beside = [c._replace(kind="beside") for c in said.clues if c.layer not in (None, core.layer) and c.text]
        return (*own, *(beside if family == "masonry" or core.share == 1 else ()))

    def _lacks_widths(self, said: _Said) -> bool:
        if said.hint not in ("wall", "slab") or len(said.layers) < 2 or said.layers[0][1]:
            return False
        return any(self.entry(name).family in ("finish", "light") for name, _ in said.layers)

    def _is_structural(self, name: str) -> bool:
        return self.entry(name).family in _STRUCTURAL

    def _without_marks(self, name: str) -> str:
        for rule in self._mappings.grade:
            if rule.like_a_mark:
                name = rule.match.sub("", name)
        return name

    def _names_material(self, name: str) -> bool:
        return self._is_structural(name) and sum(char.isalpha() for char in name) > 1

    def _find_core(self, layers: Sequence[tuple[str, float]], clues: Sequence[Clue]) -> _Core:
        if not layers:
            return _Core("", 1.0, 0.0, None)
        names = [self._telling_name(name, index, clues) for index, (name, _) in enumerate(layers)]
        marked = {clue.layer for clue in clues if clue.kind == "core"}

        def claim(index: int) -> tuple[bool, bool, float, bool]:
            family = self.entry(names[index]).family
            return family not in ("finish", "light"), index in marked, layers[index][1], family != "unknown"

        core = max(range(len(layers)), key=claim)
        if not (share := layers[core][1]):  # a list without thicknesses
            return _Core(names[core], 1.0, 0.0, core)
        weights = ((self.entry(names[i]).unit_weight, part) for i, (_, part) in enumerate(layers) if i != core)
        others = sum(part * (_UNKNOWN_LAYER_WEIGHT if w is None else w) for w, part in weights)
        return _Core(names[core], share, others, core)

    def _telling_name(self, name: str, layer: int, clues: Sequence[Clue]) -> str:
        """A category speaks for a name that is unknown, or a bare grade: C30 is a class of timber too."""
        is_unknown = self.entry(name).family == "unknown"
        if not is_unknown and not _BARE_GRADE.fullmatch(name):
            return name
        kinds = ("category", "material", "description", "grade") if is_unknown else ("category",)
        texts = (clue.text for kind in kinds for clue in clues if clue.layer == layer and clue.kind == kind)
        return next((text for text in texts if self.entry(text).family != "unknown"), name)


def with_whole_core(body: Body) -> Material:
    """A wall that is thinner than its layers has lost linings, and not a share of its core."""
    material, layered = body.element.material, body.element.product.layers_thickness
    if tried := body.element.product.trial_layers:
        return replace(material, core_share=tried[0], layers_weight=tried[1])
    if material.core_share > 0.999 or not layered or body.element.product.hint != "wall":
        return material
    drawn = body.form.wall_runs[0].section.width
    if not 0.3 * layered < drawn < layered - 0.002:
        return material
    share = min(1.0, material.core_share * layered / drawn)
    others = material.layers_weight * (1 - share) / (1 - material.core_share)
    return replace(material, core_share=share, layers_weight=others)


def _unreadable(what: Text, text: str) -> InputError:
    return InputError(
        msg("{what} is {text!r}, which the mappings do not know.", what=what, text=text),
        msg('Write it like "concrete C30", "C30" or "brick MU10 M7.5", or add the name to a mappings file.'),
    )
