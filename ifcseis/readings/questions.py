"""The results of a check, with its questions ranked and each finding tied to those that could change it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ifcseis.checks.assemble import Uncertainty
from ifcseis.checks.runner import Judgement
from ifcseis.idealise.walls.condensing import sharing_shells
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.doubts import Answer, Doubt
from ifcseis.model.results import Option, Question, Results
from ifcseis.model.structure import Model
from ifcseis.readings.assumptions import weighed
from ifcseis.readings.dependence import Dependence, compared, estimated, untried
from ifcseis.readings.disbelief import disbelieved, structure_doubts, without_forces
from ifcseis.readings.grades import bears_on_verdicts, holds_forces, note_turns, try_grades, without_barred_grades
from ifcseis.readings.outcomes import Outcome
from ifcseis.readings.overrides import Selectors, as_toml
from ifcseis.readings.trials import WEIGHTY, Readings, Trials
from ifcseis.text import Text, english, msg, sentences, symbols, translatable


@dataclass(frozen=True)
class _Asked:
    """A doubt, and what is known of its consequence. `outcomes` has every answer that was tried, and that taken."""

    doubt: Doubt
    outcomes: Mapping[Answer, Outcome]
    dependence: Dependence
    matters: bool | None
    is_on_structure: bool = False

    @property
    def failing(self) -> list[Answer]:
        """The likely answers under which something fails."""
        return [answer for answer, outcome in self.outcomes.items() if answer.is_likely and outcome.failures]

    @property
    def consequence(self) -> tuple[float, ...]:
        """Whether it decides the verdict, and then how many failures it moves. A material comes before its grade."""
        counts = [len(outcome.failures) for answer, outcome in self.outcomes.items() if answer.is_likely]
        decides = bool(counts) and min(counts) == 0 < max(counts)
        moved = sum(each.verdict.status == "fail" for each in self.dependence.turning)
        moved = max(moved, max(counts, default=0) - min(counts, default=0))
        is_reading = not self.doubt.graded
        known = {True: 2, None: 1, False: 0}[self.matters]
        return (
            self.is_on_structure,
            known,
            decides,
            decides and is_reading,
            moved,
            is_reading,
            self.doubt.weight * self.doubt.share,
        )


@sharing_shells()
def checked(trials: Trials) -> Results:
    readings = trials.readings()
    run = readings.run
    judgements = without_forces(run, run.judgements)
    asked = [_on_structure(doubt, readings, judgements) for doubt in structure_doubts(run)]
    for doubt in readings.doubts:
        if doubt.graded:
            asked.append(_on_grade(without_barred_grades(doubt, judgements), readings, judgements, trials))
        else:
            asked.append(_on_reading(doubt, readings, judgements))
    asked.sort(key=lambda each: each.consequence, reverse=True)
    for each in asked:
        for judgement in each.dependence.judgements:
            judgement.depends_on += (each.doubt.id,)
    selectors = Selectors(run.model.elements)
    questions = [_question(each.doubt, selectors, each.outcomes, each.matters) for each in asked]
    doubted = {
        guid: each.doubt.text
        for each in reversed(asked)
        for answer in each.failing
        for guid in each.outcomes[answer].failing
    }
    notes = weighed(run.assumptions.listed(), questions, judgements)
    return run.results(judgements, Uncertainty(notes, questions, _why_withheld(readings, asked), doubted))


def unanswered(model: Model, assumptions: Assumptions) -> Uncertainty:
    """The questions of a model that is only inspected."""
    selectors = Selectors(model.elements)
    questions = [_question(doubt, selectors, {}, None) for doubt in model.doubts]
    return Uncertainty(weighed(assumptions.listed(), questions, ()), questions)


def _on_structure(doubt: Doubt, readings: Readings, judgements: Sequence[Judgement]) -> _Asked:
    """All that is said of such a structure hangs on it. Its members are all stated in the run that was not believed."""
    own = set(doubt.elements)
    names = {s.name for s in readings.run.model.structures if any(body.element in own for body in s.bodies)}
    hanging = [each for each in judgements if each.structure in names and each.verdict.status != "pass"]
    outcomes = {answer: Outcome(readings.run.judgements) for answer in doubt.answers if answer.statements}
    return _Asked(doubt, outcomes, Dependence(hanging, hanging), True, is_on_structure=True)


def _on_reading(doubt: Doubt, readings: Readings, judgements: Sequence[Judgement]) -> _Asked:
    tried = {answer: readings.outcomes[answer] for answer in doubt.answers if answer in readings.outcomes}
    # An unlikely reading that cannot even be analysed says nothing of this one.
    telling = {answer: outcome for answer, outcome in tried.items() if outcome.is_analysed or answer.is_likely}
    dependence = compared(judgements, readings.as_read, list(telling.values()))
    matters: bool | None = _turns(dependence, readings.as_read, telling)
    if untried(doubt, tried):
        dependence, matters = _joined(dependence, estimated(judgements, doubt, readings.run.model)), matters or None
    elif not tried:
        dependence, matters = (
            estimated([j for j in judgements if j.verdict.status == "fail"], doubt, readings.run.model),
            None,
        )
    return _Asked(doubt, {doubt.taken: readings.as_read, **tried}, dependence, matters)


def _on_grade(doubt: Doubt, readings: Readings, judgements: Sequence[Judgement], trials: Trials) -> _Asked:
    run, as_read = readings.run, readings.as_read
    bears = bears_on_verdicts(doubt, judgements)
    if not (bears and run.project.analysis.alternatives):
        dependence = estimated(judgements, doubt, run.model)
        return _Asked(doubt, {doubt.taken: as_read}, dependence, None if dependence.turning else False)
    trials.progress(translatable("Trying other grades"))
    outcomes, own, is_held = try_grades(run, doubt, as_read), set(doubt.elements), holds_forces(run, doubt)
    dependence = compared(judgements, as_read, list(outcomes.values()))
    matters: bool | None = _turns(dependence, as_read, outcomes)
    turning = set(map(id, dependence.turning))

    def has_turn(judgement: Judgement) -> bool:
        is_graded = judgement.verdict.rests_on_grade and judgement.uses_grade_of(own)
        is_known = not (is_held and judgement.rule.basis == "response") and judgement.verdict.status != "not_checked"
        return is_known and (is_graded or id(judgement) in turning)

    note_turns(filter(has_turn, judgements), doubt, outcomes)
    if is_held and (by_stiffness := estimated(judgements, doubt, run.model, only_response=True)).turning:
        dependence, matters = _joined(dependence, by_stiffness), matters or None
    return _Asked(doubt, outcomes, dependence, matters)


def _turns(dependence: Dependence, as_read: Outcome, outcomes: Mapping[Answer, Outcome]) -> bool:
    """Whether an answer gains or loses a failure or a warning, by any rule."""
    others = outcomes.values()
    differ = any(o.failing != as_read.failing or bool(o.failures) != bool(as_read.failures) for o in others)
    return bool(dependence.turning) or differ or any(other.is_analysed != as_read.is_analysed for other in others)


def _joined(*parts: Dependence) -> Dependence:
    judgements = {id(each): each for part in parts for each in part.judgements}
    return Dependence(list(judgements.values()), [each for part in parts for each in part.turning])


def _why_withheld(readings: Readings, asked: Sequence[_Asked]) -> Text:
    """Why there is no pass, should nothing fail as read."""
    for _, standing in disbelieved(readings.run):
        return standing.disbelief
    for judgement in (each for each in readings.run.judgements if each.verdict.withholds and not each.waiver):
        return sentences(judgement.message, judgement.verdict.remedy)
    for each in asked:
        for answer in each.failing:
            return _if_answered(each, answer)
    for each in (each for each in asked if each.doubt.share > WEIGHTY and not each.doubt.graded):
        question, tried = each.doubt.text, [answer for answer in each.outcomes if not answer.is_taken]
        for answer in (answer for answer in tried if answer.is_likely and not each.outcomes[answer].is_analysed):
            return _if_answered(each, answer)
        is_crowded_out = not tried and untried(each.doubt, each.outcomes) and readings.run.project.analysis.alternatives
        if is_crowded_out and each.dependence.turning:
            return msg("{question} No other answer was tried: answer it, or raise --alternatives.", question=question)
    if doubt := readings.switched:
        return msg("{question} It stands only if {answer}.", question=doubt.text, answer=doubt.taken.label)
    return ""


def _if_answered(asked: _Asked, answer: Answer) -> Text:
    outcome = asked.outcomes[answer].summary
    return msg("{question} If {answer}, {outcome}.", question=asked.doubt.text, answer=answer.label, outcome=outcome)


def _question(doubt: Doubt, selectors: Selectors, outcomes: Mapping[Answer, Outcome], matters: bool | None) -> Question:
    options = []
    for answer in doubt.answers:
        override = symbols("# {advice}\n", advice=answer.advice) if answer.advice else ""
        option = Option(
            label=english(answer.label),
            taken=answer.is_taken,
            override=english(override or as_toml(selectors.overrides(doubt, answer))),
            fails=None,
            likely=answer.is_likely,
            outcome=translatable("not tried") if outcomes and not answer.advice else "",
        )
        if outcome := outcomes.get(answer):
            rules = tuple(dict.fromkeys(finding.rule for finding in outcome.failures))
            fails = len(outcome.failures) if outcome.is_analysed or outcome.failures else None
            option = replace(option, fails=fails, rules=rules, outcome=english(outcome.summary))
        options.append(option)
    ids = tuple(dict.fromkeys(element.global_id for element in doubt.elements))
    return Question(doubt.id, english(doubt.text), ids, tuple(options), matters)
