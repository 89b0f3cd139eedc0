"""The application: themes, the palette, and which exploration is open."""

import asyncio
import contextlib
import signal
from collections.abc import Iterable
from functools import partial
from typing import Any, ClassVar

from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen

from explorer.exploration import Exploration
from explorer.exploration.opening import Opening
from explorer.tui import keys, themes
from explorer.tui.defaults import TALL, WIDE
from explorer.tui.dialogs.help import HelpDialog
from explorer.tui.dialogs.start import StartScreen
from explorer.tui.hanging_up import terminal_is_gone
from explorer.tui.main_screen import MainScreen

_WATCH_SECONDS = 0.25


class ExplorerApp(App[None]):
    TITLE = "maxsat-explorer"
    CSS_PATH = "explorer.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+c", "quit", "Quit", show=False, priority=True)
    ]
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (WIDE, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (TALL, "-tall")]  # noqa: RUF012

    def __init__(self, exploration: Exploration | None, opening: Opening | None = None) -> None:
        super().__init__()
        self.exploration = exploration
        self._opening = opening or Opening()
        self.animation_level = "none"
        self.register_theme(themes.DARK)
        self.register_theme(themes.LIGHT)
        self.theme = themes.first_theme()

    def on_mount(self) -> None:
        for name in ("SIGTERM", "SIGHUP", "SIGINT"):  # leave the terminal as it was
            with contextlib.suppress(AttributeError, NotImplementedError, RuntimeError):
                asyncio.get_running_loop().add_signal_handler(getattr(signal, name), self.exit)
        if not self.is_headless:
            self.set_interval(_WATCH_SECONDS, self._end_with_the_terminal)
        if self.exploration:
            self.push_screen(MainScreen(self.exploration))
        else:
            self.action_open()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for key in keys.ALL if isinstance(screen, MainScreen) else keys.ALL[-3:]:
            run = partial(self.run_action, key.action, screen)
            yield SystemCommand(key.help, f"Key: {key.shown}", run)
        yield SystemCommand("Choose a theme", "From all that Textual has", self.search_themes)

    def action_open(self) -> None:
        self.push_screen(StartScreen(self._opening, self.exploration is not None), self._adopt)

    def action_help(self) -> None:
        if not isinstance(self.screen, HelpDialog):
            self.push_screen(HelpDialog())

    def action_light_or_dark(self) -> None:
        self.theme = (themes.LIGHT if self.current_theme.dark else themes.DARK).name

    def _end_with_the_terminal(self) -> None:
        if terminal_is_gone():
            self.exit()

    def _adopt(self, exploration: Exploration | None) -> None:
        if exploration is None:
            return
        previous, self.exploration = self.exploration, exploration
        if previous:
            previous.close()
            self.switch_screen(MainScreen(exploration))
        else:
            self.push_screen(MainScreen(exploration))
