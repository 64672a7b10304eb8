"""Measuring many things in one pass, since a call to numpy or shapely costs about as much for one as for a hundred."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, cast, overload

import numpy as np

from ifcseis.arrays import Ints

Thing = TypeVar("Thing")
Value = TypeVar("Value")

_BATCH = 1000  # bounds the memory of one pass
_REMEMBERED = 2000


class lazy(Generic[Thing, Value]):
    """A cached property without the lock that Python 3.11 takes, which costs more than most values do."""

    def __init__(self, find: Callable[[Thing], Value]) -> None:
        self._find, self._name, self.__doc__ = find, find.__name__, find.__doc__

    def __get__(self, thing: Thing, owner: type) -> Value:
        if thing is None:
            return cast(Value, self)
        setattr(thing, self._name, value := self._find(thing))
        return value

    if TYPE_CHECKING:

        def __set__(self, thing: Thing, value: Value) -> None: ...


class WithLazyValues:
    """Gives room for `lazy` values to a class with slots, which make a pass over thousands of its objects quicker."""


class BulkProperty(Generic[Thing, Value]):
    """A cached property whose function takes many objects. `Owner.name.of(objects)` works it out for them all."""

    def __init__(self, measure: Callable[[Sequence[Thing]], Iterable[Value]]) -> None:
        self._measure = measure

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, thing: None, owner: type) -> Self: ...

    @overload
    def __get__(self, thing: object, owner: type) -> Value: ...

    def __get__(self, thing: Any, owner: type) -> Any:
        return self if thing is None else self.of([thing])[0]

    def of(self, things: Sequence[Thing]) -> list[Value]:
        name = self._name
        missing = [thing for thing in dict.fromkeys(things) if name not in vars(thing)]
        for first in range(0, len(missing), _BATCH):
            batch = missing[first : first + _BATCH]
            for thing, value in zip(batch, self._measure(batch), strict=True):
                setattr(thing, name, value)
        return [getattr(thing, name) for thing in things]


def remembered(function: Callable[..., Value]) -> Callable[..., Value]:
    """Keeps the latest answers of a function of figures and floats, by which objects the figures are.

    Typical storeys share their figures, so they ask the same again, and comparing coordinates would cost too much.
    """
    answers: dict[tuple[int | str, ...], tuple[Value, Any]] = {}

    @wraps(function)
    def recall(*arguments: Any) -> Value:
        key = tuple([each.hex() if isinstance(each, float) else id(each) for each in arguments])
        if (known := answers.get(key)) is None:
            if len(answers) >= _REMEMBERED:
                answers.clear()
            known = answers[key] = function(*arguments), arguments  # which keeps their ids theirs
        return known[0]

    return recall


def owners(counts: Sequence[int] | Ints) -> Ints:
    """For lists of these lengths laid end to end, the list that each item came from."""
    return np.repeat(np.arange(len(counts)), counts)


def ranges(firsts: Ints, counts: Ints) -> Ints:
    """So many whole numbers from each of `firsts`, laid end to end."""
    return np.arange(counts.sum()) + np.repeat(firsts - np.cumsum(counts) + counts, counts)


def split(items: list[Value], counts: Iterable[int]) -> list[list[Value]]:
    """Back into lists of these lengths."""
    lists, first = [], 0
    for count in counts:
        lists.append(items[first : first + count])
        first += count
    return lists
