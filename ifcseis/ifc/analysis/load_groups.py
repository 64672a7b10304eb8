"""What kind of load an action is, by the groups and cases that hold it."""

from typing import Any, NamedTuple

from ifcseis.ifc.entities import value_of

_OF_SOURCE = {"DEAD_LOAD_G": "dead", "COMPLETION_G1": "dead", "LIVE_LOAD_Q": "live", "SNOW_S": "snow"}
_OF_TYPE = {"PERMANENT_G": "dead", "VARIABLE_Q": "variable", "EXTRAORDINARY_A": "other"}
_UNSTATED = (None, "NOTDEFINED", "USERDEFINED")


class Nature(NamedTuple):
    kind: str = ""  # dead, live, snow, variable of no stated source, other, or nothing
    factor: float = 1.0
    has_source: bool = False


class LoadGroups:
    def __init__(self) -> None:
        self._natures: dict[int, set[Nature]] = {}

    def factors(self, action: Any) -> dict[str, float]:
        """Each kind that it is of, once, however many cases of that kind hold it."""
        natures = self._above(action)
        if any(nature.has_source for nature in natures):
            natures = {nature for nature in natures if nature.has_source}
        return {nature.kind: nature.factor for nature in sorted(natures) if nature.kind}

    def _above(self, item: Any) -> set[Nature]:
        """Combinations are passed over: their factors are for design, and the code's own are applied later."""
        return {
            nature._replace(factor=nature.factor * value_of(link, "Factor", 1.0))
            for link in item.HasAssignments
            if (group := value_of(link, "RelatingGroup")) and is_load_group(group)
            for nature in self._of_group(group)
        }

    def _of_group(self, group: Any) -> set[Nature]:
        """A case outranks the groups in it, and a source outranks a mere type."""
        if group.id() not in self._natures:
            self._natures[group.id()] = set()  # a damaged file may nest them in a ring
            has_source = group.ActionSource not in _UNSTATED
            kind = _OF_SOURCE.get(group.ActionSource, "other") if has_source else _OF_TYPE.get(group.ActionType, "")
            own, found = Nature(kind, has_source=has_source), set()
            for outer in self._above(group) or {own}:
                surer = outer if outer.has_source or (outer.kind and not has_source) else own
                found.add(surer._replace(factor=outer.factor * (group.Coefficient or 1.0)))
            self._natures[group.id()] = _extremes(found)
        return self._natures[group.id()]


def _extremes(natures: set[Nature]) -> set[Nature]:
    """The least and the greatest factor of each kind, since each way up through the groups may bring another."""
    ordered = sorted(natures)
    return {each for way in (ordered, ordered[::-1]) for each in {(n.kind, n.has_source): n for n in way}.values()}


def is_load_group(group: Any) -> bool:
    return group.is_a("IfcStructuralLoadGroup") and "COMBINATION" not in (group.PredefinedType or "")
