"""A recheck takes from the last one what a change did not touch, and gives what a first check would."""

import gc
import random
from collections import Counter
from contextlib import suppress
from itertools import pairwise

import pytest
from buildings import frame
from export import export

from ifcseis import Project
from ifcseis.geometry.solid import Shape
from ifcseis.keeping import Shelf, Store
from ifcseis.mechanics import frame as frames
from ifcseis.mechanics.fronts import Front
from ifcseis.model.structure import Structure
from ifcseis.outputs.json_file import results_json
from ifcseis.outputs.report.data import report_data
from ifcseis.pipeline import check_sources, read_models
from ifcseis.text import english
from ifcseis.workbench.checker import Stopped

SITE = {"intensity": 7, "site_class": "II", "group": 2}
EDITS = [
    {"loads": {"floor_dead": 4.0}},
    {"site": SITE | {"intensity": 8}},
    {"code": "GB50011-2010"},
    {"materials": {"concrete": "C40"}},
    {"building": {"floor_type": "precast"}},
    {"analysis": {"rigid_zones": False}},
    {"override": [{"name": "C1 0 0", "section": "700x700"}]},
    {"override": [{"name": "C1 0 0", "section": "600x600"}]},
    {"override": [{"name": "C*", "storey": "2F", "grade": "C50"}]},
    {"override": [{"name": "Wall*", "role": "infill"}]},
    {"override": [{"name": "Nothing", "section": "300x700"}]},
]


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    """It has no grade, so others are tried, and its walls make the analysis change its system."""
    building = frame(xs=(0, 6), ys=(0, 5), material="Concrete")
    for storey in (0, 1):
        building.wall(f"Wall {storey}", (0, 0.25), (0, 4.75), 3.6 * storey, 3.6 * storey + 3.0, 0.2, "Concrete")
    return read_models(export(building, tmp_path_factory.mktemp("rechecks") / "a.ifc"), Project(), quiet)


def quiet(stage):
    pass


def stop_at_checking(stage):
    if stage == "Checking":
        raise Stopped


def project_after(edits):
    overrides = [override for edit in edits for override in edit.get("override", ())]
    settings = {key: value for edit in edits for key, value in edit.items()}
    return Project.model_validate({"site": SITE, **settings, "override": overrides})


def rechecked(store, sources, edits, progress=quiet):
    with store.for_check():
        return check_sources(sources, project_after(edits), progress)


@pytest.mark.parametrize(
    ("start", "tried"),
    [([], [EDITS[0], EDITS[6]]), ([{"materials": {"concrete": "C35"}}, EDITS[-2]], EDITS)],
    ids=["walls of no grade", "frame"],
)
def test_edits_undos_and_cancels_give_the_bytes_of_a_first_check(sources, start, tried, monkeypatch):
    monkeypatch.setattr(frames, "_WORTH_KEEPING", 0)
    monkeypatch.setenv("IFCSEIS_DEBUG", "1")
    chance, store, edits, expected = random.Random(len(start)), Store(), start, {}
    steps = [edits]
    for edit in chance.sample(tried, len(tried)):
        steps.append([*edits, edit])
        edits = edits if chance.random() < 0.6 else steps[-1]
        steps += [] if edits is steps[-1] else [edits]
    for step in steps:
        if chance.random() < 0.2:
            with suppress(Stopped):
                rechecked(store, sources, [*step, chance.choice(EDITS)], stop_at_checking)
        if repr(step) not in expected:
            first = check_sources(sources, project_after(step), quiet)
            expected[repr(step)] = results_json(first), report_data(first, english)
        results = rechecked(store, sources, step)
        with store.in_use():
            assert (results_json(results), report_data(results, english)) == expected[repr(step)], step


def test_a_load_keeps_the_model_and_its_frame_and_a_size_keeps_the_other_solids(sources):
    store, bare = Store(), [EDITS[3], EDITS[-2]]
    first, loaded, sized = (rechecked(store, sources, bare + more) for more in ([], [EDITS[0]], [EDITS[6]]))
    assert loaded.model.structures == first.model.structures != sized.model.structures
    assert loaded.idealisations[0].frame.bars is first.idealisations[0].frame.bars
    before, after = ({b.element.label: b.solid for b in r.model.structures[0].bodies} for r in (first, sized))
    assert after["C2 6 5"] is before["C2 6 5"] and after["C1 0 0"].shape is not before["C1 0 0"].shape


def test_a_load_keeps_the_model_at_its_trial_sizes(sources):
    store = Store()
    sized, loaded = (rechecked(store, sources, [EDITS[3], EDITS[6], *more]) for more in ([], [EDITS[0]]))
    assert loaded.model.redrawing is sized.model.redrawing and loaded.model.structures == sized.model.structures


def test_what_later_stages_wrote_to_a_kept_model_is_taken_back(sources):
    store = Store()
    first = rechecked(store, sources, [EDITS[3]])
    expected = results_json(first)
    first.model.structures[0].system_reason = first.model.elements[0].reason = "settled later"
    assert results_json(rechecked(store, sources, [EDITS[3]])) == expected


def test_what_is_kept_does_not_pile_up(sources, monkeypatch):
    monkeypatch.setattr(frames, "_WORTH_KEEPING", 0)
    store, counts = Store(), []
    for side in range(600, 800, 50):
        rechecked(store, sources, [EDITS[3], {"override": [{"name": "C1 0 0", "section": f"{side}x{side}"}]}])
        gc.collect()
        counts.append(Counter(type(each) for each in gc.get_objects() if type(each) in (Structure, Shape, Front)))
    assert all(later <= earlier for earlier, later in pairwise(counts[1:]))


def test_a_full_shelf_keeps_the_first_of_a_check_and_nothing_outside_one():
    shelf, store = Shelf(most=1), Store()

    def both():
        return [shelf.kept(lambda name=name: name, object) for name in "ab"]

    with store.for_check():
        a, b = both()
    with store.for_check():
        assert [each in (a, b) for each in both()] == [True, False]
    assert a not in both()
