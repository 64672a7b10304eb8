"""One-way slabs, against statics."""

import pytest
from buildings import C30, frame
from export import Style
from helpers import assumed, statuses
from parts import rectangle
from pytest import approx
from responses import analysed, bars_of

ONLY_FINISHES = {"name": "*", "unit_weight": 0.001}
EDGE = 0.15  # finishes also cover the outer half of each beam; they are sampled every 0.25 m


def bay(material=C30):
    building = frame((0, 6), (0, 3.6), (3.6,), (0.4, 0.4))
    building.named("S1").material = material
    building.named("S1").solid.outline = rectangle(0, 0, 6, 3.6)
    return building


def beam_loads(check, building, *style, override=(), **settings):
    """The widths of floor that a long beam and a short one carry, by their free moments of w·l²/8."""
    settings |= {"override": [ONLY_FINISHES, *override], "loads": {"roof_dead": 10.0}}
    results, response = analysed(check, building, *style, **settings)
    assert statuses(results, "self-check.floor-loads") == statuses(results, "self-check.equilibrium") == {"pass"}
    spans = ("BX1 0 0", 6.0), ("BY1 0 0", 3.6)
    return results, [8 * response.free_moments[bars_of(response, name)[0]] / 10.0 / span**2 for name, span in spans]


@pytest.mark.parametrize("style", [Style(), Style(unit="m", angle=33.0, origin=(40.0, 9.0, 0.0))])
def test_a_precast_slab_spans_the_shorter_way(check, style):
    results, loads = beam_loads(check, bay("Precast concrete C30"), style)
    assert loads == approx([1.8 + EDGE, EDGE], abs=0.125)
    assert assumed(results, "Span of precast slabs")


def test_a_stated_span_holds_for_any_slab(check):
    results, loads = beam_loads(check, bay(), override=[{"name": "S1", "span": "x"}])
    assert loads == approx([EDGE, 3.0 + EDGE], abs=0.125)
    assert not assumed(results, "Span of precast slabs")


def test_a_precast_slab_may_be_stated_to_span_both_ways(check):
    _, loads = beam_loads(check, bay("Precast concrete C30"), override=[{"name": "S1", "span": "both"}])
    assert loads == approx(beam_loads(check, bay())[1])


def test_planks_span_along_their_length(check):
    building = bay()
    building.remove("S1")
    for y in (0, 1.2, 2.4):
        building.slab(f"Plank {y}", rectangle(0, y, 6, y + 1.2), 3.6, 0.2, "Hollow core concrete C40")
    assert beam_loads(check, building)[1] == approx([EDGE, 3.0 + EDGE], abs=0.125)


def test_floors_on_equal_beams_keep_their_own_spans_and_loads(check):
    building = frame((0, 6), (0, 3.6), (3.6,) * 3, (0.4, 0.4))
    stated = {"S1": ("x", 10.0), "S2": ("y", 10.0), "S3": ("y", 4.0)}
    for name in stated:
        building.named(name).solid.outline = rectangle(0, 0, 6, 3.6)
    slabs = [{"name": name, "span": way, "dead_load": load, "live_load": 0.0} for name, (way, load) in stated.items()]
    _, response = analysed(check, building, override=[ONLY_FINISHES, *slabs], loads={"snow": 0.0})
    moments = [response.free_moments[bars_of(response, f"BX{floor} 0 0")[0]] for floor in (1, 2, 3)]
    widths = [8 * moment / load / 6.0**2 for moment, (_, load) in zip(moments, stated.values(), strict=True)]
    assert widths == approx([EDGE, 1.8 + EDGE, 1.8 + EDGE], abs=0.2)
