"""The design forces of steel bars in the basic combinations."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ifcseis.actions.combinations.basic import BasicActions
from ifcseis.arrays import Floats
from ifcseis.design.basic_forces import along_bars
from ifcseis.design.steel_bars import Forces
from ifcseis.geometry.section import Section
from ifcseis.idealise.frames.joints import Node
from ifcseis.model.elements import Member
from ifcseis.systems.steel.forces import rising_to

Governed = tuple[float, str]  # a design value, and the combination that gives it
# On the stresses from compression, tension, both moments and shear: for strength, buckling and shear.
_WEIGHTS = np.array(
    [
        (1, 0, 1, 1, 0),
        (0, 1, 1, 1, 0),
        (3, 0, 1, 1, 0),
        (1, 0, 3, 1, 0),
        (1, 0, 0, 0, 0),
        (0, 1, 0, 0, 0),
        (0, 0, 0, 0, 1),
    ]
)


class BasicForces:
    def __init__(self, basic: BasicActions) -> None:
        self._basic, self._model = basic, basic.response.model
        pressed, sizes = basic.bars[:, [0, 6]] * np.array([[1], [-1]]), basic.sizes(basic.bars[:, [4, 10, 5, 11, 2, 8]])
        parts = np.concatenate([basic.greatest(pressed), basic.greatest(-pressed), sizes], axis=1)
        # (bars, 5, combinations): compression, tension, both moments and shear, each at the worse end.
        self._sizes = np.maximum(np.maximum(parts[:, 0::2], parts[:, 1::2]), 0.0)
        beams = [bar for bar, segment in enumerate(self._model.segments) if segment.member.form == "beam"]
        moments, self._hogging = along_bars(basic, beams), np.zeros_like(self._sizes[:, 2])
        self._sizes[beams, 2], self._hogging[beams] = (
            basic.sizes(moments).max(axis=1),
            basic.greatest(-moments).max(axis=1),
        )

    def of(self, bars: Sequence[int], section: Section, thrust: Floats | float = 0.0) -> list[Forces]:
        """In the few combinations that can govern. `thrust` is a least compression in each."""
        return self._worst(self._sizes[bars].max(axis=0), section, thrust)

    def of_cut(
        self, bars: Sequence[int], bar: int, end: int | None, section: Section, thrust: Floats | float
    ) -> list[Forces]:
        """In one of a tapered member's bars, or at one end of that. It takes the compression of the whole."""
        sizes = self._sizes[bar].copy()
        sizes[0] = self._sizes[bars, 0].max(axis=0)
        if end is not None:
            sizes[2:4] = self._basic.sizes(self._basic.bars[bar, [4 + 6 * end, 5 + 6 * end]])
        return self._worst(sizes, section, thrust)

    def _worst(self, sizes: Floats, section: Section, thrust: Floats | float) -> list[Forces]:
        sizes[0] = np.maximum(sizes[0], thrust)
        over = section.area, section.area, section.moduli[0][0], section.moduli[1][0], section.shear_z
        worst = (_WEIGHTS / over @ sizes).round(3).argmax(axis=1)
        return [self._forces(sizes, index) for index in dict.fromkeys(worst.tolist())]

    def eased(self, bars: Sequence[int], forces: Forces, gain: float) -> Forces:
        """Were a beam so many times as strong where it sags."""
        hogging = float(self._hogging[bars, self._basic.names.index(forces.combination)].max())
        return replace(forces, moments=(max(hogging, forces.moments[0] / gain), forces.moments[1]))

    def at_joint(self, ends: Sequence[tuple[int, int]]) -> Governed:
        """The greatest moment that some ends of beams, in one line, put into a joint together."""
        across = self._model.frame.bars.axes[:, 1]
        cases = [self._basic.bars[bar, 4 + 6 * end] * (across[bar] @ across[ends[0][0]]) for bar, end in ends]
        sizes = self._basic.sizes(np.sum(cases, axis=0))
        return float(sizes.max()), self._basic.names[int(sizes.round(6).argmax())]

    def of_tie(self, bars: Sequence[int]) -> Forces:
        """Its partner goes slack, so it takes twice its share of the wind; and gravity does not press it."""
        pulled = -self._basic.bars[bars, 0]
        pulled[:, 0] = np.maximum(pulled[:, 0], 0.0)
        pulled[:, -2:] *= 2
        pulls = self._basic.greatest(pulled).max(axis=0)
        return self._forces(np.outer([0, 1, 0, 0, 0], pulls), int(pulls.round(6).argmax()))

    def thrust(self, nodes: Iterable[Node], beam: Member) -> Floats | float:
        """As `DesignForces.thrust`, in each combination."""
        pulls = [
            self._sizes[bar, :2].max(axis=0) * share
            for node in nodes
            for bar, share in rising_to(self._model, node, beam)
        ]
        return np.max(pulls, axis=0) if pulls else 0.0

    def _forces(self, sizes: Floats, index: int) -> Forces:
        compression, tension, strong, weak, shear = sizes[:, index].tolist()
        return Forces(compression, tension, (strong, weak), shear, self._basic.names[index], is_seismic=False)
