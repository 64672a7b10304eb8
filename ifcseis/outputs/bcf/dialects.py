"""Where BCF 2.1 and 3.0 differ, and the XML that both share."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from lxml import etree
from lxml.builder import E

_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
# The order that both schemas give to the children of a topic.
_TOPIC_ORDER = (
    *("ReferenceLinks", "ReferenceLink", "Title", "Priority", "Index", "Labels", "CreationDate", "CreationAuthor"),
    *("ModifiedDate", "ModifiedAuthor", "DueDate", "AssignedTo", "Stage", "Description", "BimSnippet"),
    *("DocumentReferences", "DocumentReference", "RelatedTopics", "RelatedTopic", "Comments", "Viewpoints"),
)
Version = Literal["2.1", "3.0"]
_VERSION = re.compile(r"\D*(\d+)(?:[.,_](\d+))?(?:\.\d+)*\s*")
# A project's lists of values: the group and the item in 3.0, the type in 2.1, and where a markup uses one.
_LISTS = (
    ("TopicTypes", "TopicType", "TopicType", "Topic/@TopicType"),
    ("TopicStatuses", "TopicStatus", "TopicStatus", "Topic/@TopicStatus"),
    ("Priorities", "Priority", "Priority", "Topic/Priority/text()"),
    ("TopicLabels", "TopicLabel", "TopicLabel", "Topic/Labels//text()"),
    ("Users", "User", "UserIdType", "(.//AssignedTo | .//CreationAuthor | .//ModifiedAuthor | .//Author)/text()"),
    ("SnippetTypes", "SnippetType", "SnippetType", "Topic/BimSnippet/@SnippetType"),
    ("Stages", "Stage", "Stage", "Topic/Stage/text()"),
)
_XSD = "{http://www.w3.org/2001/XMLSchema}"


def version_in(words: str) -> str:
    """As the schemas write it: 3, 3.0.0 and v3.0 are all 3.0."""
    return f"{found[1]}.{found[2] or 0}" if (found := _VERSION.fullmatch(words)) else words.strip()


def clean(text: str) -> str:
    return _NOT_XML.sub(" ", text)


def serialised(root: Any) -> bytes:
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))


@dataclass(frozen=True)
class Markup:
    """The markup of one topic, edited in place so that whatever a viewer added to it stays."""

    root: Any
    version: str

    @property
    def topic(self) -> Any:
        return self.root.find("Topic")

    @property
    def labels(self) -> list[str]:
        return [label.strip() for label in self.topic.xpath("Labels/text() | Labels/Label/text()") if label.strip()]

    @property
    def comments(self) -> list[Any]:
        return list(self.root.xpath("Comment | Topic/Comments/Comment"))

    @property
    def viewpoints(self) -> list[Any]:
        return list(self.root.xpath("Viewpoints | Topic/Viewpoints/ViewPoint"))

    def part(self, tag: str) -> Any:
        """A child of the topic, made in its right place if it is missing."""
        if (found := self.topic.find(tag)) is None:
            earlier = _TOPIC_ORDER[: _TOPIC_ORDER.index(tag)]
            self.topic.insert(sum(child.tag in earlier for child in self.topic), found := E(tag))
        return found

    def add_label(self, label: str) -> None:
        if self.version == "3.0":
            self.part("Labels").append(E.Label(label))
        elif (first := self.part("Labels")).text:
            first.addprevious(E.Labels(label))
        else:
            first.text = label

    def add_comment(self, comment: Any) -> None:
        if self.version == "3.0":
            self.part("Comments").append(comment)
        else:
            (self.comments or [self.topic])[-1].addnext(comment)

    def add_first_viewpoint(self, guid: str) -> None:
        files = E.Viewpoint("viewpoint.bcfv"), E.Snapshot("snapshot.png")
        if self.version == "3.0":
            self.part("Viewpoints").insert(0, E.ViewPoint(*files, Guid=guid))
        else:
            (self.comments or [self.topic])[-1].addnext(E.Viewpoints(*files, Guid=guid))


def header(version: str, files: Iterable[tuple[str, str]], date: str) -> Any:
    """`files` are names, each with its project's GlobalId if that is valid."""
    external = {"IsExternal" if version == "3.0" else "isExternal": "true"}
    entries = [
        E.File(E.Filename(clean(name)), E.Date(date), **external, **({"IfcProject": guid} if guid else {}))
        for name, guid in files
    ]
    return E.Header(E.Files(*entries)) if version == "3.0" else E.Header(*entries)


def version_file(version: str) -> bytes:
    return serialised(E.Version(*[E.DetailedVersion(version)] * (version != "3.0"), VersionId=version))


def value_lists(markups: Sequence[Markup], earlier: Any | None) -> bytes:
    """3.0 must list every type, status, priority, label and user that its topics use, beside any `earlier` lists."""
    lists = []
    for group, tag, _, path in _LISTS:
        values = [*(earlier.xpath(f"{group}/{tag}/text()") if earlier is not None else ()), *_used(markups, path)]
        if tag == "TopicStatus":
            values += ["Open", "Closed"]
        lists.append(E(group, *(E(tag, value) for value in dict.fromkeys(map(str, values)))))
    return serialised(E.Extensions(*lists))


def widened_schema(markups: Sequence[Markup], schema: Any) -> bytes:
    """In 2.1 a project may restrict those values by a schema. Its lists gain what the topics use."""
    for _, _, name, path in _LISTS:
        for restriction in schema.iterfind(f".//{_XSD}simpleType[@name='{name}']/{_XSD}restriction"):
            listed = {each.get("value") for each in restriction}
            for value in dict.fromkeys(value for value in _used(markups, path) if value not in listed):
                etree.SubElement(restriction, f"{_XSD}enumeration", value=value)
    return serialised(schema)


def _used(markups: Sequence[Markup], path: str) -> Iterator[str]:
    return (str(value) for markup in markups for value in markup.root.xpath(path) if value.strip())
