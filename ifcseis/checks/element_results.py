"""Each element's result: its worst finding, and a pass only where its strength was checked."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ifcseis.checks.advice import AdvisedSizes
from ifcseis.checks.runner import Judgement
from ifcseis.geometry.solid import lows_of
from ifcseis.idealise.loads.masses import Weights
from ifcseis.model.elements import Element
from ifcseis.model.results import ElementResult
from ifcseis.model.structure import Model
from ifcseis.settings.vocabulary import CARRYING, LEFT_OUT, SEVERITY
from ifcseis.text import Text, english, msg, translatable

_SLAB_UNCHECKED = msg("The strength of slabs is not checked. It meets the rules on grade and layout.")
_STRENGTH_UNCHECKED = msg("No rule checks its strength. It meets those on size, grade and layout.")


@dataclass(slots=True)
class _Checks:
    """What the rules said of one element."""

    worst: Judgement
    weight: tuple[int, bool, float]
    strength: Judgement | None = None  # the one that uses most of it
    utilisation: float | None = None
    needs: Mapping[str, float] | None = None

    @property
    def shown(self) -> Judgement:
        return self.strength if self.strength and self.worst.verdict.status == "pass" else self.worst


def element_results(
    model: Model,
    weights: Iterable[Weights],
    judgements: Iterable[Judgement],
    doubted: Mapping[str, Text],
    sizes: AdvisedSizes,
) -> tuple[ElementResult, ...]:
    """`doubted` gives, by GlobalId, the question under whose other answer an element fails."""
    own_weight: dict[Element, float] = defaultdict(float)
    for patch in (patch for each in weights for patch in each.patches.items):
        if patch.body:
            own_weight[patch.body.element] += patch.dead
    structure_of = {body.element: structure.name for structure in model.structures for body in structure.bodies}
    centres, checks = _centres(model), _checks_by_element(judgements)
    results, files = [], [source.path.name for source in model.sources]
    messages: dict[Hashable, str] = {}
    for element in model.elements:
        own = checks.get(element)
        shown, message = own and own.shown, translatable("No rule was applied to it.")
        status = shown.verdict.status if shown else "not_checked"
        if own and status == "pass" and (why := _why_no_pass(element, own, doubted)):
            status, message = "not_checked", english(why)
        elif shown:
            message = messages.get(wording := shown.wording) or messages.setdefault(wording, shown.message)
        result = ElementResult(
            global_id=element.global_id,
            role=element.role,
            material="" if element.role in LEFT_OUT and not element.copy_of else element.material.label,
            storey=element.storeys[0] if element.storeys else None,
            reason=english(element.reason),
            name=element.product.name,
            ifc_class=element.product.ifc_class,
            file=files[element.source],
            structure=structure_of.get(element.copy_of or element),
            weight_kN=round(own_weight[element], 3),
            status=status,
            utilisation=own.utilisation if own else None,
            clause=shown.rule.clause if shown else "",
            message=message,
            steel_needed={name: round(area, 2) for name, area in own.needs.items()} if own and own.needs else {},
            remedy=english(sizes.remedy_for(element, shown.verdict)) if shown else "",
            waiver=shown.waiver if shown else "",
            centre_m=centres.get(element),
            advised_section=sizes.section_of(element),
            trial_section=element.product.trial_section,
        )
        results.append(result)
    return tuple(results)


def _why_no_pass(element: Element, checks: _Checks, doubted: Mapping[str, Text]) -> Text:
    role = (element.copy_of or element).role
    if checks.strength is None and role in ("floor", "roof"):
        return _SLAB_UNCHECKED
    if checks.strength is None and role in CARRYING:
        return _STRENGTH_UNCHECKED
    if question := doubted and doubted.get(element.global_id):
        return msg("It passes as read, but fails under another likely answer. {question}", question=question)
    return ""


def _checks_by_element(judgements: Iterable[Judgement]) -> dict[Element, _Checks]:
    found: dict[Element, _Checks] = {}
    for judgement in judgements:
        verdict = judgement.verdict
        needs, weight = verdict.needs, (SEVERITY[verdict.status], not judgement.waiver, verdict.ratio or 0.0)
        is_strength = judgement.rule.basis == "strength" and verdict.ratio is not None
        for element in judgement.elements:
            if (own := found.get(element)) is None:
                own = found[element] = _Checks(judgement, weight)
            elif weight > own.weight:
                own.worst, own.weight = judgement, weight
            if is_strength and (own.utilisation is None or weight[2] > own.utilisation):
                own.strength, own.utilisation = judgement, float(weight[2])
            if needs:
                own.needs = _greater(own.needs, needs) if own.needs else needs
    return found


def _greater(needs: Mapping[str, float], more: Mapping[str, float]) -> dict[str, float]:
    return {**needs, **{name: area for name, area in more.items() if area > needs.get(name, -1.0)}}


def _centres(model: Model) -> dict[Element, tuple[float, float, float]]:
    centres = {}
    for structure in model.structures:
        solids = [body.solid for body in structure.bodies]
        lows = lows_of(solids)
        highs = lows + np.reshape([solid.shape.size for solid in solids], (-1, 3))
        places = structure.placement.to_world((lows + highs) / 2).round(3).tolist()
        centres.update({body.element: (x, y, z) for body, (x, y, z) in zip(structure.bodies, places, strict=True)})
    return centres
