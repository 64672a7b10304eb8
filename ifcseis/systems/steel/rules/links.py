"""The links of eccentric bracing."""

from dataclasses import replace

from ifcseis.checks.concrete_measures import KILONEWTONS
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.checks.steel_measures import by_grade, megapascals, of_bar, plate_verdicts, stress_verdict, stronger
from ifcseis.codes.systems import steel
from ifcseis.systems.steel.case import SteelCase
from ifcseis.text import msg, symbols, term, translatable

RULES = RuleSet(
    "Eccentric bracing",
    SteelCase,
    lambda case: bool(case.steel.links),
    systems=translatable("steel-*, mixed"),
    needs=translatable("the solids and steel grades"),
)
_BESIDE_END = 0.6  # m by which its two supports together may miss the ends of a link


@RULES.rule("steel.link-capacity", "8.2.7", "Shear in links", steel.LINK_SHEAR, steel.GAMMA_RE, basis="strength")
def link_capacity(case: SteelCase) -> Verdicts:
    """V against 0.9·Vl/γRE, with Vl the lesser of the web's yield and 2·Mlp/a, reduced above an axial ratio of 0.15.

    The length a is clear of the column. The link's bending stress is checked too, since its end moments may differ.
    In the basic combinations it is checked as any beam is.
    """
    gamma_re = steel.GAMMA_RE.values["strength"]
    for each in case.steel.links:
        what = msg("The design shear of a {length:.2f} m link", length=each.link.length)
        name = each.bar.forces.combination
        measure = of_bar(each.bar, what, each.bar.forces.shear, KILONEWTONS)
        limit = steel.LINK_SHEAR.values * each.strength / gamma_re
        yield stronger(
            measure.at_most(limit, "fail", symbols("Vl {strength:.0f} kN", strength=each.strength)).under(name)
        )
        stress, formula = each.bar.strength()
        measure = of_bar(each.bar, msg("The link's bending stress"), stress, megapascals, formula)
        yield stronger(measure.at_most(each.bar.steel.f / gamma_re, "fail", "f/γRE").under(name))
        yield stress_verdict([replace(each.bar, forces=each.bar.basic[0], basic=each.bar.basic[1:])], term("beam"))


@RULES.rule(
    "steel.link-detailing", "8.5.1", "Steel and plates of links", steel.LINK_STEEL, steel.LINK_PLATES, basis="forces"
)
def link_detailing(case: SteelCase) -> Verdicts:
    """The grade of a link's steel, and the plates of the link and of the rest of its span, each by its axial force."""
    for each in case.steel.links if case.steel.grades.apply else ():
        measure = of_bar(each.bar, msg("The link's steel"), each.bar.member.material.grade, "Q{:g}")
        yield measure.at_most(steel.LINK_STEEL.values[case.project.edition], "fail")
        in_span = (case.steel.beams[member] for member in each.link.span.members if member in case.steel.beams)
        for bar in (each.bar, *in_span):
            web, limits = steel.link_web_limit(bar.axial_ratio), by_grade(steel.BEAM_PLATES.values, 1)
            limits |= {"outstand": steel.LINK_PLATES.values, "web": web, "box web": web, "pipe": web}
            yield from plate_verdicts(bar, limits, msg("in the span of a link"))


@RULES.rule("steel.link-length", "8.5.3", "Length of links", steel.LINK_LENGTH, steel.PRESSED_LINK, basis="forces")
def link_length(case: SteelCase) -> Verdicts:
    """Beside a column (8.5.4), or above an axial ratio of 0.16, a link must yield in shear: a ≤ 1.6·Mlp/Vl.

    A high axial force shortens that further.
    """
    for each in case.steel.links if case.steel.grades.apply else ():
        bar, rho = each.bar, 0.0
        is_pressed = bar.axial_ratio > steel.LINK_LENGTH.values["axial ratio"]
        if is_pressed:
            rho = bar.forces.axial / max(bar.forces.shear, 1e-9) * bar.section.profile.web_area / bar.section.area
        if is_pressed or each.link.at_column:
            longest = steel.longest_link(each.plastic_moment, each.web_yield, rho)
            yield of_bar(bar, msg("The link's length"), each.link.length, "{:.2f} m").at_most(longest, "fail")


@RULES.rule("steel.link-supports", "8.5.5", "Side supports and stiffeners of links")
def link_supports(case: SteelCase) -> Verdicts:
    """Both flanges must be held at each end of a link. One that lies in a void with nothing from the side fails.

    Flange braces under a slab, stiffeners, and holes or doubler plates in the web are `not_checked`.
    """
    if not case.steel.grades.apply:
        return
    segments, lengths = case.response.model.segments, case.steel.beam_lengths
    for each in case.steel.links:
        link, bar = each.link, each.bar
        if lengths.in_voids.isdisjoint(link.bars):
            yield Verdict("pass", msg("These links lie in no opening of a slab."), bar.members, bar.storey)
            continue
        free = max(lengths.sideways(own) for own in link.bars)
        measure = of_bar(bar, msg("The length between the link's side supports"), free, "{:.2f} m")
        verdict = measure.at_most(sum(segments[own].length for own in link.bars) + _BESIDE_END, "fail")
        yield advised(verdict, msg("Hold both flanges from the side at each end of the link."))
    message = msg(
        "Links need braces to both flanges, stiffeners, and webs with no holes or doubler plates. "
        "Check those in the design."
    )
    yield Verdict("not_checked", message)
