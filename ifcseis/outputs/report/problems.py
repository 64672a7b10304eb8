"""The report's lists of problems, in words."""

from collections.abc import Mapping
from typing import NamedTuple

from ifcseis.model.results import Document, Finding
from ifcseis.outputs.digest import Problem, first_questions, hangs_on, problems
from ifcseis.text import Say, clauses, labelled, msg


class Row(NamedTuple):
    worst: Finding
    status: str
    title: str
    found: str
    remedy: str
    hangs_on: str
    extent: str


class Lists(NamedTuple):
    """`leading` comes before the questions, and `other` after them."""

    leading_title: str
    leading: list[Row]
    other: list[Row]
    waived: list[Row]
    unchecked: list[Row]


def lists_of(results: Document, names: Mapping[str, str], say: Say) -> Lists:
    """`names` are by GlobalId."""

    def rows(*statuses: str) -> list[Row]:
        return [_row(problem, results, names, say) for problem in problems(results.findings, *statuses)]

    flagged, has_questions = rows("fail", "warn"), bool(first_questions(results))
    standing = [row for row in flagged if not row.worst.waiver]
    return Lists(
        say(msg("Failures, whatever the answers") if has_questions else msg("Governing problems")),
        [row for row in standing if row.worst.is_sure_failure or not has_questions],
        [row for row in standing if has_questions and not row.worst.is_sure_failure],
        [row for row in flagged if row.worst.waiver],
        rows("not_checked"),
    )


def _row(problem: Problem, results: Document, names: Mapping[str, str], say: Say) -> Row:
    worst = problem.worst
    place = worst.storey and clauses([worst.storey, names[worst.global_ids[0]] if len(worst.global_ids) == 1 else ""])
    return Row(
        worst,
        say(worst.status.replace("_", " ")),
        say(worst.title),
        say(labelled(place, worst.message)),
        say(labelled(msg("Waived"), worst.waiver) if worst.waiver else worst.remedy),
        say(hangs_on(worst, results)),
        say(problem.extent),
    )
