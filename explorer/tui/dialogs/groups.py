"""The dialogs about groups of wishes: caps, priorities, changes, and the groups of a front."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Button, Static

from explorer.exploration import Exploration
from explorer.tui.dialogs.base import Dialog, Entry, Menu, Prompt
from explorer.tui.dialogs.steering import factor_prompt
from explorer.tui.text import plain
from explorer.tui.widgets.group_table import GroupTable
from explorer.values.costs import format_cost
from explorer.values.near import CHANGES

Show = Callable[[Dialog], object]  # opens a further dialog


class GroupsDialog(Dialog):
    heading = "Caps and priorities"
    hint = "enter all choices · c cap · f first · = weights · esc close"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("c", "run('c')", show=False),
        Binding("f", "run('f')", show=False),
        Binding("equals_sign", "run('w')", show=False),
    ]

    def __init__(self, exploration: Exploration) -> None:
        super().__init__()
        self._exploration, self._table = exploration, GroupTable(exploration)

    def body(self) -> ComposeResult:
        about = (
            "A cap is the most that a group of wishes may cost. A group that comes first costs "
            "the least that it can, whatever the others pay. Both are pins, so u undoes them."
        )
        yield Static(plain(about), classes="about")
        yield self._table

    def on_line_table_chosen(self) -> None:
        if self.is_active:
            self.dismiss()
            group = self._table.group
            entries = group_entries(self._exploration, group, self.app.push_screen)
            self.app.push_screen(Menu("A group", _cost_text(self._exploration, group), entries))

    def action_run(self, key: str) -> None:
        if self.is_active:
            self.dismiss()
            entries = group_entries(self._exploration, self._table.group, self.app.push_screen)
            next(entry for entry in entries if entry.key == key).run()


def _cost_text(exploration: Exploration, group: str) -> str:
    if (row := exploration.selected) is None:
        return f"There is no solution to show what {group} costs."
    cost = format_cost(exploration.group_costs(row)[group])
    return f"In {row.name}, the group {group} costs {cost}."


def _cap_prompt(exploration: Exploration, group: str) -> Prompt:
    costs = (exploration.group_costs() if exploration.selected else {}) | exploration.caps
    about = (
        f"{_cost_text(exploration, group)} What is the most that it may cost? "
        "An empty answer means no cap."
    )
    value = format_cost(costs[group]) if group in costs else ""
    return Prompt("Cap a group", about, value, partial(exploration.cap, group))


def group_entries(exploration: Exploration, group: str, show: Show) -> list[Entry]:
    order, are_changes = exploration.priorities, group == CHANGES and exploration.is_near
    aim = "as few changes as possible" if are_changes else "the least that it can cost"
    first = Entry("f", f"Put it first: {aim}", partial(exploration.put_first, group))
    if group in order:
        others = [each for each in order if each != group]
        first = Entry("f", "Take its priority away", partial(exploration.prioritize, others))
    elif order:
        first = first._replace(title=f"Put it next after {order[-1]}: {aim}")
    weigh = "Set what each change costs…" if are_changes else "Scale its weights…"
    entries = [
        Entry("c", "Cap what it may cost…", lambda: show(_cap_prompt(exploration, group))),
        first,
        Entry("w", weigh, lambda: show(factor_prompt(exploration, group))),
    ]
    if group in exploration.caps:
        entries.append(Entry("r", "Remove its cap", partial(exploration.uncap, group)))
    return entries


def near_menu(exploration: Exploration, stay_near: Callable[[], None], show: Show) -> Menu:
    """For when there is a solution to stay near already."""
    cap, first, *others = group_entries(exploration, CHANGES, show)
    entries = [first, cap, *others]
    if row := exploration.selected:
        entries.append(Entry("n", f"Stay near {row.name} instead", stay_near))
    entries.append(Entry("s", "Stop staying near", exploration.stop_staying_near))
    about = (
        f"Each variable that is not as in the earlier solution is a change, and costs "
        f"{format_cost(exploration.change_weight)}. {_cost_text(exploration, CHANGES)}"
    )
    return Menu("The changes", about, entries)


class FrontDialog(Dialog):
    heading = "The groups of the front"
    hint = "space or a click ticks · enter show · esc cancel"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "show", show=False, priority=True)]

    def __init__(self, exploration: Exploration) -> None:
        super().__init__()
        self._exploration = exploration
        self._table = GroupTable(exploration, ticked=set(exploration.mode.groups))

    def body(self) -> ComposeResult:
        about = (
            "A front has the solutions in which no ticked group can cost less unless another "
            "ticked group costs more. With two groups it is easiest to read."
        )
        yield Static(plain(about), classes="about")
        yield self._table
        yield Button("Show the front", "primary", compact=True)
        yield Static(classes="problem")

    def on_button_pressed(self) -> None:
        self.action_show()

    def action_show(self) -> None:
        groups, ticked = self._exploration.groups, self._table.ticked or set()
        if len(ticked) < 2:
            self.complain("A front needs at least two groups: tick another with space.")
        else:
            chosen = [group for group in groups if group in ticked]
            self._exploration.show_front(None if len(chosen) == len(groups) else chosen)
            self.action_close()
