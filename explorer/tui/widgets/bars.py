"""The lines above and below the tables: title, modes, verdict, coverage, status and keys."""

import time

from textual import events
from textual.content import Content
from textual.widget import Widget

from explorer.exploration import Exploration
from explorer.text.wishes import all_wishes_text, rules_text, speaks_of_wishes
from explorer.tui import keys
from explorer.tui.text import plain, tab

_MUTED = "$foreground 62%"
_SPINNER = "|/-\\"


class Bar(Widget):
    """Draws again only when its content has changed."""

    ALLOW_SELECT = False
    fixed_height = True

    def __init__(self, exploration: Exploration) -> None:
        super().__init__()
        self.exploration = exploration
        self._content = Content()

    def content(self) -> Content:
        raise NotImplementedError

    def show(self) -> None:
        content = self.content()
        if not content.is_same(self._content):
            self._content = content
            self.refresh(layout=not self.fixed_height)

    def render(self) -> Content:
        return self._content

    def on_resize(self) -> None:
        self.show()

    async def on_click(self, event: events.Click) -> None:
        if action := event.style.meta.get("action"):
            await self.run_action(action)


class TitleBar(Bar):
    """The instance on the left, the modes on the right."""

    def content(self) -> Content:
        instance, mode = self.exploration.instance, self.exploration.mode
        titles = {
            "top-k": "Top-k",
            "distance": "Distance" + f" ≥ {mode.size}" * (mode.kind == "distance"),
            "stepwise": "Steps",
            "diverse": "Diverse" + f" set of {mode.size}" * (mode.kind == "diverse"),
            "spread": "Spread" + f" of {mode.size}" * (mode.kind == "spread"),
            "front": "Front",
        }
        tabs = Content("").join(
            tab(str(key), title, f"screen.mode({kind!r})", kind == mode.kind)
            for key, (kind, title) in enumerate(titles.items(), 1)
        )
        room = max(0, self.size.width - tabs.cell_length - 1)
        title = plain(instance.title, "bold")
        rules = (
            rules_text(instance) if speaks_of_wishes(instance) else f"{len(instance.hard):,} hard"
        )
        sizes = f"  {instance.variable_count:,} variables · {rules} · {all_wishes_text(instance)}"
        if title.cell_length + len(sizes) <= room:
            title += plain(sizes, _MUTED)
        return title.truncate(room, ellipsis=True, pad=True) + " " + tabs


class VerdictBar(Bar):
    fixed_height = False

    def content(self) -> Content:
        exploration = self.exploration
        if exploration.listing.ending == "unsatisfiable":
            hint = " Press u to undo." if exploration.conflict and exploration.can_undo else ""
            return plain(exploration.verdict, "$text-error") + plain(hint, "bold")
        hint = " Press l, then enter, to do so." * bool(exploration.wider_limit)
        return plain(exploration.verdict + hint, "bold") + plain(
            f"  {exploration.margin}".rstrip(), "$text-accent"
        )


class WarningBar(Bar):
    """One at a time, above the panes, where it hides nothing and can wait to be read."""

    fixed_height = False
    _read = 0

    def put_away(self) -> None:
        self._read += self.display
        self.show()

    def content(self) -> Content:
        unread = self.exploration.warnings[self._read :]
        self.display = bool(unread)
        if not unread:
            return Content()
        hint = f"esc for {len(unread) - 1:,} more" if unread[1:] else "esc hides this"
        return plain(f"Warning: {unread[0]}", "$text-warning") + plain(f" ({hint})", _MUTED)


class CoverageBar(Bar):
    """Covered, still possible under the bound, and out of reach: each has its own texture."""

    def content(self) -> Content:
        self.display = self.exploration.mode.covers and self.exploration.listing.row_count > 0
        if not self.display:
            return Content()
        coverage = self.exploration.coverage
        text = coverage.describe()
        width = max(0, min(60, self.screen.size.width - len(text) - 4))
        bound = coverage.total if coverage.upper_bound is None else coverage.upper_bound
        covered, possible = (
            int(width * coverage.fraction(each)) for each in (coverage.covered, bound)
        )
        return Content.assemble(
            ("█" * covered, "$success"),
            ("▒" * (possible - covered), "$success 50%"),
            ("·" * (width - possible), _MUTED),
            f" {text}",
        )


class ApartBar(Bar):
    """What sets the selected member of a set apart."""

    fixed_height = False

    def content(self) -> Content:
        row, lines = self.exploration.selected, self.exploration.listing.apart
        line = lines[row.rank - 1] if row and row.rank <= len(lines) else ""
        self.display = bool(line)
        return plain(f"{row.name.capitalize()}: ", "bold") + plain(line) if row else Content()


class KeyBar(Bar):
    """The keys that matter now, as many as fit."""

    def content(self) -> Content:
        exploration, tabs = self.exploration, {}
        running, is_front = exploration.listing.running, exploration.mode.kind == "front"
        useful = {
            "m": not is_front,
            "g": not running and not exploration.listing.ending,
            "s": running,
            "6": is_front,
            "K": is_front,
            "C": len(exploration.groups) > 1,
            "u": exploration.can_undo,
            "l": not is_front,
        }
        room, urgent = self.size.width, "g" if exploration.listing.stopped else ""
        for key, title, _ in sorted(keys.FOOTER, key=lambda each: each[2] * (each[0] != urgent)):
            action = keys.ACTIONS[key]
            action = action if action.startswith("app.") else f"screen.{action}"
            own = tab(key, title, action, active=False)
            if useful.get(key, True) and (room := room - own.cell_length) >= 0:
                tabs[key] = own
        return Content("").join(tabs[key] for key, _, _ in keys.FOOTER if key in tabs)


class StatusBar(Bar):
    def content(self) -> Content:
        listing, status = self.exploration.listing, self.exploration.status
        if listing.failure:
            return plain(f"! {status}", "bold $text-error")
        if not listing.running:
            return plain(f"  {status}", _MUTED)
        return plain(
            f"{_SPINNER[int(time.monotonic() * 4) % len(_SPINNER)]} {status}", "$text-accent"
        )
