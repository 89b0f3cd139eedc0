"""The main screen's layout, and keeping it in step with the exploration."""

import time

from textual.app import ComposeResult
from textual.containers import Container, Vertical
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Input

from explorer.exploration import Exploration, Mode, Row
from explorer.text.plain import printable
from explorer.tui.defaults import DEFAULT_DISTANCE, DEFAULT_K
from explorer.tui.text import tab
from explorer.tui.widgets.bars import (
    ApartBar,
    CoverageBar,
    KeyBar,
    StatusBar,
    TitleBar,
    VerdictBar,
    WarningBar,
)
from explorer.tui.widgets.front_pane import FrontPane, TradeBar
from explorer.tui.widgets.matrix import MatrixView
from explorer.tui.widgets.pins import PinTable
from explorer.tui.widgets.plan import PlanView
from explorer.tui.widgets.solutions import SolutionTable
from explorer.tui.widgets.tab import Tab
from explorer.tui.widgets.trouble import TroubleTable
from explorer.tui.widgets.views import ClauseView, CompareView, VariableView

_POLL_SECONDS = 0.05
_DRAW_SECONDS = 0.2  # between two drawings of a list that streams in; a key draws at once
# What a large terminal shows beneath each view.
_SECOND_VIEW = {"clauses": "compare", "variables": "compare", "compare": "matrix"}
_SECOND_VIEW_WITH_TABLE = _SECOND_VIEW | {"table": "clauses", "compare": "table"}


class Panes(Screen[None]):
    AUTO_FOCUS = "#solutions"

    def __init__(self, exploration: Exploration) -> None:
        super().__init__()
        self.exploration = exploration
        modes = (
            Mode(),
            Mode("distance", DEFAULT_DISTANCE),
            Mode("stepwise"),
            Mode("diverse", DEFAULT_K),
            Mode("spread", DEFAULT_K),
            Mode("front"),
        )
        self.modes: dict[str, Mode] = {mode.kind: mode for mode in (*modes, exploration.mode)}
        self.solutions, self.pins = SolutionTable(exploration), PinTable(exploration)
        self.trouble = TroubleTable(exploration)
        self.picture, self._trades = FrontPane(exploration), TradeBar(exploration)
        self.matrix = MatrixView(exploration, "matrix")
        self.plan = PlanView(exploration, "table")
        views: tuple[Tab, ...] = (
            *[self.plan] * bool(exploration.families),
            ClauseView(exploration, "clauses"),
            VariableView(exploration, "variables"),
            CompareView(exploration, "compare"),
            self.matrix,
        )
        self.views = {str(view.id): view for view in views}
        self.view = views[0]
        self.search = Input(
            placeholder='Search: a number, words, or "an exact phrase". Escape clears it.',
            compact=True,
            id="search",
        )
        self.warning = WarningBar(exploration)
        self._bars = (
            TitleBar(exploration),
            self.warning,
            VerdictBar(exploration),
            CoverageBar(exploration),
            ApartBar(exploration),
        )
        self._foot = StatusBar(exploration), KeyBar(exploration)
        self._drawn = (-1, 0.0)
        self._passing: list[Row] = []  # as they were drawn
        self._failure: str | None = None
        self._has_spoken = False
        self._plan_height: int | None = None

    def compose(self) -> ComposeResult:
        yield from self._bars
        with Container(id="panes"):
            rows = Vertical(self.solutions, self.trouble, self.pins, id="rows")
            yield Container(self.picture, rows, id="list")
            yield Vertical(self._trades, *self.views.values(), self.search, id="details")
        yield from self._foot

    def on_mount(self) -> None:
        self.set_class(bool(self.exploration.families), "-tabled")
        self.exploration.poll()
        self.bring_forward(self.view)
        self.set_interval(_POLL_SECONDS, self._poll)

    def on_resize(self) -> None:
        self.call_later(self.bring_forward, self.view)

    def on_screen_resume(self) -> None:
        self.call_later(self.show)

    def on_input_changed(self) -> None:
        self.show()

    def on_line_table_moved(self) -> None:
        if isinstance(self.focused, Tab) and (row := self.exploration.selected):
            self.exploration.select(row.rank)  # it is being read, so it must stay
        self.show()

    def bring_forward(self, chosen: Tab) -> None:
        """Bring a view forward, with a second one beneath it where there is room."""
        self.view = chosen
        large = self.has_class("-wide") and self.has_class("-tall")
        seconds = _SECOND_VIEW_WITH_TABLE if self.exploration.families else _SECOND_VIEW
        self.plan.full &= chosen is self.plan
        self.plan.shows_pair = chosen.id == "compare"
        second = seconds.get(str(chosen.id)) if large and not self.plan.full else None
        self.set_class(self.plan.full, "-enlarged")
        focused = isinstance(self.focused, Tab)
        for name, view in self.views.items():
            view.display = view is chosen or name == second
            view.border_title = (
                Content("").join(
                    tab(each.key, each.title, f"screen.view({each.id!r})", each is chosen)
                    for each in self.views.values()
                )
                if view is chosen
                else view.title
            )
            if name == second:
                self.query_one("#details").move_child(view, after=chosen)
        if focused or self.plan.full:
            chosen.focus()
        self.show()

    def show(self) -> None:
        exploration = self.exploration
        self._drawn = (exploration.revision, time.monotonic())
        mode = exploration.mode
        # A front of all groups also takes in one that comes later.
        self.modes[mode.kind] = (
            Mode("front") if mode.groups and mode.groups == exploration.groups else mode
        )
        self.set_class(mode.kind == "front", "-front")
        self.set_class(bool(exploration.instance.meaning.groups), "-grouped")
        self._show_list()
        for part in (self.pins, self.trouble):
            part.show()
        for view in self.views.values():
            if view.display:
                view.show(self.search.value.strip())
        # A small table leaves its room to the view that shares the pane.
        is_alone = sum(view.display for view in self.views.values()) == 1
        if (height := None if is_alone else self.plan.needed_height) != self._plan_height:
            self.plan.styles.max_height = self._plan_height = height
        listing = exploration.listing
        self.set_class(bool(exploration.pins), "-pinned")
        if (is_stuck := listing.ending == "unsatisfiable") != self.trouble.display:
            self.trouble.display, self.solutions.display = is_stuck, not is_stuck
            self.set_class(is_stuck, "-stuck")
            if is_stuck and self.plan.full:  # the rules at fault need the list's place
                self.plan.full = False
                self.bring_forward(self.view)
            if self.focused is not self.pins or not exploration.pins:
                (self.trouble if is_stuck else self.solutions).focus()
        if listing.failure and listing.failure != self._failure:
            advice = f"{printable(listing.failure)}. Its solutions are kept; m tries again."
            self.notify(advice, title="The search has ended", severity="error", markup=False)
        self._failure = listing.failure

    def say(self, message: str) -> None:
        self.app.clear_notifications()
        self.notify(printable(message), markup=False)
        self._has_spoken = True

    def on_key(self) -> None:
        """What was said may hide the table, so it goes with the next key."""
        if self._has_spoken:
            self._has_spoken = False
            self.app.clear_notifications()

    def selected_or_say(self) -> Row | None:
        if self.exploration.selected is None:
            self.say("That needs a solution, and there is none.")
        return self.exploration.selected

    def _show_list(self) -> None:
        self._passing = self.exploration.listing.passing
        for part in (*self._bars, *self._foot, self.solutions, self._trades):
            part.show()
        self.picture.follow()

    def _poll(self) -> None:
        exploration = self.exploration
        exploration.poll()
        revision, when = self._drawn
        due = not exploration.listing.running or time.monotonic() - when > _DRAW_SECONDS
        stale = revision != exploration.revision or exploration.listing.running
        if due and stale and self.is_active:
            self.show()
        elif exploration.listing.passing != self._passing:
            # Any repaint reads the rows as they are now, so the lines about them cannot wait.
            self._show_list()
