"""Applying the rules of mappings/roles.toml."""

import operator
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from ifcseis.errors import InputError
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Body
from ifcseis.settings.mappings import Mappings, RoleRule
from ifcseis.settings.toml_file import nearest
from ifcseis.text import Text, english, msg, statements, term
from ifcseis.understand.numbered_names import NameSearch, tells_digits_apart, unnumbered
from ifcseis.understand.roles.facts_alone import Alone, likeness

_NAMING = ("named", "not_named")
_COMPARISON = re.compile(r"\s*(<=|>=|<|>)\s*(\d+\.?\d*)\s*")
_OPERATORS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
# A reason that starts so is kept beside the next, since it tells why the role is not that of the class.
_SURPRISING = ("classed as", "a proxy", "called a")


class _Test(NamedTuple):
    fact: str
    find: Callable[[Body], Any]
    holds: Callable[[Any], bool]  # whether what is found is as wanted


class _Rule(NamedTuple):
    stated: RoleRule
    why: Text
    alone: list[_Test]  # of its names, and of the facts that it shares with its like
    others: list[_Test]


class _Choice:
    """Among rules whose tests of the body alone have held, once some other facts are known.

    Either the first `rule` that holds is settled, or a further `test` is needed; with neither, no rule holds.
    """

    def __init__(self, rules: Sequence[_Rule], facts: dict[str, Any]) -> None:
        self._rules, self._facts = rules, facts
        self._following: dict[Hashable, _Choice] = {}
        self.rule: _Rule | None = None
        self.test: _Test | None = None
        for rule in rules:
            test = next((t for t in rule.others if t.fact not in facts or not t.holds(facts[t.fact])), None)
            if test is None:
                self.rule = rule
                break
            if test.fact not in facts:
                self.test = test
                break

    def rule_for(self, body: Body) -> _Rule | None:
        choice = self
        while test := choice.test:
            found = test.find(body)
            if found not in choice._following:
                choice._following[found] = _Choice(choice._rules, {**choice._facts, test.fact: found})
            choice = choice._following[found]
        return choice.rule


def fact_names(evidence: type[Alone]) -> list[str]:
    return [name for name in dir(evidence) if not name.startswith("_")]


class RoleRules:
    """One pass of rules, ready to test against one source of evidence."""

    def __init__(
        self, rules: Sequence[RoleRule], evidence: Alone, mappings: Mappings, assumptions: Assumptions
    ) -> None:
        self._evidence, self._words, self._assumptions = evidence, mappings.words, assumptions
        self._facts, self._searches = fact_names(type(evidence)), cache(NameSearch)
        self._rules: dict[str, list[_Rule]] = defaultdict(list)
        self._open: dict[Hashable, _Choice] = {}
        for rule in rules:
            own = _Rule(rule, term(rule.why), [], [])
            for fact, wanted in rule.when.items():
                (own.alone if fact in _NAMING or hasattr(Alone, fact) else own.others).append(self._test(fact, wanted))
            for role in rule.applies_to:
                self._rules[role].append(own)
        words = [self._words[str(rule.when[fact])] for rule in rules for fact in _NAMING if fact in rule.when]
        self._reads_digits = any(map(tells_digits_apart, words))
        self._sifted = {role for role, own in self._rules.items() if any(rule.alone for rule in own)}

    def apply(self, bodies: Iterable[Body]) -> None:
        what = msg("Role")
        for body in bodies:
            element = body.element
            if not element.role_given and (found := self._open_to(body).rule_for(body)):
                rule, why, is_surprising = found.stated, found.why, english(element.reason).startswith(_SURPRISING)
                element.role = rule.role
                element.role_mapped |= not rule.shipped
                element.reason = statements([element.reason, why]) if is_surprising else why
                if rule.assumed:
                    self._assumptions.note(what, term(rule.role), why, "override.role", rule.assumed, [element])

    def stated_wall(self, body: Body) -> str | None:
        """The role that a wall has already, or that the user's own rules will give it."""
        if body.element.role != "wall":
            return body.element.role
        own = (rule for rule in self._rules["wall"] if not rule.stated.shipped and "bears" not in rule.stated.when)
        found = _Choice([rule for rule in own if _all_hold(rule.alone, body, {})], {}).rule_for(body)
        return found.stated.role if found and found.stated.role != "wall" else None

    def _open_to(self, body: Body) -> _Choice:
        """The rules that could hold for it and its like, up to one that surely does."""
        key: Hashable = (role := body.element.role)
        if role in self._sifted:
            names = body.element.product.names
            key = role, likeness(body), names if self._reads_digits else unnumbered(names)
        if (choice := self._open.get(key)) is None:
            rules, facts = [], dict[str, Any]()
            for rule in self._rules[role]:
                if _all_hold(rule.alone, body, facts):
                    rules.append(rule)
                    if not rule.others:
                        break
            choice = self._open[key] = _Choice(rules, {})
        return choice

    def _test(self, fact: str, wanted: bool | str | tuple[str, ...]) -> _Test:
        if fact in _NAMING:
            if wanted not in self._words:
                raise _bad_rule(f"words.{wanted}", nearest(str(wanted), list(self._words)))
            finds, holds = self._searches(self._words[str(wanted)]).finds, bool if fact == "named" else operator.not_
            return _Test(f"words.{wanted}", lambda body: finds(body.element.product.names), holds)
        if fact not in self._facts:
            raise _bad_rule(fact, nearest(fact, self._facts))
        find = getattr(self._evidence, fact)
        if isinstance(wanted, tuple):
            return _Test(fact, find, wanted.__contains__)
        if isinstance(wanted, str) and (match := _COMPARISON.fullmatch(wanted)):
            if find.__annotations__["return"] is not float:
                raise _bad_rule(f"{fact} {wanted}", msg("it is not a number"))
            compare, limit = _OPERATORS[match[1]], float(match[2])
            return _Test(fact, find, lambda value: compare(round(value, 3), limit))
        return _Test(fact, find, partial(operator.eq, wanted))


def _all_hold(tests: Iterable[_Test], body: Body, facts: dict[str, Any]) -> bool:
    """`facts` keeps what is found, since several rules ask for the same."""
    for fact, find, holds in tests:
        if fact not in facts:
            facts[fact] = find(body)
        if not holds(facts[fact]):
            return False
    return True


def _bad_rule(fact: str, advice: Text) -> InputError:
    return InputError(
        msg("A role rule tests {fact}, which its pass cannot ({advice}).", fact=fact, advice=advice),
        msg("Correct the mappings file."),
    )
