"""Non-structural parts: GB 50011 chapter 13."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.actions.figures import as_fraction
from ifcseis.checks.cases import AnalysedCase
from ifcseis.checks.measure import Measure
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts, grouped_by
from ifcseis.codes.editions import GB55002
from ifcseis.codes.topics import attachments as code
from ifcseis.codes.topics import histories
from ifcseis.model.elements import Body, Element
from ifcseis.model.storeys import Storey
from ifcseis.text import Text, msg, symbols, term, translatable
from ifcseis.topics.dynamics.elastic import FLOOR_PERIODS
from ifcseis.topics.dynamics.rules.trust import by_records

RULES = RuleSet(
    "Non-structural parts", AnalysedCase, needs=translatable("their weights, and what their fixings can take")
)
_BROADENING = 0.15  # of a period, since neither the building's nor the part's is exact
_NAMES = {"light": msg("lamp"), "plant": msg("machine"), "shelving": msg("rack")}
_FORCE = "{:.2f} kN"


@dataclass(frozen=True)
class Part:
    element: Element
    storey: Storey
    height: float  # of its middle, over the ground
    weight: float


class Anchorage(NamedTuple):
    """`coefficient` is the design force over the weight."""

    element: Element
    force: float
    coefficient: float
    formula: Text


def _parts(case: AnalysedCase) -> Iterator[Part]:
    structure, weights = case.structure, defaultdict[Body | None, float](float)
    if not (bodies := [body for body in structure.bodies if body.element.attachment]):
        return
    for patch in case.weights.patches.items:
        weights[patch.body] += patch.dead
    for body in bodies:
        middle = (body.solid.low + body.solid.high) / 2
        storey = structure.floors.holding(float(middle[2]), middle)
        weight = body.element.correction.weight or weights[body]
        yield Part(body.element, storey, float(middle[2]) - structure.ground, weight)


def _by_floor_spectrum(case: AnalysedCase, part: Part) -> float | None:
    """βs, at the floor under the part or that over it."""
    period, system = part.element.correction.period, case.study.response.system
    if not (period and system and case.study.elastic):
        return None
    storeys, z = list(system.floors_of), part.height + case.structure.ground
    near = [storeys.index(part.storey)]
    if part.storey.below and z < part.storey.top:
        near.append(storeys.index(part.storey.below))
    periods = period * np.linspace(1 - _BROADENING, 1 + _BROADENING, 13)
    return float(max(np.interp(periods, FLOOR_PERIODS, case.study.floor_spectrum(index)).max() for index in near))


def _anchorage_of(case: AnalysedCase, part: Part) -> Anchorage:
    """γEh times the larger of F = γ·η·ζ1·ζ2·αmax·G (13.2.3), and F = γ·η·βs·G by the floor spectrum."""
    element, gamma_eh, alpha_max = part.element, case.project.edition.gamma_eh, case.hazard.spectrum.alpha_max
    gamma_eta = code.importance(element.attachment, case.hazard.category)
    is_rigid = element.correction.is_rigid and element.attachment not in code.CANTILEVERED
    zeta_1 = 1.0 if is_rigid else code.STATE.values
    zeta_2 = code.position_factor(part.height, case.structure.height)
    beta_s = _by_floor_spectrum(case, part) or 0.0
    if beta_s > zeta_1 * zeta_2 * alpha_max:
        coefficient = gamma_eh * gamma_eta * beta_s
        formula = symbols(
            "γEh·γη·βs·G = {gamma_eh:g} × {gamma_eta:.3g} × {beta_s:.3f} × {weight:.2f} kN",
            gamma_eh=gamma_eh,
            gamma_eta=gamma_eta,
            beta_s=beta_s,
            weight=part.weight,
        )
    else:
        coefficient = gamma_eh * gamma_eta * zeta_1 * zeta_2 * alpha_max
        formula = symbols(
            "γEh·γη·ζ1·ζ2·αmax·G = {gamma_eh:g} × {gamma_eta:.3g} × {zeta_1:g} × {zeta_2:.2f} × {alpha_max:g}"
            " × {weight:.2f} kN",
            gamma_eh=gamma_eh,
            gamma_eta=gamma_eta,
            zeta_1=zeta_1,
            zeta_2=zeta_2,
            alpha_max=alpha_max,
            weight=part.weight,
        )
    return Anchorage(element, coefficient * part.weight, coefficient, formula)


@RULES.rule(
    "attachment.anchorage",
    "13.2.3",
    "Anchorage of non-structural parts",
    code.FACTORS,
    code.STATE,
    code.INTERACTION,
    basis="strength",
)
def anchorage(case: AnalysedCase) -> Verdicts:
    """The equivalent lateral force, or that of the floor spectrum where the part has a `period` and it is larger.

    It is held against `anchor_capacity`. Without one, each kind of part in a storey is one `not_checked` that gives the
    force. A part that is heavy enough to change the floor's motion is a warning. Parapets, canopies, signs and aerials
    are cantilevers, and take ζ1 = 2 even if they are rigid.
    """
    for group in grouped_by(_parts(case), lambda part: (part.storey, part.element.attachment)):
        storey, kind, unchecked = group[0].storey, group[0].element.attachment, []
        for part in group:
            own, capacity = _anchorage_of(case, part), part.element.correction.anchor_capacity
            if part.weight and capacity:
                measure = Measure(msg("The anchorage force"), own.force, _FORCE, [part.element], storey, own.formula)
                verdict = measure.provided(capacity)
                verdict.needs = {"anchorage_kN": own.force}
                yield by_records(case, verdict) if _rests_on_records(case, part) else verdict
            else:
                unchecked.append(own)
            yield from _interaction(case, part)
        yield from _left_to_anchor(unchecked, _NAMES.get(kind) or term(kind), storey)


def _share_of_floor(case: AnalysedCase, part: Part) -> float:
    return part.weight / case.weights.of_storey[part.storey].weight


def _needs_floor_spectrum(case: AnalysedCase, part: Part) -> bool:
    """13.2.2: it is flexible, and not light."""
    limits, period = code.INTERACTION.values, part.element.correction.period or 0.0
    return period > limits["period"] and _share_of_floor(case, part) > limits["flexible"]


def _rests_on_records(case: AnalysedCase, part: Part) -> bool:
    return _needs_floor_spectrum(case, part) and _by_floor_spectrum(case, part) is not None


def _interaction(case: AnalysedCase, part: Part) -> Verdicts:
    share = _share_of_floor(case, part)
    lacks_spectrum = _needs_floor_spectrum(case, part) and _by_floor_spectrum(case, part) is None
    if part.element.role == "equipment" and (lacks_spectrum or share > code.INTERACTION.values["heavy"]):
        message = msg("This part is {share:.0%} of its floor's weight, so the two interact (13.2.2).", share=share)
        yield Verdict("warn", message, [part.element], part.storey, remedy=msg("Analyse it with the building."))


def _left_to_anchor(anchorages: list[Anchorage], kind: Text, storey: Storey) -> Verdicts:
    """All give the greatest force, so that they merge into one finding."""
    ranked = sorted(anchorages, key=lambda each: (-round(each.force, 6), -each.coefficient))
    for element, force, _, formula in ranked:
        if force:
            most = ranked[0].force
            message = msg("Anchor each {kind} for up to {most:.2f} kN. Give its anchor_capacity.", kind=kind, most=most)
            needs = {"anchorage_kN": force}
            yield Verdict("not_checked", message, [element], storey, force, formula=formula, needs=needs)
    if weightless := [each for each in ranked if not each.force]:
        times = weightless[0].coefficient
        message = msg("Anchor each {kind} for {times:.2f} times its weight. Give its weight.", kind=kind, times=times)
        yield Verdict("not_checked", message, [each.element for each in weightless], storey)


@RULES.rule("attachment.drift", "13.2.5", "Drift of non-structural parts", histories.DESIGN_ALPHA, basis="forces")
def drift(case: AnalysedCase) -> Verdicts:
    """Curtain walls, panels and lifts follow their storeys' elastic drift in the design earthquake (M.2.1).

    It is held against `drift_capacity`. Without one it is `not_checked`, with the drift.
    """
    hazard = case.hazard
    scale = histories.spectrum_at(hazard.spectrum, hazard.pga, "design").alpha_max / hazard.spectrum.alpha_max
    drifts: dict[Storey, float] = defaultdict(float)
    for storey, _, own in case.storey_responses():
        if own.design_drifts is not None:
            drifts[storey] = max(drifts[storey], scale * float(own.design_drifts.max()))
    following = (part for part in _parts(case) if code.FACTORS.values[part.element.attachment].follows_drift)
    for group in grouped_by(
        following, lambda part: (part.storey, tuple(part.element.storeys), part.element.correction.drift_capacity)
    ):
        first, about = group[0], [part.element for part in group]
        spanned = (s for s in case.structure.storeys if s is first.storey or s.name in first.element.storeys)
        storey = max(spanned, key=lambda each: drifts[each])
        if not drifts[storey]:
            yield Verdict("not_checked", msg("The drift that these parts must follow is unknown."), about)
        elif capacity := first.element.correction.drift_capacity:
            yield Measure(msg("The drift"), drifts[storey], as_fraction, about, storey).provided(capacity)
        else:
            fraction = as_fraction(drifts[storey])
            message = msg("These parts must follow a drift of {drift}. Give their drift_capacity.", drift=fraction)
            yield Verdict("not_checked", message, about, storey, drifts[storey])


@RULES.rule(
    "attachment.parapet",
    "13.3.2",
    "Masonry parapets",
    code.FREE_PARAPET,
    code.PARAPET_POSTS,
    needs=translatable("the solids"),
)
def parapet(case: AnalysedCase) -> Verdicts:
    """A masonry parapet should be anchored if it is over 0.5 m high, and at intensity 9 at any height.

    Concrete or steel posts at 4 m or less anchor it, as do `anchored` and `masonry.parapets_anchored`. One that is
    stated to be unanchored fails at intensity 9, and under GB 55002. Masonry buildings have `masonry.parapet`.
    """
    structure, hazard = case.structure, case.hazard
    walls = [m for m in case.members_as("parapet") if m.material.family == "masonry"]
    if not walls or structure.system.endswith("masonry"):
        return
    posts = [m for m in structure.members if m.form == "column" and m.material.family in ("concrete", "steel")]
    tree = shapely.STRtree([post.outline for post in posts])
    is_mandatory = hazard.intensity == 9 or case.project.edition is GB55002
    remedy = msg("Anchor it with tie columns and a coping; if it is anchored, set masonry.parapets_anchored.")
    for wall in walls:
        storey = structure.floors.holding(wall.bottom, wall.middle)
        near = (posts[index] for index in tree.query(wall.outline, "dwithin", 0.05))
        count = sum(post.bottom < wall.top - 0.25 < post.top for post in near)
        if (stated := wall.element.correction.anchored) is None:
            stated = case.project.masonry.parapets_anchored
        if stated or count > wall.length / code.PARAPET_POSTS.values:
            yield Verdict("pass", msg("The parapet is anchored."), [wall], storey)
            continue
        measure = Measure(msg("The parapet's height"), round(wall.top - wall.bottom, 3), "{:.2f} m", [wall], storey)
        limit = code.FREE_PARAPET.values[hazard.intensity]
        yield advised(measure.at_most(limit, "fail" if stated is False and is_mandatory else "warn"), remedy)


@RULES.rule(
    "attachment.wall-ties", "13.3.2", "Ties of non-bearing masonry", needs=translatable("a check outside ifcseis")
)
def wall_ties(case: AnalysedCase) -> Verdicts:
    """Masonry partitions and parapets are one `not_checked`, for the ties that a model does not show."""
    if any(wall.material.family == "masonry" for wall in case.members_as("partition", "parapet")):
        message = msg(
            "The ties of masonry partitions and parapets are not checked. Tie them to the structure, and anchor every "
            "parapet that is over an entrance or beside a joint."
        )
        yield Verdict("not_checked", message)
