"""Analysing the model again under other answers, and taking the reading that stands."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ifcseis.model.assumptions import Assumptions
from ifcseis.model.doubts import Answer, Doubt
from ifcseis.model.hazard import Hazard
from ifcseis.model.records import Source
from ifcseis.readings.disbelief import disbelieved, outcome_of
from ifcseis.readings.outcomes import Outcome
from ifcseis.readings.overrides import Selectors
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.project import Project
from ifcseis.stages import Progress, Run, run
from ifcseis.text import Text, english, msg, statements, translatable

WEIGHTY = 0.2  # of the structure


@dataclass
class Readings:
    """The reading that is reported, its questions, and the outcome of each answer that was tried.

    `switched` is the question whose other answer was taken, because the first gave no building that could stand.
    """

    run: Run
    doubts: list[Doubt]
    outcomes: dict[Answer, Outcome] = field(default_factory=dict)
    switched: Doubt | None = None

    @cached_property
    def as_read(self) -> Outcome:
        """Only a question needs it."""
        return outcome_of(self.run, self.run.judgements)


@dataclass(frozen=True)
class Trials:
    """`of_site` holds what was assumed before any model was read."""

    sources: Sequence[Source]
    project: Project
    mappings: Mappings
    hazard: Hazard
    of_site: Assumptions
    progress: Progress

    def readings(self) -> Readings:
        first = run(self.sources, self.project, self.mappings, self.hazard, self.of_site.copy(), self.progress)
        readings = Readings(first, list(first.model.doubts))
        for _ in range(self.project.analysis.alternatives):
            if not (waiting := _worth_trying(readings)):
                break
            doubt, answer = waiting[0]
            if (other := self._run_with(readings.run, doubt, answer)) is None:
                break
            readings.outcomes[answer] = outcome_of(other, other.judgements)
            if other.stands and _would_explain(readings, answer):
                readings = _switched(readings, doubt, answer, other)
            del other  # or it would stay in memory beside the next
        return readings

    def _run_with(self, base: Run, doubt: Doubt, answer: Answer) -> Run | None:
        """With the very overrides that the user is offered."""
        self.progress(translatable("Trying another reading"))
        overrides = (*base.project.override, *Selectors(base.model.elements).overrides(doubt, answer))
        project = base.project.model_copy(update={"override": overrides})
        try:
            notes = self.of_site.copy()
            return run(self.sources, project, self.mappings, self.hazard, notes, lambda stage: None, base.model)
        except Exception:  # the first reading is worth having, and says that this one was not tried
            if os.environ.get("IFCSEIS_DEBUG"):
                raise
            return None


def _worth_trying(readings: Readings) -> list[tuple[Doubt, Answer]]:
    """Likely answers first, and one of each question before a second of any. Others only to explain a failure."""
    warned = {e for j in readings.run.judgements if j.verdict.hedged and j.verdict.status == "warn" for e in j.elements}
    warned |= {member.element for _, standing in disbelieved(readings.run) for member in standing.uprights}
    ranked = []
    for place, doubt in enumerate(each for each in readings.doubts if not each.graded):
        # Stating a guessed material turns what it had only hedged, or not believed, into a failure.
        is_hedged = any(e in warned and said.material for e, said in doubt.taken.statements.items())
        is_troubled = not readings.run.stands or (bool(readings.as_read.failures) and doubt.share > WEIGHTY)
        answers = [a for a in doubt.answers if (is_hedged if a.is_taken else a.is_likely or is_troubled)]
        for turn, answer in enumerate(sorted(answers, key=lambda answer: not answer.is_likely)):
            ranked.append(((not answer.is_likely, doubt.weight < WEIGHTY, turn, place), doubt, answer))
    return [(d, answer) for _, d, answer in sorted(ranked, key=lambda row: row[0]) if answer not in readings.outcomes]


def _would_explain(readings: Readings, answer: Answer) -> bool:
    """An unlikely answer is better only than no structure at all."""
    first = readings.run
    is_absurd = not first.figures or any(standing.signs for standing in first.standings)
    if not is_absurd or readings.switched or answer.is_taken:
        return False
    return answer.is_likely or not first.figures or any(standing.is_missing for standing in first.standings)


def _switched(readings: Readings, doubt: Doubt, chosen: Answer, other: Run) -> Readings:
    """The question stays, with its answers changed over, on the elements of the new reading."""
    moved = doubt.on(dict(zip(readings.run.model.elements, other.model.elements, strict=True)))
    answers, outcomes = [], {}
    for answer, there in zip(doubt.answers, moved.answers, strict=True):
        is_chosen = answer is chosen
        answers.append(replace(there, is_taken=is_chosen, is_likely=answer.is_likely or is_chosen))
        if outcome := readings.outcomes.get(answer, readings.as_read if answer.is_taken else None):
            outcomes[answers[-1]] = outcome
    swapped = replace(moved, answers=answers)
    why = msg("read as {first}, {fault}", first=doubt.taken.label, fault=_fault_of(readings.run))
    other.assumptions.note(doubt.text, chosen.label, why, "override.role", "high", swapped.elements)
    for element, said in swapped.taken.statements.items():
        if said.role:
            element.reason = english(msg("taken so, because the building would not stand otherwise"))
    others = [replace(each, id=f"{each.id}-next") if each.id == doubt.id else each for each in other.model.doubts]
    switched = Readings(other, [swapped, *others], outcomes, swapped)
    switched.as_read = outcomes[swapped.taken]
    return switched


def _fault_of(first: Run) -> Text:
    signs = [sign for standing in first.standings for sign in standing.signs]
    return statements(signs) or msg("no column or wall carries its floors")
