"""Pins and questions on the cells of a table, against all solutions of a small roster."""

from itertools import product

import pytest

import explorer
from explorer.exploration import Exploration, Pin
from explorer.exploration.why_value import WhyValue
from explorer.text.differences import differing_text
from explorer.values.errors import UsageError
from tests.exploration.support import picnic, settled

NURSES, DAYS, SHIFTS = ["Ann", "Bob"], ["Sat", "Sun"], ["early", "late"]


def ward():
    model = explorer.Model("ward")
    on = model.variables("{} {} {}", NURSES, DAYS, SHIFTS)
    for nurse, day in product(NURSES, DAYS):
        model.require(~(on[nurse, day, "early"] & on[nurse, day, "late"]), "One shift a day")
    model.require(~on["Bob", "Sun", "late"], "Bob cannot do Sunday late")
    for day in DAYS:
        model.wish(on["Ann", day, "early"] | on["Bob", day, "early"], 10, f"{day} is staffed")
    model.wish(~on["Ann", "Sat", "early"], 3, "Ann sleeps in on Sat")
    model.wish(~on["Bob", "Sun", "early"], 2, "Bob sleeps in on Sun")
    return model.instance()


@pytest.fixture
def roster(inline):
    with Exploration(ward(), over="named", first=100) as opened:
        yield settled(opened)


def contents(exploration, row, column):
    return {exploration.table(each).cells[row][column] for each in settled(exploration).rows}


def test_each_pin_is_one_step_and_is_saved(roster, tmp_path):
    cell = roster.cell(0, 0)
    assert contents(roster, 0, 0) == {"", "early", "late"}
    roster.forbid_cell(cell, "late")
    roster.forbid_cell(cell, "empty")
    assert contents(roster, 0, 0) == {"early"}
    roster.save(tmp_path / "saved.json")
    with Exploration.open(tmp_path / "saved.json") as opened:
        assert [words for words, _ in opened.pins_in_words] == [
            "Ann, Sat does not have late",
            "Ann, Sat is not empty",
        ]
        assert contents(opened, 0, 0) == {"early"}
    roster.pin_cell(cell, "late")  # in place of the pin that it contradicts
    assert contents(roster, 0, 0) == {"late"}
    roster.undo()
    roster.undo()
    assert contents(roster, 0, 0) == {"", "early"}
    roster.swap_axes()
    assert roster.pinned_cells().tolist() == [[True, False], [False, False]]
    assert roster.pins_on_cell(roster.cell(0, 0)) == list(roster.pins)


@pytest.mark.parametrize(("rows", "columns"), [(0, 1), (2, 1)])
def test_keeping_and_forbidding_in_any_layout(roster, rows, columns):
    roster.lay_out(rows=rows, columns=columns)
    every = roster.rows
    for row, place in product(every[::9], product(range(2), repeat=2)):
        cell = roster.cell(*place, of=row)
        for other in every:
            values = roster.cell(*place, of=other).values
            assert cell.holding().admits(other.solution) == (values == cell.values)
            is_ruled_out = set(cell.values) <= set(values) if cell.values else not values
            assert cell.forbidding().admits(other.solution) != is_ruled_out


def test_why_gives_the_least_price_and_the_fewest_changes(roster):
    best, every = roster.selected, roster.rows
    for place in product(range(2), repeat=2):
        cell = roster.cell(*place)
        for instead in cell.alternatives:
            why = roster.why_cell(cell, instead)
            settled(roster)
            assert why.describe_question() == f"Why is {cell.name} not {instead} in solution 1?"
            fitting = [
                (each.solution.cost, (each.solution.values != best.solution.values).sum())
                for each in every
                if (roster.cell(*place, of=each).text or "empty") == instead
            ]
            if fitting:
                assert (why.exchange.cost_b, len(why.exchange.flipped)) == min(fitting)
                assert (cell.name, cell.text, instead.replace("empty", "")) in why.changes
            else:
                assert [rule.label for rule in why.explanation.conflict] == [
                    "Bob cannot do Sunday late"
                ]


def test_why_on_a_variable(roster):
    why = roster.why_variable("Bob Sat early")
    settled(roster)
    assert why.describe_question() == "Why is Bob Sat early true in solution 1?"
    assert why.exchange.difference == 3
    assert why.exchange.only_b.numbers.tolist() == [3]
    assert len(why.changes) == 2
    with pytest.raises(UsageError, match="already"):
        roster.why_cell(roster.cell(1, 0), "early")


@pytest.mark.parametrize("has_cross", [True, False])
def test_without_a_proof_the_answer_is_a_small_change(inline, monkeypatch, has_cross):
    model = explorer.Model()
    x = model.variables("{} {}", range(3), range(3))
    model.require(x[0, 0].implies(x[0, 1] if has_cross else x[2, 2]), "They go together")
    for each in x.values():
        model.wish(~each)
    monkeypatch.setattr(WhyValue, "_ask_for_cheapest", lambda self: None)
    with Exploration(model.instance()) as opened:
        why = settled(opened).why_cell(opened.cell(0, 0))
        settled(opened)
        assert [change.name for change in why.changes] == ["0, 0", "0, 1" if has_cross else "2, 2"]
        assert why.describe_answer().startswith("A solution nearby")


def test_differing_shared_and_coloured_cells(roster):
    roster.wait(backbone=True)
    optima = [roster.table(row) for row in roster.rows if row.solution.cost == 0]
    shared = [[len({t.cells[r][c] for t in optima}) == 1 for c in range(2)] for r in range(2)]
    assert roster.shared_cells(roster.table()).tolist() == shared == [[False, True], [True, True]]
    differing = roster.differing_cells(*roster.rows[:2])
    assert differing.tolist() == [[True, False], [False, False]]
    assert differing_text(differing) == "1 of 4 cells differs."
    roster.lay_out(rows=1, columns=2)
    tables = map(roster.table, roster.rows)
    pairs = {(t.cells[r][0], t.colours[r, 0]) for t in tables for r in range(2)}
    assert len(pairs) == len(dict(pairs)) == len({colour for _, colour in pairs}) == 4


@pytest.mark.parametrize("highest", [9, 500])
def test_the_cell_of_an_integer(inline, highest):
    cp = pytest.importorskip("cpmpy")
    x = cp.intvar(2, highest, shape=2, name="x")
    with Exploration(explorer.load(cp.Model(x[0] < x[1], minimize=x[1])), first=1) as opened:
        cell = settled(opened).cell(0, 0)
        assert (cell.values, cell.alternatives[0]) == (["2"], "3")
        assert "empty" not in cell.alternatives
        why = opened.why_cell(cell, "5")
        settled(opened)
        assert why.describe_pin() == "x[0] is 5"
        assert list(map(str, why.changes)) == ["x[0]: 2 → 5", "x[1]: 3 → 6"]


def test_exports_follow_the_layout_and_name_the_pins(roster):
    roster.pin_cell(roster.cell(0, 1))
    settled(roster).swap_axes()
    for format in ("table", "table-csv"):
        text = roster.export_text("selected", format)
        assert "Ann, Sun is early" in text
        assert "Ann Bob" in " ".join(text.replace(",", " ").split())
    assert roster.suggested_name("table-csv").endswith(".csv")


def test_without_families_there_is_no_table(inline):
    with Exploration(picnic()) as opened:
        assert settled(opened).layout is None
        assert "table" not in opened.export_formats
        for attempt in (opened.table, opened.swap_axes, lambda: opened.export_text("all", "table")):
            with pytest.raises(UsageError, match="has no table"):
                attempt()
        for text in ("is", "has -1", "is 1 999", "maybe 1"):
            with pytest.raises(UsageError):
                opened.pin(Pin("cell", 1, text))
