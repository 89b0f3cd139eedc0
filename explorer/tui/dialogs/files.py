"""Exporting and saving. The writing happens in a thread, and a failure keeps the dialog open."""

import asyncio
import os
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Button, Input, Label, Static

from explorer.exploration import Exploration
from explorer.exploration.export import format_meant
from explorer.text.plain import printable
from explorer.tui.dialogs.base import Dialog, Entry, Menu
from explorer.tui.text import plain
from explorer.tui.widgets.choice import Choice
from explorer.values.errors import UsageError

_SAFE_CLIPBOARD = 75_000  # characters; some terminals drop more than that without a word
_FORMATS = {
    "literals": ("v-lines", "Competition output, as in v 1 -2 3."),
    "bits": ("bits", "Competition output, as in v 101."),
    "json": ("JSON", "Ranks, costs, falsified sets and names, for a script."),
    "csv": ("CSV", "One row for each solution, for a spreadsheet."),
    "html": ("report", "An HTML report to send or print, which works offline."),
    "table": ("table", "The tables, and what each gives up, as text."),
    "table-csv": ("table CSV", "The tables, cell by cell, for a spreadsheet."),
    "wcnf": ("WCNF", "No solutions: the instance with all pins and caps built in."),
}


def copy(app: App[Any], text: str) -> None:
    app.copy_to_clipboard(text)
    message = f"Sent {len(text):,} characters to the terminal's clipboard."
    if len(text) > _SAFE_CLIPBOARD:
        message += " Some terminals drop that much; a file is safer."
    app.notify(message)


class FileDialog(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
        Binding("enter", "write", show=False),
    ]

    def __init__(self, exploration: Exploration) -> None:
        super().__init__()
        self.exploration = exploration
        self._working = False

    def writer(self, path: str, replace: bool) -> Callable[[], None]:
        raise NotImplementedError

    def announce(self, path: str) -> str:
        return f"Wrote {path}"

    def file_row(self, name: str) -> ComposeResult:
        with Horizontal(classes="file"):
            yield Label("  File")
            yield Input(name, compact=True)

    def on_input_submitted(self) -> None:
        self.action_write()

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.call_later(self.run_action, event.button.id or "")

    def action_close(self) -> None:
        if not self._working:  # a failure must have a place to show
            super().action_close()

    def action_write(self, replace: bool = False) -> None:
        path = self.query_one(Input).value.strip()
        absolute = printable(os.path.abspath(os.path.expanduser(path)))
        done = partial(self.app.notify, self.announce(absolute), markup=False)
        self.attempt(self.writer(path, replace), lambda _: done())

    def attempt(self, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        async def run() -> None:
            frame = self.query_one(".dialog")
            frame.border_subtitle = "working…"
            self.complain("")
            try:
                done(await asyncio.to_thread(work))
                self._working = False
                self.action_close()
            except FileExistsError as error:
                self._ask_to_replace(error.filename)
            except OSError as error:
                self.complain(
                    f"Could not write {error.filename}: {error.strerror}. Nothing is lost."
                )
            except (UsageError, UnicodeError, MemoryError) as error:
                self.complain(f"Not done: {str(error) or 'there is not enough memory'}.")
            finally:
                frame.border_subtitle, self._working = self.hint, False

        if not self._working:
            self._working = True
            self.app.run_worker(run())

    def _ask_to_replace(self, path: str) -> None:
        entries = [
            Entry("n", "No, choose another name", self.query_one(Input).focus),
            Entry("y", "Yes, replace it", partial(self.action_write, replace=True)),
        ]
        self.app.push_screen(Menu("Replace the file?", f"{path} already exists.", entries))


class ExportDialog(FileDialog):
    heading = "Export"
    hint = "↑ ↓ ← → choose · enter write · y copy · esc cancel"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("y", "copy", show=False)]

    def body(self) -> ComposeResult:
        exploration = self.exploration
        scopes = {"selected": "selected", "all": f"all {exploration.listing.row_count:,}"}
        if exploration.starred:
            scopes["starred"] = f"{len(exploration.starred):,} starred"
        yield Choice("Solutions", scopes, "starred" if exploration.starred else "all", id="scope")
        titles = {name: _FORMATS[name][0] for name in exploration.export_formats}
        yield Choice("Format", titles, "html", id="format")
        yield Static(_FORMATS["html"][1], id="meaning")
        yield from self.file_row(exploration.suggested_name("html"))
        with Horizontal(classes="buttons"):
            yield Button("Write the file", "primary", id="write", compact=True)
            yield Button("Copy to the clipboard", id="copy", compact=True)
        yield Static(classes="problem")

    def on_choice_changed(self) -> None:
        format, name = self._choices()[1], self.query_one(Input)
        self.query_one("#meaning", Static).update(_FORMATS[format][1])
        stem, ending = os.path.splitext(name.value)
        endings = self.exploration.export_formats
        if name.value in map(self.exploration.suggested_name, endings):
            name.value = self.exploration.suggested_name(format)
        elif ending in endings.values():
            name.value = stem + endings[format]

    def on_input_changed(self, event: Input.Changed) -> None:
        choice = self.query_one("#format", Choice)
        meant = format_meant(event.value, choice.value)
        if meant != choice.value and event.input.has_focus:
            choice.choose(meant)

    def action_write(self, replace: bool = False) -> None:
        self.on_choice_changed()  # a quick Enter overtakes that message
        super().action_write(replace)

    def writer(self, path: str, replace: bool) -> Callable[[], None]:
        scope, format = self._choices()
        return partial(self.exploration.export, path, scope, format, replace)

    def action_copy(self) -> None:
        self.attempt(
            partial(self.exploration.export_text, *self._choices()), partial(copy, self.app)
        )

    def _choices(self) -> tuple[str, str]:
        return self.query_one("#scope", Choice).value, self.query_one("#format", Choice).value


class SaveDialog(FileDialog):
    heading = "Save the exploration"
    hint = "enter save · esc cancel"

    def body(self) -> ComposeResult:
        about = "Every list, pin and star. To go on later, open this file with maxsat-explorer."
        yield Static(plain(about), classes="about")
        saved = self.exploration.path
        yield from self.file_row(str(saved) if saved else self.exploration.suggested_name())
        yield Static(classes="problem")

    def writer(self, path: str, replace: bool) -> Callable[[], None]:
        return partial(self.exploration.save, path, replace)

    def announce(self, path: str) -> str:
        return f"Saved {path}"
