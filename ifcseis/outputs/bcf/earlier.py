"""Our topics in the last review, and which of this run's problems each of them is about."""

import re
import uuid
from collections.abc import Mapping, Sequence
from typing import Any

from ifcseis.model.results import Results
from ifcseis.outputs.bcf.dialects import Markup, clean, serialised
from ifcseis.outputs.bcf.problems import StoreyProblem, subject_of
from ifcseis.outputs.bcf.review import Review
from ifcseis.outputs.bcf.wording import as_title, in_each_language, reads_as_our_comment, rule_in
from ifcseis.outputs.digest import cited
from ifcseis.text import term

NAMESPACE = uuid.UUID("6f1c0f0e-52b7-4d0b-9a55-1fc5e15a0001")
AUTHOR = "ifcseis"
QUESTION = "question"  # the label of its topic, and the colour of its members
_RULE = re.compile(r"[a-z][a-z\d-]+\.[a-z][\w.-]*")
_NAME_BASED = re.compile(r"[\da-f]{8}-[\da-f]{4}-5[\da-f]{3}-[\da-f]{4}-[\da-f]{12}", re.IGNORECASE)


def is_name_based(part: Any) -> bool:
    """Of a topic or a comment. Our GUIDs are made from names, and a viewer's at random."""
    return bool(_NAME_BASED.fullmatch(part.get("Guid", "")))


def our_comments(markup: Markup) -> list[Any]:
    """A server may put the importing account in every author field, and give them GUIDs of its own too."""
    importer = markup.topic.findtext("CreationAuthor")
    return [
        each
        for each in markup.comments
        if (author := each.findtext("Author")) == AUTHOR
        or is_name_based(each)
        or (author == importer and reads_as_our_comment(each.findtext("Comment", "")))
    ]


def our_labels(markup: Markup) -> list[str]:
    return [label for label in markup.labels if label == QUESTION or _RULE.fullmatch(label)]


def _is_ours(markup: Markup) -> bool:
    if markup.topic.findtext("CreationAuthor") == AUTHOR:
        return True
    return is_name_based(markup.topic) and bool(our_labels(markup) and our_comments(markup))


class EarlierTopics:
    """`selected` gives each one's members by its folder, and `files` the review's files, with today's GlobalIds."""

    def __init__(self, results: Results, review: Review | None) -> None:
        first = results.model.sources[0]
        self._project, self.review = first.contents.anchors.project_guid or first.path.stem, review
        self.files = dict(review.files) if review else {}
        self.markups = dict(review.markups) if review else {}
        self._folders = {markup.topic.get("Guid", "").lower(): folder for folder, markup in self.markups.items()}
        known = self._known(results) if review else {}
        known |= self._known_by_title(results, known) if review else {}
        for folder, label in known.items():
            if label not in self.markups[folder].labels:  # a server drops the labels that its project does not list
                self.markups[folder].add_label(label)
        ours = (folder for folder, markup in self.markups.items() if folder in known or _is_ours(markup))
        self._views = {folder: review.views(folder) for folder in ours} if review else {}
        viewed = (view for views in self._views.values() for view in views.values())
        renamed = review.renamed(viewed, results.elements) if review else {}
        self.selected = {folder: self._follow_members(folder, renamed) for folder in self._views}

    def guid(self, subject: str) -> str:
        return str(uuid.uuid5(NAMESPACE, clean(f"{self._project}/{subject}")))

    def folder_of(self, subject: str) -> str | None:
        return self._folders.get(self.guid(subject))

    def labelled(self, label: str) -> list[str]:
        return [folder for folder in self.selected if label in self.markups[folder].labels]

    def claims(self, problems: Sequence[StoreyProblem], titles: Sequence[str]) -> dict[StoreyProblem, str]:
        """For the problems of one rule: by GUID; after an export that renamed something, by title; else by members."""
        found = {}
        for problem in problems:
            if (folder := self.folder_of(problem.subject)) and not self._has_moved(folder, problem, problems):
                found[problem] = folder
        for folder in (each for each in self.labelled(problems[0].rule) if each not in found.values()):
            title, members = self.markups[folder].topic.findtext("Title"), self.selected[folder]
            by_title = (each for each, own in zip(problems, titles, strict=True) if own == title)
            by_members = (each for each in problems if members & each.statuses.keys() or not (members or each.statuses))
            if heir := next((each for each in (*by_title, *by_members) if each not in found), None):
                is_taken_up = not members and any(not each.statuses for each in found)
                if title == titles[problems.index(heir)] or not is_taken_up:
                    found[heir] = folder
        return found

    def _known(self, results: Results) -> dict[str, str]:
        """The label of each topic whose GUID this run would make too, whatever else a tool has done to it."""
        rules = {(finding.structure, finding.rule) for finding in results.findings}
        storeys = {structure.name: [storey.name for storey in structure.storeys] for structure in results.structures}
        labels = {
            subject_of(structure, rule, storey): rule
            for structure, rule in rules
            for storey in (None, *storeys.get(structure or "", ()))
        }
        labels |= {f"{QUESTION}/{question.id}": QUESTION for question in results.questions}
        return {folder: label for subject, label in labels.items() if (folder := self.folder_of(subject))}

    def _known_by_title(self, results: Results, known: Mapping[str, str]) -> dict[str, str]:
        """The same for those to which a tool gave new GUIDs. A reviewer's copy of a known topic stays theirs."""
        examples = {finding.rule: finding for finding in results.findings}
        labels = {as_title(words): rule for rule, each in examples.items() for words in in_each_language(cited(each))}
        labels |= {as_title(w): QUESTION for each in results.questions for w in in_each_language(term(each.text))}
        titles = {folder: markup.topic.findtext("Title", "").strip() for folder, markup in self.markups.items()}
        taken = {titles[folder] for folder in known}
        return {
            folder: next(iter(our_labels(self.markups[folder])), label)
            for folder, title in titles.items()
            if title not in taken
            and (label := labels.get(title) or labels.get(rule_in(title)))
            and our_comments(self.markups[folder])
        }

    def views(self, folder: str) -> dict[str, Any]:
        """The viewpoints of one of our topics, by the names of their files."""
        return self._views.get(folder, {})

    def _has_moved(self, folder: str, problem: StoreyProblem, problems: Sequence[StoreyProblem]) -> bool:
        """A topic over several storeys stays with its members when its lowest storey has another problem."""
        members = self.selected.get(folder, set())
        return members.isdisjoint(problem.statuses) and any(not members.isdisjoint(p.statuses) for p in problems)

    def _follow_members(self, folder: str, renamed: Mapping[str, str]) -> set[str]:
        selected: set[str] = set()
        for name, view in self.views(folder).items():
            if moved := [each for each in view.iterfind(".//Component") if each.get("IfcGuid") in renamed]:
                for component in moved:
                    component.set("IfcGuid", renamed[component.get("IfcGuid")])
                self.files[name] = serialised(view)
            selected.update(map(str, view.xpath("//Selection/Component/@IfcGuid")))
        return selected
