"""Programs give and read the parts of an instance's meaning as if they were its own fields."""

import copyreg
import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

import explorer
from explorer.values.clauses import Clauses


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


@pytest.mark.parametrize("longest", [0, 2, 6])
def test_clauses_of_any_length_are_evaluated(longest):
    rng, literals = random.Random(longest), [*range(-4, 0), *range(1, 5)]
    for _ in range(30):
        lists = [rng.choices(literals, k=rng.randint(0, longest)) for _ in range(rng.randint(0, 6))]
        rows = np.array([[rng.random() < 0.5 for _ in range(4)] for _ in range(11)])
        expected = [
            [any(row[abs(each) - 1] == (each > 0) for each in clause) for clause in lists]
            for row in rows
        ]
        clauses = Clauses.from_lists(lists)
        assert clauses.satisfied_by_each(rows).tolist() == expected
        assert clauses.satisfied(rows[0]).tolist() == expected[0]
