"""Telling our words from a reviewer's, where a tool has kept no sign of who wrote them."""

import re
from collections.abc import Iterable
from functools import cache

from ifcseis.outputs.bcf.dialects import clean
from ifcseis.settings.vocabulary import FLAGGED
from ifcseis.text import Text, labelled, msg, rendered, term, translatable

FIXED = translatable("This is no longer flagged.")
ANSWERED = translatable("This is answered, or no longer matters.")
UNKNOWN = translatable("This could not be checked in the latest run, so it stays as it was.")
ONLY_TRIED = translatable("This is not flagged at the trial sizes. It stays open until the model has them.")
TO_ANSWER = translatable("To answer, copy an option's lines to the end of the project file.")
_LANGUAGES = ("en", "zh")
_SENTENCE_END = re.compile(r"(?<=[.?;])\s+|(?<=[。？；])")


def as_title(words: str) -> str:
    return clean(words).replace("<", "‹").replace(">", "›")


def in_each_language(text: Text) -> list[str]:
    return [rendered(text, language=language) for language in _LANGUAGES]


def rule_in(title: str) -> str:
    """A title without its storeys."""
    return re.split(r"(?<=[)）])[:：,，]", title.strip(), maxsplit=1)[0]


@cache
def _our_comments() -> re.Pattern[str]:
    whole = (
        words for text in (FIXED, ANSWERED, UNKNOWN, ONLY_TRIED, TO_ANSWER) for words in in_each_language(term(text))
    )
    marks = (words[:-1] for status in FLAGGED for words in in_each_language(labelled(term(status), "-")))
    return re.compile(rf"{'|'.join(map(re.escape, whole))}|(?:[^\n:：]*[:：] ?)?(?:{'|'.join(map(re.escape, marks))})")


def reads_as_our_comment(words: str) -> bool:
    return bool(_our_comments().match(words.strip()))


def _shape(words: str) -> str:
    """Without its figures, which change from run to run."""
    return re.sub(r"[\d\s.,]+", "", as_title(words))


def is_edited_title(old: str, new: Text) -> bool:
    """Ours may differ in its storeys, and a reviewer adds words before or after those, or writes another."""
    if not _shape(old):
        return False
    titles = [as_title(words) for words in in_each_language(new)]
    if _shape(old) in map(_shape, titles):
        return False
    return any(title in old for title in titles) or rule_in(old) not in map(rule_in, titles)


def is_edited_description(old: str, new: Text, comments: Iterable[str]) -> bool:
    """Each sentence of ours is like one in today's description, or in one of our comments."""
    if not old:
        return False
    ours = _shape(" ".join([*in_each_language(new), *comments]))
    hangs_on = tuple(in_each_language(msg("It hangs on")))
    return any(
        _shape(each).rstrip(";；。") not in ours and not each.startswith(hangs_on) for each in _SENTENCE_END.split(old)
    )
