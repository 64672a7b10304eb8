"""The ways between arrays and plain values."""

import math

from ifcseis.arrays import rounded


def test_many_figures_are_rounded_as_each_would_be_even_beside_a_tie():
    values = [*(step / 1000 for step in range(-3000, 3000)), 1005.305, math.inf]
    assert rounded(values, 2) == [round(value, 2) for value in values]
