"""From what the files hold to one reading of them, analysed and judged."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace

from ifcseis.actions.comparisons import with_comparisons
from ifcseis.actions.figures import site_result, structure_result
from ifcseis.actions.loaded_structure import Adjustment, LoadedStructure
from ifcseis.actions.response import Response
from ifcseis.catalogue import rule_sets
from ifcseis.checks.assemble import Uncertainty, assemble
from ifcseis.checks.cases import Case, ModelCase, UnanalysedCase
from ifcseis.checks.runner import Judgement, judge
from ifcseis.errors import NotAnalysable
from ifcseis.idealise.loads.masses import Weights, weigh
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.hazard import Hazard, hazard_of
from ifcseis.model.idealisation import Idealisation
from ifcseis.model.records import Source
from ifcseis.model.results import Results, StructureResult
from ifcseis.model.structure import Model, Structure
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.project import Project, Site
from ifcseis.systems.registry import SYSTEMS, analyse, system_of
from ifcseis.text import english, msg, recased, translatable
from ifcseis.topics.dynamics.figures import with_study
from ifcseis.topics.dynamics.motion_sets import Pair, read_records
from ifcseis.topics.dynamics.study import Study
from ifcseis.topics.self_checks.plausibility import Standing, standing_of
from ifcseis.understand.building import understand
from ifcseis.understand.systems import note_system

Progress = Callable[[str], None]
Studied = tuple[LoadedStructure, Study | str]  # with the reason, where there is no analysis
_ANY_SITE = Site(intensity=6, site_class="II", group=1)


@dataclass(frozen=True)
class Run:
    """One reading of a model, analysed and judged. `standings` and `figures` follow its structures."""

    model: Model
    project: Project
    hazard: Hazard
    assumptions: Assumptions
    records: Sequence[Pair]
    studied: Sequence[Studied]
    standings: Sequence[Standing]
    figures: Sequence[StructureResult]
    judgements: list[Judgement]

    @property
    def is_analysed(self) -> bool:
        return bool(self.figures) and all(own.analysed for own in self.figures)

    @property
    def stands(self) -> bool:
        """Whether all of it was analysed, with figures that buildings have."""
        return self.is_analysed and not any(standing.signs for standing in self.standings)

    def judged_again(self, to_analyse: Container[Structure], holds_studies: bool) -> list[Judgement]:
        """After its elements' grades were changed. The other structures keep their forces. The run stays as it was."""
        before = [vars(structure).copy() for structure in self.model.structures]
        cases = []
        for first, study in self.studied:
            loaded = replace(first, assumptions=Assumptions())
            if loaded.structure in to_analyse:
                bare = replace(loaded, adjustment=Adjustment())
                loaded, study = _studied(bare, self.model, self.records, lambda stage: None)
            elif isinstance(study, Study) and not holds_studies:  # its runs rest on the storeys' strengths
                bare = replace(study.loaded, assumptions=loaded.assumptions)
                study = Study(bare, study.response, self.records, study.designed)
            cases.append(_case(loaded, study))
        judgements = _judge(cases, self.model, self.project, self.hazard)
        for structure, own in zip(self.model.structures, before, strict=True):
            vars(structure).update(own)
        return judgements

    def results(self, judgements: Sequence[Judgement], uncertainty: Uncertainty) -> Results:
        weights, site = [loaded.weights for loaded, _ in self.studied], site_result(self.hazard)
        ideals = _idealisations(self.model, [_designed(study) for _, study in self.studied])
        code, stated = self.project.code, self.assumptions.parameters()
        return assemble(self.model, code, site, self.figures, weights, judgements, uncertainty, ideals, stated)


def run(
    sources: Sequence[Source],
    project: Project,
    mappings: Mappings,
    hazard: Hazard,
    assumptions: Assumptions,
    progress: Progress,
    earlier: Model | None = None,
) -> Run:
    """`earlier` is as in `understand`."""
    records = read_records(project)
    model, weights = _weighed(sources, project, mappings, assumptions, progress, earlier)
    all_loaded = [
        LoadedStructure(
            structure, own, project.without_devices() if structure.system == "chimney" else project, hazard, assumptions
        )
        for structure, own in zip(model.structures, weights, strict=True)
    ]
    studied = [_studied(loaded, model, records, progress) for loaded in all_loaded]
    progress(translatable("Checking"))
    cases = [_case(loaded, study) for loaded, study in studied]
    judgements, figures = _judge(cases, model, project, hazard), []
    for loaded, study in studied:
        own = structure_result(loaded.structure, loaded.weights, model.datum, _designed(study))
        figures.append(
            own if isinstance(study, str) else with_comparisons(with_study(own, study), loaded, study.designed)
        )
    standings = [case.shared(standing_of) for case in cases]
    return Run(model, project, hazard, assumptions, records, studied, standings, figures, judgements)


def inspected(
    sources: Sequence[Source],
    project: Project,
    mappings: Mappings,
    progress: Progress,
    ask: Callable[[Model, Assumptions], Uncertainty],
) -> Results:
    assumptions = Assumptions()
    model, weights = _weighed(sources, project, mappings, assumptions, progress)
    for structure in model.structures:
        note_system(structure, project.building, assumptions)
    pairs = zip(model.structures, weights, strict=True)
    figures = [
        structure_result(structure, own, model.datum, translatable("it was only inspected")) for structure, own in pairs
    ]
    return assemble(model, project.code, None, figures, weights, [], ask(model, assumptions))


def idealised(sources: Sequence[Source], project: Project, mappings: Mappings, progress: Progress) -> Results:
    """The model and its modes are the same on any site, and nothing else is kept."""
    assumptions, hazard = Assumptions(), hazard_of(Project(site=_ANY_SITE), Assumptions())
    model, weights = _weighed(sources, project, mappings, assumptions, progress)
    all_loaded = [
        LoadedStructure(*pair, project, hazard, assumptions) for pair in zip(model.structures, weights, strict=True)
    ]
    outcomes, figures = [_outcome(loaded, model, progress) for loaded in all_loaded], []
    for loaded, outcome in zip(all_loaded, outcomes, strict=True):
        reason = outcome if isinstance(outcome, str) else translatable("only its model was made")
        bare, full = (structure_result(loaded.structure, loaded.weights, model.datum, o) for o in (reason, outcome))
        figures.append(replace(bare, modes=full.modes))
    sure = Uncertainty(assumptions.listed())
    return assemble(model, project.code, None, figures, weights, [], sure, _idealisations(model, outcomes))


def _weighed(
    sources: Sequence[Source],
    project: Project,
    mappings: Mappings,
    assumptions: Assumptions,
    progress: Progress,
    earlier: Model | None = None,
) -> tuple[Model, list[Weights]]:
    progress(translatable("Finding floors and members"))
    model = understand(sources, project, mappings, assumptions, SYSTEMS, earlier)
    progress(translatable("Weighing"))
    return model, [weigh(structure, project, mappings, assumptions) for structure in model.structures]


def _outcome(loaded: LoadedStructure, model: Model, progress: Progress) -> Response | str:
    progress(english(msg("Analysing {structure}", structure=recased(loaded.structure.name, str.lower))))
    try:
        return analyse(loaded, model)
    except NotAnalysable as refusal:
        return refusal.reason
    finally:
        note_system(loaded.structure, loaded.project.building, loaded.assumptions)


def _studied(loaded: LoadedStructure, model: Model, records: Sequence[Pair], progress: Progress) -> Studied:
    """It is analysed again where isolation, dampers, records or the soil change its action."""
    if isinstance(bare := _outcome(loaded, model, progress), str):
        return loaded, bare
    study = Study(loaded, bare, records, bare)
    if (adjustment := study.adjustment()) == loaded.adjustment:
        return loaded, study
    loaded = replace(loaded, adjustment=adjustment)
    if isinstance(designed := _outcome(loaded, model, progress), str):
        return loaded, designed
    study.designed = designed
    return loaded, study


def _designed(study: Study | str) -> Response | str:
    return study if isinstance(study, str) else study.designed


def _judge(cases: Sequence[Case], model: Model, project: Project, hazard: Hazard) -> list[Judgement]:
    return judge([ModelCase(model, project, hazard), *cases], rule_sets(model.structures), model, project)


def _case(loaded: LoadedStructure, study: Study | str) -> Case:
    if isinstance(study, str):
        return UnanalysedCase.of(loaded, reason=study)
    return system_of(loaded.structure).case_of(loaded, study.designed, study)


def _idealisations(model: Model, outcomes: Sequence[Response | str]) -> list[Idealisation]:
    pairs = zip(model.structures, outcomes, strict=True)
    return [ideal for s, outcome in pairs if not isinstance(outcome, str) and (ideal := outcome.idealisation(s))]
