"""What changed against the last run: the leading figures, and the failures and warnings by rule."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

from ifcseis.model.results import Document, StructureResult
from ifcseis.outputs import digest
from ifcseis.outputs.comparison import Change, Place, changes_between, only_flagged, places_of, successors
from ifcseis.settings.vocabulary import Status
from ifcseis.text import Text, clauses, msg


@dataclass(frozen=True)
class RuleChange:
    """The findings of one rule that changed in one way. The ratios are the worst that were flagged."""

    kind: str
    problem: digest.Problem
    ratio_before: float | None
    ratio_now: float | None


@dataclass(frozen=True)
class LastRun:
    """As much of a run as the next one is compared with. Of its elements, that is their `places`."""

    flagged: Document
    places: dict[str, Place]

    def successors(self, results: Document) -> dict[str, str]:
        return successors(self.places, results.elements)

    def rule_changes(self, results: Document) -> list[RuleChange]:
        groups: dict[tuple[str, str], list[Change]] = defaultdict(list)
        for change in changes_between(self.flagged, results, self.successors(results)):
            groups[change.kind, change.finding.rule].append(change)
        return [_rule_change(kind, changes) for (kind, _), changes in groups.items()]

    def figure_changes(self, results: Document) -> list[tuple[Text, str, str]]:
        """Each figure that reads otherwise now, before and after."""
        before, now = _figures(self.flagged), _figures(results)
        return [(name, before[name], value) for name, value in now.items() if before.get(name, value) != value]


def last_run_of(results: Document) -> LastRun:
    document = Document(**{each.name: getattr(results, each.name) for each in fields(Document)})
    return LastRun(only_flagged(replace(document, elements=())), places_of(results))


def _rule_change(kind: str, changes: Sequence[Change]) -> RuleChange:
    # As one problem, whatever their status, and whether or not they hang on a question.
    findings = [replace(change.finding, depends_on=()) for change in changes]
    worst: Status = "fail" if any(finding.status == "fail" for finding in findings) else "warn"
    problem = digest.problems((replace(finding, status=worst) for finding in findings), worst)[0]
    before = max((change.ratio_before for change in changes if change.ratio_before), default=None)
    return RuleChange(kind, problem, before, problem.worst.ratio if kind in ("new", "worse", "better") else None)


def _figures(results: Document) -> dict[Text, str]:
    counts = results.summary.counts
    figures: dict[Text, str] = {
        msg("Failures"): str(counts.get("fail", 0)),
        msg("Warnings"): str(counts.get("warn", 0)),
    }
    for number, structure in enumerate(results.structures, 1):
        which = msg("Structure {number}", number=number) if len(results.structures) > 1 else ""
        figures |= {clauses([which, name]): value for name, value in _figures_of(structure).items()}
    return figures


def _figures_of(structure: StructureResult) -> dict[Text, str]:
    figures: dict[Text, str] = {msg("Weight, kN"): f"{sum(storey.weight_kN for storey in structure.storeys):.0f}"}
    if structure.modes:
        figures[msg("First period, s")] = f"{structure.modes[0].period_s:.3f}"
    for axis in "xy" if structure.analysed else "":
        storeys = [getattr(storey, axis) for storey in structure.storeys]
        figures[msg("Base shear along {axis}, kN", axis=axis)] = digest.number(storeys[0].shear_kN, ".0f")
        drift = max(storey.design_drift_ratio or 0.0 for storey in storeys)
        figures[msg("Greatest drift along {axis}", axis=axis)] = digest.fraction(drift)
    return figures
