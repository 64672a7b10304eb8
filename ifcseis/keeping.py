"""What one check leaves for the next, in the workbench. Elsewhere nothing is kept.

A value is found again only under a key that holds all that it was made from, so there is nothing to invalidate.
"""

import hashlib
import pickle
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, TypeVar, cast

T = TypeVar("T")
_IN_USE: ContextVar["Store | None"] = ContextVar("store", default=None)


@dataclass(frozen=True, eq=False)
class Shelf:
    """For values of one kind, of which it holds at `most` so many. One that is not `shared` serves once in a check."""

    most: int
    shared: bool = True

    def kept(self, key: Callable[[], Hashable], make: Callable[[], T]) -> T:
        """The value that was made under an equal key, or else a new one."""
        if (store := _IN_USE.get()) is None:
            return make()
        own, name = store.contents[self], key()
        if name in own.used:
            return cast(T, own.used[name]) if self.shared else make()
        if name in own.waiting:
            own.used[name] = own.waiting.pop(name)
            return cast(T, own.used[name])
        if len(own.used) == self.most:
            return make()
        if len(own.used) + len(own.waiting) == self.most:
            own.waiting.popitem()  # first, so that the old and the new are never in memory together
        own.used[name] = value = make()
        return value


@dataclass
class _Contents:
    used: dict[Hashable, Any] = field(default_factory=dict)  # since the last check ended
    waiting: dict[Hashable, Any] = field(default_factory=dict)


class Store:
    def __init__(self) -> None:
        self.contents: dict[Shelf, _Contents] = defaultdict(_Contents)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _IN_USE.set(self)
        try:
            yield
        finally:
            _IN_USE.reset(token)

    @contextmanager
    def for_check(self) -> Iterator[None]:
        """A check that ends clears each shelf that it used of the rest. One that is stopped drops nothing."""
        try:
            with self.in_use():
                yield
            for own in self.contents.values():
                if own.used:
                    own.waiting = {}
        finally:
            for own in self.contents.values():
                own.used, own.waiting = {}, own.used | own.waiting


def is_keeping() -> bool:
    return _IN_USE.get() is not None


def fingerprint(*values: object) -> bytes:
    """A key for plain data and arrays, which differs if any bit of them does."""
    digest = hashlib.sha256()
    pickler = pickle.Pickler(SimpleNamespace(write=digest.update), protocol=5)
    pickler.fast = True  # or it would also tell whether equal parts are one object
    pickler.dump(values)
    return digest.digest()
