"""What the keys of the main screen do. Each passes one call on to the exploration."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from explorer.exploration import Mode, Why
from explorer.exploration.matrix import gives_up
from explorer.exploration.query import LARGEST_SIZE
from explorer.text.wishes import words_for
from explorer.tui import keys
from explorer.tui.dialogs import files, steering
from explorer.tui.dialogs.cells import CellMenus, layout_menu
from explorer.tui.dialogs.why import WhyDialog
from explorer.tui.trading_keys import TradingKeys
from explorer.tui.widgets.line_table import LineTable
from explorer.tui.widgets.sections import Kind
from explorer.tui.widgets.tab import Tab
from explorer.tui.widgets.views import ClauseView, CompareView, View
from explorer.values.errors import UsageError
from explorer.values.layout import require_families
from explorer.values.settings import ENDLESS

_SIZED = ("distance", "diverse", "spread")


class MainScreen(TradingKeys):
    BINDINGS: ClassVar[list[BindingType]] = [
        *keys.bindings(),
        Binding("escape", "back", show=False),
    ]

    def action_step(self, steps: int) -> None:
        self.exploration.step(steps)
        self.show()

    def action_more(self, count: int) -> None:
        if self.exploration.listing.ending:
            self.say(f"There is nothing more to find. {self.exploration.verdict}")
        self.exploration.more(count)
        self.show()

    def action_keep_going(self) -> None:
        self.action_more(ENDLESS)

    def action_stop(self) -> None:
        self.exploration.stop()
        self.show()

    def action_mode(self, kind: str) -> None:
        """Choosing the present mode again asks for its number."""
        if kind == "front":
            self.choose_front()
            return
        if kind == self.exploration.mode.kind and kind in _SIZED:
            self.app.push_screen(steering.size_prompt(self.exploration))
        self.exploration.switch(self.modes[kind])
        self.show()

    def action_resize(self, change: int) -> None:
        mode = self.exploration.mode
        if mode.kind not in _SIZED:
            self.say("+ and - change the distance of mode 2, and the k of modes 4 and 5.")
        elif 1 <= mode.size + change <= LARGEST_SIZE:
            self.exploration.switch(Mode(mode.kind, mode.size + change))
            self.show()

    def action_limit(self) -> None:
        if self.exploration.mode.kind == "front":
            self.say("A front has no limit on the total cost. C caps a group instead.")
        else:
            self.app.push_screen(steering.limit_prompt(self.exploration))

    def action_tell_apart(self) -> None:
        if self.exploration.mode.covers:
            self.say("Coverage is about wishes. Variables can differ in modes 1, 2 and 5.")
        elif self.exploration.mode.kind == "front":
            self.say("Points differ in their costs. Variables can differ in modes 1, 2 and 5.")
        else:
            self.app.push_screen(steering.apart_menu(self.exploration, self.app.push_screen))

    def action_view(self, name: str) -> None:
        if name == "table":
            self._show_table()
        else:
            self.bring_forward(self.views[name])

    def action_swap_axes(self) -> None:
        if self._show_table():
            self.exploration.swap_axes()
            self.show()

    def action_lay_out(self) -> None:
        if self._show_table() and (layout := self.exploration.layout):
            self.app.push_screen(layout_menu(self.exploration, layout))

    def action_share(self) -> None:
        self.plan.sharing = not (self.plan.sharing and self.plan.display)
        self._show_table()

    def action_next_mark(self, direction: int) -> None:
        if self._show_table() and not self.plan.go_to_mark(direction):
            self.say("No cell is marked.")

    def action_unfold(self) -> None:
        """From the soft clauses, where nothing is left out, it goes to the full matrix."""
        view = self._active_view()
        if isinstance(view, ClauseView):
            view = self.matrix
        view.full = not (view.full and view.display)
        is_in_place = view.display and view is not self.plan
        self.bring_forward(self.view if is_in_place else view)

    def action_repair(self) -> None:
        if (trouble := self.exploration.explanation) and trouble.repair:
            self.exploration.set_aside(*trouble.repair)
            self.show()
        else:
            self.say("r sets rules aside when they leave no solution, and a repair is known.")

    def action_search(self) -> None:
        self.search.display = True
        self.search.focus()

    def on_input_submitted(self) -> None:
        self.view.focus()
        self.search.display = bool(self.search.value.strip())

    def action_back(self) -> None:
        """Clear the search, or else put a warning away, or else go back to the solutions."""
        if self.warning.display and not self.search.display:
            self.warning.put_away()
            return
        if self.plan.full and not self.search.display:
            self.plan.full = False
            self.bring_forward(self.view)
        home = self.trouble if self.trouble.display else self.solutions
        (self.view if self.search.display else home).focus()
        self.search.value, self.search.display = "", False

    def action_mark(self) -> None:
        if row := self.selected_or_say():
            marked = self.exploration.marked
            self.exploration.mark(None if marked and marked.identity == row.identity else row)
            compare, self.plan.sharing = self.views["compare"], False
            self.bring_forward(self.view if compare.display or self.plan.display else compare)

    def action_star(self) -> None:
        if row := self.selected_or_say():
            self.exploration.toggle_star(row)
            self.show()

    def on_line_table_chosen(self, event: LineTable.Chosen) -> None:
        if event.table is self.solutions:
            self.view.focus()
        elif event.table is self.trouble:
            self.trouble.relax()
            self.show()
        elif event.table is self.pins:
            self.exploration.unpin(*self.pins.chosen)
            self.show()
        elif not isinstance(view := event.table, View) or (
            view.item and view.item[0] == "variable"
        ):
            self.action_pin()
        else:
            self.action_why()

    def action_why(self) -> None:
        exploration, view = self.exploration, self._active_view()
        if view is self.plan:
            if menus := self._cell_menus():
                menus.why()
        elif item := self._item():
            (kind, number), row = item, exploration.selected
            if isinstance(view, CompareView) and exploration.pair:
                a, b = exploration.pair  # about a clause, ask the one that gives it up
                row = b if kind == "variable" or gives_up(b.solution, number) else a
            why = exploration.why_variable if kind == "variable" else exploration.why
            self._ask(partial(why, number, row))

    def action_pin(self) -> None:
        if self._active_view() is self.plan:
            if menus := self._cell_menus():
                menus.pin()
        elif item := self._item():
            reweigh = partial(self._ask_for_weight, item[1])
            self.app.push_screen(steering.pin_menu(self.exploration, *item, reweigh))

    def action_reweigh(self) -> None:
        view = self._active_view()
        if isinstance(view, View) and (subtotal := view.subtotal) and subtotal.group:
            self.app.push_screen(steering.factor_prompt(self.exploration, subtotal.group))
        elif item := self._item("clause"):
            self._ask_for_weight(item[1])

    def action_undo(self) -> None:
        self.exploration.undo()
        self.show()

    def action_redo(self) -> None:
        self.exploration.redo()
        self.show()

    def action_unpin_all(self) -> None:
        self.exploration.unpin(*self.exploration.pins)
        self.show()

    def action_export(self) -> None:
        self.app.push_screen(files.ExportDialog(self.exploration))

    def action_copy(self) -> None:
        if self.selected_or_say():
            files.copy(self.app, self.exploration.export_text("selected"))

    def action_save(self) -> None:
        self.app.push_screen(files.SaveDialog(self.exploration))

    def _ask_for_weight(self, number: int) -> None:
        self.app.push_screen(steering.weight_prompt(self.exploration, number))

    def _ask(self, question: Callable[[], Why]) -> None:
        try:
            self.app.push_screen(WhyDialog(self.exploration, question()))
        except UsageError as error:
            self.say(str(error))

    def _show_table(self) -> bool:
        """From the comparison it goes to B, whose table has the marks."""
        try:
            require_families(self.exploration.instance)
        except UsageError as error:
            self.say(f"{error}.")
            return False
        if self.plan.shows_pair and (pair := self.exploration.pair):
            self.exploration.select(pair[1].rank)
        self.bring_forward(self.plan)
        return True

    def _cell_menus(self) -> CellMenus | None:
        self.show()
        cell, row = self.plan.cell, self.plan.row
        if cell and row and cell.variables:
            self.plan.focus()
            return CellMenus(self.exploration, cell, row, self.app.push_screen, self._ask)
        if self.selected_or_say():
            self.say(f"There is no variable for {cell.name}." if cell else "First choose a cell.")
        return None

    def _active_view(self) -> Tab:
        return self.focused if isinstance(self.focused, Tab) else self.view

    def _item(self, kind: Kind | None = None) -> tuple[Kind, int] | None:
        """The clause or variable under the cursor of the details."""
        self.show()
        if self.selected_or_say() is None:
            return None
        view = self._active_view()
        if (
            isinstance(view, View) and view.subtotal
        ):  # what was asked for is about one of its clauses
            view.open_subtotal()
            view.focus()
            return None
        item = view.item if isinstance(view, View) else None
        if item is None or kind not in (None, item[0]):
            noun = words_for(self.exploration.instance).noun
            self.say(f"First choose a {noun}: i shows them, and tab moves there.")
            return None
        return item
