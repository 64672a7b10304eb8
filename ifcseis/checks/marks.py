"""From verdicts to the marks of the annotated plans."""

from collections.abc import Iterable, Iterator
from functools import cache

from ifcseis.checks.runner import Judgement
from ifcseis.model.elements import Member
from ifcseis.model.marks import AXIAL_RULES, CONCRETE_RULES, Mark, Trace


def marks_of(judgements: Iterable[Judgement]) -> Iterator[Mark]:
    """The verdict on a span or a pier states its trace. That of a whole bar follows from its member."""
    trace_of = cache(_trace_of)
    for judgement in judgements:
        rule, verdict = judgement.rule, judgement.verdict
        if verdict.status == "pass" and verdict.figures is None and not _has_passes_written(rule.name):
            continue
        if rule.basis != "strength" or verdict.storey is None or verdict.demand is None or verdict.limit is None:
            continue
        trace = verdict.trace
        if trace is None and (members := tuple(each for each in verdict.about if isinstance(each, Member))):
            trace = trace_of(members)
        if trace:
            demand, limit = float(verdict.demand), float(verdict.limit)
            yield Mark(rule.name, rule.clause, verdict.storey, trace, verdict.status, demand, limit, verdict.figures)


@cache
def _has_passes_written(rule: str) -> bool:
    return rule.startswith(AXIAL_RULES) or not rule.startswith(CONCRETE_RULES)


def _trace_of(members: tuple[Member, ...]) -> Trace | None:
    """Of the pieces of one bar."""
    first = max(members, key=lambda member: member.length)
    if first.form == "column":
        return Trace.round_column(*first.outline.bounds)
    if first.form not in ("beam", "brace"):
        return None
    ends = [(x, y) for member in members for x, y, _ in (member.start.tolist(), member.end.tolist())]
    ends.sort(key=lambda point: point[0] * first.way[0] + point[1] * first.way[1])
    return Trace(first.form, ends[0], ends[-1], first.section.width)
