"""The summaries in the terminal. Names from the model go in as plain text, never as markup."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as Styled

from ifcseis.model.results import Assumption, Document, Finding, Results, StoreyResult, StructureResult, Summary
from ifcseis.outputs.bcf.issues import Changes
from ifcseis.outputs.comparison import Change
from ifcseis.outputs.digest import (
    DISCLAIMER,
    Problem,
    cited_in_full,
    counted,
    differs_from_model,
    first_questions,
    fraction,
    hangs_on,
    more_questions,
    number,
    option_lines,
    problems,
    role_totals,
    verdict_with_tally,
    weighty_assumptions,
    worded_for,
)
from ifcseis.settings.language import speaker
from ifcseis.text import (
    Say,
    Text,
    clauses,
    labelled,
    listing,
    msg,
    numeral,
    plural,
    sentences,
    statements,
    symbols,
    term,
)

_STYLES = {"fail": "bold red", "warn": "yellow", "not_checked": "cyan", "pass": "green"}
_VERDICT_STYLES = {0: "bold green", 1: "bold red", 3: "bold yellow"}
_ON_THE_WHOLE = ("model.structure", "self-check.plausibility")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


@dataclass(frozen=True)
class Terminal:
    console: Console
    lang: str

    @cached_property
    def say(self) -> Say:
        return speaker(self.lang)

    def check(self, results: Results, written: Sequence[Path], changes: Changes) -> None:
        with self.console:  # which holds the lines back, and writes them at once
            self._check(worded_for(results, self.lang), written, changes)

    def _check(self, results: Results, written: Sequence[Path], changes: Changes) -> None:
        doubts = [f for f in results.findings if f.rule in _ON_THE_WHOLE and f.status == "not_checked"]
        for structure in results.structures:
            self.line(_headline(structure), "bold")
            if structure.analysed and all(finding.structure != structure.name for finding in doubts):
                self._storeys(structure)
            elif not structure.analysed:
                self.line(msg("Not analysed: {reason}.", reason=term(structure.not_analysed_because or "")), "yellow")
        for finding in doubts:
            self.line(finding.message, "yellow")
        flagged = problems(results.findings, "fail", "warn")
        for problem in (each for each in flagged if each.worst.is_sure_failure):
            self._problem(problem, results)
        self._questions(results)
        for problem in (each for each in flagged if not each.worst.is_sure_failure):
            self._problem(problem, results)
        if unchecked := problems(results.findings, "not_checked"):
            self.console.print()
            label = msg("Not checked")
            self._opening(
                label, "cyan", labelled(label, statements(cited_in_full(problem.worst) for problem in unchecked))
            )
        self._assumptions(weighty_assumptions(results), len(results.assumptions))
        self.console.print()
        self.verdict(results.summary, changes)
        self.trial_mark(results)
        self.written(written)
        self.line(DISCLAIMER, "dim")

    def inspection(self, results: Results, written: Sequence[Path]) -> None:
        results = worded_for(results, self.lang)
        for structure in results.structures:
            self.line(_headline(structure), "bold")
            sizes = ((s.name, s.elevation_m, s.height_m, s.area_m2, s.weight_kN) for s in reversed(structure.storeys))
            rows = (
                (name, f"{z:+.2f}", f"{h:.2f}", f"{area:.0f}", f"{g:.0f}", f"{g / area:.1f}")
                for name, z, h, area, g in sizes
            )
            heads = (msg("Storey"), msg("Foot, m"), msg("Height, m"), msg("Area, m2"), msg("Weight, kN"))
            self.table((*heads, "kN/m2"), rows)
        if not results.structures:
            self.line(msg("No columns or walls carry a floor or roof."), "yellow")
        totals = (
            (self.say(t.role), self.say(t.material), str(t.count), f"{t.weight:.0f}") for t in role_totals(results)
        )
        self.table((msg("Role"), msg("Material"), msg("Elements"), msg("Weight, kN")), totals, left=2)
        for message in results.model.unmatched_overrides:
            self.line(message, "yellow")
        self._questions(results)
        self._assumptions(results.assumptions, len(results.assumptions))
        self.trial_mark(results)
        self.written(written)

    def export(self, results: Results, written: Sequence[Path]) -> None:
        results = worded_for(results, self.lang)
        for structure in results.structures:
            self.line(_headline(structure), "bold")
            if not structure.modes:
                reason = term(structure.not_analysed_because or "")
                self.line(msg("It has no analysis model: {reason}.", reason=reason), "yellow")
        self.trial_mark(results)
        self.written(written)

    def changes(self, changes: Sequence[Change]) -> None:
        if not changes:
            self.line(msg("Nothing changed among the failures and warnings."))
        for change in changes:
            finding = change.finding
            where = clauses(
                [symbols("{clause} {title}", clause=finding.clause, title=term(finding.title)), finding.storey or ""]
            )
            if change.kind in ("worse", "better") and change.ratio_before:
                trend = f"{change.ratio_before:.2f} → {number(finding.ratio)}"
                where = msg("{text} ({note})", text=where, note=trend)
            style = {"new": _STYLES[finding.status], "worse": _STYLES[finding.status], "unknown": "cyan"}
            line = labelled(where, self._stored_message(finding))
            self.line(
                f"{self.say(change.kind):<8}{self.say(finding.status)} {self.say(line)}",
                style.get(change.kind, "green"),
            )

    def verdict(self, summary: Summary, changes: Changes) -> None:
        self._opening(summary.verdict, _VERDICT_STYLES[summary.exit_code], verdict_with_tally(summary))
        if changes:
            counts = clauses(counted(len(titles), kind) for kind, titles in changes.items())
            self.line(msg("Topics since the last round: {counts}", counts=counts))

    def trial_mark(self, results: Document) -> None:
        if mark := differs_from_model(results):
            self.line(mark, "bold magenta")

    def written(self, paths: Sequence[Path]) -> None:
        names = [path.name for path in paths]
        files = listing(names if len(names) <= 8 else [*names[:5], "…"])
        self.line(msg("Wrote {files} in {folder}", files=files, folder=paths[0].parent))

    def line(self, text: Text, style: str = "") -> None:
        self.console.print(_plain(self.say(text), style), soft_wrap=True)

    def table(self, headers: Sequence[Text], rows: Iterable[Sequence[str]], left: int = 1) -> None:
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
        for index, header in enumerate(headers):
            table.add_column(self.say(header), justify="left" if index < left else "right", overflow="fold")
        for row in rows:
            table.add_row(*map(_plain, row))
        self.console.print(table)

    def _opening(self, opening: Text, style: str, whole: Text) -> None:
        """A text whose first words stand out."""
        text = _plain(self.say(whole))
        text.stylize(style, 0, len(self.say(opening)))
        self.console.print(text)

    def _stored_message(self, finding: Finding) -> Text:
        """results.json holds English alone, so another language has only the utilisation to give."""
        is_english = self.say(finding.status) == finding.status
        if is_english or self.say(finding.message) != finding.message:
            return term(finding.message)
        return "" if finding.ratio is None else msg("The utilisation is {ratio:.2f}.", ratio=finding.ratio)

    def _storeys(self, structure: StructureResult) -> None:
        def both(storey: StoreyResult, key: str, spec: str) -> str:
            return " / ".join(number(getattr(axis, key), spec) for axis in (storey.x, storey.y))

        rows = (
            (
                s.name,
                f"{s.weight_kN:.0f}",
                both(s, "shear_kN", ".0f"),
                both(s, "drift", ""),
                both(s, "displacement_ratio", ".2f"),
            )
            for s in reversed(structure.storeys)
        )
        by_axis = (msg("Shear, kN, x / y"), msg("Drift, x / y"), msg("Displ. ratio, x / y"))
        self.table((msg("Storey"), msg("Weight, kN"), *by_axis), rows)
        if structure.storeys[0].x.wind_shear_kN is not None:
            drifts = {
                s.name: " / ".join(fraction(own.wind_drift_ratio) for own in (s.x, s.y)) for s in structure.storeys
            }
            in_wind = ((s.name, both(s, "wind_shear_kN", ".0f"), drifts[s.name]) for s in reversed(structure.storeys))
            self.table((msg("Storey"), msg("Wind shear, kN, x / y"), msg("Drift under wind, x / y")), in_wind)
        if pairs := list(zip(structure.comparisons[::2], structure.comparisons[1::2], strict=True)):
            earlier = ((x.code, f"{x.base_shear_kN:.0f} / {y.base_shear_kN:.0f}") for x, y in pairs)
            self.table((msg("Earlier code"), msg("Base shear, kN, x / y")), earlier)

    def _questions(self, results: Results) -> None:
        if not (first := first_questions(results)):
            return
        self.console.print()
        self.line(msg("Questions (the report has the override that gives each answer)"), "bold")
        for place, question in enumerate(first, 1):
            self.line(f"  {place}. {self.say(question.text)}", "bold yellow")
            for line in option_lines(question):
                self.line(f"       {self.say(line)}")
        if len(results.questions) > len(first):
            self.line(f"  {self.say(more_questions(results))}", "dim")
        self.console.print()

    def _problem(self, problem: Problem, results: Results) -> None:
        worst, say = problem.worst, self.say
        status = _plain(say("waived"), "dim") if worst.waiver else _plain(say(worst.status), _STYLES[worst.status])
        title = f"{worst.standard} {worst.clause} {say(worst.title)}"
        heading = _plain(say(labelled(title, problem.extent)))
        heading.stylize("bold", 0, len(title))
        self.console.print(Styled.assemble(status, " ", heading))
        words = sentences(worst.message, worst.waiver or worst.remedy, hangs_on(worst, results))
        self.line("     " + say(labelled(worst.storey, words)))

    def _assumptions(self, notes: Sequence[Assumption], total: int) -> None:
        if notes:
            self.console.print()
            some = msg("Assumed (what matters most; the report lists all {count})", count=total)
            self.line(some if len(notes) < total else msg("Assumed"), "bold")
        for note in notes:
            what, value, why, key = map(term, (note.what, note.value, note.why, note.override))
            line = msg("{what}: {value}; {why} [{key}]", what=what, value=value, why=why, key=key)
            self.line(f"  {self.say(note.importance):<7}{self.say(line)}")


def _headline(structure: StructureResult) -> Text:
    storeys = plural("{count} storey", "{count} storeys", len(structure.storeys))
    parts: list[Text] = [term(structure.system), storeys, f"{structure.height_m:.1f} m"]
    if (grade := structure.seismic_grade) and (walls := structure.wall_grade) and walls != grade:
        parts.append(msg("seismic grade {grade} (walls {walls})", grade=numeral(grade), walls=numeral(walls)))
    elif grade:
        parts.append(msg("seismic grade {grade}", grade=numeral(grade)))
    if structure.modes:
        parts.append(
            symbols("T = {periods} s", periods=listing(f"{mode.period_s:.3f}" for mode in structure.modes[:3]))
        )
    return labelled(structure.name, clauses(parts))


def _plain(text: str, style: str = "") -> Styled:
    return Styled(_CONTROL.sub(" ", text), style)
