import pytest

from ifcseis.systems.factory import response


@pytest.fixture
def analyse(check, monkeypatch):
    """Check a building, and give its response beside the results."""
    responses, analyse_factory = [], response.analyse_factory

    def recorded(*arguments):
        responses.append(analyse_factory(*arguments))
        return responses[-1]

    monkeypatch.setattr(response, "analyse_factory", recorded)
    return lambda building, **settings: (check(building, **settings), responses[-1])
