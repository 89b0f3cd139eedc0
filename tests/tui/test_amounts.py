"""Wishes per unit and objectives, by what the screen says."""

from tests.tui.driver import exploring, journey
from tests.ward import ward


@journey
async def test_looking_at_amounts():
    async with exploring(ward, size=(80, 30)) as user:
        await user.press("i")
        await user.sees(
            "Costs of solution 1: 2 wishes and 1 objective, cost 387",
            "Late shift, Tuesday: 2 short, costs 200",
            "10 solutions listed",
        )
        assert user.screen.count("Late shift, Tuesday") == 1
        await user.press("c")
        await user.sees(
            "Worse in B: 2 wishes, difference 160", "2 short → 3 short, costs 200 → 300"
        )
        await user.press("x")
        await user.sees("4 100/unit Late shift, Tuesday 2 short 3 short", "9 factor 1 Pay 37 37")


@journey
async def test_steering_by_amounts():
    async with exploring(ward) as user:
        await user.press("i")
        await user.sees("Pay: 37", "10 solutions listed")
        await user.press("tab down down down down w")
        await user.sees("#9 Pay is an objective")
        await user.press("up up w")
        await user.sees("Why does solution 1 give up #4 Late shift, Tuesday?", "107 more")
        await user.press("escape equals_sign")
        await user.sees("New weight per unit")
        await user.press("escape p")
        await user.sees("No worse than here: miss it by at most 2")
        await user.press("h")
        await user.sees("◆ miss #4 Late shift, Tuesday by at most 2", "Optimum 387 under the pins")
