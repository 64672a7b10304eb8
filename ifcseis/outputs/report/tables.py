"""The report's tables of a structure. In a template they would take longer to compile than a house takes to check."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup as Html

from ifcseis.model.results import StoreyResult, StructureResult
from ifcseis.outputs.digest import fraction, number
from ifcseis.text import Say, Text, msg

_AXES = Html("x<br>y")
_MOST_MODES = 9
# The head of each column, with the field of a direction and its format.
_INDICATORS = (
    (msg("Shear, kN"), "shear_kN", ".1f"),
    (msg("By hand, kN"), "hand_shear_kN", ".1f"),
    (msg("Shear to weight"), "shear_to_weight", ".2%"),
    (msg("Scale"), "scale_factor", ".2f"),
    (msg("Drift"), "drift", ""),
    (msg("Displacement ratio"), "displacement_ratio", ".2f"),
    (msg("Stiffness, kN/m"), "stiffness_kN_m", ",.0f"),
    (msg("Stiffness ratio"), "stiffness_ratio", ".2f"),
    (msg("Stiffness to weight"), "stiffness_to_weight", ".1f"),
)


class Table(NamedTuple):
    """The heads of its columns of words, then those of its columns of figures, and its rows."""

    left: Sequence[str]
    right: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class StructureTables:
    structure: StructureResult
    say: Say

    def indicators(self) -> Table:
        heads = msg("Height, m"), msg("Weight, kN"), "kN/m²", msg("Mass ratio"), ""
        rows = [
            (
                storey.name,
                number(storey.height_m),
                number(storey.weight_kN, ".0f"),
                number(storey.weight_kN / storey.area_m2, ".1f"),
                number(storey.mass_ratio),
                _AXES,
                *(_both(storey, key, spec) for _, key, spec in _INDICATORS),
            )
            for level in reversed(self.structure.storeys)
            for storey in level.parts or [level]
        ]
        return self._table([msg("Storey")], [*heads, *(head for head, _, _ in _INDICATORS)], rows)

    def wind(self) -> Table:
        rows = [
            (
                storey.name,
                _AXES,
                _both(storey, "wind_shear_kN", ".1f"),
                _two_lines(fraction(storey.x.wind_drift_ratio), fraction(storey.y.wind_drift_ratio)),
            )
            for storey in reversed(self.structure.storeys)
        ]
        return self._table([msg("Storey")], ["", msg("Wind shear, kN"), msg("Drift under wind")], rows)

    def comparisons(self, code: str) -> Table:
        along_x, along_y = self.structure.comparisons[::2], self.structure.comparisons[1::2]
        rows = []
        for level, storey in enumerate(self.structure.storeys):
            earlier = (
                _two_lines(number(x.shears_kN[level], ".0f"), number(y.shears_kN[level], ".0f"))
                for x, y in zip(along_x, along_y, strict=True)
            )
            rows.append((storey.name, _AXES, _both(storey, "shear_kN", ".0f"), *earlier))
        return Table([self.say(msg("Storey"))], ["", code, *(each.code for each in along_x)], rows[::-1])

    def modes(self) -> Table:
        heads = msg("Period, s"), msg("Mass along x"), msg("Mass along y"), msg("Share of torsion")
        rows = [
            (
                self.say(msg("{number}, local to floors", number=place)) if mode.local else str(place),
                number(mode.period_s, ".3f"),
                number(mode.mass_x, ".1%"),
                number(mode.mass_y, ".1%"),
                number(mode.torsion_share),
            )
            for place, mode in enumerate(self.structure.modes[:_MOST_MODES], 1)
        ]
        return self._table([msg("Mode")], heads, rows)

    def second_opinions(self) -> Table:
        rows = []
        for each in self.structure.second_opinions:
            figures = (number(value, ".0f" if each.unit == "kN" else ".3f") for value in (each.analysis, each.by_hand))
            rows.append((self.say(each.what), self.say(each.method), *figures, self.say(each.unit)))
        return self._table([msg("Second opinion"), msg("Method")], [msg("Analysis"), msg("By hand"), ""], rows)

    def walls(self, names: Mapping[str, str]) -> Table:
        """`names` are by GlobalId."""
        heads = msg("Piers"), msg("Openings"), "α", msg("Equivalent EI, kN·m²")
        rows = [
            (
                Html("{} <code>{}</code>").format(names[wall.global_ids[0]], wall.global_ids[0]),
                self.say(wall.kind),
                str(wall.piers),
                number(wall.opening_ratio, ".0%"),
                number(wall.alpha, ".1f"),
                number(wall.equivalent_stiffness_kN_m2, ",.0f"),
            )
            for wall in self.structure.walls
        ]
        return self._table([msg("Wall"), msg("Kind")], heads, rows)

    def _table(self, left: Sequence[Text], right: Sequence[Text], rows: Sequence[Sequence[str]]) -> Table:
        return Table(list(map(self.say, left)), list(map(self.say, right)), rows)


def _both(storey: StoreyResult, key: str, spec: str) -> Html:
    return _two_lines(number(getattr(storey.x, key), spec), number(getattr(storey.y, key), spec))


def _two_lines(along_x: str, along_y: str) -> Html:
    return Html("<br>").join((along_x, along_y))
