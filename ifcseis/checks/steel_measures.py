"""Verdicts on one steel bar, which frames and factories share."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ifcseis.checks.measure import Measure, Show, assumed_grade, is_over, millimetres
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import Verdict, Verdicts
from ifcseis.design.steel_bars import SteelBar
from ifcseis.settings.vocabulary import Status
from ifcseis.text import Text, msg, symbols

_COLD_FORMED = 0.004
_NO_THRUST = 0.01


def megapascals(stress: float) -> Text:
    return symbols("{stress:.0f} MPa", stress=stress / 1000)


def of_bar(bar: SteelBar, what: Text, value: float, show: Show = "{:.1f}", formula: Text = "") -> Measure:
    return Measure(what, value, show, bar.members, bar.storey, formula, assumed_grade(bar.members))


def stronger(verdict: Verdict) -> Verdict:
    return advised(verdict, msg("Choose a section {ratio:.2f} times as strong.", ratio=verdict.ratio or 1))


class _Stress(NamedTuple):
    what: Text
    value: float
    formula: Text
    limit: float
    bar: SteelBar  # under the forces that cause it


def _stresses(bar: SteelBar, names: Sequence[Text]) -> Iterator[_Stress]:
    forces, (strength, by_strength) = bar.forces, bar.strength()
    gamma = forces.gamma("strength")
    yield _Stress(names[0], strength, by_strength, bar.steel.f / gamma, bar)
    yield _Stress(names[1], forces.shear / bar.section.shear_z, "V/Aw", bar.steel.fv / gamma, bar)
    if bar.unbraced > 0 or forces.compression > _NO_THRUST * bar.squash:
        yield _Stress(names[2], *bar.stability(), bar.steel.f / forces.gamma("stability"), bar)


def stress_verdict(sections: Sequence[SteelBar], name: Text) -> Verdict:
    """The worst of strength, shear and stability, at any of a bar's sections and in any combination."""
    names = (
        msg("The {member}'s stress", member=name),
        msg("The {member}'s shear stress", member=name),
        msg("The {member}'s stress with buckling", member=name),
    )
    loaded = (own for bar in sections for own in bar.in_each_combination())
    stresses = (stress for own in loaded for stress in _stresses(own, names))
    worst = max(stresses, key=lambda own: round(own.value / own.limit, 7))  # or rounding would choose among equals
    thin = next((bar for bar in sections if 0 < bar.section.profile.web < _COLD_FORMED), None)
    if thin and not is_over(worst.value, worst.limit):
        message = msg("Plates under 4 mm buckle locally, and GB 50018 is not covered. Check these by it.")
        return Verdict("not_checked", message, thin.members)
    measure, forces = of_bar(worst.bar, worst.what, worst.value, megapascals, worst.formula), worst.bar.forces
    verdict = measure.at_most(worst.limit, "fail", "f/γRE" if forces.is_seismic else "f")
    return stronger(verdict.under(forces.combination))


def plate_verdicts(bar: SteelBar, limits: Mapping[str, float], why: Text) -> Verdicts:
    """`limits` are for Q235, by plate: outstand, web, box (a flange between webs), box web and pipe."""
    profile, epsilon = bar.section.profile, bar.steel.epsilon
    if profile.kind == "other":
        if bar.section.kind not in ("rectangle", "round"):
            yield Verdict(
                "not_checked",
                msg("The plates of these sections were not recognised. State them with override.section."),
                bar.members,
            )
        return
    if profile.kind == "pipe":
        plates = [("pipe", msg("The pipe's diameter over its wall"), profile.depth, profile.web, epsilon**2)]
    else:
        flange = "box" if profile.kind == "box" else "outstand"
        web = {"box": "box web", "angle": "outstand", "tee": "outstand"}.get(profile.kind, "web")
        plates = [
            (flange, msg("The flange's width over its thickness"), profile.outstand, profile.flange, epsilon),
            (web, msg("The web's height over its thickness"), profile.web_height, profile.web, epsilon),
        ]
    for plate, what, size, thickness, factor in plates:
        limit, formula = (
            limits[plate] * factor,
            symbols("{size:.0f} / {thickness:g}", size=1000 * size, thickness=1000 * thickness),
        )
        verdict = of_bar(bar, what, size / thickness, formula=formula).at_most(limit, "fail", why)
        yield advised(verdict, msg("Make the plate {size} mm thick.", size=math.ceil(1000 * size / limit - 1e-6)))


def slenderness_verdict(bar: SteelBar, name: Text, limit: float, breach: Status, why: Text = "") -> Verdict:
    direction = int(bar.slenderness[1] > bar.slenderness[0])
    length, slenderness = bar.lengths[direction], bar.slenderness[direction]
    measure = of_bar(
        bar,
        msg("The {member}'s slenderness", member=name),
        slenderness,
        "{:.0f}",
        symbols("l0/i = {length:.2f} m / {radius}", length=length, radius=millimetres(length / slenderness)),
    )
    return advised(
        measure.at_most(limit, breach, why),
        msg("Make its radius of gyration {radius} mm.", radius=math.ceil(1000 * length / limit)),
    )


def by_grade(table: Mapping[str, Sequence[float]], grade: int) -> dict[str, float]:
    return {plate: row[grade - 1] for plate, row in table.items()}
