"""A structure held against what standing buildings are like. The bounds are ours, and far wider than practice."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ifcseis.checks.cases import AnalysedCase, Case
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import materials
from ifcseis.model.elements import Material, Member
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.settings.vocabulary import WALLS
from ifcseis.text import Text, msg, sentences, statements
from ifcseis.understand.load_path.floor_support import makes_frame
from ifcseis.understand.load_path.slab_reach import FAR, Reach, slab_reach
from ifcseis.understand.questions.answers import plan_area, share_of

RULES = RuleSet("Plausibility", Case)

# The longest period, over H^0.75. Usual ones lie between a sixth and a third of these.
_PERIODS = {"masonry": 0.15, "rc-wall": 0.2, "rc-": 0.3, "bottom-frame": 0.2, "": 0.45}
_WEIGHTS, _LEAST_HEAVY = (0.15, 45.0), 3.0  # kN/m²
_SMALL = 50.0  # m² of floor; a stair head or a hut is mostly wall
_STRENGTHS = {"steel": 215.0, "timber": 10.0, "masonry": 2.5, "stone": 2.5, "earth": 0.6}  # MPa
_SOME, _MUCH, _OVERHUNG = 0.03, 0.45, 0.25  # shares of the floors
_GUESSED = 0.3  # of the lowest columns and walls

MISSING = msg("The structure seems to be missing from the model, and may be in another file.")
ABSURD = msg("No standing building has these figures, and no other reading that was tried mends them.")


@dataclass(frozen=True)
class Standing:
    """`signs` are the figures that no building has. `disbelief` is why its forces mean nothing, if they do not."""

    signs: Sequence[Text]
    disbelief: Text
    uprights: Sequence[Member]

    @property
    def is_missing(self) -> bool:
        return self.disbelief is MISSING


def standing_of(case: Case) -> Standing:
    structure = case.structure
    uprights = case.members_as("column", "bearing-wall")
    if structure.system == "chimney":
        return Standing((), "", uprights)
    weak = [*_period(case), *_stress(case)]
    reach = Reach() if structure.is_factory else slab_reach(structure)
    is_missing, signs = not uprights or _seems_missing(structure, reach, bool(weak)), [*weak, *_weight(case)]
    if not uprights:
        signs.append(msg("no column or wall carries its floors"))
    elif is_missing and reach.overhung > _OVERHUNG:
        signs.append(msg("{share:.0%} of its floors hang far past the last support", share=reach.overhung))
    elif is_missing and reach.far > _SOME:
        text = msg("{share:.0%} of its floors lie over {far:g} m from any support", share=reach.far, far=FAR)
        signs.append(text)
    if not signs or (uprights and all(member.element.role_given for member in uprights)):
        return Standing(signs, "", uprights)
    lowest = case.uprights(structure.storeys[0])
    guessed = [m for m in lowest if m.material.family_assumed and m.section.kind != "thin-walled"]
    return Standing(signs, MISSING if is_missing else ABSURD if share_of(guessed, lowest) > _GUESSED else "", uprights)


def _seems_missing(structure: Structure, reach: Reach, is_weak: bool) -> bool:
    """An architect's model has its floors, walls and finishes, no beams, and only such columns as show."""
    if reach.overhung > _OVERHUNG or (is_weak and reach.overspanned > _MUCH):
        return True
    storey, graph = structure.storeys[0], structure.graph
    if any(beam.top > storey.cut_height for beam in graph.members_in(storey, "beam")):
        return False
    if is_weak and reach.far > _SOME:
        return True
    is_architects = any(body.element.role in (*WALLS - {"bearing-wall"}, "cladding") for body in structure.bodies)
    if not is_architects or graph.members_in(storey, "bearing-wall"):
        return False
    return reach.overspanned > _SOME or (is_weak and not makes_frame(storey, graph.members_in(storey, "column")))


def _period(case: Case) -> Iterator[Text]:
    if isinstance(case, AnalysedCase) and (system := case.response.system):
        structure = case.structure
        factor = next(value for start, value in _PERIODS.items() if structure.system.startswith(start))
        height = max(storey.top for storey in structure.floors.main_storeys) - structure.floors.base
        # A mode of one loose part says nothing of the building.
        period, longest = max(system.period_along(axis) for axis in (0, 1)), factor * height**0.75
        if period > longest:
            yield msg(
                "its period is {period:.2f} s, where such a building, {height:.0f} m high, stays under {longest:.1f} s",
                period=period,
                height=height,
                longest=longest,
            )


def _weight(case: Case) -> Iterator[Text]:
    structure = case.structure
    area = sum(storey.area for storey in structure.storeys)
    weight = sum(lump.weight for lump in case.weights.of_storey.values()) / area
    is_heavy = structure.system.startswith("rc-") and any(plate.slabs for plate in structure.floors.plates)
    least = _LEAST_HEAVY if is_heavy and structure.storey_count > 1 else _WEIGHTS[0]
    if area > _SMALL * structure.storey_count and not least <= weight <= _WEIGHTS[1]:
        yield msg(
            "it weighs {weight:.1f} kN/m², where buildings weigh {least:g} to {most:g}",
            weight=weight,
            least=least,
            most=_WEIGHTS[1],
        )


def _stress(case: Case) -> Iterator[Text]:
    storeys = [storey for storey in case.structure.floors.main_storeys if case.uprights(storey)]
    ratios = {storey: case.weights.carried[storey].weight / _squash_load(case, storey) for storey in storeys}
    if ratios and ratios[worst := max(ratios, key=ratios.__getitem__)] > 1:
        yield msg(
            "gravity alone loads the columns and walls of {storey} to {ratio:.1f} times their strength",
            storey=worst.title,
            ratio=ratios[worst],
        )


def _squash_load(case: Case, storey: Storey) -> float:
    return max(1e-6, 1000 * sum(plan_area([member]) * _strength(member.material) for member in case.uprights(storey)))


def _strength(material: Material) -> float:
    return _STRENGTHS.get(material.family) or materials.fc(material.grade or 30)


@RULES.rule("self-check.plausibility", "3.6.6", "Figures that buildings have")
def plausibility(case: Case) -> Verdicts:
    """The period, the weight per m², the reach of slabs and the stress under gravity, against bounds far past practice.

    Past them, the findings that rest on forces are `not_checked` if the structure seems to be missing or its materials
    were guessed. If its members are all stated, they stand, and this is a warning. See [questions](questions.md).
    """
    standing = case.shared(standing_of)
    signs = msg("This is unlike any building: {signs}.", signs=statements(standing.signs))
    if standing.disbelief:
        remedy = msg("Check it with its structural model, or correct the roles and materials.")
        yield Verdict("not_checked", sentences(standing.disbelief, signs), remedy=remedy)
    elif standing.signs:
        stands = msg("Its members are as stated, so the findings stand.")
        yield Verdict("warn", sentences(signs, stands), remedy=msg("Check the sizes, loads and units of the model."))
    elif isinstance(case, AnalysedCase):
        yield Verdict("pass", msg("Its period, weight, spans and stress under gravity are those of a building."))
