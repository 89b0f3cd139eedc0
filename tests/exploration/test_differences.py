"""Lists over variables, spreads and the backbone in an exploration."""

import json
from dataclasses import replace

import pytest

from explorer.exploration import Exploration, Mode
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from tests.exploration.support import costs, settled

NAMES = {1: "Ann Mon", 2: "Ann Tue", 3: "Bo Mon", 4: "Bo Tue"}
ROTA = Instance.from_lists([[1, 3], [2, 4]], [[-1], [-3]], [21, 20], names=NAMES)


@pytest.fixture
def rota(inline):
    with Exploration(ROTA) as opened:
        yield settled(opened)


def test_one_control_decides_what_counts_as_different(rota):
    assert costs(rota) == [20, 21, 41]
    rota.tell_apart("named")
    assert costs(rota) == [20] * 3 + [21] * 3 + [41] * 3
    assert "3 solutions tie" in rota.verdict
    assert rota.matrix.describe() == "Variables: 4 varying, 0 always true, 0 never"
    assert "c over named (4 variables)" in rota.export_text()
    rota.switch(Mode("stepwise"))
    assert costs(rota) == [20, 21]
    with pytest.raises(UsageError, match="choose the spread"):
        rota.tell_apart("all")
    rota.switch(Mode())
    with pytest.raises(UsageError, match="no variable's name matches"):
        rota.tell_apart("Cy *")
    assert len(rota.rows) == 9


def test_a_spread_starts_within_a_tenth_and_gives_the_limit_back(rota):
    rota.switch(Mode("spread", 3))
    assert (costs(rota), str(rota.within)) == ([20, 21], "10%")
    assert "admits only 2; for 3, widen it to 21, or 105%" in rota.verdict
    assert rota.listing.apart[0] == 'alone satisfies "not Ann Mon"; falsifies "not Bo Mon"'
    rota.switch(Mode())
    assert rota.within is None


def test_spreads_and_their_variables_survive_saving_and_renaming(rota, tmp_path):
    rota.tell_apart("Ann *")
    rota.switch(Mode("spread", 2))
    settled(rota).save(path := tmp_path / "saved.json")
    assert json.loads(rota.export_text("all", "json"))["over"] == [1, 2]
    with Exploration.open(path) as reopened:
        assert (reopened.over, reopened.verdict) == ("Ann *", rota.verdict)
        assert reopened.listing.spread.proven
    with Exploration.open(path, instance=replace(ROTA, names={3: "Ann Wed"})) as renamed:
        assert (renamed.over, renamed.verdict) == ("1-2", rota.verdict)


def test_the_backbone_follows_the_pins_and_the_limit(rota):
    def standings():
        assert settled(rota).wait(100, backbone=True)
        return [rota.standing("variable", number) for number in NAMES], rota.standing("clause", 1)

    assert rota.standing("variable", 1) == "?"
    assert standings() == (["settled", "open", "settled", "open"], "settled")
    rota.limit(1)
    assert standings() == (["open"] * 4, "open")
    rota.pin_variable("Ann Tue", False)
    assert standings() == (["open", "settled", "open", "settled"], "open")
