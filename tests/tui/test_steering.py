"""Pins and "why", by what the screen says."""

from explorer import Instance
from explorer.exploration import Mode
from explorer.values.within import ONLY_OPTIMA
from tests.exploration.test_rules import outing
from tests.tui.driver import exploring, journey


@journey
async def test_pin_undo_redo_and_remove():
    async with exploring() as user:
        await user.sees("Blue wants")
        await user.press("p")
        await user.sees("#2 Blue wants coffee", "▸ s Satisfy it")
        await user.press("enter")
        await user.sees("Optimum 8 under the pins", "◆ satisfy #2 Blue wants coffee")
        await user.press("u")
        await user.sees("Optimum 7", without="◆")
        await user.press("U")
        await user.sees("Optimum 8")
        await user.press("tab enter")
        await user.sees("Optimum 7", without="◆")


@journey
async def test_a_new_weight_is_checked_and_reorders_the_list():
    async with exploring() as user:
        await user.sees("Blue wants")
        await user.press("equals_sign")
        await user.type("lots")
        await user.press("enter")
        await user.sees("'lots' is not a number")
        await user.type("4.25")
        await user.press("enter")
        await user.sees("weight 4.25 (was 3) for #2", "▸ 1 8 0", "2 8.25 +0.25")


@journey
async def test_contradictory_pins_are_named():
    async with exploring() as user:
        await user.sees("Blue wants")
        await user.press("v p")
        await user.click("True in every")
        await user.sees("◆ tea = true", "under the pins")
        await user.press("i p s")
        await user.sees("2 pins cannot hold together", "in conflict tea = true", "u to undo")
        await user.press("P")
        await user.sees("Optimum 7, proven")


@journey
async def test_why_gives_the_price_and_offers_to_pay_it():
    async with exploring() as user:
        await user.sees("Blue wants")
        await user.press("w")
        await user.sees(
            "Why does solution 1 falsify #2 Blue wants coffee?",
            "costs 8, which is 1 more",
            "Given up in exchange: 1 clause, weight 6",
            "ruled out by this wish",
            "1 6 Red wants tea",
        )
        await user.press("escape tab down down enter")
        await user.sees(
            "#4 Grey wants rain?", "The hard clauses alone forbid it", without="p pin it"
        )
        await user.press("escape up w p")
        await user.sees("◆ satisfy #3 Pink wants cake", "Optimum 8")
        assert user.app.exploration.question is None


@journey
async def test_solutions_that_differ_in_variables_and_what_they_share():
    async with exploring() as user:
        await user.sees("4 in all", "2 3 settled Blue wants coffee")
        await user.press("d p")
        await user.type("juice")
        await user.press("enter")
        await user.sees("no variable's name matches")
        await user.type("c*")
        await user.press("enter x")
        await user.sees("Over c*", "3 in all", "Variables: 2 varying")
        await user.press("5")
        await user.sees("Spread of 5", "Within 10%", "admits only 1")
        await user.press("l")
        await user.type("3")
        await user.press("enter")
        await user.sees("differ in at least 1 variable: proven", "Solution 1: alone lacks coffee")


@journey
async def test_from_a_conflict_to_a_scaled_group():
    async with exploring(outing) as user:
        await user.sees("these 3 rules cannot hold together", "Never out in the rain", "r repair")
        await user.press("down enter")
        await user.sees("With 1 rule set aside", "set aside: It rains")
        await user.press("u")
        await user.sees("r repair")
        await user.press("r i")
        await user.sees("set aside: Never out", "▾ water: 2 wishes, weight 4", "beach & rain")
        await user.press("tab tab enter")
        await user.sees("▹ water", without="We swim")
        await user.press("w w")
        await user.sees("Through this rule", "One place")
        await user.press("escape up equals_sign enter")
        await user.sees("weights times 2 for water", "Optimum 5")
        await user.press("v")
        await user.sees("helper variables: f shows them", without="x4")
        await user.press("f")
        await user.sees("x4")


@journey
async def test_warnings_wait_above_the_panes_and_a_narrow_spread_is_widened():
    instance = Instance.from_lists([], [[1], [2]], [2, 3], warnings=("mind [this]", "and that"))
    async with exploring(lambda: instance, mode=Mode("spread", 3), within=ONLY_OPTIMA) as user:
        await user.sees("admits only 1", "Press l")
        assert user.lines[1].strip() == "Warning: mind [this] (esc for 1 more)"
        await user.press("escape l enter")
        await user.sees("Warning: and that", "3 solutions", "Within 3", without="Press l")
        await user.press("escape")
        await user.sees("3 solutions", without="Warning")
