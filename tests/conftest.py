import os
from importlib import import_module
from itertools import count

import pytest
from export import export
from helpers import project
from wording import well_worded

import ifcseis
from ifcseis import stages
from ifcseis.checks.runner import judge
from ifcseis.ifc import reader, worker
from ifcseis.systems.registry import SYSTEMS


def judge_with_no_rule_lost(cases, rule_sets, model, settings):
    """The systems that were not loaded have nothing to say."""
    left_out = [rules for system in SYSTEMS for rules in system.rule_sets() if rules not in rule_sets]
    assert not judge(cases, left_out, model, settings.model_copy(update={"waiver": ()}))
    return judge(cases, rule_sets, model, settings)


@pytest.fixture
def saved(tmp_path):
    """Write a Building as an IFC file."""
    numbers = count()
    return lambda building, style=None: export(building, tmp_path / f"model{next(numbers)}.ifc", style)


@pytest.fixture
def check(saved, monkeypatch):
    """Check a Building with bare loads and no adjustments, unless the settings say otherwise."""
    # Starting a worker process would double the time of each test. Tests of files and commands do start it.
    monkeypatch.setattr(reader, "_run_worker", lambda folder, *_: reader._Outcome(worker.answer(folder, False), "", 0))
    monkeypatch.setenv("IFCSEIS_DEBUG", "1")  # or a fault under another reading would only leave it untried
    monkeypatch.setattr(stages, "judge", judge_with_no_rule_lost)
    return lambda building, style=None, /, **settings: well_worded(
        ifcseis.check(saved(building, style), project(**settings))
    )


@pytest.fixture(scope="session")
def oracle():
    """Import another project's program. It may be missing anywhere but in CI."""

    def imported(name):
        try:
            return import_module(name)
        except (ImportError, RuntimeError):
            if os.environ.get("CI"):
                raise
            pytest.skip(f"{name} is not installed")

    return imported


@pytest.fixture
def ops(oracle):
    opensees = oracle("openseespy.opensees")
    opensees.wipe()
    opensees.model("basic", "-ndm", 3, "-ndf", 6)
    return opensees
