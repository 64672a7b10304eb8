"""What would make a member pass, with its forces held constant.

A larger section is kept as data too, from which `advice` finds each member's one size. The words here, with sizes
rounded up to 10 mm, are shown for members that have none.
"""

import math
from dataclasses import replace
from enum import Enum
from functools import cache

from ifcseis.checks.measure import millimetres
from ifcseis.checks.rule import Grows, Growth, Verdict, Verdicts
from ifcseis.codes import materials
from ifcseis.text import Message, Text, msg, sentences

_STRONGEST_ADVISED = 60


class Dimension(Enum):
    WIDTH = msg("Make its width {size}")
    WIDTH_ACROSS_SHEAR = msg("Make its width across the shear {size}")
    DEPTH = msg("Make its depth {size}")
    THICKNESS = msg("Make its thickness {size}")
    SQUARE = msg("Make it a square of {size}")
    SQUARE_OF_COLUMN = msg("Make the column a square of {size}")

    def made(self, size: Text) -> Text:
        return Message(self.value.template, {"size": size})

    def growth(self, factor: float, grade: float = 0.0) -> Growth:
        if self in (Dimension.SQUARE, Dimension.SQUARE_OF_COLUMN):
            return Growth("area", factor**2, grade)
        if self is Dimension.WIDTH_ACROSS_SHEAR:  # the limit goes with b·h0, so a column's other side serves as well
            return Growth("area", factor, grade)
        if self is Dimension.THICKNESS:
            return Growth("thickness", factor, grade)
        return Growth("width" if self is Dimension.WIDTH else "depth", factor, grade)


def rounded_up(size: float) -> Text:
    return millimetres(_centimetres(size) / 100)


def _centimetres(size: float) -> int:
    return math.ceil(100 * size - 1e-6)


def larger_or_stronger(verdict: Verdict, what: Dimension, size: float, grade: float, power: float = 1.0) -> Verdict:
    """For a strength that grows with fc, and with a size to some power."""
    if verdict.status == "pass" or not verdict.ratio:
        return verdict
    factor, needed = verdict.ratio ** (1 / power), verdict.ratio * _strength(grade)
    stronger = next((each for each, strength in _usual_strengths() if strength >= needed), 0.0)
    remedy = _made_or_stronger(what, _centimetres(size * factor), stronger)
    return verdict.changed(remedy=remedy, growth=what.growth(factor, stronger))


@cache
def _made_or_stronger(what: Dimension, centimetres: int, grade: float) -> Text:
    return or_stronger(what.made(millimetres(centimetres / 100)), grade)


def larger(verdict: Verdict, what: Dimension, size: float, power: float) -> Verdict:
    """For a steel ratio, which falls with a size to about some power."""
    if verdict.status == "pass" or not verdict.ratio:
        return verdict
    factor = verdict.ratio ** (1 / power)
    roughly = msg("about {size}", size=rounded_up(size * factor))
    return verdict.changed(remedy=msg("{sentence}.", sentence=what.made(roughly)), growth=what.growth(factor))


def too_small(verdict: Verdict, what: Grows) -> Verdict:
    """For a least size or a proportion, which is met once that size has grown by the verdict's ratio."""
    if verdict.status == "pass" or not verdict.ratio:
        return verdict
    return verdict.changed(growth=Growth(what, verdict.ratio))


def thicker_masonry(verdict: Verdict, thickness: float, factor: float, instead: Text) -> Verdict:
    """`instead` says what else would meet this rule."""
    remedy = sentences(msg("Make it {thickness} thick.", thickness=rounded_up(thickness * factor)), instead)
    return verdict.changed(remedy=remedy, growth=Growth("thickness", factor, note=instead))


def each_too_small(verdicts: Verdicts, what: Grows) -> Verdicts:
    return (too_small(verdict, what) for verdict in verdicts)


def or_stronger(enlarge: Text, grade: float) -> Text:
    if grade:
        return msg("{enlarge}, or use C{grade}.", enlarge=enlarge, grade=grade)
    return msg("{sentence}.", sentence=enlarge)


def advised(verdict: Verdict, remedy: Text) -> Verdict:
    return verdict if verdict.status == "pass" else verdict.changed(remedy=remedy, growth=None)


def noted(verdict: Verdict, note: Text) -> Verdict:
    """With a sentence after its remedy."""
    growth = verdict.growth and replace(verdict.growth, note=note)
    return verdict.changed(remedy=sentences(verdict.remedy, note), growth=growth)


@cache
def _usual_strengths() -> list[tuple[float, float]]:
    return [(grade, _strength(grade)) for grade in materials.CONCRETE.values if grade <= _STRONGEST_ADVISED]


def _strength(grade: float) -> float:
    return materials.fc(grade) * materials.beta_c(grade)
