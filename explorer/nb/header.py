"""Above the list: the mode, the search's buttons, what is proven, and the pins."""

import ipywidgets

from explorer.exploration import Exploration, Mode
from explorer.nb.panel import button, line
from explorer.nb.part import Action, Part, hint, row
from explorer.text.display import escape, paragraph, size_text

_MODES = {
    "Top-k: the cheapest": "top-k",
    "Top-k at a distance": "distance",
    "Spread: k far apart": "spread",
    "Diverse, step by step": "stepwise",
    "Best diverse set of k": "diverse",
    "Front: the trade-offs": "front",
}
_SIZE_NAMES = {"distance": "Distance", "diverse": "k", "spread": "k"}
_WISHES = "wishes"


class Header(Part):
    def __init__(self, exploration: Exploration, act: Action) -> None:
        super().__init__(exploration, act)
        self._mode = ipywidgets.Dropdown(
            options=_MODES, description="Mode", layout={"width": "215px"}
        )
        self._sizes = {
            kind: ipywidgets.BoundedIntText(
                5 if kind == "spread" else 3,
                min=1,
                max=10**9,
                description=name,
                layout={"width": f"{70 + 7 * len(name)}px"},
            )
            for kind, name in _SIZE_NAMES.items()
        }
        self._within = ipywidgets.Text(
            description="Within",
            placeholder="any cost",
            **hint("Allow only costs this far above the optimum: an amount (5) or a share (10%)"),
            continuous_update=False,
            layout={"width": "135px", "margin": "2px 16px 2px 8px"},
        )
        instance = exploration.instance
        choices = [
            _WISHES,
            *["named"] * bool(instance.names),
            *["shown"] * bool(instance.meaning.shown),
            "all",
        ]
        self._over = ipywidgets.Combobox(
            description="Differ in",
            placeholder=_WISHES,
            options=choices,
            **hint("What tells solutions apart: wishes, or variables, as named, 1-40 or Ann *"),
            continuous_update=False,
            layout={"width": "175px", "margin": "2px 16px 2px 0"},
        )
        self.watch(self._tell_apart, self._over)
        self.watch(self._switch, self._mode, *self._sizes.values())
        self.watch(lambda: exploration.limit(self._within.value), self._within)
        self._one = self.button("One more", lambda: exploration.more(1), style="primary")
        self._ten = self.button("Ten more", lambda: exploration.more(10))
        self._going = self.button("Keep going", exploration.keep_going, "Search until stopped")
        self._stop = self.button("Stop", exploration.stop, "Stop, and keep what is found")
        self._title = self.panel()
        self._status = self.panel(
            widen=lambda _: exploration.limit(exploration.wider_limit or exploration.within)
        )
        self._pins = self.panel(
            unpin=self._unpin,
            clear=lambda _: exploration.unpin(*exploration.pins),
            undo=lambda _: exploration.undo(),
            redo=lambda _: exploration.redo(),
        )
        buttons = row(self._one, self._ten, self._going, self._stop)
        controls = row(self._mode, *self._sizes.values(), self._within, self._over, buttons)
        self.widget = ipywidgets.VBox([self._title, controls, self._status, self._pins])
        self._shown: object = None

    def refresh(self) -> None:
        exploration, mode = self.exploration, self.exploration.mode
        # Only on a change, or a redraw could undo what the user is just choosing.
        if self._shown != (mode, exploration.within, exploration.over):
            self._shown = (mode, exploration.within, exploration.over)
            self._over.value, self._over.disabled = (
                exploration.listing.query.over or "",
                mode.covers,
            )
            self._mode.value = mode.kind
            self._within.value = str(exploration.within or "")
            for control in (self._within, self._over, self._one, self._ten):
                control.layout.display = "none" if mode.groups else None
            for kind, size in self._sizes.items():
                size.layout.display = None if kind == mode.kind else "none"
                if kind == mode.kind:
                    size.value = mode.size
        front = exploration.front
        finished = exploration.closed or bool(exploration.listing.ending)
        self._one.disabled = self._ten.disabled = finished or mode.is_set
        self._going.disabled = finished or bool(front and (front.proven or front.is_full))
        self._stop.disabled = not exploration.busy
        self._stop.button_style = "warning" if exploration.busy else ""
        status = (
            "closed: run the cell again to search" if exploration.closed else exploration.status
        )
        self._title.show(
            f'<span class="mx-title">{escape(exploration.instance.title)}</span>'
            f'<span class="mx-quiet">{size_text(exploration.original)}</span>',
            *(paragraph(warning, lead="Warning:") for warning in exploration.warnings),
        )
        wider = exploration.wider_limit
        offer = f"{button(f'Widen the limit to {wider}', 'widen')} " if wider else ""
        self._status.show(
            f'<div class="mx-verdict"><p><b>{escape(exploration.verdict)}</b> '
            f"{offer}{escape(exploration.margin)} &ensp;"
            f'<span class="mx-quiet">{escape(status)}</span></p></div>'
        )
        self._pins.show(self._pin_line())

    def _unpin(self, index: int) -> None:
        for _, pins in self.exploration.pins_in_words[index : index + 1]:
            self.exploration.unpin(*pins)

    def _tell_apart(self) -> None:
        text = self._over.value.strip()
        self.exploration.tell_apart(None if text in ("", _WISHES) else text)

    def _switch(self) -> None:
        size = self._sizes.get(self._mode.value)
        self._shown = None  # so that the menu goes back if the mode is refused
        self.exploration.switch(Mode(self._mode.value, size.value if size else 1))

    def _pin_line(self) -> str:
        exploration = self.exploration
        if not (exploration.pins or exploration.can_undo or exploration.can_redo):
            return ""
        chips = "".join(
            f'<span class="mx-chip">{escape(text)} '
            f"{button('✕', 'unpin', index, 'Remove this pin', bare=True)}</span> "
            for index, (text, _) in enumerate(exploration.pins_in_words)
        )
        history = line(
            button("Undo", "undo", enabled=exploration.can_undo),
            button("Redo", "redo", enabled=exploration.can_redo),
            button("Remove all", "clear", enabled=bool(exploration.pins)),
        )
        return f"<p><b>Pins:</b> {chips or 'none'} &ensp;{history}</p>"
