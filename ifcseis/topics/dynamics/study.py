"""All that is found of one structure beyond the design spectrum, each part when it is first asked for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ifcseis.actions.loaded_structure import Adjustment, LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.arrays import Floats
from ifcseis.codes import action
from ifcseis.codes.action import Spectrum
from ifcseis.codes.editions import GB55002
from ifcseis.codes.topics import devices, histories
from ifcseis.codes.topics.histories import Level
from ifcseis.errors import InputError
from ifcseis.geometry import plan
from ifcseis.mechanics.modal import G, correlation, cqc
from ifcseis.model.storeys import Storey
from ifcseis.text import msg
from ifcseis.topics.dynamics.assembly import Assembly, Device, Linearised
from ifcseis.topics.dynamics.bearings import Bearing, bearings_of
from ifcseis.topics.dynamics.chain import Chain, chain_of, main_stack
from ifcseis.topics.dynamics.dampers import Fitted, fitted_dampers
from ifcseis.topics.dynamics.elastic import ElasticRun, elastic_run
from ifcseis.topics.dynamics.inelastic import InelasticRuns
from ifcseis.topics.dynamics.motion_sets import MotionSet, Pair

AXES = (0, 1)


@dataclass
class Study:
    """`loaded` and `response` are those of the bare building on a fixed base; `designed` is the response checked."""

    loaded: LoadedStructure
    response: Response
    records: Sequence[Pair]
    designed: Response
    runs: dict[tuple[Level, int], InelasticRuns] = field(default_factory=dict)
    _floor_spectra: dict[int, Floats] = field(default_factory=dict)

    @cached_property
    def motions(self) -> MotionSet:
        if self.loaded.project.isolator:
            longest = 3.0
        elif system := self.response.system:
            longest = float(system.modes.periods[0])
        else:
            longest = 1.0
        return MotionSet(self.loaded, self.records, longest)

    @property
    def period_factor(self) -> float:
        return self.response.period_factor

    @cached_property
    def main_periods(self) -> list[float]:
        """Along x and y, at which the records must fit the spectrum."""
        if self.bearings:
            return [self.linearised("rare", axis).period for axis in AXES]
        system = self.response.system
        return [self.period_factor * system.period_along(axis) for axis in AXES] if system else []

    @cached_property
    def trusts_records(self) -> bool:
        """Whether a pass, or a lower action, may rest on them: enough are real, and they are not too weak."""
        if not (self.motions.is_enough and self.main_periods):
            return False
        least = 1 - histories.RECORD_FIT.values["match"]
        return all(mean >= least * target for mean, target in self.motions.against_spectrum(self.main_periods))

    @cached_property
    def chains(self) -> list[Chain]:
        """Along x and y; none for towers on a podium, factories and timber houses."""
        storeys, system, project = main_stack(self.loaded), self.response.system, self.loaded.project
        if storeys and system:
            return [chain_of(self.loaded, storeys, system, axis) for axis in AXES]
        if project.isolator or project.damper or project.interaction.sway_stiffness:
            cause = msg("Bearings, dampers and soil springs need one stack of storeys, and no factory or rural house.")
            raise InputError(cause, msg("Check each tower in a file of its own, or leave them out."))
        return []

    @cached_property
    def base_weight(self) -> float:
        stated, usual = self.loaded.project.isolation.base_weight, round(G * float(self.chains[0].masses[0]))
        what, why = msg("Weight of the base, kN"), msg("as heavy as the floor over it")
        return self.loaded.assumptions.default(stated, usual, what, why, "isolation.base_weight", "medium")

    @cached_property
    def bearings(self) -> list[Bearing]:
        return bearings_of(self.loaded, self.base_weight) if self.loaded.project.isolator and self.chains else []

    @cached_property
    def dampers(self) -> list[list[Fitted]]:
        if not (self.loaded.project.damper and self.chains):
            return [[] for _ in AXES]
        return [fitted_dampers(self.loaded, self.chains[axis], axis) for axis in AXES]

    @cached_property
    def soil_springs(self) -> list[Device]:
        own = self.loaded.project.interaction
        if self.loaded.project.isolator or not (own.sway_stiffness and own.rocking_stiffness and self.chains):
            return []
        return [
            Device(-1, own.sway_stiffness, ratio=own.sway_damping),
            Device(-2, own.rocking_stiffness, ratio=own.rocking_damping),
        ]

    def assembly(self, axis: int, is_bare: bool = False) -> Assembly:
        """Its devices are the dampers, then the bearings or the soil's springs."""
        chain, damping = self.chains[axis], self.loaded.spectrum.damping
        if is_bare:
            return Assembly(chain, damping)
        under = [bearing.device for bearing in self.bearings] or self.soil_springs
        dampers = [each.device for each in self.dampers[axis]]
        return Assembly(chain, damping, dampers + under, self.base_weight / G if under else 0.0)

    def linearised(self, level: Level, axis: int, is_bare: bool = False) -> Linearised:
        spectrum = histories.spectrum_at(self.loaded.spectrum, self.loaded.hazard.pga, level)
        return self.assembly(axis, is_bare).linearised(spectrum)

    def strengths(self, axis: int) -> Floats | None:
        history, storeys = self.loaded.project.history, self.chains[axis].storeys
        if stated := (history.strengths_x, history.strengths_y)[axis]:
            if len(stated) != len(storeys):
                cause = msg(
                    "history.strengths_{axis} has {count} values, for {storeys} storeys.",
                    axis="xy"[axis],
                    count=len(stated),
                    storeys=len(storeys),
                )
                raise InputError(cause, msg("Give one for each storey, bottom up, without rooftop rooms."))
            return np.array(stated)
        responses = self.designed.axes[axis].storeys
        found = [responses[storey].yield_shear or responses[storey].capacity for storey in storeys]
        return np.array(found) if all(found) and self.loaded.structure.system != "masonry" else None

    def inelastic(self, level: Level, axis: int) -> InelasticRuns:
        if (level, axis) not in self.runs:
            self.runs[level, axis] = self._runs(level, axis, self.strengths(axis))
        return self.runs[level, axis]

    def _runs(self, level: Level, axis: int, strengths: Floats | None, is_bare: bool = False) -> InelasticRuns:
        motions = [motion for motion, _ in self.motions.at(level)]
        degrades = not self.loaded.structure.system.startswith("steel")
        period = self.linearised(level, axis, is_bare).period
        return InelasticRuns(self.assembly(axis, is_bare), motions, strengths, degrades, period)

    def device_peaks(self, axis: int) -> tuple[Floats, Floats, float]:
        """Strokes, forces and overturning in the rare earthquake: by the records, or else by the spectrum."""
        own = self.linearised("rare", axis)
        if not len(self.motions):
            return own.strokes, own.forces, own.overturning
        runs = self.inelastic("rare", axis)
        overturning = float(self._settled(runs.overturning, own.overturning))
        return self._settled(runs.strokes, own.strokes), self._settled(runs.forces, own.forces), overturning

    def _settled(self, by_records: Floats, by_spectrum: Floats | float) -> Floats:
        """Records that are not trusted can raise a result, but never lower it."""
        own = self.motions.governing(by_records)
        return own if self.trusts_records else np.maximum(own, by_spectrum)

    @cached_property
    def reduction(self) -> float:
        """12.2.5: β, the greatest ratio of isolated to fixed storey shears and overturning in the design earthquake."""
        ratios = []
        for axis in AXES:
            isolated, fixed = (self.linearised("design", axis, is_bare) for is_bare in (False, True))
            shears, moments = isolated.shears / fixed.shears, isolated.overturning / fixed.overturning
            if len(self.motions):
                shears, moments = self._reductions_by_records(axis, shears, moments)
            ratios.append(float(shears.max()))
            if self.loaded.is_tall:
                ratios.append(moments)
            if self.loaded.structure.system == "masonry":
                ratios.append(devices.masonry_reduction(isolated.period, self.loaded.spectrum.tg, isolated.damping))
        return max(ratios)

    def _reductions_by_records(self, axis: int, shears: Floats, moments: float) -> tuple[Floats, float]:
        """Of the storey shears, and of the overturning, given those by the spectrum."""
        isolated, fixed = (self._runs("design", axis, None, is_bare) for is_bare in (False, True))
        shears = self._settled(isolated.shears / fixed.shears, shears)
        moments = float(self._settled(isolated.overturning / fixed.overturning, moments))
        return np.ones(1) if any(isolated.trace.stopped) else shears, moments

    @cached_property
    def added_damping(self) -> float:
        """In the frequent earthquake, along the weaker axis. A tuned mass earns none."""
        if self.bearings or not all(self.dampers):
            return 0.0
        found = []
        for chain, fitted in zip(self.chains, self.dampers, strict=True):
            dampers = [each.device for each in fitted if not each.device.mass]
            own = Assembly(chain, self.loaded.spectrum.damping, dampers)
            found.append(own.linearised(self.loaded.spectrum).added)
        return min(*found, devices.MOST_DAMPING.values)

    @cached_property
    def elastic(self) -> list[list[ElasticRun]]:
        """By axis and record, without dampers. An isolated building has none."""
        if (system := self.response.system) is None or not len(self.motions) or self.bearings:
            return []
        damping, pairs = self.loaded.spectrum.damping, self.motions.at("frequent")
        return [[elastic_run(system, pair, axis, damping, self.period_factor) for pair in pairs] for axis in AXES]

    def soil_factor(self, axis: int) -> float:
        """5.2.7: ψ at the base."""
        loaded, system = self.loaded, self.response.system
        applies = loaded.project.interaction.rigid_foundation and loaded.is_tall and not self.bearings
        if not (system and applies and loaded.structure.system.startswith("rc-")):
            return 1.0
        period = self.period_factor * system.period_along(axis)
        return histories.soil_factor(loaded.hazard.intensity, loaded.hazard.site_class, period, loaded.spectrum.tg)

    def adjustment(self) -> Adjustment:
        """What the members are designed for, against the bare building under the design spectrum."""
        if self.bearings:
            psi = devices.REDUCTION.values["with dampers" if any(self.dampers) else "psi"]
            upward = devices.VERTICAL.values.get(self.loaded.hazard.pga, 0.0)
            return Adjustment(max(self.reduction / psi, self._least_isolated()), vertical_share=upward)
        factors = {}
        if self.response.takes_storey_factors:
            for axis in AXES:
                for storey, factor in self._storey_factors(axis):
                    if abs(factor - 1) > 1e-9:
                        factors[storey, axis] = factor
        return Adjustment(self._least_damped(), self.added_damping, storey_factors=factors)

    @property
    def _intensity_6(self) -> Spectrum:
        own = self.loaded.spectrum
        return replace(own, alpha_max=own.site_factor * devices.LEAST_ACTION.values)

    def _least_isolated(self) -> float:
        """The factor on αmax that gives intensity 6; and the least shear of 5.2.5, which masonry has nowhere else."""
        loaded, least = self.loaded, self._intensity_6.alpha_max
        if loaded.structure.system.endswith("masonry"):
            coefficient = action.min_shear_coefficient(loaded.project.edition, loaded.hazard.pga, 0.0, False)
            least = max(least, coefficient / action.equivalent_weight(1.0, loaded.structure.storey_count))
        return least / loaded.spectrum.alpha_max

    def _least_damped(self) -> float:
        """GB 55002 5.1.11: the factor on αmax that keeps the base shear up to that of intensity 6 without dampers."""
        loaded = self.loaded
        takes_damping = self.added_damping and not loaded.structure.system.endswith("masonry")
        if not takes_damping or loaded.project.edition is not GB55002:
            return 1.0
        damped = replace(loaded.spectrum, damping=loaded.spectrum.damping + self.added_damping)
        ratios = (self.spectrum_shears(a, self._intensity_6)[1] / self.spectrum_shears(a, damped)[1] for a in AXES)
        return max(1.0, *ratios)

    def _storey_factors(self, axis: int) -> Iterator[tuple[Storey, float]]:
        """On each storey's shear, for the soil and the records. In a slender building ψ rises to 1 at the top."""
        structure, system = self.loaded.structure, self.response.system
        if system is None:
            return
        psi = self.soil_factor(axis)
        is_slender = structure.height >= 3 * plan.extents(structure.storeys[0].envelope)[axis]
        springs = 1.0
        if self.soil_springs:
            sprung, fixed = (self.linearised("frequent", axis, is_bare) for is_bare in (False, True))
            springs = float(sprung.shears[0] / fixed.shears[0])
        ratios = self.history_ratios(axis) if self.elastic else np.ones(len(system.floors_of))
        for storey, ratio in zip(system.floors_of, ratios.tolist(), strict=True):
            share = min((storey.bottom - structure.floors.base) / structure.height, 1.0) if is_slender else 0.0
            yield storey, (psi + (1 - psi) * share) * max(ratio, 1.0) * max(springs, 1.0)

    def spectrum_shears(self, axis: int, spectrum: Spectrum | None = None) -> tuple[Floats, float]:
        """Of each storey and at the base, by CQC."""
        system, spectrum = self.response.system, spectrum or self.loaded.spectrum
        assert system
        forces = system.modal_action(axis, spectrum, self.period_factor)[0]
        rho = correlation(system.modes.periods, spectrum.damping)
        shears = cqc(np.array([system.shear(storey, axis, forces) for storey in system.floors_of]), rho)
        return shears, float(cqc(forces[axis::3].sum(axis=0), rho))

    def history_ratios(self, axis: int) -> Floats:
        by_records = self.motions.governing(np.array([run.shears for run in self.elastic[axis]]))
        return np.asarray(by_records / self.spectrum_shears(axis)[0])

    def floor_spectrum(self, storey: int) -> Floats:
        if storey not in self._floor_spectra:
            self._floor_spectra[storey] = self._worse_floor_spectrum(storey)
        return self._floor_spectra[storey]

    def _worse_floor_spectrum(self, storey: int) -> Floats:
        damping = self.loaded.project.history.equipment_damping
        spectra = (np.array([run.floor_spectrum(storey, damping) for run in runs]) for runs in self.elastic)
        return np.asarray(np.max([self.motions.governing(each) for each in spectra], axis=0))
