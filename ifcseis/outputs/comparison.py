"""What changed between two checks of one building."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np

from ifcseis.model.results import Document, ElementResult, Finding
from ifcseis.outputs.json_file import load_results
from ifcseis.settings.vocabulary import FLAGGED, SEVERITY
from ifcseis.text import translatable

_SAME_PLACE = 0.3
Place = tuple[str, Sequence[float]]  # a class, and a centre
Target = tuple[str, str]  # a rule, and a GlobalId or else a structure's storey
_NOTICED = 0.01  # of a ratio

KINDS = (
    translatable("new"),
    translatable("worse"),
    translatable("unknown"),
    translatable("better"),
    translatable("waived"),
    translatable("fixed"),
)


@dataclass(frozen=True)
class Change:
    """`kind` is one of KINDS. The finding is the latest that was flagged."""

    kind: str
    finding: Finding
    ratio_before: float | None


def diff(before: Document | str | PathLike[str], after: Document | str | PathLike[str]) -> list[Change]:
    """Each is results, a results.json or its folder. A flag that is gone is `unknown` if its rule was not checked."""
    old, new = (each if isinstance(each, Document) else load_results(Path(each)) for each in (before, after))
    return changes_between(old, new, _renamed(old, new))


def changes_between(old: Document, new: Document, renamed: Mapping[str, str]) -> list[Change]:
    """`renamed` has the new GlobalIds of the old."""
    was, now = _standing(old, renamed, FLAGGED), _standing(new, {}, FLAGGED)
    unchecked = {finding.rule for finding in new.findings if finding.status == "not_checked"}
    changes: dict[tuple[str, int], Change] = {}
    for subject, finding in now.items():
        if kind := "new" if subject not in was else _trend(was[subject], finding):
            changes.setdefault(
                (kind, id(finding)), Change(kind, finding, was[subject].ratio if subject in was else None)
            )
    waived = {subject for finding in new.findings if finding.waiver for subject in _subjects(finding, {})}
    for subject, finding in was.items():
        if subject not in now:
            kind = (
                "waived"
                if subject in waived
                else "fixed"
                if is_analysed(new) and finding.rule not in unchecked
                else "unknown"
            )
            changes[kind, id(finding)] = Change(kind, finding, finding.ratio)
    return sorted(
        changes.values(), key=lambda change: ("new", "worse", "unknown", "better", "waived", "fixed").index(change.kind)
    )


def new_findings(before: Document, after: Document) -> list[Finding]:
    """Those on a member or storey that was not flagged as severely by their rule."""
    statuses = (*FLAGGED, "not_checked")
    was, now = _standing(before, _renamed(before, after), statuses), _standing(after, {}, statuses)
    return list(
        dict.fromkeys(
            f for subject, f in now.items() if subject not in was or SEVERITY[f.status] > SEVERITY[was[subject].status]
        )
    )


def only_flagged(results: Document) -> Document:
    """Enough to compare against, in little memory."""
    findings = tuple(finding for finding in results.findings if finding.status != "pass")
    guids = {guid for finding in findings for guid in finding.global_ids}
    elements = tuple(element for element in results.elements if element.global_id in guids)
    return replace(results, findings=findings, elements=elements, assumptions=(), questions=())


def is_analysed(results: Document) -> bool:
    return bool(results.structures) and all(structure.analysed for structure in results.structures)


def successors(places: Mapping[str, Place], elements: Sequence[ElementResult]) -> dict[str, str]:
    """For members whose GlobalId is gone: that of the one new member of their class in their place."""
    current, found = {element.global_id for element in elements}, {}
    gone = {guid: place for guid, place in places.items() if guid not in current}
    if not gone or not (new := [each for each in elements if each.centre_m and each.global_id not in places]):
        return {}
    from scipy.spatial import cKDTree

    tree = cKDTree(np.array([element.centre_m for element in new]))
    for guid, (ifc_class, centre) in gone.items():
        near = [new[index] for index in tree.query_ball_point(centre, _SAME_PLACE)]
        if len(alike := [element for element in near if element.ifc_class == ifc_class]) == 1:
            found[guid] = alike[0].global_id
    return found


def places_of(results: Document) -> dict[str, Place]:
    return {e.global_id: (e.ifc_class, e.centre_m) for e in results.elements if e.centre_m}


def _renamed(before: Document, after: Document) -> dict[str, str]:
    return successors(places_of(before), after.elements)


def _subjects(finding: Finding, renamed: Mapping[str, str]) -> list[Target]:
    where = f"{finding.structure}/{finding.storey}"
    return [(finding.rule, renamed.get(guid, guid)) for guid in finding.global_ids] or [(finding.rule, where)]


def _standing(results: Document, renamed: Mapping[str, str], statuses: Sequence[str]) -> dict[Target, Finding]:
    """The worst finding on each subject."""
    own = sorted(
        (f for f in results.findings if f.status in statuses and not f.waiver),
        key=lambda f: (SEVERITY[f.status], f.ratio or 0.0),
    )
    return {subject: finding for finding in own for subject in _subjects(finding, renamed)}


def _trend(old: Finding, new: Finding) -> str:
    step = SEVERITY[new.status] - SEVERITY[old.status] or (new.ratio or 0.0) - (old.ratio or 0.0)
    return "" if abs(step) < _NOTICED else "worse" if step > 0 else "better"
