"""A message, and the ways to make and to show one."""

from collections.abc import Callable, Mapping
from typing import Any

from ifcseis.text.catalogues import ENGLISH, translation
from ifcseis.text.figures import filled_from


class Message:
    """A template in the syntax of `str.format`, and its values. A value that is a plain string is never translated.

    It equals its English, so messages that read alike merge.
    """

    __slots__ = ("_english", "_text", "template", "values")

    def __init__(self, template: str, values: Mapping[str, Any]) -> None:
        self.template, self.values = template, values
        self._text: str | None = None
        self._english: English | None = None

    def render(self, language: str) -> str:
        if language == ENGLISH:
            return filled_from(self.template, self.values) if self.values else self.template
        return self._filled(translation(language, self.template) or self.template, language)

    def _filled(self, template: str, language: str) -> str:
        if not self.values:
            return template
        if language == ENGLISH:  # which is how a message formats itself
            return filled_from(template, self.values)
        return filled_from(template, {name: in_language(value, language) for name, value in self.values.items()})

    @property
    def english(self) -> "English":
        if self._english is None:
            self._english = English(self.__format__(""))
            self._english.message = self
        return self._english

    def __format__(self, spec: str) -> str:
        if self._text is None:
            self._text = self.render(ENGLISH)
        return format(self._text, spec) if spec else self._text

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.template, self.values)

    def __str__(self) -> str:
        return self._text or self.__format__("")

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return str(self) == (str(other) if isinstance(other, Message) else other)

    def __hash__(self) -> int:
        return hash(self._text or str(self))


class English(str):
    """The English of a message, for fields that must be strings. It keeps the message, for the other languages."""

    __slots__ = ("message",)
    message: Message

    def __reduce__(self) -> tuple[Any, ...]:
        return english, (self.message,)

    def __deepcopy__(self, memo: object) -> str:
        """So that `dataclasses.asdict` gives plain data."""
        return str(self)


Text = str | Message
Say = Callable[[Text], str]


class _Symbols(Message):
    __slots__ = ()

    def render(self, language: str) -> str:
        return self._filled(self.template, language)


class _Plural(Message):
    __slots__ = ()

    def render(self, language: str) -> str:
        own = self.template if self.values["count"] == 1 else self.values["many"]
        return self._filled(translation(language, self.template) or own, language)


class _Term(Message):
    __slots__ = ()

    def render(self, language: str) -> str:
        return translation(language, self.template, self.values["context"]) or self.template


def msg(template: str, /, **values: object) -> Message:
    """The template must be a literal, or Babel cannot find it."""
    return Message(template, values)


def plural(one: str, many: str, /, count: int, **values: object) -> Message:
    return _Plural(one, {"many": many, "count": count, **values})


def symbols(template: str, /, **values: object) -> Message:
    """A formula or a figure, which reads alike in every language."""
    return _Symbols(template, values)


def term(word: Text, context: str | None = None) -> Text:
    """A fixed word that the catalogues know, such as a role, as a value of another message."""
    return word if isinstance(word, Message | English) else _Term(word, {"context": context})


def translatable(text: str) -> str:
    """Marks for the catalogues a fixed text that must stay a plain string."""
    return text


def english(text: Text) -> str:
    return text.english if isinstance(text, Message) else text


def rendered(text: Text, language: str) -> str:
    """A plain string is translated if the catalogue has all of it."""
    if isinstance(text, Message | English):
        return str(in_language(text, language))
    return translation(language, text) or text


def in_language(value: object, language: str) -> object:
    """A value of a message. Only one that is itself a message is translated."""
    if isinstance(value, English):
        return value if language == ENGLISH else value.message.render(language)
    if isinstance(value, Message):
        return str(value) if language == ENGLISH else value.render(language)
    return value
