"""Every rule, ours and those that other packages register."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import entry_points
from inspect import getdoc
from typing import Any

from ifcseis.checks.cases import Case
from ifcseis.checks.rule import RuleSet
from ifcseis.checks.system import System
from ifcseis.errors import InputError
from ifcseis.model.structure import Structure
from ifcseis.systems.registry import SYSTEMS
from ifcseis.text import msg
from ifcseis.topics import material_grades, stairs, vertical_action
from ifcseis.topics.dynamics.rules import devices, histories, isolation
from ifcseis.topics.ground.rules import foundations, layout, site, statics
from ifcseis.topics.nonstructural import rules as nonstructural
from ifcseis.topics.regularity import count, tall
from ifcseis.topics.regularity import rules as regularity
from ifcseis.topics.self_checks import analysis, not_checked, plausibility, whole_model
from ifcseis.topics.wind import rules as wind

_BEFORE_SYSTEMS: Sequence[RuleSet[Any]] = (
    whole_model.RULES,
    site.RULES,
    site.LIQUEFACTION,
    analysis.RULES,
    plausibility.RULES,
    regularity.RULES,
    count.RULES,
    tall.RULES,
    material_grades.RULES,
    not_checked.RULES,
)
_AFTER_SYSTEMS: Sequence[RuleSet[Any]] = (
    stairs.RULES,
    vertical_action.RULES,
    wind.RULES,
    nonstructural.RULES,
    foundations.RULES,
    statics.RULES,
    layout.RULES,
    histories.RULES,
    isolation.RULES,
    devices.RULES,
    histories.LAST,
)
ENTRY_POINT = "ifcseis.rules"


@dataclass(frozen=True)
class RuleInfo:
    """`unconfirmed` names the code values that no source has confirmed."""

    name: str
    standard: str
    clause: str
    title: str
    group: str
    systems: str
    needs: str
    description: str
    sources: tuple[str, ...]
    unconfirmed: tuple[str, ...]


def rule_sets(structures: Sequence[Structure] | None = None) -> list[RuleSet[Any]]:
    """With `structures`, the systems that have no rule for any of them may be left out."""
    entries = sorted(entry_points(group=ENTRY_POINT), key=lambda entry: entry.name)
    if structures is None or entries:  # another package's names must differ from all of ours
        found = _own_rule_sets(SYSTEMS)
    else:
        found = _own_rule_sets([system for system in SYSTEMS if any(map(system.has_rules_for, structures))])
    for entry in entries:
        try:
            rules = entry.load()
            if not isinstance(rules, RuleSet):
                raise TypeError("it is no RuleSet")
        except Exception as error:
            raise InputError(
                msg("The rule package {name} cannot be loaded: {error}.", name=entry.name, error=str(error)),
                msg("Repair or uninstall it."),
            ) from error
        found.append(rules)
    if twice := [name for name, count in Counter(r.name for rules in found for r in rules.rules).items() if count > 1]:
        raise InputError(msg("Two rules are named {name}.", name=twice[0]), msg("Rename the one in your own package."))
    return found


def _own_rule_sets(systems: Sequence[System]) -> list[RuleSet[Any]]:
    """What is left unchecked comes last."""
    of_systems = (rule_set for system in systems for rule_set in system.rule_sets())
    in_order = (*_BEFORE_SYSTEMS, *of_systems, *_AFTER_SYSTEMS)
    return sorted(in_order, key=lambda rule_set: rule_set.rules[0].name.startswith("beyond."))


def rules() -> list[RuleInfo]:
    """Every rule, with its clause, its systems, the data that it needs, and the state of its values."""
    return [
        RuleInfo(
            name=rule.name,
            standard=rule.standard,
            clause=rule.clause,
            title=rule.title,
            group=group.title,
            systems=group.systems or getattr(group.case_type, "systems", Case.systems),
            needs=rule.needs or group.needs,
            description=getdoc(rule.run) or "",
            sources=tuple(dict.fromkeys(table.source for table in rule.tables)),
            unconfirmed=rule.unconfirmed(),
        )
        for group in rule_sets()
        for rule in group.rules
    ]
