"""The frame of every dialog, and the two plain ones: a menu and a prompt."""

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, Static

from explorer.tui.text import plain
from explorer.tui.widgets.options import Options
from explorer.values.errors import UsageError


class Dialog(ModalScreen[None]):
    """Escape or a click outside closes it. `q` quits, unless it is being typed."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "close", "Close"),
        Binding("q", "app.quit", "Quit", show=False),
    ]
    heading = ""
    hint = "esc close"

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as frame:
            frame.border_title, frame.border_subtitle = plain(self.heading), plain(self.hint)
            yield from self.body()

    def action_close(self) -> None:
        if self.is_active:
            self.dismiss()

    def on_click(self, event: events.Click) -> None:
        if not self.query_one(".dialog").region.contains(*event.screen_offset):
            self.action_close()

    def complain(self, message: str) -> None:
        problem = self.query_one(".problem", Static)
        problem.update(plain(message))
        problem.display = bool(message)


class Entry(NamedTuple):
    key: str
    title: str
    run: Callable[[], object]


class Menu(Dialog):
    hint = "enter choose · esc cancel"

    def __init__(self, heading: str, about: str, entries: Sequence[Entry]) -> None:
        super().__init__()
        self.heading, self._about, self._entries = heading, about, entries

    def body(self) -> ComposeResult:
        yield Static(plain(self._about), classes="about")
        yield Options([(entry.key, entry.title) for entry in self._entries])

    def on_key(self, event: events.Key) -> None:
        for entry in self._entries:
            if event.key == entry.key:
                event.stop()
                self._run(entry)

    def on_line_table_chosen(self, event: Options.Chosen) -> None:
        self._run(self._entries[event.table.cursor])

    def _run(self, entry: Entry) -> None:
        if self.is_active:
            self.dismiss()
            entry.run()


class Prompt(Dialog):
    """Stays open, with the reason, while `accept` refuses the answer."""

    hint = "enter accept · esc cancel"

    def __init__(self, heading: str, about: str, value: str, accept: Callable[[str], None]) -> None:
        super().__init__()
        self.heading, self._about, self._value, self._accept = heading, about, value, accept

    def body(self) -> ComposeResult:
        yield Static(plain(self._about), classes="about")
        yield Input(self._value, compact=True)
        yield Static(classes="problem")

    def on_input_submitted(self, event: Input.Submitted) -> None:
        try:
            self._accept(event.value)
        except UsageError as error:
            self.complain(str(error))
            event.input.select_all()
        else:
            self.action_close()
