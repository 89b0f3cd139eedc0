"""HTML with buttons in it. A table is then one widget, where ipywidgets would need hundreds."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from explorer.text import display
from explorer.text.display import Markup, escape
from explorer.text.tables import TABLE_CSS

_HERE = Path(__file__).parent


class Panel(anywidget.AnyWidget):
    _esm = (_HERE / "panel.js").read_text(encoding="utf-8")
    _css = display.CSS + TABLE_CSS + (_HERE / "style.css").read_text(encoding="utf-8")
    html = traitlets.Unicode().tag(sync=True)

    def __init__(self, **actions: Callable[..., object]) -> None:
        """An action is called with the number of its button, and with an input's text too."""
        super().__init__()
        self._actions = actions
        self.on_msg(self._receive)

    def show(self, *parts: str) -> None:
        self.html = display.fragment(*parts)

    def deliver(self, text: str, file_name: str | None = None) -> None:
        """Have the browser download the text, or without a name, copy it to the clipboard."""
        self.send({"name": file_name}, [text.encode(errors="backslashreplace")])

    def _receive(self, _: object, message: dict[str, Any], buffers: object) -> None:
        if action := self._actions.get(message.get("action", "")):
            action(*message["arguments"])


def action_attributes(action: str, number: int = 0) -> str:
    return f'data-action="{action}" data-number="{number}"'


def button(
    text: str,
    action: str,
    number: int = 0,
    hint: str = "",
    enabled: bool = True,
    bare: bool = False,
) -> Markup:
    attributes = [action_attributes(action, number)]
    attributes += [f'title="{escape(hint)}"'] * bool(hint)
    attributes += ["disabled"] * (not enabled) + ['class="mx-bare"'] * bare
    return Markup(f"<button {' '.join(attributes)}>{escape(text)}</button>")


def number_input(action: str, number: int, value: str, hint: str, placeholder: str = "") -> Markup:
    width = min(max(len(value), len(placeholder)), 20) + 2
    return Markup(
        f'<input {action_attributes(action, number)} value="{escape(value)}" '
        f'placeholder="{placeholder}" style="width: {width}ch" title="{escape(hint)}">'
    )


def line(*parts: str) -> Markup:
    """Texts and buttons side by side."""
    return Markup(" ".join(map(escape, parts)))
