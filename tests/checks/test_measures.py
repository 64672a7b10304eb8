"""Many members at once must give what each gives by itself."""

from dataclasses import fields

import numpy as np
import pytest

from ifcseis.checks.concrete_measures import with_needs
from ifcseis.checks.measure import Measure, millimetres, square_millimetres
from ifcseis.checks.measures import Measures
from ifcseis.checks.remedies import Dimension, larger
from ifcseis.design.rows import Later
from ifcseis.text import msg, rendered, symbols

# Rows that differ in one figure only; a breach; one within rounding of its limit; and no limit at all.
VALUES = np.array([0.2, 0.2, 0.2, 0.2, 0.2001, 0.5, 0.3000001, 0.0, 0.1])
LIMITS = np.array([0.3, 0.3, 0.3, 0.4, 0.3, 0.3, 0.3, 0.0, 0.0])
AREAS = np.array([1, 2, 1, 1, 1, 1, 1, 1, 1]) / 1000
GRADES = np.array([1, 1, 2, 1, 1, 1, 1, 1, 1])


def of_grade(grade):
    return msg("grade {grade}", grade=grade)


def note(area):
    return msg("It needs {area}.", area=square_millimetres(area))


@pytest.mark.parametrize("show", ["{:.2f}", millimetres])
@pytest.mark.parametrize("compare", ["at_most", "at_least"])
def test_an_array_gives_the_verdicts_of_its_members(compare, show):
    what, count = msg("The wall's thickness"), len(VALUES)
    measures = Measures(what, VALUES, show, [()] * count, [None] * count, symbols("{value:g}", value=VALUES))
    checks = getattr(measures, compare)(LIMITS, "fail", Later(of_grade, GRADES)).under("1.3D")
    checks = checks.remedied(larger, Dimension.DEPTH, 1 + VALUES, 2).with_needs(note(AREAS), total_mm2=AREAS)
    rows = zip(VALUES.tolist(), LIMITS.tolist(), AREAS.tolist(), GRADES.tolist(), strict=True)
    for found, (value, limit, area, grade) in zip(checks, rows, strict=True):
        alone = Measure(what, value, show, formula=symbols("{value:g}", value=value))
        verdict = larger(getattr(alone, compare)(limit, "fail", of_grade(grade)), Dimension.DEPTH, 1 + value, 2)
        expected = with_needs(verdict.under("1.3D"), note(area), total_mm2=area)
        for field in fields(expected):
            assert getattr(found, field.name) == getattr(expected, field.name), field.name
        assert rendered(found.message, "zh") == rendered(expected.message, "zh")
        assert found.changed(count=2) == expected.changed(count=2)


def test_breaches_that_round_alike_keep_their_own_figures():
    values = np.array([0.5, 0.5004, 0.301, 0.302, 0.3])
    measures = Measures(msg("The height"), values, "{:.2f}", [()] * 5, [None] * 5, symbols("{value:g}", value=values))
    verdicts = list(measures.at_most(0.3, np.array(["fail", "warn", "fail", "fail", "fail"])))
    assert [verdict.status for verdict in verdicts] == ["fail", "warn", "fail", "fail", "pass"]
    assert [verdict.formula.split()[0] for verdict in verdicts] == ["0.5", "0.5004", "0.301", "0.302", "0.3"]
    assert [verdict.message for verdict in verdicts[2:]] == [
        "The height is 0.30 (0.301), over the limit of 0.30.",
        "The height is 0.30 (0.302), over the limit of 0.30.",
        "The height is 0.30, within the limit of 0.30.",
    ]
    assert verdicts[0].remedy == "Bring it down to 0.30."


@pytest.mark.parametrize("compare", ["at_most", "at_least"])
def test_what_is_no_number_never_passes(compare):
    measures = Measures(msg("The height"), np.array([np.nan, 1.0, 1.0]), "{:.2f}", [()] * 3, [None] * 3)
    checks = getattr(measures, compare)(np.array([1.0, np.nan, 1.0]), "fail").remedied(larger, Dimension.DEPTH, 1.0, 2)
    expected = [("not_checked", True), ("not_checked", True), ("pass", False)]
    assert [(verdict.status, verdict.withholds) for verdict in checks] == expected
