"""How irregular a building is as a whole: GB 50011 3.4.1 and 3.4.3."""

from dataclasses import dataclass

from ifcseis.actions.storeys import stiffness_above
from ifcseis.checks.cases import AnalysedCase, Case
from ifcseis.checks.measure import Measure
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes.systems import concrete
from ifcseis.codes.topics import regularity
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.text import Text, listing, msg, sentences
from ifcseis.topics.regularity import rules

RULES = RuleSet(rules.RULES.title, Case, rules.RULES.applies, rules.RULES.systems)
_IN_PLAN = (  # table 3.4.3-1
    (msg("torsion"), (rules.torsion,)),
    (msg("a re-entrant plan"), (rules.recess,)),
    (msg("a discontinuous floor"), (rules.slab,)),
)
_IN_HEIGHT = (  # table 3.4.3-2
    (msg("a soft storey or setback"), (rules.stiffness, rules.setback)),
    (msg("discontinuous columns or walls"), (rules.transfer,)),
    (msg("a weak storey"), (rules.strength,)),
)


@dataclass(frozen=True)
class Irregularities:
    kinds: list[Text]
    extremes: list[Text]  # each of which is enough by itself
    is_double: bool = False  # both in plan and in height

    @property
    def is_especial(self) -> bool:
        return bool(self.extremes) or len(self.kinds) >= regularity.ESPECIALLY.values["kinds"]


def irregularities(case: Case) -> Irregularities:
    """Ask for it through `case.shared`."""
    if not RULES.applies(case):
        return Irregularities([], [])
    in_plan, in_height = (
        [name for name, own in kinds if any(v.status in ("warn", "fail") for rule in own for v in rule(case))]
        for kinds in (_IN_PLAN, _IN_HEIGHT)
    )
    extremes = _extremes(case) if isinstance(case, FrameCase) and not case.frame_levels else []
    return Irregularities([*in_plan, *in_height], extremes, bool(in_plan and in_height))


def _extremes(case: FrameCase) -> list[Text]:
    limits, structure, found = regularity.ESPECIALLY.values, case.structure, list[Text]()
    twisting = {s for s, _, own in case.storey_responses() if (own.displacement_ratio or 0.0) > limits["torsion"]}
    main = structure.floors.main_storeys
    if len(main) > 1 and 2 * len(twisting.intersection(main)) > len(main):
        found.append(msg("a displacement ratio over 1.4 in most storeys"))
    system = case.response.system
    if case.is_tall and system and (system.period_ratio or 0.0) > regularity.PERIOD_RATIO.values:
        found.append(msg("a period ratio over 0.9"))
    if _has_very_soft_storey(case):
        found.append(msg("a storey with under half the stiffness of the one above"))
    highest = limits.get(f"transfer at {case.hazard.intensity}")
    if highest and structure.transfer_level is not None and structure.transfer_level + 1 > highest:
        found.append(msg("a high transfer storey"))
    return found


def _has_very_soft_storey(case: AnalysedCase) -> bool:
    for axis in case.response.axes:
        stiffnesses = {storey: own.stiffness or 0.0 for storey, own in axis.storeys.items()}
        for storey, own in stiffnesses.items():
            above = stiffness_above(storey, stiffnesses)
            if above and 0 < own < regularity.ESPECIALLY.values["stiffness"] * above[0]:
                return True
    return False


@RULES.rule("irregularity.count", "3.4.1", "Degree of irregularity", regularity.ESPECIALLY)
def count(case: Case) -> Verdicts:
    """Three of the six kinds of 3.4.3, or one far past its limit, make a building especially irregular.

    That is a warning that it shall have a special study (GB 55002 5.1.1) and time histories (5.1.2). The code gives no
    figure for a severely irregular building, which it bans; the study must rule that out.
    """
    found = case.shared(irregularities)
    if found.is_especial:
        message = sentences(
            msg("The building is especially irregular: {kinds}.", kinds=listing([*found.kinds, *found.extremes])),
            msg("It shall have a special study, stronger measures than the code's, and time histories."),
        )
        remedy = msg("Make it more regular, part it by seismic joints, or submit it for a special review.")
        yield Verdict("warn", message, demand=len(found.kinds), remedy=remedy)
    elif found.kinds:
        message = msg("The building is irregular, but not especially: {kinds}.", kinds=listing(found.kinds))
        yield Verdict("pass", message, demand=len(found.kinds))
    elif isinstance(case, AnalysedCase):
        yield Verdict("pass", msg("No irregularity was found."), demand=0)


@RULES.rule("irregularity.height", "6.1.1", "Height of an irregular building", regularity.DOUBLY_IRREGULAR_HEIGHT)
def height(case: Case) -> Verdicts:
    """A concrete building irregular both in plan and in height should keep within 90% of its greatest height."""
    if case.structure.system in concrete.MAX_HEIGHT.values and case.shared(irregularities).is_double:
        from ifcseis.systems.concrete.rules.building import greatest_height, pga_for_height

        limit = round(regularity.DOUBLY_IRREGULAR_HEIGHT.values * greatest_height(case, pga_for_height(case)), 1)
        measure = Measure(msg("The height"), round(case.structure.height, 3), "{:.2f} m")
        verdict = measure.at_most(limit, "warn", msg("irregular both in plan and in height"))
        yield advised(verdict, msg("Make it regular in plan or in height, or build lower."))
