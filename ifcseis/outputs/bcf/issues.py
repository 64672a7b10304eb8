"""issues.bcf: this run's topics, merged into those of the last review."""

import io
import re
import uuid
import zipfile
from collections.abc import Sequence
from datetime import datetime

from lxml.builder import E

from ifcseis.model.records import IFC_GUID
from ifcseis.model.results import Finding, Question, Results
from ifcseis.outputs.bcf.dialects import Markup, clean, header, serialised, value_lists, version_file, widened_schema
from ifcseis.outputs.bcf.earlier import AUTHOR, NAMESPACE, QUESTION, EarlierTopics, is_name_based, our_comments
from ifcseis.outputs.bcf.topics import Topic
from ifcseis.outputs.bcf.viewpoints import viewpoint
from ifcseis.outputs.bcf.views import TopicViews
from ifcseis.outputs.bcf.wording import (
    ANSWERED,
    FIXED,
    ONLY_TRIED,
    TO_ANSWER,
    UNKNOWN,
    in_each_language,
    is_edited_description,
    is_edited_title,
)
from ifcseis.outputs.comparison import is_analysed
from ifcseis.outputs.digest import advice, differs_from_model, option_lines, option_words
from ifcseis.text import Say, Text, labelled, msg, sentences, statements, term, translatable

_MOST_LINES, _LONGEST_OVERRIDE = 12, 800
_MOST_DELETED = 50
_EARLIER = {"Title": msg("Earlier title"), "Description": msg("Earlier description")}
Changes = dict[str, list[str]]  # titles of topics that are new, changed, reopened or fixed since a review
_CHANGES = (translatable("new"), translatable("changed"), translatable("reopened"), translatable("fixed"))
_DONE = ("closed", "resolved", "done", "completed", "fixed", "solved", "已关闭", "已解决", "已完成")


def bcf_archive(
    results: Results, topics: Sequence[Topic], now: datetime, say: Say, version: str, earlier: EarlierTopics
) -> tuple[bytes, Changes]:
    writer = _Writer(results, now.isoformat(timespec="seconds"), say, version, earlier)
    for topic in topics:
        writer.flag(topic)
    return writer.finish(), writer.changes if earlier.review else {}


def _is_done(markup: Markup) -> bool:
    return markup.topic.get("TopicStatus", "").strip().lower() in _DONE


def _line(finding: Finding, with_storey: bool) -> Text:
    waived = labelled(msg("Waived"), finding.waiver) if finding.waiver else ""
    return labelled(
        finding.storey if with_storey else "", labelled(term(finding.status), sentences(advice(finding), waived))
    )


class _Writer:
    def __init__(self, results: Results, date: str, say: Say, version: str, earlier: EarlierTopics) -> None:
        self._results, self._date, self._say, self._version, self._earlier = results, date, say, version, earlier
        self.changes: Changes = {kind: [] for kind in _CHANGES}
        self._elements = {element.global_id: element for element in results.elements}
        self._files, self._markups = dict(earlier.files), dict(earlier.markups)
        self._flagged: list[str] = []
        self._mark = differs_from_model(results)

    def flag(self, topic: Topic) -> None:
        folder = topic.folder if topic.folder and topic.folder not in self._flagged else self._open(topic)
        kind = "changed" if folder in self._earlier.markups else "new"
        self._flagged.append(folder)
        markup, title = self._markups[folder], topic.title(self._say)
        markup.part("Index").text = str(len(self._flagged))
        if self._mark and _is_done(markup):  # a review is of the model, and a trial does not undo it
            self._files[f"{folder}/markup.bcf"] = serialised(markup.root)
            return
        state, text, description = (
            self._ask(markup, topic.question) if topic.question else self._describe(markup, topic)
        )
        if self._mark:
            state, text = f"{state}{self._mark}", f"{text}\n{self._say(self._mark)}"
            description = sentences(self._mark, description)
        is_news = self._is_news(markup, state, text) or self._has_spread(folder, topic)
        replaced = self._reword(markup, topic, description, is_news)
        views = TopicViews(folder, markup, self._files, self._earlier.views(folder))
        view = views.show(
            viewpoint(topic, self._elements, self._version), topic.snapshot.picture.titled(title), is_news
        )
        if is_news:
            self._comment(markup, state, "\n\n".join([text, *replaced]), view)
            if topic.findings and all(finding.waiver for finding in topic.findings):
                markup.topic.set("TopicStatus", "Closed")
            elif _is_done(markup):  # a reviewer's word holds for the result that was reviewed, and not for a new one
                markup.topic.set("TopicStatus", "Open")
                kind = "reopened"
            self.changes[kind].append(title)
        self._files[f"{folder}/markup.bcf"] = serialised(markup.root)

    def _reword(self, markup: Markup, topic: Topic, description: Text, is_news: bool) -> list[str]:
        """What a reviewer wrote in the title or description stays, until a new result moves it to our comment."""
        old, say = {tag: markup.part(tag).text or "" for tag in _EARLIER}, self._say
        comments = (comment.findtext("Comment", "") for comment in our_comments(markup))
        replaced = []
        for tag, new, is_edited in (
            ("Title", topic.title(say), is_edited_title(old["Title"], topic.heading)),
            ("Description", clean(say(description)), is_edited_description(old["Description"], description, comments)),
        ):
            if is_edited and is_news:
                replaced.append(say(labelled(_EARLIER[tag], old[tag])))
            if is_news or not is_edited:
                markup.part(tag).text = new
        return replaced

    def _describe(self, markup: Markup, topic: Topic) -> tuple[str, str, Text]:
        """It returns the state of the findings in any language, the comment on them, and the description."""
        worst, say, findings = topic.worst, self._say, topic.findings
        source = msg("{standard} {clause}.", standard=worst.standard, clause=worst.clause)
        asked = sentences(*(term(each.text) for each in self._results.questions if each.id in worst.depends_on))
        description = sentences(source, advice(worst), asked and labelled(msg("It hangs on"), asked))
        markup.topic.set("TopicType", "Error" if worst.status == "fail" else "Warning")
        has_storeys = len({finding.storey for finding in findings}) > 1
        lines = [say(_line(finding, has_storeys)) for finding in findings[:_MOST_LINES]]
        if len(findings) > _MOST_LINES:
            lines.append(say(msg("And {count} more, in report.html.", count=len(findings) - _MOST_LINES)))
        states = (f"{each.status}{each.bare_message}{each.waiver}" for each in findings)
        return "".join(sorted(states)), "\n".join([*lines, say(worst.formula)]).strip(), description

    def _ask(self, markup: Markup, question: Question) -> tuple[str, str, Text]:
        markup.topic.set("TopicType", "Inquiry")
        lines = [self._say(TO_ANSWER)]
        for option in question.options:
            is_short = len(option.override) <= _LONGEST_OVERRIDE
            lines += ["", self._say(option_words([option]))]
            lines.append(self._say(option.override).strip() if is_short else self._say(msg("They are in report.html.")))
        state = question.text + "".join(f"{option.label}{option.fails}" for option in question.options)
        return state, "\n".join(lines), statements(option_lines(question))

    def finish(self) -> bytes:
        """Close what is fixed. A topic that the run could not check is no proof of that, nor is a trial size."""
        results = self._results
        unchecked = {finding.rule for finding in results.findings if finding.status == "not_checked"}
        for folder in (each for each in self._earlier.selected if each not in self._flagged):
            markup = self._markups[folder]
            is_checked = is_analysed(results) and markup.labels and unchecked.isdisjoint(markup.labels)
            text = FIXED if is_checked else UNKNOWN
            text = ANSWERED if QUESTION in markup.labels else text
            if self._mark and text != UNKNOWN and not self._is_answered(folder):
                self._leave_open(markup)
            elif self._is_news(markup, text, self._say(text)):
                self._comment(markup, text, self._say(text), None)
                if text != UNKNOWN:
                    markup.topic.set("TopicStatus", "Closed")
                    self.changes["fixed"].append(markup.topic.findtext("Title", ""))
            if (index := markup.topic.find("Index")) is not None:
                markup.topic.remove(index)
            self._files[f"{folder}/markup.bcf"] = serialised(markup.root)
        files = {**self._files, "bcf.version": version_file(self._version), **self._lists()}
        places = {folder: place for place, folder in enumerate(dict.fromkeys([*self._flagged, *self._markups]))}
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for folder in places:
                archive.mkdir(folder)
            for name in sorted(files, key=lambda name: places.get(name.rpartition("/")[0], len(places))):
                archive.writestr(name, files[name], zipfile.ZIP_STORED if name.endswith(".png") else None)
        return buffer.getvalue()

    def _is_answered(self, folder: str) -> bool:
        """Whether it is a question that is no longer asked. One that has only ceased to matter may matter again."""
        asked = {self._earlier.folder_of(f"{QUESTION}/{question.id}") for question in self._results.questions}
        return QUESTION in self._markups[folder].labels and folder not in asked

    def _leave_open(self, markup: Markup) -> None:
        words = sentences(term(ONLY_TRIED), self._mark)
        if not _is_done(markup) and self._is_news(markup, str(words), self._say(words)):
            self._comment(markup, str(words), self._say(words), None)

    def _lists(self) -> dict[str, bytes]:
        review, markups = self._earlier.review, list(self._markups.values())
        if self._version == "3.0":
            earlier = review.xml("extensions.xml") if review and "extensions.xml" in review.files else None
            return {"extensions.xml": value_lists(markups, earlier)}
        return {name: widened_schema(markups, review.xml(name))} if review and (name := review.schema_name) else {}

    def _open(self, topic: Topic) -> str:
        subject = topic.subject
        while self._earlier.folder_of(subject):  # its first topic went on with other members
            subject += "+"
        guid = self._earlier.guid(subject)
        projects = ((source.path.name, source.contents.anchors.project_guid) for source in self._results.model.sources)
        files = header(
            self._version,
            ((name, project if IFC_GUID.fullmatch(project) else "") for name, project in projects),
            self._date,
        )
        priority = E.Priority("High" if topic.question or topic.worst.status == "fail" else "Normal")
        root = E.Markup(
            files,
            E.Topic(priority, E.CreationDate(self._date), E.CreationAuthor(AUTHOR), Guid=guid, TopicStatus="Open"),
        )
        self._markups[guid] = Markup(root, self._version)
        self._markups[guid].add_label(topic.label)
        return guid

    def _has_spread(self, folder: str, topic: Topic) -> bool:
        """Like members share one finding, whose words stay the same when one more of them fails."""
        reviewed = self._earlier.selected.get(folder)
        return bool(topic.findings and reviewed and set(filter(IFC_GUID.fullmatch, topic.statuses)) - reviewed)

    def _is_news(self, markup: Markup, state: str, text: str) -> bool:
        """Unless our last comment is of the same state, which its GUID records in any language."""
        ours, taken = our_comments(markup), {comment.get("Guid", "").lower() for comment in markup.comments}
        if not taken:
            return True
        if ours and not is_name_based(ours[-1]):  # a server gave it a GUID of its own, so only the words are left
            quoted = "|".join(words for label in _EARLIER.values() for words in in_each_language(label))
            return clean(text).split() != re.split(quoted, ours[-1].findtext("Comment", ""))[0].split()
        # A higher number is left where a reviewer deleted earlier comments.
        numbers = range(len(ours) - 1, len(ours) + _MOST_DELETED)
        return taken.isdisjoint(_comment_guid(markup, number, state) for number in numbers)

    def _comment(self, markup: Markup, state: str, text: str, view: str | None) -> None:
        count, views = len(our_comments(markup)), [E.Viewpoint(Guid=view)] if view else []
        taken, number = {comment.get("Guid", "").lower() for comment in markup.comments}, count
        while (guid := _comment_guid(markup, number, state)) in taken:
            number += 1
        markup.add_comment(E.Comment(E.Date(self._date), E.Author(AUTHOR), E.Comment(clean(text)), *views, Guid=guid))
        if count:
            markup.part("ModifiedDate").text, markup.part("ModifiedAuthor").text = self._date, AUTHOR


def _comment_guid(markup: Markup, number: int, state: str) -> str:
    return str(uuid.uuid5(NAMESPACE, clean(f"{markup.topic.get('Guid', '').lower()}/{number}/{state}")))
