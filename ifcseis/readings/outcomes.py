"""What is kept of a reading: all that did not pass in it, so that two readings can be compared."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ifcseis.checks.runner import Judgement, findings_of
from ifcseis.settings.vocabulary import SEVERITY
from ifcseis.text import Text, english, listing, msg, plural, term

Subject = tuple[str | None, ...]  # a structure, a storey and a GlobalId, as far as a verdict has them

_FIGURES = re.compile(r"\d[\d.]*")
_MOST_NAMED = 3


class Outcome:
    """`failures` are those that are not waived, and `failing` the GlobalIds that they flag."""

    def __init__(self, judgements: Sequence[Judgement], is_analysed: bool = True) -> None:
        self.is_analysed = is_analysed
        self.failures = findings_of(j for j in judgements if j.verdict.status == "fail" and not j.waiver)
        self.failing = {guid for finding in self.failures for guid in finding.global_ids}
        self._severities: dict[str, dict[Subject, dict[str, int]]] = defaultdict(lambda: defaultdict(dict))
        for judgement in judgements:
            if severity := SEVERITY[judgement.verdict.status]:
                own, what = self._severities[judgement.rule.name], _what(judgement)
                storey = judgement.verdict.storey
                places = (judgement.structure,), (judgement.structure, storey.name if storey else None)
                for subject in (*places, *subjects_of(judgement)):
                    own[subject][what] = max(own[subject].get(what, 0), severity)

    def changed_rules(self, other: "Outcome") -> set[str]:
        rules = {*self._severities, *other._severities}
        return {rule for rule in rules if self._severities.get(rule) != other._severities.get(rule)}

    def severities(self, judgement: Judgement, subjects: Sequence[Subject]) -> list[int]:
        """How severely this reading judges each subject of a verdict, which may be from another reading."""
        own, found = self._severities.get(judgement.rule.name, {}), []
        for subject in subjects:
            if not (by_what := own.get(subject)):
                found.append(0)
            elif what := _what(judgement):
                found.append(max(by_what.get(what, 0), by_what.get("", 0)))
            else:
                found.append(max(by_what.values()))
        return found

    @property
    def summary(self) -> Text:
        if not self.failures:
            return msg("nothing fails") if self.is_analysed else msg("it gives no trustworthy analysis")
        worst_first = sorted(self.failures, key=lambda finding: -(finding.ratio or 1.0))
        rules = list(dict.fromkeys((finding.title, finding.clause) for finding in worst_first))
        named = [msg("{text} ({note})", text=term(title), note=clause) for title, clause in rules[:_MOST_NAMED]]
        return plural(
            "{count} finding fails: {rules}",
            "{count} findings fail: {rules}",
            len(self.failures),
            rules=listing([*named, "…" if len(rules) > _MOST_NAMED else ""]),
        )


def subjects_of(judgement: Judgement) -> list[Subject]:
    """A storey's response is the same verdict whichever members it flags."""
    name = storey.name if (storey := judgement.verdict.storey) else None
    if judgement.elements and judgement.rule.basis != "response":
        return [(None, name, element.product.global_id) for element in judgement.elements]
    return [(judgement.structure, name) if storey else (judgement.structure,)]


def _what(judgement: Judgement) -> str:
    what = english(judgement.verdict.what)
    return _FIGURES.sub("", what) if judgement.rule.basis == "response" else str(what)
