import pytest
from helpers import statuses

import ifcseis
from twins import all_twins, never_failing


@pytest.mark.sweep
@pytest.mark.parametrize("build", all_twins(), ids=lambda build: f"{build.__module__.split('.')[-1]}-{build.__name__}")
def test_a_building_fails_the_rule_and_its_twin_passes(check, build):
    faulty, sound = (check(building, **settings) for building, settings in (build(True), build(False)))
    for rule in all_twins()[build]:
        assert "fail" in statuses(faulty, rule), rule
        assert "pass" in statuses(sound, rule), rule
        assert "fail" not in statuses(sound, rule), rule


def test_every_rule_has_twins_or_never_fails():
    covered = {rule for rules in all_twins().values() for rule in rules}
    assert covered & never_failing() == set()
    assert covered | never_failing() == {rule.name for rule in ifcseis.rules()}
