"""Records whose texts are exactly `str`, as programs expect, with their messages kept aside for the writers."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any, TypeVar

from ifcseis.text.messages import English

R = TypeVar("R")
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


def plain_records(kind: type[R], wording: dict[tuple[str, str], English], **columns: Sequence[Any]) -> tuple[R, ...]:
    """Many dataclasses, as `make_plain` would leave them, from a column for each field. They hold no others."""
    names, records = [each.name for each in fields(kind)], []  # type: ignore[arg-type]
    for row in zip(*(_plain_column(name, columns[name], wording) for name in names), strict=True):
        record = object.__new__(kind)  # the `__init__` of a frozen class takes twice as long
        vars(record).update(zip(names, row, strict=True))
        records.append(record)
    return tuple(records)


def _plain_column(name: str, column: Sequence[Any], wording: dict[tuple[str, str], English]) -> Sequence[Any]:
    worded = {value: value for value in column if type(value) is English}
    plain = {value: str(value) for value in worded}
    wording.update({(name, plain[value]): value for value in worded.values()})
    return list(map(plain.get, column, column)) if plain else column


def with_messages(values: Mapping[str, Any], wording: Wording) -> dict[str, Any]:
    """The fields of a dataclass, with their messages again. Those within it are copied."""
    found = dict(values)
    for name, value in values.items():
        if not value:
            continue
        if (kind := type(value)) is str:
            found[name] = wording.get((name, value), value)
        elif kind not in _SIMPLE and (records := _records_in(value)):
            copies = tuple(_copy_with_messages(record, wording) for record in records)
            found[name] = copies if kind is tuple else copies[0]
    return found


def _copy_with_messages(record: R, wording: Wording) -> R:
    other = object.__new__(type(record))
    vars(other).update(with_messages(vars(record), wording))
    return other


def _records_in(value: Any) -> Sequence[Any]:
    """A dataclass itself, or those of a tuple."""
    items = value if type(value) is tuple else (value,)
    return items if items and hasattr(items[0], "__dataclass_fields__") else ()
