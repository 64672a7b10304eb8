"""Refusing a structure past the limits of size, which bound every grid and mesh that is laid over it."""

from collections.abc import Sequence

import numpy as np

from ifcseis.errors import InputError
from ifcseis.geometry.solid import lows_of
from ifcseis.model.elements import Body, Member
from ifcseis.model.records import Source
from ifcseis.model.storeys import Storey
from ifcseis.model.units import unit_name
from ifcseis.settings.project import Limits
from ifcseis.text import Text, msg, sentences

_WALL_HEIGHT = 5.0  # m; times the limit of extent, it is that of the area of a wall in one storey
_CORRECT_IT = msg('Correct that element or give it role = "ignored", or raise limits.extent_m in the project file.')


def require_modest_extent(bodies: Sequence[Body], sources: Sequence[Source], limits: Limits) -> None:
    if not bodies:
        return
    lows = lows_of([body.solid for body in bodies])
    highs = lows + [body.solid.shape.size for body in bodies]
    if (extent := float((highs.max(axis=0) - lows.min(axis=0)).max())) > limits.extent_m:
        middle = np.median((lows + highs) / 2, axis=0)
        element = bodies[int(np.argmax(np.maximum(highs - middle, middle - lows).max(axis=1)))].element
        cause = msg(
            "A structure extends {extent:.6g} m, over the limit of {limit:g} m; {name} ({global_id}) reaches furthest.",
            extent=extent,
            limit=limits.extent_m,
            name=element.product.name or element.product.ifc_class,
            global_id=element.global_id,
        )
        raise InputError(sentences(cause, _in_unit(sources[element.source])), _CORRECT_IT)


def require_modest_storeys(storeys: Sequence[Storey], source: Source, limits: Limits) -> None:
    if (tallest := max(storeys, key=lambda storey: storey.height)).height > limits.storey_m:
        cause = msg(
            "The storey {storey} is {height:.6g} m high, over the limit of {limit:g} m.",
            storey=tallest.name,
            height=tallest.height,
            limit=limits.storey_m,
        )
        remedy = msg("Export the model with its floors, or raise limits.storey_m in the project file.")
        raise InputError(sentences(cause, _in_unit(source)), remedy)


def require_modest_walls(
    members: Sequence[Member], storeys: Sequence[Storey], sources: Sequence[Source], limits: Limits
) -> None:
    """A concrete wall is meshed and solved a storey at a time, in memory that grows faster than its area."""
    tallest, limit = max(storey.height for storey in storeys), _WALL_HEIGHT * limits.extent_m
    for wall in (each for each in members if each.role == "bearing-wall" and each.material.family == "concrete"):
        if (area := wall.length * min(wall.top - wall.bottom, tallest)) > limit:
            cause = msg(
                "The wall {name} ({global_id}) covers {area:.0f} m² in one storey, over the limit of {limit:g} m².",
                name=wall.element.label,
                global_id=wall.element.global_id,
                area=area,
                limit=limit,
            )
            raise InputError(sentences(cause, _in_unit(sources[wall.element.source])), _CORRECT_IT)


def _in_unit(source: Source) -> Text:
    unit = unit_name(source.contents.length_unit)
    return msg("The length unit of {file} is {unit}; check that it is drawn so.", file=source.path.name, unit=unit)
