"""Programs give and read the parts of an instance's meaning as if they were its own fields."""

import copyreg
import pickle
from dataclasses import replace

import pytest

import explorer


def test_parts_are_given_and_read_singly():
    made = explorer.Instance.from_lists([[1]], [[-1]], [2], names={1: "tea"}, groups={1: "drinks"})
    changed = replace(made, title="breakfast", decimals=1)
    assert (changed.title, changed.names, changed.groups) == (
        "breakfast",
        {1: "tea"},
        {1: "drinks"},
    )
    assert (made.title, made.weight(1), float(changed.weight(1))) == ("instance", 2, 0.2)
    assert explorer.Instance(1, made.hard, made.soft, made.units, 0, {1: "milk"}).names == {
        1: "milk"
    }
    with pytest.raises(TypeError, match="colour"):
        replace(made, colour="red")
    assert not hasattr(made, "colour")


def test_a_pickle_with_the_parts_as_fields_opens():
    made = explorer.load("timetable")
    fields = {name: value for name, value in vars(made).items() if name != "meaning"}

    class Released:
        def __reduce__(self):
            return (
                copyreg._reconstructor,
                (explorer.Instance, object, None),
                fields | vars(made.meaning),
            )

    opened = pickle.loads(pickle.dumps(Released()))
    assert (opened.names, opened.hard_labels) == (made.names, made.hard_labels)
    assert next(explorer.top_k(opened)).cost == next(explorer.top_k(made)).cost
