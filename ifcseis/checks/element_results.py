"""Each element's result: its worst finding, and a pass only where its strength was checked."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from ifcseis.arrays import rounded
from ifcseis.checks.advice import AdvisedSizes
from ifcseis.checks.runner import Judgement, message_from
from ifcseis.geometry.solid import lows_of
from ifcseis.idealise.loads.masses import Weights
from ifcseis.model.elements import Element
from ifcseis.model.results import ElementResult
from ifcseis.model.structure import Model
from ifcseis.settings.vocabulary import CARRYING, LEFT_OUT, SEVERITY, Status
from ifcseis.text import English, Text, english, msg, translatable
from ifcseis.text.records import plain_records

_NO_RULE = translatable("No rule was applied to it.")
_SLAB_UNCHECKED = msg("The strength of slabs is not checked. It meets the rules on grade and layout.")
_STRENGTH_UNCHECKED = msg("No rule checks its strength. It meets those on size, grade and layout.")


def element_results(
    model: Model,
    weights: Iterable[Weights],
    judgements: Sequence[Judgement],
    doubted: Mapping[str, Text],
    sizes: AdvisedSizes,
    wording: dict[tuple[str, str], English],
) -> tuple[ElementResult, ...]:
    """`doubted` gives, by GlobalId, the question under whose other answer an element fails.

    Their texts are plain, and `wording` gains the messages.
    """
    elements, products = model.elements, [element.product for element in model.elements]
    files = [source.path.name for source in model.sources]
    structure_of = {body.element: structure.name for structure in model.structures for body in structure.bodies}
    most_used, utilisations = _most_used(judgements)
    shown = _shown(elements, judgements, most_used)
    statuses, messages = _statuses_and_messages(elements, shown, most_used, doubted)
    return plain_records(
        ElementResult,
        wording,
        global_id=[product.global_id for product in products],
        role=[element.role for element in elements],
        material=["" if e.role in LEFT_OUT and not e.copy_of else e.material.label for e in elements],
        storey=[element.storeys[0] if element.storeys else None for element in elements],
        reason=[english(element.reason) for element in elements],
        name=[product.name for product in products],
        ifc_class=[product.ifc_class for product in products],
        file=[files[element.source] for element in elements],
        structure=[structure_of.get(element.copy_of or element) for element in elements],
        weight_kN=_own_weights(elements, weights),
        status=statuses,
        utilisation=list(map(utilisations.get, elements)),
        clause=[own.rule.clause if own else "" for own in shown],
        message=messages,
        steel_needed=_steel_needed(elements, judgements),
        remedy=[sizes.remedy_for(e, own.verdict) if own else "" for e, own in zip(elements, shown, strict=True)],
        waiver=[own.waiver if own else "" for own in shown],
        centre_m=list(map(_centres(model).get, elements)),
        advised_section=list(map(sizes.section_of, elements)),
        trial_section=[product.trial_section for product in products],
    )


def _most_used(judgements: Iterable[Judgement]) -> tuple[dict[Element, Judgement], dict[Element, float]]:
    """The check that uses most of each element's strength, and its ratio."""
    found: dict[Element, Judgement] = {}
    ratios: dict[Element, float] = {}
    for judgement in judgements:
        if judgement.rule.basis == "strength" and (ratio := judgement.verdict.ratio) is not None:
            for element in judgement.elements:
                if element not in ratios or ratio > ratios[element]:
                    found[element], ratios[element] = judgement, float(ratio or 0.0)
    return found, ratios


def _shown(
    elements: Sequence[Element], judgements: Sequence[Judgement], most_used: dict[Element, Judgement]
) -> list[Judgement | None]:
    """For each, the worst that is no pass; or else that which uses most of its strength; or else the closest pass."""
    found = most_used | _worst(each for each in judgements if each.verdict.status != "pass")
    rest = {element for element in elements if element not in found}
    found = _worst(each for each in judgements if not rest.isdisjoint(each.elements)) | found
    return list(map(found.get, elements))


def _worst(judgements: Iterable[Judgement]) -> dict[Element, Judgement]:
    found: dict[Element, Judgement] = {}
    ranks: dict[Element, tuple[int, bool, float]] = {}
    for judgement in judgements:
        rank = SEVERITY[judgement.verdict.status], not judgement.waiver, judgement.verdict.ratio or 0.0
        for element in judgement.elements:
            if element not in ranks or rank > ranks[element]:
                found[element], ranks[element] = judgement, rank
    return found


def _statuses_and_messages(
    elements: Sequence[Element],
    shown: Sequence[Judgement | None],
    strength_checked: Container[Element],
    doubted: Mapping[str, Text],
) -> tuple[list[Status], list[str]]:
    statuses: list[Status] = []
    messages = []
    shared_message = cache(message_from)  # members whose figures read alike have one
    for element, own in zip(elements, shown, strict=True):
        status = own.verdict.status if own else "not_checked"
        if not own:
            message = _NO_RULE
        elif status == "pass" and (why := _why_no_pass(element, element in strength_checked, doubted)):
            status, message = "not_checked", english(why)
        else:
            message = shared_message(*own.wording(own.turn[1]))
        statuses.append(status)
        messages.append(message)
    return statuses, messages


def _why_no_pass(element: Element, is_strength_checked: bool, doubted: Mapping[str, Text]) -> Text:
    role = (element.copy_of or element).role
    if not is_strength_checked and role in ("floor", "roof"):
        return _SLAB_UNCHECKED
    if not is_strength_checked and role in CARRYING:
        return _STRENGTH_UNCHECKED
    if question := doubted and doubted.get(element.global_id):
        return msg("It passes as read, but fails under another likely answer. {question}", question=question)
    return ""


def _own_weights(elements: Sequence[Element], weights: Iterable[Weights]) -> list[float]:
    found: dict[Element, float] = defaultdict(float)
    for patch in (patch for each in weights for patch in each.patches.items):
        if patch.body:
            found[patch.body.element] += patch.dead
    return rounded([found[element] for element in elements], 3)


def _steel_needed(elements: Sequence[Element], judgements: Iterable[Judgement]) -> list[dict[str, float]]:
    """The greatest area of each kind that any rule asks of it."""
    found: dict[Element, dict[str, float]] = defaultdict(dict)
    for judgement in judgements:
        if needs := judgement.verdict.needs:
            for element in judgement.elements:
                own = found[element]
                for name, area in needs.items():
                    if name not in own or area > own[name]:
                        own[name] = area
    areas = iter(rounded([area for own in found.values() for area in own.values()], 2))
    for own in found.values():
        for name in own:
            own[name] = next(areas)
    return [found[element] for element in elements]


def _centres(model: Model) -> dict[Element, tuple[float, float, float]]:
    centres = {}
    for structure in model.structures:
        solids = [body.solid for body in structure.bodies]
        lows = lows_of(solids)
        highs = lows + np.reshape([solid.shape.size for solid in solids], (-1, 3))
        places = structure.placement.to_world((lows + highs) / 2).round(3).tolist()
        centres.update({body.element: (x, y, z) for body, (x, y, z) in zip(structure.bodies, places, strict=True)})
    return centres
