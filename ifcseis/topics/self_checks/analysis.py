"""Rules on whether the structure holds together, and whether its analysis can be believed."""

from ifcseis.actions.response import BALANCE_TOLERANCE, Opinion
from ifcseis.checks.cases import AnalysedCase, Case, UnanalysedCase
from ifcseis.checks.measure import Measure
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import action, materials
from ifcseis.codes.systems import rc_walls
from ifcseis.model.elements import Member
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.text import Text, msg, sentences, symbols, term

_SMALL_SLAB = 12.0
_STRANDED = 0.02

RULES = RuleSet("Load path and self-checks", Case)


@RULES.rule(
    "structure.analysis",
    "3.6.1",
    "Seismic analysis",
    action.ALPHA_MAX,
    action.TG,
    action.TG_1989,
    action.FLOOR_1989,
    materials.STEEL_MODULI,
    materials.TIMBER_MODULI,
)
def analysis(case: Case) -> Verdicts:
    """`not_checked`, with the reason, when the structure could not be analysed. Only rules on its layout run then."""
    if isinstance(case, UnanalysedCase):
        message = msg("Not analysed, so no member, drift or strength was checked: {reason}.", reason=case.reason)
        yield Verdict("not_checked", message)


@RULES.rule("structure.system", "3.5.1", "Stated system")
def stated_system(case: Case) -> Verdicts:
    """Warns when `building.system` differs from what the geometry shows."""
    structure = case.structure
    if structure.system != structure.found_system:
        message = msg(
            "The project file says {stated}, but the model shows {found} ({reason}).",
            stated=term(structure.system),
            found=term(structure.found_system),
            reason=structure.system_reason,
        )
        yield Verdict("warn", message)


@RULES.rule("structure.load-path", "3.5.2", "Load path to the ground")
def load_path(case: Case) -> Verdicts:
    """Every structural member needs a chain of supports to the ground.

    A column or wall without one fails. A beam or slab without one is a warning, as it is most often a gap in the model.
    Slabs under 12 m² are not checked, nor is timber, except the posts of a timber house.
    """
    graph = case.structure.graph
    floating = [member for member in case.structure.members if member in graph.floating and _matters(case, member)]
    for member in floating:
        if member.form in ("column", "wall"):
            message = msg("Nothing carries these columns or walls to the ground.")
            remedy = msg('Extend them to what carries them, or set support = "fixed" if they stand on a foundation.')
            yield Verdict("fail", message, [member], graph.storeys_of(member)[0], remedy=remedy)
        else:
            message = msg("Nothing carries these beams or slabs to the ground. Extend them to what carries them.")
            yield Verdict("warn", message, [member], graph.storeys_of(member)[0])
    if not floating:
        yield Verdict("pass", msg("Every structural member has a chain of supports to the ground."))


def _matters(case: Case, member: Member) -> bool:
    if member.form in ("column", "wall"):
        return member.role != "tie-column" and (member.material.family != "timber" or case.structure.system == "timber")
    is_small_slab = member.form in ("slab", "roof") and member.outline.area < _SMALL_SLAB
    return member.material.family in ("concrete", "steel") and not is_small_slab


@RULES.rule("self-check.mechanism", "3.5.2", "Mechanisms")
def mechanisms(case: Case) -> Verdicts:
    """Warns of members that move freely or that only a slab holds. They are left out, with their weight kept."""
    if not isinstance(case, FrameCase):
        return
    model, graph = case.response.model, case.structure.graph
    loose = [member for member in model.unattached if member not in graph.floating]
    left_out = msg("They are left out of the analysis and unchecked; their weight is kept.")
    for members, cause in (
        (model.mechanisms, msg("These members form a mechanism.")),
        (loose, msg("These members are tied to the frame by a slab at most.")),
    ):
        for member in members:
            yield Verdict("warn", sentences(cause, left_out), [member], graph.storeys_of(member)[0])
    if not (model.mechanisms or model.unattached):
        yield Verdict("pass", msg("The model has no mechanism."))


@RULES.rule("self-check.equilibrium", "3.6.6", "Equilibrium")
def equilibrium(case: Case) -> Verdicts:
    """Reactions against weight, and base shear against the applied load. An error over 0.01% stops the analysis."""
    if not isinstance(case, AnalysedCase):
        return
    for balance in case.response.equilibrium:
        found, expected, unit = balance.found, balance.expected, balance.unit
        formula = symbols("|{found:.2f} / {expected:.2f} {unit} − 1|", found=found, expected=expected, unit=unit)
        measure = Measure(msg("{what}: the error", what=balance.what), balance.error, "{:.4%}", formula=formula)
        yield measure.at_most(BALANCE_TOLERANCE, "fail")


@RULES.rule("self-check.floor-loads", "3.6.6", "Floor loads on members")
def floor_loads(case: Case) -> Verdicts:
    """In a 3D model, the load placed on members must equal the load on each floor, and no beam under a slab be bare.

    Load over 9 m from any beam, wall or column, or over 4 m on an overhang, is a warning past 2% of its floor's.
    """
    if not isinstance(case, FrameCase):
        return
    model, landings, graph = case.response.model, case.response.landings, case.structure.graph
    for storey in case.structure.storeys:
        own = [landings[plate] for plate in storey.plates]
        load, placed = sum(each.load for each in own), sum(each.placed for each in own)
        if load > 0:
            formula = symbols("|{placed:.2f} / {load:.2f} kN − 1|", placed=placed, load=load)
            what = msg("Load on members against the floor's: the error")
            measure = Measure(what, abs(placed / load - 1), "{:.4%}", storey=storey, formula=formula)
            yield measure.at_most(BALANCE_TOLERANCE, "warn")
        if (far := sum(each.stranded for each in own)) > _STRANDED * load:
            message = msg(
                "{load:.0f} kN of this floor lies too far from any beam, wall or column for a slab to carry it.",
                load=far,
            )
            slabs = [slab for plate in storey.plates for slab in plate.slabs]
            yield Verdict("warn", message, slabs, storey, remedy=msg("Model what carries it, or correct the roles."))
    from ifcseis.idealise.frames.bearers import slab_trimmers

    loaded = {model.segments[bar].member for landing in landings.values() for bar in landing.bars}
    loaded |= {model.segments[bar].member for bar in slab_trimmers(model)}
    decks = {slab for plate in case.structure.floors.plates for slab in plate.slabs}
    for beam in dict.fromkeys(s.member for s in model.segments if s.member.role == "beam" and s.length > 1.0):
        if beam not in loaded and beam.is_level and not decks.isdisjoint(graph.targets("bounds", beam)):
            message = msg("These beams touch a slab, but took none of its load, so their forces may be too low.")
            yield Verdict("warn", message, [beam], graph.storeys_of(beam)[0], remedy=msg("Check them by hand."))


@RULES.rule("self-check.effective-mass", "5.2.2", "Effective mass", action.EFFECTIVE_MASS)
def effective_mass(case: Case) -> Verdicts:
    """The modes that are combined must hold 90% of the mass in each direction."""
    if isinstance(case, AnalysedCase) and case.structure.system != "masonry" and (system := case.response.system):
        for axis, name in enumerate("xy"):
            what = msg("The effective mass of {count} modes along {axis}", count=len(system.modes.periods), axis=name)
            yield Measure(what, system.effective_mass(axis), "{:.1%}").at_least(action.EFFECTIVE_MASS.values, "warn")


@RULES.rule(
    "self-check.hand-method",
    "3.6.6",
    "Agreement with the hand method",
    rc_walls.WHOLE_WALL,
    rc_walls.ZETA,
    basis="response",
)
def hand_method(case: Case) -> Verdicts:
    """Warns when the analysis and a hand method differ by more than that method's simplifications explain.

    That is a factor of 1.35 for D-values and the base shear method, 1.6 for a continuum, 0.2 of the height for an
    inflection point, and 0.25 for a share of overturning. For masonry, only modes that exceed the base shear method
    count, since that is what the piers are checked for. In a factory, modes may exceed the hand method by 1.6. Where no
    method fits, it is `not_checked`.
    """
    if not isinstance(case, AnalysedCase) or case.response.system is None:
        return
    opinions = [opinion for opinion in case.response.second_opinions if opinion.spread]
    for opinion in opinions:
        ratio = max(opinion.found / opinion.by_hand, 1e-3)
        if isinstance(case, FrameCase):
            ratio = max(ratio, 1 / ratio)
        why = msg("past it, look for an irregularity or a slip in the model")
        yield Measure(_compared(opinion), ratio).at_most(opinion.spread or 0.0, "warn", why)
    if not opinions:
        yield Verdict("not_checked", msg("No hand method fits this structure. Compare it with a second program."))


def _compared(opinion: Opinion) -> Text:
    values = {"what": opinion.what, "found": opinion.found, "by_hand": opinion.by_hand, "method": opinion.method}
    if not opinion.unit:
        return msg("{what} is {found:.4g}, and {by_hand:.4g} by {method}: the ratio", **values)
    return msg(
        "{what} is {found:.4g}, and {by_hand:.4g} {unit} by {method}: the ratio", unit=term(opinion.unit), **values
    )
