"""`@frozen` beside the `dataclass` that it stands in for."""

import inspect
import pickle
from dataclasses import KW_ONLY, FrozenInstanceError, dataclass, field, replace

import pytest

from explorer.engine.events import Working
from explorer.values.frozen import frozen


def made_by(decorator):
    @decorator
    class Shift:
        nurse: str
        hours: int = 8
        _: KW_ONLY
        late: bool = False

        def __post_init__(self):
            if self.hours < 0:
                raise ValueError("negative hours")

    return Shift


OURS, THEIRS = made_by(frozen), made_by(dataclass(frozen=True))


def test_it_takes_the_same_arguments():
    ours, theirs = (
        [
            (each.name, each.kind, each.default)
            for each in inspect.signature(kind).parameters.values()
        ]
        for kind in (OURS, THEIRS)
    )
    assert ours == theirs
    assert OURS.__match_args__ == THEIRS.__match_args__ == ("nurse", "hours")
    with pytest.raises(ValueError, match="negative hours"):
        replace(OURS("Ann"), hours=-1)


def test_it_prints_compares_and_hashes_alike():
    assert repr(OURS("Ann", late=True)) == repr(THEIRS("Ann", late=True))
    assert hash(OURS("Ann")) == hash(THEIRS("Ann"))
    assert OURS("Ann") == OURS("Ann", 8) != OURS("Ann", 9)
    assert OURS("Ann") != THEIRS("Ann")
    by_identity = made_by(frozen(eq=False))
    assert len({by_identity("Ann"), by_identity("Ann")}) == 2


def test_a_value_cannot_change_and_survives_pickling():
    event = pickle.loads(pickle.dumps(Working("finding cores")))
    assert event == Working("finding cores")
    with pytest.raises(FrozenInstanceError):
        event.activity = "resting"
    with pytest.raises(FrozenInstanceError):
        del event.activity


def test_a_field_that_it_would_get_wrong_is_refused():
    with pytest.raises(TypeError, match="shifts needs @dataclass"):

        @frozen
        class Ward:
            shifts: list = field(default_factory=list)
