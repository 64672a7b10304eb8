"""Running every rule, and turning verdicts into findings and into each element's status."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cache
from itertools import chain
from operator import itemgetter
from typing import Any

from ifcseis.checks.advice import AdvisedSizes
from ifcseis.checks.cases import Case, ModelCase
from ifcseis.checks.rule import Rule, RuleSet, Verdict
from ifcseis.checks.waivers import UNUSED_WAIVERS, names_rule, waiver_for
from ifcseis.model.elements import Element, Member
from ifcseis.model.results import UNCONFIRMED, Finding
from ifcseis.model.structure import Model
from ifcseis.settings.project import Project
from ifcseis.settings.vocabulary import FLAGGED, SEVERITY
from ifcseis.text import Text, english, labelled, msg, sentences


@dataclass(slots=True)
class Judgement:
    rule: Rule[Any]
    verdict: Verdict
    structure: str | None
    elements: Sequence[Element]
    waiver: str = ""
    unconfirmed: tuple[str, ...] = ()  # the code values that a failure may rest on
    depends_on: tuple[str, ...] = ()
    turn: tuple[float, Text] = (-1.0, "")  # a sentence on the grade that would change it, after its rank

    @property
    def message(self) -> str:
        return message_from(*self.wording(self.turn[1]))

    def wording(self, turn: Text) -> tuple[Text, str, Text, Text, bool, Text]:
        """All that its message is made of, as `message_from` takes it."""
        verdict = self.verdict
        found, caveat = verdict.text_of("message"), verdict.text_of("caveat")
        tower = verdict.storey.tower if verdict.storey else ""
        return found, verdict.combination, caveat, tower, bool(self.unconfirmed), turn

    def uses_grade_of(self, elements: Set[Element]) -> bool:
        """Whether any of them is among those that it is about, or that add to their strength."""
        return not elements.isdisjoint(self.elements) or any(m.element in elements for m in self.verdict.helped_by)

    @property
    def is_joint(self) -> bool:
        """Whether it flags several members together, and not each of them alike."""
        is_one_check = self.verdict.status in FLAGGED and self.verdict.count == 1
        return is_one_check and len({element.copy_of or element for element in self.elements}) > 1


def message_from(found: Text, combination: str, caveat: Text, tower: Text, is_unconfirmed: bool, turn: Text) -> str:
    notes = _governed_by(combination), english(caveat), UNCONFIRMED if is_unconfirmed else "", turn
    return english(labelled(tower, sentences(english(found), *notes)))


@cache
def _governed_by(combination: str) -> Text:
    return combination and msg("The combination {combination} governs.", combination=combination)


def judge(
    cases: Iterable[Case | ModelCase], rule_sets: Sequence[RuleSet[Any]], model: Model, project: Project
) -> list[Judgement]:
    """A duplicate shares the verdicts of the element that stands for it."""
    copies = defaultdict(list)
    for element in model.elements:
        if element.copy_of:
            copies[element.copy_of].append(element)
    judgements, waivers, unused = [], project.waiver, dict.fromkeys(project.waiver)
    for case in cases:
        name = case.structure.name if isinstance(case, Case) else None
        applying = (rules for rules in rule_sets if isinstance(case, rules.case_type) and rules.applies(case))
        for rule in chain.from_iterable(rules.rules for rules in applying):
            may_be_waived = any(names_rule(waiver, rule) for waiver in waivers)
            for verdict in _singly(rule.run(case)) if may_be_waived else rule.run(case):
                own = [item.element if isinstance(item, Member) else item for item in verdict.about]
                own = list(dict.fromkeys(own)) if len(own) > 1 else own
                if waiver := may_be_waived and waiver_for(waivers, rule, verdict, own):
                    unused.pop(waiver, None)
                elements = [*own, *(copy for element in own for copy in copies.get(element, ()))] if copies else own
                recalled = rule.unconfirmed(project.code, verdict.unused) if verdict.status == "fail" else ()
                judgements.append(Judgement(rule, verdict, name, elements, waiver.reason if waiver else "", recalled))
    for waiver in unused:
        message = msg(
            "Waiver {number} ({rule}) covers no failure or warning.", number=waivers.index(waiver) + 1, rule=waiver.rule
        )
        judgements.append(Judgement(UNUSED_WAIVERS, Verdict("warn", message), None, ()))
    return judgements


def _singly(verdicts: Iterable[Verdict]) -> Iterator[Verdict]:
    """A waiver may cover some of the members that are alike."""
    for verdict in verdicts:
        if verdict.count > 1:
            yield from (verdict.changed(about=[each], count=1) for each in verdict.about)
        else:
            yield verdict


def findings_of(judgements: Iterable[Judgement], sizes: AdvisedSizes | None = None) -> tuple[Finding, ...]:
    """Worst and surest first. Within a rule and storey, passes merge, and so do verdicts with the same message."""
    groups: dict[tuple[Any, ...], list[Judgement]] = defaultdict(list)
    for judgement in judgements:
        verdict = judgement.verdict
        merges_freely = verdict.status == "pass" and verdict.storey is not None
        same = verdict.text_of("caveat" if merges_freely else "message")
        key = judgement.rule.name, judgement.structure, verdict.storey, verdict.status, same, judgement.waiver
        groups[key].append(judgement)
    global_ids = cache(_global_ids)  # many rules are about the same members of a storey
    findings = [_finding(group, sizes, global_ids) for group in groups.values()]
    return tuple(sorted(findings, key=lambda finding: (-SEVERITY[finding.status], not finding.is_sure_failure)))


def _global_ids(*elements: Element) -> tuple[str, ...]:
    return tuple(dict.fromkeys([element.product.global_id for element in elements]))


def _finding(
    group: Sequence[Judgement], sizes: AdvisedSizes | None, global_ids: Callable[..., tuple[str, ...]]
) -> Finding:
    verdicts = [judgement.verdict for judgement in group]
    worst = group[_first_worst([verdict.ratio or 0.0 for verdict in verdicts])]
    rule, verdict = worst.rule, worst.verdict
    _, turn = max([judgement.turn for judgement in group], key=itemgetter(0))
    elements = [element for judgement in group for element in judgement.elements]
    message = message_from(*worst.wording(turn))
    if verdict.status == "pass" and (count := sum([each.count for each in verdicts])) > 1:
        message = english(msg("{count} checks pass. The closest: {closest}", count=count, closest=message))
    return Finding(
        rule=rule.name,
        standard=rule.standard,
        clause=rule.clause,
        status=verdict.status,
        storey=verdict.storey.name if verdict.storey else None,
        global_ids=global_ids(*elements),
        demand=_plain(verdict.demand),
        limit=_plain(verdict.limit),
        ratio=_plain(verdict.ratio),
        message=message,
        formula=verdict.formula,
        title=rule.title,
        structure=worst.structure,
        remedy=english(sizes.remedy_of(verdict, verdicts)) if sizes else verdict.remedy,
        waiver=worst.waiver,
        depends_on=tuple({name: None for judgement in group for name in judgement.depends_on}),
        turn=english(turn),
        unconfirmed=worst.unconfirmed,
        combination=verdict.combination,
    )


def _first_worst(ratios: Sequence[float]) -> int:
    """To six decimals, so that rounding does not choose among members that are alike."""
    most = round(max(ratios), 6)
    return next((row for row, ratio in enumerate(ratios) if ratio >= most - 1e-6 and round(ratio, 6) == most), 0)


def _plain(value: float | None) -> float | None:
    return None if value is None else float(value)
