"""Flagged findings by rule and storey, and those that are one problem repeated up the building."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from ifcseis.model.marks import Point
from ifcseis.model.results import Document, Finding
from ifcseis.settings.vocabulary import FLAGGED

MOST_COMPONENTS = 1000
_SAME_POSITION = 0.5  # m in plan, which a member's centre may move as it thins


@dataclass(frozen=True, eq=False)
class StoreyProblem:
    """`part` counts from 1 where one storey has too many members for one topic, and is otherwise 0."""

    structure: str | None
    rule: str
    storey: str | None
    part: int
    findings: Sequence[Finding]
    statuses: dict[str, str]  # by GlobalId

    @property
    def subject(self) -> str:
        """What it is about, which stays the same when values change."""
        return subject_of(self.structure, self.rule, self.storey, self.part)


def subject_of(structure: str | None, rule: str, storey: str | None, part: int = 0) -> str:
    return f"{structure}/{rule}/{storey}/{max(part - 1, 0)}"


def worst_first(findings: Sequence[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda f: (f.status != "fail", not f.is_sure_failure, -(f.ratio or 0.0)))


def repeated_problems(results: Document) -> list[list[StoreyProblem]]:
    """Each from the bottom up. Storeys share a problem where one rule flags the same place in plan in both."""
    centres = {element.global_id: element.centre_m[:2] for element in results.elements if element.centre_m}
    levels = {(s.name, storey.name): n for s in results.structures for n, storey in enumerate(s.storeys)}
    by_rule = defaultdict(list)
    for problem in _by_storey(results):
        by_rule[problem.structure, problem.rule].append(problem)
    found = []
    for problems in by_rule.values():
        problems.sort(key=lambda each: (levels.get((each.structure or "", each.storey or ""), -1), each.part))
        found += [[problem] for problem in problems if problem.storey is None or problem.part]
        found += _at_same_places([each for each in problems if each.storey and not each.part], centres)
    return found


def _by_storey(results: Document) -> Iterator[StoreyProblem]:
    groups = defaultdict(list)
    for finding in results.findings:
        if finding.status in FLAGGED:
            groups[finding.structure, finding.rule, finding.storey].append(finding)
    for key, own in groups.items():
        findings = worst_first(own)
        statuses = {guid: finding.status for finding in reversed(findings) for guid in finding.global_ids}
        guids = sorted(statuses)
        for part, start in enumerate(range(0, max(len(guids), 1), MOST_COMPONENTS), 1):
            some: dict[str, str] = {guid: statuses[guid] for guid in guids[start : start + MOST_COMPONENTS]}
            yield StoreyProblem(*key, part if len(guids) > MOST_COMPONENTS else 0, findings, some)


def _at_same_places(problems: Sequence[StoreyProblem], centres: Mapping[str, Point]) -> Iterable[list[StoreyProblem]]:
    joined = np.arange(len(problems))  # for each, the first that it is linked to, directly or through others
    for one, other in _links(problems, centres) if len(problems) > 1 else ():
        first, second = sorted((joined[one], joined[other]))
        joined[joined == second] = first
    groups = defaultdict(list)
    for problem, first in zip(problems, joined.tolist(), strict=True):
        groups[first].append(problem)
    return groups.values()


def _links(problems: Sequence[StoreyProblem], centres: Mapping[str, Point]) -> set[tuple[int, int]]:
    """Pairs of them that flag the same place, by their rows. What flags no member is about the whole storey."""
    links: set[tuple[int, int]] = set()
    first_at: dict[Point | None, int] = {}
    to_centimetres = cache(lambda point: (round(point[0], 2), round(point[1], 2)))
    for row, problem in enumerate(problems):
        own: list[Point | None] = [to_centimetres(centres[guid]) for guid in problem.statuses if guid in centres]
        links.update((first, row) for first in {first_at.setdefault(place, row) for place in own or [None]})
    first_at.pop(None, None)
    points, rows = shapely.points(np.array([*first_at], float).reshape(-1, 2)), np.array([*first_at.values()], int)
    near = shapely.STRtree(points).query(points, "dwithin", _SAME_POSITION)
    return links.union(zip(*rows[near].tolist(), strict=True))
