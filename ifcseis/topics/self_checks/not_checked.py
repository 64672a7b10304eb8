"""Requirements that apply but that this version cannot check. Each says so, so that none passes in silence."""

from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.concrete_measures import members_of_all
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.text import msg, translatable

RULES = RuleSet("Reported as not checked", AnalysedCase, needs=translatable("a check outside ifcseis"))


@RULES.rule("beyond.reinforcement", "5.4.2", "Reinforcement and connections")
def reinforcement(case: AnalysedCase) -> Verdicts:
    """Concrete members whose bars are neither modelled nor stated; and anchorage, laps and connections throughout."""
    designs = case.reinforced
    if lacking := [each for each in designs if not each.cage.is_whole]:
        message = msg("Bars that are neither modelled nor stated are not checked. Provide the steel listed for them.")
        # With no rebar anywhere it holds for the whole building, and members show the rules that were checked.
        yield Verdict("not_checked", message, members_of_all(lacking) if len(lacking) < len(designs) else ())
    if case.left_to_designer:
        yield Verdict("not_checked", case.left_to_designer)


@RULES.rule("beyond.other-members", "5.4.2", "Members outside the main system")
def other_members(case: AnalysedCase) -> Verdicts:
    """Steel, timber and braces in a concrete frame; columns, concrete walls and gables in masonry; roof framing."""
    for member in case.structure.members:
        if member.role == "roof-framing" and not case.structure.is_factory:
            message = msg("Roof trusses, purlins and roof bracing are not checked here. Check them in the design.")
            yield Verdict("not_checked", message, [member])
        elif why := case.why_unchecked(member):
            yield Verdict("not_checked", why, [member])
        elif member.role == "attic-wall":
            message = msg("Gables and attic walls are not checked out of their plane. Tie them to the roof.")
            yield Verdict("not_checked", message, [member])


@RULES.rule("beyond.basement", "6.1.14", "Basement as the fixed base")
def basement(case: AnalysedCase) -> Verdicts:
    """When a basement lies under the fixed base, its members are not checked."""
    if case.structure.floors.on_basement:
        message = msg(
            "The basement is taken as rigid, and is not checked. To analyse it, lower building.base_elevation."
        )
        yield Verdict("not_checked", message)
