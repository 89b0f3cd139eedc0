"""The first screen when no file is named: the samples, and a place to type a path."""

import asyncio
import os
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import Screen
from textual.widgets import Footer, Input, Static

from explorer.exploration import Exploration
from explorer.exploration.opening import Opening
from explorer.formats.samples import samples
from explorer.tui.text import plain
from explorer.tui.widgets.options import Options
from explorer.values.errors import InputError


class StartScreen(Screen[Exploration]):
    BINDINGS: ClassVar[list[BindingType]] = [
        # With priority it acts at once, so keys in the same burst go to the new focus.
        Binding("tab", "app.focus_next", "Sample or file", priority=True),
        Binding("escape", "back", "Back"),
        Binding("t", "app.light_or_dark", show=False),
        Binding("question_mark", "app.help", "Help"),
        Binding("q", "app.quit", "Quit"),
    ]

    def __init__(self, opening: Opening, replaces: bool) -> None:
        super().__init__()
        self._opening, self._replaces = opening, replaces
        self._samples = samples()
        self._reading = False

    def compose(self) -> ComposeResult:
        lines = [(sample.name, sample.description) for sample in self._samples]
        with Vertical(id="start"):
            yield Static("maxsat-explorer", id="name")
            yield Static(
                "Opening another ends the present exploration. Escape goes back, where S saves it."
                if self._replaces
                else "See the best solutions of a MaxSAT instance, how they differ, and why.",
                classes="about",
            )
            options, path = (
                Options(lines),
                Input(placeholder="plan.wcnf.gz, plan.opb, or a saved exploration"),
            )
            options.border_title, options.border_subtitle = "Samples", "enter open"
            path.border_title = "Or a file of yours"
            yield options
            yield path
            yield Static(id="outcome")
        yield Footer(show_command_palette=False)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "back" or self._replaces

    def action_back(self) -> None:
        if not self._reading:
            self.dismiss()

    def on_mount(self) -> None:
        self.on_line_table_moved()

    def on_line_table_moved(self) -> None:
        if self._samples:
            sample = self._samples[self.query_one(Options).cursor]
            self.query_one("#outcome", Static).update(plain(f"{sample.name}: {sample.description}"))

    def on_line_table_chosen(self, event: Options.Chosen) -> None:
        sample = self._samples[event.table.cursor]
        # A file in this folder may bear the sample's name.
        self._start(str(sample.path) if os.path.isfile(sample.name) else sample.name)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        name = event.value.strip().strip("'\"")  # a dropped file arrives in quotes
        if name:
            self._start(os.path.join(os.curdir, name) if name == "-" else name)

    def _start(self, source: str) -> None:
        if not self._reading:
            self._reading = True
            self.run_worker(self._open(source))

    async def _open(self, source: str) -> None:
        outcome = self.query_one("#outcome", Static)
        outcome.update(plain(f"Reading {source}…", "italic"))
        try:
            self.dismiss(await asyncio.to_thread(self._opening.open, source))
        except InputError as error:
            outcome.update(plain(str(error), "$text-error"))
            self._reading = False
