"""Records whose texts are exactly `str`, as programs expect, with their messages kept aside for the writers."""

from collections.abc import Mapping, Sequence
from typing import Any

from ifcseis.text.messages import English

Wording = Mapping[tuple[str, str], English]  # by a field's name and its text
_SIMPLE = {str, float, int, bool, dict, type(None)}


def make_plain(record: Any, wording: dict[tuple[str, str], English]) -> None:
    """Change a dataclass in place, with those within it, and gather what is taken out."""
    _make_plain(record, wording, {})


def _make_plain(record: Any, wording: dict[tuple[str, str], English], plain: dict[str, str]) -> None:
    """Equal texts become one string."""
    values = vars(record)
    for name, value in values.items():
        if (kind := type(value)) in _SIMPLE:
            continue
        if kind is English:
            text = values[name] = plain.get(value) or plain.setdefault(value, str(value))
            wording[name, text] = value
        else:
            for inner in _records_in(value):
                _make_plain(inner, wording, plain)


def with_messages(value: Any, wording: Wording, name: str = "") -> Any:
    """A copy that has them again."""
    if isinstance(value, str):
        return wording.get((name, value), value)
    if not _records_in(value):
        return value
    if isinstance(value, tuple):
        return tuple(with_messages(inner, wording) for inner in value)
    other = object.__new__(type(value))
    vars(other).update({key: inner and with_messages(inner, wording, key) for key, inner in vars(value).items()})
    return other


def _records_in(value: Any) -> Sequence[Any]:
    """A dataclass itself, or those of a tuple."""
    items = value if type(value) is tuple else (value,)
    return items if items and hasattr(items[0], "__dataclass_fields__") else ()
