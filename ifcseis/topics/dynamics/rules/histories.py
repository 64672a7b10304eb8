"""Time histories under the frequent and the rare earthquake, and performance objectives."""

from collections.abc import Iterator

import numpy as np

from ifcseis.actions.figures import as_fraction
from ifcseis.checks.cases import AnalysedCase, Case
from ifcseis.checks.measure import Measure
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes import action
from ifcseis.codes.topics import devices, histories, regularity
from ifcseis.codes.topics.histories import Level
from ifcseis.settings.vocabulary import Status
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.text import Text, msg, sentences, symbols, translatable
from ifcseis.topics.dynamics.inelastic import InelasticRuns
from ifcseis.topics.dynamics.rules.trust import by_records, withheld
from ifcseis.topics.regularity.count import irregularities

RULES = RuleSet("Time histories", AnalysedCase, needs=translatable("records, named or artificial"))
_ADD_RECORDS = msg("Name three or more with [[record]], two thirds of them real.")
_OTHER_RECORDS = msg("Choose other records.")
_EARTHQUAKES = {
    "frequent": msg("frequent earthquake"),
    "design": msg("design earthquake"),
    "rare": msg("rare earthquake"),
}
_ENERGY_ERROR = 0.02


@RULES.rule(
    "history.required",
    "5.1.2",
    "Need for time histories",
    action.HISTORY_HEIGHT,
    action.LONGEST_PERIOD,
    histories.PLASTIC_HEIGHT,
)
def required(case: AnalysedCase) -> Verdicts:
    """`not_checked` for a building that needs histories (5.1.2, 5.5.2, 12.2.2) and has no records.

    Where 5.1.2 demands them, which is of tall, especially irregular and category A buildings, the run is then no pass
    unless this is waived. Category A also needs action from a site study, and a period over 6 s a special study.
    """
    hazard, system = case.hazard, case.response.system
    if hazard.category == "A":
        yield Verdict("not_checked", msg("Category A needs action from a site study. The local spectrum is used here."))
    if _needs_histories(case) and not len(case.study.motions):
        message = msg("This building needs time histories, and no records are named.")
        yield Verdict("not_checked", sentences(message, _ADD_RECORDS), withholds=_demands_histories(case))
    elif len(case.study.motions) and system is None:
        yield Verdict(
            "not_checked",
            msg("This structure has no model that records can be run on."),
            withholds=_demands_histories(case),
        )
    if system and system.modes.periods[0] > action.LONGEST_PERIOD.values:
        message = msg("The spectrum ends at 6 s, and its last value is used. A longer period needs a special study.")
        yield Verdict("not_checked", message)


def _demands_histories(case: AnalysedCase) -> bool:
    """5.1.2, on buildings. What else needs them may also be shown by a static method."""
    hazard, structure = case.hazard, case.structure
    is_tall = action.needs_time_history(hazard.intensity, hazard.site_class, structure.height)
    is_special = hazard.category == "A" or case.shared(irregularities).is_especial
    return bool(is_tall or is_special) and structure.system != "chimney"


def _needs_histories(case: AnalysedCase) -> bool:
    hazard, project = case.hazard, case.project
    is_tall = case.structure.height > histories.PLASTIC_HEIGHT.values
    is_special = hazard.category == "B" and hazard.intensity == 9 and isinstance(case, FrameCase)
    is_asked = project.isolator or project.damper or project.history.performance
    return bool(_demands_histories(case) or is_tall or is_special or is_asked)


@RULES.rule("history.records", "5.1.2", "Choice of records", histories.RECORDS, histories.RECORD_FIT, histories.PEAKS)
def records(case: AnalysedCase) -> Verdicts:
    """Three records or more, two thirds of them real, each lasting five periods; and their mean spectrum.

    That is held within 20% of the design spectrum at the main period of each axis. A set that is too small, too
    artificial or too weak can fail a building, but passes nothing and eases nothing. Where the building needs histories
    it fails, or if all of it is generated, leaves the run undecided. Otherwise it is a warning.
    """
    study, limits, fit = case.study, histories.RECORDS.values, histories.RECORD_FIT.values
    if not len(study.motions) or case.response.system is None:
        return
    is_needed, is_trial = _needs_histories(case), not case.project.record
    breach: Status = "fail" if is_needed and not is_trial else "warn"
    count = Measure(msg("The number of records"), len(study.motions), "{:g}")
    yield advised(count.at_least(limits["least"], breach), _ADD_RECORDS)
    share = Measure(msg("The share of real records"), study.motions.real_share, "{:.0%}")
    verdict = advised(share.at_least(limits["recorded"], breach), msg("Add real records."))
    yield verdict.changed(withholds=is_needed and verdict.status != "pass")
    periods = study.main_periods
    for motion, _ in study.motions.at("frequent"):
        measure = Measure(msg("The duration of {motion}", motion=motion.name), motion.duration, "{:.1f} s")
        yield advised(measure.at_least(fit["periods"] * max(periods), "warn"), _OTHER_RECORDS)
    for name, period, (mean, target) in zip("xy", periods, study.motions.against_spectrum(periods), strict=True):
        what = msg("The mean spectrum's misfit along {axis}", axis=name)
        formula = msg("|{mean:.4f} / {target:.4f} − 1|, T = {period:.2f} s", mean=mean, target=target, period=period)
        measure = Measure(what, abs(mean / target - 1), "{:.0%}", formula=formula)
        yield advised(measure.at_most(fit["match"], breach if mean < target else "warn"), _OTHER_RECORDS)


@RULES.rule("history.base-shear", "5.1.2", "Base shear of the records", histories.RECORDS, basis="response")
def base_shear(case: AnalysedCase) -> Verdicts:
    """Each record gives 65% of the spectrum's base shear, and their mean 80%. A weaker set fails."""
    limits = histories.RECORDS.values
    for axis, runs in enumerate(case.study.elastic):
        reference, name = case.study.spectrum_shears(axis)[1], "xy"[axis]
        peaks = [float(np.abs(run.base_shear).max()) for run in runs]
        for run, peak in zip(runs, peaks, strict=True):
            what = msg("The base shear of {motion} along {axis}", motion=run.motion.name, axis=name)
            yield _share_of_spectrum(what, peak, reference, limits["each"])
        what = msg("The mean base shear along {axis}", axis=name)
        yield _share_of_spectrum(what, float(np.mean(peaks)), reference, limits["mean"])


def _share_of_spectrum(what: Text, shear: float, reference: float, least: float) -> Verdict:
    formula = symbols("{shear:.0f} kN / {reference:.0f} kN", shear=shear, reference=reference)
    measure = Measure(what, shear / reference, "{:.0%}", formula=formula)
    return advised(measure.at_least(least, "fail", msg("of the spectrum's")), _OTHER_RECORDS)


@RULES.rule("history.elastic", "5.1.2", "Elastic histories against the spectrum", basis="response")
def elastic(case: AnalysedCase) -> Verdicts:
    """The envelope of the records, or the mean of seven or more, against each storey's shear and drift limit.

    In concrete and steel buildings, a storey's members take the larger shear. Elsewhere a larger one is a warning.
    """
    study, system = case.study, case.study.response.system
    if system is None:
        return
    for axis, runs in enumerate(study.elastic):
        period, name = study.period_factor * system.period_along(axis), "xy"[axis]
        damped = case.spectrum.alpha(period) / study.loaded.spectrum.alpha(period)
        drifts = damped * study.motions.governing(np.array([run.drifts for run in runs]))
        ratios = study.history_ratios(axis)
        for storey, ratio, drift in zip(system.floors_of, ratios.tolist(), drifts.tolist(), strict=True):
            times = msg("The records give {ratio:.2f} times the spectrum's shear along {axis}.", ratio=ratio, axis=name)
            if not isinstance(case, FrameCase):
                yield by_records(case, Verdict("warn" if ratio > 1 else "pass", times, storey=storey, demand=ratio))
                continue
            taken = sentences(times, msg("The members take the larger."))
            yield by_records(case, Verdict("pass", taken, storey=storey, demand=ratio))
            measure = Measure(msg("The drift along {axis}", axis=name), drift, as_fraction, storey=storey)
            yield by_records(case, _stiffer(case, measure.at_most(case.drift_limit, "fail", msg("by the records"))))


def _stiffer(case: AnalysedCase, verdict: Verdict) -> Verdict:
    if verdict.status != "pass" and verdict.storey:
        verdict.about, verdict.remedy = case.uprights(verdict.storey), msg("Make this storey stiffer or stronger.")
    return verdict


def _by_chain(case: AnalysedCase, runs: InelasticRuns, verdict: Verdict) -> Verdict:
    """A storey model passes only what it can follow."""
    if runs.strengths is None:
        verdict = withheld(verdict, msg("This is no pass, since the storey may yield."))
    if case.shared(_twists):
        verdict = withheld(verdict, msg("This is no pass, since a building that twists needs a 3D model (5.5.3)."))
    return by_records(case, _stiffer(case, verdict) if verdict.status != "not_checked" else verdict)


def _twists(case: Case) -> bool:
    assert isinstance(case, AnalysedCase)
    ratios = (own.displacement_ratio or 1.0 for storey, _, own in case.storey_responses() if not storey.rooftop)
    return max(ratios) > regularity.TORSION.values["irregular"]


def _runs(case: AnalysedCase, level: Level) -> Iterator[tuple[str, InelasticRuns]]:
    """Where the storeys' strengths are known, or bearings keep them elastic."""
    study = case.study
    if not (len(study.motions) and study.chains):
        return
    for axis in (0, 1):
        if study.strengths(axis) is not None or study.bearings:
            yield "xy"[axis], study.inelastic(level, axis)


@RULES.rule(
    "history.rare-drift",
    "5.5.5",
    "Rare-earthquake drift by histories",
    histories.PLASTIC_DRIFT,
    histories.HYSTERESIS,
    devices.DAMPED_FRAME_DRIFT,
    needs=translatable("records, and bars or storey strengths"),
    basis="response",
)
def rare_drift(case: AnalysedCase) -> Verdicts:
    """Each storey's drift against the limit, with its ductility and residual drift. A damped frame should keep 1/80.

    The weak storey, whose ductility is over 1 and over 1.5 times the mean, is a warning. Floors do not twist here,
    so a building that is irregular in torsion cannot pass (5.5.3); nor can a storey whose strength is unknown.
    """
    study = case.study
    if not len(study.motions) or not isinstance(case, FrameCase):
        return
    found = dict(_runs(case, "rare"))
    if not study.chains:
        yield Verdict("not_checked", msg("Towers on a podium have no storey model, so the rare earthquake is not run."))
    elif len(found) < 2 or any(runs.strengths is None for runs in found.values()):
        message = msg(
            "The storeys' strengths are unknown. Model or state the bars, or give history.strengths_x and strengths_y."
        )
        yield Verdict("not_checked", message)
    for name, runs in found.items():
        yield from _rare_drifts(case, name, runs)


def _rare_drifts(case: FrameCase, axis: str, runs: InelasticRuns) -> Verdicts:
    governing, storeys = case.study.motions.governing, runs.assembly.chain.storeys
    drifts, residuals = governing(runs.drifts), governing(runs.residual_drifts)
    ductilities = np.zeros(len(drifts)) if runs.ductilities is None else governing(runs.ductilities)
    for storey, drift, residual, ductility in zip(storeys, drifts, residuals, ductilities, strict=True):
        if ductility:
            why = msg("ductility {ductility:.1f}, residual drift {drift:.2%}", ductility=ductility, drift=residual)
        else:
            why = msg("taken as elastic")
        measure = Measure(msg("The rare drift along {axis}", axis=axis), float(drift), as_fraction, storey=storey)
        verdict = measure.at_most(histories.plastic_drift(case.structure.system), "fail", why)
        if verdict.status == "pass" and case.project.damper and case.structure.system.endswith("-frame"):
            verdict = measure.at_most(devices.DAMPED_FRAME_DRIFT.values, "warn", why)
        if verdict.status != "pass" or not any(runs.trace.stopped):
            yield _by_chain(case, runs, verdict)
        if ductility == ductilities.max() and ductility > max(1.0, 1.5 * ductilities.mean()):
            message = msg(
                "This is the weak storey along {axis}: its ductility is {ductility:.1f}, and the mean is {mean:.1f}.",
                axis=axis,
                ductility=ductility,
                mean=ductilities.mean(),
            )
            yield _stiffer(case, Verdict("warn", message, storey=storey, demand=float(ductility)))


@RULES.rule(
    "history.performance",
    "M.1.1",
    "Performance objective",
    histories.PERFORMANCE,
    histories.DESIGN_ALPHA,
    needs=translatable("records, and bars or storey strengths"),
    basis="response",
)
def performance(case: AnalysedCase) -> Verdicts:
    """With `history.performance`: each storey's drift and ductility at the three levels.

    Single members are not checked.
    """
    if not (objective := case.project.history.performance):
        return
    scope = msg("The objective is checked by storeys whose strengths are known.")
    yield Verdict("not_checked", sentences(scope, msg("Check key members at each level as well.")))
    if not isinstance(case, FrameCase):
        return
    governing = case.study.motions.governing
    for level, (multiple, most) in zip(histories.LEVELS, histories.PERFORMANCE.values[objective], strict=True):
        limit = multiple * case.drift_limit if multiple else 0.9 * histories.plastic_drift(case.structure.system)
        why = msg("objective {objective}, {earthquake}", objective=objective, earthquake=_EARTHQUAKES[level])
        for name, runs in _runs(case, level):
            if runs.ductilities is None or any(runs.trace.stopped):
                continue
            drifts, ductilities = governing(runs.drifts).tolist(), governing(runs.ductilities).tolist()
            for storey, drift, ductility in zip(runs.assembly.chain.storeys, drifts, ductilities, strict=True):
                measure = Measure(msg("The drift along {axis}", axis=name), drift, as_fraction, storey=storey)
                yield _by_chain(case, runs, measure.at_most(limit, "fail", why))
                if most:
                    measure = Measure(msg("The ductility along {axis}", axis=name), ductility, storey=storey)
                    yield _by_chain(case, runs, measure.at_most(most, "fail", why))


@RULES.rule(
    "history.measured-period", "3.6.6", "Measured periods", needs=translatable("measured periods"), basis="response"
)
def measured_period(case: AnalysedCase) -> Verdicts:
    """Small vibrations show a stiffer building.

    Warns if the model's reduced period is under 0.9 or over 1.6 times theirs.
    """
    history, system = case.project.history, case.response.system
    for axis, measured in enumerate((history.measured_period_x, history.measured_period_y)):
        if measured and system:
            own = case.study.period_factor * system.period_along(axis)
            what = msg("The model's period over the measured one along {axis}", axis="xy"[axis])
            formula = symbols("{period:.3f} s / {measured:.3f} s", period=own, measured=measured)
            measure = Measure(what, own / measured, formula=formula)
            verdict = measure.at_least(0.9, "warn") if own < measured else measure.at_most(1.6, "warn")
            yield advised(verdict, msg("Look at the infill, the weights and the foundation."))


LAST = RuleSet("Time histories: self-checks", AnalysedCase, needs=translatable("records, named or artificial"))


@LAST.rule("history.balance", "3.6.6", "Convergence and energy balance")
def balance(case: AnalysedCase) -> Verdicts:
    """A history fails if a step finds no equilibrium, or the building sways by a tenth of its height.

    The energy that the ground puts in is held against that which is left, damped and dissipated, within 2%.
    """
    for (level, axis), runs in case.study.runs.items():
        trace, storey = runs.trace, runs.assembly.chain.storeys[0]
        for motion, stopped, error in zip(runs.motions, trace.stopped, trace.energy_error.tolist(), strict=True):
            if stopped:
                message = msg(
                    "Under {motion} along {axis}, the {earthquake} ends in collapse or no equilibrium at {time:.2f} s.",
                    motion=motion.name,
                    axis="xy"[axis],
                    earthquake=_EARTHQUAKES[level],
                    time=stopped,
                )
                yield Verdict("fail", message, remedy=msg("Make the weakest storey stronger."))
            else:
                yield Measure(msg("The error in energy"), error, "{:.2%}", storey=storey).at_most(_ENERGY_ERROR, "warn")
