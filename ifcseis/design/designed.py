"""What the designs of members have in common, whichever system made them."""

from collections.abc import Sequence
from typing import Protocol

from ifcseis.design.cages import BeamCage, ColumnCage, WallCage
from ifcseis.model.elements import Member
from ifcseis.model.marks import Trace
from ifcseis.model.storeys import Storey


class Designed(Protocol):
    @property
    def members(self) -> Sequence[Member]: ...

    @property
    def storey(self) -> Storey | None: ...


class Traced(Designed, Protocol):
    @property
    def trace(self) -> Trace: ...


class Reinforced(Designed, Protocol):
    @property
    def cage(self) -> BeamCage | ColumnCage | WallCage: ...
