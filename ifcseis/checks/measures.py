"""One quantity of many members, held against their limits all at once.

It reads as a `Measure` does, with arrays in place of numbers, and gives the verdicts that a `Measure` would.
Formulas, and the messages of passes, are made only if they are shown, which few are.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import compress, repeat
from typing import Any

import numpy as np

from ifcseis.arrays import Bools, Floats, Values
from ifcseis.checks.measure import Measure, Show, is_over, is_under
from ifcseis.checks.rule import About, Verdict, Verdicts
from ifcseis.design.rows import Texts, at_row, varying_parts
from ifcseis.model.marks import Figures, Trace
from ifcseis.model.storeys import Storey
from ifcseis.text import Text, sentences


@dataclass(frozen=True)
class Measures:
    """The fields of a `Measure`, each with a row for every member."""

    what: Texts
    values: Floats
    show: Show
    about: Sequence[About]
    storeys: Sequence[Storey | None]
    formula: Texts = ""
    caveats: Sequence[Text] = ()
    traces: Sequence[Trace] = ()

    def at_most(self, limits: Values, breach: Values, why: Texts = "") -> "Checks":
        """`breach` is one status, or an array with that of each member."""
        return Checks(self, np.broadcast_to(limits, self.values.shape), True, breach, why)

    def at_least(self, limits: Values, breach: Values, why: Texts = "") -> "Checks":
        return Checks(self, np.broadcast_to(limits, self.values.shape), False, breach, why)

    def of(self, row: int) -> Measure:
        what, value, formula = at_row(self.what, row), self.values.item(row), at_row(self.formula, row)
        caveat, trace = self.caveats[row] if self.caveats else "", self.traces[row] if self.traces else None
        return Measure(what, value, self.show, self.about[row], self.storeys[row], formula, caveat, trace)


@dataclass(frozen=True)
class Checks:
    """Measures against their limits. It yields a verdict for each member that it applies to, in their order."""

    measures: Measures
    limits: Floats
    is_ceiling: bool
    breach: Values
    why: Texts
    applies: Bools | bool = True
    combinations: Values = ""
    remedies: Sequence[tuple[Callable[..., Verdict], Sequence[Values]]] = ()
    note: Texts = ""
    needs: Mapping[str, Floats] = field(default_factory=dict)
    figures: Figures | None = None

    def where(self, applies: Bools) -> "Checks":
        return replace(self, applies=applies)

    def under(self, combinations: Values) -> "Checks":
        """Names the combination that governs each."""
        return replace(self, combinations=combinations)

    def remedied(self, remedy: Callable[..., Verdict], *arguments: Values) -> "Checks":
        """Each breach goes through a function such as `larger`, with its own row of the arguments."""
        return replace(self, remedies=(*self.remedies, (remedy, arguments)))

    def with_needs(self, note: Texts, figures: Figures | None = None, **areas: Floats) -> "Checks":
        """Areas are in m², or m² per metre, and are reported in mm². `figures` has an array in each field."""
        return replace(self, note=note, figures=figures, needs={name: 1e6 * area for name, area in areas.items()})

    def verdict(self, row: int) -> Verdict:
        """Without its remedies, needs and figures."""
        measure = self.measures.of(row)
        compare = measure.at_most if self.is_ceiling else measure.at_least
        verdict = compare(self.limits.item(row), at_row(self.breach, row), at_row(self.why, row))
        return verdict.under(at_row(self.combinations, row)).followed_by(at_row(self.note, row))

    def message(self, row: int, is_met: bool) -> Text:
        """Members whose figures read alike share one."""
        value, limit, *rest = [part(row) for part in self._varying_parts]
        # A breach that would read as its limit does is given more digits.
        key = is_met, value if is_met or value != limit else self.measures.values.item(row), limit, *rest
        if key not in self._messages:
            measure = Measure(at_row(self.measures.what, row), self.measures.values.item(row), self.measures.show)
            sentence = measure.message(self.limits.item(row), self.is_ceiling, is_met, at_row(self.why, row))
            self._messages[key] = sentences(sentence, at_row(self.note, row))
        return self._messages[key]

    def text_of(self, row: int, name: str) -> Text:
        """A text of the verdict that is seldom read."""
        return self.verdict(row).text_of(name)

    def _breach(self, row: int, demand: float, limit: float, ratio: float, combination: str) -> Verdict:
        measures, status, message = self.measures, at_row(self.breach, row), self.message(row, is_met=False)
        verdict = Verdict(status, message, measures.about[row], measures.storeys[row], demand, limit, ratio)
        verdict.formula, verdict.remedy = partial(self.text_of, row, "formula"), partial(self.text_of, row, "remedy")
        verdict.what, verdict.combination = at_row(measures.what, row), combination
        verdict.caveat = measures.caveats[row] if measures.caveats else ""
        verdict.trace = measures.traces[row] if measures.traces else None
        return verdict

    def _with_remedies(self, verdict: Verdict, row: int) -> Verdict:
        for remedy, arguments in self.remedies if verdict.status != "pass" else ():
            verdict = remedy(verdict, *[at_row(each, row) for each in arguments])
        return verdict

    @cached_property
    def _varying_parts(self) -> list[Callable[[int], Hashable]]:
        values, limits, show = self.measures.values, self.limits, self.measures.show
        written = show.format if isinstance(show, str) else show
        parts = (part for text in (self.measures.what, self.why, self.note) for part in varying_parts(text))
        return [lambda row: written(values.item(row)), lambda row: written(limits.item(row)), *parts]

    @cached_property
    def _messages(self) -> dict[Hashable, Text]:
        return {}

    def __iter__(self) -> Verdicts:
        values, limits, count = self.measures.values, self.limits, len(self.limits)
        over, under = (values, limits) if self.is_ceiling else (limits, values)
        is_breach = is_over(values, limits) if self.is_ceiling else is_under(values, limits)
        with np.errstate(all="ignore"):
            ratios = over / under
        names = np.broadcast_to(self.combinations, count)
        columns = (column.tolist() for column in (is_breach, values, limits, ratios, names))
        rows = zip(range(count), *columns, self._each_need(), self._each_figures(), strict=False)
        applies = np.broadcast_to(self.applies, count).tolist()
        for row, breaks, value, limit, ratio, combination, needs, figures in compress(rows, applies):
            if not math.isfinite(ratio):  # a `Measure` knows what to say of these
                verdict = self._with_remedies(self.verdict(row), row)
            elif breaks:
                verdict = self._with_remedies(self._breach(row, value, limit, ratio, combination), row)
            else:
                verdict = _Pass(self, row, value, limit, ratio, combination)
            verdict.needs, verdict.figures = needs, figures
            yield verdict

    def _each_need(self) -> Iterator[dict[str, float] | None]:
        if not self.needs:
            return repeat(None)
        rows = zip(*(areas.tolist() for areas in self.needs.values()), strict=True)
        return map(dict, map(zip, repeat(tuple(self.needs)), rows))

    def _each_figures(self) -> Iterator[Figures | None]:
        if self.figures is None:
            return repeat(None)
        return map(type(self.figures)._make, np.column_stack(self.figures).tolist())


class _Pass(Verdict):
    """It has its figures at once, and its words when they are read."""

    status = "pass"

    def __init__(self, checks: Checks, row: int, demand: float, limit: float, ratio: float, combination: str) -> None:
        measures = checks.measures
        self._checks, self._row = checks, row
        self.about, self.storey = measures.about[row], measures.storeys[row]
        self.trace = measures.traces[row] if measures.traces else None
        self._caveat = measures.caveats[row] if measures.caveats else ""
        self.demand, self.limit, self.ratio, self.combination = demand, limit, ratio, combination

    @cached_property
    def what(self) -> Text:  # type: ignore[override]
        return at_row(self._checks.measures.what, self._row)

    def text_of(self, name: str) -> Text:
        if name == "caveat":
            return self._caveat
        if name == "message":
            return self._checks.message(self._row, is_met=True)
        return self._checks.text_of(self._row, name) if name == "formula" else ""

    def changed(self, **changes: Any) -> Verdict:
        own = {"about": self.about, "count": self.count, "needs": self.needs, "figures": self.figures}
        return self._checks.verdict(self._row).changed(**own | changes)
