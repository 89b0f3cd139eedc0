"""A solution's table, by what the screen says."""

from dataclasses import replace
from pathlib import Path

from rich.cells import cell_len

from explorer.modelling import Model
from tests.tui.driver import exploring, journey


def shifts():
    """Ann early and Bob late on both days cost nothing. Swapping costs 3 on Mon, and 5 on Tue."""
    model = Model("shifts")
    nurses, days, kinds = ("Ann", "Bob"), ("Mon", "Tue"), ("early", "late")
    works = model.variables("{} on {} {}", nurses, days, kinds)
    for day, weight in zip(days, (3, 5), strict=True):
        for kind in kinds:
            model.require(sum(works[each, day, kind] for each in nurses) == 1, f"One {kind} {day}")
        for nurse in nurses:
            model.require(sum(works[nurse, day, each] for each in kinds) == 1, f"{nurse} is in")
        model.wish(works["Ann", day, "early"], weight, f"Ann starts early on {day}")
    for room, is_open in model.variables("{} is open", ("Hall", "Lab", "Attic")).items():
        model.require(is_open if room == "Lab" else ~is_open)
    return model.instance()


def diagonal(rows, columns):
    model = Model("diagonal")
    marks = model.variables("{} at {}", rows, columns)
    for (row, column), mark in marks.items():
        model.require(mark if rows.index(row) == columns.index(column) else ~mark)
    return model.instance()


@journey
async def test_looking_at_tables():
    async with exploring(shifts) as user:
        await user.sees("Mon Tue", "Ann ▸early early", "Bob late late", without="*")
        await user.press("c")
        await user.sees("2 of 4 cells differ. T shows the table.")
        await user.press("T")
        await user.sees(
            "Solution 2 · * 2 of 4 cells differ from solution 1",
            "Ann, Mon: late (early in solution 1)",
            "Ann ▸late* early",
            "Bob early* late",
        )
        await user.press("a right")
        await user.sees("4 of 4 cells differ from solution 2")
        await user.press("left tab right z")  # the cursor stays on its cell
        await user.sees("Ann Bob", "Mon late early", "Tue ▸early late", "Ann, Tue: early")
        await user.press("F 1")
        await user.sees("chooses 1 of 3", "Lab ▸✓", "Not chosen: 2")
        await user.press("down w")
        await user.sees("Why is Hall is open false", "The rules alone forbid it")


@journey
async def test_shared_cells_are_marked():
    async with exploring(shifts) as user:
        await user.press("l")
        await user.type("3")
        await user.press("enter B")
        await user.sees("within 3 share 2 of 4 cells", "Ann ▸early early=", "Bob late late=")


@journey
async def test_questioning_and_pinning_a_cell():
    async with exploring(shifts) as user:
        await user.sees("4 solutions")
        y, line = next(each for each in enumerate(user.lines) if "Bob" in each[1])
        await user.pilot.click(offset=(line.rindex("late"), y))
        await user.sees("Bob, Tue: late")
        await user.press("w 1")
        await user.sees(
            "Why is Bob, Tue not early in solution 1?",
            "costs 5, which is 5 more",
            "Ann starts early on Tue",
            "It takes 2 changes",
            "Ann, Tue: early → late",
        )
        await user.press("escape w 2")
        await user.sees("Why is Bob, Tue not empty", "alone forbid it", "Through th")
        await user.press("escape enter f")
        await user.sees("◆ Bob, Tue does not have late", "Optimum 5", "Bob late ◆early")
        await user.press("p r left p v 1")
        await user.sees("1 pin", "◆ Bob, Mon is early", "Optimum 3", "Bob ◆early late")


@journey
async def test_pins_that_leave_nothing_bring_the_list_back_from_an_enlarged_table():
    async with exploring(shifts) as user:
        await user.sees("4 solutions")
        await user.press("f")
        await user.sees("Ann ▸early", without="ladder")
        await user.press("p v 2")
        await user.sees("Why there is no solution", "in conflict Ann, Mon is empty")
        await user.press("u")
        await user.sees("Ann ▸early", "ladder")


@journey
async def test_a_large_table_scrolls_under_its_headings():
    rows, columns = [f"row{each}" for each in range(30)], [f"col{each}" for each in range(30)]
    async with exploring(lambda: diagonal(rows, columns)) as user:
        await user.sees("row0 ▸✓", "col0 col1", without="col29")
        await user.click("›")  # noqa: RUF001
        await user.sees("row0 at col11: false", without="col0")
        await user.press("end shift+right shift+right shift+right")
        await user.sees("col28 col29", "row29 · ·", "· ▸✓", "row29 at col29: true", without="col0")
        await user.press("slash")
        await user.type("row2")
        await user.sees("row2 ·", without="row29")


@journey
async def test_odd_names_stay_text_and_keep_the_columns_straight():
    names = ["[bold]a[/]", "看護師", "x,\ny", "\x1b[31m"]
    plain = diagonal([*"abcd"], [*"abcd"])
    family = replace(plain.meaning.families[0], axes=(tuple(names),) * 2)
    async with exploring(lambda: plain.changed(families=(family,))) as user:
        await user.sees("[bold]a[/] 看護師 x,\\ny \\x1b[31m", "✓")
        top = next(at for at, line in enumerate(user.lines) if "看護師" in line)
        headings = user.lines[top]
        for line, start in zip(
            user.lines[top + 1 :], ("[bold]", "看", "x,", "\\x1b"), strict=False
        ):
            assert cell_len(line.rpartition("✓")[0]) == cell_len(headings.partition(start)[0])


@journey
async def test_equal_values_have_one_colour_and_a_table_is_exported_as_it_is_laid_out():
    async with exploring(shifts, size=(160, 50)) as user:
        await user.sees("Bob late late", "Given up by solution 1")
        strips = user.app.screen._compositor.render_strips()
        cells = [each for strip in strips for each in strip if len(each.text.split()) == 1]
        early, late = (
            {each.style.bgcolor for each in cells if word in each.text}
            for word in ("early", "late")
        )
        assert len(early) == len(late) == 1
        assert early != late
        await user.press("z e")
        await user.click("table CSV")
        await user.press("enter")
        await user.sees("Wrote")
    assert "Mon,early,late" in Path("shifts-solutions.csv").read_text()


@journey
async def test_without_a_family_the_key_says_how_to_get_one_and_variables_still_have_a_why():
    async with exploring() as user:
        await user.sees("Falsified by solution 1", without="T Table")
        await user.press("v w")
        await user.sees("Why is tea true in solution 1?", "1 more", "tea: true → false")
        await user.press("escape T")
        await user.sees("picnic has no table")
