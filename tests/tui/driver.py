"""A user at the keyboard, who reads the screen."""

import asyncio
import functools
import time
from contextlib import asynccontextmanager

from textual._context import visible_screen_stack

from explorer.exploration import Exploration
from explorer.tui.app import ExplorerApp
from tests.exploration.support import picnic
from tests.waiting import PATIENCE


def journey(test):
    @functools.wraps(test)
    def run(*arguments, **named):
        asyncio.run(test(*arguments, **named))

    return run


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def lines(self):
        # As Textual does before it draws, or a dialog would keep a blank screen behind it.
        visible_screen_stack.set(self.app._background_screens)
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    @property
    def screen(self):
        """Its text, with every run of spaces as one."""
        return "\n".join(" ".join(line.split()) for line in self.lines)

    async def press(self, keys):
        await self.pilot.press(*keys.split())

    async def type(self, text):
        """Replace what is in the input that has the focus."""
        await self.until(lambda: hasattr(self.app.focused, "insert_text_at_cursor"), "an input")
        self.app.focused.value = text
        await self.pilot.pause()

    async def click(self, text):
        await self.sees(text)
        await self.pilot.pause()
        y, line = next((y, line) for y, line in enumerate(self.lines) if text in line)
        await self.pilot.click(offset=(line.index(text), y))

    async def sees(self, *texts, without=None):
        def shown():
            screen = self.screen
            return all(text in screen for text in texts) and not (without and without in screen)

        await self.until(shown, (texts, without))

    async def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f"waited for {what} on\n{self.screen}"
            await asyncio.sleep(0.01)


@asynccontextmanager
async def exploring(instance=picnic, size=(80, 24), **options):
    """`instance` makes an instance; without it the start screen opens."""
    app = ExplorerApp(instance and Exploration(instance(), **options))
    try:
        async with app.run_test(size=size, notifications=True) as pilot:
            await pilot.pause()
            yield User(pilot)
    finally:
        if app.exploration:
            app.exploration.close()
