"""Texts side by side, with the punctuation of each language. Empty ones are left out."""

from collections.abc import Callable, Iterable
from functools import cache

from ifcseis.text.catalogues import ENGLISH, translation
from ifcseis.text.messages import Message, Text, in_language, msg

# By their context in the catalogues.
PAIRS = {
    "sentences": "{first} {second}",
    "listing": "{first}, {second}",
    "clauses": "{first}, {second}",
    "statements": "{first}; {second}",
}


class _Joined(Message):
    __slots__ = ()

    def render(self, language: str) -> str:
        parts = self.values["parts"]
        if language != ENGLISH:
            parts = [in_language(part, language) for part in parts]
        return _separator(self.template, language).join([f"{part}" for part in parts])


class _Recased(Message):
    __slots__ = ()

    def render(self, language: str) -> str:
        text = self._filled(self.template, language)
        return str(self.values["change"](text)) if language == ENGLISH else text


@cache
def _separator(context: str, language: str) -> str:
    return (translation(language, PAIRS[context], context) or PAIRS[context]).format(first="", second="")


def _joined(context: str, parts: Iterable[Text]) -> Text:
    present = [part for part in parts if part]
    if len(present) > 1:
        return _Joined(context, {"parts": present})
    return present[0] if present else ""


def sentence_gap(language: str) -> str:
    return _separator("sentences", language)


def sentences(*parts: Text) -> Text:
    return _joined("sentences", parts)


def listing(parts: Iterable[Text]) -> Text:
    """Of names or words."""
    return _joined("listing", parts)


def clauses(parts: Iterable[Text]) -> Text:
    """Parted by commas."""
    return _joined("clauses", parts)


def statements(parts: Iterable[Text]) -> Text:
    """Parted by semicolons."""
    return _joined("statements", parts)


def labelled(label: Text | None, text: Text) -> Text:
    return msg("{label}: {text}", label=label, text=text) if label and text else label or text


def recased(text: Text, change: Callable[[str], str]) -> Text:
    """With its English put through such as `str.lower`."""
    return _Recased("{text}", {"text": text, "change": change})
