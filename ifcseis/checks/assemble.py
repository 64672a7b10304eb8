"""Gathering figures, findings and elements into the one results object."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from typing import get_args

from ifcseis.checks.advice import AdvisedSizes
from ifcseis.checks.element_results import element_results
from ifcseis.checks.marks import marks_of
from ifcseis.checks.runner import Judgement, findings_of
from ifcseis.idealise.loads.masses import Weights
from ifcseis.model.idealisation import Idealisation
from ifcseis.model.results import (
    Assumption,
    Document,
    Finding,
    Parameter,
    Question,
    Results,
    SiteResult,
    StructureResult,
    Summary,
)
from ifcseis.model.structure import Model
from ifcseis.settings.vocabulary import Status
from ifcseis.text import English, Text, english, msg, sentences
from ifcseis.text.records import make_plain


@dataclass(frozen=True)
class Uncertainty:
    """How sure the reading is. `withheld` is why there can be no pass; `doubted` is as in `element_results`."""

    assumptions: Sequence[Assumption]
    questions: Sequence[Question] = ()
    withheld: Text = ""
    doubted: Mapping[str, Text] = field(default_factory=dict)


def assemble(
    model: Model,
    code: str,
    site: SiteResult | None,
    structures: Sequence[StructureResult],
    weights: Iterable[Weights],
    judgements: Sequence[Judgement],
    uncertainty: Uncertainty,
    idealisations: Sequence[Idealisation] = (),
    parameters: Sequence[Parameter] = (),
) -> Results:
    sizes = AdvisedSizes(model, (judgement.verdict for judgement in judgements if not judgement.waiver))
    findings = findings_of(judgements, sizes)
    wording: dict[tuple[str, str], English] = {}
    elements = element_results(model, weights, judgements, uncertainty.doubted, sizes, wording)
    document = Document(
        ifcseis_version=version("ifcseis"),
        files=tuple(source.path.name for source in model.sources),
        code=code,
        site=site,
        summary=_summary(findings, structures, uncertainty),
        structures=tuple(structures),
        elements=(),  # they are plain already
        findings=findings,
        assumptions=tuple(uncertainty.assumptions),
        parameters=tuple(parameters),
        questions=tuple(uncertainty.questions),
        trial_sizes=model.redrawing.sizes,
    )
    make_plain(document, wording)
    marks = tuple(marks_of(judgements))
    return Results(
        **vars(replace(document, elements=elements)),
        model=model,
        idealisations=tuple(idealisations),
        wording=wording,
        marks=marks,
        joint_rules=frozenset(each.rule.name for each in judgements if each.verdict.status != "pass" and each.is_joint),
    )


def _summary(findings: Sequence[Finding], structures: Sequence[StructureResult], uncertainty: Uncertainty) -> Summary:
    tally = Counter(finding.status for finding in findings if not finding.waiver)
    waived = sum(bool(finding.waiver) for finding in findings)
    counts = {status: tally[status] for status in get_args(Status)}
    sure = sum(finding.is_sure_failure for finding in findings)
    analysed = bool(structures) and all(structure.analysed for structure in structures)
    verdict: Text
    if counts["fail"] and not sure:
        exit_code, verdict = 1, msg("Fails as read, but every failure hangs on a question")
    elif counts["fail"]:
        exit_code, verdict = 1, msg("Fails") if analysed else msg("Fails, and not all of it could be analysed")
    elif not analysed:
        exit_code, verdict = 3, msg("Not analysed: this is no pass")
    elif uncertainty.withheld:
        exit_code, verdict = 3, sentences(msg("Not decided: this is no pass."), uncertainty.withheld)
    elif any(finding.waiver and finding.status == "fail" for finding in findings):
        exit_code, verdict = 0, msg("Nothing failed but what is waived")
    else:
        exit_code, verdict = 0, msg("Nothing failed among the rules that were checked")
    return Summary(exit_code, english(verdict), counts, waived, sure, undecided=exit_code == 3 and analysed)
