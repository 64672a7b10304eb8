import re

import pytest

from ifcseis.understand.numbered_names import NameSearch

NAMES = ["GZ1", "GZ7", "GZ0", "GZ12", "GZ77", "构造柱-3", "KZ1", "C30", "C10"]


@pytest.mark.parametrize(
    "pattern", [r"GZ\d{2}", r"GZ[1-5]", r"C ?30", r"(\d)\1", r"(?P<n>\d)(?P=n)", r"\x37", "构造柱"]
)
def test_a_shared_search_finds_what_the_pattern_finds_in_each_name(pattern):
    search = NameSearch(re.compile(pattern))
    assert [search.finds(name) for name in NAMES] == [bool(re.search(pattern, name)) for name in NAMES]
