"""The vertical earthquake on tall buildings, long spans and cantilevers."""

import numpy as np

from ifcseis.checks.concrete_measures import PERCENT, with_needs
from ifcseis.checks.measure import Measure, assumed_grade, square_millimetres
from ifcseis.checks.remedies import Dimension, larger
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.checks.steel_measures import megapascals, stronger
from ifcseis.codes import action
from ifcseis.codes.systems import rc_detailing, steel_members
from ifcseis.codes.systems.rc_sections import rc_section
from ifcseis.codes.topics import vertical
from ifcseis.design.bar_forces import beam_forces
from ifcseis.design.cages import COVER
from ifcseis.design.rows import taken
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.text import msg, symbols, translatable

RULES = RuleSet("Vertical action", FrameCase, systems=translatable("rc-*, steel-*, mixed, bottom-frame-masonry"))


@RULES.rule(
    "vertical.tall",
    "5.3.1",
    "Vertical action on a tall building",
    vertical.TALL,
    vertical.ACCOMPANYING,
    basis="response",
)
def tall(case: FrameCase) -> Verdicts:
    """At intensity 9, FEvk = 0.65·αmax·0.75·ΣG goes to the storeys by G·H, and times 1.5 into the combinations."""
    own = case.response.vertical
    if own.total and not case.adjustment.vertical_share:
        least, most = min(own.of_storey.values()), max(own.of_storey.values())
        message = msg(
            "FEvk is {total:.0f} kN. The combinations include {least:.0%} to {most:.0%} of the effects of gravity.",
            total=own.total,
            least=least,
            most=most,
        )
        yield Verdict("pass", message, demand=own.total)


@RULES.rule(
    "vertical.long-members",
    "5.3.3",
    "Long spans and cantilevers",
    vertical.ROOFS,
    vertical.CANTILEVERS,
    action.LONG_SPAN,
    basis="strength",
)
def long_members(case: FrameCase) -> Verdicts:
    """From 0.20g, or 0.15g under GB 55002, they take a share of gravity in their combinations.

    Here they are checked for that alone, with γRE = 1 (5.4.3): steel by its stress, and concrete by the steel that it
    needs. The rules on beams and their bars take the same combination.
    """
    response, edition = case.response, case.project.edition
    if not response.vertical.long:
        return
    forces = beam_forces(response, edition)
    for bars, length in response.vertical.long:
        share, storey = float(response.vertical.of_bar[bars].max()), response.model.storeys[bars[0]]
        members = list(dict.fromkeys(response.model.segments[bar].member for bar in bars))
        along = taken(forces, np.array(bars))
        own = float(np.abs([*along.hogging_at_faces, along.at_middle, along.in_span[0]]).max())
        moment, beam = edition.combine(own, share * own), min(members, key=lambda member: member.section.iy)
        formula = symbols("M = {combination} kN·m", combination=edition.formula(own, share * own))
        why = msg("{length:.1f} m long, {share:.0%} of gravity", length=length, share=share)
        section, grade, caveat = beam.section, beam.material.grade, assumed_grade(members)
        if beam.material.family == "steel":
            stress, formula = moment / section.moduli[0][0], msg("{moment}; M/W", moment=formula)
            measure = Measure(msg("The beam's stress"), stress, megapascals, members, storey, formula, caveat)
            yield stronger(measure.at_most(steel_members.strengths(grade, section.profile.flange).f, "fail", why))
        elif beam.material.family == "concrete":
            concrete = rc_section(section.web, section.depth, min(COVER, section.depth / 4), grade)
            needed = concrete.beam_steel(moment, case.design.basis.reinforcement.steel.fy, 1.0)[0]
            what, formula = msg("The steel ratio that the beam needs"), msg("{moment}; As/(b·h0)", moment=formula)
            measure = Measure(what, needed / (concrete.b * concrete.h0), PERCENT, members, storey, formula, caveat)
            verdict = measure.at_most(rc_detailing.MOST_BEAM_STEEL.values["shall"], "fail", why)
            verdict = larger(verdict, Dimension.DEPTH, concrete.h, 2)
            yield with_needs(verdict, msg("It needs {area}.", area=square_millimetres(needed)), tension_mm2=needed)
        else:
            message = msg("Only steel and concrete members are checked for vertical action.")
            yield Verdict("not_checked", message, members)
