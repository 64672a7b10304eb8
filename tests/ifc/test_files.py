"""IFC files as people save them, and those that must be refused."""

import codecs
import re
import zipfile
from functools import cache

import pytest
from buildings import frame
from drafts import Draft
from export import Exporter, Style
from helpers import assert_same, project, statuses

import ifcseis
from ifcseis.ifc import worker_process

WIDE = re.compile(r"\\X2\\([0-9A-F]+)\\X0\\")


def exporter():
    building = frame((0, 6), (0, 5), (3.6,), material="混凝土 C35")
    building.levels[0] = ("一层", 0.0)
    building.named("S1").name = "楼板 O'Neil 錦"  # in GBK, the last character ends in a backslash
    return Exporter(building, Style("IFC2X3"))


@cache
def clean():
    return exporter().file.to_string()


def in_strings(write):
    return WIDE.sub(lambda match: write(bytes.fromhex(match[1]).decode("utf-16-be")), clean())


def as_escapes(codec):
    return in_strings(lambda text: "".join(f"\\X\\{byte:02X}" for byte in text.encode(codec))).encode()


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    path = tmp_path_factory.mktemp("clean") / "model.ifc"
    path.write_text(clean(), "ascii")
    return ifcseis.check(path, project())


SAVED = {
    "byte-order mark": lambda: codecs.BOM_UTF8 + clean().encode(),
    "CRLF": lambda: clean().replace("\n", "\r\n").encode(),
    "one line": lambda: clean().replace("\n", "").encode(),
    "UTF-16": lambda: clean().encode("utf-16"),
    "raw UTF-8": lambda: in_strings(str).encode(),
    "raw GBK": lambda: in_strings(str).encode("gbk"),
    "GBK as escapes": lambda: as_escapes("gbk"),
    "UTF-8 as escapes": lambda: as_escapes("utf-8"),
    "wrapped escapes": lambda: WIDE.sub(lambda match: match[0][:7] + "\r\n" + match[0][7:], clean()).encode(),
    "IFC2X": lambda: clean().replace("IFC2X3", "IFC2X_FINAL").encode(),
    "IFC2X2": lambda: clean().replace("IFC2X3", "IFC2X2_FINAL").encode(),
    "comments": lambda: clean().replace("DATA;", "DATA; /* it's a comment */").encode() + b"\r\n\x1a",
}


@pytest.mark.parametrize("form", SAVED)
def test_every_saved_form_gives_the_clean_result(form, reference, tmp_path):
    path = tmp_path / "项目 一" / "模型（最终）.IFC"
    path.parent.mkdir()
    path.write_bytes(SAVED[form]())
    results = ifcseis.check(path, project())
    assert_same(results, reference, 1e-9)
    assert (results.structures[0].storeys[0].name, results.elements[0].material) == ("一层", "concrete C35")
    assert_same(ifcseis.check(ifcseis.write(results, tmp_path / "输出")[-1], project()), reference, 1e-9)


def zipped(path, **entries):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in entries.items():
            archive.writestr(f"模型/{name}.ifc", text)
    return path


def test_an_archive_gives_the_clean_result(reference, tmp_path):
    results = ifcseis.check(zipped(tmp_path / "model.ifczip", inner=clean()), project())
    assert_same(results, reference, 1e-9)
    assert ifcseis.write(results, tmp_path / "out")[-1].name == "model.checked.ifc"


def refusal(path, **settings):
    with pytest.raises(ifcseis.InputError) as caught:
        ifcseis.check(path, project(**settings))
    assert caught.value.remedy
    return str(caught.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "is empty"),
        (lambda: clean()[:3000].encode(), "cut short"),
        (lambda: b"name,size\n", "not an IFC file"),
        (lambda: b"<?xml version='1.0'?><ifcXML/>", "ifcXML"),
        (lambda: b"PK\x03\x04 and nothing else", "damaged or encrypted archive"),
        (lambda: clean().replace("IFC2X3", "AUTOMOTIVE_DESIGN").encode(), "Export it as IFC2X3, IFC4 or IFC4X3"),
        (lambda: (clean().split("DATA;")[0] + "DATA;ENDSEC;END-ISO-10303-21;").encode(), "no building elements"),
        (lambda: (clean()[:3000] + "\0" * 500 + clean()[3500:]).encode(), "damaged"),
        (lambda: re.sub(r"\n#\d+=IFCCOLUMN\(", lambda m: m[0] + "'", clean(), count=1).encode(), "damaged"),
    ],
)
def test_unusable_files_are_refused_with_the_cause(content, cause, tmp_path):
    (tmp_path / "model.ifc").write_bytes(content())
    assert cause in refusal(tmp_path / "model.ifc")


def test_a_member_that_is_cut_out_of_the_text_is_missed(tmp_path):
    (tmp_path / "model.ifc").write_text(re.sub(r"#\d+=IFCBEAM.*\n", "", clean(), count=1), "ascii")
    assert statuses(ifcseis.check(tmp_path / "model.ifc", project()), "model.references") == {"warn"}


def test_a_missing_file_a_folder_and_an_ambiguous_archive(tmp_path):
    assert "Cannot read" in refusal(tmp_path / "absent.ifc")
    assert "is a folder" in refusal(tmp_path)
    assert "2 .ifc files" in refusal(zipped(tmp_path / "two.ifczip", a=clean(), b=clean()))


@pytest.mark.parametrize("limit", [{"file_mb": 0.001}, {"elements": 5}, {"nesting": 2}])
def test_each_limit_names_its_key(limit, saved):
    assert f"limits.{next(iter(limit))}" in refusal(saved(frame()), limits=limit)


def test_the_size_limit_counts_the_unzipped_bytes(tmp_path):
    path = zipped(tmp_path / "small.ifczip", model=clean() + " " * 2**21)
    assert path.stat().st_size < 2**16
    assert "over the limit of 1 MB" in refusal(path, limits={"file_mb": 1})


def test_a_cyclic_placement_is_named(tmp_path):
    model = exporter()
    model.placement.PlacementRelTo = model.file.by_type("IfcColumn")[0].ObjectPlacement
    model.file.write(tmp_path / "model.ifc")
    assert re.search(r"cyclic reference: #\d+ \(IfcLocalPlacement\)", refusal(tmp_path / "model.ifc"))


def test_a_crash_in_the_kernel_names_the_element(tmp_path, monkeypatch):
    draft = Draft()
    shaft = draft.box(0.5, 3.6)
    shaft.SweptArea = draft.new("IfcCircleProfileDef", "AREA", None, None, draft.length(0.25))
    draft.give("C1 0 0", draft.shape(shaft))
    draft.file.write(tmp_path / "round.ifc")
    script = (
        "import os, ifcopenshell.geom as geom, ifcseis.ifc.worker as worker;"
        "geom.iterator = geom.create_shape = lambda *args, **named: os._exit(139); worker.main()"
    )
    monkeypatch.setattr(worker_process, "WORKER", ("-c", script))
    assert re.search(r"crashed .* reading the solid of IfcColumn \S{22} \(C1 0 0\)", refusal(tmp_path / "round.ifc"))


def test_a_crash_of_the_parallel_mesher_alone_is_survived(saved, monkeypatch):
    building = frame()
    building.wall("Infill", (0.25, 0), (5.75, 0), 0, 3.0, 0.2, "Brick", openings=[(1, 2, 0, 2.1), (3, 5, 0.9, 2.4)])
    path = saved(building)
    reference = ifcseis.check(path, project())
    script = (
        "import os, ifcopenshell.geom as geom, ifcseis.ifc.worker as worker;"
        "geom.iterator = lambda *args, **named: os._exit(139); worker.main()"
    )
    monkeypatch.setattr(worker_process, "WORKER", ("-c", script))
    assert_same(ifcseis.check(path, project()), reference, 1e-6)  # and so the two kernels agree
