"""Every key, and the few words that the screens use."""

from itertools import zip_longest
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import Static

from explorer.tui import keys
from explorer.tui.dialogs.base import Dialog

# Keys that the focused pane takes, by the group under which they are listed.
_LOCAL = {
    "Table": [
        ("tab", "Go to its cells, or click one"),
        ("← →", "Move there; with shift, a page"),
        ("enter", "Pin, forbid or question a cell"),
    ],
    "General": [
        ("↑ ↓", "Move in a pane, as do j k"),
        ("tab", "Go to the next pane"),
        ("^p", "Command palette"),
    ],
}
_WORDS = {
    "solution": "A plan that obeys every rule.",
    "rule": "What must hold. In a WCNF file, rules are the hard clauses.",
    "wish": "What may be given up. In a WCNF file, the soft clauses.",
    "cost": "The weight of the wishes that a solution gives up.",
    "amount": "How far a wish per unit is missed, or an objective's value.",
    "gap": "How much more it costs than the optimum.",
    "distance": "In how many wishes, steps of amounts or variables two differ.",
    "coverage": "The weight that at least one solution of the list grants.",
    "private": "The wishes that only this solution of the list grants.",
    "unproven": "The best in hand; a better one may exist. Its rank has a ?.",
    "settled": "The same in all optima, or all solutions within the limit.",
    "open": "Not settled: a pin on it leaves solutions that are as good.",
    "family": "Variables that make one table, as nurses by days by shifts.",
    "cell *": "It differs from the first solution, or from the one marked A.",
    "cell =": "It is settled. B shows these marks, and l sets the limit.",
    "cell →": "It has moved from the solution to stay near: before→now.",
    "group": "Wishes of one kind, whose costs add up, as cover or requests.",
    "cap": "The most that a group may cost.",
    "first": "This group costs the least that it can, whatever others pay.",
    "front": "Its points: no group can cost less unless another costs more.",
    "change": "A variable that is not as in the solution to stay near.",
    "pin ◆": "A demand of yours. The list is found anew under all pins.",
}


def _table(title: str, entries: list[tuple[str, str]], width: int) -> list[Content]:
    lines = [Content.assemble((f"{key:>{width}}  ", "bold $accent"), text) for key, text in entries]
    return [Content.styled(title, "bold $primary"), *lines]


def _text() -> Content:
    """The groups of keys, two side by side, and then the words."""
    tables = [
        _table(title, [(key.shown, key.help) for key in group] + _LOCAL.get(title, []), 5)
        for title, group in keys.GROUPS.items()
    ]
    lines = []
    for left, right in zip(tables[::2], [*tables[1::2], []], strict=False):
        pairs = zip_longest(left, right, fillvalue=Content())
        lines += [*(first.truncate(38, pad=True) + second for first, second in pairs), Content()]
    return Content("\n").join(lines + _table("Words", list(_WORDS.items()), 8))


class _Page(VerticalScroll):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("j", "scroll_down", show=False),
        Binding("k", "scroll_up", show=False),
    ]


class HelpDialog(Dialog):
    heading = "Help"
    hint = "↑ ↓ scroll · esc close"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("question_mark", "close", show=False)]

    def body(self) -> ComposeResult:
        with _Page():
            yield Static(_text())
