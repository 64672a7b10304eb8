"""The shear capacity of a masonry pier, with whatever steel and concrete it is known to hold (7.2.7, 7.2.8)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.codes import materials
from ifcseis.codes.editions import GBJ11
from ifcseis.codes.systems import masonry_shear as code
from ifcseis.idealise.walls.panels import Panel, Pier
from ifcseis.model.elements import Member
from ifcseis.text import Text, msg, symbols

_CORE_CONCRETE = 20  # Cb20, the least that 7.4.2 allows


@dataclass(frozen=True)
class Capacity:
    shear: float
    formula: Text
    columns: Sequence[Member] = ()  # those in it whose concrete was counted


@dataclass(frozen=True)
class PierStrength:
    loaded: LoadedStructure
    panel: Panel
    pier: Pier
    axial: float
    carries_floors: bool
    outer_longitudinal: bool

    def capacity(self, mortar: float | None = None, plain: bool = False) -> Capacity:
        """With the pier's own mortar, or with another grade in its place. `plain` leaves out steel and concrete."""
        pier, edition = self.pier, self.loaded.project.edition
        material = pier.walls[0].material
        is_block = materials.strength_row(material.unit) == "block"
        mortar = mortar or min(wall.material.mortar for wall in pier.walls)
        small = materials.small_section_factor(pier.whole_width * pier.thickness)
        fv = materials.masonry_fv(edition, material.unit, mortar) * small
        sigma_0 = self.axial / pier.area / 1000
        zeta_n = code.zeta_n(edition, is_block, sigma_0, fv)
        is_tied = self.panel.is_tied_at(pier.start) and self.panel.is_tied_at(pier.end)
        gamma = code.gamma_re(is_tied, self.carries_floors)
        masonry = code.plain_capacity(zeta_n * fv, pier.area, 1.0)
        terms = symbols("ζN·fv·A = {zeta_n:.3f} × {fv:.1f} × {area:.4f}", zeta_n=zeta_n, fv=1000 * fv, area=pier.area)
        if plain:
            return Capacity(masonry / gamma, terms)
        forces, columns = [masonry], list[Member]()
        if is_block and (cores := self._core_columns()):
            forces.append(cores)
            columns = self._modelled_cores()
            terms = msg("{terms} + core columns {force:.1f}", terms=terms, force=cores)
        if not is_block and (ties := self._with_mid_columns(zeta_n * fv) - masonry) > 0:
            forces.append(ties)
            columns = [column for _, column in self._mid_columns()]
            terms = msg("{terms} + mid-wall tie columns {force:.1f}", terms=terms, force=ties)
        if not is_block and (steel := self._bed_joint_steel()):
            forces.append(steel)
            terms = msg("{terms} + bed-joint steel {force:.1f}", terms=terms, force=steel)
        total = sum(forces) / gamma
        formula = msg(
            "σ0 = {sigma_0:.3f} MPa; ({terms}) / γRE {gamma:g} = {total:.1f} kN",
            sigma_0=sigma_0,
            terms=terms,
            gamma=gamma,
            total=total,
        )
        return Capacity(total, formula, columns)

    @property
    def has_bed_joint_steel(self) -> bool:
        return bool(self._stated("bed_joint_steel"))

    @property
    def core_fill(self) -> float:
        return self._stated("core_fill")

    def _stated(self, key: str) -> float:
        """The least that any wall of the pier is said to have."""
        default = getattr(self.loaded.project.masonry, key)
        stated = (getattr(wall.element.correction, key) for wall in self.pier.walls)
        return float(min(default if value is None else value for value in stated))

    def _fy(self) -> float:
        stated, why = self.loaded.project.masonry.rebar, msg("the weakest in use under this edition")
        default = "HPB235" if self.loaded.project.edition is GBJ11 else "HPB300"
        name = self.loaded.assumptions.default(stated, default, msg("Bars in masonry"), why, "masonry.rebar", "low")
        return materials.REBAR_FY.values[name]

    def _steel_in(self, columns: list[Member]) -> float:
        stated, least = self.loaded.project.masonry.tie_column_steel, code.MID_COLUMNS.values["least steel"]
        what, why = msg("Steel in tie columns"), msg("the least ratio that 7.2.7 allows")
        ratio = self.loaded.assumptions.default(stated, least, what, why, "masonry.tie_column_steel", "medium")
        return ratio * sum(column.section.area for column in columns)

    def _bed_joint_steel(self) -> float:
        if not (ratio := self._stated("bed_joint_steel")):
            return 0.0
        pier, edition = self.pier, self.loaded.project.edition
        return code.bed_joint_force(edition, ratio, self._fy(), pier.height, pier.width, pier.thickness)

    def _mid_columns(self) -> list[tuple[float, Member]]:
        """The tie columns that are large enough and clear of its ends, with their stations."""
        pier, size = self.pier, code.MID_COLUMNS.values["size"]
        return [
            (station, column)
            for station, column in self.panel.ties
            if pier.start + 0.45 < station < pier.end - 0.45
            and column.section.greatest_side >= size - 1e-3
            and column.section.least_side >= min(size, pier.thickness) - 1e-3
        ]

    def _with_mid_columns(self, fve: float) -> float:
        """Equation 7.2.7-3, or 0 where the pier's tie columns do not qualify."""
        pier, limits, inner = self.pier, code.MID_COLUMNS.values, self._mid_columns()
        if not inner or self.loaded.project.edition is GBJ11:
            return 0.0
        stops = [pier.start + pier.thickness / 2, *(station for station, _ in inner), pier.end - pier.thickness / 2]
        spacing = max(b - a for a, b in pairwise(stops))
        columns = [column for _, column in inner]
        area = sum(column.section.area for column in columns)
        if spacing > limits["spacing"] + 1e-3:
            return 0.0
        if (steel := self._steel_in(columns)) < limits["least steel"] * area - 1e-9:
            return 0.0
        return code.tie_column_resistance(
            fve,
            pier.area,
            column_area=area,
            count=len(columns),
            spacing=round(spacing, 3),
            ft=min(materials.ft(column.material.grade) for column in columns),
            steel_area=steel,
            fy=self._fy(),
            outer_longitudinal=self.outer_longitudinal,
        )

    def _modelled_cores(self) -> list[Member]:
        """The columns within it, unless the stated share of filled cores is as much."""
        columns = [column for station, column in self.panel.ties if self.pier.start <= station <= self.pier.end]
        return columns if _holes_filled_by(columns) > self.core_fill * self._holes else []

    @property
    def _holes(self) -> float:
        return self.pier.width / code.CORE.values["pitch"]

    def _core_columns(self) -> float:
        if columns := self._modelled_cores():
            filled, grade = float(_holes_filled_by(columns)), min(column.material.grade for column in columns)
            area, steel = sum(column.section.area for column in columns), self._steel_in(columns)
        elif filled := self.core_fill * self._holes:
            core = code.CORE.values
            area, steel, grade = filled * core["area"], filled * core["steel"], float(_CORE_CONCRETE)
        else:
            return 0.0
        return code.core_column_force(filled / self._holes, area, materials.ft(grade), steel, self._fy())


def _holes_filled_by(columns: Sequence[Member]) -> int:
    return sum(max(1, round(column.section.greatest_side / code.CORE.values["pitch"])) for column in columns)
