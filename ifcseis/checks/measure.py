"""A quantity held against its limit."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from ifcseis.arrays import Values
from ifcseis.checks.rule import ON_ASSUMED_GRADE, About, Verdict
from ifcseis.model.elements import Member
from ifcseis.model.marks import Trace
from ifcseis.model.storeys import Storey
from ifcseis.settings.vocabulary import Status
from ifcseis.text import Message, Text, english, filled, msg, symbols, translatable

Show = str | Callable[[float], Text]
_ROUNDING = 1e-6
_OVER = translatable("{what} is {value}, over the limit of {limit}.")
_WITHIN = translatable("{what} is {value}, within the limit of {limit}.")
_BELOW = translatable("{what} is {value}, below the minimum of {limit}.")
_NOT_BELOW = translatable("{what} is {value}, not below the minimum of {limit}.")


def is_over(value: Values, limit: Values) -> Values:
    return value > limit * (1 + _ROUNDING)


def is_under(value: Values, limit: Values) -> Values:
    return value < limit * (1 - _ROUNDING)


@dataclass(slots=True)
class Measure:
    """A quantity of something, ready to be held against a limit. `show` is a format, or a function that writes it."""

    what: Text
    value: float
    show: Show = "{:.2f}"
    about: About = ()
    storey: Storey | None = None
    formula: Text = ""
    caveat: Text = ""
    trace: Trace | None = None

    def at_most(self, limit: float, breach: Status, why: Text = "") -> Verdict:
        ratio = self.value / limit if limit else None
        if is_over(self.value, limit):
            return self._verdict(_OVER, limit, breach, ratio, why)
        return self._verdict(_WITHIN, limit, "pass", ratio, why)

    def at_least(self, limit: float, breach: Status, why: Text = "") -> Verdict:
        ratio = limit / self.value if self.value else None
        if is_under(self.value, limit):
            return self._verdict(_BELOW, limit, breach, ratio, why)
        return self._verdict(_NOT_BELOW, limit, "pass", ratio, why)

    def message(self, limit: float, is_ceiling: bool, is_met: bool, why: Text) -> Text:
        """The message alone, where it is known whether the limit is met."""
        template = (_WITHIN if is_met else _OVER) if is_ceiling else (_NOT_BELOW if is_met else _BELOW)
        return self._sentence(template, *self._figures(limit, is_met), why)

    def provided(self, amount: float) -> Verdict:
        """For a quantity that is needed, against what the member has."""
        verdict = self.at_most(amount, "fail", msg("what it has"))
        if verdict.status == "fail":
            verdict.remedy = msg("Provide {amount}.", amount=self._figure(self.value))
        return verdict

    def shown(self, value: float) -> str:
        return english(self._figure(value))

    def _figure(self, value: float) -> Text:
        if isinstance(self.show, str):
            return _Figure(self.show, {"value": value})
        # At once, since a function may have changed by the time that it is shown. Ours give messages, at little cost.
        return self.show(value)

    def _figures(self, limit: float, is_met: bool) -> tuple[Text, Text]:
        value, bound = self._figure(self.value), self._figure(limit)
        if not is_met and value == bound:  # or it would read "1.20, over the limit of 1.20"
            value = msg("{text} ({note})", text=value, note=symbols("{value:.5g}", value=self.value))
        return value, bound

    def _verdict(self, template: str, limit: float, status: Status, ratio: float | None, why: Text) -> Verdict:
        if math.isnan(self.value) or math.isnan(limit):  # no comparison holds for it, so it would break no limit
            unknown = msg("{what} could not be worked out, and is not checked.", what=self.what)
            return Verdict("not_checked", unknown, self.about, self.storey, what=self.what, withholds=True)
        value, bound = self._figures(limit, status == "pass")
        message = self._sentence(template, value, bound, why)
        formula = msg("{formula} = {value}; limit {limit}", formula=self.formula or self.what, value=value, limit=bound)
        remedy = "" if status == "pass" else self._remedy(limit)
        figures = self.value, limit, ratio
        verdict = Verdict(status, message, self.about, self.storey, *figures, formula, self.caveat, remedy=remedy)
        verdict.what, verdict.trace = self.what, self.trace
        return verdict

    def _sentence(self, template: str, value: Text, bound: Text, why: Text) -> Text:
        explained = msg("{text} ({note})", text=bound, note=why) if why else bound
        return Message(template, {"what": self.what, "value": value, "limit": explained})

    def _remedy(self, limit: float) -> Text:
        if not limit:
            return msg("It is not allowed here; choose another construction.")
        if self.value < limit:
            return msg("Raise it to {limit}.", limit=self._figure(limit))
        return msg("Bring it down to {limit}.", limit=self._figure(limit))


class _Figure(Message):
    """A value in a format such as "{:.2f} m"."""

    __slots__ = ()

    def render(self, language: str) -> str:
        return filled(self.template, self.values["value"])


def millimetres(metres: Values) -> Text:
    return symbols("{size:.0f} mm", size=1000 * metres)


def square_millimetres(area: Values) -> Text:
    return symbols("{area:.0f} mm²", area=1e6 * area)


def assumed_grade(members: Iterable[Member]) -> Text:
    """The caveat for a verdict that uses these members' strength."""
    for member in members:
        if (material := member.material).grade_assumed or material.mortar_assumed:
            return rests_on(material.label)
    return ""


@cache
def rests_on(material: Text) -> Text:
    return Message(ON_ASSUMED_GRADE, {"material": material})
