"""Which of the grades and strengths that a file gives an element holds."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ifcseis.codes.materials import CONCRETE_FCK, fc, tabulated_concrete
from ifcseis.codes.systems.steel_members import strengths, tabulated_steel
from ifcseis.model.elements import Material
from ifcseis.model.records import Clue, Remark
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.vocabulary import Importance
from ifcseis.text import Text, msg, term

# Where one owner names a grade, the surest first. The last two are only hints, and count after all owners.
_SOURCES = ("grade", "name", "material", "description", "beside", "title")
_HINTS = _SOURCES[-2:]
_STRENGTH = {"concrete": "strength", "steel": "yield_stress"}
_PLAUSIBLE = {"concrete": (5.0, 150.0), "steel": (150.0, 1100.0)}  # MPa
_CYLINDER_SHARE = 0.78  # of the cube strength, at least, in the Eurocode's classes
_OF_BARE_STRENGTH = {
    "concrete": msg("a bare strength is taken as a cube strength, the lower of its two readings"),
    "steel": msg("a foreign steel is taken by its yield strength"),
}


class _Reading(NamedTuple):
    strength: float  # in MPa, as the mappings' grades give it
    text: str
    note: Text = ""  # why it is only an estimate
    rank: int = 0
    source: str = "grade"


class Grades:
    def __init__(self, mappings: Mappings) -> None:
        self._mappings = mappings
        self._read, self.settled = cache(self._find), cache(self._settle)

    def is_in(self, text: str, kinds: Iterable[str]) -> bool:
        return any(self._read(kind, text) for kind in kinds)

    def are_named(self, family: str, clues: Sequence[Clue]) -> bool:
        """If so, no title could add to them."""
        return all(self._named(kind, clues) for kind in (("unit", "mortar") if family == "masonry" else (family,)))

    def _settle(
        self, material: Material, stated: Sequence[str | None], clues: Sequence[Clue], default: str | None
    ) -> tuple[Material, list[Remark]]:
        family = material.family
        if family == "masonry":
            unit, mortar = (
                next(iter([*self._in(kind, stated), *self._named(kind, clues), *self._in(kind, [default])]), None)
                for kind in ("unit", "mortar")
            )
            graded = replace(material, grade=unit.strength if unit else 0.0, mortar=mortar.strength if mortar else 0.0)
            return graded, []
        taken, remarks = next(iter(self._in(family, stated)), None), list[Remark]()
        if taken is None:
            taken, remarks = self._of_file(family, clues)
            if stated[0]:
                what, why = (
                    msg("Grade of {name}", name=stated[0]),
                    msg("it is no grade of {family}", family=term(family, "material")),
                )
                remarks.append(Remark(what, msg("not read"), why, "override.grade", "high"))
        if (taken := taken or next(iter(self._in(family, [default])), None)) is None:
            return material, remarks
        if taken.note:
            what = msg("Grade of {name}", name=taken.text)
            remarks.append(Remark(what, _label(family, taken), taken.note, "override.grade", "medium"))
        return replace(material, grade=_grade(family, taken)), remarks

    def _of_file(self, family: str, clues: Sequence[Clue]) -> tuple[_Reading | None, list[Remark]]:
        """The occurrence outranks its type, and for one owner a named grade outranks a bare strength."""
        named = self._named(family, clues)
        bare, remarks = _bare_strengths(family, clues)
        if not named:
            return next(iter(bare), None), remarks
        taken = named[0]
        bare = [each for each in bare[:1] if not _is_strength_of(family, each.strength, taken)]
        if bare and bare[0].rank < taken.rank:
            return bare[0], remarks
        weaker = [each for each in bare if each.strength < taken.strength]
        rivals = [each for each in named if each.source not in _HINTS and _grade(family, each) != _grade(family, taken)]
        if rival := next((each for each in (*rivals, *weaker) if each.rank == taken.rank), None):
            why = msg("the model also gives {other}", other=_label(family, rival) if rival in rivals else rival.text)
            importance: Importance = "high" if rival.strength < taken.strength else "medium"
            return taken, [
                Remark(msg("Grades that disagree"), _label(family, taken), why, "override.grade", importance)
            ]
        return taken, []

    def _named(self, kind: str, clues: Sequence[Clue]) -> list[_Reading]:
        """The surest first, and the weakest among equals."""
        found = (
            reading._replace(rank=clue.rank, source=clue.kind)
            for clue in clues
            if clue.kind in _SOURCES and (reading := self._read(kind, clue.text))
        )

        def order(each: _Reading) -> tuple[bool, int, int, float]:
            is_hint = each.source in _HINTS
            return is_hint, 0 if is_hint else each.rank, _SOURCES.index(each.source), 0 if is_hint else each.strength

        return sorted(found, key=order)

    def _in(self, kind: str, texts: Iterable[str | None]) -> list[_Reading]:
        return [reading for text in texts if text and (reading := self._read(kind, text))]

    def _find(self, kind: str, text: str) -> _Reading | None:
        plain = unicodedata.normalize("NFKC", text)
        for rule in self._mappings.grade:
            if rule.kind == kind and (match := rule.match.search(plain)) and match.lastindex:
                return _Reading(float(match[1].replace(",", ".")) * rule.factor, text, rule.note and term(rule.note))
        return None


def _bare_strengths(family: str, clues: Sequence[Clue]) -> tuple[list[_Reading], list[Remark]]:
    """The nearest and weakest first, with a remark on each that no such material has."""
    (least, most), found, remarks = _PLAUSIBLE[family], [], []
    for clue in (clue for clue in clues if clue.kind == _STRENGTH[family]):
        text = f"{clue.megapascals:.1f} MPa"
        if least <= clue.megapascals <= most:
            found.append(_Reading(clue.megapascals, text, _OF_BARE_STRENGTH[family], clue.rank))
        else:
            why = msg("no such material has that strength, so its unit may be wrong")
            remarks.append(Remark(msg("Grade of {name}", name=text), msg("not read"), why, "override.grade", "high"))
    return sorted(found, key=lambda each: (each.rank, each.strength)), remarks


def _is_strength_of(family: str, strength: float, named: _Reading) -> bool:
    """Whether a figure is one of those that go with a grade: nominal, characteristic, for design, or of a cylinder."""
    grade = _grade(family, named)
    if family == "steel":
        return strengths(grade, 0.1).f / 1000 <= strength <= named.strength + 10
    if _CYLINDER_SHARE * named.strength <= strength <= named.strength:
        return bool(named.note) or strength == named.strength
    return min(abs(strength - own) for own in (fc(grade), CONCRETE_FCK.values[tabulated_concrete(grade)])) < 0.05


def _grade(family: str, reading: _Reading) -> float:
    if family == "steel":
        return tabulated_steel(reading.strength)
    return tabulated_concrete(reading.strength) if reading.strength >= 15 else reading.strength


def _label(family: str, reading: _Reading) -> str:
    return f"{'Q' if family == 'steel' else 'C'}{_grade(family, reading):g}"
