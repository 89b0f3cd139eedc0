"""The sentences about a front say what is so, and a table says what has moved."""

from decimal import Decimal

import pytest

import explorer
from explorer.formats.table_results import TableWriter
from explorer.text.display import falsified_names
from explorer.text.trade_offs import neighbours, trade_offs, trade_text
from tests.given_fronts import front_of
from tests.ward import ward_model


def said(model, before, after, **options):
    """Each side lists the variables that are true."""
    names = model.instance().names.values()
    here, there = (
        explorer.solve(
            model, assume=[name if name in true else f"-{name}" for name in names], **options
        ).solution
        for true in (before, after)
    )
    return trade_text(here, there, list(here.costs))


def shifts(weights=(1, 1, 2), rates=(100, 100)):
    model = explorer.Model("shifts")
    a, b, c = model.variables("{}", ["a", "b", "c"]).values()
    model.wish(a + b >= 2, rates[0], "Early", group="cover", per_unit=True)
    model.wish(1 * c >= 1, rates[1], "Late", group="cover", per_unit=True)
    for name, variable, weight in zip("ABC", (a, b, c), weights, strict=True):
        model.wish(~variable, weight, f"{name} is off", group="requests")
    return model


@pytest.mark.parametrize(
    ("options", "before", "after", "price", "gain"),
    [
        (
            {},
            "abc",
            "",
            "Leaving cover 3 more units short (cost +300)",
            "grants 3 more wishes in requests (cost -4)",
        ),
        (
            {},
            "a",
            "ab",
            'Giving up "B is off" (requests +1)',
            'leaves "Early" 1 fewer unit short (cover -100)',
        ),
        # Units at two prices have no sum, and a count of wishes may contradict their cost.
        (
            {"weights": (1, 1, 9), "rates": (1, 50)},
            "ab",
            "c",
            "Paying 7 more in requests",
            "saves 48 in cover",
        ),
        (
            {"weights": (-1, 5, 1)},
            "ab",
            "",
            'Leaving "Early" 2 more units short (cover +200)',
            "saves 4 in requests",
        ),
    ],
)
def test_wishes_and_units_are_counted_where_that_is_exact(options, before, after, price, gain):
    assert said(shifts(**options), before, after) == f"{price} {gain}."


def test_objectives_move_in_their_own_direction():
    model = explorer.Model("portfolio")
    a, b = model.variables("{}", ["a", "b"]).values()
    model.maximize(1.5 * a + 4 * b, "Return", group="gain")
    model.minimize(a + 3 * b, "risk", group="risk")
    assert said(model, "a", "b") == 'Raising risk by 2 raises "Return" by 2.5.'
    assert said(model, "b", "a") == 'Lowering "Return" by 2.5 lowers risk by 2.'


def test_changes_are_counted_and_groups_outside_the_front_are_not_hidden():
    front = explorer.pareto(shifts(), ["changes", "cover"], near=[-1, -2, -3])
    assert front.points == ((0, 300), (1, 200), (2, 100), (3, 0))
    assert trade_text(front.solutions[0], front.solutions[3], front.groups) == (
        "Making 3 more changes leaves cover 3 fewer units short (cost -300). "
        "Besides, the cost of requests rises by 4."
    )


def test_two_groups_have_the_previous_point_and_the_next():
    huge = 10**30
    front = front_of([(0, 3 * huge), (1, huge + 1), (2, huge), (huge, Decimal("-0.5"))])
    assert [list(neighbours(front, place)) for place in range(4)] == [[1], [0, 2], [1, 3], [2]]
    assert str(trade_offs(front, 1)[1]) == "Point 3: Paying 1 more in a saves 1 in b."
    assert trade_offs(front_of([(1, 2)]), 0) == []


def test_more_groups_have_the_nearest_point_that_is_better_in_each():
    front = front_of([(0, 9, 9), (4, 4, 6), (5, 5, 5), (6, 6, 4), (9, 9, 0)])
    assert neighbours(front, 2) == {1: ("a", "b"), 3: ("c",)}
    assert trade_offs(front_of([(0, 0, 0, 0, 9), (1, 2, 3, 4, 0)]), 0)[0].text == (
        "Paying 1 more in a, paying 2 more in b and paying 7 more in 2 other groups saves 9 in e."
    )


def test_a_table_says_what_has_moved_and_its_values_stay_plain():
    model = ward_model()
    earlier = explorer.solve(model, assume=["Nurse A on Monday"]).solution
    repair = explorer.solve(model, assume=["Nurse A on Tuesday"], near=earlier).solution
    table = repair.table()
    assert table.moved.tolist() == [[True, True], [False, False], [False, False]]
    assert str(table).splitlines()[1].split() == ["A", "✓→·", "·→✓"]
    assert str(table).endswith("2 cells have moved from the earlier solution (before→now).")
    assert '<td class="mx-moved">✓→·</td>' in table._repr_html_()
    assert table.cells[0] == ["", "✓"]
    assert "→" not in "".join(TableWriter(repair.instance, "table-csv").add(1, repair))
    text = "".join(TableWriter(repair.instance, "table").add(1, repair))
    assert "stays" not in text
    assert falsified_names(repair)[-1] == "2 changes from the earlier solution, cost 2"
    assert falsified_names(repair)[-1] in text
    assert "moved" not in str(earlier.table())


@pytest.mark.parametrize(
    ("earlier", "cell"),
    [
        ({"A 1 early": True, "A 1 late": False}, "early→late"),
        ({"A 1 early": True}, "early→late"),
        ({"A 1 late": False}, "not late→late"),
        ({"A 1 late": True}, "late"),
    ],
)
@pytest.mark.filterwarnings("ignore:the earlier solution shares")
def test_a_cell_claims_no_more_than_the_earlier_solution_tells(earlier, cell):
    model = explorer.Model("one")
    works = model.variables("{} {} {}", ["A"], [1], ["early", "late"])
    model.require(works["A", 1, "late"] & ~works["A", 1, "early"])
    assert str(explorer.solve(model, near=earlier).solution.table()).splitlines()[1] == f"A  {cell}"


def test_a_list_shows_what_was_dropped():
    solution = explorer.solve(shifts(), assume=["-a"], near=[1, 2, -3]).solution
    assert str(solution.table()).splitlines()[:3] == ["✓→· a", "  ✓ b", "·→✓ c"]
