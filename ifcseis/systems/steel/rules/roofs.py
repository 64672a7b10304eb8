"""The light roofs of steel buildings."""

from dataclasses import replace

from ifcseis.checks.rule import RuleSet, Verdicts
from ifcseis.checks.steel_measures import stress_verdict
from ifcseis.codes import combinations, wind
from ifcseis.systems.steel.case import SteelCase
from ifcseis.systems.steel.suction import lifted_beams
from ifcseis.text import msg, term, translatable

RULES = RuleSet(
    "Light roofs of steel buildings",
    SteelCase,
    systems=translatable("steel-*, mixed"),
    needs=translatable("[wind] in the project file"),
)


@RULES.rule(
    "steel.roof-suction",
    "6.2.2",
    "Roof beams that the wind bends upward",
    combinations.PARTIAL,
    wind.WINDWARD_ROOF,
    wind.SHAPE,
    standard="GB 50017",
    basis="strength",
)
def roof_suction(case: SteelCase) -> Verdicts:
    """The beams of a light roof under the suction of `wind.uplift` and their dead load, without assumed roofing.

    The sheeting does not hold the lower flange, which is then in compression. A beam that would buckle between the
    members that meet it from the side is a warning, since stays and sag rods are not read from the model.
    """
    for bars in lifted_beams(case.design.basis.basic, case.steel):
        held = stress_verdict([replace(bar, unbraced=0.0) for bar in bars], term("beam"))
        free = stress_verdict(bars, term("beam"))
        if held.status == "fail":
            yield held
        elif free.status == "fail":
            remedy = msg("Hold its lower flange from the side with stays or sag rods.")
            yield free.changed(status="warn", remedy=remedy)
        else:
            yield free
