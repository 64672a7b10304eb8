"""Loads by kind, and their basic and standard combinations, for what is not a member of the 3D frame.

The kinds are D (dead), L (live on floors), Lr (live on a roof with no access), S (snow), W (wind) and C (cranes).
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
from numpy.typing import ArrayLike

from ifcseis.actions.combinations.live_loads import LiveLoads, snow_of
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.wind.action import WindAction
from ifcseis.arrays import Floats
from ifcseis.codes import combinations as code
from ifcseis.codes.combinations import Factors
from ifcseis.codes.editions import Edition
from ifcseis.codes.topics import cranes
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.settings.project import Project
from ifcseis.settings.vocabulary import Importance
from ifcseis.text import msg

# By kind, (patterns, ...). A combination takes one pattern of each of its kinds.
ByKind = dict[str, Floats]
STANDARD = Factors(1.0, 1.0, 1.0, None)


def importance_factor(loaded: LoadedStructure) -> float:
    """γ0, on every basic combination. The standard and the seismic ones have none."""
    what, why = msg("Importance factor γ0"), msg("safety class 2; class 1 takes 1.1 (GB 55001 3.1.12)")
    stated, key = loaded.project.analysis.importance_factor, "analysis.importance_factor"
    importance: Importance = "medium" if loaded.hazard.category in ("A", "B") else "low"
    return loaded.assumptions.default(stated, code.IMPORTANCE.values, what, why, key, importance)


def patch_weights(loaded: LoadedStructure) -> Floats:
    """(patches, 5): dead; live that is not reduced, and that of homes, which is; live on roofs; and snow."""
    patches = loaded.weights.patches
    loads, found = LiveLoads(patches, loaded.project.edition), np.zeros((len(patches.items), 5))
    found[:, 0] = patches.weights[:, 0]
    for row, patch in enumerate(patches.items):
        if patch.use == "snow":
            found[row, 4] = snow_of(patch)
        elif patch.live and patch.use == "roof" and not code.has_access(patch.live / patch.figure.area):
            found[row, 3] = patch.live
        elif patch.live:
            found[row, 1 + (loads.is_residential and loads.is_reducible(patch))] = patch.live
    return found


def gravity_by_kind(
    loaded: LoadedStructure, representative: Floats, carry: Callable[[LoadPatches], Floats], floors: ArrayLike
) -> ByKind:
    """Parts an effect of the representative load. `carry` gives that effect for any other patches.

    `floors` is the number of floors with live load that each of its rows carries.
    """
    patches = loaded.weights.patches

    def effect(weights: Floats) -> Floats:
        return carry(patches.case(weights)) if (weights > 0).any() else np.zeros_like(representative)

    dead, *variable = patch_weights(loaded).T
    live, in_homes, on_roof, snow = map(effect, variable)
    reduction = code.storey_reduction(floors)[:, None]
    found = {"D": representative - effect(patches.weights[:, 2] - dead), "L": live + reduction * in_homes}
    return {kind: own[None] for kind, own in (found | {"Lr": on_roof, "S": snow}).items() if kind == "D" or own.any()}


@dataclass(frozen=True)
class Combinations:
    """`factors` has a row for each name, and a column for each pattern of each kind."""

    kinds: tuple[str, ...]
    names: list[str]
    factors: Floats

    @classmethod
    def of(cls, partial: Factors, patterns: Mapping[str, int], crane: float = 0.0) -> "Combinations":
        """`crane` is ψc of the cranes."""
        starts = dict(zip(patterns, np.cumsum([0, *patterns.values()]).tolist(), strict=False))
        names, rows = [], []
        for name, terms in {_name(terms): terms for terms in _terms(partial, set(patterns), crane)}.items():
            for chosen in product(*(range(starts[kind], starts[kind] + patterns[kind]) for kind in terms)):
                rows.append(np.bincount(chosen, list(terms.values()), sum(patterns.values())))
                names.append(name)
        return cls(tuple(patterns), names, np.array(rows, float))

    @classmethod
    def for_(cls, partial: Factors, effects: ByKind, crane: float = 0.0) -> "Combinations":
        return cls.of(partial, {kind: len(own) for kind, own in effects.items()}, crane)

    def times(self, gamma_0: float) -> "Combinations":
        names = [code.times_importance(name, gamma_0) for name in self.names]
        return Combinations(self.kinds, names, gamma_0 * self.factors)

    def apply(self, effects: ByKind) -> Floats:
        """(combinations, ...)."""
        return np.tensordot(self.factors, np.concatenate([effects[kind] for kind in self.kinds]), 1)


def _terms(partial: Factors, kinds: set[str], crane: float) -> Iterator[dict[str, float]]:
    """Each variable action leads in turn, with any of the others or without.

    The live load of floors and roofs is one action. That of a roof goes with neither snow nor wind (GB 50009 5.3.3).
    """
    psi = code.COMPANION.values
    companions = {"L": psi["live"], "Lr": psi["live"], "S": psi["snow"], "W": psi["wind"], "C": crane}
    gammas = dict.fromkeys(companions, partial.live) | {"W": partial.wind}
    yield {"D": partial.dead_alone or partial.dead}
    for group in ((("L", "Lr"), ("C",)), (("L",), ("S",), ("W",), ("C",))):
        actions = [own for action in group if (own := [kind for kind in action if kind in kinds])]
        for acting in (each for count in range(len(actions)) for each in combinations(actions, count + 1)):
            accompanying = {kind: gammas[kind] * companions[kind] for action in acting for kind in action}
            for leading, dead in product(acting, (partial.dead, 1.0)):
                yield {"D": dead} | accompanying | {kind: gammas[kind] for kind in leading}
            if partial.dead_alone:
                yield {"D": partial.dead_alone} | accompanying


def _name(terms: Mapping[str, float]) -> str:
    return " + ".join(kind if factor == 1 else f"{factor:.4g}{kind}" for kind, factor in terms.items())


def crane_companion(project: Project) -> float:
    """ψc."""
    return cranes.COMPANION.values["hard hook" if any(own.hard_hook for own in project.crane) else "soft hook"]


def wind_with_earthquake(edition: Edition, wind: WindAction | None) -> float:
    """ψw·γw."""
    return wind.with_earthquake * code.basic_factors(edition).wind if wind else 0.0


def seismic_name(edition: Edition, wind: WindAction | None) -> str:
    """GE is the representative gravity load, and Eh the earthquake."""
    return code.seismic_name(edition, False, wind_with_earthquake(edition, wind))
