"""Tables that the terminal and the HTML pages both show."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from ifcseis.geometry.size import as_on_drawings
from ifcseis.model.results import Assumption, Document, Finding, Option, Question, Results, SiteResult, Summary
from ifcseis.settings.language import language_of
from ifcseis.settings.vocabulary import SEVERITY
from ifcseis.text import (
    Text,
    category_name,
    clauses,
    figure,
    labelled,
    listing,
    msg,
    numeral,
    plural,
    sentences,
    site_class_name,
    term,
    translatable,
)
from ifcseis.text.catalogues import ENGLISH

DISCLAIMER = msg("This is a check of a model. It does not replace the responsible engineer's design.")
_MOST_QUESTIONS, _MOST_SIZES = 5, 3


@dataclass(frozen=True)
class Problem:
    """All findings of one rule, status and waiver. Sure failures are apart from those that hang on a question."""

    worst: Finding
    members: int
    storeys: Sequence[str]

    @property
    def extent(self) -> Text:
        members = plural("{count} member", "{count} members", self.members) if self.members else ""
        storeys = plural("{count} storey", "{count} storeys", len(self.storeys)) if self.storeys else ""
        return clauses([members, storeys])


@dataclass(frozen=True)
class RoleTotal:
    role: str
    material: str
    count: int
    weight: float
    reasons: Sequence[str]


def worded_for(results: Results, lang: str) -> Results:
    """With the messages behind its texts, unless their English is all that is needed."""
    return results if language_of(lang) == ENGLISH else results.for_writers()


def problems(findings: Iterable[Finding], *statuses: str) -> list[Problem]:
    groups = defaultdict(list)
    for finding in findings:
        if finding.status in statuses:
            groups[finding.rule, finding.status, finding.waiver, finding.is_sure_failure].append(finding)
    found = [
        Problem(
            max(group, key=lambda finding: finding.ratio or 0.0),
            len({guid for finding in group for guid in finding.global_ids}),
            list(dict.fromkeys(finding.storey for finding in group if finding.storey)),
        )
        for group in groups.values()
    ]
    return sorted(found, key=lambda problem: _rank(problem.worst))


def _rank(finding: Finding) -> tuple[bool, int, bool, float]:
    return bool(finding.waiver), -SEVERITY[finding.status], not finding.is_sure_failure, -(finding.ratio or 1.0)


def first_questions(results: Document) -> list[Question]:
    """The few that may matter. They lead the list."""
    return [question for question in results.questions if question.matters is not False][:_MOST_QUESTIONS]


def more_questions(results: Document) -> Text:
    rest = results.questions[len(first_questions(results)) :]
    if all(question.matters is False for question in rest):
        return plural("{count} guess that changes no verdict", "{count} guesses that change no verdict", len(rest))
    return plural("{count} more question", "{count} more questions", len(rest))


def option_words(options: Sequence[Option]) -> Text:
    """Of one option, or of several in a row that come to the same."""
    return labelled(option_label(options), term(options[0].outcome) if options[0].outcome else "")


def option_label(options: Sequence[Option]) -> Text:
    first = options[0]
    label = listing(term(option.label) for option in options)
    if first.taken:
        label = msg("{text} ({note})", text=label, note=msg("taken"))
    elif not first.likely:
        label = msg("{text} ({note})", text=label, note=msg("less likely"))
    return label


def option_lines(question: Question) -> list[Text]:
    alike = groupby(question.options, lambda option: (option.taken, option.likely, option.outcome))
    return [option_words(list(options)) for _, options in alike]


def hangs_on(finding: Finding, results: Document) -> Text:
    numbers = [str(n) for n, question in enumerate(results.questions, 1) if question.id in finding.depends_on]
    if not numbers:
        return ""
    return plural(
        "It hangs on question {numbers}.", "It hangs on questions {numbers}.", len(numbers), numbers=listing(numbers)
    )


def weighty_assumptions(results: Document) -> list[Assumption]:
    """Those that may change a status, and that no question shows."""
    notes = (note for note in results.assumptions if note.importance == "high" and note.matters is not False)
    return [note for note in notes if not note.question]


def differs_from_model(results: Document) -> Text:
    """The mark of a run with trial sizes. Any other run has none."""
    if not (trials := results.trial_sizes):
        return ""
    changes = dict.fromkeys(
        msg(
            "{form} {drawn} → {tried}",
            form=term(trial.form),
            drawn=as_on_drawings(trial.drawn),
            tried=as_on_drawings(trial.section),
        )
        for trial in trials
    )
    return plural(
        "This run differs from the model: {count} member has a trial size ({sizes}).",
        "This run differs from the model: {count} members have trial sizes ({sizes}).",
        sum(len(trial.global_ids) for trial in trials),
        sizes=listing([*list(changes)[:_MOST_SIZES], "…" if len(changes) > _MOST_SIZES else ""]),
    )


def role_totals(results: Document) -> list[RoleTotal]:
    groups = defaultdict(list)
    for element in results.elements:
        groups[element.role, element.material].append(element)
    totals = [
        RoleTotal(
            role,
            material,
            len(group),
            sum(e.weight_kN for e in group),
            list(dict.fromkeys(e.reason for e in group))[:3],
        )
        for (role, material), group in groups.items()
    ]
    return sorted(totals, key=lambda total: (-total.weight, total.role))


def cited(finding: Finding) -> Text:
    """Its rule, with the clause."""
    return msg("{text} ({note})", text=term(finding.title), note=finding.clause)


def cited_in_full(finding: Finding) -> Text:
    """With the standard too, unless that is GB 50011."""
    clause = finding.clause if finding.standard == "GB 50011" else f"{finding.standard} {finding.clause}".strip()
    return msg("{text} ({note})", text=term(finding.title), note=clause)


def advice(finding: Finding) -> Text:
    """What was found, and the remedy."""
    return sentences(finding.message, finding.remedy)


def counted(count: int, kind: str) -> Text:
    """Of findings by status, or of topics by how they changed."""
    return msg("{count} {kind}", count=count, kind=term(kind.replace("_", " ")))


def tally(summary: Summary) -> Text:
    counts = [counted(count, status) for status, count in summary.counts.items()]
    return clauses([*counts, counted(summary.waived, translatable("waived")) if summary.waived else ""])


def verdict_with_tally(summary: Summary) -> Text:
    return msg("{text} ({note})", text=summary.verdict, note=tally(summary))


def site_words(site: SiteResult) -> Text:
    return msg(
        "intensity {intensity} ({pga:.2f}g), site class {site_class}, group {group}, category {category}",
        intensity=site.intensity,
        pga=site.pga,
        site_class=site_class_name(site.site_class),
        group=numeral(site.group),
        category=category_name(site.category),
    )


def number(value: float | None, spec: str = ".2f") -> str:
    return "–" if value is None else figure(value, spec)


def fraction(drift: float | None) -> str:
    return f"1/{int(1 / drift)}" if drift else "–"
