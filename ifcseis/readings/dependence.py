"""Which verdicts hang on which question: by comparing readings, or by a cautious estimate where one was not tried."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ifcseis.checks.runner import Judgement
from ifcseis.model.doubts import Answer, Doubt
from ifcseis.model.structure import Model
from ifcseis.readings.outcomes import Outcome, subjects_of
from ifcseis.settings.vocabulary import FLAGGED, SEVERITY

_GRADE_REACH = 1.65  # fc of C50 over that of C30, and Q355 over Q235
_STIFFNESS_REACH = 1.15  # the same for Ec


@dataclass(frozen=True)
class Dependence:
    """`turning` are those of the `judgements` that would gain or lose a failure or a warning."""

    judgements: Sequence[Judgement]
    turning: Sequence[Judgement]


def compared(judgements: Sequence[Judgement], as_read: Outcome, others: Sequence[Outcome]) -> Dependence:
    found: dict[int, Judgement] = {}
    turning: dict[int, Judgement] = {}
    for other in {id(other): other for other in others}.values():
        rules = as_read.changed_rules(other)
        for judgement in (each for each in judgements if each.rule.name in rules):
            subjects = subjects_of(judgement)
            pairs = zip(as_read.severities(judgement, subjects), other.severities(judgement, subjects), strict=True)
            is_pass = judgement.verdict.status == "pass"  # it may share a member with a verdict that is not
            if changes := [max(before, after) for before, after in pairs if before != after and (after or not is_pass)]:
                found[id(judgement)] = judgement
                if max(changes) >= SEVERITY["warn"]:
                    turning[id(judgement)] = judgement
    return Dependence(list(found.values()), list(turning.values()))


def estimated(judgements: Sequence[Judgement], doubt: Doubt, model: Model, only_response: bool = False) -> Dependence:
    """A verdict on the members in doubt may change, and so may one on forces, the nearer it is to its limit."""
    own = set(doubt.elements)
    structures = {s.name for s in model.structures if any(body.element in own for body in s.bodies)}
    reach = 1.1 / max(1 - doubt.share, 0.05) ** 2
    found = []
    for judgement in judgements:
        verdict, basis = judgement.verdict, judgement.rule.basis
        if (structures and judgement.structure not in structures) or (only_response and basis != "response"):
            continue
        is_on_them = judgement.uses_grade_of(own) if doubt.graded else not own.isdisjoint(judgement.elements)
        if not doubt.graded:
            is_flagged_by_layout = basis == "layout" and verdict.status in FLAGGED
            changes_system = doubt.share > 0.5 and not judgement.elements
            may_change = (is_flagged_by_layout and (is_on_them or changes_system)) or (
                basis != "layout" and _is_within(verdict.ratio, reach)
            )
        elif verdict.rests_on_grade or verdict.hedged:
            may_change = is_on_them and _is_within(
                verdict.ratio, _STIFFNESS_REACH if basis == "response" else _GRADE_REACH
            )
        else:
            may_change = is_on_them and verdict.status == "not_checked" and judgement.rule.name.startswith("material.")
        if may_change or (verdict.hedged and is_on_them):
            found.append(judgement)
    return Dependence(found, [each for each in found if each.verdict.status != "not_checked" or each.verdict.hedged])


def _is_within(ratio: float | None, reach: float) -> bool:
    return ratio is not None and 1 / reach < ratio < reach


def untried(doubt: Doubt, outcomes: Mapping[Answer, Outcome]) -> list[Answer]:
    """The likely answers, other than that taken, under which the model was not analysed."""
    return [answer for answer in doubt.answers if answer.is_likely and not answer.is_taken and answer not in outcomes]
