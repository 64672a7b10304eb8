"""The kinds of plan, what each writes at a member, and the key that explains it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

from ifcseis.model.marks import AXIAL_RULES, CONCRETE_RULES, BeamFigures, ColumnFigures, Mark, PierFigures
from ifcseis.settings.vocabulary import SEVERITY
from ifcseis.text import Text, msg

Ink = Literal["plain", "column", "breach", "unsure"]  # a column's figures lie among those of its beams
F = TypeVar("F", BeamFigures, ColumnFigures, PierFigures)

_STEEL_RULES = ("steel.", "factory.steel-members", "factory.brace-capacity", "factory.roof-brace-capacity")
_SHEAR_RULES = ("masonry.pier-shear", "masonry.block-shear", "masonry.wind-shear")
_COMPRESSION_RULES = ("masonry.compression", "factory.brick-columns")
_CM2 = 1e4
_HOOP_SPACING, _WEB_SPACING = 0.1, 0.2  # m
_AMPLE = 99.0  # a greater capacity over demand tells nothing more


class Label(NamedTuple):
    """Lines of text, from the top. A beam runs between the two lots."""

    above: tuple[str, ...]
    below: tuple[str, ...] = ()
    ink: Ink = "plain"


class KeyLine(NamedTuple):
    """It is shown if a member of one of its `forms` has a label in its ink, and a line of a label has its `sign`."""

    sample: str
    meaning: Text
    forms: tuple[str, ...] = ("beam", "brace", "column", "wall")
    ink: Ink = "plain"
    sign: str = ""


@dataclass(frozen=True, eq=False)
class Kind:
    """It is drawn where one of its `rules`, or a rule whose name starts so, has run. `label` takes a place's marks."""

    title: Text
    rules: tuple[str, ...]
    label: Callable[[Sequence[Mark]], Label | None]
    key: tuple[KeyLine, ...]


def _use(mark: Mark) -> float:
    return mark.demand / max(mark.limit, 1e-9)


def _rank(mark: Mark) -> tuple[int, float]:
    return SEVERITY[mark.status], _use(mark)


def _worst(marks: Sequence[Mark], rules: tuple[str, ...], but: tuple[str, ...] = ()) -> Mark | None:
    worst = None
    for mark in marks:
        if mark.rule.startswith(rules) and mark.rule not in but and (worst is None or _rank(mark) > _rank(worst)):
            worst = mark
    return worst


def _ink(mark: Mark) -> Ink:
    if mark.status == "pass":
        return "column" if mark.trace.form == "column" else "plain"
    return "unsure" if mark.status == "not_checked" else "breach"


def _envelope(marks: Sequence[Mark], kind: type[F]) -> F | None:
    """Lifts of a column, or spandrels, may lie one over another within a storey."""
    found = None
    for mark in marks:
        if type(own := mark.figures) is kind:
            found = own if found is None or found == own else kind(*map(max, found, own))
    return found


def beside_limit(value: float, limit: float, is_breach: bool) -> str:
    """A breach never reads the same as its limit."""
    if not is_breach or round(value, 2) != round(limit, 2):
        return f"{value:.2f}"
    return f"{limit + math.copysign(max(abs(value - limit), 0.001), value - limit):.3f}"


def _bars(area: float) -> str:
    """Rounded up, so that what is written is enough."""
    return str(math.ceil(_CM2 * area - 1e-6))


def _spread(per_metre: float, spacing: float) -> str:
    return f"{math.ceil(10 * _CM2 * per_metre * spacing - 1e-6) / 10:.1f}"


def _axial(marks: Sequence[Mark]) -> Label | None:
    worst = _worst(marks, AXIAL_RULES)
    if worst and _ink(worst) == "breach":
        return Label((f"{beside_limit(worst.demand, worst.limit, True)}>{worst.limit:.2f}",), ink="breach")
    if pier := _envelope(marks, PierFigures):
        return Label((f"{pier.axial_ratio:.2f}",))
    return Label((f"({worst.demand:.2f})",), ink="column") if worst else None


def _steel_needed(marks: Sequence[Mark]) -> Label | None:
    above: tuple[str, ...]
    below: tuple[str, ...] = ()
    if beam := _envelope(marks, BeamFigures):
        above = f"G{_spread(beam.hoops, _HOOP_SPACING)}", f"{_bars(beam.top_at_start)}-{_bars(beam.top_at_end)}"
        below = (_bars(beam.bottom),)
    elif column := _envelope(marks, ColumnFigures):
        above = f"{_bars(column.along_x)}/{_bars(column.along_y)}", f"({_bars(column.total)})"
        above += (f"G{_spread(column.hoops, _HOOP_SPACING)}",) if column.hoops else ()
    elif pier := _envelope(marks, PierFigures):
        above = (f"{_bars(pier.edge)}-H{_spread(pier.horizontal, _WEB_SPACING)}",)
    else:
        above = ()
    if worst := _worst([mark for mark in marks if mark.status in ("fail", "warn")], CONCRETE_RULES, but=AXIAL_RULES):
        return Label(above, (*below, f"[{worst.clause}] {beside_limit(_use(worst), 1.0, True)}"), "breach")
    return Label(above, below, "column" if marks[0].trace.form == "column" else "plain") if above else None


def _capacity_over_demand(worst: Mark | None) -> Label | None:
    if worst is None:
        return None
    ink, margin = _ink(worst), 1 / max(_use(worst), 1e-9)
    text = f">{_AMPLE:.0f}" if margin > _AMPLE else beside_limit(margin, 1.0, worst.status != "pass")
    return Label((text + "?" * (ink == "unsure"),), ink=ink)


def _stress_ratio(marks: Sequence[Mark]) -> Label | None:
    if (worst := _worst(marks, _STEEL_RULES)) is None:
        return None
    ink = _ink(worst)
    text = beside_limit(_use(worst), 1.0, worst.status != "pass") + "?" * (ink == "unsure")
    return Label(({"column": f"({text})", "brace": f"X{text}"}.get(worst.trace.form, text),), ink=ink)


_UNSURE = msg("It is not enough at the assumed grade, but may be at another. State the grade.")
_TOO_WEAK = (
    KeyLine("0.86", msg("Under 1, the capacity is not enough."), ink="breach"),
    KeyLine("0.86?", _UNSURE, ink="unsure"),
)

KINDS = (
    Kind(
        msg("Axial load ratios"),
        CONCRETE_RULES,
        _axial,
        (
            KeyLine("(0.62)", msg("Column: N/(fc·A) in the seismic combination."), ("column",), "column"),
            KeyLine("0.31", msg("Wall pier with its end columns: N/(fc·A) under the design gravity load."), ("wall",)),
            KeyLine("0.92>0.85", msg("A ratio that is over its limit, and that limit."), ink="breach"),
        ),
    ),
    Kind(
        msg("Steel needed, cm²"),
        CONCRETE_RULES,
        _steel_needed,
        (
            KeyLine("G0.8", msg("Hoops at the ends: all legs, per 100 mm."), ("beam", "column"), sign="G"),
            KeyLine("12-9", msg("Over a beam or coupling beam: the top steel at each end of the span."), ("beam",)),
            KeyLine("7", msg("Under it: the bottom steel."), ("beam",)),
            KeyLine(
                "10/8",
                msg("Column: the steel on each face along x, and along y, with its corners."),
                ("column",),
                "column",
            ),
            KeyLine("(28)", msg("Column: all its longitudinal steel."), ("column",), "column"),
            KeyLine("8-H1.0", msg("Wall pier: the steel at each end, and horizontal steel per 200 mm."), ("wall",)),
            KeyLine("[6.2.9] 1.12", msg("The clause of the worst breach, and demand over limit."), ink="breach"),
        ),
    ),
    Kind(
        msg("Masonry in shear"),
        _SHEAR_RULES,
        lambda marks: _capacity_over_demand(_worst(marks, _SHEAR_RULES)),
        (KeyLine("1.45", msg("Shear capacity over design shear. A pier with no figure takes no shear.")), *_TOO_WEAK),
    ),
    Kind(
        msg("Masonry in compression"),
        _COMPRESSION_RULES,
        lambda marks: _capacity_over_demand(_worst(marks, _COMPRESSION_RULES)),
        (KeyLine("1.45", msg("Capacity in compression over the design load.")), *_TOO_WEAK),
    ),
    Kind(
        msg("Stress ratios of steel"),
        _STEEL_RULES,
        _stress_ratio,
        (
            KeyLine("0.74", msg("Beam: demand over capacity, the worst of strength, shear and stability."), ("beam",)),
            KeyLine("(0.62)", msg("Column: the worst of strength, shear and stability."), ("column",), "column"),
            KeyLine("X0.55", msg("Brace: axial force over capacity; of a crossed pair, the worse."), ("brace",)),
            KeyLine("1.12", msg("Over 1, the capacity is not enough."), ink="breach"),
            KeyLine("1.12?", _UNSURE, ink="unsure"),
        ),
    ),
)
