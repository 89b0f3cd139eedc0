"""The base of the view's parts."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets

from explorer.exploration import Exploration
from explorer.nb.panel import Panel

Action = Callable[..., object]
Widget = Any  # ipywidgets has no type hints


class Part(ABC):
    """Shows one side of an exploration. Whatever the user does goes through `act`."""

    widget: Widget

    def __init__(self, exploration: Exploration, act: Action) -> None:
        self.exploration = exploration
        self.act = act

    @abstractmethod
    def refresh(self) -> None:
        """Bring the widgets up to date. The exploration is locked meanwhile."""

    def panel(self, **actions: Action) -> Panel:
        return Panel(**{name: partial(self.act, action) for name, action in actions.items()})

    def button(self, text: str, action: Action, hint: str = "", style: str = "") -> Widget:
        button = ipywidgets.Button(
            description=text, tooltip=hint, button_style=style, layout={"width": "auto"}
        )
        button.on_click(lambda _: self.act(action))
        return button

    def watch(self, action: Action, *controls: Widget) -> None:
        for control in controls:
            control.observe(lambda _: self.act(action), "value")


def row(*children: Widget) -> Widget:
    return ipywidgets.HBox(children).add_class("mx-row")


def hint(text: str) -> dict[str, str]:
    """An input's tooltip, which has another name in ipywidgets 7."""
    return {"tooltip" if hasattr(ipywidgets.Text, "tooltip") else "description_tooltip": text}
