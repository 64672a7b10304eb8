"""The pages that come from templates: how they are rendered, the inspection and the starter project file."""

import base64
import json
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined, Template, select_autoescape
from markupsafe import Markup as Html
from pydantic_core import to_json

from ifcseis.model.results import Results
from ifcseis.outputs import digest
from ifcseis.settings.language import language_of, speaker
from ifcseis.settings.vocabulary import STRUCTURAL
from ifcseis.text import (
    Message,
    Text,
    clauses,
    labelled,
    listing,
    numeral,
    plural,
    sentence_gap,
    sentences,
    statements,
    term,
)

if TYPE_CHECKING:
    from ifcseis.outputs.plans import Plan


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("ifcseis.outputs"),
        autoescape=select_autoescape(["html"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        optimized=False,  # folding constants takes longer than it saves in one rendering
    )
    environment.filters.update(
        number=digest.number,
        term=term,
        png=lambda data: "data:image/png;base64," + base64.b64encode(data).decode(),
        quoted=lambda text: json.dumps(text, ensure_ascii=False).replace("\x7f", " "),
        one_line=lambda text: "".join(char if char.isprintable() else " " for char in text),
    )
    environment.globals.update(
        disclaimer=digest.DISCLAIMER,
        counted=digest.counted,
        differs_from_model=digest.differs_from_model,
        **{each.__name__: each for each in (clauses, labelled, listing, numeral, sentences, statements, term)},
        first_questions=digest.first_questions,
        more_questions=digest.more_questions,
        option_label=digest.option_label,
        option_words=digest.option_words,
        weighty_assumptions=digest.weighty_assumptions,
        role_totals=digest.role_totals,
        site_words=digest.site_words,
    )
    return environment


@cache
def templates_of(package: str) -> Environment:
    """Another package's templates, which may extend ours."""
    return _environment().overlay(loader=ChoiceLoader([PackageLoader(package), PackageLoader("ifcseis.outputs")]))


def compile_templates(*names: str) -> None:
    for name in names:
        _environment().get_template(name)


def render(template: str | Template, **context: object) -> bytes:
    return _environment().get_template(template).render(**context).encode("utf-8", "replace")


class _Inserts:
    """Megabytes of scripts and data go into a page as bytes, after its template, which would copy them many times."""

    _MARK = Html("<insert/>")  # no text can forge it, since texts are escaped

    def __init__(self) -> None:
        self._parts: list[bytes] = []

    def verbatim(self, part: bytes) -> Html:
        self._parts.append(part)
        return self._MARK

    def json(self, data: object) -> Html:
        return self.verbatim(to_json(data).replace(b"<", b"\\u003c"))  # so that no name can end the script element

    def put_into(self, text: bytes) -> bytes:
        between = text.split(self._MARK.encode(), len(self._parts))
        return b"".join(chain.from_iterable(zip(between, [*self._parts, b""], strict=True)))


def page(template: str | Template, lang: str, **context: object) -> bytes:
    """In a template, `say` takes a text, or a template with its values."""
    speak = speaker(lang)

    def say(text: Text, /, **values: object) -> str:
        return speak(Message(str(text), values) if values else text)

    inserts, code = _Inserts(), language_of(lang)
    return inserts.put_into(render(template, lang=code, say=say, gap=sentence_gap(code), insert=inserts, **context))


def inspection_html(results: Results, plans: Sequence["Plan"], lang: str) -> bytes:
    return page("inspect.html", lang, results=results, plans=plans)


def project_toml(results: Results, lang: str) -> bytes:
    """Everything is commented out, so that a guess never turns into the user's statement by itself."""
    roles = (*STRUCTURAL, "infill", "partition")
    types = Counter(
        (e.product.type_name or e.product.ifc_class, e.role, e.material.label)
        for e in results.model.elements
        if e.role in roles
    )
    return page("project.toml", lang, results=results, types=types.most_common(25), elements=_elements)


def _elements(count: int) -> Text:
    return plural("{count} element", "{count} elements", count)
