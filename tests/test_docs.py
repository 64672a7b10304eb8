"""The manual and the samples say what the product does."""

import importlib
import pkgutil
import re
import runpy
from collections import Counter
from fnmatch import fnmatch
from pathlib import Path

import pytest
from generate import SAMPLES
from wording import well_worded

import ifcseis
import ifcseis.codes
from ifcseis.catalogue import rule_sets
from ifcseis.codes.table import Table
from ifcseis.settings.project import Project
from ifcseis.settings.toml_file import keys_of

ROOT = Path(__file__).parents[1]


def test_generated_pages_are_current():
    for name, text in runpy.run_path(ROOT / "docs/generate.py")["pages"]().items():
        assert (ROOT / "docs" / name).read_text("utf-8") == text, "run python docs/generate.py"


def test_every_unconfirmed_value_is_marked_in_the_rule_reference():
    modules = [importlib.import_module(m.name) for m in pkgutil.walk_packages(ifcseis.codes.__path__, "ifcseis.codes.")]
    recalled = {t.source for module in modules for t in vars(module).values() if isinstance(t, Table) and t.recalled}
    assert (
        recalled - {t.source for rules in rule_sets() for rule in rules.rules for t in rule.tables if t.recalled}
        == set()
    )


def test_every_setting_is_documented():
    page = (ROOT / "docs/project-file.md").read_text("utf-8")
    assert [key for *_, key in keys_of(Project) if not re.search(rf"`\[*{key}\]*`", page)] == []


def test_no_folder_holds_over_twenty_modules():
    folders = Counter(path.parent for top in ("ifcseis", "tests") for path in (ROOT / top).rglob("*.py"))
    assert [folder for folder, count in folders.items() if count > 20] == []


def test_the_architecture_names_every_package_and_no_other():
    table = (ROOT / "docs/architecture.md").read_text("utf-8").split("## ")[1]
    named = {name for cell in re.findall(r"(?m)^\| (`.*?) \|", table) for name in re.findall(r"`(\w+)`", cell)}
    assert named == {module.name for module in pkgutil.iter_modules(ifcseis.__path__)} - {"__main__"}


def test_the_verification_table_has_a_row_for_every_rule():
    table = (ROOT / "docs/verification.md").read_text("utf-8").split("## Checks")[1].split("\n## ")[0]
    patterns, names = re.findall(r"`([\w*-]+\.[\w*-]+)`", table), [rule.name for rule in ifcseis.rules()]
    assert [name for name in names if not any(fnmatch(name, pattern) for pattern in patterns)] == []
    assert [pattern for pattern in patterns if not any(fnmatch(name, pattern) for name in names)] == []


def test_links_between_pages_lead_somewhere():
    pages = [*ROOT.glob("README*.md"), *(ROOT / "docs").glob("*.md")]
    links = [
        page.parent / link for page in pages for link in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8"))
    ]
    assert [link for link in links if not link.exists()] == []


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_is_what_its_script_makes_and_ends_as_described(name, saved):
    sample, path = SAMPLES[name], ROOT / "sample_models" / f"{name}.ifc"
    assert saved(sample.build(), sample.style).read_text("ascii") == path.read_text("ascii")
    results = well_worded(ifcseis.check(path, path.with_suffix(".toml")))
    assert (results.structures[0].system, results.exit_code) == (sample.system, sample.exit_code)
