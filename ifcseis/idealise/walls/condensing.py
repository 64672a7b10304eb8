"""Like pieces of wall are condensed once: within one model, for all the readings of a check, and for rechecks."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any, TypeVar

from ifcseis.arrays import Floats
from ifcseis.keeping import Shelf
from ifcseis.mechanics.shell import Key, Shell

T = TypeVar("T")
_SHARED: ContextVar[dict[tuple[object, Shell], Any] | None] = ContextVar("shells", default=None)
_KEPT = Shelf(most=40_000)


@contextmanager
def sharing_shells() -> Iterator[None]:
    token = _SHARED.set({})
    try:
        yield
    finally:
        _SHARED.reset(token)


class Condenser:
    def __init__(self) -> None:
        shared = _SHARED.get()
        self._made = {} if shared is None else shared

    def condensed(self, shell: Shell) -> tuple[Floats, Floats]:
        """Its stiffness and gauges. Each part is made from a shell that is stripped of what it does not depend on."""
        from ifcseis.mechanics.meshing.condensation import across, in_plane, on_nodes

        unit = replace(shell, modulus=1.0, poisson=round(shell.poisson, 9))
        stretched = replace(unit, thickness=1.0, keys=tuple(Key(key.s, key.z, grip=key.grip) for key in shell.keys))
        bent = replace(unit, cuts=(), keys=tuple(Key(key.s, key.z) for key in shell.keys))
        return on_nodes(shell, self._once(in_plane, stretched), self._once(across, bent))

    def _once(self, condense: Callable[[Shell], T], shell: Shell) -> T:
        key = condense, shell
        made: T | None = self._made.get(key)
        if made is None:
            made = self._made[key] = _KEPT.kept(lambda: key, lambda: condense(shell))
        return made
