"""What results.json holds. Its JSON Schema is generated from these classes."""

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from ifcseis.settings.vocabulary import Importance, Status
from ifcseis.text import msg
from ifcseis.text.records import Wording, with_messages

if TYPE_CHECKING:
    from ifcseis.model.idealisation import Idealisation
    from ifcseis.model.marks import Mark
    from ifcseis.model.structure import Model

UNCONFIRMED = msg("This rule uses a code value that is recalled, and not confirmed [R].")


@dataclass(frozen=True)
class Finding:
    """One rule applied to one subject. `ratio` is the utilisation: above 1, the limit is broken.

    `remedy` is what would make it pass with the forces held constant, and `waiver` the reason why it is accepted.
    `depends_on` has the ids of the questions whose answer could change its status. `turn` is the last sentence of its
    message, on the grade at which it would turn. `unconfirmed` names the recalled code values of a failure's rule.
    `combination` is the combination of loads that governs a member's strength, such as "1.3D + 1.5L".
    """

    rule: str
    standard: str
    clause: str
    status: Status
    storey: str | None
    global_ids: tuple[str, ...]
    demand: float | None
    limit: float | None
    ratio: float | None
    message: str
    formula: str = ""
    title: str = ""
    structure: str | None = None
    remedy: str = ""
    waiver: str = ""
    depends_on: tuple[str, ...] = ()
    turn: str = ""
    unconfirmed: tuple[str, ...] = ()
    combination: str = ""

    @property
    def bare_message(self) -> str:
        """Without its notes on grades and recalled values, which are no part of the result."""
        return self.message.removesuffix(self.turn).rstrip().removesuffix(str(UNCONFIRMED)).rstrip()

    @property
    def is_sure_failure(self) -> bool:
        return self.status == "fail" and not (self.waiver or self.depends_on)


@dataclass(frozen=True)
class Option:
    """One answer to a question. `override` is the text that gives it in a project file.

    `fails` counts the findings that fail under it, by the `rules` named; it is null if the answer was not tried.
    """

    label: str
    taken: bool
    override: str
    fails: int | None
    likely: bool = True
    rules: tuple[str, ...] = ()
    outcome: str = ""


@dataclass(frozen=True)
class Question:
    """A guess about some elements. `matters`: an answer gains or loses a failure or warning; null if unknown."""

    id: str
    text: str
    global_ids: tuple[str, ...]
    options: tuple[Option, ...]
    matters: bool | None = None


@dataclass(frozen=True)
class Assumption:
    """A default, guess or repair, with the key that overrides it, and the id of the `question` that asks about it.

    `matters` is false where no usual value would change a status, and null where one might.
    """

    what: str
    value: str
    why: str
    override: str
    importance: Importance
    global_ids: tuple[str, ...] = ()
    question: str | None = None
    matters: bool | None = None


@dataclass(frozen=True)
class Parameter:
    """A load or a factor that was stated under `key`, and used. Those left to their defaults are assumptions."""

    what: str
    value: str
    key: str


@dataclass(frozen=True)
class ElementResult:
    """How an element was understood, and the worst of its findings. `utilisation` is that of its strength.

    `advised_section` is the one size that meets all the rules that ask for a larger one, with the forces held constant.
    `trial_section` is the size that it was checked at, in place of the model's. The override `section` takes both.
    """

    global_id: str
    role: str
    material: str
    storey: str | None
    reason: str
    name: str
    ifc_class: str
    file: str
    structure: str | None = None
    weight_kN: float = 0.0
    status: Status = "not_checked"
    utilisation: float | None = None
    clause: str = ""
    message: str = ""
    steel_needed: dict[str, float] = field(default_factory=dict)
    remedy: str = ""
    waiver: str = ""
    centre_m: tuple[float, float, float] | None = None
    advised_section: str = ""
    trial_section: str = ""


@dataclass(frozen=True)
class TrialSize:
    """Concrete members that were checked at `section`, in mm, though the model has them at `drawn`.

    `form` is column, beam or wall. For a section of another shape, `drawn` is the rectangle round it.
    """

    form: str
    section: str
    drawn: str
    global_ids: tuple[str, ...]


@dataclass(frozen=True)
class DirectionResult:
    """A storey under the frequent earthquake along one axis. All are null when there was no analysis."""

    shear_kN: float | None = None
    drift_ratio: float | None = None
    scale_factor: float | None = None
    design_shear_kN: float | None = None
    design_drift_ratio: float | None = None
    drift: str | None = None
    shear_to_weight: float | None = None
    least_shear_to_weight: float | None = None
    stiffness_kN_m: float | None = None
    stiffness_ratio: float | None = None
    displacement_ratio: float | None = None
    stiffness_to_weight: float | None = None
    stability_coefficient: float | None = None
    frame_shear_kN: float | None = None
    frame_factor: float | None = None
    hand_shear_kN: float | None = None
    inflection_ratio: float | None = None
    hand_inflection_ratio: float | None = None
    shear_capacity_kN: float | None = None
    wind_shear_kN: float | None = None
    wind_drift_ratio: float | None = None


@dataclass(frozen=True)
class StoreyResult:
    """`elevation_m` is the storey's foot. Where towers share a level, `parts` holds each by itself.

    `weight_kN` is the representative value: `dead_kN`, and a share of `live_kN` and of the snow.
    """

    name: str
    elevation_m: float
    height_m: float
    area_m2: float
    weight_kN: float
    x: DirectionResult
    y: DirectionResult
    centre_of_mass_m: tuple[float, float]
    rotary_inertia_t_m2: float
    mass_ratio: float | None = None
    rooftop: bool = False
    centre_of_stiffness_m: tuple[float, float] | None = None
    parts: "tuple[StoreyResult, ...]" = ()
    dead_kN: float | None = None
    live_kN: float | None = None


@dataclass(frozen=True)
class ModeResult:
    """`mass_*` are effective mass ratios; `torsion_share` is the part of the mode's energy that is twist.

    `floor_deformation` is the part that deforms elastic floors. Past a half the mode is `local`, not the building's.
    """

    period_s: float
    mass_x: float
    mass_y: float
    torsion_share: float
    floor_deformation: float = 0.0
    local: bool = False


@dataclass(frozen=True)
class OpinionResult:
    """A result of the analysis beside that of a hand method."""

    what: str
    method: str
    analysis: float
    by_hand: float
    unit: str


@dataclass(frozen=True)
class WallResult:
    """Piers that act together in one plane, at mid-height of the building, as the hand method classes them."""

    storey: str
    global_ids: tuple[str, ...]
    kind: str
    piers: int
    opening_ratio: float
    alpha: float
    equivalent_stiffness_kN_m2: float


@dataclass(frozen=True)
class HistoryResult:
    """Peaks under one record, storey by storey from the bottom. `model` is `elastic` (3D) or `storeys`.

    `energy_out_kJ` is what is left in motion and strain, what is damped, and what the springs take.
    """

    record: str
    model: str
    level: str
    axis: str
    shears_kN: tuple[float, ...]
    drift_ratios: tuple[float, ...]
    ductilities: tuple[float, ...] = ()
    residual_drift_ratios: tuple[float, ...] = ()
    energy_in_kJ: float | None = None
    energy_out_kJ: tuple[float, ...] = ()
    stopped_at_s: float | None = None


@dataclass(frozen=True)
class ComparisonResult:
    """The storey shears of an earlier code, from the bottom up."""

    code: str
    direction: str
    period_s: float
    base_shear_kN: float
    shears_kN: tuple[float, ...]


@dataclass(frozen=True)
class SeriesResult:
    name: str
    x: tuple[float, ...]
    y: tuple[float, ...]


@dataclass(frozen=True)
class ChartResult:
    """Curves that the report draws: histories, loops and spectra."""

    title: str
    x_label: str
    y_label: str
    series: tuple[SeriesResult, ...]


@dataclass(frozen=True)
class StructureResult:
    """`axis_angle_deg` turns the model's X to the building's x."""

    name: str
    system: str
    system_reason: str
    height_m: float
    axis_angle_deg: float
    analysed: bool
    not_analysed_because: str | None
    storeys: tuple[StoreyResult, ...]
    modes: tuple[ModeResult, ...] = ()
    method: str | None = None
    seismic_grade: int | None = None
    detailing_grade: int | None = None
    period_ratio: float | None = None
    effective_mass_x: float | None = None
    effective_mass_y: float | None = None
    stiffness_definition: str | None = None
    period_reduction: float | None = None
    damping: float | None = None
    vertical_action_kN: float | None = None
    wall_grade: int | None = None
    frame_overturning_x: float | None = None
    frame_overturning_y: float | None = None
    second_opinions: tuple[OpinionResult, ...] = ()
    walls: tuple[WallResult, ...] = ()
    isolation_reduction: float | None = None
    histories: tuple[HistoryResult, ...] = ()
    charts: tuple[ChartResult, ...] = ()
    comparisons: tuple[ComparisonResult, ...] = ()


@dataclass(frozen=True)
class SiteResult:
    intensity: int
    pga: float
    site_class: str
    group: int
    category: str
    alpha_max: float
    tg_s: float
    damping: float = 0.05
    shear_wave_velocity_m_s: float | None = None
    overburden_m: float | None = None


@dataclass(frozen=True)
class Summary:
    """Counts are of the findings listed, after passes are merged. Waived ones are counted apart.

    `sure_failures` hang on no question. `undecided`: it was analysed and nothing failed, but that is no pass.
    """

    exit_code: int
    verdict: str
    counts: dict[Status, int] = field(default_factory=dict)
    waived: int = 0
    sure_failures: int = 0
    undecided: bool = False


@dataclass(frozen=True, kw_only=True)
class Document:
    """The results of one ifcseis check. With any `trial_sizes`, they are not those of the model as it is drawn."""

    schema_version: Literal[1] = 1
    ifcseis_version: str
    files: tuple[str, ...]
    code: str
    site: SiteResult | None
    summary: Summary
    structures: tuple[StructureResult, ...]
    elements: tuple[ElementResult, ...]
    findings: tuple[Finding, ...]
    assumptions: tuple[Assumption, ...]
    parameters: tuple[Parameter, ...] = ()
    questions: tuple[Question, ...] = ()
    trial_sizes: tuple[TrialSize, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Results(Document):
    """A Document, and the models and messages behind it. Those serve the writers, and are no part of the public API."""

    model: "Model" = field(repr=False, compare=False)
    marks: "tuple[Mark, ...]" = field(default=(), repr=False, compare=False)
    idealisations: "tuple[Idealisation, ...]" = field(default=(), repr=False, compare=False)
    # Rules that flagged several members in one verdict, which a waiver covers whole or not at all.
    joint_rules: frozenset[str] = field(default=frozenset(), repr=False, compare=False)
    wording: Wording = field(default_factory=dict, repr=False, compare=False)

    @property
    def exit_code(self) -> int:
        return self.summary.exit_code

    @cached_property
    def _worded(self) -> "Results":
        own = {each.name: getattr(self, each.name) for each in fields(Document)}
        return replace(self, **with_messages(own, self.wording), wording={})

    def for_writers(self) -> "Results":
        """With texts that can be translated."""
        return self._worded if self.wording else self
