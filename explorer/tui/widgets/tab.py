"""What each view of the selected solution has: a tab, a key and a hint in its border."""

from textual import events

from explorer.tui.widgets.line_table import LineTable


class Tab(LineTable):
    key = ""
    title = ""
    hint = ""
    full = False  # with what is usually left out

    def show(self, search: str) -> None:
        raise NotImplementedError

    def show_hint(self, has_focus: bool) -> None:
        self.border_subtitle = self.hint if has_focus else f"tab move here · {self.hint}"

    def on_mount(self) -> None:
        self.show_hint(False)

    def on_focus(self) -> None:
        self.show_hint(True)

    def on_blur(self) -> None:
        self.show_hint(False)

    def on_click(self, event: events.Click) -> None:
        if action := event.style.meta.get("action"):  # a tab in the border
            self.call_later(self.run_action, action)
