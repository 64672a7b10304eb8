"""The file's units, as factors to SI."""

import math
from collections.abc import Collection
from typing import Any

from ifcopenshell.util.unit import get_prefix_multiplier

from ifcseis.ifc.entities import value_of

_POWERS = {"AREAUNIT": 2, "VOLUMEUNIT": 3}


def factor_of(unit: Any) -> float:
    if unit.is_a("IfcSIUnit"):
        gram = 1e-3 if unit.UnitType == "MASSUNIT" else 1.0
        return float(gram * get_prefix_multiplier(unit.Prefix) ** _POWERS.get(unit.UnitType, 1))
    if unit.is_a("IfcConversionBasedUnit"):
        measure = unit.ConversionFactor
        return float(measure.ValueComponent.wrappedValue * factor_of(measure.UnitComponent))
    factor = 1.0
    for element in value_of(unit, "Elements") or ():
        factor *= factor_of(element.Unit) ** element.Exponent
    return factor


def _size_of(unit: Any) -> float | None:
    """None for a unit that says nothing of its size, or something impossible."""
    try:
        factor = math.nan if unit.is_a("IfcContextDependentUnit") else factor_of(unit)
    except (AttributeError, TypeError):
        return None
    return float(f"{factor:.15g}") if 0 < factor < math.inf else None


def _sizes(units: Collection[Any], unit_type: str) -> list[float]:
    sizes = (_size_of(unit) for unit in units if value_of(unit, "UnitType") == unit_type)
    return list(dict.fromkeys(size for size in sizes if size))


def _assigned_by(context: Any) -> tuple[Any, ...]:
    return tuple(value_of(context.UnitsInContext, "Units") or ())


class Units:
    """Those of the project. `length` is provisional unless the file has just one of `assigned_lengths`."""

    def __init__(self, model: Any) -> None:
        of_projects = [units for project in model.by_type("IfcProject") if (units := _assigned_by(project))]
        self._units = next(iter(of_projects), ())
        self._assigned = {value_of(unit, "UnitType"): unit for unit in self._units}
        self._factors: dict[str, float] = {}
        self.assigned_lengths = _sizes(self._units, "LENGTHUNIT")
        self.defined_lengths = _sizes(model.by_type("IfcNamedUnit"), "LENGTHUNIT")
        self.other_projects_lengths = _sizes([unit for units in of_projects[1:] for unit in units], "LENGTHUNIT")
        libraries = model.by_type("IfcProjectLibrary") if model.schema != "IFC2X3" else ()
        self.library_lengths = _sizes([unit for each in libraries for unit in _assigned_by(each)], "LENGTHUNIT")
        self.length = next(iter(self.assigned_lengths), 1.0)
        self.angle = next(reversed(_sizes(self._units, "PLANEANGLEUNIT")), None)

    def assigned_except(self, unit_types: Collection[str]) -> list[Any]:
        return [unit for unit in self._units if value_of(unit, "UnitType") not in unit_types]

    def factor(self, unit_type: str, otherwise: float) -> float:
        if unit_type not in self._factors and unit_type in self._assigned:
            self._factors[unit_type] = factor_of(self._assigned[unit_type])
        return self._factors.get(unit_type, otherwise)

    def megapascals(self, value: float, unit: Any) -> float:
        converted = value * (factor_of(unit) if unit else self.factor("PRESSUREUNIT", 1.0)) / 1e6
        # Exporters often write MPa whatever unit they declare; no material is as weak as a kilopascal.
        return converted if converted >= 1e-3 else value
