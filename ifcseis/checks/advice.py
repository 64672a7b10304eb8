"""For each concrete member and masonry wall, the one size that meets every rule that asks for a larger one."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from ifcseis.checks.remedies import or_stronger
from ifcseis.checks.rule import Growth, Verdict
from ifcseis.codes.systems import concrete
from ifcseis.geometry.size import Size, as_on_drawings
from ifcseis.model.elements import Element, Member
from ifcseis.model.sized_members import sized_members
from ifcseis.model.structure import Model
from ifcseis.text import Text, english, listing, msg, sentences

_STEP, _THIN_WALL_STEP, _THIN_WALL = 50, 20, 200  # mm
_STOUTEST_BEAM = 0.75  # width over depth
_MOST_LISTED = 4
_MASONRY_WALLS = (190, 240, 370, 490, 620, 740)  # mm, as they are laid
# A rule on a wall flags its end columns too, but asks nothing of them.
_TAKES = {
    "column": ("area", "lesser side"),
    "beam": ("width", "depth", "lesser side"),
    "wall": ("thickness", "width", "depth"),
}


@dataclass(frozen=True, eq=False)
class Advice:
    """`grade` is that of the concrete which would do instead, or 0. Members with the same advice share one."""

    form: str
    size: Size
    grade: float

    @property
    def is_unusual(self) -> bool:
        return self.form == "masonry" and self.size.millimetres[0] > _MASONRY_WALLS[-1]

    @cached_property
    def section(self) -> str:
        """As a trial size, which masonry does not take."""
        return str(self.size) if self.form != "masonry" else ""

    @cached_property
    def words(self) -> Text:
        size = as_on_drawings(self.size)
        if self.is_unusual:
            return msg("No usual thickness would do. Add walls, or reinforce this one.")
        if self.form == "column":
            return or_stronger(msg("Make the column {size} mm", size=size), self.grade)
        if self.form == "beam":
            return or_stronger(msg("Make the beam {size} mm", size=size), self.grade)
        return or_stronger(msg("Make the wall {size} mm thick", size=size), self.grade)


class AdvisedSizes:
    """`verdicts` are those that stand: a waived one asks for nothing."""

    def __init__(self, model: Model, verdicts: Iterable[Verdict]) -> None:
        asked: dict[Element, list[Growth]] = defaultdict(list)
        self._masonry: dict[Element, float] = defaultdict(float)  # the thickness that each wall needs
        for verdict in verdicts:
            if growth := verdict.growth:
                for element in _elements_of(verdict):
                    asked[element].append(growth)
                for wall in filter(None, map(_masonry_wall, verdict.about if growth.of == "thickness" else ())):
                    self._masonry[wall.element] = max(self._masonry[wall.element], wall.core_thickness * growth.factor)
        self._remedy = cache(_remedy)  # many members get the same
        copies = {element: element.copy_of for element in model.elements if element.copy_of}
        self._sized = sized_members(model.structures, asked.keys() | copies) if asked else {}
        shared, merged = cache(Advice), cache(_merged)
        self._advice = {wall: shared("masonry", _as_laid(thickness), 0.0) for wall, thickness in self._masonry.items()}
        for element, growths in asked.items():
            if element not in self._masonry and (own := tuple(g for g in growths if self._takes(element, g))):
                member = self._sized[element]
                size, grade = merged(member.form, member.size, own)
                if size.is_usable:
                    self._advice[element] = shared(member.form, size, grade)
        # A duplicate has the advice of its original.
        self._originals = {copy: original for copy, original in copies.items() if copy not in self._sized}

    def section_of(self, element: Element) -> str:
        advice = self._advice_for(element)
        return advice.section if advice else ""

    def remedy_for(self, element: Element, worst: Verdict) -> str:
        """That of its worst verdict, and its size even where that verdict is not about size."""
        if not (advice := self._advice_for(element)):
            return english(worst.text_of("remedy"))
        if worst.growth:
            return self._remedy("", advice, worst.growth.note)
        return self._remedy(worst.text_of("remedy"), advice, "")

    def remedy_of(self, worst: Verdict, verdicts: Sequence[Verdict]) -> Text:
        """Of a finding. Its members break this rule alike, but other rules may ask more of some of them."""
        if not (growth := worst.growth):
            return worst.remedy
        elements = (element for verdict in verdicts for element in _elements_of(verdict))
        advised = {self._advice[e] for e in elements if e in self._advice and self._takes(e, growth)}
        sizes = sorted({advice.size for advice in advised})
        if not sizes:
            return worst.remedy
        if unusual := [advice for advice in advised if advice.is_unusual]:
            words = unusual[0].words
        elif len(sizes) == 1:
            words = max(advised, key=lambda advice: (advice.grade or math.inf, advice.form)).words
        else:
            shown = [as_on_drawings(size) for size in sizes]
            shown[_MOST_LISTED - 1 : -1] = ["…"] if len(shown) > _MOST_LISTED else []
            words = msg("Give each member the size that is advised for it: {sizes} mm.", sizes=listing(shown))
        return sentences(words, growth.note)

    def _advice_for(self, element: Element) -> Advice | None:
        return self._advice.get(self._originals.get(element, element))

    def _takes(self, element: Element, growth: Growth) -> bool:
        if element in self._masonry:
            return growth.of == "thickness"
        member = self._sized.get(element)
        return member is not None and growth.of in _TAKES[member.form] and member.is_plain and not member.is_in_factory


def _remedy(before: Text, advice: Advice, after: Text) -> str:
    return english(sentences(before, advice.words, after))


def _elements_of(verdict: Verdict) -> Iterable[Element]:
    return dict.fromkeys(item.element if isinstance(item, Member) else item for item in verdict.about)


def _masonry_wall(item: Member | Element) -> Member | None:
    return item if isinstance(item, Member) and item.form == "wall" and item.material.family == "masonry" else None


def _as_laid(thickness: float) -> Size:
    needed = math.ceil(1000 * thickness - 1e-3)
    return Size("thickness", (next((own for own in _MASONRY_WALLS if own >= needed), needed),))


def _merged(form: str, size: Size, growths: Sequence[Growth]) -> tuple[Size, float]:
    """The size that meets them all, and the grade that would do instead."""
    factors: dict[str, float] = defaultdict(lambda: 1.0)
    for growth in growths:
        factors[growth.of] = max(factors[growth.of], growth.factor)
    drawn = size.millimetres
    needed: Sequence[float]
    if form == "wall":  # the depth of a spandrel is given, so its thickness must do as much
        needed = [drawn[0] * max(factors["thickness"], factors["width"], factors["depth"] ** 2)]
    elif form == "beam":
        needed = _beam_sides(drawn, factors["width"], factors["depth"], factors["lesser side"])
    else:
        needed = _column_sides(drawn, factors["area"], factors["lesser side"])
    advised = Size(size.kind, tuple(map(_rounded, needed, drawn)))
    grades = [growth.grade for growth in growths]
    return advised, (max(grades) if all(grades) else 0.0)


def _beam_sides(drawn: Sequence[int], shear_factor: float, depth_factor: float, side_factor: float) -> list[float]:
    """Width meets the shear, since depth draws more of it. Past the proportions of a beam, depth gives the rest."""
    web = math.prod(drawn) * shear_factor
    stoutest = max(_STOUTEST_BEAM, drawn[0] / drawn[1])
    depth = _rounded(max(drawn[1] * depth_factor, math.sqrt(web / stoutest)), drawn[1])
    for_shear = min(drawn[0] * shear_factor, max(web / depth, stoutest * depth - _STEP))
    slenderest = depth / concrete.BEAM_SIZE.values["depth/width"] if depth > drawn[1] else 0.0
    return [max(for_shear, drawn[0] * side_factor, slenderest), depth]


def _column_sides(drawn: Sequence[int], area_factor: float, side_factor: float) -> list[float]:
    """The lesser side grows first, until the column is square. No side shrinks."""
    if len(drawn) == 1:
        return [drawn[0] * max(math.sqrt(area_factor), side_factor)]
    area = math.prod(drawn) * area_factor
    least = max(min(drawn) * side_factor, min(area / max(drawn), math.sqrt(area)))
    return [max(side, least) for side in drawn]


def _rounded(needed: float, drawn: int) -> int:
    """Up to the sizes that are built. A figure that need not change stays as it is."""
    if needed <= drawn + 1e-6:
        return drawn
    step = _THIN_WALL_STEP if needed <= _THIN_WALL else _STEP
    return step * math.ceil(needed / step - 1e-4)
