"""The facts about an element by itself that mappings/roles.toml may test. Each is a public method with a docstring."""

import math
from collections.abc import Hashable

from ifcseis.geometry import plan
from ifcseis.model.elements import Body


def flag_of(body: Body) -> str:
    return {True: "true", False: "false", None: "unset"}[body.element.product.load_bearing]


def likeness(body: Body) -> Hashable:
    """All that the facts of `Alone` are found from, so that they are found once for bodies that are alike."""
    product = body.element.product
    return body.form, body.element.material.family, product.load_bearing, product.predefined, product.part_of


class Alone:
    """Facts about an element by itself."""

    def shape(self, body: Body) -> str:
        """`upright-bar`, `level-bar`, `sloping-bar`, `upright-plate`, `level-plate`, `sloping-plate` or `block`."""
        return body.form.kind

    def family(self, body: Body) -> str:
        """The material family of its core, or `unknown`."""
        return body.element.material.family

    def flag(self, body: Body) -> str:
        """Its LoadBearing property: `true`, `false` or `unset`."""
        return flag_of(body)

    def predefined(self, body: Body) -> str:
        """Its PredefinedType."""
        return body.element.product.predefined

    def part_of(self, body: Body) -> str:
        """The class hint of the element that it is a part of."""
        return body.element.product.part_of

    def height(self, body: Body) -> float:
        """From its lowest point to its highest."""
        return body.solid.shape.height

    def length(self, body: Body) -> float:
        """Along its axis."""
        return body.form.sides[0]

    def breadth(self, body: Body) -> float:
        """The greater size across its axis."""
        return body.form.sides[1]

    def thickness(self, body: Body) -> float:
        """Its thickness as a plate, all layers included."""
        return body.form.thickness

    def solid_section(self, body: Body) -> bool:
        """Its section is a solid bar or plate, and not a shape of thin plates."""
        return body.form.beam_runs[0].section.kind != "thin-walled"

    def is_tube(self, body: Body) -> bool:
        """At mid-height it is a closed ring."""
        figure = (prisms := body.solid.shape.prisms)[len(prisms) // 2].figure
        return bool(plan.filled(figure).area > 1.1 * figure.area)

    def plan_length(self, body: Body) -> float:
        """Its greatest size in plan."""
        return body.solid.shape.rectangle.length

    def leg_ratio(self, body: Body) -> float:
        """In plan, the length of its longest straight leg over that leg's thickness, if it is 0.12 m thick or more."""
        shape = body.solid.shape
        if shape.has_slopes or shape.rectangle.length < 0.5:
            return 1.0
        legs = (run for run in body.form.wall_runs if run.section.width >= 0.12)
        return max((math.dist(run.start, run.end) / run.section.width for run in legs), default=1.0)

    def area(self, body: Body) -> float:
        """Its area in plan."""
        return float(body.solid.shape.outline.area)

    def pitch(self, body: Body) -> float:
        """Degrees between its upper face and the horizontal."""
        return body.form.pitch

    def slope(self, body: Body) -> float:
        """Degrees between its axis and the horizontal."""
        return body.form.slope
