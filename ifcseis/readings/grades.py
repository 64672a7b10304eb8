"""An assumed grade, tried at the usual others: at which of them each verdict turns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from operator import itemgetter

from ifcseis.checks.runner import Judgement
from ifcseis.model.doubts import Answer, Doubt
from ifcseis.model.elements import Material
from ifcseis.model.structure import Structure
from ifcseis.readings.disbelief import outcome_of
from ifcseis.readings.outcomes import Outcome, subjects_of
from ifcseis.settings.vocabulary import SEVERITY
from ifcseis.stages import Run
from ifcseis.text import Text, msg, sentences

_MOST_MEMBERS = 1000  # past it, the forces are held and only the members are checked again


def bears_on_verdicts(doubt: Doubt, judgements: Sequence[Judgement]) -> bool:
    own = set(doubt.elements)
    resting = (j for j in judgements if j.verdict.rests_on_grade or j.verdict.hedged)
    return any(judgement.uses_grade_of(own) for judgement in resting)


def without_barred_grades(doubt: Doubt, judgements: Sequence[Judgement]) -> Doubt:
    """Nobody designs with less than the code allows for the building's seismic grade."""
    limits = (
        j.verdict.limit or 0.0 for j in judgements if j.rule.name == "material.concrete" and j.verdict.ratio is None
    )
    least = max(limits, default=0.0) if doubt.graded == "concrete" else 0.0
    return replace(doubt, answers=[answer for answer in doubt.answers if answer.grade >= least or answer.is_taken])


def holds_forces(run: Run, doubt: Doubt) -> bool:
    is_large = sum(len(structure.members) for structure in run.model.structures) > _MOST_MEMBERS or bool(run.records)
    return is_large and doubt.graded != "masonry"  # piers share their shear by the modulus of their mortar


def try_grades(run: Run, doubt: Doubt, as_read: Outcome) -> dict[Answer, Outcome]:
    """The weakest and the strongest; then those between, from the one assumed outwards, until the end is matched."""
    answers, taken = list(doubt.answers), doubt.taken
    is_held, place = holds_forces(run, doubt), answers.index(taken)
    own = set(doubt.elements)
    is_hedged = any(j.verdict.hedged and j.uses_grade_of(own) for j in run.judgements)

    def outcome_at(answer: Answer) -> Outcome:
        return outcome_of(run, [_unhedged(each, as_read) for each in _with_grade(run, doubt, answer, is_held)])

    outcomes = {taken: outcome_at(taken) if is_hedged else as_read}
    for rungs in (answers[:place][::-1], answers[place + 1 :]):
        if not rungs:
            continue
        last, end = outcomes[taken], outcome_at(rungs[-1])
        outcomes[rungs[-1]] = end
        for rung in rungs[:-1]:
            is_settled = all(rule.startswith("material.") for rule in last.changed_rules(end))
            outcomes[rung] = last = end if is_settled else outcome_at(rung)
    return outcomes


def _with_grade(run: Run, doubt: Doubt, answer: Answer, is_held: bool) -> list[Judgement]:
    assumed = {element: element.material for element in doubt.elements}
    stated = {material: _stated(material, answer.grade) for material in set(assumed.values())}
    try:
        for element, material in assumed.items():
            element.material = stated[material]
        return run.judged_again(() if is_held else _stiffened(run, doubt), is_held)
    finally:
        for element, material in assumed.items():
            element.material = material


def _unhedged(judgement: Judgement, as_read: Outcome) -> Judgement:
    """What passed as read, and now needs more of a second assumed grade, fails: no trial of that one would show it."""
    verdict = judgement.verdict
    if (
        verdict.hedged
        and verdict.status == "not_checked"
        and 0 in as_read.severities(judgement, subjects_of(judgement))
    ):
        return replace(judgement, verdict=verdict.changed(status="fail"))
    return judgement


def _stiffened(run: Run, doubt: Doubt) -> list[Structure]:
    """The structures whose analysis goes with the grade. All steel is as stiff, but a factory's braces buckle by it."""
    own = set(doubt.elements)
    having = (each for each in run.model.structures if any(body.element in own for body in each.bodies))
    return [structure for structure in having if doubt.graded != "steel" or structure.is_factory]


def _stated(material: Material, grade: float) -> Material:
    if material.family == "masonry":
        return replace(material, mortar=max(grade, material.mortar), grade_assumed=False, mortar_assumed=False)
    return replace(material, grade=grade, grade_assumed=False)


def note_turns(judgements: Iterable[Judgement], doubt: Doubt, outcomes: Mapping[Answer, Outcome]) -> None:
    """Each gets a sentence on the grade at which it turns, unless another grade gave it a more demanding one."""
    turn_at = cache(lambda *severities: _turn(doubt, dict(zip(doubt.answers, severities, strict=True))))
    others = [None if answer.is_taken else outcomes[answer] for answer in doubt.answers]
    for judgement in judgements:
        own, subjects = SEVERITY[judgement.verdict.status], subjects_of(judgement)
        turn = turn_at(*[max(other.severities(judgement, subjects)) if other else own for other in others])
        if turn[0] == judgement.turn[0]:
            turn = turn[0], sentences(judgement.turn[1], turn[1])
        judgement.turn = max(turn, judgement.turn, key=itemgetter(0))


def _turn(doubt: Doubt, severities: Mapping[Answer, int]) -> tuple[float, Text]:
    """The sentence, after a rank by which the most demanding of several is kept."""
    answers, own = doubt.answers, severities[doubt.taken]
    ends = {"least": answers[0].label, "most": answers[-1].label}
    passing = [answer for answer in answers if not severities[answer]]
    if len(passing) == len(answers):
        return 0.0, msg("Any usual grade, {least} to {most}, would do.", **ends)
    if not passing:
        milder = next((answer for answer in answers if severities[answer] < own), None)
        if milder and severities[milder] == SEVERITY["warn"]:
            text = msg(
                "No usual grade, {least} to {most}, passes; at {grade} it only warns.", grade=milder.label, **ends
            )
            return 1e3, text
        return 2e3, msg("No usual grade, {least} to {most}, would do.", **ends)
    if passing[0] is not answers[0]:
        if own:
            return passing[0].grade, msg("It passes from {grade}.", grade=passing[0].label)
        weaker = answers[answers.index(passing[0]) - 1]
        return passing[0].grade, msg(
            "It needs {grade}: {weaker} would not do.", grade=passing[0].label, weaker=weaker.label
        )
    breaking = next(answer for answer in answers if severities[answer])
    return 1 / breaking.grade, msg("It passes only below {grade}.", grade=breaking.label)
