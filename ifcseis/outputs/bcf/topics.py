"""The topics of a run, each with its picture: the sure failures, then the questions, then the rest."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ifcseis.model.results import Finding, Question, Results
from ifcseis.outputs.bcf.earlier import QUESTION, EarlierTopics
from ifcseis.outputs.bcf.problems import MOST_COMPONENTS, StoreyProblem, repeated_problems, worst_first
from ifcseis.outputs.bcf.wording import as_title
from ifcseis.outputs.digest import cited, first_questions
from ifcseis.text import Say, Text, clauses, labelled, msg, statements, term

if TYPE_CHECKING:
    from ifcseis.outputs.bcf.snapshots import Photographer, Snapshot


@dataclass(frozen=True)
class Topic:
    """It holds findings, the worst first, or else a question. `folder` is that of the earlier topic it continues."""

    subject: str
    heading: Text
    statuses: dict[str, str]  # by GlobalId
    snapshot: "Snapshot"
    folder: str | None
    findings: Sequence[Finding] = ()
    question: Question | None = None

    @property
    def worst(self) -> Finding:
        return self.findings[0]

    @property
    def label(self) -> str:
        return QUESTION if self.question else self.worst.rule

    def title(self, say: Say) -> str:
        return as_title(say(self.heading))


def topics_of(results: Results, earlier: EarlierTopics, say: Say) -> list[Topic]:
    repeated, by_rule = repeated_problems(results), defaultdict(list)
    if not (repeated or first_questions(results)):
        return []
    from ifcseis.outputs.bcf.snapshots import Photographer

    for problem in (problem for own in repeated for problem in own):
        by_rule[problem.rule].append(problem)
    claims: dict[StoreyProblem, str] = {}
    for own in by_rule.values() if earlier.review else ():
        claims |= earlier.claims(own, [as_title(say(_heading(results, [problem]))) for problem in own])
    runs = [run for problems in repeated for run in _split(problems, claims)]
    photographer, topics = Photographer(results.model), []
    # One view serves the topics of a storey in turn.
    for run in sorted(runs, key=lambda run: (run[0].structure or "", _worst_storey(run).storey or "")):
        shown, findings = _worst_storey(run), worst_first([finding for problem in run for finding in problem.findings])
        statuses = {guid: status for problem in (*run, shown) for guid, status in problem.statuses.items()}
        snapshot = photographer.take(shown.structure, shown.storey, shown.statuses)
        folder = next((claims[problem] for problem in run if problem in claims), None)
        topics.append(Topic(run[0].subject, _heading(results, run), statuses, snapshot, folder, findings))
    topics.sort(key=lambda topic: (topic.worst.status != "fail", topic.worst.rule))
    sure = [topic for topic in topics if topic.worst.is_sure_failure]
    asked = [_asking(question, results, earlier, photographer) for question in first_questions(results)]
    return [*sure, *asked, *(topic for topic in topics if not topic.worst.is_sure_failure)]


def one_for_each_picture(topics: Iterable[Topic]) -> list[Topic]:
    """Of those that show the same, the first, with the headings of all."""
    alike = defaultdict(list)
    for topic in topics:
        alike[topic.snapshot.picture].append(topic)
    return [replace(own[0], heading=statements(topic.heading for topic in own)) for own in alike.values()]


def _split(problems: Sequence[StoreyProblem], claims: Mapping[StoreyProblem, str]) -> Iterator[list[StoreyProblem]]:
    """One topic, unless it would select too many members, or a review already has several for these storeys."""
    run: list[StoreyProblem] = []
    for problem in problems:
        is_full = sum(len(each.statuses) for each in (*run, problem)) > MOST_COMPONENTS
        if run and (is_full or (problem in claims and any(each in claims for each in run))):
            yield run
            run = []
        run.append(problem)
    yield run


def _worst_storey(run: Sequence[StoreyProblem]) -> StoreyProblem:
    worst = worst_first([problem.findings[0] for problem in run])[0]
    return next(problem for problem in run if problem.findings[0] is worst)


def _heading(results: Results, run: Sequence[StoreyProblem]) -> Text:
    first, last = run[0], run[-1]
    storeys: Text = first.storey or ""
    if len(run) > 1:
        storeys = msg("{count} storeys from {first} to {last}", count=len(run), first=first.storey, last=last.storey)
    where = clauses([first.structure if first.structure and len(results.structures) > 1 else "", storeys])
    part = msg("part {number}", number=first.part) if first.part else ""
    return clauses([labelled(cited(first.findings[0]), where), part])


def _asking(question: Question, results: Results, earlier: EarlierTopics, photographer: "Photographer") -> Topic:
    statuses, subject = dict.fromkeys(question.global_ids[:MOST_COMPONENTS], QUESTION), f"{QUESTION}/{question.id}"
    members = [element for element in results.elements if element.global_id in statuses]
    places = sorted({(e.structure or "", e.storey or "") for e in members})
    # What repeats up the building shows best in one storey, with the floor above taken off.
    structure, storey = places[0] if places and all(places[0]) and not question.id.endswith("-grade") else (None, None)
    there = {e.global_id for e in members if storey is None or (e.structure, e.storey) == (structure, storey)}
    snapshot = photographer.take(structure, storey, {guid: QUESTION for guid in statuses if guid in there})
    # Ids are numbered anew when one of a kind is answered, so the members decide.
    by_id, by_members = (
        earlier.folder_of(subject),
        (f for f in earlier.labelled(QUESTION) if earlier.selected[f] == set(statuses)),
    )
    is_same = by_id in earlier.selected and (not statuses or not earlier.selected[by_id].isdisjoint(statuses))
    folder = by_id if is_same else next(by_members, None)
    return Topic(subject, term(question.text), statuses, snapshot, folder, question=question)
