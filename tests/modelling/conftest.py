import pytest

from explorer.modelling import Model


@pytest.fixture
def made():
    model = Model()
    return model, *model.variables("{}", ["a", "b", "c"]).values()
