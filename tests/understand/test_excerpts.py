"""In a tall building only the storeys round a trial size are read again, and that changes no result."""

import numpy as np
import pytest
from buildings import C30, frame
from export import Style, export
from helpers import assert_same, assumed, element, project
from parts import rectangle

from ifcseis.keeping import Store
from ifcseis.outputs.json_file import results_json
from ifcseis.pipeline import check_sources, read_models
from ifcseis.understand import building
from ifcseis.understand.trial_sizes.splicing import edited

STOREYS = 18


def tower(ninth_columns=(0.5, 0.5)):
    """Its beams run to the columns' centres, and one column of the top storey is drawn twice."""
    built = frame((0, 6), (0, 5), (3.0,) * STOREYS, short_by=None)
    built.remove("C9 ")
    for x, y in ((0, 0), (0, 5), (6, 0), (6, 5)):
        built.column(f"C9 {x} {y}", (x, y), 24.0, 27.0, ninth_columns, C30)
    built.column("Twice", (0, 0), 51.0, 54.0, (0.5, 0.5), C30)
    return built


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    """With faces to follow, a wall to meet, and no grade."""
    built = frame((0, 6), (0, 5), (3.0,) * STOREYS, material="Concrete")
    for storey in range(STOREYS):
        built.wall(f"W{storey + 1}", (0.45, 0), (3, 0), 3.0 * storey, 3.0 * storey + 2.4, 0.2, "Concrete", bearing=True)
    path = export(built, tmp_path_factory.mktemp("excerpts") / "a.ifc", Style(angle=20))
    return read_models(path, project(), lambda stage: None)


def checked(sources, store, **sections):
    overrides = [{"name": f"{name.replace('_', ' ')}*", "section": size} for name, size in sections.items()]
    with store.for_check():
        return check_sources(sources, project(override=overrides), lambda stage: None)


def shared_members(one, other):
    return len(set(one.model.structures[0].members) & set(other.model.structures[0].members))


def test_the_columns_of_one_storey_give_the_results_of_the_tower_drawn_so(check):
    tried, drawn = check(tower(), override=[{"name": "C9 *", "section": "700x800"}]), check(tower((0.7, 0.8)))
    assert_same(tried, drawn)
    assert element(tried, "C9 0 0").weight_kN == pytest.approx(25 * 0.7 * 0.8 * 3.0)
    assert element(tried, "C9 0 0").utilisation == pytest.approx(element(drawn, "C9 0 0").utilisation, rel=1e-3)


@pytest.mark.parametrize("columns", ["C9 *", "C* 6 5"], ids=["excerpt", "whole"])
def test_a_duplicate_is_still_noted(check, columns):
    assert assumed(check(tower(), override=[{"name": columns, "section": "700x800"}]), "Duplicates")


@pytest.mark.parametrize(
    "sections",
    [{"C1_6_5": "600x600"}, {"C9_0_0": "950x600"}, {"C18_6_0": "D400"}, {"BY7_": "350x800"}, {"W12": "300"}],
    ids=["foot", "meeting a wall", "top", "beams", "wall"],
)
def test_an_excerpt_gives_the_bytes_of_a_full_reading_and_leaves_the_model_as_drawn(sources, sections, monkeypatch):
    store = Store()
    as_drawn = checked(sources, store)
    expected = results_json(as_drawn)
    tried = checked(sources, store, **sections)
    assert shared_members(tried, as_drawn) > 0.9 * len(as_drawn.model.structures[0].members)
    found = results_json(tried)
    assert results_json(checked(sources, store)) == expected != found
    monkeypatch.setattr(building, "read_by_excerpt", lambda *arguments: None)
    assert results_json(checked(sources, Store(), **sections)) == found


@pytest.mark.parametrize(
    ("sections", "role"), [({"C9_6_5": "250x1500"}, "bearing-wall"), ({"C": "600x600"}, "column")], ids=["role", "all"]
)
def test_a_size_that_changes_a_role_or_many_storeys_has_the_whole_read_again(sources, sections, role):
    store = Store()
    as_drawn, tried = checked(sources, store), checked(sources, store, **sections)
    assert (element(tried, "C9 6 5").role, shared_members(tried, as_drawn)) == (role, 0)


def test_a_wider_beam_that_makes_a_roof_room_a_storey_counts_in_the_height(check):
    """The room is just under 30% of the roof."""
    built = frame(heights=(3.0,) * 16, column=(0.8, 0.8), beam=(0.35, 0.7))
    frame((0, 7.25), (0, 5), (3.2,), (0.4, 0.4), (0.3, 0.55), into=built, base=48.0, tag="Room ")
    as_drawn, tried = check(built), check(built, override=[{"name": "Room BX1 0 0", "section": "500x550"}])
    assert [results.structures[0].height_m for results in (as_drawn, tried)] == pytest.approx([48.0, 51.2])
    assert tried.exit_code == 1


def test_a_wide_beam_covers_a_canopy_many_storeys_below(check):
    built = frame((0, 6), (0, 5), (3.0,) * STOREYS, (0.6, 0.6))
    built.slab("Canopy", rectangle(1, -0.9, 5, -0.3), 3.0, 0.1, C30)
    as_drawn, tried = check(built), check(built, override=[{"name": "BX10 0 0", "section": "1300x600"}])
    assert [element(results, "Canopy").role for results in (as_drawn, tried)] == ["roof", "floor"]


def test_edges_are_lost_and_gained_in_their_order_and_only_if_that_fits():
    edges = np.array([[1, 2], [7, 8], [2, 3], [3, 4], [8, 9]])
    before, after = np.array([[-1, 2], [1, 2], [2, 3], [3, 4]]), np.array([[-1, 2], [1, 2], [3, 4], [4, 1]])
    assert edited(edges, before, after).tolist() == [[1, 2], [7, 8], [3, 4], [4, 1], [8, 9]]
    assert edited(edges, before, before[1:]) is None
    assert edited(edges, before, np.vstack([before, [7, 8]])) is None
