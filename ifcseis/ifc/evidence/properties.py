"""Properties of every form, and the widths of layers that come as quantities."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ifcseis.ifc.entities import value_of
from ifcseis.ifc.units import Units, factor_of
from ifcseis.model.records import Clue

_TRUE, _FALSE = {"true", "t", "yes", "1", "是"}, {"false", "f", "no", "0", "否"}
_CONCRETE_CLASSES = {str(grade) for grade in range(15, 85, 5)}

Widths = tuple[tuple[str, float], ...]  # in m by the name of a layer; the whole element's has no name


@dataclass
class Evidence:
    """What one set of properties or quantities says."""

    load_bearing: bool | None = None
    clues: list[Clue] = field(default_factory=list)
    widths: Widths = ()
    inputs: dict[str, Any] = field(default_factory=dict)


def text_of(value: Any) -> str:
    return value.strip() if isinstance(value, str) else ""


class Properties:
    def __init__(self, kinds: Mapping[str, str], units: Units) -> None:
        self._kinds, self._units = kinds, units

    def read(self, properties: Iterable[Any] | None, is_input: bool = False) -> Evidence:
        evidence = Evidence()
        for entry in _simple(properties):
            name = text_of(entry.get_argument(0))
            kind = "input" if is_input else self._kinds.get(name.casefold())
            if not kind or not (values := _values_of(entry)):
                continue
            if kind == "input":
                evidence.inputs[name] = values[0]
            elif kind != "load_bearing":
                unit = value_of(value_of(entry, "EnumerationReference", entry), "Unit")
                evidence.clues += (clue for value in values for clue in self.clues(kind, value, unit))
            elif (flag := str(values[0]).lower()) in _TRUE | _FALSE:
                evidence.load_bearing = flag in _TRUE
        return evidence

    def clues(self, kind: str, value: Any, unit: Any = None) -> list[Clue]:
        """A strength may be written as text, and a grade as a number."""
        if kind == "grade" and (bare := str(value).removesuffix(".0")) in _CONCRETE_CLASSES:
            return [Clue("strength", megapascals=float(bare))]
        if kind in ("material", "grade"):
            return [Clue(kind, str(value))]
        if isinstance(value, str):
            with suppress(ValueError):
                value = float(value.replace(",", "."))
        if isinstance(value, str):
            return [Clue("grade", value)]
        if isinstance(value, bool) or not isinstance(value, float | int) or not value > 0:  # zero stands for unset
            return []
        return [Clue(kind, megapascals=round(self._megapascals(value, unit), 1))]

    def _megapascals(self, value: float, unit: Any) -> float:
        """With no unit of its own, a figure that no material has in the file's unit is in MPa or Pa."""
        converted = self._units.megapascals(value, unit)
        if unit is None and converted < 1 <= value < 1e3:
            return value
        return value / 1e6 if unit is None and converted >= 1e6 else converted

    def widths(self, quantities: Iterable[Any] | None) -> Evidence:
        """Reference View has no layer sets. It gives each layer a complex quantity, named as its constituent is."""
        found = []
        for quantity in quantities or ():
            is_layer = quantity.is_a("IfcPhysicalComplexQuantity")
            for part in (quantity.HasQuantities or ()) if is_layer else (quantity,):
                if part.is_a("IfcQuantityLength") and text_of(part.Name).casefold() in ("width", "thickness"):
                    width = (part.LengthValue or 0.0) * (factor_of(part.Unit) if part.Unit else self._units.length)
                    found.append((text_of(quantity.Name) if is_layer else "", width))
                    break
        return Evidence(widths=tuple(found) if any(name for name, _ in found) else ())


def _simple(properties: Iterable[Any] | None) -> Iterator[Any]:
    """Each property, and then those inside complex ones, which a damaged file may nest in a ring."""
    waiting, opened = list(properties or ()), set()
    for entry in waiting:
        if entry.is_a() != "IfcComplexProperty":
            yield entry
        elif entry.id() not in opened:
            opened.add(entry.id())
            waiting.extend(entry.HasProperties or ())


def _values_of(entry: Any) -> list[Any]:
    """Of a range, only the least value is sure. A table gives no one value."""
    kind = entry.is_a()
    if kind == "IfcPropertyReferenceValue":
        target = entry.PropertyReference
        values = [value_of(target, "Name")]
    else:
        if kind in ("IfcPropertyEnumeratedValue", "IfcPropertyListValue"):
            wrapped = entry.get_argument(2) or ()
        elif kind == "IfcPropertyBoundedValue":
            wrapped = (entry.LowerBoundValue or value_of(entry, "SetPointValue"),)
        else:
            wrapped = (value_of(entry, "NominalValue"),)
        values = [value_of(value, "wrappedValue") for value in wrapped]
    stripped = (value.strip() if isinstance(value, str) else value for value in values)
    return [value for value in stripped if value not in (None, "")]
