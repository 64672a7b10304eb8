"""The design forces of steel bars in the seismic combinations."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifcseis.actions.combinations.basic import BasicActions
from ifcseis.arrays import Floats
from ifcseis.design.bar_forces import peak_sagging
from ifcseis.design.steel_bars import Forces
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.joints import Node
from ifcseis.model.elements import Member

_AXIAL, _SHEAR, _MOMENTS = [0, 6], [2, 8], ([4, 10], [5, 11])


def rising_to(model: FrameModel, node: Node, beam: Member) -> Iterator[tuple[int, float]]:
    """The braces that rise to a node of a floor, each with the share of its force that lies along a beam."""
    for bar in model.bars_at[node] if node.plate else ():
        segment = model.segments[bar]
        if segment.member.form == "brace" and segment.height < node.xyz[2]:
            yield bar, abs(float(model.frame.bars.axes[bar, 0] @ beam.axis))


class DesignForces:
    def __init__(self, basic: BasicActions) -> None:
        response, edition, self._name = basic.seismic, basic.loaded.project.edition, basic.seismic_name
        self._response, self._model, self._edition = response, response.model, edition
        self._in_span = peak_sagging(response, edition)
        self._on_earthquake = np.ones_like(response.seismic)
        self._on_whole = np.ones(len(response.seismic))
        self._of_bars: dict[float, list[list[float]]] = {}  # by the number of earthquakes

    def amplify(self, bars: Sequence[int], earthquake: float | Floats, whole: float = 1.0) -> None:
        """Factors on the seismic part, which may differ by end force, and on the combination. The greatest stands."""
        self._on_earthquake[bars] = np.maximum(self._on_earthquake[bars], earthquake)
        self._on_whole[bars] = np.maximum(self._on_whole[bars], whole)
        self._of_bars.clear()

    def of(self, bars: Sequence[int], earthquakes: float = 1.0) -> Forces:
        if earthquakes not in self._of_bars:
            self._of_bars[earthquakes] = self._sizes(range(len(self._on_whole)), earthquakes).tolist()
        rows = (self._of_bars[earthquakes][bar] for bar in bars)
        compression, tension, strong, weak, shear = map(max, zip(*rows, strict=True))
        name = self._name(self._response.vertical.of_bar.item(bars[0]))
        return Forces(compression, tension, (strong, weak), shear, name)

    def _sizes(self, bars: Sequence[int], earthquakes: float) -> Floats:
        """(bars, 5): compression, tension, both moments and shear."""
        edition, whole, raised = self._edition, self._on_whole[bars, None], earthquakes * self._on_earthquake[bars]
        gravity, seismic = self._response.gravity[bars] * whole, self._response.seismic[bars] * raised * whole
        sizes, pressed = edition.combine(np.abs(gravity), seismic), gravity[:, _AXIAL] * (1, -1)
        strong, weak = (sizes[:, ends].max(axis=1) for ends in _MOMENTS)
        sagging, swing = (self._in_span[bars] * whole).T
        is_beam = [self._model.segments[bar].member.form == "beam" for bar in bars]
        strong = np.maximum(strong, edition.combine(np.abs(sagging), swing * raised[:, 4]) * is_beam)
        axial = (edition.worst(own, seismic[:, _AXIAL]).max(axis=1, initial=0.0) for own in (pressed, -pressed))
        return np.column_stack([*axial, strong, weak, sizes[:, _SHEAR].max(axis=1)])

    def moments_at(self, bar: int, end: int) -> tuple[float, float]:
        own, whole = [4 + 6 * end, 5 + 6 * end], self._on_whole[bar]
        seismic = self._response.seismic[bar, own] * self._on_earthquake[bar, own]
        strong, weak = (whole * self._edition.combine(np.abs(self._response.gravity[bar, own]), seismic)).tolist()
        return strong, weak

    def thrust(self, node: Node, beam: Member) -> float:
        """The largest pull along a beam of one brace that rises to a node, which a rigid floor takes from the model."""
        return max((self.of([bar]).axial * share for bar, share in rising_to(self._model, node, beam)), default=0.0)

    def earthquakes_to_reach(self, bars: Sequence[int], shear: float) -> float:
        """How many times the design earthquake, on top of gravity, brings these bars to a shear."""
        standing, swaying = (float(self._sizes(bars, earthquakes)[:, 4].max()) for earthquakes in (0.0, 1.0))
        return (shear - standing) / max(swaying - standing, 1e-9)

    def at_joint(self, ends: Sequence[tuple[int, int]]) -> list[float]:
        """The moments of beams. Of two, one hogs as the other sags, so gravity adds only its unbalanced part."""
        gravity = [abs(float(self._response.gravity[bar, 4 + 6 * end])) for bar, end in ends]
        unbalanced = (max(gravity) - (min(gravity) if len(gravity) > 1 else 0.0)) / len(gravity)
        return [self._edition.combine(unbalanced, float(self._response.seismic[bar, 4 + 6 * end])) for bar, end in ends]
