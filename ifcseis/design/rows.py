"""Records whose fields are arrays with a row for each member, and the ways from all members to one and back.

A record is a tuple or a dataclass, and may hold other records. A field that is no array is the same for all.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import Enum
from functools import wraps
from itertools import chain
from operator import attrgetter
from string import Formatter
from typing import Any, Generic, TypeVar

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints, Objects, Values, objects
from ifcseis.text import Message, Text

R = TypeVar("R")
T = TypeVar("T")
_PLAIN = str | float | int | Enum


class Later:
    """A text that a function words from one member's values, for the few members whose text is ever read."""

    __slots__ = ("arguments", "function")

    def __init__(self, function: Callable[..., Text], *arguments: Values) -> None:
        self.function, self.arguments = function, arguments


# The same for all members; a Later; a `msg` or `symbols` with arrays among its values; or an array that holds a text
# or a Later for each.
Texts = Text | Later | Objects


def at_row(values: Values, row: int) -> Any:
    """One member's own number, text or record."""
    if type(values) is np.ndarray:
        own = values.item(row)
        return at_row(own, row) if type(own) is Later else own
    if isinstance(values, Message):
        if not values.values:
            return values
        return type(values)(values.template, {name: at_row(each, row) for name, each in values.values.items()})
    if isinstance(values, _PLAIN):
        return values
    if type(values) is Later:
        return values.function(*[at_row(each, row) for each in values.arguments])
    return _mapped(lambda each: at_row(each, row), values) if _is_record(values) else values


def varying_parts(text: Values, spec: str = "") -> Iterator[Callable[[int], Hashable]]:
    """Each gives, for a row, one part of a text as it is shown. Rows whose parts are all equal have the same text."""
    if isinstance(text, Message):
        for _, name, own_spec, _ in Formatter().parse(text.template) if text.values else ():
            if name:
                yield from varying_parts(text.values[name], own_spec or "")
    elif isinstance(text, np.ndarray) and text.dtype != object:
        yield lambda row: format(text.item(row), spec)
    elif isinstance(text, np.ndarray | Later):
        yield lambda row: at_row(text, row)


def worded(function: Callable[..., Text], *columns: Values) -> Objects:
    """A text for each row that keeps its own values, so that the rows may be taken in any other order."""
    lists = [column.tolist() for column in np.broadcast_arrays(*columns)]
    return objects([Later(function, *own) for own in zip(*lists, strict=True)])


def gathered(items: Sequence[object], name: str, dtype: type = float) -> Values:
    """An attribute of each, which may be dotted."""
    return np.fromiter(map(attrgetter(name), items), dtype, len(items))


def gathered_rows(items: Sequence[object], name: str, width: int) -> Floats:
    """(items, width): an attribute that is a tuple of numbers."""
    return np.fromiter(chain.from_iterable(map(attrgetter(name), items)), float).reshape(-1, width)


class Kinds(Generic[T]):
    """Members that are alike share the work. Each one's key holds all that the work depends on."""

    def __init__(self, items: Sequence[T], keys: Iterable[Hashable]) -> None:
        firsts: dict[Hashable, int] = {}
        first_alike = np.fromiter(map(firsts.setdefault, keys, range(len(items))), int, len(items))
        self._examples = [items[row] for row in firsts.values()]
        self._places = np.searchsorted(list(firsts.values()), first_alike)

    def each(self, function: Callable[[T], Any]) -> Values:
        """The array, or the record of arrays, of what a function gives for each member. There must be one at least."""
        return taken(_mapped(_as_array, *map(function, self._examples)), self._places)


def tabulated(function: Callable[..., Any], *columns: Values) -> Values:
    """What a function of plain values gives for each row of some lists or arrays."""
    rows = list(zip(*(own.tolist() if isinstance(own, np.ndarray) else own for own in columns), strict=True))
    return Kinds(rows, rows).each(lambda row: function(*row))


def stacked(records: Sequence[R]) -> R:
    """The record of all, from those of each."""
    return Kinds(records, map(id, records)).each(lambda record: record)


def once_for_all(method: Callable[..., R]) -> Callable[..., R]:
    """For a method that works out all members, of which each then asks for its own row."""

    @wraps(method)
    def recall(self: object, *arguments: Hashable) -> R:
        known, key = vars(self).setdefault("_known", {}), (method, arguments)
        if key not in known:
            known[key] = method(self, *arguments)
        return known[key]

    return recall


def spread(record: R, count: int) -> R:
    """With an array of its own in every field."""
    return _mapped(lambda own: np.full(count, own, object if isinstance(own, str) else None), record)


def taken(record: R, rows: Ints | Bools) -> R:
    """Some of its rows. Where an array has more axes, the members run along the last."""
    return _mapped(lambda own: own[..., rows] if isinstance(own, np.ndarray) else own, record)


def chosen(condition: Bools, record: R, otherwise: R) -> R:
    return _mapped(lambda own, other: np.where(condition, own, other), record, otherwise)


def joined(*records: R) -> R:
    return _mapped(lambda *own: np.concatenate(own), *records)


def greatest_by(key: Values, options: R) -> R:
    """For each member, the option with the greatest key; of equals, the first. Arrays are (options, members)."""
    best, members = key.argmax(axis=0), np.arange(key.shape[1])
    return _mapped(lambda own: np.broadcast_to(own, key.shape)[best, members], options)


def as_options(options: Sequence[R]) -> R:
    """For `greatest_by`. Each record has the members' arrays for one option, or (options, members) for several."""
    return _mapped(lambda *own: np.vstack(own), *options)


def first_greatest(values: Values, starts: Ints) -> Ints:
    """The row of the greatest value in each run of rows; of equals, the first."""
    counts, rows = np.diff(starts, append=len(values)), np.arange(len(values))
    is_less = values < np.repeat(np.maximum.reduceat(values, starts), counts)
    return np.minimum.reduceat(np.where(is_less, len(values), rows), starts)


def _as_array(*values: object) -> Values:
    return objects(values) if isinstance(values[0], str | Message) else np.array(values)


def _is_record(value: object) -> bool:
    return isinstance(value, tuple) or hasattr(type(value), "__dataclass_fields__")


def _mapped(function: Callable[..., Any], *records: Any) -> Any:
    """The record whose every field is a function of that field in each of the records."""
    first = records[0]
    if type(first) is np.ndarray or not _is_record(first):
        return function(*records)
    if isinstance(first, tuple):
        parts = [_mapped(function, *own) for own in zip(*records, strict=True)]
        return tuple(parts) if type(first) is tuple else type(first)(*parts)
    names = first.__dataclass_fields__
    return type(first)(*[_mapped(function, *[getattr(record, name) for record in records]) for name in names])
