"""Measures of a designed member, and of many."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats, Ints, Values, objects
from ifcseis.checks.measure import Measure, Show, assumed_grade, millimetres
from ifcseis.checks.measures import Checks, Measures
from ifcseis.checks.remedies import Dimension, larger_or_stronger
from ifcseis.checks.rule import Verdict, Verdicts
from ifcseis.codes import materials
from ifcseis.codes.systems import concrete, rc_sections
from ifcseis.codes.systems.rc_detailing import HoopZone
from ifcseis.codes.systems.rc_sections import RcSection
from ifcseis.design.cages import Hoops
from ifcseis.design.designed import Designed, Traced
from ifcseis.design.rows import Texts, as_options, greatest_by
from ifcseis.model.elements import Member
from ifcseis.model.marks import Trace
from ifcseis.model.storeys import Storey
from ifcseis.settings.vocabulary import SEVERITY
from ifcseis.text import Text, msg, numeral, symbols

KILONEWTONS, MOMENT, PERCENT = "{:.0f} kN", "{:.0f} kN·m", "{:.2%}"


def size_of(member: Designed, what: Text, value: float, show: Show = millimetres, formula: Text = "") -> Measure:
    return Measure(what, value, show, member.members, member.storey, formula)


def strength_of(member: Designed, what: Text, value: float, show: Show, formula: Text = "") -> Measure:
    """A measure whose verdict rests on the grade of the concrete."""
    trace = getattr(member, "trace", None)  # the step of a factory's column is known by its member
    return Measure(what, value, show, member.members, member.storey, formula, assumed_grade(member.members), trace)


class Subjects(NamedTuple):
    """What verdicts say of the designs that they are about, with a row for each. Many rules share them."""

    about: list[Sequence[Member]]
    storeys: list[Storey | None]
    caveats: list[Text]  # for a verdict that rests on the grade of the concrete
    traces: list[Trace]

    @classmethod
    def of(cls, designs: Sequence[Traced]) -> "Subjects":
        about, storeys = [each.members for each in designs], [each.storey for each in designs]
        return cls(about, storeys, list(map(assumed_grade, about)), [each.trace for each in designs])

    def at(self, rows: Ints) -> "Subjects":
        return Subjects(*(objects(column)[rows].tolist() for column in self))


def sizes_of(
    subjects: Subjects, what: Texts, values: Floats, show: Show = millimetres, formula: Texts = ""
) -> Measures:
    return Measures(what, values, show, subjects.about, subjects.storeys, formula)


def strengths_of(subjects: Subjects, what: Texts, values: Floats, show: Show, formula: Texts = "") -> Measures:
    return Measures(what, values, show, subjects.about, subjects.storeys, formula, subjects.caveats, subjects.traces)


@cache
def shear_limit(section: RcSection, slender: bool) -> tuple[float, Text]:
    """6.2.9, and its formula."""
    share, grade = concrete.shear_compression_coefficient(slender), section.concrete.grade
    fc, gamma = materials.fc(grade) * materials.beta_c(grade), concrete.GAMMA_RE_SHEAR.values
    formula = symbols(
        "{share:.2f} × {fc:.3g} MPa × {b:.0f} × {h0:.0f} mm² / {gamma}",
        share=share,
        fc=fc,
        b=1000 * section.b,
        h0=1000 * section.h0,
        gamma=gamma,
    )
    return concrete.shear_compression_limit(share, fc, section.b, section.h0), formula


@cache
def static_shear_limit(section: RcSection, in_wall: bool = False) -> tuple[float, Text]:
    """GB 50010 6.3.1, or 6.3.20 for piers and coupling beams; and its formula."""
    share = rc_sections.STATIC_SHEAR.values["stout web"] if in_wall else rc_sections.static_shear_share(section)
    fc = materials.fc(section.concrete.grade) * materials.beta_c(section.concrete.grade)
    sizes = {"b": 1000 * section.b, "h0": 1000 * section.h0}
    formula = symbols("{share:.2f} × {fc:.3g} MPa × {b:.0f} × {h0:.0f} mm²", share=share, fc=fc, **sizes)
    return share * 1000 * fc * section.b * section.h0, formula


class ShearCase(NamedTuple):
    """Members' design shears against the limit of 6.2.9. Arrays are (members), or (combinations, members)."""

    shear: Floats
    formula: Values
    combination: Values
    limit: Floats
    why: Values  # the formula of the limit
    width: Floats
    grade: Floats  # of the concrete

    @classmethod
    def of(
        cls, shear: Floats, formula: Values, combination: Values, limit: tuple[Floats, Values], section: RcSection
    ) -> "ShearCase":
        return cls(shear, formula, combination, limit[0], limit[1], section.b, section.concrete.grade)

    @property
    def ratio(self) -> Floats:
        return self.shear / self.limit


def worst_shears(cases: Sequence[ShearCase]) -> ShearCase:
    options = as_options([ShearCase(*np.broadcast_arrays(*case)) for case in cases])
    return greatest_by(options.ratio, options)


def shear_checks(subjects: Subjects, what: Texts, worst: ShearCase, grows: Dimension) -> Checks:
    measures = strengths_of(subjects, what, worst.shear, KILONEWTONS, worst.formula)
    checks = measures.at_most(worst.limit, "fail", worst.why)
    return checks.under(worst.combination).remedied(larger_or_stronger, grows, worst.width, worst.grade)


def per_metre(area: Values) -> Text:
    return symbols("{area:.0f} mm²/m", area=1e6 * area)


def with_needs(verdict: Verdict, text: Text, **areas: float) -> Verdict:
    """Areas are in m², or m² per metre, and are reported in mm²."""
    verdict = verdict.followed_by(text)
    verdict.needs = {name: 1e6 * float(area) for name, area in areas.items()}
    return verdict


def worst_of(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=lambda verdict: (SEVERITY[verdict.status], verdict.ratio or 0.0))


def hoop_verdicts(member: Designed, grade: int, hoops: Hoops, zone: HoopZone, spacing: float) -> Verdicts:
    why = msg("grade {grade}", grade=numeral(grade))
    yield size_of(member, msg("The hoops' diameter"), hoops.diameter).at_least(zone.diameter, "fail", why)
    what = msg("The hoops' spacing within {length} of the ends", length=millimetres(zone.length))
    yield size_of(member, what, spacing).at_most(round(zone.spacing, 3), "fail", why)


def members_of_all(designs: Iterable[Designed]) -> list[Member]:
    return [member for design in designs for member in design.members]


def past_simplified_method(axis: str, coefficient: float, storey: Storey, about: Sequence[Member] = ()) -> Verdict:
    """For a rare-earthquake drift that 5.5.4 cannot give."""
    message = msg(
        "The yield coefficient along {axis} is {coefficient:.2f}, and the simplified method does "
        "not reach this case. Run a nonlinear analysis.",
        axis=axis,
        coefficient=coefficient,
    )
    return Verdict("not_checked", message, about, storey, coefficient)
