"""What a rule is, and the verdicts that it yields."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from ifcseis.codes.table import Table
from ifcseis.model.elements import Element, Member
from ifcseis.model.marks import Figures, Trace
from ifcseis.model.storeys import Storey
from ifcseis.settings.vocabulary import Status
from ifcseis.text import Text, english, labelled, sentences, translatable

C = TypeVar("C")
T = TypeVar("T")
About = Iterable[Member | Element]
# What a rule rests on: no analysis; a storey's or the building's response; a member's forces; or those against its
# strength, which alone makes a member pass.
Basis = Literal["layout", "response", "forces", "strength"]
Grows = Literal["area", "lesser side", "width", "depth", "thickness"]

ON_ASSUMED_GRADE = translatable("Rests on an assumed grade ({material}).")


class _Wording:
    """A field that takes a message, or a function that makes one, and is a string to whoever reads it."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, verdict: "Verdict | None", owner: type | None = None) -> str:
        return "" if verdict is None else english(verdict.text_of(self._name))

    def __set__(self, verdict: "Verdict", text: Text | Callable[[], Text]) -> None:
        vars(verdict)[self._name] = text


@dataclass(frozen=True)
class Growth:
    """A remedy as data: the factor by which something of a concrete or masonry member's section must grow.

    `grade` is that of the concrete which would do instead, or 0. `note` is a sentence to follow the advice.
    A beam's lesser side is its width, where nothing else will do; for its shear, depth may stand in for width.
    """

    of: Grows
    factor: float
    grade: float = 0.0
    note: Text = ""


@dataclass
class Verdict:
    """`caveat` names the assumption that the verdict rests on.

    Its texts are rendered when they are read, which `dataclasses.replace` does and `changed` does not.
    """

    status: Status
    message: _Wording = _Wording()
    about: About = ()
    storey: Storey | None = None
    demand: float | None = None
    limit: float | None = None
    ratio: float | None = None
    formula: _Wording = _Wording()
    caveat: _Wording = _Wording()
    needs: Mapping[str, float] | None = None  # the steel that its members need
    remedy: _Wording = _Wording()  # what would make it pass, with the forces held constant
    count: int = 1  # of the equal checks that it stands for
    what: Text = ""  # the quantity, by which it is known again under another reading
    hedged: bool = False  # it would fail, were an assumed material or grade stated
    withholds: bool = False  # unless it is waived, the run is no pass, though nothing fails
    unused: Sequence[Table[Any]] = ()  # those of its rule's tables that had no part in it
    combination: str = ""  # of loads, that governs it
    trace: Trace | None = None  # where it lies in plan, if it is about a span or a pier
    figures: Figures | None = None  # what the plan of the steel writes there
    growth: Growth | None = None  # its remedy, where that is a larger section
    helped_by: Sequence[Member] = ()  # other members, whose strength counts in its limit

    def under(self, combination: str) -> "Verdict":
        """Names the combination that governs. A verdict on what could not be checked has none."""
        if self.status != "not_checked" or self.demand is not None:
            self.combination = combination
        return self

    def changed(self, **changes: Any) -> "Verdict":
        other = Verdict.__new__(Verdict)
        other.__dict__ = vars(self) | changes
        return other

    def text_of(self, name: str) -> Text:
        """Its message, formula, caveat or remedy, not yet rendered."""
        text = vars(self)[name]
        return text() if callable(text) else text

    @property
    def rests_on_grade(self) -> bool:
        """On one that is assumed."""
        return getattr(self.text_of("caveat"), "template", "") == ON_ASSUMED_GRADE

    def followed_by(self, sentence: Text) -> "Verdict":
        return self.changed(message=sentences(self.text_of("message"), sentence))

    def with_limit_from(self, formula: Text) -> "Verdict":
        return self.changed(formula=labelled(self.text_of("formula"), formula))


Verdicts = Iterator[Verdict]


@dataclass(frozen=True)
class Rule(Generic[C]):
    name: str
    standard: str
    clause: str
    title: str
    tables: Sequence[Table[Any]]
    run: Callable[[C], Verdicts]
    needs: str = ""
    basis: Basis = "layout"

    def unconfirmed(self, code: str | None = None, unused: Sequence[Table[Any]] = ()) -> tuple[str, ...]:
        """Its values that no source has confirmed. Those of GBJ 11-89 count only under that code."""
        tables = [table for table in self.tables if table.recalled and table not in unused]
        tables = [table for table in tables if code in (None, "GBJ11-89") or "GBJ 11-89" not in table.source]
        return tuple(dict.fromkeys([f"{table.source}: {table.recalled}" for table in tables]))


@dataclass
class RuleSet(Generic[C]):
    """Rules that run on every case of one type, unless `applies` excuses it."""

    title: str
    case_type: type[C]
    applies: Callable[[C], bool] = lambda case: True
    systems: str = ""  # where they are fewer than those of its type of case
    needs: str = translatable("the solids")
    rules: list[Rule[C]] = field(default_factory=list)

    def rule(
        self,
        name: str,
        clause: str,
        title: str,
        *tables: Table[Any],
        standard: str = "GB 50011",
        needs: str = "",
        basis: Basis = "layout",
    ) -> Callable[[Callable[[C], Verdicts]], Callable[[C], Verdicts]]:
        def register(run: Callable[[C], Verdicts]) -> Callable[[C], Verdicts]:
            self.rules.append(Rule(name, standard, clause, title, tables, run, needs, basis))
            return run

        return register


def grouped_by(items: Iterable[T], key: Callable[[T], Hashable]) -> Iterable[list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups.values()


def for_all(verdicts: Iterable[Verdict], about: About, count: int) -> Verdicts:
    """The verdicts on one member, for all that are alike in everything that the rule looks at."""
    for verdict in verdicts:
        verdict.about, verdict.count = about, count
        yield verdict
