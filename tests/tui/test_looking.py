"""Stepping, modes, inspecting and comparing, by what the screen says."""

from dataclasses import replace

import numpy as np

from explorer.engine.events import BoundRaised, InHand, Working
from explorer.tui import keys
from explorer.values.clauses import Clauses
from explorer.values.instance import Instance
from explorer.values.solution import evaluate
from explorer.worker import Failed
from tests.exploration.support import (
    dearest_picnic,
    free_choices,
    picnic,
    scripted_worker,
    use_worker,
)
from tests.tui.driver import exploring, journey


@journey
async def test_the_first_screen_shows_the_best_solution_and_the_way_on():
    async with exploring() as user:
        await user.sees(
            "Optimum 7, proven and unique. No more solutions exist: 4 in all.",
            "▸ 1 7 0 3 - ■",
            "2 8 +1 2 3 ■■",
            "Falsified by solution 1: 3 clauses, weight 7",
            "2 3 settled Blue wants coffee: not granted coffee",
            "c Compare w Why p Pin N Near / Search e Export ? Help q Quit",
        )
        await user.press("j")
        await user.sees("▸ 2 8", "Falsified by solution 2: 2 clauses, weight 8")
        await user.press("left")
        await user.sees("▸ 1 7")


@journey
async def test_one_more_ten_more_keep_going_and_stop():
    async with exploring(lambda: free_choices(40), first=2) as user:
        await user.sees("2 solutions listed")
        await user.press("m")
        await user.sees("3 solutions listed")
        await user.press("M")
        await user.sees("13 solutions listed")
        await user.press("end down")
        await user.sees("14 solutions listed", "▸ 14 1")
        await user.press("g")
        await user.sees("searching until stopped", "s Stop")
        await user.press("s")
        await user.sees("· stopped", "g Keep going")


@journey
async def test_a_candidate_is_marked_unproven_beside_its_bounds(monkeypatch):
    def script(request):
        return [
            BoundRaised(2),
            InHand((dearest_picnic(request.instance),)),
            Working("finding cores"),
        ]

    use_worker(monkeypatch, scripted_worker(script))
    async with exploring() as user:
        await user.sees("1? 13 0 4 - unproven", "optimum is at least 2", "searching: finding")


@journey
async def test_a_failed_search_says_so_and_keeps_its_solutions(monkeypatch):
    def script(request):
        return [InHand((dearest_picnic(request.instance),)), Failed("it ran out of [memory]")]

    use_worker(monkeypatch, scripted_worker(script))
    async with exploring() as user:
        await user.sees("it ran out of [memory]", "1? 13")


@journey
async def test_modes_switch_in_place_and_lose_nothing():
    async with exploring() as user:
        await user.sees("4 in all")
        await user.press("down 2")
        await user.sees("Distance ≥ 2", "at this distance")
        await user.press("2")
        await user.type("0")
        await user.press("enter")
        await user.sees("at least 1")
        await user.type("4")
        await user.press("enter")
        await user.sees("Distance ≥ 4", "1 in all")
        await user.press("3")
        await user.sees("adds", "+6", "+5", "coverage 11 of 13", "would add anything")
        await user.press("4")
        await user.sees("set of 5", "bound 11, proven", "Fewer than 5", "Private", "Red wants")
        await user.press("minus")
        await user.sees("set of 4")
        await user.press("1")
        await user.sees("▸ 2 8", "4 in all", without="coverage")
        await user.press("l")
        await user.type("50%")
        await user.press("enter")
        await user.sees("No more solutions within 50%", "3 solutions")


@journey
async def test_search_narrows_clauses_and_variables():
    async with exploring() as user:
        await user.sees("Blue wants")
        await user.press("slash c a k enter")
        await user.sees("(1 with 'cak')", "Pink wants cake", without="Blue")
        await user.press("v")
        await user.sees("3 false settled cake", without="coffee")
        await user.press("escape")
        await user.sees("1 true settled tea", "2 false settled coffee")


@journey
async def test_any_two_solutions_are_compared_and_all_in_a_matrix():
    async with exploring(size=(160, 48)) as user:
        await user.sees(
            "B costs 1 more than A: it gives up 6 and wins back 5.",
            "Falsified only in A: 2 clauses, weight 5",
            "Falsified in both: 1 clause, weight 2",
            "tea true → false",
        )
        await user.press("end a up")
        await user.sees("A: solution 4, cost 13 B: solution 3, cost 10", "3 less than A")
        await user.press("x")
        await user.sees("3 varying, 1 always", "Red wants tea · ● ● ●", without="Grey wants")
        await user.press("f")
        await user.sees("Grey wants rain ● ● ● ●")
        await user.pilot.resize_terminal(80, 24)
        await user.press("i")
        await user.sees("Falsified by solution 3", without="Falsified only")


@journey
async def test_the_mouse_selects_rows_views_modes_and_keys():
    async with exploring() as user:
        await user.click("+3")
        await user.sees("Falsified by solution 3")
        await user.click("Variables")
        await user.sees("True in solution 3")
        await user.click("Distance")
        await user.sees("Distance ≥ 2")
        await user.click("Help")
        await user.sees("Ask and steer")


@journey
async def test_help_palette_and_themes():
    async with exploring(size=(100, 44)) as user:
        await user.press("question_mark")
        await user.sees(*(f"{key.shown} {key.help}" for key in keys.ALL))
        await user.press("escape ctrl+p")
        await user.type("inspect the var")
        await user.sees("Key: v", without="Key: 4")
        await user.press("enter")
        await user.sees("True in solution 1")
        dark = user.app.current_theme.dark
        await user.press("t")
        assert user.app.current_theme.dark != dark


@journey
async def test_markup_and_escape_codes_stay_text_everywhere():
    odd = "[b]x[/][/i]\x1b[2J"
    shown = r"[b]x[/][/i]\x1b[2J"

    def instance():
        texts = dict.fromkeys(range(1, 5), odd)
        return replace(picnic(), names=texts, labels=texts, title=odd, warnings=(odd,))

    async with exploring(instance, size=(160, 48)) as user:
        for keys_pressed, text in [
            ("i", f"2 3 settled {shown}: not granted {shown}"),
            ("v", f"true settled {shown}"),
            ("x", f"{shown} ·"),
            ("i w", f"falsify #2 {shown}?"),
            ("escape p", f"#2 {shown}"),
            ("s", f"satisfy #2 {shown}"),
        ]:
            await user.press(keys_pressed)
            await user.sees(text)
            assert "\x1b" not in user.screen


@journey
async def test_the_last_of_very_many_clauses_is_one_key_away(monkeypatch):
    count = 300_000
    soft = Clauses.from_rows(np.arange(1, count + 1)[:, None])
    large = Instance(count, Clauses.from_lists([]), soft, np.ones(count, np.int64))
    candidates = [InHand((*evaluate(large, [np.zeros(count, np.bool_)]),))]
    use_worker(monkeypatch, scripted_worker(lambda request: candidates))
    async with exploring(lambda: large) as user:
        await user.sees("300,000 clauses")
        await user.press("tab end")
        await user.sees("▸ 300000 1 ? x300000")


@journey
async def test_no_key_fails_without_a_solution_or_without_soft_clauses():
    for hard in ([[1], [-1]], []):
        async with exploring(lambda hard=hard: Instance.from_lists(hard, [], []), (40, 12)) as user:
            await user.sees("No solution" if hard else "Optimum 0")
            for key in keys.ALL:
                if not key.action.startswith("app."):
                    await user.app.run_action(key.action, user.app.screen_stack[1])
                    if len(user.app.screen_stack) > 2:
                        await user.pilot.pause()
                        await user.press("escape")
            await user.sees("No solution" if hard else "1 solution")
