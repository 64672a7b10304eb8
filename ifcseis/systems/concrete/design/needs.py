"""The steel that a section needs, and why."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Values
from ifcseis.design.rows import as_options, greatest_by


class Need(NamedTuple):
    """With the combination that asks for it, and the forces in that."""

    steel: Values
    name: Values
    axial: Values
    force: Values  # the moment or the shear


def greatest(needs: Sequence[Need]) -> Need:
    """For each member; of equals, the first. The fields of a need are (members) or (combinations, members)."""
    whole = [need._replace(name=np.asarray(need.name, object)) for need in needs]
    options = as_options([Need(*np.broadcast_arrays(*need)) for need in whole])
    return greatest_by(options.steel, options)
